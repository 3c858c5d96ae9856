from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._figures.standard import draw_overview, figures_of
from tpdf._results.reference import error_lines, errors, reference_of, with_reference
from tpdf._results.result import read_result
from tpdf._results.summary import summarise
from tpdf._studies.gathering import gather
from tpdf._tables.format.table import read_table, write_table

SAMPLES = Path(__file__).parents[2] / "samples"
CELLS, WIDTH = 10, 2.0
CENTRES = (np.arange(CELLS) + 0.5) * WIDTH / CELLS
BRIEF = {"mesh.cells": 8, "particles": 40, "time.end": 1e-6, "output.interval": 4e-7}


def profiles(times, y, **fields):
    """Each field is a number, or a function of time and y."""
    grid = xr.Dataset(coords={"time": np.array(times, float), "y": y}, attrs={"source": "made up"})
    zero = 0 * grid.time + 0 * grid.y
    return grid.assign(
        {name: zero + (f(grid.time, grid.y) if callable(f) else f) for name, f in fields.items()}
    )


def table(times=(0, 1, 2), **fields):
    return profiles(times, np.linspace(0, WIDTH, 41), **{"density": 1.0} | fields)


def run(times=(0, 1, 2), **fields):
    return profiles(times, CENTRES, **fields)


def test_the_reference_is_averaged_over_cells_as_particles_would_be():
    fields = {"density": lambda t, y: 0.2 + y, "Z_mean": lambda t, y: 1 - y / 2, "Z_rms": 0.02}
    reference = reference_of(with_reference(run(Z_mean=0, Z_rms=0), table(**fields))).isel(time=1)
    # The centre of mass of a cell with a linear density, and the variance about it.
    uniform = (WIDTH / CELLS) ** 2 / 12
    shift = uniform / (0.2 + CENTRES)
    np.testing.assert_allclose(reference.Z_mean, 1 - (CENTRES + shift) / 2, atol=3e-5)
    np.testing.assert_allclose(reference.Z_rms, np.sqrt(0.02**2 + (uniform - shift**2) / 4), rtol=2e-3)


def test_the_errors_are_relative_l2_norms_and_temperature_counts_from_the_coldest_gas():
    truth = table(Z_mean=0.5, Z_rms=lambda t, y: 0.1 * t, T_mean=lambda t, y: 500 + 500 * t)
    result = run(
        Z_mean=lambda t, y: 0.5 + 0.1 * (y < 0.2) + 9 * (t == 0),
        Z_rms=lambda t, y: 0.11 * t,
        T_mean=lambda t, y: 500 + 500 * t - 100 * (t == 2),
    )
    compared = with_reference(result, truth)
    expected = {"Z_mean": 0.2 / np.sqrt(CELLS), "Z_rms": 0.1, "T_mean": 100 / np.hypot(500, 1000)}
    assert errors(compared) == pytest.approx(expected)
    np.testing.assert_allclose(compared.Z_rms_error, [np.nan, 0.1, 0.1])
    np.testing.assert_allclose(compared.T_mean_error, [np.nan, 0, 0.1], atol=1e-12)
    first, second = error_lines(compared, jet_time=0.5)
    assert first.endswith("mean Z 6.3%, rms Z 10.0%, mean T 8.9%")
    assert second.endswith("-100 K, after 4 jet times")


def test_gaps_and_a_uniform_temperature_are_not_judged():
    truth = table(Z_mean=lambda t, y: (0.5 + 0 * y).where(y < 1.5), T_mean=300)
    result = run(Z_mean=lambda t, y: (0.6 + 0 * y).where(y > 0.2), T_mean=301)
    assert errors(with_reference(result, truth)) == pytest.approx({"Z_mean": 0.2})


@pytest.mark.parametrize(
    ("table_times", "compared_at"),
    [
        (np.arange(0, 3, 0.25), [0, 1, 2]),
        ([0, 1.5, 2.1], [0, 1.5]),
        ([7, 8, 9.001], [0, 1, 2.001]),
        ([-1, 0.5, 9], [0.5]),
    ],
)
def test_only_the_tables_own_times_are_compared_on_the_runs_clock(table_times, compared_at):
    origin = max(table_times[0], 0)
    truth = table(table_times, Z_mean=lambda t, y: 1 + t - origin)
    compared = with_reference(run(Z_mean=lambda t, y: 1 + t), truth)
    np.testing.assert_allclose(compared.reference_time, compared_at)
    assert errors(compared)["Z_mean"] < 1e-3


def test_another_table_replaces_the_reference():
    first = with_reference(run(Z_mean=0.5, T_mean=400), table(Z_mean=0.5, T_mean=lambda t, y: 300 + 50 * y))
    second = with_reference(first, table((0, 2), Z_mean=0.4).assign_attrs(source="another"))
    assert errors(second) == pytest.approx({"Z_mean": 0.25})
    assert "T_mean_error" not in second
    assert reference_of(second).source == "another"


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    """A run on a table with statistics, read back once that table is gone."""
    folder = tmp_path_factory.mktemp("reference")
    sample = read_table(SAMPLES / "table-v1.nc").assign_coords(time=[0, 1e-6])
    write_table(
        sample.drop_vars([name for name in sample if name.startswith("initial")]), folder / "table.nc"
    )
    tpdf.run("syngas-m-modelled", BRIEF | {"flow.table": folder / "table.nc"}, output=folder / "out.nc")
    (folder / "table.nc").unlink()
    return read_result(folder / "out.nc")


def test_the_summary_gives_the_errors_and_whose_statistics_they_are(compared):
    summary = summarise(compared)
    assert "Source: a manufactured field" in summary
    assert f"rms Z {float(compared.Z_rms_error[-1]):.1%}" in summary


def test_a_table_without_statistics_adds_nothing():
    result = tpdf.run("syngas-m-modelled", BRIEF)
    assert reference_of(result) is None
    assert "rror" not in summarise(result)


def draw_all(results):
    return [(name, draw(results)) for name, draw in figures_of(results).items() if name != "overview"]


def shows_reference(figure):
    texts = figure.findobj(lambda artist: hasattr(artist, "get_text"))
    return any("reference: a manufactured field" in text.get_text() for text in texts)


def test_every_figure_shows_the_reference_once(compared):
    figures = dict(draw_all([compared, read_result(SAMPLES / "result-v1.nc"), compared]))
    assert len(figures) == 5
    assert all(map(shows_reference, [*figures.values(), draw_overview([compared])]))
    reference, *results = figures["history"].axes[0].lines
    assert len(results) == 3
    np.testing.assert_array_equal(reference.get_ydata(), compared.reference_T_mean.max("y"))


@pytest.mark.parametrize(
    ("kept", "showing"),
    [("Z_rms", {"history", "profiles"}), ("conditional_T_mean", {"conditional"})],
)
def test_a_partial_reference_is_drawn_where_it_can_be(compared, kept, showing):
    partial = with_reference(compared, read_table(SAMPLES / "table-v1.nc")[["density", kept]])
    assert {name for name, figure in draw_all([partial]) if shows_reference(figure)} == showing
    assert not shows_reference(draw_overview([partial]))


def test_a_sweep_gathers_the_errors(compared):
    study = gather([compared, compared.isel(reference_time=[0])], {"seed": [1, 2]})
    np.testing.assert_array_equal(study.Z_mean_error.sel(seed=1), compared.Z_mean_error)
