"""The thin-shear-layer equations of a round jet.

    ρU ∂φ/∂x + ρV ∂φ/∂r = (1/r) ∂/∂r (r ρ ν/σ ∂φ/∂r) + S

They are solved in cells from the axis to an edge that moves outwards. Continuity gives the flow
through each face, and every step is implicit, so U may be next to zero.
"""

import math
from typing import NamedTuple

import numpy as np

from tpdf.kernels.jit import Floats, kernel

FLOW, VELOCITY, K, EPSILON, VOLUME, TRACER, EDDY_VISCOSITY, DIFFUSIVITY = range(8)
"""A section's rows: each cell's mass flow (kg/s), U, k, ε, 1/ρ, its share of the nozzle's gas, ν_t and Γ.
A march takes and gives the first `CARRIED`."""
CARRIED = EDDY_VISCOSITY
SLOWEST = 1e-3
"""Of the peak velocity. Still air, and heavy gas that would sink, keep this much: a march needs some."""
_MOST_STRETCHING = 0.5
_ITERATIONS = 300
_BOLD_ITERATIONS = 60
"""Behind a lip the iteration can go round in a cycle, which smaller changes break."""
CONVERGED = 1e-4


class Constants(NamedTuple):
    """Those of a k-ε closure, in which 1/C_μ = a_0 + a_s |∂U/∂r| k/ε. Gravity is in m/s²."""

    a_0: float
    a_s: float
    c_eps1: float
    c_eps2: float
    c_eps3: float
    gravity: float


@kernel
def _transported(
    old: Floats, flow: Floats, crossing: Floats, exchange: Floats, gain: Floats, loss: Floats, ambient: float
) -> Floats:
    """One quantity after a step, by Patankar's power-law scheme and the Thomas algorithm.

    `flow` is that of the cells before the step, `crossing` what leaves through their outer faces, and
    `exchange` the diffusive conductance there, all in kg/s. The source is `gain` - `loss` φ.
    """
    n = len(old)
    ratio, new = np.empty(n), np.empty(n)
    inner = 0.0
    for j in range(n):
        damped = 0.0
        if j < n - 1:
            damped = exchange[j] * max(1.0 - 0.1 * abs(crossing[j]) / exchange[j], 0.0) ** 5
        outer = damped + max(-crossing[j], 0.0)
        pivot, known = flow[j] + inner + outer + loss[j], flow[j] * old[j] + gain[j]
        if j > 0:
            pivot -= inner * ratio[j - 1]
            known += inner * new[j - 1]
        ratio[j], new[j] = outer / pivot, known / pivot
        inner = damped + max(crossing[j], 0.0)
    beyond = ambient
    for j in range(n - 1, -1, -1):
        beyond = new[j] + ratio[j] * beyond
        new[j] = beyond
    return new


@kernel
def _gaps(faces: Floats) -> Floats:
    """The distance between the cells' centres across each face. Each end is a mirror."""
    n = len(faces) - 1
    gaps = np.empty(n + 1)
    for j in range(1, n):
        gaps[j] = (faces[j + 1] - faces[j - 1]) / 2
    gaps[0] = faces[1]
    gaps[n] = faces[n] - faces[n - 1]
    return gaps


@kernel
def shear_rate(U: Floats, faces: Floats) -> Floats:
    """|∂U/∂r| in each cell, 1/s."""
    n = len(U)
    shear, gaps = np.empty(n), _gaps(faces)
    for j in range(n):
        shear[j] = abs(U[min(j + 1, n - 1)] - U[max(j - 1, 0)]) / (gaps[j] + gaps[j + 1])
    return shear


@kernel
def eddy_viscosity(rows: Floats, faces: Floats, constants: Constants) -> Floats:
    """ν = C_μ k²/ε, m²/s."""
    viscosity = shear_rate(rows[VELOCITY], faces)
    for j in range(len(viscosity)):
        k = rows[K, j]
        viscosity[j] = k * k / (constants.a_0 * rows[EPSILON, j] + constants.a_s * viscosity[j] * k)
    return viscosity


@kernel
def vortex_stretching(old: Floats, new: Floats, faces: Floats, dx: float, expansion: Floats) -> Floats:
    """χ = ¼ (k/ε)³ (∂U/∂r)² V/r (Pope 1978), from how the streamlines part between two sections.

    The old rows have taken up the latest heat already. `expansion` is the area that this adds within each
    outer face, per metre of x.
    """
    n = old.shape[1]
    chi = shear_rate(new[VELOCITY], faces)
    old_area = crossing = inner = 0.0
    for j in range(n):
        beyond = min(j + 1, n - 1)
        old_area += old[FLOW, j] * old[VOLUME, j] / old[VELOCITY, j]
        crossing += old[FLOW, j] - new[FLOW, j]
        area = math.pi * faces[j + 1] ** 2
        U = (new[VELOCITY, j] + new[VELOCITY, beyond]) / 2
        volume = (new[VOLUME, j] + new[VOLUME, beyond]) / 2
        outer = (U * (area - old_area + expansion[j] * dx) + crossing * volume) / (2 * area * dx)
        hoop_strain = (inner + outer) / 2 if j else outer
        value = 0.25 * (new[K, j] / new[EPSILON, j]) ** 3 * chi[j] ** 2 * hoop_strain
        chi[j] = min(max(value, -_MOST_STRETCHING), _MOST_STRETCHING)
        inner = outer
    return chi


@kernel
def march_section(
    old: Floats,
    faces: Floats,
    dx: float,
    ambient: Floats,
    sigma: Floats,
    molecular: Floats,
    chi: Floats,
    constants: Constants,
) -> tuple[Floats, float]:
    """The section `dx` metres downstream, where its cells have the radii `faces`; and its residual.

    That is the share of the mass flow which the last iteration moved, and should be under `CONVERGED`.
    `ambient` has a value for each row, and `sigma` a Prandtl number for each row and outer face.
    `molecular` is each cell's own kinematic viscosity, m²/s, and `chi` the last `vortex_stretching`.
    """
    n, new = old.shape[1], old.copy()
    gaps, slowest = _gaps(faces), SLOWEST * old[VELOCITY].max()
    crossing, conductance = np.zeros(n), np.zeros(n)
    gain, loss = np.zeros((len(old), n)), np.zeros((len(old), n))
    for iteration in range(_ITERATIONS):
        U, k, epsilon, volume = new[VELOCITY], new[K], new[EPSILON], new[VOLUME]
        turbulent = eddy_viscosity(new, faces, constants)
        viscosity = turbulent + molecular
        left, moved, inner_work = 0.0, 0.0, 0.0
        relaxation = 0.7 if iteration < _BOLD_ITERATIONS else 0.25
        for j in range(n):
            area, outer = math.pi * (faces[j + 1] ** 2 - faces[j] ** 2), min(j + 1, n - 1)
            flow = U[j] * area / volume[j]
            moved += abs(flow - new[FLOW, j])
            # Relaxed, since a cell of still gas that the jet reaches would overshoot.
            new[FLOW, j] = flow if iteration == 0 else new[FLOW, j] + relaxation * (flow - new[FLOW, j])
            left += old[FLOW, j] - new[FLOW, j]
            crossing[j] = left
            here, there = viscosity[j] / volume[j], viscosity[outer] / volume[outer]
            conductance[j] = math.pi * faces[j + 1] / gaps[j + 1] * dx * (here + there)
            # The mean flow's loss of kinetic energy at a face is shared by the cells as their ρν.
            work = conductance[j] * (U[outer] - U[j]) ** 2
            production = (inner_work + work * here / (here + there)) * turbulent[j] / viscosity[j]
            inner_work = work * there / (here + there)
            mass, rate = area * dx / volume[j], epsilon[j] / k[j]
            lift = constants.gravity * mass * (volume[j] / ambient[VOLUME] - 1.0)
            loss[VELOCITY, j] = max(-lift, 0.0) / U[j]
            gain[VELOCITY, j] = max(lift, 0.0) + loss[VELOCITY, j] * slowest
            gain[K, j], loss[K, j] = production, mass * rate
            gain[EPSILON, j] = constants.c_eps1 * rate * production
            loss[EPSILON, j] = (constants.c_eps2 - constants.c_eps3 * chi[j]) * mass * rate
        for row in range(VELOCITY, len(old)):
            exchange = conductance / sigma[row]
            values = _transported(old[row], old[FLOW], crossing, exchange, gain[row], loss[row], ambient[row])
            for j in range(n):
                new[row, j] = values[j]
        residual = moved / new[FLOW].sum()
        if iteration > 1 and residual < CONVERGED:
            break
    return new, residual


@kernel
def carry_section(
    old: Floats, new: Floats, faces: Floats, dx: float, diffusivity: Floats, ambient: float, has_volume: bool
) -> float:
    """Fill in the mass flows and the tracer of a section whose U is given, and 1/ρ unless it `has_volume`.

    `ambient` is the coflow's 1/ρ. It returns a residual, as `march_section` does.
    """
    n, gaps = old.shape[1], _gaps(faces)
    crossing, exchange, none = np.zeros(n), np.zeros(n), np.zeros(n)
    for iteration in range(_ITERATIONS):
        volume, left, moved = new[VOLUME], 0.0, 0.0
        relaxation = 1.0 if iteration == 0 else 0.7 if iteration < _BOLD_ITERATIONS else 0.25
        for j in range(n):
            area, outer = math.pi * (faces[j + 1] ** 2 - faces[j] ** 2), min(j + 1, n - 1)
            change = new[VELOCITY, j] * area / volume[j] - new[FLOW, j]
            moved += abs(change)
            new[FLOW, j] += relaxation * change
            left += old[FLOW, j] - new[FLOW, j]
            crossing[j] = left
            both = diffusivity[j] / volume[j] + diffusivity[outer] / volume[outer]
            exchange[j] = math.pi * faces[j + 1] / gaps[j + 1] * dx * both
        for row in range(TRACER if has_volume else VOLUME, TRACER + 1):
            values = _transported(
                old[row], old[FLOW], crossing, exchange, none, none, ambient * (row == VOLUME)
            )
            for j in range(n):
                new[row, j] = values[j]
        residual = moved / new[FLOW].sum()
        if iteration and residual < CONVERGED:
            break
    return residual
