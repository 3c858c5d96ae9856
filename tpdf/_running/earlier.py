"""Bundled cases whose set-up has changed since a release. What asks for the earlier one still gets it."""

import json
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import netCDF4

from tpdf._base.errors import InputError
from tpdf._input.bundled import bundled_cases
from tpdf._kinds import Case
from tpdf._running.resolved import identity

_ENDINGS = ("-modelled", "-narrow")
"""The earlier set-up of NAME is bundled as NAME with one of these."""


def case_meant(
    source: Any,
    overrides: Mapping[str, Any] | None,
    checkpoint: Path | None = None,
    saves_table: bool = False,
) -> Any:
    """`source`; or the name of its earlier set-up, with a warning, if only that one fits the request."""
    names = [f"{source}{ending}".lower() for ending in _ENDINGS] if isinstance(source, str) else []
    for name in filter(bundled_cases().__contains__, names):
        with suppress(InputError):  # the case that was asked for will say what is wrong
            if reason := _why_earlier(source, Case.load(name, overrides), overrides, checkpoint, saves_table):
                warnings.warn(f"This runs {name}, the earlier set-up of {source}: {reason}.", stacklevel=3)
                return name
    return source


def _why_earlier(
    source: str,
    earlier: Case,
    overrides: Mapping[str, Any] | None,
    checkpoint: Path | None,
    saves_table: bool,
) -> str:
    try:
        case = Case.load(source, overrides)
    except InputError:
        return "the keys that were given fit it alone"
    if checkpoint and _is_of(checkpoint, earlier, case):
        return f"{checkpoint} is of it"
    if saves_table and earlier._makes_table and not case._makes_table:
        return "only it makes a table to save"
    return case._yields_to(earlier)


def _is_of(checkpoint: Path, earlier: Case, case: Case) -> bool:
    """Whether it sides with `earlier` wherever the two differ. That of a DNS holds only some of the keys."""
    try:
        with netCDF4.Dataset(checkpoint) as file:
            stored = json.loads(file.case)
    except (OSError, RuntimeError, AttributeError, ValueError):
        return False
    old, new = identity(earlier), identity(case)
    # That of particles holds every key of its release, so one that it lacks was not set.
    unset = [key for key in new if old.get(key) is None] if "particles" in stored else []
    telling = [key for key in (*stored, *unset) if old.get(key) != new.get(key)]
    return bool(telling) and all(stored.get(key) == old.get(key) for key in telling)
