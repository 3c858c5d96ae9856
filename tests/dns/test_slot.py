"""The DNS of the premixed slot jet, its table, and the Bunsen flame on that."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._chemistry.integrator import Integrator
from tpdf._dns.run import Dns
from tpdf._dns.slot.observer import Observer
from tpdf._dns.slot.start import SlotStart
from tpdf._dns.slot.table import slot_table
from tpdf._dns.solver.flow import Flow

SAMPLES = Path(__file__).parents[1] / "samples"
DNS = {"resolution": 12, "box": [0.5, 2.5, 0.34], "snapshots": 1, "seeds": 2, "length": 8e-4}
FLAME = {"bunsen.start": 4e-4, "bunsen.turbulence": None, "output.bins": 4}
TINY = FLAME | {f"dns.{key}": value for key, value in DNS.items()}
MARCH = FLAME | {
    "particles": 400,
    "mesh": {"cells": 9, "width": None},
    "time.end": 4e-6,
    "output.interval": 2e-6,
}

pytestmark = pytest.mark.filterwarnings("ignore:dns.resolution. there are 2.1 cells")


def simulate(output, keys, resume=False):
    return Dns(tpdf.Case.load("bunsen", TINY | keys), output, resume).run()


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    simulate(output := tmp_path_factory.mktemp("slot") / "slot.nc", {})
    return output


def test_a_wave_has_its_exact_mixing_rates_and_energy():
    """A small wave in Y diffuses at D/Le, so its variance decays at 2 k² D/Le. N2 takes up the balance."""
    start = SlotStart(
        tpdf.Case.load("bunsen", TINY | {"dns.box": [1.5, 2.5, 0.34], "dns.precision": "double"})
    )
    mesh, mechanism, row = start.mesh, start.mechanism, start.mechanism.species.index
    wavenumber = 2 * np.pi / mesh.size[0]
    wave = np.cos(wavenumber * mesh.centres["x"]) * np.ones(mesh.shape)
    Y = np.zeros((len(mechanism.species), *mesh.shape))
    Y[row("H2")], Y[row("CO")], Y[row("O2")] = 2e-6 + 1e-6 * wave, 2e-6 + 1e-6 * wave, 0.2
    Y[row("N2")] = 1 - Y.sum(axis=0)
    h = mechanism.enthalpy(np.full(wave.size, 800.0), Y.reshape(len(Y), -1)).reshape(1, *mesh.shape)
    velocity = mesh.spread(np.array([0 * wave, 0 * wave, 6 * wave]))
    chemistry = Integrator(mechanism, start.case.chemistry)
    flow = Flow(mesh, chemistry, start.law, start.case.pressure, mesh.spread(np.vstack([Y, h])), velocity)

    observer = Observer(start)
    statistics = observer.statistics(flow).expand_dims(["time", "seed"])
    table = slot_table(start, statistics, observer.samples(flow).drop_vars("time").expand_dims("seed"))
    diffusivity = start.law.conductivity(np.array(800.0)) / float(table.density.mean())
    for name, per_lewis in {"H2": 1 / 0.29, "CO": 1 / 1.07, "N2": (1 / 0.29 + 1 / 1.07) / 2}.items():
        exact = 2 * wavenumber**2 * diffusivity * per_lewis
        np.testing.assert_allclose(table.mixing_rate.sel(species=name), exact, rtol=1e-4)
    np.testing.assert_allclose(table.k, 6**2 / 4, rtol=1e-4)
    np.testing.assert_allclose(
        table.epsilon, start.law.prandtl * diffusivity * (6 * wavenumber) ** 2 / 2, rtol=1e-4
    )


def test_the_table_has_distance_for_time_and_says_that_it_is_temporal(path, table_command):
    table = xr.load_dataset(path)
    np.testing.assert_allclose(table.x, [0, 4e-4, 8e-4])
    assert (table.axial_velocity == 100).all() and "temporal" in table.source
    assert float(abs(table.k.diff("x")).max()) > 0 and float(abs(table.c_rms.diff("seed")).max()) > 0
    assert "A Bunsen flame at 3 distances" in table_command("check", path)


def test_the_march_starts_from_the_dns_and_has_it_as_its_reference(path):
    result = tpdf.run("bunsen", MARCH | {"bunsen.table": path})
    start, reference = result.isel(time=0), result.isel(reference_time=0)
    assert "temporal" in result.source and "mean T" in result.summary and "table" not in result.warnings
    np.testing.assert_allclose(result.reference_time, [0, 4e-6], atol=1e-15)
    # The 400 particles of a cell are drawn from 192 states of each plane.
    noise = start.c_rms.values * np.sqrt(1 / 400 + 1 / 192)
    assert (abs(start.c_mean.values - reference.reference_c_mean.values) < 4 * noise + 1e-3).all()


@pytest.mark.parametrize(
    "change", [{"bunsen.jet_speed": 90}, {"bunsen.wrinkling": 1e-4}, {"pressure": 1.1e5}]
)
def test_a_table_of_another_flame_is_set_aside_with_a_warning(change):
    keys = {"particles": 20, "mesh.cells": 12, "time.end": 5e-7} | change
    with pytest.warns(UserWarning, match=f"made for another {next(iter(change))}, so it is set aside"):
        result = tpdf.run("bunsen", keys)
    xr.testing.assert_equal(result, tpdf.run("bunsen-modelled", keys))


def test_the_samples_of_version_1_drive_a_march_and_go_on_as_an_unbroken_dns(tmp_path):
    """They are those of `TINY`, with one seed."""
    assert "mean T" in tpdf.run("bunsen", MARCH | {"bunsen.table": SAMPLES / "slot-table-v1.nc"}).summary
    shutil.copy(SAMPLES / "slot-dns-v1.checkpoint.nc", tmp_path / "out.checkpoint.nc")
    keys = {"dns.seeds": 1, "dns.length": 1.2e-3}
    resumed, unbroken = (
        simulate(tmp_path / "out.nc", keys, resume=True),
        simulate(tmp_path / "whole.nc", keys),
    )
    for name in "T_mean", "k", "initial_sample_T":
        np.testing.assert_allclose(resumed[name], unbroken[name], rtol=2e-3, atol=0.01)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"dns.resolution": 10, "dns.box": [1, 3, 1]}, "1.8 cells across the laminar flame.* Give 29"),
        ({"dns.box": [1, 1.5, 1]}, "dns.box: the slot and its flames do not fit"),
        ({"dns.length": 5e-4}, "dns.length"),
        ({"dns.integral_scale": 1.0}, "dns.integral_scale"),
        ({"dns.lewis.N2": 1.04}, "N2 is the most abundant"),
        ({"bunsen.coflow_speed": 100}, "bunsen.coflow_speed"),
        ({"dns.resolution": 3000}, "GB"),
    ],
)
def test_a_bad_set_up_is_refused(keys, message, tmp_path):
    with pytest.raises(tpdf.InputError, match=message):
        simulate(tmp_path / "out.nc", keys)


def test_a_table_of_another_kind_is_refused_both_ways(path):
    with pytest.raises(tpdf.InputError, match="bunsen.table: .* is not the table of a Bunsen flame"):
        tpdf.run("bunsen", {"bunsen.table": "syngas-m-dns"})
    with pytest.raises(tpdf.InputError, match="as bunsen.table"):
        tpdf.run("syngas-m", {"flow.table": path})
