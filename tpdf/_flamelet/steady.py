"""Steady flamelets with unity Lewis numbers, and the dissipation rate that quenches them.

The burning branch is followed from near equilibrium by pseudo-arclength continuation in the plane of
ln χ_st and the temperature at z_st. Quenching is where it turns back. A rate of negative order breaks the
branch into pieces, and it is then climbed by marching in time at ever higher χ_st.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tpdf._chemistry.mechanism import Mechanism
from tpdf._errors import InputError
from tpdf._flamelet.balance import Balance, Solution, phi_of
from tpdf._flamelet.grid import clustered_grid, equilibrium, mixed
from tpdf.kernels.jit import Floats

_KELVIN = 150.0  # counts in the arclength as much as a factor e in χ
_HELD = 1e20  # an inertia, 1/s, that pins a node to its stream
_TRIAL_DISSIPATIONS = (10.0, 0.1, 1e-3)
_LEAST_RISE = 50.0  # K above the unburnt mixture
_SHORTEST_ARC = 1e-4
_MOST_SOLVES = 6000
"""Of Newton's method, for one flamelet. A smooth branch takes under a hundred."""
_MOST_POINTS = 100
_FINEST_STRIDE = 1.1
"""The factor in χ_st to which marching in time finds the quenching."""


@dataclass(frozen=True)
class Flamelet:
    """A steady burning flamelet."""

    z: Floats
    phi: Floats
    """(species + 1, points): mass fractions and then enthalpy (J/kg)."""
    temperature: Floats
    dissipation: float
    """χ_st, 1/s."""
    quenching_dissipation: float
    """The χ_st, 1/s, beyond which no steady flame burns."""
    quenching_temperature: float
    """At z_st, K, on the point of quenching."""


def burning_flamelet(
    mechanism: Mechanism,
    pressure: float,
    oxidiser_phi: Floats,
    fuel_phi: Floats,
    z_st: float,
    fraction_of_quenching: float,
    points: int = 65,
) -> Flamelet:
    """The flamelet at a fraction of the quenching dissipation rate, with χ ∝ exp(−2 erfc⁻¹(2z)²).

    Streams so hot that they ignite by themselves have no turning point. For them, quenching is taken
    to be where the temperature falls most steeply with ln χ_st.
    """
    if not 0 < z_st < 1:
        raise _cannot_burn("no mixture of them is stoichiometric")
    if not 0 < fraction_of_quenching < 1:
        raise InputError(f"The fraction of quenching is {fraction_of_quenching}. Give one between 0 and 1.")
    branch = _Branch(mechanism, pressure, oxidiser_phi, fuel_phi, z_st, points)
    start = branch.ignite()
    try:
        path = branch.to_quenching(start)
        chosen = branch.at(fraction_of_quenching * path[-1].dissipation, path)
    except _BrokenBranch:
        path = branch.to_quenching_in_time(start)
        chosen = branch.in_time_at(fraction_of_quenching * path[-1].dissipation, path)
    quenching = path[-1]

    phi = phi_of(mechanism, chosen.state)
    phi[-1] = branch.unburnt[-1]
    phi[:, [0, -1]] = branch.unburnt[:, [0, -1]]
    return Flamelet(
        branch.z, phi, chosen.state[-1], chosen.dissipation, quenching.dissipation, quenching.temperature
    )


def _cannot_burn(reason: str) -> InputError:
    return InputError(
        f"The fuel and the oxidiser cannot hold a flame: {reason}. Check their compositions and "
        "temperatures, and that the mechanism has reactions for this fuel."
    )


class _BrokenBranch(Exception):
    """Continuation can go no further."""


@dataclass(frozen=True)
class _Point:
    """A solution on the branch."""

    state: Floats
    dissipation: float
    temperature: float
    """At z_st."""
    heading: Floats
    """The unit tangent in (ln χ_st, temperature / _KELVIN)."""
    tangent: Floats
    """The change of the state per unit of arclength."""
    iterations: int


class _Branch:
    """The steady solutions between two streams."""

    def __init__(
        self, mechanism: Mechanism, pressure: float, oxidiser: Floats, fuel: Floats, z_st: float, points: int
    ) -> None:
        self.mechanism, self.pressure = mechanism, pressure
        self.z = clustered_grid(z_st, points)
        self.node = int(np.searchsorted(self.z, z_st))
        self.profile = np.exp(ndtri(z_st) ** 2 - ndtri(self.z) ** 2)
        self.unburnt = mixed(oxidiser, fuel, self.z)
        self.cold = mechanism.temperature(self.unburnt, np.full(points, 500.0))
        self._solves = 0

    def ignite(self) -> _Point:
        """A first burning solution, reached in time from equilibrium."""
        burnt, temperature = equilibrium(self.mechanism, self.pressure, self.unburnt)
        start = np.vstack([burnt[:-1], temperature])
        start[:, [0, -1]] = np.vstack([self.unburnt[:-1], self.cold])[:, [0, -1]]
        if not self._burns(start):
            raise _cannot_burn(f"even at equilibrium they reach only {temperature[self.node]:.0f} K")
        for dissipation in _TRIAL_DISSIPATIONS:
            if solution := self._relax(start, dissipation):
                return self._point(solution, dissipation, np.array([1.0, 0.0]))
        raise _cannot_burn(f"it goes out even at a dissipation rate of {_TRIAL_DISSIPATIONS[-1]:g} 1/s")

    def to_quenching(self, start: _Point) -> list[_Point]:
        """Points up the branch, of which the last is quenching."""
        path, arc = [start], 0.5
        while self._burns(path[-1].state):
            point, arc = self._advance(path[-1], arc)
            if point.heading[0] < 0:
                return [*path, self._turning_point(path[-1], point, arc)]
            path.append(point)
            if len(path) > _MOST_POINTS:
                raise _BrokenBranch
            arc = min(1.0, arc * (2.0 if point.iterations <= 4 else 1.0))
        steepest = np.argmin([point.heading[1] for point in path])
        return path[: steepest + 1]

    def at(self, dissipation: float, path: list[_Point]) -> _Point:
        """The burning solution at a dissipation rate below the last of `path`."""
        point = next((point for point in reversed(path) if point.dissipation <= dissipation), path[0])
        while abs(gap := np.log(dissipation / point.dissipation)) > 1e-9:
            # The branch bends away from its tangent, so this closes in without passing the turning point.
            point, _ = self._advance(point, np.clip(gap / point.heading[0], -1.0, 1.0))
        return point

    def to_quenching_in_time(self, start: _Point) -> list[_Point]:
        """As `to_quenching`, by raising χ_st in strides, which shrink once the flame has gone out."""
        path, stride = [start], 3.0
        while stride > _FINEST_STRIDE:
            if solution := self._relax(path[-1].state, dissipation := stride * path[-1].dissipation):
                path.append(self._point(solution, dissipation, start.heading))
            else:
                stride **= 0.5
        return path

    def in_time_at(self, dissipation: float, path: list[_Point]) -> _Point:
        nearest = min(path, key=lambda point: abs(np.log(point.dissipation / dissipation)))
        solution = self._relax(nearest.state, dissipation)
        return self._point(solution, dissipation, nearest.heading) if solution else nearest

    def _burns(self, state: Floats) -> bool:
        return bool(state[-1, self.node] > self.cold[self.node] + _LEAST_RISE)

    def _balance(self, dissipation: float, inertia: float = 0.0, previous: Floats | None = None) -> Balance:
        self._solves += 1
        if self._solves > _MOST_SOLVES:
            raise InputError(
                f"No steady flamelet was found in {_MOST_SOLVES:,} trials; the last was at χ_st = "
                f"{dissipation:.4g} 1/s. Check that the mechanism's rates are smooth."
            )
        inertias = np.full(len(self.z), inertia)
        inertias[[0, -1]] = _HELD
        previous = self.unburnt if previous is None else previous
        return Balance(self.mechanism, self.pressure, self.z, dissipation * self.profile, inertias, previous)

    def _relax(self, state: Floats, dissipation: float) -> Solution | None:
        """Take ever longer time steps to the steady state. None if the flame goes out."""
        dt = 1e-5 / dissipation
        for _ in range(200):
            if dt * dissipation > 10 and (steady := self._balance(dissipation).solve(state)):
                return steady if self._burns(steady.state) else None
            stepped = self._balance(dissipation, 1 / dt, phi_of(self.mechanism, state)).solve(state)
            if stepped is None:
                dt /= 4
                continue
            state, dt = stepped.state, dt * (10 if stepped.iterations <= 5 else 3)
            if not self._burns(state):
                break
        return None

    def _point(self, solution: Solution, dissipation: float, heading_before: Floats) -> _Point:
        heading = np.array([1.0, solution.slope[-1, self.node] / _KELVIN])
        heading /= np.copysign(np.hypot(*heading), heading @ heading_before)
        return _Point(
            solution.state,
            float(dissipation * solution.gain),
            float(solution.state[-1, self.node]),
            heading,
            heading[0] * solution.slope,
            solution.iterations,
        )

    def _advance(self, start: _Point, arc: float) -> tuple[_Point, float]:
        """The point an `arc` further on, or as much of it as converges; and the arc taken."""
        along_log, along_temperature = start.heading / [1.0, _KELVIN]

        def across_the_heading(step: Floats, slope: Floats) -> float:
            drift = along_temperature * step[-1, self.node]
            return -drift / (along_log + along_temperature * slope[-1, self.node])

        while True:
            dissipation = start.dissipation * np.exp(arc * along_log)
            guess = np.maximum(start.state + arc * start.tangent, 0.1 * start.state)
            if solution := self._balance(dissipation).solve(guess, across_the_heading):
                point = self._point(solution, dissipation, start.heading)
                if point.heading @ start.heading > 0.7:
                    return point, arc
            arc /= 2
            if abs(arc) < _SHORTEST_ARC:
                raise _BrokenBranch

    def _turning_point(self, before: _Point, after: _Point, arc: float) -> _Point:
        """Where the heading has no component along ln χ, by the secant method."""
        for _ in range(10):
            if abs(after.heading[0]) < 1e-3:
                break
            wanted = arc * after.heading[0] / (before.heading[0] - after.heading[0])
            before, (after, arc) = after, self._advance(after, np.clip(wanted, -1.0, 1.0))
        return after
