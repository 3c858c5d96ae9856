"""The marching of the mean flow, against exact solutions."""

import numpy as np
import pytest

import tpdf
from tpdf._kinds.round_jet.flow.closure import constants_of
from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.round_jet import (
    EPSILON,
    FLOW,
    TRACER,
    VELOCITY,
    VOLUME,
    K,
    eddy_viscosity,
    march_section,
    vortex_stretching,
)


def constants(closure="standard", gravity=0.0):
    return constants_of(tpdf.Case.load("air-jet", {"flow.closure": closure, "flow.gravity": gravity}))


def section(span, U, k=1.0, epsilon=1.0, volume=1.0, tracer=0.0):
    rows = np.array(np.broadcast_arrays(0.0, U, k, epsilon, volume, tracer))
    rows[FLOW] = U / volume * np.pi * np.diff(span.faces(len(U)) ** 2)
    return rows


def marched(rows, span, dx, steps, ambient, molecular=0.0, gravity=0.0, schmidt=1.0):
    sigma, closure = np.ones_like(rows), constants(gravity=gravity)
    sigma[TRACER] = schmidt
    for _ in range(steps):
        faces, viscosity = span.faces(rows.shape[1]), np.full(rows.shape[1], molecular)
        rows, _ = march_section(rows, faces, dx, ambient, sigma, viscosity, 0 * viscosity, closure)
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


@pytest.mark.parametrize("closure", ["standard", "realisable", "vortex-stretching"])
def test_c_mu_has_its_standard_value_where_production_equals_dissipation(closure):
    r = (np.arange(10) + 0.5) / 10
    rows = section(Span(1.0), 10 - r / np.sqrt(0.09))
    viscosity = eddy_viscosity(rows, Span(1.0).faces(10), constants(closure))
    np.testing.assert_allclose(viscosity[1:-1], 0.09, rtol=0.01)


@pytest.mark.parametrize("heating", [0.0, 2.0])
def test_vortex_stretching_is_that_of_schlichtings_jet(heating):
    """Heat that adds the share `heating` of the area in each metre adds half of that, times U, to V/r."""
    span, dx = Span(0.2), 1e-4
    r, faces = span.centres(200), span.faces(200)
    old, new = (section(span, 1 / x / (1 + (r / (0.05 * x)) ** 2) ** 2, k=0.1) for x in (1 - dx, 1.0))
    square = (r / 0.05) ** 2
    shear = 4 * square / r / (1 + square) ** 3
    hoop_strain = (1 - square) / (1 + square) ** 2 / 2 + heating * new[VELOCITY] / 2
    exact = 0.25 * 0.1**3 * shear**2 * hoop_strain
    found = vortex_stretching(old, new, faces, dx, heating * np.pi * faces[1:] ** 2)
    np.testing.assert_allclose(found, exact, atol=0.01 * exact.max())


@pytest.mark.parametrize(
    ("given", "closure", "c_eps1", "c_eps2", "stretches"),
    [
        ({}, "vortex-stretching", 1.45, 1.9, True),
        ({"flow.closure": "standard"}, "standard", 1.44, 1.92, False),
        ({"flow.closure": "realisable"}, "realisable", 1.61, 2.0, False),
        ({"flow.c_eps1": 1.5}, "realisable", 1.5, 2.0, False),  # as a case of release 512dc72 meant it
        ({"flow.c_eps1": 1.5, "flow.closure": "vortex-stretching"}, "vortex-stretching", 1.5, 1.9, True),
    ],
)
def test_each_closure_brings_its_constants(given, closure, c_eps1, c_eps2, stretches):
    flow = tpdf.Case.load("air-jet", given).flow
    assert (flow.closure, flow.c_eps1, flow.c_eps2, flow.c_eps3 > 0) == (closure, c_eps1, c_eps2, stretches)
