import subprocess
import sys

import pytest
import xarray as xr

import tpdf
from tpdf._cli.app import main
from tpdf._input.bundled import bundled_cases

BRIEF = {
    "jet": ["mesh.cells=16", "time.end=2us"],
    "round-jet": ["mesh.cells=8", "length=2mm"],
    "reactor": ["time.end=1ms"],
    "mean-gradient": ["time.end=0.1"],
    "bunsen": ["mesh.cells=12", "time.end=4e-6"],
    "box": ["time.end=4e-6"],
}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as ended:
            main(arguments)
        printed = "".join(capsys.readouterr())
        assert ended.value.code == status, printed
        return printed

    return run


@pytest.mark.parametrize("name", bundled_cases())
def test_a_copy_of_every_bundled_case_runs(command, tmp_path, name):
    assert name in command("cases")
    command("init", name)
    printed = command("run", f"{name}.yaml", "--set", "particles=40", *BRIEF[tpdf.Case.load(name).kind])
    assert "Took" in printed
    assert xr.load_dataset(tmp_path / f"{name}.nc").complete
    assert (tmp_path / f"{name}.png").stat().st_size > 10_000


def test_results_are_overlaid(command, tmp_path):
    for model in ("iem", "mc"):
        command(
            "run", "syngas-m-modelled", "-o", f"{model}.nc", "--set", f"mixing.model={model}", *BRIEF["jet"]
        )
    command("plot", "iem.nc", "mc.nc", "-o", "figures", "--format", "svg")
    figures = sorted((tmp_path / "figures").iterdir())
    assert len(figures) == 5
    for text in (path.read_text(encoding="utf-8") for path in figures):
        assert all(
            words in text
            for words in ("syngas-m-modelled, IEM", "syngas-m-modelled, MC", "k-epsilon model, not DNS")
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "syngas"], "Did you mean 'syngas-"),
        (["run", "syngas-m", "--set", "particles"], "key=value"),
        (["init", "pasr"], "Choose from"),
        (["plot", "absent.nc"], "does not exist"),
    ],
)
def test_bad_input_gets_a_message(command, arguments, message):
    assert message in command(*arguments, status=2)


@pytest.mark.filterwarnings("always")
def test_running_a_bundled_name_beside_an_edited_copy_says_so(command, tmp_path):
    (tmp_path / "inert-decay.yaml").write_text("kind: box")
    assert "give inert-decay.yaml" in command("run", "inert-decay", "--set", "particles=40")


def test_init_does_not_overwrite(command):
    command("init", "syngas-m")
    assert "exists" in command("init", "syngas-m", status=2)


def test_help_does_not_import_the_solver():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "tpdf", "--help"], capture_output=True, text=True
    )
    assert "sweep" in done.stdout
    assert not [name for name in ("numpy", "numba", "cantera") if name in done.stderr]
