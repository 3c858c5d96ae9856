"""How a mechanism is laid out for the kernels, which compile once and serve every mechanism.

Units are Cantera's: kmol, kg, m, s, K. A *state* is n + 1 rows: each species' amount Y/W in kmol/kg,
then T. Concentrations have further rows after the n species: a row of ones that pads short reactions,
the total concentration, and one row per *power product*, which stands for a side of a reaction with
fractional orders or more than three molecules.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tpdf.kernels.compiler.lanes import Rows
from tpdf.kernels.jit import Floats

GAS_CONSTANT = 8314.46261815324
LOG2_E = 1.4426950408889634
ONES, TOTAL, POWERS = 0, 1, 2
"""Rows of the concentrations, counted from the end of the species."""
THREE_BODY, LINDEMANN, TROE, SRI = range(4)
AS_REFERENCE, BY_PLOG, BY_FALLOFF, BY_CHEBYSHEV = range(4)

Record = Any
Records = NDArray[Any]
Indices = NDArray[np.uint32]
_INDEX, _REAL = np.uint32, np.float64


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


PIECE = _record(above=_REAL, up_to=_REAL, enthalpy=(_REAL, 8), heat_capacity=(_REAL, 7), gibbs=(_REAL, 9))
"""One species' fits for `above` < T ≤ `up_to`. Coefficients multiply 1, T, T², ... and then

- enthalpy, J/kmol: after T⁵, 1/T and ln T;
- heat_capacity, J/kmol/K: after T⁴, 1/T² and 1/T;
- gibbs, log₂(e^(g/RT) RT/p°)/2: after T⁴, 1/T, ln T, 1/T² and (ln T)/T.
"""

REACTION = _record(
    factor=_REAL,
    scale=_REAL,
    exponent=_REAL,
    activation=_REAL,
    forward_order=_REAL,
    reverse_order=_REAL,
    reactants=(_INDEX, 3),
    products=(_INDEX, 3),
    varies=np.bool_,
    reversible=np.bool_,
    has_third=np.bool_,
)
"""k = factor 2^scale T^exponent e^(-activation/T); `varies` unless it is a constant. Each side is three rows
of the concentrations, and `has_third` if either side needs all three."""

COLLISION = _record(
    form=_INDEX,
    collider=_INDEX,
    activated=np.bool_,
    default_efficiency=_REAL,
    ratio=(_REAL, 3),
    centre=(_REAL, 8),
    scale=(_REAL, 2),
)
"""The third body of the reaction with the same index. `ratio` is k0/k∞, as ln A, b and E/R. The centre of
the broadening is c0 + c1 T + c2 e^(-c3 T) + c4 e^(-c5 T) + c6 e^(-c7/T). `scale` is SRI's d and e."""

LEVEL = _record(log_pressure=_REAL, first=_INDEX, end=_INDEX)
"""One pressure of a PLOG rate, and its rows of `Kinetics.level_rates`."""

PLOG = _record(reaction=_INDEX, first=_INDEX, end=_INDEX)
CHEBYSHEV = _record(
    reaction=_INDEX,
    first=_INDEX,
    rows=_INDEX,
    columns=_INDEX,
    inverse_temperatures=(_REAL, 2),
    log_pressures=(_REAL, 2),
)
BARRIER = _record(reaction=_INDEX, above=_REAL, up_to=_REAL, intrinsic=_REAL, bond=_REAL, enthalpy=(_REAL, 8))
"""A Blowers–Masel rate for `above` < T ≤ `up_to`: E₀/R, w/R, and the reaction's ΔH/R as in `PIECE`."""

PARTNER = _record(
    reaction=_INDEX,
    end=_INDEX,
    species=_INDEX,
    form=_INDEX,
    efficiency=(_REAL, 3),
    leading=(_REAL, 3),
    plog=PLOG,
    falloff=COLLISION,
    chebyshev=CHEBYSHEV,
)
"""A collision partner of a linear-Burke rate. The reference, M, comes first and the others follow up to
`end`. `form` says which field holds the partner's own rate; `leading` multiplies a falloff."""

TERM = _record(weight=_REAL, column=_INDEX)


class Sparse(NamedTuple):
    """A constant matrix in compressed rows."""

    starts: Indices
    terms: Records


def sparse(rows: Iterable[Mapping[int, float]]) -> Sparse:
    """A matrix from each row's weights by column."""
    terms = [[(weight, column) for column, weight in row.items() if weight] for row in rows]
    starts = np.cumsum([0, *map(len, terms)]).astype(np.uint32)
    return Sparse(starts, np.array([term for row in terms for term in row], dtype=TERM))


class Thermo(NamedTuple):
    molar_mass: Floats
    moles_per_mass: Floats
    first_piece: Indices
    pieces: Records
    bounds: Floats
    """Every temperature at which some species changes its fit, between -∞ and ∞."""
    mixture: Floats
    """(range, species, coefficient): enthalpy in J/kg, in the order of `PIECE`; six unless `nasa9`."""
    nasa9: bool
    atoms: Sparse
    """(element, species)."""


class Kinetics(NamedTuple):
    reactions: Records
    """Those with a third body come first."""
    collisions: Records
    colliders: Sparse
    powers: Sparse
    power_partials: Indices
    """For each power product, the row of `Solver.partials` that holds the derivative by it."""
    stoichiometry: Sparse
    plogs: Records
    levels: Records
    level_rates: Floats
    """(term, 4): the sign of A, b, E/R and ln |A|."""
    chebyshevs: Records
    chebyshev_coefficients: Floats
    barriers: Records
    partners: Records
    user_source: int
    """The address of a compiled function that replaces the reactions, or zero."""
    uncommon: int = 0
    """The address of `apply_uncommon` in this precision, or zero if no rate needs it."""
    trace: float = 0.0
    """The concentration below which an order under 1 is made linear, kmol/m³. Zero leaves it as it is."""


class Pattern(NamedTuple):
    """The non-zero entries of the Rosenbrock matrix and its LU factors, by rows in elimination order.

    The unknowns are the state's rows and then ln ρ. Carrying ln ρ keeps the matrix sparse.
    """

    assembly: Sparse
    """Each entry of minus the Jacobian, as a sum of `Solver.partials`."""
    unknowns: Indices
    starts: Indices
    diagonals: Indices
    """By unknown."""
    columns: Indices
    first_update: Indices
    updates: Indices
    """(update, 2): the pairs of entries whose products elimination takes from each entry."""


class Scratch(NamedTuple):
    """One thread's memory for the source terms of a block of particles."""

    spare: Rows
    fractions: Rows
    polynomial: Rows
    concentration: Rows
    enthalpy: Rows
    """Of each species, J/kmol."""
    gibbs: Rows
    gibbs_slope: Rows
    root: Rows
    inverse_root: Rows
    """2^gibbs and its inverse, whose products give the square roots of the equilibrium constants."""
    collider: Rows
    base_collider: Rows
    base: Rows
    """The temperature at which the coefficients were found, and the mixture's heat capacity there."""
    forward: Rows
    reverse: Rows
    forward_slope: Rows
    reverse_slope: Rows
    """∂ ln k/∂T."""
    collider_slope: Rows
    """∂ ln k/∂[M]."""
    efficiency: Rows
    partner_slope: Rows
    base_rate: Rows
    """By partner of a linear-Burke rate: its efficiency; ∂ ln k/∂X; and, for the reference, k."""
    progress: Rows
    state: Rows
    source: Rows
    exchange: Rows
    """One particle's mass fractions and rates, side by side for the user's function."""


class Solver(NamedTuple):
    """One thread's memory for integrating a block of particles."""

    trial: Rows
    step: Rows
    change: Rows
    """What the trial step adds to the state, and what all accepted ones have, free of its rounding."""
    stages: Rows
    partials: Rows
    matrix: Rows
    enthalpy: Rows
    """J/kg, of the state with which the particle began. Negative mass fractions are no part of it."""


class Batch(NamedTuple):
    """The particles that a thread is integrating, always in double precision."""

    initial: Rows
    """phi, T and dt."""
    final: Rows
    """Y and T."""
    particle: Rows
    """The particle in each lane; -1 in an idle one."""
    lane_number: Rows
    spare: Rows


class Tolerance(NamedTuple):
    """What one step may do."""

    relative: float
    absolute: float
    """Errors in a mass fraction."""
    share: float
    finest: float
    """Nor may errors exceed this share of a step's largest change, down to this mass fraction. Otherwise
    those of slow chemistry would add up over many steps."""
    faintest: float
    """A species that grows is held to `share` of its own amount too, down to this share of the largest
    change. A chain's carriers multiply long before they reach `absolute`."""
    warming: float
    """The relative change of T over which rate coefficients may be extrapolated."""
    burning: float = math.inf
    """K. Hotter gas makes its own radicals, so there no chain hides among the faintest traces."""
    coldest: float = 0.0
    hottest: float = math.inf
    """K. Beyond these the precision does not hold the rate coefficients."""


class Effort(NamedTuple):
    """How long to persevere with a particle."""

    attempts: int
    hasty: bool
    """Whether to give up as soon as the step size shows that the attempts will not suffice."""
    final: bool
    """Whether giving up ends the run, so that the remaining particles need not be tried."""
    cost: float
    """The work of one attempt."""
    exact_temperature: bool
    """Whether to find the final T from the enthalpy. Otherwise it is the integrated one."""


class Method(NamedTuple):
    """An embedded Runge–Kutta or Rosenbrock method, the latter in the form of Hairer and Wanner, IV.7.25."""

    a: Floats
    """Row i weights the stages in the state of stage i; the last row gives the solution."""
    c: Floats
    error: Floats
    repeats: NDArray[np.bool_]
    """Whether a stage has the state of the one before, and so needs no evaluation."""
    gamma: float
    """Zero for an explicit method."""
    error_order: float
    stability: float
    """The largest h|λ| at which an explicit method is stable, for a real λ."""
    extrapolates: bool
    """Whether later stages extrapolate the rate coefficients of the first, and do not recompute them."""
