"""A case with its defaults filled in: as text for a result, and as an identity for a checkpoint."""

import hashlib
import io
import math
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from ruamel.yaml import YAML

from tpdf._chemistry.loading import guessed_thermo
from tpdf._input.plugins import is_code_reference
from tpdf._solver.case import Case
from tpdf._solver.domain import Domain

_LARGE = 2**19  # bytes. A smaller file may be rewritten within one tick of the clock.
_FREE_TO_CHANGE = ("time.end", "length", "reference", "checkpoint.interval", "description")


def case_text(case: Case, domain: Domain | None = None) -> str:
    """YAML that runs the same case again. With its `domain`, a later release's defaults do not change it."""
    data = _plain(case)
    if domain is not None:
        data["time"] |= {"step": domain.step} | ({"end": domain.end} if case._end_key == "time.end" else {})
        data["mixing"] |= _plain(domain.mixer.model)
        for key, value in _defaults(domain).items():
            section, _, name = key.rpartition(".")
            (data[section] if section else data)[name] = value
    # Not the default writer: Cantera's Chemkin converter changes how that one prints floats.
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.width = False, 110
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(data, text)
    return text.getvalue()


def identity(case: Case) -> dict[str, Any]:
    """The values by dotted key. Files count by their content, so that a run may move to another folder."""
    data = _plain(case)
    if case.mechanism and not case.chemistry.thermo and (thermo := guessed_thermo(case.mechanism)):
        data["chemistry"]["thermo"] = str(thermo)
    if isinstance(case.mixing.model, BaseModel):
        data["mixing"] = _plain(case.mixing.model) | data["mixing"]
    return {key: _by_content(value) for key, value in _flat(data) if key not in _FREE_TO_CHANGE}


def resolved_identity(domain: Domain) -> dict[str, Any]:
    """As `identity`, with the values that the run took for the keys that its case leaves open."""
    # A user's model is known by its file or its options already.
    is_bundled = isinstance(name := domain.case.mixing.model, str) and not is_code_reference(name)
    options = dict(_flat(_plain(domain.mixer.model), "mixing.")) if is_bundled else {}
    found = identity(domain.case) | options | _defaults(domain)
    return {key: _by_content(value) for key, value in found.items() if key not in _FREE_TO_CHANGE}


def chosen_keys(case: Case) -> dict[str, Any]:
    """The values that are not the defaults, by dotted key."""
    return dict(_flat(_plain(case, exclude_defaults=True)))


def changed_keys(before: dict[str, Any], now: dict[str, Any], case: Case) -> list[str]:
    """How two identities differ. A key that a later release has added counts only if `case` sets it."""
    chosen = chosen_keys(case)
    if (before.get("reactor.start"), now.get("reactor.start")) == ("burnt", "ren-pope"):
        now = now | {"reactor.start": "burnt"}  # as release 512dc72 called it
    if "chemistry.grouping" not in before and now.get("chemistry.grouping") == 0:  # as it then was
        before = before | {"chemistry.grouping": 0.0}
    if "flow.schmidt_exponent" in before:  # a round jet's, which in that release had one closure
        before = {"flow.closure": "realisable", "flow.c_eps3": 0.0, "flow.streamwise_flux": 0.0} | before
        if before["flame_holder"] is None and now["flame_holder"] is not None:  # and this default
            before["flame_holder"] = 0.0 if "pilot.T" in before else 10 * now["jet.diameter"]
    return [
        f"{key} was {before.get(key, 'not set')} and is now {now.get(key, 'not set')}"
        for key in {**before, **now}
        if _differ(before.get(key), now.get(key)) and (key in before or key in chosen)
    ]


def is_text_of(text: str, domain: Domain) -> bool:
    """Whether `case_text` gave this for the domain's case, in this release or one with fewer keys."""
    stored, case = dict(_flat(YAML(typ="safe").load(text))), domain.case
    resolved, given = (dict(_flat(YAML(typ="safe").load(case_text(case, it)))) for it in (domain, None))
    # An earlier release resolved fewer keys, so each may stand in either form.
    either = resolved | {key: value for key, value in given.items() if key in stored and stored[key] == value}
    return any(not changed_keys(stored, form, case) for form in (either, given))


def checksum(path: Path) -> str:
    """Of a file's content. That of a bundled table, which many runs of a study share, is found once."""
    status = path.stat()
    return _checksum(path, status.st_mtime_ns) if status.st_size > _LARGE else _checksum.__wrapped__(path, 0)


@cache
def _checksum(path: Path, modified: int) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _differ(first: Any, second: Any) -> bool:
    """A number that was worked out may differ in its last digits from one CPU to another."""
    if isinstance(first, float) and isinstance(second, float):
        return not math.isclose(first, second, rel_tol=1e-12)
    return first != second


def _defaults(domain: Domain) -> dict[str, Any]:
    return {"chemistry.tolerance": domain.case.chemistry.shortcut_tolerance} | domain.settled()


def _plain(section: BaseModel, exclude_defaults: bool = False) -> dict[str, Any]:
    return section.model_dump(mode="json", fallback=repr, warnings=False, exclude_defaults=exclude_defaults)


def _flat(data: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(data, list) and any(isinstance(item, dict) for item in data):
        data = dict(enumerate(data))
    if not isinstance(data, dict):
        yield prefix.removesuffix("."), data
        return
    for key, value in data.items():
        yield from _flat(value, f"{prefix}{key}.")


def _by_content(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_by_content, value))
    if not isinstance(value, str):
        return value
    file, _, name = value.rpartition(":") if is_code_reference(value) else (value, "", "")
    if not (os.path.isabs(file) and os.path.isfile(file)):
        return value
    return f"{name or 'a file'} with checksum {checksum(Path(file))[:16]}"
