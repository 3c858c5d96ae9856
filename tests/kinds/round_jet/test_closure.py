"""The marching of the mean flow, against exact solutions."""

import numpy as np
import pytest

from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.round_jet import EPSILON, FLOW, TRACER, VELOCITY, VOLUME, K, eddy_viscosity, march_section


def section(span, U, k=1.0, epsilon=1.0, volume=1.0, tracer=0.0):
    rows = np.array(np.broadcast_arrays(0.0, U, k, epsilon, volume, tracer))
    rows[FLOW] = U / volume * np.pi * np.diff(span.faces(len(U)) ** 2)
    return rows


def marched(rows, span, dx, steps, ambient, molecular=0.0, gravity=0.0, schmidt=1.0):
    sigma = np.ones_like(rows)
    sigma[TRACER] = schmidt
    for _ in range(steps):
        faces, viscosity = span.faces(rows.shape[1]), np.full(rows.shape[1], molecular)
        rows, _ = march_section(rows, faces, dx, ambient, sigma, viscosity, 1.52, 1.92, gravity)
    return rows


@pytest.mark.parametrize("span", [Span(0.5), Span(2.0, 3.5)])
def test_a_laminar_jet_is_schlichtings_and_its_scalar_is_squires(span):
    viscosity, schmidt, r = 1e-3, 0.7, span.centres(100)

    def exact(x):
        shape = 1 + (r / (0.05 * x)) ** 2
        return 8 * viscosity / (0.05**2 * x) / shape**2, shape ** (-2 * schmidt) / x

    U, tracer = exact(1.0)
    rows = section(span, U, k=1e-12, epsilon=1e-12, tracer=tracer)
    rows = marched(rows, span, 0.01, 50, rows[:, -1].copy(), viscosity, schmidt=schmidt)
    for found, wanted in zip(rows[[VELOCITY, TRACER]], exact(1.5), strict=True):
        np.testing.assert_allclose(found, wanted, atol=0.01 * wanted[0])


def test_turbulence_in_a_uniform_stream_decays_by_its_power_law():
    rows = section(Span(100.0), np.full(8, 10.0), k=2.0, epsilon=30.0)
    rows = marched(rows, Span(100.0), 0.002, 500, rows[:, -1].copy())
    age = 1 + 0.92 * 30.0 / 2.0 * 0.1
    assert rows[K, 0] == pytest.approx(2.0 * age ** (-1 / 0.92), rel=3e-3)
    assert rows[EPSILON, 0] == pytest.approx(30.0 * age ** (-1.92 / 0.92), rel=3e-3)


def test_light_gas_rises_as_a_body_falls():
    rows = section(Span(100.0), np.full(8, 2.0), k=1e-6, epsilon=1e-6, volume=3.0)
    ambient = rows[:, -1].copy()
    ambient[VOLUME] = 1.0
    rows = marched(rows, Span(100.0), 2e-4, 250, ambient, gravity=9.81)
    assert rows[VELOCITY, 0] == pytest.approx(np.sqrt(2.0**2 + 2 * 9.81 * (3.0 - 1) * 0.05), rel=1e-3)


def test_c_mu_has_its_standard_value_where_production_equals_dissipation():
    r = (np.arange(10) + 0.5) / 10
    rows = section(Span(1.0), 10 - r / np.sqrt(0.09))
    np.testing.assert_allclose(eddy_viscosity(rows, Span(1.0).faces(10))[1:-1], 0.09, rtol=0.01)
