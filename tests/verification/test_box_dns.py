"""The DNS of a closed box against Cantera's reactor and flame, exact vortices, and its own invariants."""

import cantera as ct
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tpdf import Case
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf._dns.configuration import snapshot_of
from tpdf._dns.solver.closed_flow import ClosedFlow
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.transport import Transport
from tpdf._dns.solver.turbulence import scrambled_fields
from tpdf._flamelet.laminar_flame import laminar_flame
from tpdf._tables.reduction.box import BoxReducer

HYDROGEN = Mechanism("hydrogen")
INERT = Integrator(HYDROGEN, ChemistryOptions(integrator="none"))
P, SIDE = 101325.0, 1e-3
H2, O2, N2 = (HYDROGEN.species.index(name) for name in ("H2", "O2", "N2"))


def box(cells, dimensions):
    return Mesh((SIDE,) * 3, (cells, cells, cells if dimensions == 3 else 1), periodic=True)


def gas(mesh, T, hydrogen=0.0, oxygen=0.0):
    Y = np.zeros((len(HYDROGEN.species), *mesh.shape))
    Y[H2], Y[O2], Y[N2] = hydrogen, oxygen, 1 - hydrogen - oxygen
    h = HYDROGEN.enthalpy(np.broadcast_to(T, mesh.shape).ravel(), Y.reshape(len(Y), -1))
    return mesh.spread(np.concatenate([Y, h.reshape(1, *mesh.shape)]))


def test_a_uniform_box_ignites_as_canteras_rigid_reactor_does_at_second_order():
    reference, mesh = HYDROGEN.gas, box(4, 2)
    reference.TPY = 1200.0, P, {"H2": 0.028, "O2": 0.226, "N2": 0.746}
    reactor = ct.IdealGasReactor(reference, clone=True)
    network, times = ct.ReactorNet([reactor]), np.linspace(0, 8e-5, 9)[1:]
    exact = np.array([(network.advance(time), reactor.phase.P, reactor.T)[1:] for time in times])
    assert exact[-1, 0] > 2 * P

    errors = []
    for steps in (80, 160):
        chemistry = Integrator(HYDROGEN, ChemistryOptions(rtol=1e-7, atol=1e-13))
        drift = mesh.zeros(2) + [[1.0], [0.0]]
        flow = ClosedFlow(
            mesh, chemistry, Transport(0.0, 0.0, 0.7), P, gas(mesh, 1200.0, 0.028, 0.226), drift
        )
        courant, found = 1.001 * times[-1] / steps * flow._fastest_rate(), []
        for time in times:
            flow.advance(time, courant)
            found.append([flow.gas_pressure, mesh.inner(flow.temperature).mean()])
        errors.append(np.abs(found / exact - 1).max())
    assert errors[1] < min(errors[0] / 3, 2e-3)


def test_a_laminar_flame_with_richardson_and_chens_lewis_numbers_has_canteras_speed():
    """Cantera's transport is mixture-averaged, which those numbers stand for. Le = 1 would miss it."""
    case, mechanism = Case.load("premixed-kernel"), Mechanism("methane")
    flame = laminar_flame(mechanism.gas, case.box.start.flame_kernel.unburnt, case.pressure, "")
    mesh = Mesh((0.02, 1.5e-4, 5e-5), (400, 3, 1), dtype=np.float32, periodic=True)
    phi = mesh.spread(flame.phi_at(1e-3 - abs(mesh.centres["x"] - 0.01))[:, None, None])

    fuel = mechanism.species.index("CH4")

    def speed(lewis):
        """From the fuel that the two flames burn, and the state of that ahead of them meanwhile."""
        law = Transport.fitted(mechanism.gas, case.pressure, flame.phi, lewis, corrected=True)
        flow = ClosedFlow(mesh, Integrator(mechanism, case.chemistry), law, case.pressure, phi, mesh.zeros(2))
        states = []
        for time in (8e-5, 1.2e-4):
            flow.advance(time, 0.9, steps_per_reaction=case.dns.steps_per_reaction)
            density, T = mesh.inner(flow.density)[0, 0], mesh.inner(flow.temperature)[0, 0]
            burnt = 1 - mesh.inner(flow.phi)[fuel, 0, 0] / flame.phi[fuel, 0]
            states.append([density @ burnt * mesh.grid.dx / 2, density[0], T[0], flow.gas_pressure])
        _, density, T, pressure = np.mean(states, axis=0)
        return (states[1][0] - states[0][0]) / 4e-5 / density, T, pressure

    found, T, pressure = speed(case.dns.lewis)
    assert pressure > 1.03 * case.pressure
    mechanism.gas.TPY = T, pressure, flame.phi[:-1, 0]
    free = ct.FreeFlame(mechanism.gas, width=0.01)
    free.set_refine_criteria(ratio=3.0, slope=0.1, curve=0.2)
    free.solve(loglevel=0, auto=True)
    free.set_refine_criteria(ratio=2.0, slope=0.02, curve=0.04)
    free.solve(loglevel=0)
    assert found == pytest.approx(free.velocity[0], rel=0.02)
    assert speed({})[0] != pytest.approx(free.velocity[0], rel=0.1)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_a_drifting_vortex_decays_at_second_order(dimensions):
    """Taylor and Green's, tilted in three dimensions so that every component takes part."""
    k, drift, duration, tilt = 2 * np.pi / SIDE, np.array([20.0, 15.0, -10.0]), 5e-6, dimensions - 2
    viscosity = 0.7 * 2e-3 * ct.gas_constant * 300 / (P * 28.014)

    def exact(mesh, time):
        speed, components = 10 * np.exp(-viscosity * dimensions * k**2 * time), []
        for own, mean in zip("xyz"[:dimensions], drift, strict=False):
            at = {a: mesh.faces[a][: len(c)] if a == own else c for a, c in mesh.centres.items()}
            y, z, x = np.meshgrid(*(at[a] - drift["xyz".index(a)] * time for a in "yzx"), indexing="ij")
            along, across = k * (x + tilt * z), k * y
            wave = (
                -np.cos(along) * np.sin(across) if own == "y" else np.sin(along) * np.cos(across) / (1 + tilt)
            )
            components.append(mean + speed * wave)
        return np.array(components)

    errors = []
    for cells in (8, 16, 32)[: 3 - tilt]:
        mesh = box(cells, dimensions)
        flow = ClosedFlow(
            mesh, INERT, Transport(2e-3, 0.0, 0.7), P, gas(mesh, 300.0), mesh.spread(exact(mesh, 0))
        )
        flow.advance(duration, 0.9)
        errors.append(np.sqrt(np.mean((mesh.inner(flow.velocity) - exact(mesh, duration)) ** 2)))
    assert np.log2(np.divide(errors[:-1], errors[1:])).min() > 1.8
    assert errors[-1] < 0.02


def stirred(mesh, velocity, noise):
    law = Transport(6e-5, 0.7, 0.7, {H2: 0.3, O2: 1.1, N2: 1.04}, carrier=None)
    phi = gas(mesh, 900 + 150 * noise, 0.01 + 0.002 * noise, 0.2 - 0.03 * noise)
    return ClosedFlow(mesh, INERT, law, P, phi, mesh.spread(5 * velocity))


@settings(max_examples=4, phases=[Phase.generate])
@given(st.integers(0, 99), st.integers(9, 28), st.integers(1, 8))
def test_a_flat_box_is_a_solid_one_that_is_uniform_in_z_wherever_it_is_cut(seed, cells, shift):
    flat, solid = box(cells, 2), Mesh((SIDE, SIDE, 1e3), (cells, cells, 4), periodic=True)
    velocity, noise = scrambled_fields(flat, SIDE / 3, seed)
    moved = (
        np.roll(field, shift, (-3, -1)) for field in (np.concatenate([velocity, 0 * velocity[:1]]), noise)
    )
    flows = stirred(flat, velocity, noise), stirred(solid, *moved)
    for flow in flows:
        flow.advance(3e-6, 0.9)
    first, second = (flow.mesh.inner(flow.phi)[:, :, 0] for flow in flows)
    np.testing.assert_allclose(np.roll(first, shift, (1, 2)), second, rtol=1e-8, atol=1e-7)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_mixing_conserves_and_takes_each_variance_at_the_rate_that_the_reducer_finds(dimensions):
    mesh, axes, step = box(24, dimensions), "yx" if dimensions == 2 else "yzx", 2e-7
    flow = stirred(mesh, *scrambled_fields(mesh, SIDE / 2.5, 0))
    lewis = {HYDROGEN.species[row]: number for row, number in flow.law.lewis.items()}
    reducer = BoxReducer(dict.fromkeys(axes, SIDE / 24), [24] * dimensions, HYDROGEN.species, 10, lewis)
    totals = []
    for time in (step, 2 * step, 3 * step):
        flow.advance(time, 0.9)
        fields = {name: f.squeeze() for name, f in snapshot_of(flow).items()}
        reducer.add_by_planes(time, lambda planes, f=fields: {"Z": 0.5} | {n: f[n][planes] for n in f})
        held = mesh.inner(flow.density * flow.phi).mean(axis=(1, 2, 3))
        totals.append([*held[:-1], held[-1] - flow.gas_pressure])
    np.testing.assert_allclose(totals[-1], totals[0], rtol=1e-12)
    found = reducer.statistics().sel(species=["H2", "O2", "N2"])
    decay = np.log(found.Y_rms[0] / found.Y_rms[2]) / step
    np.testing.assert_allclose(found.mixing_rate[1], decay, rtol=0.01)
    assert decay[0] > 3 * decay[1]


@pytest.mark.parametrize("dimensions", [2, 3])
def test_the_turbulence_has_its_rms_and_its_integral_scale(dimensions):
    mesh = box(48, dimensions)
    velocity, scalar = scrambled_fields(mesh, SIDE / 12, 1)
    assert [np.sqrt(np.mean(velocity**2)), scalar.std()] == pytest.approx([1, 1])
    # The integral of a correlation over half a period is half the side times the lines' mean square.
    # The modes that are uniform along x share their energy among x and the other directions but one.
    square = (velocity.mean(axis=-1) ** 2).sum(axis=0).mean() / (dimensions - 1)
    assert square * SIDE / 2 == pytest.approx(SIDE / 12, rel=0.01)
