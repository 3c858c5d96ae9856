"""A mean flow looked up in a table."""

from pathlib import Path

import numpy as np
import xarray as xr
from ruamel.yaml import YAML

from tpdf._errors import InputError
from tpdf._kinds.jet.flow import Flow
from tpdf._kinds.jet.keys import JetCase, JetOptions, JetShape
from tpdf._solver.lookup import Profiles
from tpdf._tables.format.table import read_table
from tpdf.kernels.jit import Floats

_START = ("fuel", "oxidiser", "start", "quenching_fraction", "layer_thickness")
_NARROWEST, _WIDEST = 0.1, 200.0  # heights of the jet
_LONGEST = 5000.0  # jet times
_DENSITY_ERROR = 0.1


class TabulatedFlow(Flow):
    """The table's fields, linear in time. A table that begins after time 0 sets the run's origin."""

    def __init__(self, path: Path, c_phi: float | None, molecular_diffusion: bool) -> None:
        try:
            self.table = table = read_table(path)
        except InputError as error:
            raise InputError(f"flow.table: {error}") from error
        self.path, self.source, self._y = path, str(table.attrs["source"]), table.y.values
        self._times = table.time.values - max(table.time.values[0], 0.0)
        self.width, self.duration = float(self._y[-1]), float(self._times[-1])
        self.points = int(np.clip(4 * self.width / np.diff(self._y).min(), 1024, 4096))

        diffusivity, frequency = table.diffusivity, table.mixing_frequency
        if molecular_diffusion:
            diffusivity = diffusivity + self._needed("molecular_diffusivity", "flow.molecular_diffusion")
        if c_phi is not None:
            k, epsilon = (self._needed(name, "mixing.c_phi") for name in ("k", "epsilon"))
            frequency = (c_phi * epsilon / k.where(k > 0)).fillna(0.0)
        self._fields = np.stack([table.density, table.velocity, diffusivity, frequency], axis=1)
        # A DNS's Ω is large wherever there is little to mix, so its variance says where Ω matters.
        weight = table.Z_rms.fillna(0.0) ** 2 if "Z_rms" in table else 0 * frequency
        typical = (frequency * weight).sum("y") / weight.sum("y").where(lambda total: total > 0)
        self._typical_frequency = typical.fillna(frequency.max("y")).values

    def at(self, time: float) -> Profiles:
        place = float(np.interp(time, self._times, np.arange(len(self._times))))
        before = min(int(place), len(self._times) - 2)
        earlier, later = self._fields[before : before + 2]
        return Profiles(self._y, *(earlier + (place - before) * (later - earlier)))

    def fastest_mixing(self, start: float, end: float) -> float:
        """The largest Ω between two times, 1/s. Across the jet it is weighted by any variance of Z."""
        within = self._times[(start < self._times) & (self._times < end)]
        return float(np.interp([start, *within, end], self._times, self._typical_frequency).max())

    def check_covers(self, end: float) -> None:
        if end > self.duration * (1 + 1e-6):
            origin = float(self.table.time[-1]) - self.duration
            counted = f", counted from its first time, {origin:g} s" if origin else ""
            raise InputError(
                f"time.end: the run ends at {end:g} s, but the table {self.path} ends at "
                f"{self.duration:g} s{counted}. Lower time.end, give a longer table, or set flow.table to "
                "null for the k-ε closure."
            )

    def check_size(self, shape: JetShape) -> None:
        if not _NARROWEST * shape._fuel_height <= self.width <= _WIDEST * shape.height:
            raise InputError(
                f"flow.table: {self.path} reaches y = {self.width:g} m, and jet.height is {shape.height:g} "
                "m. Check that, and the table's units: a bare y is in metres, so import it as 'y [mm]'."
            )

    def changed_start(self, case: JetCase) -> list[str]:
        """The keys in which the case's start differs from that of the DNS which made the table."""
        if not (text := self.table.attrs.get("dns_case")):
            return []
        made = YAML(typ="safe").load(text)
        jet = JetOptions.model_validate(made["jet"])
        changed = [f"jet.{key}" for key in _START if getattr(jet, key) != getattr(case.jet, key)]
        return changed + ["pressure"] * (made["pressure"] != case.pressure)

    def mismatch(self, shape: JetShape, density_errors: Floats) -> str:
        """What shows that the table is of another jet, if anything does. The errors are by cell."""
        if not all(isinstance(self.table.attrs.get(f"jet_{key}"), float) for key in ("height", "velocity")):
            # Another code's flame may lie elsewhere, but its coflow is the same gas.
            if density_errors[-1] > _DENSITY_ERROR:
                return f"The oxidiser's density is {density_errors[-1]:.0%} off the table's. Check its units"
            if self.duration > _LONGEST * shape.jet_time:
                return (
                    f"The table lasts {self.duration / shape.jet_time:.1e} jet times. Check its unit of time"
                )
            return ""
        for key, given in shape._sizes.items():
            made_for = self.table.attrs.get(f"jet_{key}", self.table.jet_height)  # older tables had one slab
            if abs(given / made_for - 1) > 0.01:
                return f"jet.{key} is {given:g}, but the table was made for {made_for:g}"
        if (density_error := density_errors.max()) > _DENSITY_ERROR:
            return f"The initial density is up to {density_error:.0%} off that which the table was made for"
        return ""

    def ignored_keys(self, case: JetCase) -> list[str]:
        """The `flow` keys that are set and have no effect, but for those that are there for the DNS."""
        given = case.flow.model_dump(exclude_defaults=True, exclude={"table", "molecular_diffusion"})
        made_with = case.flow.model_dump(exclude={"schmidt"}) if "dns" in case.model_fields_set else {}
        if text := self.table.attrs.get("dns_case"):
            made_with = YAML(typ="safe").load(text)["flow"]
        return [f"flow.{key}" for key in sorted(given) if given[key] != made_with.get(key)]

    def _needed(self, name: str, key: str) -> xr.DataArray:
        if name not in self.table:
            raise InputError(f"{key}: the table {self.path} has no '{name}'. Add it, or remove this key.")
        return self.table[name]
