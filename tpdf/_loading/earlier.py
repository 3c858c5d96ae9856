"""The set-ups that bundled names stood for in earlier releases, and the requests that still get them."""

import json
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from math import inf, isclose
from pathlib import Path
from typing import Any, TypeVar

import netCDF4
import xarray as xr

from tpdf._errors import InputError
from tpdf._input.schema import Section
from tpdf._kinds.box.keys import BoxCase
from tpdf._kinds.jet.keys import JetCase, JetShape
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._loading.case import Overrides, Source, read_case
from tpdf._solver.case import Case
from tpdf._solver.resolved import checksum, identity
from tpdf._tables.format.box import read_box_table
from tpdf._tables.format.table import read_table

Given = TypeVar("Given", bound=Source)

EARLIER_SET_UPS = {
    "syngas-l": ("syngas-l-narrow",),
    "syngas-m": ("syngas-m-coarse", "syngas-m-modelled"),
    "syngas-h": ("syngas-h-coarse", "syngas-h-modelled"),
    "ethylene-1": ("ethylene-1-coarse", "ethylene-1-modelled"),
    "ethylene-2": ("ethylene-2-coarse", "ethylene-2-modelled"),
    "ethylene-3": ("ethylene-3-coarse", "ethylene-3-modelled"),
    "premixed-kernel": ("premixed-kernel-modelled",),
    "cmc-hydrogen": ("cmc-hydrogen-modelled",),
    "bunsen": ("bunsen-modelled",),
}
"""The latest first."""


def load_case(
    source: Source, overrides: Overrides = None, checkpoint: Path | None = None, saves_table: bool = False
) -> Case:
    """What `Case.load` does. A run may add the `checkpoint` that it resumes, and that it saves a table."""
    case = read_case(set_up_meant(source, [overrides], checkpoint, saves_table), overrides)
    return _with_defaults_of(checkpoint, case) if checkpoint else case


def _with_defaults_of(checkpoint: Path, case: Case) -> Case:
    """A run that release 512dc72 began keeps that release's defaults, however often it is resumed."""
    stored, inherited = _stored(checkpoint, "case"), _stored(checkpoint, "inherited")
    if "particles" not in stored or ("chemistry.grouping" in stored and not inherited):
        return case
    defaults: list[tuple[str, Any, Section]] = []
    if isinstance(case, JetCase) and case.flow.table:
        defaults = [("chemistry.grouping", 0.0, case.chemistry)]
    if isinstance(case, RoundJetCase):
        defaults = [
            ("flow.closure", "realisable", case.flow),
            ("mixing.model", "kerm", case.mixing),
            ("particles", 1000, case),
            *[("flame_holder", 10 * case.jet.diameter, case)] * (not case.pilot),
        ]
    earlier = {
        key: it for key, it, section in defaults if key.rpartition(".")[2] not in section.model_fields_set
    }
    if not earlier:
        return case
    if isinstance(case, RoundJetCase):
        listed = ", ".join(f"{key}={value}" for key, value in earlier.items())
        warnings.warn(f"{checkpoint} is of an earlier release, so this run has {listed}.", stacklevel=4)
    case = read_case(case, earlier)
    case._inherited = earlier
    return case


def set_up_meant(
    source: Given, requests: Sequence[Overrides], checkpoint: Path | None = None, saves_table: bool = False
) -> Given | str:
    """The one set-up for all the `requests`: `source`, or with a warning an earlier one that any needs."""
    for name in EARLIER_SET_UPS.get(source.lower(), ()) if isinstance(source, str) else ():
        reasons = (_why_retired(source, name, overrides, checkpoint, saves_table) for overrides in requests)
        if reason := next(filter(None, reasons), ""):
            warnings.warn(f"This runs {name}, the earlier set-up of {source}: {reason}.", stacklevel=4)
            return name
    return source


def _why_retired(
    source: Source, name: str, overrides: Overrides, checkpoint: Path | None, saves_table: bool
) -> str:
    """Why only the earlier set-up `name` can serve this request, if that is so."""
    if not (overrides or checkpoint or saves_table):
        return ""
    try:
        case = read_case(source, overrides)
    except InputError:
        case = None
    with suppress(InputError):  # the case that was asked for will say what is wrong
        earlier = read_case(name, overrides)
        if case is None:
            return "the keys that were given fit it alone"
        if checkpoint and _is_checkpoint_of(checkpoint, earlier, case):
            return f"{checkpoint} is of it"
        if saves_table and earlier._makes_table and not case._makes_table:
            return "only it makes a table to save"
        if isinstance(case, JetCase) and isinstance(earlier, JetCase):
            return _of_a_jet(case, earlier)
        if isinstance(case, BoxCase) and isinstance(earlier, BoxCase):
            return _of_a_box(case, earlier)
    return ""


def _of_a_jet(case: JetCase, earlier: JetCase) -> str:
    table, end = case.flow.table, case.time.end
    if table is None:
        return ""
    if table == earlier.flow.table:
        fits = [_has_the_slab_of(read_table(table), each.jet) for each in (case, earlier)]
        return f"the table {table.stem} goes with it" if fits == [False, True] else ""
    if end and end == earlier.time.end and _last_time(table) < end <= _last_time(earlier.flow.table):
        return f"time.end is past the {_last_time(table):.4g} s at which the table {table.stem} ends"
    return ""


def _of_a_box(case: BoxCase, earlier: BoxCase) -> str:
    end = case.time.end
    if case.box.mixing_frequency is not None or not case.box.table or earlier.box.table:
        return ""
    if not end or end != earlier.time.end:
        return ""
    last = float(read_box_table(case.box.table[0]).time[-1])
    reach = max(getattr(earlier.box.mixing_frequency, "time", ()), default=inf)
    is_past = last < end / (1 + 1e-9) <= reach
    return f"time.end is past the {last:.4g} s at which its DNS ends" if is_past else ""


def _has_the_slab_of(table: xr.Dataset, jet: JetShape) -> bool:
    """A table that does not state its slab of fuel has the jet's if it brings a start, and else one of H."""
    slab = table.attrs.get("jet_fuel_height", table.attrs.get("jet_height"))
    if not isinstance(slab, float):
        slab = jet._fuel_height if "initial_T" in table else jet.height
    return isclose(jet._fuel_height, slab, rel_tol=0.01)


def _last_time(table: Path | None) -> float:
    """To which a flow can be followed, s."""
    return _end_of(table, checksum(table) if table.is_file() else "") * (1 + 1e-6) if table else inf


@cache
def _end_of(table: Path, content: str) -> float:
    """A study loads a case hundreds of times, and need not read one `content` again."""
    return float(read_table(table).time[-1])


def _is_checkpoint_of(checkpoint: Path, earlier: Case, case: Case) -> bool:
    """Whether it sides with `earlier` wherever the two differ. That of a DNS holds only some of the keys."""
    stored = _stored(checkpoint, "case")
    old, new = identity(earlier), identity(case)
    # That of particles holds every key of its release, so one that it lacks was not set.
    unset = [key for key in new if old.get(key) is None] if "particles" in stored else []
    telling = [key for key in (*stored, *unset) if old.get(key) != new.get(key)]
    return bool(telling) and all(stored.get(key) == old.get(key) for key in telling)


def _stored(checkpoint: Path, name: str) -> dict[str, Any]:
    """Values by dotted key; or none, if they cannot be read. The run says why."""
    try:
        with netCDF4.Dataset(checkpoint) as file:
            return json.loads(getattr(file, name))
    except (OSError, RuntimeError, AttributeError, ValueError):
        return {}
