"""Fortran's sequential files, as "File format of unformatted sequential files" in GNU Fortran's manual."""

import struct
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tpdf import InputError
from tpdf._tables.reduction.layouts import arrays
from tpdf._tables.reduction.layouts.raw import raw_arrays
from tpdf._tables.reduction.storage_keys import Raw

LONGEST = 2_147_483_639


def record(data, longest=LONGEST, marker="<i"):
    """A leading length is negative if a subrecord follows, and a trailing one if a subrecord precedes."""
    parts, written = [data[start : start + longest] for start in range(0, len(data), longest)], b""
    for i, part in enumerate(parts):
        written += struct.pack(marker, len(part) * (-1 if i < len(parts) - 1 else 1)) + part
        written += struct.pack(marker, len(part) * (-1 if i else 1))
    return written


@pytest.mark.parametrize(("marker", "order"), [("<i", "little"), (">i", "big"), ("<q", "little")])
def test_subrecords_that_cut_through_numbers(dns, check, marker, order):
    for i, time, fields in dns:
        values = np.array(list(fields.values()), f"{marker[0]}f8")
        records = [struct.pack(f"{marker[0]}d", time), values[:3].tobytes(), values[3:].tobytes()]
        Path(f"s{i}").write_bytes(b"".join(record(data, 1001, marker) for data in records))
    Path("y.bin").write_bytes(
        record(dns.mesh["y"].astype(f"{marker[0]}f8").tobytes(), marker=f"{marker[0]}i")
    )
    raw = {"shape": [4, 24, 8], "type": "float64", "byte_order": order, "variables": list(fields)}
    raw |= {"record_marker": struct.calcsize(marker), "scalars": "time"}
    mesh = dns.spacings | {"y": {"file": "y.bin", "type": "float64"}}
    check(files="s?", axes=list("zyx"), mesh=mesh, raw=raw)
    Path("s1").write_bytes(Path("s1").read_bytes()[:-2000])
    with pytest.raises(InputError, match="s1: the record marker at byte"):
        check(files="s?", axes=list("zyx"), mesh=mesh, raw=raw)


def test_a_record_over_2_gib(tmp_path):
    """The file is sparse. Only the plane in which the subrecords meet is filled."""
    shape, path = (257, 1024, 1024), tmp_path / "large"
    plane = np.arange(1024.0**2).reshape(shape[1:])
    data, cut, rest = plane.tobytes(), LONGEST - 255 * plane.nbytes, 257 * plane.nbytes - LONGEST
    with path.open("wb") as file:
        file.write(struct.pack("<i", -LONGEST))
        file.seek(4 + 255 * plane.nbytes)
        file.write(data[:cut] + struct.pack("<ii", LONGEST, rest) + data[cut:])
        file.seek(12 + 257 * plane.nbytes)
        file.write(struct.pack("<i", -rest))
    stored = raw_arrays(path, Raw(shape=shape, type="float64", record_marker=4), "T")["T"].data
    assert np.array_equal(stored[254:, 1020:], [0 * plane[1020:], plane[1020:], 0 * plane[1020:]])
    path.unlink()


@given(st.data(), st.lists(st.integers(1, 6), min_size=1, max_size=4), st.integers(1, 50))
def test_a_flat_array_is_sliced_as_numpy_does(data, shape, at_once):
    values = np.arange(np.prod(shape))
    starts = [data.draw(st.integers(0, size - 1)) for size in shape]
    box = tuple(
        data.draw(st.just(start) | st.builds(slice, st.just(start), st.integers(start + 1, size)))
        for start, size in zip(starts, shape, strict=True)
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrays, "_READ_AT_ONCE", at_once)
        assert np.array_equal(
            arrays.from_flat(shape, lambda a, b: values[a:b])[box], values.reshape(shape)[box]
        )
