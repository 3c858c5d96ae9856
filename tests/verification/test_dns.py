"""The DNS against exact solutions, its conservation laws, and a one-dimensional solver written here."""

import cantera as ct
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from tpdf import Case
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf._dns.jet.start import JetStart
from tpdf._dns.solver.flow import Flow
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.projection import Projection
from tpdf._dns.solver.transport import Transport

SYNGAS = Mechanism("syngas")
P = 101325.0


def nitrogen(mesh, law, T, velocity):
    """A flow without reaction. `T` and the components of `velocity` are functions of x, y and z."""
    temperature = sampled(mesh, T)
    Y = np.zeros((len(SYNGAS.species), temperature.size))
    Y[SYNGAS.species.index("N2")] = 1
    phi = np.vstack([Y, SYNGAS.enthalpy(temperature.ravel(), Y)]).reshape(-1, *mesh.shape)
    faces = np.array(
        [sampled(mesh, component, axis) for axis, component in zip("xyz", velocity, strict=True)]
    )
    inert = Integrator(SYNGAS, ChemistryOptions(integrator="none"))
    return Flow(mesh, inert, law, P, mesh.spread(phi), mesh.spread(faces))


def sampled(mesh, function, face=None):
    points = {axis: mesh.faces[axis][: len(c)] if axis == face else c for axis, c in mesh.centres.items()}
    y, z, x = np.meshgrid(*points.values(), indexing="ij")
    return np.broadcast_to(function(x, y, z), mesh.shape)


def velocity_error(flow, exact):
    found = flow.mesh.inner(flow.velocity)
    wanted = [sampled(flow.mesh, component, axis) for axis, component in zip("xyz", exact, strict=True)]
    return np.sqrt(np.mean((found - wanted) ** 2))


def assert_second_order(errors):
    orders = np.log2(np.divide(errors[:-1], errors[1:]))
    assert orders.min() > 1.8


def test_a_drifting_taylor_green_vortex_decays_at_second_order():
    """Tilted so that every component takes part, on a stretched mesh."""
    law, size, duration = Transport(2e-3, 0.0, 0.7), 1e-3, 5e-6
    k, drift = 2 * np.pi / size, (20.0, -10.0)
    viscosity = 0.7 * 2e-3 * ct.gas_constant * 300 / (P * 28.014)

    def exact(t):
        speed = 10 * np.exp(-viscosity * 3 * k**2 * t)

        def phase(x, z):
            return k * (x - drift[0] * t + z - drift[1] * t)

        return (
            lambda x, y, z: drift[0] + speed / 2 * np.sin(phase(x, z)) * np.cos(k * y),
            lambda x, y, z: -speed * np.cos(phase(x, z)) * np.sin(k * y),
            lambda x, y, z: drift[1] + speed / 2 * np.sin(phase(x, z)) * np.cos(k * y),
        )

    errors = []
    for n in (6, 12, 24):
        flow = nitrogen(Mesh((size,) * 3, (n, 2 * n, n), stretch=2), law, lambda x, y, z: 300.0, exact(0))
        flow.advance(duration, 0.9)
        errors.append(velocity_error(flow, exact(duration)))
    assert_second_order(errors)
    assert errors[-1] < 0.01


def test_a_hot_vortex_drifts_unchanged_at_second_order():
    """Without viscosity, any swirl is steady in any radial density. Here that varies fourfold."""
    law, size, radius, drift, duration = Transport(0.0, 0.0, 0.7), 1e-3, 1e-4, 30.0, 5e-6

    def exact(t):
        def bump(x, y):
            return np.exp(-((x - 0.4 * size - drift * t) ** 2 + y**2) / radius**2)

        return lambda x, y, z: 300 + 900 * bump(x, y), (
            lambda x, y, z: drift - 40 * y / radius * bump(x, y),
            lambda x, y, z: 40 * (x - 0.4 * size - drift * t) / radius * bump(x, y),
            lambda x, y, z: 0.0,
        )

    velocity_errors, temperature_errors, dilatations = [], [], []
    for n in (56, 112):
        mesh = Mesh((size,) * 3, (n, n, 4))
        flow = nitrogen(mesh, law, *exact(0))
        flow.advance(duration, 0.9)
        T, velocity = exact(duration)
        dilatations.append(mesh.inner(flow.expansion).std() * radius / 40)
        Projection(mesh)(flow.velocity, mesh.zeros())
        velocity_errors.append(velocity_error(flow, velocity))
        temperature_errors.append(np.std(mesh.inner(flow.temperature) - sampled(mesh, T)))
    assert_second_order(velocity_errors)
    assert_second_order(temperature_errors)
    # The divergence at an instant is an estimate from the stage before, and so of first order.
    assert dilatations[1] < min(0.6 * dilatations[0], 1e-3)


def laminar_layer(start, duration, points=121):
    """T and Y against y, by SciPy's LSODA with Cantera's rates, on points that move with the gas.

    Its unknown is the temperature, and it has neither splitting nor a pressure, so it shares only the
    transport law with the DNS.
    """
    gas, law, n = start.mechanism.gas, start.law, points
    y = np.linspace(0, start.mesh.size[1] / 2, n)
    phi, states = start.layer(y), ct.SolutionArray(gas, n)
    states.HPY = phi[-1], P, phi[:-1].T
    mass = CubicSpline(y, states.density).antiderivative()(y)
    steps, excess = np.diff(mass), np.zeros(gas.n_species)
    widths = (np.append(steps, 0) + np.append(0, steps)) / 2
    excess[list(law.lewis)] = [1 / number - 1 for number in law.lewis.values()]

    def rates(_, unknowns):
        T, Y = unknowns.reshape(n, -1)[:, 0], unknowns.reshape(n, -1)[:, 1:]
        rho, cp, h, made = np.empty(n), np.empty(n), np.empty_like(Y), np.empty_like(Y)
        for i in range(n):
            gas.set_unnormalized_mass_fractions(Y[i])
            gas.TP = T[i], P
            rho[i], cp[i], h[i], made[i] = (
                gas.density,
                gas.cp_mass,
                gas.partial_molar_enthalpies,
                gas.net_production_rates,
            )
        h, made, carrying = h / gas.molecular_weights, made * gas.molecular_weights, rho * law.conductivity(T)
        slope = between(carrying)[:, None] * np.diff(Y, axis=0) / steps[:, None]
        species = slope * (1 + excess)
        species[:, gas.species_index("N2")] -= slope @ excess
        heat = between(carrying * cp) * np.diff(T) / steps + (between(h) * species).sum(axis=1)
        dY = np.diff(species, axis=0, prepend=0, append=0) / widths[:, None] + made / rho[:, None]
        dT = (np.diff(heat, prepend=0, append=0) / widths - (h * dY).sum(axis=1)) / cp
        return np.column_stack([dT, dY]).ravel()

    unknowns, band = np.column_stack([states.T, states.Y]), 2 * (gas.n_species + 1) - 1
    options = {"method": "LSODA", "lband": band, "uband": band, "rtol": 1e-6, "atol": 1e-10}
    end = solve_ivp(rates, (0, duration), unknowns.ravel(), **options).y[:, -1].reshape(n, -1)
    states.TPY = end[:, 0], P, end[:, 1:]
    return CubicSpline(CubicSpline(mass, 1 / states.density).antiderivative()(mass), end), unknowns, y


def between(values):
    return (values[1:] + values[:-1]) / 2


@pytest.mark.parametrize("lewis", [{}, {"H": 0.18, "H2": 0.3, "CO2": 1.4}], ids=["unity", "differential"])
def test_a_laminar_flame_follows_an_independent_solver(lewis):
    case = Case.load("syngas-l-narrow", {"dns": {"resolution": 24, "box": [1 / 6, 6, 1 / 6], "lewis": lewis}})
    start, duration = JetStart(case), 5 * case.jet.jet_time
    mesh, y = start.mesh, start.mesh.centres["y"]
    phi, chemistry = mesh.spread(start.layer(y)[..., None, None]), Integrator(start.mechanism, case.chemistry)
    flow = Flow(mesh, chemistry, start.law, P, phi, mesh.zeros(3), start.mixture_fraction)
    flow.advance(duration, 0.9, steps_per_reaction=case.dns.steps_per_reaction)

    profiles, initial, initial_y = laminar_layer(start, duration)
    expected = profiles(abs(y))
    found = np.column_stack([mesh.inner(flow.temperature)[:, 0, 0], mesh.inner(flow.phi)[:-1, :, 0, 0].T])
    errors = np.abs(found - expected).max(axis=0) / expected.max(axis=0)
    changes = np.abs(CubicSpline(initial_y, initial)(abs(y)) - expected).max(axis=0) / expected.max(axis=0)
    assert errors[0] < 0.002
    assert errors.max() < 0.02
    assert (errors < 0.1 * changes).all()


@pytest.mark.parametrize(("precision", "drift"), [("double", 1e-11), ("single", 1e-6)])
@pytest.mark.parametrize("lewis", [{}, {"H2": 0.5}], ids=["unity", "differential"])
def test_a_turbulent_flame_keeps_its_mass_elements_and_enthalpy(lewis, precision, drift):
    dns = {"resolution": 8, "box": [2, 12, 1], "lewis": lewis, "precision": precision}
    start = JetStart(
        Case.load("syngas-l-narrow", {"dns": dns, "flow.intensity": 0.15, "flow.length_scale": 1e-4})
    )
    flow, gas = start.flow(), start.mechanism.gas
    pure = ct.SolutionArray(gas, gas.n_species)
    pure.TPY = 300, P, np.eye(gas.n_species)
    shares = np.array([pure.elemental_mass_fraction(element) for element in ("C", "H", "O", "N")])

    def totals():
        within = flow.mesh.integral(flow.mesh.inner(flow.density * flow.phi))
        held = within + flow.outflow * start.oxidiser
        mass = flow.mesh.integral(flow.mesh.inner(flow.density)) + flow.outflow[0]
        return np.array([mass, *shares @ held[:-1], held[-1]]), held

    before, species = totals()
    flow.advance(3 * start.case.jet.jet_time, 0.9, steps_per_reaction=2)
    after, burnt = totals()
    assert burnt[gas.species_index("CO2")] > 1.05 * species[gas.species_index("CO2")]
    assert flow.outflow[0] > 1e-3 * before[0]
    np.testing.assert_allclose(after, before, rtol=drift)
    assert np.abs(flow.gas_law_error).max() < 0.01
