import tracemalloc

import numpy as np
import pytest
import xarray as xr

from tpdf._errors import InputError
from tpdf._tables.reduction import reducer as reducer_module
from tpdf._tables.reduction.closures import smooth
from tpdf._tables.reduction.reducer import DnsReducer

TIMES = (0.0, 1e-4)
MESHES = {
    "stretched": {},
    "2-D": {"axes": "yx"},
    "descending, cell-centred, y fastest": {"y": np.linspace(4e-3, -4e-3, 120), "axes": "xzy"},
    "one side": {"y": np.linspace(0, 4e-3, 101)},
    "lopsided": {"y": np.linspace(-4e-3, 2.03e-3, 131)},
}


def reduce(jet, mesh, change=lambda fields, time: fields, times=TIMES, **options):
    reducer = DnsReducer(mesh, ["H2", "N2"], **{"points": 81} | options)
    for time in times:
        reducer.add(time, change(jet.fields(mesh, time), time))
    return reducer.table("a manufactured field")


@pytest.fixture(scope="module")
def table(jet):
    return reduce(jet, jet.mesh())


@pytest.mark.parametrize("name", MESHES)
def test_recovers_the_manufactured_field(jet, name):
    mesh = jet.mesh(**MESHES[name])
    table = reduce(jet, mesh, smoothing=0).isel(time=1)
    y = table.y.values
    core = (y > 0.25e-3) & (y < 3e-3)
    for variable, exact in jet.exact(y, TIMES[1], mesh).items():
        # What remains is linear interpolation between planes: h²/8 times the curvature.
        assert table[variable].values[core] == pytest.approx(exact[core], abs=2e-3 * exact[core].max()), (
            variable
        )


def test_default_smoothing_keeps_a_smooth_field(jet, table):
    y = table.y.values
    exact, core = jet.exact(y, 0.0), (y > 0.25e-3) & (y < 2.5e-3)
    for name in ("diffusivity", "mixing_frequency", "k"):
        assert table[name].values[0, core] == pytest.approx(exact[name][core], rel=0.01)
    assert table.diffusivity[0, 0] > 0.9 * jet.diffusivity  # no barrier on the centre plane


def test_implied_c_phi(jet):
    table = reduce(jet, jet.mesh(), smoothing=0)
    y = table.y.values
    exact = jet.exact(y, 0.0)
    local = exact["mixing_frequency"] * exact["k"] / exact["epsilon"]
    weight = exact["Z_rms"] ** 2 * exact["epsilon"] / exact["k"]
    assert table.c_phi[0, :50].values == pytest.approx(local[:50], rel=0.01)
    assert table.c_phi_mean[0] == pytest.approx(np.trapezoid(local * weight) / np.trapezoid(weight), rel=0.01)


def test_dissipation_of_the_fluctuation_alone(jet):
    table = reduce(jet, jet.mesh(), dissipation="fluctuating")
    exact = jet.exact(table.y.values, 0.0, mean_gradient=False)["mixing_frequency"]
    assert table.mixing_frequency[0, :50].values == pytest.approx(exact[:50], rel=1e-3)


def test_the_spline_damps_a_wave_as_stated():
    y, length, wavenumber = np.linspace(0, 1, 401), 0.02, 16 * np.pi
    smoothed = smooth(y, np.cos(wavenumber * y), y[:200], length)
    assert smoothed == pytest.approx(
        np.cos(wavenumber * y[:200]) / (1 + (wavenumber * length) ** 4), abs=1e-3
    )


def test_the_two_sides_are_one_ensemble(jet):
    """Against Favre averages taken directly over both mirrored planes of a random field."""
    random, mesh = np.random.default_rng(1), {"y": np.linspace(-1, 1, 21), "x": np.arange(6.0)}
    density, v, Z = random.uniform(0.5, 1, (3, 21, 6))
    reducer = DnsReducer(mesh, points=11, smoothing=0)
    for time in TIMES:
        reducer.add(time, {"density": density, "u": 0.0, "v": v, "Z": Z, "molecular_diffusivity": 1e-5})
    table = reducer.table("random").isel(time=0)
    mass, v, Z = (np.hstack([f[10:], sign * f[10::-1]]) for f, sign in ((density, 1), (v, -1), (Z, 1)))
    for values, mean, variance in ((v, table.velocity, 2 * table.k), (Z, table.Z_mean, table.Z_rms**2)):
        expected = np.average(values, 1, mass)
        assert mean.values == pytest.approx(expected)
        assert variance.values == pytest.approx(np.average((values - expected[:, None]) ** 2, 1, mass))
    assert "epsilon" not in table and "T_mean" not in table and "initial_T" not in table


def test_reference_statistics_are_weighted_by_mass_and_plane_width(jet):
    mesh = jet.mesh(4e-3 * np.sinh(np.linspace(-1, 1, 40)))
    table = reduce(jet, mesh, pdf_species=["h2"])
    fields = jet.fields(mesh, 0.0)
    mass = fields["density"] * np.gradient(mesh["y"])[:, None]
    Z, edges = fields["Z"].clip(0, 1), np.linspace(0, 1, 51)
    start = table.isel(time=0)
    assert start.Z_pdf.values == pytest.approx(np.histogram(Z, edges, weights=mass, density=True)[0])
    filled = start.isel(Z=start.Z_pdf.values > 0).isel(Z=slice(1, None))
    assert filled.conditional_T_mean.values == pytest.approx(500 + 1000 * filled.Z.values, abs=10)
    assert filled.conditional_T_pdf.sum("T").values * float(start["T"][1] - start["T"][0]) == pytest.approx(1)
    assert list(table.pdf_species) == ["H2"]
    assert table.Y_rms.sel(species="H2").values == pytest.approx(0.2 * table.Z_rms.values)


def test_the_initial_state_is_that_of_the_earliest_snapshot(jet):
    table = reduce(jet, jet.mesh(np.linspace(-4e-3, 4e-3, 41)), times=TIMES[::-1], points=21)
    exact = jet.exact(table.y.values, 0.0)
    assert table.initial_T.values == pytest.approx(500 + 1000 * exact["Z_mean"])
    samples = (table.initial_sample_T - 500) / 1000
    # Stratified draws miss the mean by at most the range over the count.
    assert samples.mean("sample").values == pytest.approx(exact["Z_mean"], abs=0.4 / 64)
    assert table.initial_sample_Y.sel(species="H2").values == pytest.approx(0.1 + 0.2 * samples.values)


def laminar(fields):
    return {name: np.broadcast_to(f[:1, :, :1], f.shape) if np.ndim(f) else f for name, f in fields.items()}


def test_a_laminar_start_takes_the_next_mixing_frequency(jet):
    table = reduce(jet, jet.mesh(), lambda fields, time: fields if time else laminar(fields))
    assert np.array_equal(table.mixing_frequency[0], table.mixing_frequency[1])
    assert table.diffusivity[0].max() < 1e-12 and "initial_sample_T" not in table


def test_epsilon_over_k_has_no_spikes_where_the_turbulence_ends(jet):
    mesh = jet.mesh()
    inside = (abs(mesh["y"]) < 2e-3)[:, None]
    table = reduce(jet, mesh, lambda f, time: f | {name: f[name] * inside for name in "uvw"}, points=769)
    frequency = (table.epsilon / table.k.where(table.k > 0))[0]
    assert frequency.sel(y=slice(2.2e-3, None)).max() <= frequency.sel(y=slice(0, 2.2e-3)).max()


def test_slabs_change_nothing(jet, table, monkeypatch):
    monkeypatch.setattr(reducer_module, "SLAB_POINTS", 1)
    xr.testing.assert_allclose(reduce(jet, jet.mesh()), table, rtol=1e-9, atol=1e-9)


def test_memory_is_a_slab_and_does_not_grow_with_snapshots(jet, table, monkeypatch):
    monkeypatch.setattr(reducer_module, "SLAB_POINTS", 1)
    mesh = jet.mesh(points=40)
    fields = jet.fields(mesh, 0.0)
    reducer, peaks = DnsReducer(mesh, ["H2", "N2"]), []
    tracemalloc.start()
    for time in range(4):
        tracemalloc.reset_peak()
        reducer.add(time, fields)
        peaks.append(tracemalloc.get_traced_memory()[1])
    tracemalloc.stop()
    one_field = fields["Z"].nbytes
    assert peaks[3] - peaks[1] < 0.2 * one_field
    assert max(peaks) < 4 * one_field  # a snapshot has eight


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda f, t: f | {"density": -f["density"]}, "density runs from -"),
        (lambda f, t: f | {"Z": f["Z"] * np.nan}, "Z runs from nan"),
        (lambda f, t: f | {"v": f["v"][0]}, "v has the shape"),
        (lambda f, t: f | {"rho": 1.0}, "no field 'rho'"),
        (lambda f, t: {name: f[name] for name in f if name != "v"}, "lacks v"),
        (lambda f, t: {name: f[name] for name in f if name != "u" or t}, "other fields than the first"),
        (lambda f, t: laminar(f), "does not fluctuate"),
    ],
)
def test_bad_snapshots_are_refused(jet, change, message):
    with pytest.raises(InputError, match=message):
        reduce(jet, jet.mesh(points=4), change)


@pytest.mark.parametrize(
    ("mesh", "times", "message"),
    [
        ({"x": np.array([0, 1, 3.0])}, TIMES, "x is not uniform"),
        ({"y": np.zeros(20)}, TIMES, "neither rises nor falls"),
        ({"y": np.arange(4.0)}, TIMES, "9 points or more"),
        ({"y": np.linspace(1, 2, 20)}, TIMES, "no nearer to 0"),
        ({}, (0.0,), "at least two snapshots"),
        ({}, (0.0, 0.0), "added before"),
    ],
)
def test_bad_meshes_and_times_are_refused(jet, mesh, times, message):
    with pytest.raises(InputError, match=message):
        reduce(jet, jet.mesh(points=4) | mesh, times=times)
