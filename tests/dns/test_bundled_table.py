"""The tables that `tpdf dns` made of the six jets: what made them, and the regime that they are in."""

from functools import cache

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf.cases.papers.krisman.runs import E1, E3, ETHYLENE, SYNGAS, M, times_of

JETS = (*SYNGAS, *ETHYLENE)
each_jet = pytest.mark.parametrize("name", [*JETS, "syngas-l-narrow"])


@cache
def table_of(name):
    """With its time in jet times."""
    case = tpdf.Case.load(name)
    table = xr.load_dataset(case.flow.table)
    return table.assign_coords(time=table.time / case.jet.jet_time)


def reignition_time(name):
    """When the burning share has come half of the way back from its least."""
    share = table_of(name).burning_share
    back = (share.time > share.idxmin()) & (share > (1 + share.min()) / 2)
    return float(back.idxmax()) if back.any() else np.inf


def test_together_they_are_small():
    assert sum(tpdf.Case.load(name).flow.table.stat().st_size for name in JETS) < 15e6


@each_jet
def test_the_case_as_it_stands_would_make_its_table_again(name, tmp_path):
    (tmp_path / "made.yaml").write_text(table_of(name).dns_case, encoding="utf-8")
    made, case = tpdf.Case.load(tmp_path / "made.yaml"), tpdf.Case.load(name, {"flow.table": None})
    for key in ("mechanism", "jet", "flow", "dns", "seed", "pressure"):
        assert getattr(made, key) == getattr(case, key)
    assert table_of(name).source.startswith("tpdf's own DNS, not the Sandia data")


@each_jet
def test_it_is_resolved_and_keeps_its_fuel_to_the_end(name):
    table = table_of(name)
    assert float(table.time[-1]) == pytest.approx({E3: 150}.get(name, 74 if name in ETHYLENE else 50), 1e-3)
    assert {"Z_rms", "T_mean", "conditional_T_pdf", "conditional_Y_pdf", "c_phi_mean"} <= set(table)
    assert abs(float(table.summary.split("unexplained: ")[1].split("%")[0])) < 5
    fuel = (table.density * table.Z_mean).integrate("y")
    np.testing.assert_allclose(fuel, fuel[0], rtol=5e-3)


@pytest.mark.parametrize("names", [SYNGAS, ETHYLENE])
def test_extinction_grows_from_flame_to_flame_and_leaves_gas_to_judge_by(names):
    first, second, third = (float(table_of(name).burning_share.min()) for name in names)
    assert first > second > third
    for name in names:
        assert table_of(name).stoichiometric_share.interp(time=[t - 0.1 for t in times_of(name)]).min() > 0.03


def test_syngas_goes_out_near_20_jet_times_and_recovers():
    assert table_of(M).burning_share.min() < 0.5
    for name in SYNGAS:
        assert 10 <= table_of(name).burning_share.idxmin() <= 30
        assert table_of(name).burning_share[-1] > 0.95


def test_ethylene_3_reignites_much_later_than_ethylene_1():
    assert reignition_time(E1) < 74
    assert reignition_time(E3) > 1.5 * reignition_time(E1)
