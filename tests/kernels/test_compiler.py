"""The code that leans on Numba's internals, tried directly, and on a Numba that lacks some of them."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from tpdf.kernels import compiler
from tpdf.kernels.compiler.lanes import WIDTH, Rows, lane_inline, lane_kernel, magnitude, spread
from tpdf.kernels.compiler.packing import packed
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import add_up, at_least, bits, load, store, where
from tpdf.kernels.jit import kernel

ROOT = Path(__file__).parents[2]


class Tables(NamedTuple):
    factor: float
    weights: np.ndarray
    rows: Rows


@lane_inline
def _weighted(tables, first, end):
    total = spread(0.0, tables.rows)
    for k in span(first, end):
        total += tables.weights[1, k] * magnitude(tables.rows[k])
    return total


@lane_kernel
def _combine(tables):
    total = tables.factor * _weighted(tables, 1, 3)
    tables.rows[0] = where(tables.rows[1] > 0.0, total, at_least(tables.rows[2], 0.5))
    return bits(tables.rows[1] > 0.0)


@kernel
def _square_four(values, first):
    vector = load(values, first, 4)
    store(values, first, vector * vector)
    return add_up(vector)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_lanes_spans_and_packed_tables_do_what_numpy_does(dtype):
    rng, rows = np.random.default_rng(0), Rows(3, dtype)
    rows.array[:], weights = rng.normal(size=(3, WIDTH)), rng.random((2, 3))
    _, a, b = rows.array.copy()
    mask = _combine(packed(Tables(2.0, weights, rows)))
    np.testing.assert_allclose(
        rows[0], np.where(a > 0, 2 * weights[1, 1:] @ np.abs([a, b]), np.maximum(b, 0.5)), 1e-6
    )
    assert [bool(mask >> lane & 1) for lane in range(WIDTH)] == list(a > 0)


def test_vectors_touch_only_their_own_items():
    values = np.arange(7.0)
    assert _square_four(values, 2) == 14
    assert values.tolist() == [0, 1, 4, 9, 16, 25, 6]


def test_no_other_file_imports_the_internals_and_the_bound_is_that_of_the_package():
    sources = [path for folder in ("tpdf", "kernels", "cases") for path in (ROOT / folder).rglob("*.py")]
    leaning = [
        it
        for it in sources
        if re.search(r"(?m)^ *(from|import) (llvmlite|numba\.core)", it.read_text("utf-8"))
    ]
    assert {path.parent.name for path in leaning} == {"compiler"}
    assert (
        compiler.TRIED
        in tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    )


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_without_the_internals_of_its_shortcuts_plain_numba_gives_the_same_with_a_notice():
    done = python(
        "import numba, runpy, numpy, tpdf; numba.njit(lambda: 0)(); del numba.core.caching.NullCache\n"
        f"runpy.run_path({__file__!r})['test_lanes_spans_and_packed_tables_do_what_numpy_does'](numpy.float32)\n"
        "print(tpdf.mix([0.0, 1.0], 50, 'iem').round(6))"
    )
    assert done.stdout.strip() == "[0.5 0.5]", done.stderr
    assert "compiles its kernels anew" in done.stderr


@pytest.mark.parametrize(
    ("before", "environment", "message"),
    [
        ("import numba.core.event as e; del e.install_listener", {}, "pip install 'numba>="),
        ("", {"NUMBA_DISABLE_JIT": "1"}, "NUMBA_DISABLE_JIT is set"),
    ],
)
def test_a_numba_that_cannot_serve_is_named_without_a_traceback(before, environment, message, tmp_path):
    words = ["run", "inert-decay", "-o", str(tmp_path / "out.nc")]
    done = python(f"{before}\nfrom tpdf._cli.app import main; main({words})", **environment)
    assert done.stderr.startswith("Error: ") and message in done.stderr and "Traceback" not in done.stderr
