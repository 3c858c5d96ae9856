"""The bundled cases on the tables of their DNS, and cases that those tables do not fit."""

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._input.bundled import bundled_folder
from tpdf._kinds import build
from tpdf._results.reference import errors
from tpdf._tables.format.box import pooled, read_box_table

TABLES = bundled_folder() / "tables"
BRIEF = {"particles": 400, "time.end": 1.8e-5, "output.snapshots": []}


@pytest.mark.parametrize(
    ("case", "keys"),
    [
        ("premixed-kernel", {}),
        ("premixed-kernel", {"chemistry.integrator": "none"}),
        *(("cmc-hydrogen", {"box.kinetics": scheme}) for scheme in ("detailed", "two-step", "one-step")),
    ],
)
def test_each_chemistry_has_a_table_that_was_made_by_the_case_as_it_stands(case, keys, tmp_path):
    case = tpdf.Case.load(case, keys)
    (table,) = (it for it in map(read_box_table, case.box.table) if it.chemistry == case._chemistry)
    (tmp_path / "made.yaml").write_text(table.dns_case)
    made = tpdf.Case.load(tmp_path / "made.yaml")
    assert (made.dns, made.time.end, table.dns_start) == (case.dns, case.time.end, case._start_text)
    assert table.source.startswith("tpdf's own DNS")


def test_the_tables_of_boxes_are_small():
    assert sum(path.stat().st_size for name in ("cmc", "premixed") for path in TABLES.glob(f"{name}*")) < 3e6


def test_iem_dd_mixes_at_the_rates_of_the_dns_and_is_drawn_beside_it():
    result = tpdf.run("premixed-kernel", BRIEF | {"mixing.model": "iem-dd"})
    dns = pooled(read_box_table(TABLES / "premixed-kernel-dns.nc")).isel(time=slice(3))
    species = ["H2", "H", "OH", "CO", "O2"]
    np.testing.assert_allclose(*(each.mixing_rate.sel(species=species) for each in (result, dns)), rtol=0.02)
    # Each particle comes from its own part of a quantity that runs from 0 to 1.
    assert float(result.c_mean[0]) == pytest.approx(float(dns.c_mean[0]), abs=1 / 400)
    assert set(errors(result)) >= {"c_rms"}
    figure = tpdf.plot(result)
    assert "tpdf's own DNS" in figure.get_supxlabel()
    assert [len(axes.lines) for axes in figure.axes] == [2] * 6


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"box.start.flame_kernel.diameter": "2 mm"}, "another box.start"),
        ({"box.table": "premixed-kernel-inert-dns"}, "had no chemistry"),
    ],
)
def test_the_table_of_another_case_gives_its_frequency_alone_with_a_warning(keys, words):
    with pytest.warns(UserWarning, match=words):
        result = tpdf.run("premixed-kernel", BRIEF | keys | {"time.end": 1e-6})
    own = tpdf.run("premixed-kernel-modelled", BRIEF | {"time.end": 1e-6, "box.table": None} | _start(keys))
    np.testing.assert_array_equal(result.Y_mean[0], own.Y_mean[0])
    assert "reference" not in result.attrs
    assert result.source.endswith("(its Ω alone)")


def _start(keys):
    return {key: value for key, value in keys.items() if key.startswith("box.start")}


def test_a_given_frequency_takes_the_place_of_the_tables():
    report = build(tpdf.Case.load("premixed-kernel", {"box.mixing_frequency": 77, "time.end": 1e-3}))
    assert report.domain.frequency(9e-4) == 77
    assert report.source.startswith("A given Ω, with the start of tpdf's own DNS")


def test_seeds_are_pooled_as_their_samples_would_be():
    rng = np.random.default_rng(0)
    samples = [rng.normal(shift, size=count) for shift, count in ((0, 5), (3, 20))]
    table = xr.Dataset(
        {
            name: ("seed", [*map(statistic, samples), empty])
            for name, statistic, empty in [
                ("Z_pdf", len, 0),
                ("conditional_T_mean", np.mean, np.nan),
                ("conditional_T_rms", np.std, np.nan),
            ]
        }
    )
    found, together = pooled(table), np.concatenate(samples)
    assert [found.conditional_T_mean, found.conditional_T_rms] == pytest.approx(
        [together.mean(), together.std()]
    )


@pytest.mark.parametrize(
    ("case", "keys", "words"),
    [
        ("premixed-kernel", {"time.end": 1e-3}, "box.table: .* covers 0 to 0.00027 s"),
        ("premixed-kernel", {"box.table": "syngas-l-dns"}, "not the table of a box"),
        ("premixed-kernel", {"box.table": None}, "mixing_frequency: this key is missing"),
        ("premixed-kernel", {"box.table": "cmc-hydrogen-dns", "box.start": None}, "box.start: this key is"),
        ("syngas-l", {"flow.table": "premixed-kernel-dns"}, "is the table of a box"),
    ],
)
def test_a_table_that_cannot_serve_is_refused(case, keys, words):
    with pytest.raises(tpdf.InputError, match=words):
        tpdf.run(tpdf.Case.load(case, keys))
