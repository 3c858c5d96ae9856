import numpy as np
import pytest

import tpdf
from tpdf._cli.app import main

pytestmark = pytest.mark.filterwarnings("ignore")
VARY = {"mixing.c_phi": [3.0, 1.0], "seed": [0, 1]}


def band_of(axes, index):
    """Its lowest and highest value at the last point."""
    x, y = axes.collections[index].get_paths()[0].vertices.T
    return y[x == x.max()].min(), y[x == x.max()].max()


def test_a_temporal_jets_curves_have_bands_and_its_errors_are_drawn_against_the_key(in_this_process):
    keys = {
        "particles": 30,
        "mesh.cells": 16,
        "time.end": 1e-5,
        "time.step": 1e-6,
        "chemistry.integrator": "none",
    }
    study = tpdf.sweep("syngas-l", VARY, keys)
    axes = tpdf.plot(study, figure="profiles").axes[-1]
    assert [line.get_label() for line in axes.lines[1:]] == ["mixing.c_phi = 3", "mixing.c_phi = 1"]
    assert len({line.get_color() for line in axes.lines}) == 3

    end = study.isel(time=-1)
    axes = tpdf.plot(study, figure="history").axes[0]
    peak = end.isel({"mixing.c_phi": 1}).isel(y=int(end.T_mean[1].mean("seed").argmax("y")))
    assert band_of(axes, 1) == pytest.approx(
        sorted(peak.T_mean.values)
    )  # two seeds lie one error to each side

    (axes,) = tpdf.plot(end.isel(y=2), figure="Z_rms").axes
    np.testing.assert_allclose(axes.lines[0].get_xydata().T, [[1, 3], end.Z_rms[::-1, :, 2].mean("seed")])
    (axes,) = tpdf.plot(study, figure="T_mean_error").axes
    alone = [tpdf.run("syngas-l", keys | {"mixing.c_phi": 1, "seed": seed}).summary for seed in (0, 1)]
    printed = [float(text.split("mean T ")[1].split("%")[0]) for text in alone]
    assert 100 * axes.lines[0].get_ydata()[0] == pytest.approx(np.mean(printed), abs=0.05)


def test_round_jets_of_two_sizes_are_drawn_from_the_sweeps_file(tmp_path, in_this_process, capsys):
    keys = {"particles": 30, "mesh.cells": 8, "length": 0.01}
    study = tpdf.sweep(
        "propane-jet", {"jet.diameter": ["4 mm", "5 mm"], "seed": [0, 1]}, keys, output=tmp_path
    )
    axes = tpdf.plot(tmp_path / "sweep.nc", figure="axis").axes[0]
    assert [line.get_xdata()[-1] for line in axes.lines] == pytest.approx([2.5, 2])
    ends = [run.dropna(run.dims[0]).values[-1] for run in study.U_mean[1, :, :, 0]]
    assert band_of(tpdf.plot(study, figure="axis").axes[2], 1) == pytest.approx(sorted(ends))
    with pytest.raises(SystemExit):
        main(["plot", str(tmp_path / "sweep.nc"), "--figure", "axis"])
    assert (tmp_path / "sweep-axis.png").exists()
    with pytest.raises(tpdf.InputError, match="Give it alone"):
        tpdf.plot(study, study)
