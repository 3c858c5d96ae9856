"""A series of snapshots, as its descriptor lays them out."""

import glob
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from tpdf._chemistry.streams import species_index
from tpdf._errors import InputError
from tpdf._tables.reduction.blocks import Block, Snapshot
from tpdf._tables.reduction.box import BoxReducer, Progress
from tpdf._tables.reduction.coordinates import coordinates
from tpdf._tables.reduction.derived_fields import DerivedFields
from tpdf._tables.reduction.descriptor import Descriptor, PeriodicBox, read_descriptor
from tpdf._tables.reduction.indexing import axes_of, index_snapshots, naming, opened, unit_of
from tpdf._tables.reduction.layouts.arrays import Arrays
from tpdf._tables.reduction.layouts.choice import describes_itself, layout_of
from tpdf._tables.reduction.planes import Array
from tpdf._tables.reduction.reducer import DnsReducer
from tpdf._tables.reduction.usual_names import completed
from tpdf._tables.reduction.values import floats, in_si, named

_SEAM = 5.0
"""A step in v between two blocks that is this many times those beside it shows that they do not meet."""


class Series:
    """The snapshots that a descriptor names. Every file is opened and checked before any is reduced."""

    def __init__(self, path: Path) -> None:
        self._path, is_data = path, describes_itself(path)
        given = Descriptor(files=(glob.escape(path.name or "."),)) if is_data else read_descriptor(path)
        with naming(self._path):
            self._layout = layout_of(given, path.parent)
            if not self._layout.pieces:
                raise InputError("files: they list no snapshots. Check that they are whole.")
            with opened(self._layout.pieces[0]) as arrays:
                self._descriptor = descriptor = completed(given, self._layout, arrays)
                try:
                    descriptor._check_complete()
                except InputError as error:
                    where = " Write a descriptor for this, with the path as its 'files'." * is_data
                    raise InputError(
                        f"{error}{where} The file holds: {', '.join(list(arrays)[:80])}."
                    ) from None
            self.source, self._quantities = descriptor.source, descriptor._quantities()
            self._derived = DerivedFields(descriptor, path.parent)
            self.snapshots = index_snapshots(descriptor, self._layout.pieces)
            first = self.snapshots[0]
            self._mesh = {
                axis: coordinates(descriptor, axis, first.sizes, first.lines.get(axis))
                for axis, size in first.sizes.items()
                if size > 1
            }
            self._check_seams(max(self.snapshots, key=lambda snapshot: snapshot.time))

    def describe(self) -> list[str]:
        """What was found, for a user to check before the long work."""
        times, blocks = [snapshot.time for snapshot in self.snapshots], len(self.snapshots[0].blocks)
        taken = {
            key: f"{quantity.name}{'' if quantity.component is None else [quantity.component]}"
            + " / density" * quantity.per_volume
            for key, quantity in self._quantities.items()
            if quantity.name
        }
        units = " in CGS units" * (self._descriptor.units == "cgs")
        return [
            f"{self._layout.name}{units}: {len(times)} snapshots"
            f"{f' of {blocks} blocks each' * (blocks > 1)}, from {min(times):g} to {max(times):g} s",
            *(
                f"  {a}: {len(line)} points from {line[0]:g} to {line[-1]:g} m"
                for a, line in self._mesh.items()
            ),
            "  Read: " + ", ".join(key if key == name else f"{key} = {name}" for key, name in taken.items()),
            *(f"  Derived: {note}" for note in self._derived.notes),
        ]

    def reducer(self) -> DnsReducer | BoxReducer:
        descriptor = self._descriptor
        if descriptor.box:
            with naming(self._path):
                return self._box_reducer(descriptor.box)
        periodic = [axis for axis in self._mesh if axis != "y" and getattr(descriptor.mesh, axis).periodic]
        with naming(self._path):
            return DnsReducer(self._mesh, descriptor._species(), periodic, **dict(descriptor.table))

    def _box_reducer(self, box: PeriodicBox) -> BoxReducer:
        species, spacing = self._descriptor._species(), {}
        for axis, points in self._mesh.items():
            steps = np.diff(points)
            if not np.ptp(steps) < 0.01 * abs(steps[0]) or not getattr(self._descriptor.mesh, axis).periodic:
                raise InputError(f"mesh.{axis}: a box is uniform and periodic along every axis. Check it.")
            spacing[axis] = float(steps.mean())
        if len(spacing) < 2 or "y" not in spacing:
            raise InputError("axes: a box has two or three, and y is one of them. Check them.")
        lewis = {species[species_index(species, name, "box.lewis")]: Le for name, Le in box.lewis.items()}
        ends = Progress(box.progress.unburnt, box.progress.burnt) if box.progress else None
        counts = [len(points) for points in self._mesh.values()]
        return BoxReducer(spacing, counts, species, self._descriptor.table.bins, lewis, ends)

    def feed(self, reducer: DnsReducer | BoxReducer, snapshot: Snapshot) -> None:
        # A whole snapshot stays open. Blocks are opened in turn, because there may be thousands.
        piece, is_whole = snapshot.blocks[0].piece, len(snapshot.blocks) == 1
        with naming(self._path), naming(piece.name), opened(piece) if is_whole else nullcontext() as whole:
            reducer.add_by_planes(snapshot.time, lambda planes: self._planes(snapshot, planes, whole))

    def _planes(self, snapshot: Snapshot, planes: slice, whole: Arrays | None) -> dict[str, Any]:
        sizes = {**snapshot.sizes, "y": planes.stop - planes.start}
        fields: dict[str, Any] = {
            key: np.empty(tuple(sizes.values()))
            if quantity.name
            else in_si(quantity.value, quantity, "", key, unit_of(key, quantity))
            for key, quantity in self._quantities.items()
        }
        for block, start in zip(snapshot.blocks, snapshot.starts, strict=True):
            low, high = max(planes.start, start["y"]), min(planes.stop, start["y"] + block.sizes["y"])
            if low >= high:
                continue
            place = {axis: slice(start[axis], start[axis] + size) for axis, size in block.sizes.items()}
            place["y"] = slice(low - planes.start, high - planes.start)
            with opened(block.piece) if whole is None else nullcontext(whole) as arrays:
                for key, quantity in self._quantities.items():
                    if quantity.name:
                        fields[key][*place.values()] = self._read(
                            arrays, block, key, {"y": (low - start["y"], high - start["y"])}
                        )
        shape = [sizes[axis] for axis in self._mesh]
        return self._derived.completed(
            {key: f.reshape(shape) if np.ndim(f) else f for key, f in fields.items()}
        )

    def _read(self, arrays: Arrays, block: Block, key: str, ranges: Mapping[str, tuple[int, int]]) -> Array:
        """A field of a block in SI, within `ranges` of some axes."""
        descriptor, quantity = self._descriptor, self._quantities[key]
        index: dict[str, Any] = {"time": block.record, "component": quantity.component}
        array, axes = named(arrays, quantity, key), axes_of(descriptor, quantity)
        for axis, size in block.sizes.items():
            ghosts = (array.data.shape[axes.index(axis)] - size) // 2
            index[axis] = slice(*(end + ghosts for end in ranges.get(axis, (0, size))))
        values = floats(array.data[tuple(index[axis] for axis in axes)])
        return np.asarray(in_si(values, quantity, array.unit, key, unit_of(key, quantity), descriptor.units))

    def _check_seams(self, snapshot: Snapshot) -> None:
        """Blocks that were placed by their numbers alone must continue one another."""
        placed = {
            tuple(start.values()): block
            for start, block in zip(snapshot.starts, snapshot.blocks, strict=True)
        }
        stores_v = "v" in self._quantities and self._quantities["v"].name
        for i, axis in enumerate(snapshot.sizes if self._descriptor.blocks and stores_v else ()):
            pairs = [
                (block, other)
                for start, block in placed.items()
                if (other := placed.get((*start[:i], start[i] + block.sizes[axis], *start[i + 1 :])))
                and min(block.sizes[axis], other.sizes[axis]) > 1
            ]
            squares = np.zeros(3)
            for block, other in pairs[:: len(pairs) // 32 + 1]:
                size = block.sizes[axis]
                with opened(block.piece) as before, opened(other.piece) as after:
                    sides = (
                        self._read(before, block, "v", {axis: (size - 2, size)}),
                        self._read(after, other, "v", {axis: (0, 2)}),
                    )
                squares += (
                    (np.diff(np.concatenate(sides, i).swapaxes(0, i), axis=0) ** 2).reshape(3, -1).sum(axis=1)
                )
            if squares[1] > _SEAM**2 * squares[::2].mean() > 0:
                raise InputError(
                    f"blocks: v jumps from one block to the next along {axis}, so they do not meet there. "
                    "Check their counts, their order, and the order of axes."
                )
