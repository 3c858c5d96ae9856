"""Finding the files of thermodynamic and transport data that go with a Chemkin mechanism."""

import contextlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tpdf._chemistry.chemkin.sections import Line, Sections, read_lines
from tpdf._chemistry.chemkin.species_data import Entries, thermo_entries, transport_entries
from tpdf._errors import InputError
from tpdf._input.text import read_text

_LARGEST = 16 * 2**20
"""Bytes. Burcat's whole database has a sixth of this."""
_ROLES = re.compile(
    r"chemkin|chem|mech(anism)?|kinetics?|therm(o(dynamics?)?)?|tran(s(port)?)?|data|[^a-z0-9]"
)
_BACKUP = re.compile(r"^[.#]|~$|\.(bak|old|orig|save)$")


class Role(NamedTuple):
    """A kind of data."""

    key: str
    noun: str
    entries: Callable[[list[Line], list[str]], Entries]
    usual_name: str


THERMO = Role("chemistry.thermo", "thermodynamic data", thermo_entries, r"therm|\.(ckt|thm|thr)$")
TRANSPORT = Role("chemistry.transport", "transport data", transport_entries, r"tran|\.trn$")


@dataclass(frozen=True)
class Found:
    """Each species' entry, or else the `problem`."""

    entries: Entries
    problem: str = ""

    @property
    def files(self) -> list[Path]:
        return list(dict.fromkeys(entry.lines[0].path for entry in self.entries.values()))


def find_data(role: Role, mechanism: Path, species: list[str], own: list[Line], named: Path | None) -> Found:
    """As in Chemkin, the mechanism's `own` section comes first, and another file gives what it lacks."""
    entries = role.entries(own, species)
    missing = [name for name in species if name not in entries]
    if named:
        try:
            entries = role.entries(read_lines(named), species) | entries
        except InputError as error:
            raise InputError(f"{role.key}: {error}") from error
        if missing := [name for name in species if name not in entries]:
            raise InputError(
                f"{role.key}: {named} has no {role.noun} for {_listing(missing)}. "
                "Add them, or name another file in Chemkin's format."
            )
    if not missing:
        return Found(entries)

    offers, rivals = {}, []
    for path, lines in _neighbours(mechanism, missing):
        if Sections.of(lines).reactions:
            rivals.append(path)
        elif offer := {
            name: entry for name, entry in role.entries(lines, species).items() if name in missing
        }:
            offers[path] = offer
    complete = [path for path, offer in offers.items() if len(offer) == len(missing)]
    if not complete:
        nearest = max(offers, key=lambda path: len(offers[path]), default=None)
        lacking = _listing([name for name in missing if not nearest or name not in offers[nearest]])
        if nearest:
            return Found({}, f"{nearest.name} lacks {lacking}")
        return Found({}, f"no file beside it has {role.noun}" + (f" for {lacking}" if entries else ""))
    first, *others = likeliest = _likeliest(complete, mechanism, rivals, role)
    if any(offers[path][name].content != offers[first][name].content for path in others for name in missing):
        return Found({}, f"its {role.noun} could be those of {' or '.join(path.name for path in likeliest)}")
    return Found(entries | offers[first])


def guess_thermo(mechanism: Path) -> Path | None:
    """The other file that a mechanism takes thermodynamic data from, if none is named."""
    sections = Sections.of(read_lines(mechanism))
    found = find_data(THERMO, mechanism, sections.species, sections.thermo, None)
    return next((path for path in found.files if path != mechanism), None)


def _neighbours(mechanism: Path, species: list[str]) -> Iterator[tuple[Path, list[Line]]]:
    """The files beside a mechanism that may be another, or hold data of the species."""
    starts = "|".join(["REAC", *(rf"{re.escape(name)}(?![^\s,])" for name in species[:20])])
    telling = re.compile(rf"\n[ \t]*(?:{starts})", re.IGNORECASE)  # saves reading results line by line
    with contextlib.suppress(OSError):
        for path in sorted(mechanism.parent.iterdir()):
            with contextlib.suppress(InputError, OSError):
                small = path != mechanism and path.is_file() and path.stat().st_size <= _LARGEST
                if small and telling.search(f"\n{read_text(path)}"):
                    yield path, read_lines(path)


def _likeliest(files: list[Path], mechanism: Path, rivals: list[Path], role: Role) -> list[Path]:
    """Of files that all hold the data, those that their names tie most closely to the mechanism."""
    stem, label = mechanism.stem.lower(), _label(mechanism)
    taken = {_label(rival) for rival in rivals} - {label, ""}
    signs: list[Callable[[Path], object]] = [
        lambda path: not _BACKUP.search(path.name.lower()),
        lambda path: _label(path) not in taken,
        lambda path: _label(path) == label,
        lambda path: re.match(rf"{re.escape(stem)}[^a-z0-9]", path.name.lower()),
        lambda path: re.search(role.usual_name, path.name.lower()),
    ]
    for sign in signs:
        files = list(filter(sign, files)) or files
    return files


def _label(path: Path) -> str:
    """What is left of a name without the words for its role: "2" of chem2.inp and of chem2_therm.dat."""
    return _ROLES.sub("", path.stem.lower())


def _listing(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8} more species" if len(names) > 8 else "")
