"""Putting the blocks of a snapshot together, by their coordinates or by their numbers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tpdf._errors import InputError
from tpdf._tables.reduction.layouts.arrays import Piece
from tpdf._tables.reduction.planes import Array
from tpdf._tables.reduction.storage_keys import Blocks

HOW_TO_JOIN = (
    "If they are blocks of one snapshot, put {block} in files where a block's number stands, "
    "and count them in 'blocks', as {x: 4, y: 2}."
)


class Block(NamedTuple):
    piece: Piece
    record: int
    """Its place along the file's time axis."""
    sizes: Mapping[str, int]
    lines: Mapping[str, Array]
    """The coordinates that it holds itself, m."""


class Snapshot(NamedTuple):
    time: float
    blocks: Sequence[Block]
    starts: Sequence[Mapping[str, int]]
    """Of each block, in the whole mesh."""
    sizes: Mapping[str, int]
    lines: Mapping[str, Array]


def join(time: float, blocks: Sequence[Block], counts: Blocks | None) -> Snapshot:
    first = blocks[0]
    numbered = counts is not None and counts._count() > 1
    if counts and numbered:
        blocks = sorted(blocks, key=lambda block: block.piece.block)
        numbers = [block.piece.block for block in blocks]
        if numbers != list(range(numbers[0], numbers[0] + counts._count())):
            raise InputError(
                f"blocks: there are {counts._count()} to a snapshot, but that of {first.piece.name} has "
                f"{len(blocks)}, numbered from {numbers[0]} to {numbers[-1]}. Check that none is missing."
            )
    starts: list[dict[str, int]] = [{} for _ in blocks]
    sizes, lines = {}, {}
    for axis in first.sizes:
        own = [block.lines[axis] for block in blocks if len(block.lines.get(axis, ())) == block.sizes[axis]]
        if len(own) == len(blocks) and any(not np.array_equal(line, own[0]) for line in own):
            offsets, lines[axis] = _by_coordinates(own, axis)
        else:
            offsets = _by_numbers(blocks, axis, counts) if counts and numbered else [0] * len(blocks)
            if axis in first.lines:
                lines[axis] = first.lines[axis]
        for start, offset in zip(starts, offsets, strict=True):
            start[axis] = offset
        sizes[axis] = max(offset + block.sizes[axis] for offset, block in zip(offsets, blocks, strict=True))
    snapshot = Snapshot(time, blocks, starts, sizes, lines)
    _check_cover(snapshot)
    return snapshot


def _by_numbers(blocks: Sequence[Block], axis: str, counts: Blocks) -> list[int]:
    if axis not in counts.order:
        return [0] * len(blocks)
    places = np.unravel_index(range(len(blocks)), [getattr(counts, name) for name in counts.order])
    places_along = places[counts.order.index(axis)].tolist()
    widths = {place: block.sizes[axis] for place, block in zip(places_along, blocks, strict=True)}
    if any(widths[place] != block.sizes[axis] for place, block in zip(places_along, blocks, strict=True)):
        raise InputError(
            f"blocks: their sizes along {axis} do not fit together. Check their counts and order."
        )
    offsets = np.cumsum([0, *widths.values()]).tolist()
    return [offsets[place] for place in places_along]


def _by_coordinates(lines: list[Array], axis: str) -> tuple[list[int], Array]:
    """Blocks may share points. The mesh rises or falls as they do."""
    steps = np.concatenate([np.diff(line) for line in lines])
    sign = -1 if (steps < 0).any() else 1
    tolerance = 0.05 * np.abs(steps).min() if len(steps) else 0.0
    points = np.sort(sign * np.concatenate(lines))
    points = points[np.diff(points, prepend=-np.inf) > tolerance]
    places = [np.searchsorted(points, sign * line, "right") - 1 for line in lines]
    if any((np.diff(place) != 1).any() for place in places):
        raise InputError(
            f"The blocks of a snapshot do not lie on one mesh along {axis}. Give one level only."
        )
    spans = np.diff(points)
    if (spans[1:-1] > 1.5 * np.maximum(spans[:-2], spans[2:])).any():
        raise InputError(f"The blocks of a snapshot leave a gap along {axis}. Check that none is missing.")
    return [int(place[0]) for place in places], sign * points


def _check_cover(snapshot: Snapshot) -> None:
    boxes: dict[tuple[tuple[int, int], ...], str] = {}
    for block, start in zip(snapshot.blocks, snapshot.starts, strict=True):
        box = tuple((start[axis], start[axis] + size) for axis, size in block.sizes.items())
        if box in boxes:
            raise InputError(
                f"time: {boxes[box]} and {block.piece.name} both belong to the time {snapshot.time:g} s, and "
                f"nothing sets them apart in space. {HOW_TO_JOIN} Otherwise leave one of them out."
            )
        boxes[box] = block.piece.name
    edges = [np.unique(ends) for ends in zip(*boxes, strict=True)]
    covered = np.zeros([len(line) - 1 for line in edges], bool)
    for box in boxes:
        covered[*(slice(*np.searchsorted(line, ends)) for line, ends in zip(edges, box, strict=True))] = True
    if not covered.all():
        raise InputError(
            f"The blocks that go with {block.piece.name} leave a gap. Check that none is missing."
        )
