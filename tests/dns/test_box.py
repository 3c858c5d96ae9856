"""`tpdf dns` of a box: its table, its checkpoints, and what it refuses."""

import os
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._base.threads import using_threads
from tpdf._dns.run import Dns
from tpdf._dns.solver import mesh
from tpdf._dns.solver.flow import Flow
from tpdf._errors import Stopped
from tpdf._tables.format.box import pooled, read_box_table

pytestmark = pytest.mark.filterwarnings("ignore:dns.(size|cells)")
SAMPLES = Path(__file__).parents[1] / "samples"
SMALL = {"dns": {"cells": 40, "size": 0.015, "seeds": 2}, "time.end": 6e-4, "output.interval": 2e-4}
TINY = {
    "dns": {"cells": 24, "size": 0.015, "seeds": 1, "u_rms": 0.1},
    "output": {"interval": 2e-4, "bins": 4},
}
TINY |= {"chemistry.integrator": "none", "box.kinetics": "two-step"}


def simulation(output, keys, case="cmc-hydrogen", **options):
    return Dns(tpdf.Case.load(case, keys), output, **options)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    output = tmp_path_factory.mktemp("dns") / "small.nc"
    with using_threads(1), pytest.MonkeyPatch.context() as patch:
        patch.setattr(mesh, "_FLAT_SLAB", 500)
        return output, simulation(output, SMALL).run()


def test_the_table_drives_cmc_and_particles_and_names_its_source(finished):
    output, table = finished
    assert table.source.startswith("tpdf's own DNS, not a paper's: cmc-hydrogen, detailed chemistry, 40 × 40")
    assert output.with_suffix(".png").exists()
    np.testing.assert_allclose(table.Z_mean, 0.5, rtol=1e-5)
    assert (table.pressure.diff("time") > 1e3).all()
    assert not np.allclose(*table.mixing_frequency, rtol=1e-3)
    for keys in {"cmc.points": 21, "cmc.tolerance": 0.02}, {"method": "particles", "mixing.model": "iem"}:
        result = tpdf.run("cmc-hydrogen", keys | {"box.table": output, "time.end": None})
        assert result.source == result.reference == table.source
        assert float(result.Z_rms_error) < 0.003
        assert "Errors against the source's own statistics" in result.summary


def test_threads_a_signal_in_the_second_seed_and_a_later_end_change_nothing(finished, tmp_path, monkeypatch):
    output, move, flows = tmp_path / "small.nc", Flow._move, []

    def interrupted(flow, *arguments):
        if flow not in flows:
            flows.append(flow)
            if len(flows) == 2:
                os.kill(os.getpid(), signal.SIGTERM)
        move(flow, *arguments)

    monkeypatch.setattr(Flow, "_move", interrupted)
    monkeypatch.setattr(mesh, "_FLAT_SLAB", 500)
    with using_threads(3):
        with pytest.raises(Stopped, match="--resume"):
            simulation(output, SMALL | {"time.end": 4e-4}).run()
        assert list(xr.load_dataset(tmp_path / "small.checkpoint.nc").clock[:, 1] > 0) == [False, True]
        with pytest.raises(tpdf.InputError, match="box.fuel.T was 300"):
            simulation(output, SMALL | {"box.fuel.T": 310}, resume=True).run()
        xr.testing.assert_identical(simulation(output, SMALL, resume=True).run(), finished[1])


def test_a_stored_checkpoint_goes_on_and_a_stored_table_opens(tmp_path):
    shutil.copy(SAMPLES / "box-dns-v1.checkpoint.nc", tmp_path / "old.checkpoint.nc")
    table = simulation(tmp_path / "old.nc", TINY | {"time.end": 6e-4}, resume=True).run()
    stored = read_box_table(SAMPLES / "box-table-v1.nc")
    assert set(stored.variables) == set(table.variables)
    np.testing.assert_allclose(table.T_mean[:, :3], stored.T_mean, rtol=1e-6)
    assert table.Z_rms[0, 3] < table.Z_rms[0, 2]


def test_a_solid_kernel_is_a_sphere_of_the_laminar_flame(tmp_path):
    dns = {"dimensions": 3, "cells": 20, "size": 2e-3, "seeds": 1, "u_rms": 2}
    keys = {"box.start.flame_kernel.diameter": 1.2e-3, "time.end": 2e-6, "output.interval": 1e-6}
    case = tpdf.Case.load("premixed-kernel", keys | {"dns": dns | {"lewis": {}}})
    table = pooled(Dns(case, tmp_path / "solid.nc").run())
    assert "20 × 20 × 20 cells" in table.source
    assert table.c_mean[0] < table.c_mean[1] < table.c_mean[2]
    volume = (table.initial_sample_T / table.initial_sample_T.sum()).where(
        table.initial_sample_Y.sel(species="O2") < (table.unburnt_O2 + table.burnt_O2) / 2
    )
    assert float(volume.sum()) == pytest.approx(np.pi / 6 * 0.6**3, rel=0.05)


@pytest.mark.parametrize(
    ("case", "keys", "words"),
    [
        ("cmc-hydrogen", {"dns.size": "10 mm"}, "cmc-hydrogen.yaml: dns.size: .* too small for its eddies"),
        ("cmc-hydrogen", {"dns.cells": 24}, "dns.cells: .* across the front"),
        ("cmc-hydrogen", {"dns.size": 4}, "dns.cells: .* across the integral scale"),
        ("cmc-hydrogen", {"dns.u_rms": 47}, "dns.cells: .* Kolmogorov"),
        ("cmc-hydrogen", {"dns.cells": 4000, "dns.dimensions": 3}, "GB of memory"),
        ("cmc-hydrogen", {"dns.lewis.HE": 0.3}, "dns.lewis"),
        ("cmc-hydrogen", {"box.constant": "pressure"}, "box.constant"),
        ("cmc-hydrogen", {"time.end": None}, "time.end"),
        ("cmc-hydrogen-modelled", {}, "dns: this key is missing"),
        ("inert-decay", {}, "mechanism: the DNS needs one"),
        ("premixed-kernel", {"dns.cells": 64}, "dns.cells: there are 1.8 cells across the front"),
        ("premixed-kernel", {"dns.size": "3 mm"}, "dns.size: a kernel of 0.004 m does not fit"),
    ],
)
def test_bad_input_is_refused_before_any_work(case, keys, words, tmp_path):
    with pytest.raises(tpdf.InputError, match=words):
        simulation(tmp_path / "out.nc", keys, case)
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("error")
def test_a_doubtful_box_is_warned_of_and_the_bundled_ones_are_not(tmp_path):
    for case in ("cmc-hydrogen", "premixed-kernel"):
        assert not simulation(tmp_path / "out.nc", {}, case).notices()
    assert "too small for its eddies" in simulation(tmp_path / "out.nc", {"dns.size": "24 mm"}).notices()[0]
    assert "too coarse" in simulation(tmp_path / "out.nc", {"dns.cells": 120}, "premixed-kernel").notices()[0]
