import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tpdf import Case
from tpdf._dns.jet.burning import burning_share, stoichiometric_share
from tpdf._dns.jet.observer import layer_thickness
from tpdf._dns.jet.start import JetStart
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.projection import Projection
from tpdf._dns.solver.turbulence import isotropic_velocity
from tpdf.kernels.dns.grid import GHOSTS


@settings(max_examples=15)
@given(
    st.tuples(st.integers(4, 9), st.integers(10, 15), st.integers(4, 9)), st.floats(1, 6), st.integers(0, 99)
)
def test_the_projection_gives_any_velocity_any_divergence_and_keeps_its_vorticity(counts, stretch, seed):
    mesh, random = Mesh((1.0, 2.0, 0.7), counts, stretch), np.random.default_rng(seed)
    velocity, expansion = (mesh.spread(random.normal(size=(*rows, *mesh.shape))) for rows in ((3,), ()))

    def vorticity():
        u, _, w = mesh.inner(velocity)
        return (u - np.roll(u, 1, 1)) / mesh.grid.dz - (w - np.roll(w, 1, 2)) / mesh.grid.dx

    before = vorticity()
    Projection(mesh)(velocity, expansion)
    u, _, w = mesh.inner(velocity)
    v = mesh.box(velocity[1])[GHOSTS : 1 - GHOSTS, GHOSTS:-GHOSTS, GHOSTS:-GHOSTS]
    divergence = np.diff(v, axis=0) / mesh.heights[:, None, None]
    divergence += (np.roll(u, -1, 2) - u) / mesh.grid.dx + (np.roll(w, -1, 1) - w) / mesh.grid.dz
    np.testing.assert_allclose(divergence, mesh.inner(expansion), atol=1e-10)
    np.testing.assert_allclose(vorticity(), before, atol=1e-10)


def test_the_seeded_turbulence_has_its_rms_and_its_integral_scale():
    mesh, scale = Mesh((1.0, 1.0, 1.0), (40, 40, 40)), 0.07
    fields = np.array([isotropic_velocity(mesh, scale, seed) for seed in range(6)])
    assert_near((fields**2).mean(axis=(1, 2, 3, 4)), 1)
    # The mean of u along its own direction has the variance 2 L/length.
    lines = [fields[:, own].mean(axis=axis) ** 2 for own, axis in enumerate((3, 1, 2))]
    assert_near(np.mean(lines, axis=(0, 2, 3)) / 2, scale)


def assert_near(samples, expected):
    assert abs(samples.mean() - expected) < 3 * samples.std(ddof=1) / np.sqrt(len(samples))


def test_every_mesh_starts_from_the_same_turbulence():
    coarse, fine = (isotropic_velocity(Mesh((1.0, 2.0, 1.0), (n, n, n)), 0.3, 4) for n in (10, 30))
    np.testing.assert_allclose(fine[0, 1::3, 1::3, ::3], coarse[0], atol=1e-10)


def test_the_thickness_of_a_wrinkled_gaussian_sheet():
    mesh, width = Mesh((1.0, 1.0, 1.0), (32, 96, 4), stretch=2), 0.08
    y, _, x = np.meshgrid(*mesh.centres.values(), indexing="ij")
    sheet = 0.5 ** ((2 * (y - 0.05 * np.sin(2 * np.pi * x)) / width) ** 2)
    tilt = np.sqrt(1 + (0.05 * 2 * np.pi) ** 2 / 2)
    assert layer_thickness(mesh, sheet) == pytest.approx(width / tilt, rel=1e-3)


def test_the_burning_share_of_a_steeply_wrinkled_surface_is_by_area():
    mesh = Mesh((1.0, 1.0, 0.5), (96, 64, 40), stretch=2)
    y, z, x = np.meshgrid(*mesh.centres.values(), indexing="ij")
    excess = y - 0.3 * np.sin(2 * np.pi * (x + 2 * z))
    phase = np.linspace(0, 2 * np.pi, 100_000)
    area = np.sqrt(1 + 5 * (0.3 * 2 * np.pi * np.cos(phase)) ** 2)
    crests = area[0.3 * np.sin(phase) > 0.15].sum() / area.sum()  # 0.26, on a third of the plane
    assert burning_share(mesh, excess, y - 0.15) == pytest.approx(crests, abs=0.005)
    assert np.isnan(burning_share(mesh, excess + 1, y))


def test_the_share_near_the_stoichiometric_mixture_is_of_the_jets_mass():
    mesh = Mesh((1.0, 2.0, 1.0), (4, 4000, 4), stretch=3)
    Z = np.broadcast_to(mesh.centres["y"].clip(0)[:, None, None], mesh.shape)
    exact = (0.45**2 - 0.35**2) / (1 - 0.01**2)
    assert stoichiometric_share(mesh, Z, Z, 0.4) == pytest.approx(exact, rel=0.01)


def test_the_fuel_slab_has_a_height_and_edges_apart_from_the_velocitys():
    jet = {"jet.fuel_height": 1.2e-3, "jet.layer_thickness": 2e-4, "flow.intensity": 1e-4}
    start = JetStart(Case.load("syngas-l-narrow", jet | {"dns.resolution": 8, "dns.box": [0.5, 6, 0.5]}))
    flow, y = start.flow(), np.abs(start.mesh.centres["y"])
    Z = start.mixture_fraction(start.mesh.inner(flow.phi))[:, 0, 0]
    np.testing.assert_allclose(Z, (1 - np.tanh((y - 0.6e-3) / 2e-4)) / 2, atol=3e-3)
    u = start.mesh.inner(flow.velocity)[0, :, 0, 0]
    np.testing.assert_allclose(u / 145, -np.tanh((y - 0.36e-3) / 9e-5) / 2, atol=3e-3)


def test_the_transport_law_is_near_canteras_across_the_flame():
    start = JetStart(Case.load("syngas-l-narrow"))
    gas, errors = start.mechanism.gas, []
    for phi in start.layer(np.linspace(0, 2e-3, 40)).T:
        gas.HPY = phi[-1], 101325, phi[:-1]
        conductivity = start.law.conductivity(np.array([gas.T]))[0]
        errors += [
            conductivity * gas.cp_mass / gas.thermal_conductivity,
            start.law.prandtl * conductivity / gas.viscosity,
        ]
    assert np.abs(np.log(errors)).max() < 0.08
