"""What a case calls for a warning of before it runs, and which of its keys have no effect."""

from contextlib import suppress
from typing import Any

from tpdf._errors import InputError
from tpdf._input.bundled import bundled_cases
from tpdf._kinds import Case
from tpdf._running.schedule import Schedule
from tpdf._solver.domain import Domain
from tpdf._solver.report import Report
from tpdf._solver.resolved import chosen_keys


def notices(report: Report, schedule: Schedule) -> list[str]:
    domain = report.domain
    missed = [f"output.snapshots: the run ends before {late:g} s." for late in schedule.missed_snapshots]
    if domain.case.output.source_terms and domain.medium.is_gas and not schedule.snapshots:
        missed.append(
            "output.source_terms has no effect: there are no snapshots. Give output.snapshot_interval."
        )
    overridden, _ = _idle_keys(domain)
    return [*report.notices(), *missed[:1], *domain.case.chemistry.notices(), *overridden]


def idle_key_lines(domain: Domain) -> list[str]:
    """For the summary. One file may serve several kinds of run, so its idle keys draw no warning."""
    unused = domain.mixer.unused_keys
    return _idle_keys(domain)[1] + [f"This mixing model has no use for {', '.join(unused)}"] * bool(unused)


def _idle_keys(domain: Domain) -> tuple[list[str], list[str]]:
    """Sentences on those that an override has set, and on those that a user's own file sets."""
    case = domain.case
    chosen, in_file = chosen_keys(case), _keys_in_file(case)
    idle: dict[str, list[str]] = {}
    for prefix, reason in domain.idle_keys().items():
        # An override may have put one of the file's keys back to its default.
        if keys := [key for key in chosen | in_file if f"{key}.".startswith(f"{prefix}.")]:
            idle.setdefault(reason, []).extend(keys)
    overridden, own = [], []
    for reason, keys in idle.items():
        if changed := [key for key in keys if chosen.get(key) != in_file.get(key)]:
            overridden.append(f"{', '.join(changed)} has no effect: {reason}.")
        rest = [key for key in keys if key not in changed and not key.startswith("dns.")]
        if rest and case._path not in bundled_cases().values():
            own.append(f"{', '.join(rest)} has no effect: {reason}")
    return overridden, own


def _keys_in_file(case: Case) -> dict[str, Any]:
    with suppress(InputError):  # it may be whole only with its overrides
        if case._path:
            return chosen_keys(Case.load(case._path))
    return {}
