"""What single precision, longer reactions and the limiter change."""

import cantera as ct
import numpy as np
import pytest

from tpdf import Case
from tpdf._chemistry.mechanism import Mechanism
from tpdf._dns.jet.start import JetStart
from tpdf._dns.solver.gas import tabulate_gas
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.transport import Transport
from tpdf.kernels.dns.gas import update_gas

EDDIES = {"flow.intensity": 0.15, "flow.length_scale": 1e-4}


def fields(case="syngas-l-narrow", changes=None, jet_times=2, **dns):
    """Z, T, Y and the velocity after a while."""
    case = Case.load(case, {"dns": {"resolution": 16, "box": [1, 6, 0.75]} | dns} | EDDIES | (changes or {}))
    start = JetStart(case)
    flow, inner = start.flow(), start.mesh.inner
    flow.advance(jet_times * case.jet.jet_time, 0.9, steps_per_reaction=case.dns.steps_per_reaction)
    phi = inner(flow.phi)
    return start.mixture_fraction(phi), inner(flow.temperature), phi[:-1], inner(flow.velocity)


@pytest.fixture(scope="module")
def usual():
    return fields()


@pytest.mark.parametrize(
    ("without", "Z", "T", "speed"),
    [
        ({"precision": "double"}, 2e-5, 0.01, 2e-3),
        ({"steps_per_reaction": 1}, 1e-4, 0.2, 0.05),
        ({"bounded": False}, 2e-5, 0.01, 2e-3),
    ],
    ids=["single", "reaction", "limiter"],
)
def test_a_shortcut_changes_no_cell_of_a_resolved_flame_much(usual, without, Z, T, speed):
    errors = [np.abs(a - b).max() for a, b in zip(usual, fields(**without), strict=True)]
    assert errors[0] < Z
    assert errors[1] < T
    assert errors[3] < speed


def test_a_state_without_a_marker_takes_it_from_z():
    start = JetStart(Case.load("syngas-l-narrow", {"dns": {"resolution": 4, "box": [1, 4, 1]}}))
    flow = start.flow()
    state = {name: values.astype(float) for name, values in flow.state().items() if name != "marker"}
    state["phi"] = np.roll(state["phi"], start.mesh.grid.plane, axis=1)
    flow.restore(state)
    np.testing.assert_allclose(flow.marker, start.mixture_fraction(state["phi"]), atol=1e-6)


def test_a_front_that_is_too_thin_for_the_mesh_stays_in_bounds():
    thin = {"jet.fuel_height": 1.5e-3, "jet.layer_thickness": 4e-5, "flow.length_scale": 2e-4}
    mesh = {"resolution": 8, "box": [2, 6, 1]}
    (free, _, lacking, _), (Z, T, Y, _) = (
        fields("syngas-m-modelled", thin, 3, bounded=b, **mesh) for b in (False, True)
    )
    assert max(-free.min(), free.max() - 1) > 0.05
    assert lacking.min() < -0.06
    assert max(-Z.min(), Z.max() - 1) < 1e-4
    assert Y.min() > -0.015
    assert T.min() > 480


@pytest.mark.parametrize(
    ("name", "dtype", "error"), [("syngas", "single", 0.01), ("airNASA9.yaml", float, 1e-3)]
)
def test_the_gass_properties_are_canteras_from_a_poor_guess(name, dtype, error):
    mechanism, law, mesh = Mechanism(name), Transport(6e-5, 0.65, 0.7), Mesh((1, 1, 1), (4, 10, 4), 1, dtype)
    states, random = ct.SolutionArray(mechanism.gas, mesh.shape), np.random.default_rng(0)
    Y = random.dirichlet(np.where(np.isin(mechanism.species, ["N2", "O2"]), 20, 0.2), mesh.shape)
    Y[..., mechanism.molar_mass < 0.1] = 0  # electrons
    states.TPY = random.uniform(300, 2800, mesh.shape), 2e5, Y
    phi, found = mesh.spread(np.array([*np.moveaxis(states.Y, -1, 0), states.h])), mesh.zeros(4) + 1000
    mesh.sweep(update_gas, tabulate_gas(mechanism, law, 2e5, dtype), phi, 10, found)
    T, volume, conductivity, _ = mesh.inner(found)
    np.testing.assert_allclose(T, states.T, atol=error, rtol=0)
    np.testing.assert_allclose(volume, states.v, rtol=1e-5)
    np.testing.assert_allclose(conductivity, law.conductivity(states.T), rtol=1e-5)


def test_a_step_does_not_depend_on_where_the_tiles_of_a_plane_begin():
    """The planes here hold several tiles, and a shift along x and z moves every seam."""
    dns = {"resolution": 16, "box": [4, 1.5, 2.5], "lewis": {"H2": 0.3, "H": 0.2}, "precision": "double"}
    start = JetStart(Case.load("syngas-l-narrow", {"dns": dns | {"stretch": 2}} | EDDIES))
    mesh, first, ends = start.mesh, start.flow(), []
    first.advance(5e-7, 0.9)
    for shift in (0, 0), (7, 21):
        fields = (mesh.spread(np.roll(mesh.inner(f), shift, (-2, -1))) for f in (first.phi, first.velocity))
        flow = start.flow_of(mesh, *fields)
        flow.advance(2e-7, 0.9)
        ends.append(
            [np.roll(mesh.inner(f), np.negative(shift), (-2, -1)) for f in (flow.phi[:-1], flow.velocity)]
        )
    np.testing.assert_allclose(ends[0][0], ends[1][0], rtol=0, atol=1e-6)
    np.testing.assert_allclose(ends[0][1], ends[1][1], rtol=0, atol=1e-4)
