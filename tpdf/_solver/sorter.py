"""Regrouping particles by cell after they have moved, with control of their number."""

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.threads import share, share_in_blocks, thread_count
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.number_control import BAND, plan_counts
from tpdf.kernels.sorting import copy_cells, count_members, list_members


class Sorter:
    """Copies particles back and forth between two buffers, since fresh memory costs as much as the copy.

    A result therefore lasts until the next call that is not given it. Particles to be merged are
    paired by their Σ likeness φ.
    """

    def __init__(self, low: float, cells_per_metre: float, targets: Ints, likeness: Floats) -> None:
        """`targets` is the number of particles that each cell of the mesh should hold."""
        self.mesh = low, cells_per_metre
        self.targets = targets
        self.likeness = likeness
        self._buffers = [np.empty(0), np.empty(0)]

    def sort(
        self, particles: Particles, before: list[Floats], after: list[Floats], cells: range, key: int
    ) -> Particles:
        """Those of `particles` and of the arrivals' rows that lie in `cells`.

        Within a cell they keep the order `before`, `particles`, `after`, which is that of a serial run.
        """
        arrivals = np.ascontiguousarray(np.concatenate([particles.data[:, :0], *before, *after], axis=1))
        ahead = sum(parcel.shape[1] for parcel in before)
        members, weight, listed = self._list(particles, arrivals, ahead, cells)

        start = np.zeros(len(cells) + 1, np.int64)
        targets = self.targets[cells.start : cells.stop]
        share_in_blocks(plan_counts, len(cells), weight, listed, targets, start[1:])
        start = start.cumsum()
        data = self._spare(particles, int(start[-1]))
        share_in_blocks(
            copy_cells,
            len(cells),
            particles.data,
            arrivals,
            members,
            weight,
            listed,
            targets,
            self.likeness,
            key,
            cells.start,
            particles.row("weight"),
            data,
            start,
        )
        return Particles(data, particles.fields, start, cells.start)

    def _list(
        self, particles: Particles, arrivals: Floats, ahead: int, cells: range
    ) -> tuple[Ints, Floats, Ints]:
        """The indices and weights of every cell's members, and where each cell starts among them."""
        own, y, w = len(particles), particles.row("position"), particles.row("weight")
        cuts = own * np.arange(thread_count() + 1) // thread_count()
        pieces = [
            (arrivals[:, :ahead], own),
            *((particles.data[:, first:end], int(first)) for first, end in zip(cuts, cuts[1:], strict=False)),
            (arrivals[:, ahead:], own + ahead),
        ]
        counts = np.zeros((len(pieces), len(cells) + 1), np.int64)
        places = [np.empty(rows.shape[1], np.int32) for rows, _ in pieces]

        def count(hand: Ints) -> None:
            for i in hand:
                count_members(pieces[i][0][y], *self.mesh, cells.start, places[i], counts[i])

        share(count, len(pieces))
        counts = counts[:, :-1]
        start = np.append(0, counts.sum(axis=0).cumsum())
        slots = start[:-1] + counts.cumsum(axis=0) - counts
        members, weight = np.empty(start[-1], np.int64), np.empty(start[-1])

        def enter(hand: Ints) -> None:
            for i in hand:
                rows, first = pieces[i]
                list_members(places[i], rows[w], first, slots[i], members, weight)

        share(enter, len(pieces))
        return members, weight, start

    def _spare(self, particles: Particles, count: int) -> Floats:
        """Room for `count` particles in the buffer that `particles` do not occupy."""
        which, size = int(particles.data.base is self._buffers[0]), len(particles.data) * count
        if len(self._buffers[which]) < size:
            self._buffers[which] = np.empty(int(size * (1 + BAND)))
        return self._buffers[which][:size].reshape(len(particles.data), count)
