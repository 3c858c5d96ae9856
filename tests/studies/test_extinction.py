import cantera as ct
import pytest
import xarray as xr

import tpdf
from tpdf._chemistry.loading import load_gas
from tpdf._cli.app import main
from tpdf._studies import extinction
from tpdf._studies.bracketing import bracket
from tpdf._studies.extinction import find_extinction

MIXTURE = "H2:2, O2:1, N2:5.76"


def canteras_reactor_burns(residence):
    gas = load_gas("hydrogen")
    gas.TPX = 300, ct.one_atm, MIXTURE
    inlet = ct.Reservoir(gas, clone=True)
    gas.equilibrate("HP")
    stirred = ct.IdealGasConstPressureReactor(gas, clone=True)
    for ends in (inlet, stirred), (stirred, inlet):
        ct.MassFlowController(*ends, mdot=stirred.mass / residence)
    ct.ReactorNet([stirred]).advance(8 * residence)
    return stirred.T > 600


@pytest.mark.filterwarnings("ignore:The step is too long")
def test_a_well_mixed_reactor_goes_out_where_canteras_does():
    times = {"residence_time": 1e-4, "mixing_time": 1e-9, "streams": {"mixture": {"T": 300, "X": MIXTURE}}}
    case = tpdf.Case.load(
        "pasr-hydrogen", {"reactor": times, "time": {"step": 4e-6, "end": 8e-4}, "particles": 64}
    )
    trials = find_extinction(case, tolerance=0.1)
    found = float(trials.extinction_residence_time)
    assert canteras_reactor_burns(1.1 * found)
    assert not canteras_reactor_burns(found / 1.2)


def test_the_command_brackets_the_mixing_time(tmp_path, capsys):
    output = tmp_path / "trials.nc"
    options = ["--along", "mixing-time", "--tolerance", "0.5", "--set", "particles=64", "-o", str(output)]
    with pytest.raises(SystemExit) as end:
        main(["extinction", "pasr-hydrogen", *options])
    assert not end.value.code
    assert "It goes out at" in capsys.readouterr().out
    trials = xr.load_dataset(output)
    burning, out = trials.mixing_time[trials.burning], trials.mixing_time[~trials.burning]
    assert burning.max() == trials.extinction_mixing_time
    assert 1 < out.min() / burning.max() <= 1.5
    assert (trials.residence_time == 2e-3).all()
    assert trials.T_mean[-1] < 400 < trials.T_mean[0]


@pytest.mark.parametrize("limit", [0.02, 0.9, 1.1, 300])
def test_the_bracket_is_found_from_either_side(limit):
    mild, severe = bracket(lambda severity: severity < limit, lambda severity: True, 4, 0.05)
    assert mild < limit <= severe <= 1.05 * mild


@pytest.mark.parametrize(("burns", "message"), [(True, "burns in every"), (False, "goes out in every")])
def test_a_search_without_an_end_gives_up(burns, message, monkeypatch):
    trial = xr.Dataset({"burning": burns, "T_mean": 300, "residence_time": 1, "mixing_time": 1})
    monkeypatch.setattr(extinction, "_trial", lambda case, least_heat: trial)
    with pytest.raises(tpdf.RunError, match=message):
        tpdf.extinction("pasr-hydrogen")


@pytest.mark.parametrize(
    ("name", "overrides", "message"),
    [
        ("inert-decay", {}, "only a reactor"),
        ("pasr-hydrogen", {"chemistry.integrator": "none"}, "cannot burn"),
        ("pasr-hydrogen", {"reactor.streams.fuel.X": "N2:1"}, "cannot burn"),
    ],
)
def test_cases_without_an_extinction_point_are_refused(name, overrides, message):
    with pytest.raises(tpdf.InputError, match=message):
        find_extinction(tpdf.Case.load(name, overrides))
