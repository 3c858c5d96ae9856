"""Turning Cantera's reactions into the kernels' tables. Only numbers cross over, never names or text."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import cantera as ct
import numpy as np

from tpdf.kernels.chemistry import tables
from tpdf.kernels.chemistry.jacobian import BY_PRODUCT, BY_REACTANT, PER_REACTION
from tpdf.kernels.chemistry.tables import GAS_CONSTANT, ONES, POWERS, TOTAL, Kinetics, Records, Sparse

_FORMS = {"Lindemann": tables.LINDEMANN, "Troe": tables.TROE, "Tsang": tables.TROE, "SRI": tables.SRI}


def sparse(rows: Iterable[Mapping[int, float]]) -> Sparse:
    """A matrix from each row's weights by column."""
    terms = [[(weight, column) for column, weight in row.items() if weight] for row in rows]
    starts = np.cumsum([0, *map(len, terms)]).astype(np.uint32)
    return Sparse(starts, np.array([term for row in terms for term in row], dtype=tables.TERM))


def tabulate_kinetics(gas: ct.Solution, user_source: int = 0) -> Kinetics:
    """The tables of the gas's reactions or, given the address of a user's function, of none."""
    listed = gas.reactions() if gas.n_reactions and not user_source else []
    reactions = sorted(listed, key=lambda reaction: reaction.third_body is None)
    index = {name: k for k, name in enumerate(gas.species_names)}
    records, powers = _mass_action(reactions, index)
    collisions, colliders = _collisions([r for r in reactions if r.third_body is not None], index)
    stoichiometry: list[dict[int, float]] = [defaultdict(float) for _ in index]
    for r, reaction in enumerate(reactions):
        for sign, side in ((-1, reaction.reactants), (1, reaction.products)):
            for name, count in side.items():
                stoichiometry[index[name]][r] += sign * count
    return Kinetics(
        records,
        collisions,
        colliders,
        sparse(powers.values()),
        np.array(list(powers), dtype=np.uint32),
        sparse(stoichiometry),
        *_plogs(reactions),
        *_chebyshevs(reactions),
        user_source,
    )


def _arrhenius(rate: Any) -> tuple[float, float, float]:
    return rate.pre_exponential_factor, rate.temperature_exponent, rate.activation_energy / GAS_CONSTANT


def _leading_rate(rate: Any) -> tuple[float, float, float]:
    """The Arrhenius expression that any dependence on pressure multiplies."""
    if isinstance(rate, ct.FalloffRate):
        return _arrhenius(rate.low_rate if rate.chemically_activated else rate.high_rate)
    return _arrhenius(rate) if isinstance(rate, ct.ArrheniusRate) else (1.0, 0.0, 0.0)


def _mass_action(
    reactions: list[ct.Reaction], index: dict[str, int]
) -> tuple[Records, dict[int, dict[int, float]]]:
    """The reactions' records, and the orders of each power product by its row of the partial derivatives."""
    n = len(index)
    records = np.zeros(len(reactions), dtype=tables.REACTION)
    powers: dict[int, dict[int, float]] = {}

    def rows(orders: Mapping[str, float], counts: Mapping[str, float], partial: int) -> list[int]:
        if (
            orders == counts
            and sum(counts.values()) <= 3
            and all(count % 1 == 0 for count in counts.values())
        ):
            own = [index[name] for name, count in counts.items() for _ in range(int(count))]
        else:
            own = [n + POWERS + len(powers)]
            powers[partial] = {index[name]: order for name, order in orders.items()}
        return own + [n + ONES] * (3 - len(own))

    for r, (record, reaction) in enumerate(zip(records, reactions, strict=True)):
        orders = reaction.reactants | reaction.orders
        products = reaction.products if reaction.reversible else {}
        record["factor"], record["exponent"], record["activation"] = _leading_rate(reaction.rate)
        record["varies"] = record["exponent"] != 0 or record["activation"] != 0
        record["reversible"] = reaction.reversible
        record["reactants"] = rows(orders, reaction.reactants, PER_REACTION * r + BY_REACTANT)
        record["products"] = rows(products, products, PER_REACTION * r + BY_PRODUCT)
        record["has_third"] = record["reactants"][2] < n or record["products"][2] < n
        record["forward_order"], record["reverse_order"] = sum(orders.values()), sum(products.values())
    return records, powers


def _collisions(reactions: list[ct.Reaction], index: dict[str, int]) -> tuple[Records, Sparse]:
    """The third bodies' records, and the distinct sets of efficiencies."""
    records = np.zeros(len(reactions), dtype=tables.COLLISION)
    colliders: list[dict[int, float]] = []
    for record, reaction in zip(records, reactions, strict=True):
        body, rate = reaction.third_body, reaction.rate
        assert body is not None
        default = body.default_efficiency
        weights = {index[name]: value - default for name, value in body.efficiencies.items() if name in index}
        weights[len(index) + TOTAL] = default
        if weights not in colliders:
            colliders.append(weights)
        record["collider"], record["default_efficiency"] = colliders.index(weights), default
        if isinstance(rate, ct.FalloffRate):
            low, high = _arrhenius(rate.low_rate), _arrhenius(rate.high_rate)
            record["form"], record["activated"] = _FORMS[rate.sub_type], rate.chemically_activated
            record["ratio"] = low[0] / high[0] if high[0] else 1e100, low[1] - high[1], low[2] - high[2]
            record["centre"], record["scale"] = _broadening(rate.sub_type, list(rate.falloff_coeffs))
    return records, sparse(colliders)


def _broadening(form: str, c: list[float]) -> tuple[list[float], list[float]]:
    """The `centre` and `scale` of a collision."""
    centre, scale, decays = [0.0] * 8, [1.0, 0.0], []
    if form == "Tsang":
        centre[: len(c)] = c
    elif form == "Troe":
        decays = [(1 - c[0], c[1]), (c[0], c[2])]
        if len(c) > 3 and c[3]:
            centre[6:] = 1.0, c[3]
    elif form == "SRI":
        decays, centre[6:], scale = [(1.0, c[2])], c[:2], c[3:] or scale
    for slot, (amplitude, temperature) in zip((2, 4), decays, strict=False):
        if abs(temperature) > 1e20:  # the customary ways to write a constant and a zero
            centre[0] += amplitude
        elif not 0 <= temperature < 1e-10:
            centre[slot : slot + 2] = amplitude, 1 / temperature
    return centre, scale


def _plogs(reactions: list[ct.Reaction]) -> tuple[Records, Records, Records]:
    plogs, rates = [], []
    levels: list[tuple[float, int, int]] = []
    for r, reaction in enumerate(reactions):
        if isinstance(reaction.rate, ct.PlogRate):
            by_pressure = defaultdict(list)
            for pressure, rate in reaction.rate.rates:
                by_pressure[math.log(pressure)].append(_arrhenius(rate))
            plogs.append((r, len(levels), len(levels) + len(by_pressure)))
            for log_pressure, terms in sorted(by_pressure.items()):
                rates.extend(terms)
                levels.append((log_pressure, len(rates) - len(terms), len(rates)))
    return np.array(plogs, tables.PLOG), np.array(levels, tables.LEVEL), np.array(rates, float).reshape(-1, 3)


def _chebyshevs(reactions: list[ct.Reaction]) -> tuple[Records, Records]:
    fits = []
    coefficients: list[float] = []
    for r, reaction in enumerate(reactions):
        if isinstance(rate := reaction.rate, ct.ChebyshevRate):
            ranges = 1 / np.array(rate.temperature_range), np.log(rate.pressure_range)
            fits.append((r, len(coefficients), *rate.data.shape, *ranges))
            coefficients.extend(rate.data.ravel())
    return np.array(fits, tables.CHEBYSHEV), np.array(coefficients, float)
