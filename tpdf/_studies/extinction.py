"""The search for the stirred reactor's extinction point (Ren and Pope 2004, section 3.3)."""

import re
import warnings
from collections.abc import Callable
from typing import Any

import xarray as xr

from tpdf._base.ranks import Ranks
from tpdf._errors import InputError, RunError, suggest
from tpdf._kinds import Case
from tpdf._kinds.reactor.domain import AVERAGED_RESIDENCE_TIMES, Reactor
from tpdf._kinds.reactor.keys import ReactorCase
from tpdf._kinds.reactor.report import OUT
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._running.run import run
from tpdf._solver.resolved import case_text
from tpdf._studies.blow_off import find_blow_off
from tpdf._studies.bracketing import bracket

# The powers of the severity by which the residence time and the mixing time are scaled.
_POWERS = {"both": (-1, -1), "residence-time": (-1, 0), "mixing-time": (0, 1)}
_STRIDE = 4.0
_MOST_STEPS = 100_000


def find_extinction(
    case: Case,
    along: str | None = None,
    tolerance: float = 0.05,
    threshold: float = 0.05,
    report: Callable[[str], object] = lambda line: None,
) -> xr.Dataset:
    """Bracket the extinction point in strides from the case's own times, and then bisect.

    Every trial is a whole run from a burnt start. It burns if its heat release in the last residence time is
    above `threshold` times the most that mixing allows: the feed's heat over τ_res + τ_mix.
    The result lists the trials, from the mildest to the most severe.
    """
    for name, value in ("tolerance", tolerance), ("threshold", threshold):
        if not 0 < value <= 1:
            raise InputError(f"{name}: {value} is not a share. Give one above 0, and at most 1.")
    if isinstance(case, RoundJetCase):
        return find_blow_off(case, along or "jet-velocity", tolerance, report)
    if not isinstance(case, ReactorCase):
        raise InputError(
            f"kind: only a reactor or a round jet has an extinction point, not a {case.kind}. Try "
            "pasr-hydrogen or sandia-f."
        )
    if (along := along or "both") not in _POWERS:
        raise InputError(f"along: there is no line '{along}'. {suggest(str(along), _POWERS)}")
    feed = Reactor(case, Ranks()).feed
    if not feed.can_burn or case.chemistry.integrator == "none":
        raise InputError("This reactor cannot burn. Check reactor.streams and chemistry.integrator.")
    trials: dict[float, xr.Dataset] = {}

    def burns(severity: float) -> bool:
        trials[severity] = trial = _trial(_scaled(case, along, severity), threshold * feed.heat)
        report(f"{_times(trial)}: {'burns' if trial.burning else 'out'}, T_mean {float(trial.T_mean):.0f} K")
        return bool(trial.burning)

    ends = bracket(burns, lambda severity: _is_affordable(_scaled(case, along, severity)), _STRIDE, tolerance)
    if not ends:
        raise RunError(
            f"No extinction point: the reactor {'burns' if trials[1.0].burning else 'goes out'} in every "
            "trial. Start from other times with --set, or search --along another line."
        )
    mild, severe = ends
    summary = f"It still burns at {_times(trials[mild])}.\nIt goes out at {_times(trials[severe])}."
    table = xr.concat([trials[severity] for severity in sorted(trials)], "trial")
    table.attrs = {"case": case_text(case), "along": along, "threshold": threshold, "summary": summary}
    return table.assign(
        extinction_residence_time=trials[mild].residence_time, extinction_mixing_time=trials[mild].mixing_time
    )


def _is_affordable(case: ReactorCase) -> bool:
    """The number of steps grows without bound as the mixing time falls behind the residence time."""
    domain = Reactor(case, Ranks())
    return domain.end / domain.step <= _MOST_STEPS


def _scaled(case: ReactorCase, along: str, severity: float) -> ReactorCase:
    """The case at other times, averaging over its last residence time. Step and end keep their proportion."""
    times = case.reactor.residence_time, case.reactor.mixing_time
    residence, mixing = (time * severity**power for time, power in zip(times, _POWERS[along], strict=True))
    length = case.time.end / times[0] if case.time.end else case.reactor.settling + AVERAGED_RESIDENCE_TIMES
    start = "burnt" if case.reactor.start == "unburnt" else case.reactor.start
    reactor = {"residence_time": residence, "mixing_time": mixing, "start": start}
    overrides: dict[str, Any] = {
        "reactor": reactor | {"settling": max(length - 1, 0)},
        "time.end": length * residence,
        "output": {
            "interval": length * residence,
            "snapshots": [],
            "snapshot_interval": None,
            "trajectories": 0,
            "pdf_species": [],
        },
    }
    if case.time.step:
        overrides["time.step"] = case.time.step * min(residence, mixing) / min(times)
    scaled = Case.load(case, overrides)
    assert isinstance(scaled, ReactorCase)
    return scaled


def _trial(case: ReactorCase, least_heat: float) -> xr.Dataset:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", re.escape(OUT[0]))
        result, options = run(case), case.reactor
    names = {f"stationary_{name}": name for name in ("T_mean", "T_stoich", "heat_release")}
    trial = xr.Dataset({name: result[long] for long, name in names.items() if long in result})
    return trial.assign(
        residence_time=((), options.residence_time, {"units": "s"}),
        mixing_time=((), options.mixing_time, {"units": "s"}),
        burning=bool(trial.heat_release * (options.residence_time + options.mixing_time) > least_heat),
    )


def _times(trial: xr.Dataset) -> str:
    return f"residence time {float(trial.residence_time):.3e} s, mixing time {float(trial.mixing_time):.3e} s"
