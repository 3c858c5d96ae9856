"""The march on a modelled flow, or on one from a file."""

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._kinds import build
from tpdf._mixing.model import MixingStep

SMALL = {"particles": 60, "mesh.cells": 12, "time": {"step": 1e-6, "end": 8e-6}, "output.interval": 4e-6}


def uniform_flow(path, speed=100.0, k=50.0, epsilon=5e5):
    fields = {"axial_velocity": speed, "k": k, "epsilon": epsilon}
    flow = xr.Dataset(
        {name: (("y", "x"), np.full((2, 3), value)) for name, value in fields.items()},
        {"x": ("x", [0, 10, 50], {"units": "mm"}), "y": [0, 0.005]},
        {"source": "A uniform stream"},
    )
    flow.to_netcdf(path)
    return flow


@pytest.fixture(scope="module")
def result():
    return tpdf.run("bunsen-modelled", SMALL, threads=1)


def test_the_result_says_where_it_is_and_that_the_flow_is_modelled(result):
    np.testing.assert_allclose(result.x, [5.85e-3, 6.25e-3, 6.65e-3])
    assert "Modelled" in result.attrs["source"]
    assert result.mixing_rate.dims == ("time", "y", "species")
    assert not result.attrs["warnings"]


def test_threads_and_restarts_change_nothing(result, tmp_path):
    tpdf.run("bunsen-modelled", SMALL | {"time.end": 4e-6}, output=tmp_path / "out.nc", threads=2)
    resumed = tpdf.run("bunsen-modelled", SMALL, output=tmp_path / "out.nc", resume=True, threads=2)
    xr.testing.assert_equal(resumed, result)


def test_the_modelled_jet_keeps_its_volume_flow_and_has_table_3s_reynolds_numbers():
    flow = build(tpdf.Case.load("bunsen-modelled")).domain.flow
    np.testing.assert_allclose(np.trapezoid(flow.axial_velocity - 25, flow.y), 75 * 0.9e-3, rtol=1e-4)
    axis = [
        np.array([flow.at(field, x, 0.0) for x in (5.85e-3, 11.7e-3, 17.55e-3)])
        for field in (flow.k, flow.frequency)
    ]
    reynolds = axis[0] / axis[1] / 1.5**2 / 8.2e-5  # u'l/ν
    np.testing.assert_allclose(reynolds, [61, 59, 58], rtol=0.04)  # the table has two digits


def test_gas_at_half_the_speed_ages_as_much_in_half_the_distance(tmp_path):
    results = []
    for share in (1.0, 0.5):
        uniform_flow(tmp_path / f"{share}.nc", speed=100 * share)
        times = {"time.step": 1e-6 * share, "time.end": 4e-6 * share, "mixing.model": "iem"}
        results.append(
            tpdf.run("bunsen-modelled", SMALL | times | {"bunsen.file": tmp_path / f"{share}.nc"}).isel(
                time=-1
            )
        )
    for name in ("T_mean", "Y_rms", "v_rms", "conditional_diffusion_mean"):
        np.testing.assert_allclose(results[1][name], results[0][name], rtol=1e-9)
    np.testing.assert_allclose(results[1].mixing_rate.sel(species="O2"), 1e4, rtol=1e-6)
    assert results[1].attrs["source"] == "A uniform stream"


@pytest.mark.parametrize("model", ["iem-dd", "emst-dd"])
def test_mixing_that_changes_weights_keeps_momentum_and_energy(model):
    domain = build(tpdf.Case.load("bunsen-modelled", SMALL | {"mixing.model": model})).domain
    particles = domain.populate()
    weight, before = particles.weight.copy(), particles["velocity"].copy()

    domain.mixer.mix(particles, MixingStep(0.0, 1e-5, domain.mixing_frequency(particles, 0.0), key=1))

    def sums(weight, v):
        return np.add.reduceat([weight * v, weight * v**2], particles.start[:-1], axis=1)[:, :4]

    np.testing.assert_allclose(
        sums(particles.weight, particles["velocity"]), sums(weight, before), rtol=1e-10
    )
    assert not np.allclose(sums(particles.weight, before), sums(weight, before), rtol=1e-6, atol=0)


def test_a_flame_at_the_outer_edge_is_warned_of():
    with pytest.warns(UserWarning, match="outer edge"):
        tpdf.run("bunsen-modelled", SMALL | {"mesh.width": "1.2 mm", "time.end": 1e-6})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"time.end": "0.2 ms"}, "time.end: .* End by 0.000117 s"),
        ({"bunsen.start": "1 mm"}, "bunsen.start"),
        ({"bunsen.start": "20 mm"}, "bunsen.start"),
        ({"bunsen.turbulence": None}, "no mean flow"),
        ({"bunsen.turbulence.u_rms": [1, 2]}, "same stations"),
        ({"bunsen.turbulence.x": [0.003, 0.02, 0.01]}, "must rise"),
        ({"bunsen.file": "absent.nc"}, "does not exist"),
        ({"mechanism": None}, "mechanism"),
    ],
)
def test_bad_input_is_refused(settings, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("bunsen-modelled", settings)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda flow: flow.drop_vars("k"), r"no variable k\(x, y\)"),
        (lambda flow: flow.assign(k=flow.k * np.nan), "NaN"),
        (lambda flow: flow.assign(k=flow.k * 0), "k > 0"),
        (lambda flow: flow.assign(k=flow.k.assign_attrs(units="K")), "k: "),
        (lambda flow: flow.assign(axial_velocity=-flow.axial_velocity), "axial_velocity falls"),
        (lambda flow: flow.isel(x=[2, 1, 0]), "x does not rise"),
        (lambda flow: flow.assign_coords(y=[0.001, 0.005]), "plane of symmetry"),
        (lambda flow: flow.assign_coords(y=[0, 0.002]), "mesh.width"),
    ],
)
def test_a_bad_flow_file_is_refused(tmp_path, spoil, message):
    spoil(uniform_flow(tmp_path / "good.nc")).to_netcdf(tmp_path / "bad.nc")
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("bunsen-modelled", {"bunsen.file": tmp_path / "bad.nc"})
