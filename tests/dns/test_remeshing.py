import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import erf

import tpdf
from tpdf._dns.jet.start import JetStart
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.remeshing import _averager, _edges, remeshed

SMALL = {"dns.resolution": 10, "dns.box": [2, 5, 1], "flow.length_scale": 1e-4, "flow.intensity": 0.15}


def exact_averages(mesh, staggered):
    """Of sin 2πx · cos 2πz · exp(−y²), but for a constant factor."""
    y, z, x = (_edges(mesh, axis, staggered) for axis in "yzx")
    integrals = (erf(y), y), (np.sin(2 * np.pi * z), z), (np.cos(2 * np.pi * x), x)
    return np.einsum("a,b,c", *(np.diff(integral) / np.diff(edges) for integral, edges in integrals))


@pytest.mark.parametrize("staggered", ["", "x", "y", "z"])
def test_averages_are_of_fifth_order(staggered):
    def error(n):
        old, new = Mesh((1, 10, 1), (4 * n, 16 * n, 4 * n), 3), Mesh((1, 14, 1), (3 * n, 14 * n, 5 * n), 3)
        moved = _averager(old, new, staggered)(exact_averages(old, staggered))
        return np.abs(moved - exact_averages(new, staggered)).max()

    assert np.log2(error(3) / error(6)) > 5


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.integers(4, 20), min_size=6, max_size=6), st.floats(1, 6))
def test_any_field_keeps_its_integral_and_a_uniform_one_its_value(counts, stretch):
    old, new = (Mesh((1, 2, 3), tuple(part), stretch) for part in (counts[:3], counts[3:]))
    field, average = np.random.default_rng(0).random(old.shape), _averager(old, new)
    assert new.integral(average(field)) == pytest.approx(old.integral(field), rel=1e-11)
    np.testing.assert_allclose(average(np.ones(old.shape)), 1, rtol=1e-11)


def test_a_flame_that_moves_to_a_finer_mesh_comes_closer_to_one_that_began_there():
    later = {"dns.remesh": [{"after": 0.1, "fineness": 1.6, "width": 5}]}
    start = JetStart(tpdf.Case.load("syngas-l-narrow", SMALL | later))
    coarse, fine, second = start.flow(), start.flow(1.0), start.meshes[1]
    coarse.advance(1e-6, 0.9)
    moved = remeshed(coarse, second, start.flow_of)
    for flow in coarse, fine, moved:
        flow.advance(6e-6, 0.9)
    late = remeshed(coarse, second, start.flow_of)
    errors = [np.std(second.inner(flow.temperature - fine.temperature)) for flow in (moved, late)]
    assert errors[0] < errors[1]


def test_a_lower_reynolds_number_is_that_of_a_smaller_jet():
    """With half the H and ΔU, the jet time stays and the Reynolds number falls to a quarter."""
    keys = SMALL | {"jet.height": 1.44e-3, "jet.velocity": 290, "flow.length_scale": 2e-4}
    small = JetStart(tpdf.Case.load("syngas-l-narrow", SMALL))
    scaled = JetStart(tpdf.Case.load("syngas-l-narrow", keys | {"dns.reynolds": small.reynolds}))
    assert scaled.transport_factor == pytest.approx(4)
    flows = small.flow(), scaled.flow()
    for flow in flows:
        flow.advance(2e-6, 0.9)
    np.testing.assert_allclose(flows[1].temperature, flows[0].temperature, rtol=1e-5)
