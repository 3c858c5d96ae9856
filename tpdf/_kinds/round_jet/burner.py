"""The nozzle's plane: the streams, and the flow and the gas at each radius.

It is developed pipe flow within uniform rings and a uniform coflow, unless a user's profiles say otherwise.
"""

from typing import NamedTuple

import numpy as np

from tpdf._chemistry.medium import Medium
from tpdf._errors import InputError
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.reading.inlet_profiles import InletProfiles
from tpdf._kinds.round_jet.viscosity import Viscosity
from tpdf.kernels.jit import Floats, Ints

_POWER = 1 / 5.7  # gives 1.28 times the bulk velocity on the axis
_FRICTION = 0.055  # u_τ over the bulk velocity, at a Reynolds number of about 30,000
_RING_INTENSITY, _COFLOW_INTENSITY = 0.05, 0.01
_BOUNDARY_LAYER = 0.05  # of a contraction's radius. It keeps the turbulence that a pipe has there.
_MIXING_LENGTH = 0.035  # outside the pipe, in diameters
_ROUNDING = 0.03  # by which a table's fractions may miss a sum of 1
_LIKE_THE_COFLOW = 2e-3, 1e4  # in any mass fraction, and in enthalpy, J/kg
_CREEPING, _LAMINAR = 10.0, 2300.0  # Reynolds numbers
_COMPRESSIBLE = 0.6  # a Mach number


class Inlet(NamedTuple):
    """At some radii, in SI units."""

    U: Floats
    k: Floats
    epsilon: Floats


class Gas(NamedTuple):
    """1/ρ (m³/kg) and the molecular viscosity (Pa s), at some radii or in each of the particles' cells."""

    volume: Floats
    viscosity: Floats


class Burner:
    """It defines the `medium`'s mixture fraction."""

    def __init__(self, case: RoundJetCase, medium: Medium) -> None:
        self.case, self._medium = case, medium
        by_name = {key: medium.phi_of(stream, key) for key, stream in case._streams.items()}
        self.streams = np.column_stack(list(by_name.values()))
        """φ of each, from the jet to the coflow."""
        self.fuel, self.oxidiser = (by_name[name] for _, name in case.mixture_fraction)
        medium.span(self.oxidiser, self.fuel)
        self.viscosity = Viscosity(medium, self.oxidiser, self.fuel)
        self.profiles = InletProfiles.of(case, medium.mechanism.usual_names)
        given = [r for name, (r, _) in self.profiles.points.items() if name[0] in "TXYZ"]
        radii = np.unique(np.concatenate([[], *given]))
        at_radii = self.phi_at(radii)
        self.states = np.column_stack([self.streams, at_radii])
        """φ of the streams, and of the profiles' points."""
        gap = abs(at_radii - self.streams[:, -1:])
        unlike = (gap[:-1].max(axis=0) > _LIKE_THE_COFLOW[0]) | (gap[-1] > _LIKE_THE_COFLOW[1])
        self.radius = float(radii[unlike].max(initial=case._burner_radius))
        """Beyond it there is only coflow, m."""
        jet = self.gas_at(np.zeros(1))
        self._reynolds = float(case.jet.velocity * case.jet.diameter / (jet.volume * jet.viscosity)[0])
        if self._reynolds < _CREEPING:
            raise InputError(
                f"jet.velocity: at {case.jet.velocity:g} m/s the Reynolds number is {self._reynolds:.2g}, so "
                "the gas creeps and makes no jet. Raise it or jet.diameter, or check their units."
            )

    def notices(self) -> list[str]:
        """Of a jet that the models are not made for."""
        jet, gas, found = self.case.jet, self._medium.mechanism.gas, []
        if self._reynolds < _LAMINAR:
            found.append(
                f"The jet's Reynolds number is {self._reynolds:.0f}, so it would be laminar, and the models "
                "take it to be turbulent. Raise jet.velocity or jet.diameter."
            )
        self._medium.phi_of(jet, "jet")
        if (mach := jet.velocity / gas.sound_speed) > _COMPRESSIBLE:
            found.append(
                f"The jet is {'supersonic' if mach > 1 else 'compressible'}, at Mach {mach:.2g}, and the "
                "models are for a low Mach number. Lower jet.velocity, or give the jet after it has expanded."
            )
        return found

    def flow_at(self, r: Floats) -> Inlet:
        jet, stream = self.case.jet, self._stream_at(r)
        bulk = np.array([each.velocity for each in self.case._streams.values()])[stream]
        in_jet, eta = stream == 0, np.minimum(2 * r / jet.diameter, 1.0)
        is_pipe = in_jet & ((jet.shape == "pipe") | (eta >= 1 - _BOUNDARY_LAYER))
        pipe = (1 + _POWER) * (2 + _POWER) / 2 * (1 - eta) ** _POWER
        U = bulk * np.where(in_jet & (jet.shape == "pipe"), pipe, 1.0)
        intensity = np.where(in_jet | (stream == len(self.case._nozzles)), _COFLOW_INTENSITY, _RING_INTENSITY)
        k = bulk**2 * np.where(is_pipe, _FRICTION**2 * (0.75 + 2.25 * eta**2), 1.5 * intensity**2)
        # Nikuradse's mixing length, which stops short of zero at the wall.
        in_pipe = np.maximum(0.07 - 0.04 * eta**2 - 0.03 * eta**4, 0.002)
        length = jet.diameter * np.where(in_jet, in_pipe, _MIXING_LENGTH)
        given = self.profiles.at
        k = given("k", r, k)
        epsilon = 0.09 * k * given("omega", r, np.sqrt(k) / (0.09**0.25 * length))
        return Inlet(given("U", r, U), k, given("epsilon", r, epsilon))

    def phi_at(self, r: Floats) -> Floats:
        """The stream's gas, changed to what any profiles say of it."""
        mechanism, given = self._medium.mechanism, self.profiles
        phi = np.ascontiguousarray(self.streams[:, self._stream_at(r)])
        if not len(r) or not any(name[0] in "TXYZ" for name in given.points):
            return phi
        if "Z" in given.points:
            own = self._medium.conditions["Z"](phi)
            wanted = given.at("Z", r, own)
            is_richer = wanted > own
            room = np.where(is_richer, 1 - own, -own)
            share = np.divide(wanted - own, room, out=np.zeros(len(r)), where=abs(room) > 1e-9)
            phi += share * (np.where(is_richer, self.fuel[:, None], self.oxidiser[:, None]) - phi)
        T = given.at("T", r, mechanism.temperature(phi, 1000.0))
        if species := [name for name in given.points if name[0] in "XY"]:
            phi[:-1] = self._with_species(phi[:-1], species, r)
        phi[-1] = mechanism.enthalpy(T, phi[:-1])
        return phi

    def gas_at(self, r: Floats) -> Gas:
        medium, phi = self._medium, self.phi_at(r)
        T = medium.mechanism.temperature(phi, 1000.0)
        volume = medium.mechanism.specific_volume(T, medium.pressure, phi[:-1])
        return Gas(volume, self.viscosity(medium.conditions["Z"](phi), T))

    def _stream_at(self, r: Floats) -> Ints:
        return np.searchsorted([nozzle.diameter / 2 for nozzle in self.case._nozzles.values()], r)

    def _with_species(self, Y: Floats, names: list[str], r: Floats) -> Floats:
        """The rest is the stream's other species or, where it has none, the coflow's."""
        mechanism = self._medium.mechanism
        per_mass = (
            1 / mechanism.gas.molecular_weights[:, None] if names[0][0] == "X" else np.ones((len(Y), 1))
        )
        rows = [mechanism.species.index(mechanism.usual_names[name[2:]]) for name in names]
        own, coflow = (it / it.sum(axis=0) for it in (Y * per_mass, self.streams[:-1, -1:] * per_mass))
        listed = np.array(
            [self.profiles.at(name, r, own[row]) for name, row in zip(names, rows, strict=True)]
        )
        own[rows] = coflow[rows] = 0.0
        others = np.where(own.any(axis=0), own, coflow)
        rest, has_others = 1 - listed.sum(axis=0), others.any(axis=0)
        if (wrong := (rest < -_ROUNDING) | (~has_others & (rest > _ROUNDING))).any():
            raise InputError(
                f"flow.profiles: at r = {r[wrong][0]:.3g} m {', '.join(names)} sum to "
                f"{1 - rest[wrong][0]:.3g}. Give fractions that sum to 1, or leave out the diluent."
            )
        fractions = others * np.maximum(rest, 0.0) / np.where(has_others, others.sum(axis=0), 1.0)
        fractions[rows] = listed
        return (masses := fractions / per_mass) / masses.sum(axis=0)
