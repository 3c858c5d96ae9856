"""An output is tried before the run, and belongs to one run at a time."""

import os

import pytest

import tpdf
from tpdf._base.files import claiming
from tpdf._cli.app import main
from tpdf._reproduce.scorecard import _escaped
from tpdf._studies.scores import Row, Scores

SMALL = {"particles": 20, "time.end": 0.1}


@pytest.mark.skipif(os.name == "nt", reason="there a backslash parts folders")
@pytest.mark.parametrize("name", ["a\\b.nc", "a\\b/c.nc", "x" * 240 + ".nc"])
def test_a_name_that_cannot_be_written_is_refused_before_the_first_step(tmp_path, name):
    with pytest.raises(tpdf.InputError, match="cannot be written"):
        tpdf.run("inert-decay", SMALL, output=tmp_path / name)


def test_a_second_run_to_one_output_is_refused(tmp_path):
    with claiming(tmp_path / "out.nc"), pytest.raises(tpdf.InputError, match="by another run"):
        tpdf.run("inert-decay", SMALL, output=tmp_path / "out.nc", overwrite=True)
    tpdf.run("inert-decay", SMALL, output=tmp_path / "out.nc")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.checkpoint.nc", "out.nc"]


def test_what_users_typed_is_no_formula_and_no_markup():
    assert Scores("", {"=cmd()": Row({}, None, 1, 1.0, 1.0, [])}).csv().splitlines()[1].startswith("'=cmd()")
    assert _escaped("[a](b) `c` $d$ _e_ </f> Z_st < 1") == r"\[a\](b) \`c\` \$d\$ \_e\_ \</f> Z_st < 1"


def test_check_says_and_draws_what_was_read_and_runs_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("x/d,r/d,Z,Skew\n8,0,0.9,1\n8,0.5,0.6,1\n")
    (tmp_path / "b.csv").write_text("r/d,U\n0,66\n0.5,46\n")
    with pytest.raises(SystemExit, match="^0$"):
        main(["check", "propane-jet", "--set", "reference=a.csv", "flow.profiles=b.csv"])
    said = capsys.readouterr().out
    assert (
        "a.csv: 2 points of profiles at x/d = 8" in said
        and "Left out: Skew" in said
        and "Inlet: b.csv" in said
    )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "b.csv", "propane-jet-inputs.png"]
