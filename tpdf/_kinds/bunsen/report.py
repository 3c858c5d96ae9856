"""What a Bunsen flame reports: its flow, the distance from the slot, and the statistics of its table."""

import xarray as xr

from tpdf._base.particles import Particles
from tpdf._kinds.bunsen.domain import BunsenDomain
from tpdf._results.other_chemistry import as_reference_of, other_chemistry
from tpdf._results.reference import JUDGED, errors, with_reference
from tpdf._solver.report import Report
from tpdf._tables.format.box import pooled
from tpdf.kernels.jit import Floats
from tpdf.kernels.statistics import cell_moments, cell_sums

_BURNT = 0.95
"""The least mean progress variable at which the outermost cell counts as coflow."""


class BunsenReport(Report):
    domain: BunsenDomain

    def __init__(self, domain: BunsenDomain) -> None:
        super().__init__(domain)
        self.source = domain.flow.source

    def measure(self, particles: Particles, time: float) -> dict[str, xr.Variable]:
        def along_y(values: Floats, units: str, long_name: str) -> xr.Variable:
            return xr.Variable("y", values, {"units": units, "long_name": long_name})

        flow, x, y = self.domain.flow, self.domain.x(time), self.domain.cells.centres_of(particles)
        _, v_rms = cell_moments(particles["velocity"], particles.weight, particles.start)
        mass_flux = cell_sums(particles.weight, particles.start) / self.domain.cells.spacing
        return {
            "axial_velocity": along_y(flow.at(flow.axial_velocity, x, y), "m/s", "mean axial velocity"),
            "mixing_frequency": along_y(
                self.domain.c_phi * flow.at(flow.frequency, x, y), "1/s", "mixing frequency"
            ),
            "v_rms": along_y(v_rms, "m/s", "Favre rms of the cross-stream velocity"),
            "mass_flux": along_y(mass_flux, "kg/m^2/s", "axial mass flux of the particles"),
        }

    def notices(self) -> list[str]:
        if keys := self.domain.differing_keys:
            return [
                f"bunsen.table was made for another {' and '.join(keys)}, so it is set aside, and the run "
                "has no reference. Make a table with `tpdf dns`, or set bunsen.table to null."
            ]
        return list(filter(None, [self.domain.start.notice]))

    def concerns(self, sample: xr.Dataset) -> dict[str, str]:
        reached = sample.c_mean.values[-1] < _BURNT
        edge = "The flame reaches the outer edge, so the gas drawn in there is not coflow. Raise mesh.width."
        return super().concerns(sample) | ({"edge": edge} if reached else {})

    @property
    def has_reference(self) -> bool:
        return self.domain.table is not None

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        x = [self.domain.x(time) for time in result.time.values]
        if self.domain.table is not None:
            result = self._compared(result, self.domain.table)
        return result.assign_coords(x=("time", x, {"units": "m", "long_name": "distance from the slot"}))

    def _compared(self, result: xr.Dataset, table: xr.Dataset) -> xr.Dataset:
        """With the mean of the table's seeds as the reference, on the run's clock."""
        case, bunsen, species = self.domain.case, self.domain.bunsen, self.domain.medium.mechanism.species
        means = pooled(table.sel(x=slice(bunsen.start * (1 - 1e-6), None))).rename(x="time")
        means = means.assign_coords(time=(means.time.values - means.time.values[0]) / bunsen.jet_speed)
        other = other_chemistry(table, str(case.mechanism), species)
        result = with_reference(result, as_reference_of(means, species, other))
        lines = [
            f"Error against the table's statistics (relative L2 over y and x): {JUDGED[name]} {error:.1%}"
            for name, error in errors(result).items()
        ]
        lines.append(other and f"The table was made with {other}, so the errors hold that difference too")
        return result.assign_attrs(summary="\n".join(filter(None, lines)))
