"""What the further shortcuts of the bundled jets change: longer reactions, frozen cold gas, a tolerance."""

import numpy as np
import pytest

from tpdf import Case
from tpdf._dns.jet.start import JetStart

SMALL = {"dns.box": [1, 5.5, 0.5], "dns.remesh": [], "flow.table": None}
WITHOUT = {"dns.steps_per_reaction": 1, "dns.frozen_below": None, "dns.chemistry_tolerance": None}


def temperature_and_oh(case):
    start = JetStart(case)
    flow = start.flow()
    flow.advance(3 * case.jet.jet_time, 0.9, steps_per_reaction=case.dns.steps_per_reaction)
    return start.mesh.inner(np.array([flow.temperature, flow.phi[start.mechanism.species.index("OH")]]))


@pytest.mark.parametrize("name", ["syngas-l", "ethylene-1"])
def test_no_cell_changes_by_much_of_the_peak(name):
    quick, careful = (temperature_and_oh(Case.load(name, SMALL | keys)) for keys in ({}, WITHOUT))
    T, OH = np.abs(quick - careful).max(axis=(1, 2, 3)) / careful.max(axis=(1, 2, 3))
    print(f"{name}: T {T:.2%}, OH {OH:.2%}")
    assert 0 < T < 0.01
    assert OH < 0.05
