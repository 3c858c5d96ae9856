"""The mean flow that a Bunsen flame is marched through: modelled, or from a file or a table."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_trapezoid
from scipy.special import ndtr

from tpdf._errors import InputError
from tpdf._input.unit_names import conversion
from tpdf._kinds.bunsen.keys import Stations
from tpdf.kernels.jit import Floats

_C_MU = 0.09
_POINTS = 257
_UNITS = {"x": "m", "y": "m", "axial_velocity": "m/s", "k": "m^2/s^2", "epsilon": "m^2/s^3"}


@dataclass(frozen=True)
class SlotFlow:
    """Fields on the axes `x` (downstream of the slot) and `y` (from the plane of symmetry), in SI."""

    x: Floats
    y: Floats
    axial_velocity: Floats
    k: Floats
    frequency: Floats
    """ε/k."""
    source: str

    def at(self, field: Floats, x: float, y: Floats) -> Floats:
        """One of the fields, interpolated linearly."""
        place = np.interp(x, self.x, np.arange(len(self.x)))
        row = min(int(place), len(self.x) - 2)
        return np.interp(y, self.y, field[row] + (place - row) * (field[row + 1] - field[row]))

    @classmethod
    def modelled(cls, stations: Stations, slot: float, jet: float, coflow: float, width: float) -> Self:
        """The slot's top-hat velocity, diffused by the stations' eddy viscosity C_μ k²/ε.

        k is uniform across the slot and falls off outside it as the shear does. ε/k depends on x alone.
        """
        x, y = np.linspace(stations.x[0], stations.x[-1], _POINTS), np.linspace(0, width, _POINTS)
        u_rms, length = (np.interp(x, stations.x, values) for values in (stations.u_rms, stations.length))
        k, frequency = 1.5 * u_rms**2, u_rms / (1.5 * length)
        growth = 2 * _C_MU * k / frequency / ((jet + coflow) / 2)
        spread = np.sqrt(growth[0] * x[0] + cumulative_trapezoid(growth, x, initial=0))[:, None]
        outside = (y - slot / 2) / spread
        return cls(
            x,
            y,
            coflow + (jet - coflow) * (ndtr((y + slot / 2) / spread) - ndtr(outside)),
            k[:, None] * np.exp(-0.5 * np.maximum(outside, 0) ** 2),
            np.tile(frequency[:, None], len(y)),
            "Modelled mean flow (a diffused slot jet with the turbulence of bunsen.turbulence), not DNS",
        )

    @classmethod
    def read(cls, path: Path) -> Self:
        """From a netCDF file with axial_velocity, k and epsilon on x and y."""
        where = f"bunsen.file: {path}"
        try:
            data = xr.load_dataset(path, engine="netcdf4")
        except (OSError, RuntimeError, ValueError) as error:
            reason = "is not a netCDF file" if path.exists() else "does not exist"
            raise InputError(f"{where} {reason}. Give one with {', '.join(_UNITS)}.") from error
        return cls.of(data.assign_attrs(source=data.attrs.get("source", path.name)), where)

    @classmethod
    def of(cls, data: xr.Dataset, where: str) -> Self:
        """`where` names the key and the file, for errors."""
        x, y, velocity, k, epsilon = (_variable(data, name, where) for name in _UNITS)
        for name, axis in (("x", x), ("y", y)):
            if len(axis) < 2 or np.diff(axis).min() <= 0:
                raise InputError(f"{where}: {name} does not rise. Give two or more points, in order.")
        if y[0] > 0:
            raise InputError(f"{where}: y starts at {y[0]:g} m. Extend it to the plane of symmetry, y = 0.")
        if velocity.min() <= 0:
            raise InputError(
                f"{where}: axial_velocity falls to {velocity.min():g} m/s. A march needs it over 0."
            )
        if k.min() <= 0 or epsilon.min() < 0:
            raise InputError(f"{where}: ε/k has no meaning somewhere. Give k > 0 and epsilon ≥ 0 throughout.")
        return cls(x, y, velocity, k, epsilon / k, str(data.attrs["source"]))


def _variable(data: xr.Dataset, name: str, where: str) -> Floats:
    """In SI, which is taken for granted where there is no `units` attribute."""
    dims = (name,) if name in ("x", "y") else ("x", "y")
    if name not in data.variables or set(data[name].dims) != set(dims):
        raise InputError(f"{where} has no variable {name}({', '.join(dims)}). Add it.")
    try:
        factor = conversion(data[name].attrs.get("units", _UNITS[name]), _UNITS[name]).factor
        values = factor * data[name].transpose(*dims).to_numpy().astype(float)
    except ValueError as error:
        raise InputError(f"{where}: {name}: {error}.") from error
    if not np.isfinite(values).all():
        raise InputError(f"{where}: {name} holds NaN or infinity. Fill the gaps.")
    return values
