"""The search for the velocity at which a round jet's flame blows off."""

import warnings
from collections.abc import Callable
from typing import Any

import xarray as xr

from tpdf._errors import InputError, RunError, suggest
from tpdf._kinds import Case, build
from tpdf._kinds.round_jet.domain import RoundJet
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.outcome import is_alight
from tpdf._running.run import run
from tpdf._solver.resolved import case_text
from tpdf._studies.bracketing import bracket

_LINES = ("jet-velocity", "both")
_STRIDE = 1.5


def find_blow_off(
    case: RoundJetCase, along: str, tolerance: float, report: Callable[[str], object]
) -> xr.Dataset:
    """Every trial is a whole run. Along "both" the pilot keeps its proportion, as in the Sandia series."""
    if along not in _LINES:
        raise InputError(f"along: a round jet has no line '{along}'. {suggest(str(along), _LINES)}")
    jet = build(case).domain
    assert isinstance(jet, RoundJet)
    if jet.table or "U" in jet.burner.profiles.points:
        key = "flow.table" if jet.table else "flow.profiles"
        raise InputError(f"{key}: it fixes the velocity, which the search must change. Set it to null.")
    if not jet.reacts:
        raise InputError("This jet cannot burn. Check jet, coflow and chemistry.integrator.")
    trials: dict[float, xr.Dataset] = {}

    def keys(severity: float) -> dict[str, Any]:
        found = {"jet.velocity": severity * case.jet.velocity, "time.step": jet.step / severity}
        if case.pilot and along == "both":
            found["pilot.velocity"] = severity * case.pilot.velocity
        return found | {"reference": None, "output.snapshots": [], "output.interval": None}

    def burns(severity: float) -> bool:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The flame blows off|The jet never burns")
            result = run(case, keys(severity))
        velocity, burning = severity * case.jet.velocity, is_alight(result)
        trials[severity] = result[["burnt_share", "lift_off_height"]].assign(
            jet_velocity=((), velocity, {"units": "m/s"}), burning=burning
        )
        report(f"jet.velocity {velocity:.4g} m/s: {'burns' if burning else 'out'}")
        return burning

    def is_possible(severity: float) -> bool:
        try:
            Case.load(case, keys(severity))
        except InputError:
            return False
        return True

    if not (ends := bracket(burns, is_possible, _STRIDE, tolerance)):
        raise RunError(
            f"No blow-off: the flame {'burns' if trials[1.0].burning else 'is out'} from "
            f"{min(trials) * case.jet.velocity:.3g} to {max(trials) * case.jet.velocity:.3g} m/s. Start from "
            "another jet.velocity with --set."
        )
    mild, severe = (trials[severity].jet_velocity for severity in ends)
    lines = [
        f"It still burns at jet.velocity = {float(mild):.4g} m/s.",
        f"It blows off at {float(severe):.4g} m/s.",
    ]
    if case.pilot:
        lines.append(f"The pilot's velocity {'grew in proportion' if along == 'both' else 'was kept'}.")
    if jet.holder:
        lines.append(f"This depends on flame_holder, which kept the flame lit for {jet.held_until:.3g} m.")
    table = xr.concat([trials[severity] for severity in sorted(trials)], "trial")
    table.attrs = {"case": case_text(case), "along": along, "summary": "\n".join(lines)}
    return table.assign(extinction_velocity=mild)
