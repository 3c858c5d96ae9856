"""The flow in the nozzle's plane: developed pipe flow in a uniform pilot and coflow, or a user's profiles."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from tpdf._base.errors import InputError
from tpdf._input.columns import Columns, read_columns
from tpdf._kinds.round_jet.columns import distance, values_of
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf.kernels.jit import Floats, Ints

_POWER = 1 / 5.7  # gives 1.28 times the bulk velocity on the axis
_FRICTION = 0.055  # u_τ over the bulk velocity, at a Reynolds number of about 30,000
_PILOT_INTENSITY, _COFLOW_INTENSITY = 0.05, 0.01
_MIXING_LENGTH = 0.035  # outside the pipe, in diameters


class Inlet(NamedTuple):
    """At some radii, in SI units."""

    U: Floats
    k: Floats
    epsilon: Floats


def stream_at(case: RoundJetCase, r: Floats) -> Ints:
    """0 in the jet, 1 in the pilot and 2 in the coflow."""
    return np.searchsorted([case.jet.diameter / 2, (case.pilot or case.jet).diameter / 2], r)


def inlet_at(case: RoundJetCase, r: Floats) -> Inlet:
    jet, pilot, stream = case.jet, case.pilot or case.coflow, stream_at(case, r)
    eta = np.minimum(2 * r / jet.diameter, 1.0)
    pipe = jet.velocity * (1 + _POWER) * (2 + _POWER) / 2 * (1 - eta) ** _POWER
    U = np.choose(stream, [pipe, pilot.velocity, case.coflow.velocity])
    outside = (
        1.5 * np.array([_PILOT_INTENSITY * pilot.velocity, _COFLOW_INTENSITY * case.coflow.velocity]) ** 2
    )
    k = np.choose(stream, [(_FRICTION * jet.velocity) ** 2 * (0.75 + 2.25 * eta**2), *outside])
    # Nikuradse's mixing length, which stops short of zero at the wall.
    in_pipe = np.maximum(0.07 - 0.04 * eta**2 - 0.03 * eta**4, 0.002)
    length = jet.diameter * np.where(stream == 0, in_pipe, _MIXING_LENGTH)
    given = _read_profiles(case.flow.profiles, jet.diameter, r) if case.flow.profiles else {}

    def measured_or(name: str, default: Floats) -> Floats:
        return np.where(np.isnan(given[name]), default, given[name]) if name in given else default

    k = measured_or("k", k)
    return Inlet(measured_or("U", U), k, measured_or("epsilon", 0.09**0.75 * k**1.5 / length))


def _read_profiles(path: Path, diameter: float, r: Floats) -> dict[str, Floats]:
    """The file's columns at `r`, and NaN beyond its last radius. Its two sides of the axis are merged."""
    try:
        columns = read_columns(path, known=["r", "u", "k", "epsilon"])
        radius, found = distance(columns, "r", diameter), _flow_columns(columns)
    except InputError as error:
        raise InputError(f"flow.profiles: {error}") from error
    if radius is None or "U" not in found:
        raise InputError(
            f"flow.profiles: {path} has the columns {', '.join(columns.labels)}. Give r or r/d, and U."
        )
    reach = np.abs(radius[np.isfinite(radius)]).max(initial=0.0)
    if not 0.4 * diameter <= reach < 100 * diameter:
        raise InputError(
            f"flow.profiles: {path} reaches r = {reach:g} m, and the jet's radius is "
            f"{diameter / 2:g} m. Cover the jet, and give the unit, as in 'r [mm]' or 'r/d'."
        )
    profiles = {}
    for name, values in found.items():
        known = np.isfinite(values + radius)
        if not (values[known] > 0).any() or (values[known] < 0).any():
            raise InputError(
                f"flow.profiles: {name} in {path} is negative or empty. A march needs it over 0."
            )
        points, index = np.unique(np.abs(radius[known]), return_inverse=True)
        profiles[name] = np.interp(
            r, points, np.bincount(index, values[known]) / np.bincount(index), right=np.nan
        )
    return profiles


def _flow_columns(columns: Columns) -> dict[str, Floats]:
    def variance(name: str) -> Floats | None:
        rms = values_of(columns, (f"{name}_rms", f'<{name}">'), "m/s")
        return values_of(columns, (f"<{name}`{name}`>", name * 2), "m^2/s^2") if rms is None else rms**2

    k, axial, radial = values_of(columns, ("k", "tke"), "m^2/s^2"), variance("u"), variance("v")
    if k is None and axial is not None:
        k = axial / 2 + (axial if radial is None else radial)  # taking w' = v', and else v' = u'
    found = {"U": values_of(columns, ("U", "U_mean", "<U>", "velocity"), "m/s"), "k": k}
    found["epsilon"] = values_of(columns, ("epsilon", "eps"), "m^2/s^3")
    return {name: values for name, values in found.items() if values is not None}
