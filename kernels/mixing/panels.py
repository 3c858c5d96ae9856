"""Compositions as the tree solver wants them: (panels, nodes, PANEL), measured from the cell's minima."""

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import at_most, item, lane, load, store
from tpdf.kernels.jit import Floats
from tpdf.kernels.mixing.points import Indices
from tpdf.kernels.mixing.scalar_table import HIGH, LOW, PANEL


@lane_routine
def gather(phi: Floats, nodes: Indices, table: Floats, values: Floats) -> None:
    for panel in range(len(values)):
        first = panel * PANEL
        used = min(PANEL, len(phi) - first)
        for node in range(len(nodes)):
            particle = nodes[node]
            for k in range(PANEL):  # a fixed count, so that it is unrolled
                store(values, (panel, node, k), item(phi, (first + k, particle)) if k < used else 0.0)
        low = load(table, (LOW, first), PANEL)
        for node in range(len(nodes)):
            store(values, (panel, node, 0), load(values, (panel, node, 0), PANEL) - low)


@lane_routine
def blend(values: Floats, trial: Floats, share: float) -> None:
    for panel in range(len(values)):
        for node in range(values.shape[1]):
            at = (panel, node, 0)
            store(values, at, (1.0 - share) * load(values, at, PANEL) + share * load(trial, at, PANEL))


@lane_routine
def scatter(values: Floats, nodes: Indices, table: Floats, phi: Floats) -> None:
    for panel in range(len(values)):
        first = panel * PANEL
        used = min(PANEL, len(phi) - first)
        low, high = load(table, (LOW, first), PANEL), load(table, (HIGH, first), PANEL)
        for node in range(len(nodes)):
            particle, value = nodes[node], at_most(high, load(values, (panel, node, 0), PANEL) + low)
            for k in range(PANEL):
                if k < used:
                    store(phi, (first + k, particle), lane(value, k))
