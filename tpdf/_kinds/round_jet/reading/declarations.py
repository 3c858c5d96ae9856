"""What a table's titles, comments and name declare: its station, its form and its authors.

A declaration is a phrase that says just that. The same words within a remark declare nothing.
"""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tpdf._errors import InputError
from tpdf._input.units import parse_quantity
from tpdf._kinds.round_jet.reading.table import JetTable
from tpdf._kinds.round_jet.reading.vocabulary import is_conditional
from tpdf.kernels.jit import Floats

TNF_SUFFIX = re.compile(r"(?i)\.([xy]?(fav|ave|cnd|all)|d\d+)")
TNF_AXIS = "(?i)(CL|_ax)"
"""How the name of a TNF file ends whose points lie on the axis."""

_NUMBER = r"\d+(?:[.,]\d+|\.)?(?:[eE][-+]?\d+)?|\.\d+"
_PLACE = (
    r'(?i)(?<![\w/]){axis} ?(?P<scaled>/ ?d\w*)? *[=:][\s,;"]*(?P<value>{number})(?: ?/ ?(?P<over>{number}))?'
    r"(?P<unit> ?[mc]?m\b)?(?P<more>\s*(?:[,;&–-]|\.\.+|to|and|or)\s*\d[\d.,]*(?![\w/]| *=))?"
)
_INTRODUCTION = re.compile(
    r"(?i)(\W|\b(station|location|position|axial|radial|zone|profiles?|traverse|plane|line|at|t|measured"
    r"|data|title|favre|conditional|means?|averages?|single|shots?|scatter)\b)*"
)
_LEADING = r"(?:(?:form|type|data|title|these|are|the|favre|reynolds|ensemble|averaged?|measured|raw|of)\W+)*"
_SCALARS = r"(?:(?:means?|averages?|statistics|values|scalars|species|temperatures?|t|and|of)\W+)*"
_FORMS = {
    "conditional": re.compile(
        rf"{_LEADING}(?:conditional(?:ly)?"
        r"(?: (?:favre )?(?:means?|averag|stat|data|prof|temp|rms|mom|on\b).*)?"
        rf"|{_SCALARS}condition(?:ed|al)(?: (?:up)?on (?:the )?(?:z|f|xi|ξ|mix)\w*\b.*)?)"
    ),
    "shots": re.compile(
        rf"{_LEADING}(?:scatter|single.?shots?)"
        r"(?: (?:plots?|data|measurements|samples|values|at|of|from|in)\b.*)?"
    ),
}
_DENIAL = re.compile(r"\b(not?|see|other|another|elsewhere|separate|available|removed)\b")
_CREDITS = {
    "piloted ch4-air jet flame": "Barlow and Frank (1998), Sandia",
    "dlr ch4/h2/n2 flame": "Meier, Barlow, Chen and Chen (2000), Sandia",
    "kraftwerkstechnik, tu darmstadt": "Schneider, Dreizler and Janicka, TU Darmstadt",
    "propane jet in coflowing air": "Schefer, Sandia",
    "hussein 1994": "Hussein, Capp and George (1994)",
}


class _Stated(NamedTuple):
    line: int
    value: float
    """In diameters, or NaN if it is not one number."""
    is_plain: bool
    """Whether the line says nothing else."""


def declared_place(table: JetTable, axis: str, diameter: float) -> Floats | None:
    """x or r of each row in metres, from the lines such as 'x/d = 15' above it, or a TNF file's name."""
    stated = [it for line, text in table.notes for it in _stated(table, axis, line, text, diameter)]
    blocks: dict[int, list[_Stated]] = {}
    for each in stated:
        blocks.setdefault(int(np.searchsorted(table.lines, each.line)), []).append(each)
    blocks.pop(len(table.lines), None)  # below the last row
    named = _station_in_name(table.path) if axis == "x" else None
    if named is not None and not any(each.is_plain for each in stated):
        return np.full(len(table.lines), named * diameter)
    if 0 not in blocks:
        return None
    places, is_strict = np.empty(len(table.lines)), any(each.is_plain for each in blocks[0])
    for first, found in sorted(blocks.items()):
        chosen = [each for each in found if each.is_plain] or found
        values = {each.value for each in chosen}
        in_a_remark = is_strict and not chosen[0].is_plain and values != {places[first - 1]}
        if len(values) > 1 or np.isnan(chosen[0].value) or in_a_remark:
            raise InputError(
                f"{table.path}, line {chosen[-1].line}: {axis}/d is ambiguous here. Above each block give "
                f"one line that says only '{axis}/d = 7.5', or add a column {axis}/d."
            )
        places[first:] = chosen[0].value
    if named is not None and not np.allclose(places, named, rtol=0.02):
        raise InputError(
            f"{table.path}: its name says x/d = {named:g}, and its header {places[0]:g}. Correct one of "
            "them, or give `station`."
        )
    return places * diameter


def is_titled_axis(table: JetTable) -> bool:
    titles = (text.strip().lower() for _, text in table.notes)
    return any(re.fullmatch(r"axis|cent(re|er)[- ]?line", title) for title in titles)


def declared_form(table: JetTable, first: JetTable) -> str | None:
    """A later table of a file has the form of the `first`, unless it says otherwise."""
    if tnf := re.fullmatch(r"(?i)\.[xy]?(cnd|all)", table.path.suffix):
        return "conditional" if tnf[1].lower() == "cnd" else "shots"
    if any(map(is_conditional, table.labels)):
        return "conditional"
    forms = _forms_in_notes(table) or _forms_in_notes(first) or _forms_in_name(table.path)
    if len(forms) > 1:
        raise InputError(f"{table.path} speaks both of conditional means and of single shots. Give `form`.")
    return forms.pop() if forms else None


def declares_mole_fractions(table: JetTable) -> bool:
    words = rf"{_LEADING}(?:(?:profiles?|species|all|values|in|as|given|means?|units?)\W+{_LEADING})*"
    return bool(re.fullmatch(r"(?i)\.x(fav|ave|cnd|all)", table.path.suffix)) or any(
        re.fullmatch(rf"{words}mol(?:e|ar)[ -]?fractions?", clause)
        for _, text in table.notes
        if not re.search(r"(?i)\b(fuel|jet|coflow|pilot|air|oxidi[sz]er|stream)\b", text)
        for clause in _clauses(text)
    )


def credit_of(table: JetTable) -> str:
    notes = "\n".join(text for _, text in table.notes)
    if stated := re.search(r"(?im)^[\s\"]*(?:source|credit) *:\s*(.*[^\s,;\"])", notes):
        return stated[1]
    return next((credit for words, credit in _CREDITS.items() if words in notes.lower()), "")


def _stated(table: JetTable, axis: str, line: int, text: str, diameter: float) -> list[_Stated]:
    found = []
    for match in re.finditer(_PLACE.format(axis="x" if axis == "x" else "[ry]", number=_NUMBER), text):
        if not (match["scaled"] or match["unit"]):
            continue
        value, over = (float((match[part] or "1").replace(",", ".")) for part in ("value", "over"))
        if not match["scaled"]:
            value = parse_quantity(f"{value!r}{match['unit']}", "m") / diameter
        # 7,5 is a list of two in a file that writes its decimals with points.
        is_list = match["more"] or ("," in match["value"] and table.has_decimal_points)
        is_plain = bool(_INTRODUCTION.fullmatch(text[: match.start()] + " " + text[match.end() :]))
        found.append(_Stated(line, np.nan if is_list or not over else value / over, is_plain))
    return found


def _station_in_name(path: Path) -> float | None:
    """In a TNF file's name, 075 is 7.5."""
    if TNF_SUFFIX.fullmatch(path.suffix) and (number := re.search(r"(\d+)(?:\.[A-Za-z]+)?$", path.name)):
        return float(number[1]) / (10 if re.fullmatch(r"0\d\d", number[1]) else 1)
    return None


def _forms_in_notes(table: JetTable) -> set[str]:
    found = set()
    for _, text in table.notes:
        if _DENIAL.search(text.lower()):
            continue
        is_averaged = re.search(r"(?i)\b(means?|averag\w+|statistics|rms)\b", text)
        for form, pattern in _FORMS.items():
            if any(map(pattern.fullmatch, _clauses(text))) and not (form == "shots" and is_averaged):
                found.add(form)
    return found


def _forms_in_name(path: Path) -> set[str]:
    words = " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", path.stem)).lower()
    phrases = {
        "conditional": r"conditional(means?)?|conditioned on",
        "shots": r"scatter(plot)?|single ?shots?",
    }
    return {form for form, phrase in phrases.items() if re.search(rf"(?<!no )(?<!non )\b({phrase})\b", words)}


def _clauses(text: str) -> list[str]:
    return [part.strip(" \"'-*#=") for part in re.split(r"[,;:()\t]|\.(?!\d)|  | - ", text.lower())]
