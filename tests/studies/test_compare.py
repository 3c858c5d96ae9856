import csv
import json

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from scipy import stats

from tpdf._cli.app import main
from tpdf._mixing.options import MODELS
from tpdf._studies.scores import Scores

SMALL = ["--set", "particles=60", "time.end=0.5", "time.step=0.1", "output.interval=0.25"]
MINE = """
from pathlib import Path
import numpy as np
import tpdf

class Mine(tpdf.MixingModel):
    speed: float = 1.0

    def mix_cell(self, cell):
        if Path("broken").exists():
            raise ZeroDivisionError("on purpose")
        cell.phi[:] += (cell.phi.mean(axis=0) - cell.phi) * -np.expm1(-self.speed * cell.omega_dt / 2)
"""


@pytest.fixture
def command(tmp_path, monkeypatch, capsys, in_this_process):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)

    def command(*arguments):
        with pytest.raises(SystemExit) as end:
            main(["compare", *arguments, "--processes", "1"])
        return end.value.code or 0, "".join(capsys.readouterr())

    return command


@pytest.fixture
def legends(monkeypatch):
    """Those of the figures saved, which are not rendered."""
    found = []

    def save(figure, path, **_):
        found.append([text.get_text().split(", ")[-1] for key in figure.legends for text in key.texts])
        path.touch()

    monkeypatch.setattr(Figure, "savefig", save)
    return found


def table(folder="inert-decay-comparison"):
    with open(f"{folder}/comparison.csv", encoding="utf-8") as file:
        return {
            row.pop("model"): {key: float(it or "nan") for key, it in row.items()}
            for row in csv.DictReader(file)
        }


def test_by_default_it_runs_all_that_apply(command, legends):
    status, printed = command("inert-decay", "--seeds", "1", *SMALL)
    assert status == 0
    assert "spmm is left out" in printed and "random walk" in printed
    assert list(table()) == legends[0] == [name.upper() for name in MODELS if name != "spmm"]
    assert table()["IEM-DD"]["phi_pdf"] == 0 < table()["MC"]["phi_pdf"]


def test_a_failed_model_loses_nothing_and_is_alone_in_running_again(command, legends, tmp_path):
    arguments = ["inert-decay", "--models", "iem,mine.py:Mine", "--seeds", "2", *SMALL]
    (tmp_path / "broken").touch()
    status, printed = command(*arguments, "mixing.speed=2")
    assert status != 0 and "2 of 4 runs failed" in printed and "on purpose" in printed
    assert list(table()) == legends[0] == ["IEM"]

    (tmp_path / "broken").unlink()
    status, printed = command(*arguments, "mixing.speed=2")
    assert status == 0 and "2 finished before" in printed
    time = xr.load_dataset("inert-decay-comparison/sweep.nc").time.values
    exact = np.linalg.norm(np.exp(-time) - np.exp(-time / 2)) / np.linalg.norm(np.exp(-time / 2))
    assert table()["Mine"]["phi_rms"] == pytest.approx(exact)

    assert "another case" in command(*arguments, "mixing.speed=3")[1]
    assert "2 finished before" in command(*arguments, "mixing.speed=3", "--overwrite")[1]


@pytest.mark.filterwarnings("ignore:The step is too long")
def test_errors_are_those_of_single_runs(command, legends):
    keys = {"particles": 30, "mesh.cells": 12, "time.end": 3e-5, "time.step": 1e-6}
    keys |= {"flow.table": "syngas-l-dns", "chemistry.integrator": "none"}
    settings = [f"{key}={value}" for key, value in keys.items()]
    assert (
        command("syngas-l-narrow", "-m", "iem", "--seeds", "2", "-o", "out", "--set", "seed=4", *settings)[0]
        == 0
    )
    row, errors = table("out")["IEM"], []
    for seed in 4, 5:
        summary = xr.load_dataset(f"out/mixing.model=iem,seed={seed}.nc").summary
        errors.append(float(summary.split("rms Z ")[1].split("%")[0]) / 100)
    assert row["Z_rms"] == pytest.approx(np.mean(errors), abs=5e-4)
    assert row["Z_rms_se"] == pytest.approx(stats.sem(errors), abs=5e-4)
    assert 0 < row["mixing_seconds"] < row["seconds"]


def result(r, T, seconds=1.0, c_phi=2):
    phases = json.dumps({"compiling": 50, "set-up": 5, "mixing": seconds, "reaction": 2})
    return xr.Dataset(
        {"T_mean": ("r", T)},
        {"r": r},
        {"seconds": phases, "warnings": "", "case": f"mixing: {{c_phi: {c_phi}}}"},
    )


def test_differences_count_from_the_coldest_and_allow_for_other_grids():
    r, other = np.linspace(0, 1, 5), np.linspace(0, 1.2, 9)
    base = [result(r, 300 + 100 * r, seconds) for seconds in (3.0, 1.0)]
    scores = Scores.of(
        {"A": base, "B": [result(other, 300 + slope * other, c_phi=3.5) for slope in (108, 112)]}
    )
    assert scores.rows["B"].scores["T_mean"] == pytest.approx((0.1, 0.02))
    assert (scores.rows["A"].seconds, scores.rows["A"].mixing_seconds) == (3.0, 1.0)
    assert "B      3.5  10.0 ±2.0" in scores.text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["inert-decay", "--models", "iem,emts"], "emst"),
        (["inert-decay", "--models", "iem,spmm"], "random walk"),
        (["inert-decay", "--models", "iem,mine.py:Yours"], "defines no 'Yours'"),
        (["inert-decay", "--models", ","], "there are none"),
        (["inert-decay", "--set", "mixing.model=mc"], "--models"),
        (["inert-decay", "--set", "mixing.sigma=-1"], "mixing.sigma"),
        (["inert-decay", "--set", "mixing.sgima=1"], "no such key"),
        (["cmc-hydrogen"], "method=particles"),
    ],
)
def test_bad_input_stops_it_before_any_run(command, arguments, message, tmp_path):
    status, printed = command(*arguments, "-o", "out")
    assert status != 0 and message in printed
    assert not (tmp_path / "out").exists()
