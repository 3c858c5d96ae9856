"""Turning Cantera's reactions into the kernels' tables. Only numbers cross over, never names or text."""

import threading
from collections import defaultdict
from collections.abc import Mapping

import cantera as ct
import numpy as np

from tpdf._chemistry.rate_tables import fill_falloff, leading_rate, tabulate_rates
from tpdf.kernels.chemistry import tables
from tpdf.kernels.chemistry.jacobian import BY_PRODUCT, BY_REACTANT, PER_REACTION
from tpdf.kernels.chemistry.powers import TRACE
from tpdf.kernels.chemistry.tables import ONES, POWERS, TOTAL, Kinetics, Records, Sparse, sparse
from tpdf.kernels.jit import Floats

_BORROWING_GAS = threading.Lock()


def tabulate_kinetics(gas: ct.Solution, user_source: int = 0) -> Kinetics:
    """The tables of the gas's reactions or, given the address of a user's function, of none."""
    listed = gas.reactions() if gas.n_reactions and not user_source else []
    reactions = sorted(listed, key=lambda reaction: not _collides(reaction))
    index = {name: k for k, name in enumerate(gas.species_names)}
    records, powers = _mass_action(reactions, index)
    collisions, colliders = _collisions([r for r in reactions if _collides(r)], index)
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
        **tabulate_rates(gas, reactions),
        user_source=user_source,
        uncommon=0,
        trace=TRACE,
    )


def rate_coefficients(gas: ct.Solution, T: Floats, p: float, Y: Floats) -> Floats:
    """Cantera's, as (reaction, direction, T) in the order of the tables. Third bodies are included."""
    reactions = gas.reactions()
    order = sorted(range(len(reactions)), key=lambda r: not _collides(reactions[r]))
    by_collider = [_collides(r) and not isinstance(r.rate, ct.FalloffRate) for r in reactions]
    found = []
    with _BORROWING_GAS:
        before = gas.state
        for temperature in T:
            gas.TPY = temperature, p, Y
            M = np.where(by_collider, gas.third_body_concentrations, 1.0)
            found.append(M * np.minimum([gas.forward_rate_constants, gas.reverse_rate_constants], 1e280))
        gas.state = before
    return np.transpose(found)[order]


def _collides(reaction: ct.Reaction) -> bool:
    """Whether [M] enters the rate. A bath gas in brackets is only a label, except in a falloff."""
    body = reaction.third_body
    return body is not None and (body.mass_action or isinstance(reaction.rate, ct.FalloffRate))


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
        record["factor"], record["exponent"], record["activation"] = leading_rate(reaction.rate)
        record["varies"] = record["exponent"] != 0 or record["activation"] != 0
        if record["varies"] and (factor := record["factor"]):  # A alone may overflow single precision
            record["factor"], record["scale"] = np.sign(factor), np.log2(abs(factor))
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
            fill_falloff(record, rate)
    return records, sparse(colliders)
