"""The manual's examples work. Each page's blocks run in order, in one folder, on shrunken cases.

- A block whose first line is a comment with a file's name is saved as that file.
- Python runs, and so do whole cases in YAML and the `tpdf` commands, without a launcher such as mpiexec.
- Below a line ``<!-- not run: why -->``, Python is only compiled, and commands have only their options
  checked. The same goes for synopses, and for the commands that cannot be shrunk.
"""

import re
import shlex
import shutil
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from matplotlib.figure import Figure

import tpdf
from tpdf._cli.app import main

BLOCK = re.compile(r"^(<!-- not run: .*?-->\n)?```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"(?:^|bin/|^(?:mpiexec|srun) .*? )tpdf ([^&\n]*)", re.MULTILINE)
TOO_LONG = ("dns", "reproduce", "converge", "calibrate")

pytestmark = pytest.mark.filterwarnings("ignore")  # so few particles call for several


def shrunk(source, overrides=None):
    """The keys that cut a case down to a few particles and steps."""
    case = tpdf.Case.load(source, overrides)
    keys = {"particles": 24} | ({"mesh.cells": 12} if hasattr(case, "mesh") else {})
    if case.kind == "round-jet":
        return keys | {"length": case.jet.diameter / 4}
    if case.kind == "reactor":
        residence = case.reactor.residence_time
        return keys | {"reactor.settling": 1, "time.step": residence / 4, "time.end": 2 * residence}
    return keys | {"time.end": {"jet": 2e-6, "mean-gradient": 0.05}.get(case.kind, 1e-5)}


@pytest.fixture
def follow(root, tmp_path, monkeypatch, capsys, in_this_process):
    """A function that does what a page says."""
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "examples", raising=False)
    # Rendering would take most of the time, and has tests of its own.
    monkeypatch.setattr(Figure, "savefig", lambda figure, path, **options: Path(path).touch())
    plt.switch_backend("agg")
    run = tpdf.run

    def run_shrunk(case, overrides=None, **options):
        return run(case, dict(overrides or {}) | shrunk(case, overrides), **options)

    monkeypatch.setattr(tpdf, "run", run_shrunk)

    def call(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(arguments)
        printed = "".join(capsys.readouterr())
        assert ended.value.code == 0, f"tpdf {' '.join(arguments)}\n{printed}"
        return printed

    def command(line, runs):
        words = shlex.split(line, comments=True)
        if not runs or words[0] in TOO_LONG or " [-" in line:
            known = call(*words[: 2 if words[0] == "table" else 1], "--help").replace(",", " ").split()
            assert set(re.findall(r"(?<=[ \[])--?[a-z][\w-]*", line)) <= set(known), line
        elif words[0] == "extinction":  # it scales the case's times, so the case must be shrunk first
            call(*words, "--set", *(f"{key}={value}" for key, value in shrunk(words[1]).items()))
        else:
            call(*words)

    def follow(text):
        names = {}
        for skipped, language, code in BLOCK.findall(text):
            if named := re.match(r"# (\w+\.(?:py|yaml))\b", code):
                Path(named[1]).write_text(code, encoding="utf-8")
            elif language == "python":
                compiled = compile(code, "the page", "exec")
                if not skipped:
                    exec(compiled, names)
            elif language == "yaml" and code.startswith("kind:") and not skipped:
                Path("block.yaml").write_text(code, encoding="utf-8")
                tpdf.run("block.yaml")
            elif language in ("", "sh", "bash"):
                for line in COMMAND.findall(code.replace("\\\n", " ")):
                    command(line, runs=not skipped)

    yield follow
    plt.close("all")


def test_the_examples_work(follow, page):
    follow(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "block",
    [
        "```bash\ncd . && .venv/bin/tpdf run no-such-case\n```",
        "```\ntpdf run CASE [--no-such-option]\n```",
        "```python\nimport tpdf\ntpdf.run('inert-decay').no_such_variable\n```",
        "```yaml\nkind: box\nno_such_key: 1\n```",
        "<!-- not run: too long -->\n```bash\nmpiexec -n 2 tpdf sweep syngas-m --no-such-option\n```",
    ],
)
def test_a_faulty_example_is_noticed(follow, block):
    with pytest.raises((AssertionError, AttributeError, tpdf.InputError), match="no.such"):
        follow(block)
