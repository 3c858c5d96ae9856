"""The cells within which particles mix, and how they are split among the ranks."""

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._base.threads import share_in_blocks
from tpdf._chemistry.medium import Medium
from tpdf._solver.sorter import Sorter
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.random import make_key
from tpdf.kernels.sorting import cells_of
from tpdf.kernels.statistics import cell_sums, uniform_levels

_UNIFORM = 1e-3, 1e3
"""The range of every mass fraction in a uniform cell, and that of the enthalpy, J/kg, which is about 1 K."""
_SPARING, _FEWEST = 8, 30
_MARGIN, _CELLS_PER_MARGIN = 2, 64


class Cells:
    """The one cell of a case without a mesh."""

    centres: Floats | None = None

    def __init__(self, ranks: Ranks, count: int = 1) -> None:
        self.ranks, self.count = ranks, count
        self._firsts = count * np.arange(ranks.size + 1) // ranks.size
        """Each rank's first cell, and then the number of cells."""

    @property
    def own(self) -> range:
        """The cells whose particles this rank is to hold."""
        return range(*self._firsts[self.ranks.rank : self.ranks.rank + 2])

    def sort(self, particles: Particles, key: int, inflow: Particles | None = None) -> Particles:
        return particles

    def gather(self, values: Floats) -> Floats:
        """The values of all cells, from those of each rank's own."""
        return np.concatenate(self.ranks.collect(values))

    def balance(self, particles: Particles, work: Floats | None, seconds: float) -> None:
        """Redraw the borders between ranks, given the `seconds` that this one spent on its particles.

        The next `sort` moves the particles. The numbers do not depend on the borders.
        """
        share = np.diff(particles.start) + 1.0
        if work is not None:
            share += cell_sums(work, particles.start)
        cost = np.cumsum(self.gather(seconds * share / share.sum()))
        ranks = np.arange(self.ranks.size + 1)
        fair = np.interp(ranks / self.ranks.size * cost[-1], np.append(0, cost), np.arange(len(cost) + 1))
        # Every rank keeps at least one cell.
        spare = np.clip(np.rint(fair).astype(int) - ranks, 0, self.count - self.ranks.size)
        self._firsts = np.maximum.accumulate(spare) + ranks


class Line(Cells):
    """Equal cells from `low` to `low + width`, m, of about `target` particles that have a "position"."""

    centres: Floats

    def __init__(
        self, ranks: Ranks, count: int, target: int, medium: Medium, width: float, low: float = 0.0
    ) -> None:
        super().__init__(ranks, count)
        self.target, self.low = target, low
        likeness = [np.ones(1), *(scalar.coefficients for scalar in medium.conditions.values())][-1]
        self._sorter = Sorter(low, count / width, self.targets(), likeness)
        self.stretch(width)

    def targets(self) -> Ints:
        """The number of particles that each cell should hold."""
        return np.full(self.count, self.target)

    def stretch(self, width: float) -> None:
        """Span another width from now on."""
        self.width, self.spacing = width, width / self.count
        self.centres = self.low + (np.arange(self.count) + 0.5) * self.spacing
        self._sorter.mesh = self.low, 1 / self.spacing

    def centres_of(self, particles: Particles) -> Floats:
        """Those of the cells that `particles` fill."""
        return self.centres[particles.first_cell :][: particles.cell_count]

    def spread_evenly(self, key: int) -> tuple[Floats, Ints]:
        """Stratified positions for the particles of this rank's cells, and where each cell starts."""
        count = self.target
        places = [
            cell + (np.arange(count) + np.random.default_rng(make_key(key, cell)).random(count)) / count
            for cell in self.own
        ]
        return self.low + np.concatenate(places) * self.spacing, count * np.arange(len(places) + 1)

    def sort(self, particles: Particles, key: int, inflow: Particles | None = None) -> Particles:
        """A copy, grouped by cell, without those outside the mesh. Every rank gives the same `inflow`."""
        parcels = self.ranks.exchange(self._emigrants(particles))
        if inflow is not None:
            parcels.append(inflow.data)
        rank = self.ranks.rank
        return self._sorter.sort(particles, parcels[:rank], parcels[rank + 1 :], self.own, key)

    def _emigrants(self, particles: Particles) -> list[Floats]:
        """For each other rank, the rows of the particles that now lie in its cells."""
        if self.ranks.size == 1:
            return [particles.data[:, :0]]
        cells, own = cells_of(particles["position"], self.low, 1 / self.spacing), self.own
        leaving = np.flatnonzero((cells < own.start) | (cells >= own.stop))
        owner = np.searchsorted(self._firsts, cells[leaving], side="right") - 1
        return [particles.data[:, leaving[owner == rank]] for rank in range(self.ranks.size)]


class SparingLine(Line):
    """Cells of uniform gas hold few particles, unless other gas is near. Number control adds no bias."""

    def sort(self, particles: Particles, key: int, inflow: Particles | None = None) -> Particles:
        levels = np.empty(particles.cell_count)
        tolerance = np.append(np.full(particles.scalar_count - 1, _UNIFORM[0]), _UNIFORM[1])
        share_in_blocks(uniform_levels, len(levels), particles.start, particles.phi, tolerance, levels)
        levels = self.gather(levels)
        varies = ~(abs(np.diff(levels, append=levels[-1])) < 1)
        # The margin gives a heavy particle's clones room to part, before they meet other gas.
        margin = _MARGIN + self.count // _CELLS_PER_MARGIN
        is_near = np.convolve(np.pad(varies, margin), np.ones(2 * margin + 1), "valid") > 0
        few = max(self.target // _SPARING, min(self.target, _FEWEST))
        self._sorter.targets = np.where(is_near, self.target, few)
        return super().sort(particles, key, inflow)
