"""What a box reports: its Ω and pressure, or its passive scalar's PDF, and its errors against a table."""

import numpy as np
import xarray as xr

from tpdf._base.conditional import bin_centres
from tpdf._base.particles import Particles
from tpdf._kinds.box.domain import BoxDomain
from tpdf._results.box_reference import box_error_lines, with_box_reference
from tpdf._results.other_chemistry import as_reference_of, lacking_chemistry
from tpdf._solver.report import Report


class BoxReport(Report):
    domain: BoxDomain

    def __init__(self, domain: BoxDomain) -> None:
        super().__init__(domain)
        table, given = domain.table, domain.box.mixing_frequency
        self.source = getattr(given, "source", "")
        if table and given is None:
            self.source = table.means.attrs["source"] + " (its Ω alone)" * bool(table.mismatch)
        elif table and not table.mismatch:
            self.source = f"{self.source or 'A given Ω'}, with the start of {table.means.attrs['source']}"

    def notices(self) -> list[str]:
        table = self.domain.table
        if not (table and table.mismatch):
            return list(filter(None, [self.domain.start_notice]))
        return [
            f"box.table is not of this case: {table.mismatch}. So the box starts from box.start, and has no "
            "reference. Make a table with `tpdf dns`, or set box.table to null and give box.mixing_frequency."
        ]

    def measure(self, particles: Particles, time: float) -> dict[str, xr.Variable]:
        measured = self.conditions(time, self.domain.medium.pressure)
        if not self.domain.medium.is_gas:
            phi = np.clip(particles.phi[0], *self.domain.bounds)
            pdf, _ = np.histogram(
                phi, self.domain.case.output.bins, self.domain.bounds, True, particles.weight
            )
            measured["phi_pdf"] = xr.Variable("phi", pdf, {"units": "1", "long_name": "PDF of the scalar"})
        return measured

    @property
    def has_reference(self) -> bool:
        return bool(self.domain.table and not self.domain.table.mismatch)

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        if not self.domain.medium.is_gas:
            centres = bin_centres(*self.domain.bounds, self.domain.case.output.bins)
            return result.assign_coords(phi=("phi", centres, {"units": "1", "long_name": "passive scalar"}))
        first, last = self.domain.case.pressure / 1e3, self.domain.medium.pressure / 1e3
        rise = f"The pressure went from {first:.4g} to {last:.4g} kPa."
        return self.compared(result, [rise] if self.domain.vessel else [])

    def compared(self, result: xr.Dataset, summary: list[str]) -> xr.Dataset:
        """With the table's statistics and the errors against them, which follow the `summary`."""
        if (table := self.domain.table) and not table.mismatch:
            means, medium = table.means, self.domain.medium
            if medium.is_gas:
                # A table of tpdf's own with another mechanism is a mismatch, so only its species can tell.
                species = medium.mechanism.species
                means = as_reference_of(means, species, lacking_chemistry(means, species))
            result = with_box_reference(result, means)
        return result.assign_attrs(summary="\n".join(summary + box_error_lines(result)))

    def conditions(self, time: float, pressure: float) -> dict[str, xr.Variable]:
        """What the whole box shares, under the result's names."""
        frequency = xr.Variable(
            (), self.domain.frequency(time), {"units": "1/s", "long_name": "mixing frequency"}
        )
        gas = {"pressure": xr.Variable((), pressure, {"units": "Pa", "long_name": "pressure"})}
        return {"mixing_frequency": frequency} | (gas if self.domain.medium.is_gas else {})
