"""The mapping closure (Pope 1991): diffusion along the chain of particles in order of the guide.

With F the cumulative weight and g the normal density at its quantile η, ∂φ/∂t = α (1/g) ∂/∂η (g ∂φ/∂η)
is ∂φ/∂t = α ∂/∂F (g² ∂φ/∂F). Each particle is one finite volume in F.
"""

import math
from statistics import NormalDist

import numpy as np

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import Vector, bits, filled, first_lane, item, lane, load, store
from tpdf.kernels.jit import Floats, Ints, inline, kernel
from tpdf.kernels.mixing.cells import cell_omega_dt
from tpdf.kernels.mixing.panels import gather, scatter
from tpdf.kernels.mixing.ranking import guide_of, in_order, ranked, running_sum
from tpdf.kernels.mixing.scalar_table import PANEL, measure_ranges, new_table, relax_to_means
from tpdf.kernels.mixing.tree_diffusion import share_that_loses
from tpdf.kernels.sums import squares_about, total

_LONGEST_STEP = 0.02
"""In Ωt."""
_RUNGS = 8
_LADDER = 1.25 ** np.arange(1.0, _RUNGS + 1)
_MOST_LADDERS = 90
_LIGHTEST = 1e-100
_NODES = 1024


def _density_table() -> Floats:
    """g/s at equal steps in s = √(2F), up to F = ½. Unlike g(F), it is nearly straight in the tail."""
    normal, nodes = NormalDist(), np.arange(1, _NODES + 2) / _NODES
    return np.array([0.0, *(normal.pdf(normal.inv_cdf(s * s / 2)) / s for s in nodes)])


_DENSITY = _density_table()


@kernel
def mix_mapping(
    cells: Ints, phi: Floats, weight: Floats, start: Ints, frequency: Floats, dt: float, coefficients: Floats
) -> None:
    """Mix `cells` in place. One in which the guide, Σ coefficients φ, is uniform mixes by IEM."""
    table = new_table(np.ones(len(phi)), np.ones(len(phi)))
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        cell_weight, guide = weight[first:end], np.empty(end - first)
        omega_dt = cell_omega_dt(cell_weight, frequency[first:end], dt)
        steps = math.ceil(omega_dt / _LONGEST_STEP)
        for _ in range(steps):
            measure_ranges(phi, first, end, table)
            if guide_of(phi, first, cell_weight, coefficients, guide):
                _diffuse(phi[:, first:end], cell_weight, guide, table, omega_dt / steps)
            else:
                relax_to_means(phi, first, cell_weight, table, -math.expm1(-0.5 * omega_dt / steps))


@kernel
def _diffuse(phi: Floats, cell_weight: Floats, guide: Floats, table: Floats, omega_dt: float) -> None:
    """One implicit step, cut back along a straight line to where the guide has lost just enough variance."""
    order, count, panels = ranked(guide), len(guide), table.shape[1] // PANEL
    weight = in_order(cell_weight, order, 1.0 / total(cell_weight))
    for k in range(count):
        weight[k] = max(weight[k], _LIGHTEST)
    conductance, guide = _conductances(weight), in_order(guide, order, 1.0)
    loss = -math.expm1(-omega_dt) * squares_about(0.0, guide, weight)
    extent, share = _step_that_loses(loss, guide, weight, conductance)

    values, work, pulls = np.empty((panels, count, PANEL)), np.empty((count, PANEL)), np.empty(count)
    gather(phi, order, table, values)
    for panel in range(panels):
        _advance(values[panel], weight, conductance, extent, share, work, pulls)
    scatter(values, order, table, phi)


@lane_routine
def _advance(
    values: Floats,
    weight: Floats,
    conductance: Floats,
    extent: float,
    share: float,
    work: Floats,
    pulls: Floats,
) -> None:
    """Take one panel the `share` of an implicit step of α dt = `extent`.

    This is `tree_diffusion.implicit_step` on a chain, where each sweep can stay in registers.
    """
    mass = pull = 0.0
    content = value = filled(0.0, PANEL)
    for k in range(len(weight)):
        mass, content = weight[k] + pull * mass, weight[k] * load(values, (k, 0), PANEL) + pull * content
        inverse = 1.0 / (extent * conductance[k] + mass)
        pulls[k] = pull = extent * conductance[k] * inverse
        store(work, (k, 0), inverse * content)
    for k in range(len(weight) - 1, -1, -1):
        value = load(work, (k, 0), PANEL) + item(pulls, k) * value
        store(values, (k, 0), (1.0 - share) * load(values, (k, 0), PANEL) + share * value)


@kernel
def _conductances(weight: Floats) -> Floats:
    """g²/ΔF between each particle and the next, for weights that add up to 1."""
    result, above = running_sum(weight), 0.0
    for k in range(len(weight) - 2, -1, -1):
        above += weight[k + 1]
        result[k] = 2.0 * _squared_density(min(result[k], above, 0.5)) / (weight[k] + weight[k + 1])
    result[-1] = 0.0
    return result


@inline
def _squared_density(tail: float) -> float:
    place = math.sqrt(2.0 * tail) * _NODES
    node = np.uint32(place)
    return 2.0 * tail * (_DENSITY[node] + (place - node) * (_DENSITY[node + 1] - _DENSITY[node])) ** 2


@kernel
def _step_that_loses(loss: float, guide: Floats, weight: Floats, conductance: Floats) -> tuple[float, float]:
    """α dt, and the share of that step to take. Each lane of one solve tries another α, a rung higher."""
    rate, work = 0.0, np.empty((len(guide), 2, _RUNGS))
    for k in range(len(guide) - 1):
        rate += 2.0 * conductance[k] * (guide[k + 1] - guide[k]) ** 2
    shortest = loss / rate  # variance falls fastest at the start, so this step is too short
    for _ladder in range(_MOST_LADDERS):
        extent = shortest * load(_LADDER, 0, _RUNGS)
        gone, moved = _losses(guide, weight, conductance, extent, work)
        enough = bits(gone > loss)
        if enough:
            best = first_lane(enough)
            return lane(extent, best), share_that_loses(loss, lane(gone, best), lane(moved, best))
        shortest *= _LADDER[-1]
    return shortest, 1.0


@lane_routine
def _losses(
    guide: Floats, weight: Floats, conductance: Floats, extent: Vector, work: Floats
) -> tuple[Vector, Vector]:
    """The variance that a whole step of each `extent` would take from the guide, and its Σ w Δφ²."""
    mass = content = pull = value = moved = rough = filled(0.0, _RUNGS)
    for k in range(len(guide)):
        mass, content = weight[k] + pull * mass, weight[k] * guide[k] + pull * content
        inverse = 1.0 / (extent * conductance[k] + mass)
        pull = extent * conductance[k] * inverse
        store(work, (k, 0, 0), inverse * content)
        store(work, (k, 1, 0), pull)
    for k in range(len(guide) - 1, -1, -1):
        above, value = value, load(work, (k, 0, 0), _RUNGS) + load(work, (k, 1, 0), _RUNGS) * value
        move, jump = value - item(guide, k), value - above
        moved += item(weight, k) * (move * move)
        rough += item(conductance, k) * (jump * jump)
    return moved + 2.0 * extent * rough, moved
