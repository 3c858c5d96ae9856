import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.image import imread

import tpdf
from tpdf._cli.app import main
from tpdf._errors import InputError, RunError
from tpdf._figures.style import new_figure
from tpdf._input.bundled import bundled_folder
from tpdf._reproduce import code, tasks
from tpdf._reproduce.paper import Computation, Finding, Paper, Plot, Run, Score, Verdict
from tpdf._reproduce.presenting import draw
from tpdf._reproduce.reproduction import reproduce
from tpdf._reproduce.tasks import plan_tasks
from tpdf._solver.loop import Loop
from tpdf._studies import child, runner
from tpdf._tables.format.table import read_table, write_table

TABLE = bundled_folder() / "tables" / "syngas-m.nc"
SMALL = {"particles": 20, "mixing.model": "mc", "time.step": 0.1, "time.end": 1.0, "output.interval": 0.5}


def decay(**changes):
    return Run("inert-decay", SMALL | changes, 60)


def square(x):
    return xr.Dataset({"square": x * x / (x != 0)})


def drawing(name):
    def figure_of(results):
        figure = Figure(figsize=(1, 1))
        figure.text(0, 0, str(len(results[name])))
        return figure

    return figure_of


def is_nine(results):
    square = float(results["square"].square)
    return Score(f"|{square:g}| <m>", Verdict.REPRODUCED if square == 9 else Verdict.NOT_REPRODUCED)


PAPER = Paper(
    "A & B",
    "Journal 1.",
    {"decay": decay(), ("same", 1): decay(seed=0), "square": Computation(square, {"x": 3}, 120)},
    [Plot(1, "First <one>.", drawing("decay"), ["decay"]), Plot("S1", "Second.", drawing("square"))],
    {"Squares": [Finding("It is nine.", "3 × 3", is_nine, ["square"])]},
)


@pytest.fixture
def done(monkeypatch):
    """The labels of the tasks that are done. They stay in this process, which saves a child's imports."""
    labels = []

    def attempt(task, threads):
        labels.extend([task.label] if hasattr(task, "label") else [])  # figures and findings have none
        return child.do_here(task, threads)

    monkeypatch.setattr(runner, "attempt", attempt)
    return labels


@pytest.fixture
def command(monkeypatch, tmp_path, capsys, done):
    """`tpdf reproduce`, with PAPER as smith, and with a jet that takes a table as krisman."""

    def jet(size, tables):
        overrides = {"flow.table": tables.get("syngas-m", TABLE), "mixing.c_phi": 2}
        return Paper("Jet", "", {"jet": Run("syngas-m-modelled", overrides, 1)}, [], {})

    monkeypatch.setitem(sys.modules, "tpdf.cases.papers.smith", SimpleNamespace(paper=lambda size: PAPER))
    monkeypatch.setitem(
        sys.modules, "tpdf.cases.papers.krisman", SimpleNamespace(paper=jet, TABLES=["syngas-m"])
    )
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(["reproduce", *map(str, arguments)])
        return ending.value.code, "".join(capsys.readouterr())

    return call


def file_of(run):
    return plan_tasks({"run": run}, Path())["run"].output


def test_it_states_the_cost_and_writes_figures_page_and_scorecard(command, done):
    status, text = command("smith", "--threads", 1)
    assert status == 0
    assert text.index("Estimated cost: 3 min on one core") < text.index("[1/2]")
    assert done == ["square", "decay"]  # the longest first, and identical runs once
    for number in "01", "S1":
        assert Path(f"smith/figure-{number}.png").read_bytes().startswith(b"\x89PNG")
        assert Path(f"smith/figure-{number}.pdf").read_bytes().startswith(b"%PDF")
    page, card = (Path("smith", name).read_text("utf-8") for name in ("index.html", "scorecard.md"))
    for part in "A &amp; B", "First &lt;one&gt;.", ">reproduced<", "tpdf reproduce smith --size standard":
        assert part in page
    assert page.count("data:image/png") == 2
    assert r"| It is nine. | 3 × 3 | \|9\| \<m> | reproduced |" in card
    assert "smoke run" not in page + card
    assert len(list(Path("smith/runs").iterdir())) == 2  # no checkpoint is left


def test_the_scorecard_opens_with_a_summary_and_goes_on_by_subject(tmp_path, done):
    def judged(*verdicts):
        return [Finding(f"It is {each}.", "", lambda _, each=each: Score("", each)) for each in verdicts]

    subjects = {"Means": judged(*Verdict), "PDFs <2>": judged(Verdict.NEEDS_DNS, Verdict.REPRODUCED)}
    reproduce(Paper("", "", {}, [], subjects, ["A note."]), "standard", tmp_path)
    card, page = ((tmp_path / name).read_text("utf-8") for name in ("scorecard.md", "index.html"))
    headline = "6 findings: 2 reproduced, 1 not reproduced, 1 undecided, 2 need the original DNS."
    assert card.startswith(f"**{headline}**\n\n- Means: 1 reproduced, 1 not reproduced, 1 undecided, 1 needs")
    assert [part.count("| It is") for part in card.split("### ")] == [0, 4, 2]
    assert [part.count("<td>It is") for part in page.split("<h3")] == [0, 4, 2]
    assert page.index(headline) < page.index('"#subject-2">PDFs &lt;2&gt;') < page.index("A note.")
    assert 'id="subject-2">PDFs &lt;2&gt;' in page


def test_a_quick_page_says_that_it_is_not_converged(command):
    assert "not converged" in command("smith", "--size", "quick")[1]
    for name in "index.html", "scorecard.md":
        assert "smoke run" in Path("smith", name).read_text("utf-8")


def test_a_quick_figure_says_so_on_its_face_and_hides_nothing(tmp_path):
    def image(size):
        return imread(draw(Plot(size, "", lambda _: new_figure([], 1, 1)[0]), {}, tmp_path, size, print).png)

    plain, marked = image("standard"), image("quick")
    strip, rest = np.split(marked, [len(marked) - len(plain)])
    assert (strip[..., :3] == [1, 0, 0]).all(axis=-1).sum() > 500
    np.testing.assert_allclose(rest, plain, atol=0.01)


def test_an_estimate_writes_nothing(command, done):
    status, text = command("smith", "--estimate", "--threads", 2)
    assert (status, done, os.listdir()) == (0, [], [])
    assert "3 min on one core, or 90 s at best on 2" in text


def test_one_figure_takes_only_its_own_runs(command, done):
    assert command("smith", "--figure", 1)[0] == 0
    assert done == ["decay"]
    assert sorted(os.listdir("smith")) == ["figure-01.pdf", "figure-01.png", "runs"]


def test_only_changed_or_damaged_runs_are_done_again(tmp_path, done):
    reproduce(PAPER, "standard", tmp_path)
    done.clear()
    reproduce(replace(PAPER, plots=[Plot(1, "Other.", drawing("square"))]), "standard", tmp_path)
    assert done == []
    changed = replace(PAPER, runs=PAPER.runs | {"square": Computation(square, {"x": 4}, 120)})
    (tmp_path / "runs" / file_of(decay())).write_text("half a file")
    reproduce(changed, "standard", tmp_path, threads=1)
    assert done == ["square", "decay"]
    assert "| not reproduced |" in (tmp_path / "scorecard.md").read_text("utf-8")


@pytest.mark.parametrize("change", [{"particles": 21}, {"seed": 1}, {"time.end": 2}, {"mixing.model": "iem"}])
def test_another_case_is_another_file(change):
    assert file_of(decay(**change)) != file_of(decay())


@pytest.mark.parametrize(
    ("edited", "case_is_kept", "computation_is_kept"),
    [
        ("loop.py", False, False),
        ("jit.py", False, False),
        ("hydrogen.yaml", False, False),
        ("findings.py", True, False),
        ("page.py", True, True),
    ],
)
def test_runs_of_other_code_are_not_reused(monkeypatch, edited, case_is_kept, computation_is_kept):
    runs, read = (decay(), Computation(square, {"x": 3}, 1)), Path.read_bytes
    before = list(map(file_of, runs))
    monkeypatch.setattr(tasks, "code_checksum", code.code_checksum.__wrapped__)
    monkeypatch.setattr(Path, "read_bytes", lambda path: read(path) + b"#" * (path.name == edited))
    assert [file_of(run) in before for run in runs] == [case_is_kept, computation_is_kept]


def test_a_table_counts_by_its_content(tmp_path):
    def files(table):
        case = tpdf.Case.load("syngas-m-modelled", {"flow.table": table})
        runs = Run("syngas-m-modelled", {"flow.table": table}, 1), Computation(square, {"x": case}, 1)
        return {*map(file_of, runs), file_of(Computation(square, {"x": table}, 1))}

    copy = Path(shutil.copy(TABLE, tmp_path / "copy.nc"))
    assert files(copy) == files(TABLE)
    task = plan_tasks({"jet": Run("syngas-m-modelled", {"flow.table": copy}, 1)}, tmp_path)["jet"]
    table = read_table(copy)
    table.diffusivity.values *= 2
    write_table(table, copy)
    assert not files(copy) & files(TABLE)
    with pytest.raises(RunError, match="has changed"):
        task()


def test_a_broken_off_run_goes_on_from_its_checkpoint(tmp_path, monkeypatch, done):
    paper = Paper("", "", {"decay": decay(**{"checkpoint.interval": 1e-9})}, [], {})
    steps, advance = [], Loop.advance

    def failing_once(loop, dt):
        steps.append(loop.steps)
        if len(steps) == 4:
            raise RunError("The power failed.")
        advance(loop, dt)

    monkeypatch.setattr(Loop, "advance", failing_once)
    with pytest.raises(RunError, match="1 of the runs"):
        reproduce(paper, "standard", tmp_path)
    lines = []
    reproduce(paper, "standard", tmp_path, report=lines.append)
    assert "1 to resume" in lines[0]
    assert steps == [0, 1, 2, 3, *range(3, 10)]
    resumed = xr.load_dataset(tmp_path / "runs" / file_of(decay()))
    np.testing.assert_array_equal(resumed.phi_rms, tpdf.run("inert-decay", SMALL).phi_rms)


def test_a_variant_of_a_figure_sorts_beside_it(tmp_path, done):
    reproduce(replace(PAPER, plots=[replace(PAPER.plots[0], number="1-L")]), "standard", tmp_path)
    assert [path.name for path in tmp_path.glob("*.png")] == ["figure-01-L.png"]


def test_what_fails_does_not_take_the_rest_with_it(tmp_path, done):
    reproduce(PAPER, "standard", tmp_path)
    paper = replace(
        PAPER,
        runs=PAPER.runs | {"square": Computation(square, {"x": 0}, 1)},
        plots=[Plot(2, "Undeclared.", drawing("decay"), needs=[]), *PAPER.plots],
    )
    with pytest.raises(RunError, match="1 of the runs, 2 of the figures, 1 of the measures failed"):
        reproduce(paper, "standard", tmp_path)
    assert [path.name for path in tmp_path.glob("*.png")] == ["figure-01.png"]
    page = (tmp_path / "index.html").read_text("utf-8")
    assert "could not be drawn. The run square failed. ZeroDivisionError" in page
    assert ">not judged<" in page


def test_a_task_can_be_sent_to_a_child_process(tmp_path):
    paper = Paper("", "", {"data": Computation(xr.Dataset, {"attrs": {"source": "a child"}}, 1)}, [], {})
    reproduce(paper, "standard", tmp_path)
    assert "Source: a child" in (tmp_path / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["smyth"], "Did you mean 'smith'?"),
        (["smith", "--size", "huge"], "standard"),
        (["smith", "--figure", "1,3"], "no figure 3. Choose from: 1, S1."),
        (["smith", "--tables", "."], "use no tables"),
        (["smith", "-o", "site"], "was not written by `tpdf reproduce`"),
        (["smith", "-o", "bad/syngas-m.nc"], "cannot be written"),
        (["krisman", "--tables", "absent"], "is not a folder"),
        (["krisman", "--tables", "site"], "holds none of syngas-m.nc"),
        (["krisman", "--tables", "bad"], "syngas-m.nc"),
    ],
)
def test_bad_input_stops_it_before_any_run(command, done, arguments, message):
    for file in Path("site/index.html"), Path("bad/syngas-m.nc"):
        file.parent.mkdir()
        file.write_text("mine")
    status, text = command(*arguments)
    assert (status, done, sorted(os.listdir())) == (2, [], ["bad", "site"])
    assert message in text
    assert Path("site/index.html").read_text() == "mine"


@pytest.mark.filterwarnings("default")
def test_the_users_table_reaches_the_runs_and_is_checked_first(command, done):
    write_table(read_table(TABLE).drop_vars(["k", "epsilon"]), "syngas-m.nc")
    Path("syngas_m.nc").touch()
    status, text = command("krisman", "--tables", ".")
    assert (status, done) == (2, [])
    assert "syngas_m.nc is not used" in text
    assert "In the run jet: " in text
    assert "c_phi" in text


def test_a_bad_declaration_is_refused(tmp_path):
    with pytest.raises(ValueError, match="needs 'absent'"):
        replace(PAPER, plots=[Plot(1, "", drawing("absent"), ["absent"])])
    with pytest.raises(ValueError, match="same number"):
        replace(PAPER, plots=[PAPER.plots[0]] * 2)
    with pytest.raises(InputError, match="In the run a, 1: "):
        plan_tasks({("a", 1): decay(particles=0)}, tmp_path)


@given(st.lists(st.floats(0.1, 1e4), min_size=1, max_size=30), st.integers(1, 64))
def test_no_run_outlasts_an_even_share_of_the_work(costs, cores):
    share = sum(costs) / cores
    for seconds in costs:
        threads = runner.threads_for(seconds, sum(costs), cores)
        assert 1 <= threads <= cores
        assert (threads - 1) * share < seconds * (1 + 1e-9) <= threads * share * (1 + 1e-8)
