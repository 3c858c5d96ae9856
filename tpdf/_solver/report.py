"""What a kind of case tells its user: statistics, warnings and a summary. The loop knows nothing of it."""

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._errors import InputError
from tpdf._mixing.model import MixingStep
from tpdf._results.mixing_rates import conditional_diffusion, mixing_rates
from tpdf._results.statistics import cell_statistics, conditional_statistics, pdf_species
from tpdf._solver.domain import Domain
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key

_FEWEST_PARTICLES = 20
_MOST_SNAPSHOTS = 1e5


def long_step(omega_dt: float, longest: float, step: float) -> str:
    """The warning that a `step`, in s, gives an Ω dt beyond the `longest`."""
    return (
        f"The step is too long for the mixing frequency: Ω dt reaches {omega_dt:.2g}. "
        f"Shorten time.step to {step * longest / omega_dt:.1e} s or less."
    )


class Report:
    """The statistics that every kind has. A kind adds its own by overriding the methods after `sample`."""

    source: str = ""
    """What made the mean flow. It goes into the result and onto every figure."""
    interval: float | None = None
    """The default time between statistics, s. None stands for a fiftieth of the run."""
    longest_omega_dt: float = 0.5
    """A larger Ω dt at any particle is warned of."""

    def __init__(self, domain: Domain) -> None:
        self.domain, self.snapshots = domain, domain.case.output.snapshots
        self._pdf_species = pdf_species(domain.medium, domain.case.output.pdf_species)

    def snapshot_times(self) -> tuple[float, ...]:
        """Those of `snapshots`, and those at the case's interval, on the run's clock."""
        return (*self.snapshots, *self._multiples(self.domain.end))

    def _multiples(self, end: float) -> list[float]:
        """Of the interval between snapshots, up to the `end`."""
        if not (interval := self.domain.case.output.snapshot_interval):
            return []
        if (count := end / interval * (1 + 1e-9)) > _MOST_SNAPSHOTS:
            raise InputError(f"output.snapshot_interval: it makes {count:.2g} snapshots. Give a longer one.")
        return np.minimum(interval * np.arange(int(count) + 1), end).tolist()

    @property
    def has_reference(self) -> bool:
        """Whether the result will be compared with measurements, or with a table's statistics."""
        return False

    def sample(self, particles: Particles, time: float) -> xr.Dataset:
        """The statistics at one time, over all ranks. Every rank must call this."""
        domain, medium, cells = self.domain, self.domain.medium, self.domain.cells
        output = domain.case.output
        T = medium.temperature(particles) if medium.is_gas else None
        by_cell = cell_statistics(medium, particles, domain.favre_weight(particles, time), T, time)
        weight = self.conditional_weight(particles)
        whole = conditional_statistics(
            medium, particles, weight, T, self._pdf_species, output.bins, cells.ranks
        )
        if output.mixing_rates:
            # Measured by mixing a copy for half a step, as the run does, so they are those of any model.
            dt, key = domain.step / 2, make_key(domain.case.seed, repr(time), "rates")
            step = MixingStep(time, dt, domain.mixing_frequency(particles, time), key)
            trial = particles, domain.mixer.trial(particles, step)
            elapsed = np.full(len(particles), dt) * domain.local_time_ratio(particles, time)
            by_cell |= mixing_rates(medium, *trial, elapsed)
            whole = whole.assign(conditional_diffusion(medium, *trial, elapsed, output.bins, cells.ranks))
        if cells.centres is None:
            variables = {name: each.isel(y=0) for name, each in by_cell.items()} | self.measure(
                particles, time
            )
            return whole.assign(variables).assign_coords(time=time)
        variables = by_cell | {"particle_count": xr.Variable("y", np.diff(particles.start))}
        variables |= self.measure(particles, time)
        parts = cells.ranks.collect({name: each for name, each in variables.items() if "y" in each.dims})
        variables |= {name: xr.Variable.concat([part[name] for part in parts], "y") for name in parts[0]}
        found = {name: whole.variables[name] for name in whole.data_vars} | variables
        return xr.Dataset(found, {**whole.coords.variables, "y": cells.centres, "time": time})

    def conditional_weight(self, particles: Particles) -> Floats:
        """What each particle counts for in the conditional statistics."""
        return particles.weight

    def measure(self, particles: Particles, time: float) -> dict[str, xr.Variable]:
        """Statistics of its own, without a time axis. Those along "y" cover this rank."""
        return {}

    def inputs(self, in_full: bool = False) -> list[str]:
        """A line or two on what was read from the user's tables, or `in_full` one for each file."""
        return []

    def notices(self) -> list[str]:
        """Warnings that the case itself calls for. They show at the start."""
        return []

    def concerns(self, sample: xr.Dataset) -> dict[str, str]:
        """Warnings that one `sample` calls for, by a short name. Each shows once."""
        count = sample.get("particle_count")
        if count is None or count.min() >= _FEWEST_PARTICLES:
            return {}
        return {
            "particles": f"The cell at {float(count.idxmin()):.3g} m across the flow is short of "
            f"particles: it holds {int(count.min())}. Raise `particles`, or use fewer cells."
        }

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        """The result, with what needs all of it. The lines of its attribute "summary" are printed.

        An attribute "warnings" tells of trouble that only the whole run shows.
        """
        return result

    def table(self) -> xr.Dataset:
        """The mean flow so far, if the case makes a table."""
        raise NotImplementedError
