"""Opening every file once, to check it and to find its time and its place in the mesh."""

from collections import ChainMap, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from tpdf._errors import InputError
from tpdf._tables.reduction.blocks import HOW_TO_JOIN, Block, Snapshot, join
from tpdf._tables.reduction.coordinates import stored_line
from tpdf._tables.reduction.descriptor import UNITS, Descriptor
from tpdf._tables.reduction.layouts.arrays import Arrays, Piece, StoredArray
from tpdf._tables.reduction.mistaken_times import clue_names, clues, sign_of_blocks
from tpdf._tables.reduction.planes import Array
from tpdf._tables.reduction.storage_keys import Quantity
from tpdf._tables.reduction.values import floats, in_si, named


@contextmanager
def naming(place: object) -> Iterator[None]:
    """An error within names `place`, once."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(str(place)):
            raise
        raise InputError(f"{place}: {error}") from error


@contextmanager
def opened(piece: Piece) -> Iterator[Arrays]:
    time = {} if piece.time is None else {"time": StoredArray(np.asarray(piece.time))}
    with piece.open() as arrays, naming(piece.name):
        yield ChainMap(time, arrays)  # type: ignore[arg-type]


def axes_of(descriptor: Descriptor, quantity: Quantity) -> list[str]:
    return [axis for axis in descriptor.axes if axis != "component" or quantity.component is not None]


def unit_of(key: str, quantity: Quantity) -> str:
    unit = UNITS.get(key, "1")
    return f"({unit}) kg/m^3" if quantity.per_volume else unit


def index_snapshots(descriptor: Descriptor, pieces: list[Piece]) -> list[Snapshot]:
    time = descriptor.time
    groups: dict[Any, list[Block]] = defaultdict(list)
    evidence: dict[str, dict[str, Array]] = {}
    for piece in pieces:
        with opened(piece) as arrays:
            sizes = _sizes(descriptor, arrays)
            records = sizes.pop("time", 1)
            keys = (
                _times(descriptor, arrays, records)
                if time.name
                else [(piece.step, i) for i in range(records)]
            )
            block = _block(descriptor, piece, arrays, sizes, is_first=not groups)
            if time.step and not descriptor.blocks:
                if not evidence:
                    fields = descriptor._quantities().values()
                    names = clue_names(arrays, [str(field.name).lstrip("/") for field in fields])
                evidence.setdefault(piece.step, clues(arrays, names))
        for record, key in enumerate(keys):
            groups[key].append(block._replace(record=record))
    if len(evidence) > 1 and (sign := sign_of_blocks(list(evidence), list(evidence.values()))):
        raise InputError(
            f"files: with a constant step, each file is taken for a time, but {sign}. {HOW_TO_JOIN} "
            "If each file is a whole snapshot, write 'blocks: 1'."
        )
    count = len(groups)
    times = [time.start + i * time.step for i in range(count)] if time.step else list(time.values or groups)
    if len(times) != count or len(set(times)) != count:
        raise InputError(
            f"time: there are {len(times)} times ({len(set(times))} distinct) for {count} snapshots. "
            f"Give each snapshot its own time. {HOW_TO_JOIN}"
        )
    snapshots = [join(t, blocks, descriptor.blocks) for t, blocks in zip(times, groups.values(), strict=True)]
    if count < 2:
        raise InputError("time: the files hold one time. Give at least two snapshots, which span the run.")
    for snapshot in snapshots[1:]:
        _check_same_mesh(snapshots[0], snapshot)
    return snapshots


def _sizes(descriptor: Descriptor, arrays: Arrays) -> dict[str, int]:
    """The length of each axis but the components', after checking that every field has it."""
    first: dict[str, int] = {}
    for key, quantity in descriptor._quantities().items():
        if not quantity.name:
            continue
        array, axes = named(arrays, quantity, key), axes_of(descriptor, quantity)
        in_si(0.0, quantity, array.unit, key, unit_of(key, quantity))
        shape, names = array.data.shape, [name.lower() for name in array.dimensions]
        sizes = dict(zip(axes, shape, strict=False))
        components = sizes.pop("component", 1)
        first = first or sizes
        misnamed = any(
            descriptor._swapped(name) != axis and name in axes
            for name, axis in zip(names, axes, strict=False)
        )
        if len(shape) != len(axes) or misnamed or sizes != first:
            raise InputError(
                f"{quantity.name} has the shape {shape}{f' on {names}' if names else ''}, but axes is "
                f"{axes} and the mesh {first}. Correct axes, and give every field the same mesh."
            )
        if (quantity.component or 0) >= components:
            raise InputError(f"{key}: {quantity.name} has {components} components. Count from 0.")
    if not first:
        raise InputError("fields: none is read from the files. Give their names.")
    return first


def _times(descriptor: Descriptor, arrays: Arrays, records: int) -> list[Any]:
    array = named(arrays, descriptor.time, "time")
    times = in_si(floats(array.data[...]).ravel(), descriptor.time, array.unit, "time", "s")
    if len(times) != records or not np.isfinite(times).all():
        raise InputError(
            f"time: there are {np.isfinite(times).sum()} times for {records} snapshots. Give each its own."
        )
    return list(times.tolist())


def _block(
    descriptor: Descriptor, piece: Piece, arrays: Arrays, sizes: dict[str, int], is_first: bool
) -> Block:
    ghosts, lines = descriptor.blocks.ghosts if descriptor.blocks else 0, {}
    inner = {axis: size - 2 * ghosts if size > 1 else 1 for axis, size in sizes.items()}
    if min(inner.values()) < 1:
        raise InputError(f"The fields have the sizes {sizes}, which leaves no points. Check blocks.ghosts.")
    for name, size in sizes.items():
        axis = getattr(descriptor.mesh, name)
        # Some codes write the mesh with the first snapshot only.
        if axis.name and not axis.file and (is_first or axis.name.lstrip("/") in arrays):
            line = stored_line(descriptor, name, arrays, size)
            lines[name] = line[ghosts : size - ghosts] if len(line) == size > 1 else line
    return Block(piece, 0, inner, lines)


def _check_same_mesh(first: Snapshot, other: Snapshot) -> None:
    """x and z may shift, as in a frame that moves with the flow."""
    differs = first.sizes != other.sizes
    for axis in first.lines.keys() & other.lines.keys() if not differs else ():
        one, two = (
            line if axis == "y" else line - line[0] for line in (first.lines[axis], other.lines[axis])
        )
        differs |= one.shape != two.shape or np.abs(one - two).max() > 1e-4 * np.ptp(one)
    if differs:
        raise InputError(
            f"{other.blocks[0].piece.name} is on another mesh than {first.blocks[0].piece.name}: "
            f"{other.sizes} and {first.sizes} points. Give snapshots on one mesh, with all their blocks."
        )
