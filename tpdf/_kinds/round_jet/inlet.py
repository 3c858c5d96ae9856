"""The flow in the nozzle's plane: developed pipe flow in a uniform pilot and coflow, or a user's profiles."""

from typing import NamedTuple

import numpy as np

from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.reading.inlet_profiles import InletProfiles
from tpdf.kernels.jit import Floats, Ints

_POWER = 1 / 5.7  # gives 1.28 times the bulk velocity on the axis
_FRICTION = 0.055  # u_τ over the bulk velocity, at a Reynolds number of about 30,000
_PILOT_INTENSITY, _COFLOW_INTENSITY = 0.05, 0.01
_BOUNDARY_LAYER = 0.05  # of a contraction's radius. It keeps the turbulence that a pipe has there.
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
    if jet.shape == "flat":
        core = (stream == 0) & (eta < 1 - _BOUNDARY_LAYER)
        U = np.where(stream == 0, jet.velocity, U)
        k = np.where(core, 1.5 * (_COFLOW_INTENSITY * jet.velocity) ** 2, k)
    given = InletProfiles.of(case) if case.flow.profiles else InletProfiles({}, "", [])
    k = given.at("k", r, k)
    return Inlet(given.at("U", r, U), k, given.at("epsilon", r, 0.09**0.75 * k**1.5 / length))
