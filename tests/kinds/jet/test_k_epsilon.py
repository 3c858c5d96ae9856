import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tpdf._kinds.jet.k_epsilon import Turbulence, advance


def test_homogeneous_turbulence_decays_by_the_exact_power_law():
    ones = np.ones(5)
    state = Turbulence(ones, 0 * ones, 2 * ones, 3 * ones)
    for _ in range(1000):
        state = advance(state, ones, 0.002)
    np.testing.assert_allclose(state.k, 2 * (1 + 0.92 * 1.5 * 2) ** (-1 / 0.92), rtol=3e-3)


def test_a_jet_of_variable_density_matches_a_method_of_lines():
    y = (np.arange(150) + 0.5) * 0.02
    rho, core = 1 - 0.6 * np.exp(-(y**2)), np.exp(-(y**2) / 0.3)
    start = Turbulence(1 / rho, core, 0.01 * core + 1e-3, 0.003 * core + 3e-4)

    def diffusion(coefficient, values):
        flux = np.interp(y[:-1] + 0.01, y, rho * coefficient) * np.diff(values) / 0.02
        return np.diff(flux, prepend=0, append=0) / 0.02 / rho

    def rates(_, fields):
        U, k, epsilon = fields.reshape(-1, 3).T
        nu = 0.09 * k**2 / epsilon
        production = nu * np.gradient(np.append(U[0], U), 0.02)[1:] ** 2
        changes = (
            diffusion(nu, U),
            diffusion(nu, k) + production - epsilon,
            diffusion(nu / 1.3, epsilon) + (1.44 * production - 1.92 * epsilon) * epsilon / k,
        )
        return np.column_stack(changes).ravel()

    fields = np.column_stack(start[1:]).ravel()
    expected = solve_ivp(rates, (0, 20), fields, "LSODA", [20], rtol=1e-7, atol=1e-11, lband=5, uband=5)
    end = advance(start, rho * 0.02, 20.0)
    for computed, exact in zip(end[1:], expected.y.reshape(-1, 3).T, strict=True):
        assert np.abs(computed - exact).max() < 0.01 * exact.max()
    assert end.U[0] < 0.8
    assert rho @ end.U == pytest.approx(rho @ start.U, rel=1e-12)
