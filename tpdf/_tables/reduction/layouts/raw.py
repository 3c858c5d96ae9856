"""Binary files: bare arrays one after another, or the records of Fortran's sequential files."""

import math
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tpdf._errors import InputError
from tpdf._tables.reduction.layouts.arrays import Arrays, StoredArray, from_flat, mapped
from tpdf._tables.reduction.storage_keys import Raw

Bytes = NDArray[np.uint8]
Record = list[Bytes]
"""Its subrecords."""


def raw_arrays(path: Path, raw: Raw, field: str) -> Arrays:
    """`field` names the array of a file that holds just one."""
    names, file = raw.variables or (field,), mapped(path)
    dtype = np.dtype(raw.type).newbyteorder(raw.byte_order)
    size = math.prod(raw.shape) * dtype.itemsize
    records = _records(file, raw, path) if raw.record_marker else [[file[raw.header :]]]
    whole = [record for record in records if _length(record) >= size]
    short = [record for record in records if _length(record) < size]
    if sum(map(_length, whole)) != len(names) * size or any(_length(record) % size for record in whole):
        lengths = ", ".join(str(_length(record)) for record in records[:12]) + ", ..." * (len(records) > 12)
        problem = (
            f"has records of {lengths} bytes, but the descriptor implies {len(names)} arrays of {size}"
            if raw.record_marker
            else f"has {len(file)} bytes, but the descriptor implies {raw.header + len(names) * size}"
        )
        raise InputError(
            f"{path} {problem}. Check shape, type, header, record_marker and variables under 'raw', "
            "and that the file is whole. The shape is that of one file, also if it holds only a block."
        )
    arrays = [
        record[0][start : start + size].view(dtype).reshape(raw.shape)
        if len(record) == 1
        else from_flat(raw.shape, partial(_span, record, start, dtype), dtype)
        for record in whole
        for start in range(0, _length(record), size)
    ]
    scalars = {name: _scalar(record, dtype) for name, record in zip(raw.scalars, short, strict=False)}
    return {
        name: StoredArray(data) for name, data in (scalars | dict(zip(names, arrays, strict=True))).items()
    }


def single_array(path: Path, kind: str, byte_order: Literal["little", "big"]) -> NDArray[Any]:
    """All the numbers of a file, which may be one Fortran record."""
    file, dtype = mapped(path), np.dtype(kind).newbyteorder(byte_order)
    if int.from_bytes(file[:4].tobytes(), byte_order) == len(file) - 8:
        file = file[4:-4]
    return file[: len(file) - len(file) % dtype.itemsize].view(dtype)


def _records(file: Bytes, raw: Raw, path: Path) -> list[Record]:
    """A record over 2 GiB is cut into subrecords, and a negative length before one says that more follow.

    See "File format of unformatted sequential files" in GNU Fortran's manual.
    """
    width, position = raw.record_marker, raw.header
    records: list[Record] = [[]]

    def marker(start: int) -> int:
        return int.from_bytes(file[start : start + width].tobytes(), raw.byte_order, signed=True)

    while position < len(file) or records[-1]:
        length = marker(position)
        end = position + width + abs(length)
        if end + width > len(file) or abs(marker(end)) != abs(length):
            raise InputError(
                f"{path}: the record marker at byte {position} does not match one at the record's end. "
                "Check byte_order, header and record_marker under 'raw', and that the file is whole."
            )
        records[-1].append(file[position + width : end])
        position = end + width
        if length >= 0:
            records.append([])
    return records[:-1]


def _length(record: Record) -> int:
    return sum(map(len, record))


def _span(record: Record, offset: int, dtype: np.dtype[Any], start: int, stop: int) -> NDArray[Any]:
    """Values of the array that begins at the byte `offset`. One may straddle two subrecords."""
    start, stop, parts = offset + start * dtype.itemsize, offset + stop * dtype.itemsize, []
    for subrecord in record:
        parts.append(subrecord[max(start, 0) : max(stop, 0)])
        start, stop = start - len(subrecord), stop - len(subrecord)
    return np.concatenate(parts).view(dtype)


def _scalar(record: Record, dtype: np.dtype[Any]) -> NDArray[Any]:
    """A record of one number shows its precision by its length. Of a longer one, the first counts."""
    data = np.concatenate(record)
    if len(data) in (4, 8):
        return data.view(f"{dtype.str[0]}f{len(data)}")
    return data[: dtype.itemsize if len(data) >= dtype.itemsize else 0].view(dtype)
