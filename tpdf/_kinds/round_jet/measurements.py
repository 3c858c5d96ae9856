"""Measurements of a round jet, from the TNF Workshop's files or from plain tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from tpdf._base.errors import InputError
from tpdf._input.columns import Columns, read_columns
from tpdf._kinds.round_jet.columns import distance, values_of
from tpdf.kernels.jit import Floats

_QUANTITIES = {
    "Z_mean": (("Z_mean", "Z", "F_mean", "F", "Fmass", "Fblgr", "mixture_fraction"), "1"),
    "Z_rms": (("Z_rms", "F_rms", "F_sigma"), "1"),
    "T_mean": (("T_mean", "T", "Tray", "temperature", "conditional_T_mean"), "K"),
    "T_rms": (("T_rms", "conditional_T_rms"), "K"),
    "U_mean": (("U_mean", "U", "<U>", "velocity"), "m/s"),
}
_LIKELY = ("x", "r", "y", "z", "f", "t", "u", "fmass")
_TNF_SUFFIX = re.compile(r"(?i)\.(y?(fav|ave|cnd|all)|d\d+)")
_SKIPPED = re.compile(
    r"(?i)^read_?me|\.(x(fav|ave|cnd|all)|pdf|docx?|xlsx?|md|html?|png|jpe?g|gif|e?ps|zip|gz|tar|nc|ya?ml|py)$"
)
_AXIS = "(?i)(CL|_ax)"
"""How the name of a TNF file ends whose points lie on the axis."""
_STATION = re.compile(r"(?i)\bx ?/ ?d\w* *[=:] *(\d+(?:\.\d*)?)(?:/(\d+(?:\.\d*)?))?")
_CREDITS = {
    "piloted ch4-air jet flame": "Barlow and Frank (1998), Sandia",
    "kraftwerkstechnik, tu darmstadt": "Schneider, Dreizler and Janicka, TU Darmstadt",
    "propane jet in coflowing air": "Schefer, Sandia",
}


@dataclass(frozen=True)
class Measurements:
    """Three tables in SI units, along "point". A quantity that a file lacks is NaN at its points."""

    profiles: xr.Dataset
    """x, r, and statistics such as Z_mean and Y_CO."""
    conditional: xr.Dataset
    """x, Z, and statistics conditioned on Z."""
    shots: xr.Dataset
    """x, Z and T of single shots."""
    credit: str
    skipped: list[str]
    """Why files in the folders were not understood."""


def read_measurements(paths: Sequence[Path], diameter: float, species: Sequence[str]) -> Measurements:
    tables: dict[str, list[xr.Dataset]] = {"profiles": [], "conditional": [], "shots": []}
    credits, skipped, seen = {}, [], set()
    for given in paths:
        failures, files = [], list(_files(given))
        for path in files:
            if path in seen:
                continue
            seen.add(path)
            try:
                columns = read_columns(path, known=_LIKELY)
                notes = "\n".join(text for _, text in columns.notes)
                form, table = _table(columns, notes, diameter, species)
            except InputError as error:
                failures.append(str(error))
                continue
            tables[form].append(table)
            credits[_credit(notes) or given.name] = bool(_credit(notes))
        if len(failures) == len(files):
            why = failures[0] if failures else f"{given} holds no measurements. Unpack them there."
            raise InputError(f"reference: {why}")
        skipped += failures
    named = [credit for credit, is_name in credits.items() if is_name] or list(credits)
    profiles, conditional, shots = (_joined(parts) for parts in tables.values())
    return Measurements(profiles, conditional, shots, "; ".join(named), skipped)


def _files(given: Path) -> Iterator[Path]:
    """Of a folder, one file for each measurement: Favre averages where there are Reynolds ones too."""
    if not given.is_dir():
        yield given
        return
    files = [
        path
        for path in sorted(given.rglob("*"))
        if path.is_file()
        and not _SKIPPED.search(path.name)
        and not any(part.startswith((".", "__")) for part in path.relative_to(given).parts)
    ]
    flames = {
        match[1]
        for path in files
        if (match := re.fullmatch(r"(?:TUD_LDV_)?([A-Z])(\d*|CL)\.\w+", path.name))
        and _TNF_SUFFIX.fullmatch(path.suffix)
    }
    if len(flames) > 1:
        raise InputError(
            f"reference: {given} holds the flames {', '.join(sorted(flames))}. Name the files of one."
        )
    for path in files:
        # A file such as DCLcnst or DLRA2_axCnst repeats the radial profiles' points on the axis.
        if not (
            re.search(f"{_AXIS}cnst$", path.stem)
            or (path.suffix.endswith("ave") and path.with_suffix(path.suffix[:-3] + "fav") in files)
        ):
            yield path


def _table(columns: Columns, notes: str, diameter: float, species: Sequence[str]) -> tuple[str, xr.Dataset]:
    path = columns.path
    if re.search(r"(?i)mole fraction", notes) or re.fullmatch(r"(?i)\.x(fav|ave|cnd|all)", path.suffix):
        raise InputError(f"{path} holds mole fractions. Give the file of mass fractions.")
    found = {name: values_of(columns, *how) for name, how in _QUANTITIES.items()}
    for name in species:  # the Raman CO of the TNF files suffers from fluorescence
        found[f"Y_{name}"] = values_of(
            columns, (f"Y{name}LIF", f"{name}LIF", f"Y_{name}", *[name] * (len(name) > 1)), "1"
        )
    table = {name: values for name, values in found.items() if values is not None}
    x, r = distance(columns, "x", diameter), distance(columns, "r", diameter)
    hints = " ".join([path.name, *columns.labels, notes])
    form = "profiles"
    if re.search(r"(?i)\.y?all\b|scatter|single.shot", hints):
        form, table = "shots", {name[0]: table[name] for name in ("Z_mean", "T_mean") if name in table}
    elif r is None and re.search(r"(?i)\.y?cnd\b|condition(al|ed)", hints):
        form, table = "conditional", {"Z" if name == "Z_mean" else name: it for name, it in table.items()}
    if (
        not table
        or (form == "profiles" and x is None and r is None)
        or (form != "profiles" and ("Z" not in table or len(table) < 2))
    ):
        raise InputError(
            f"{path} has the columns {', '.join(columns.labels)}. Give x or x/d, r or r/d, and some of "
            f"{', '.join(_QUANTITIES)} and Y_ with a species. Conditional means and shots need Z and T."
        )
    if x is None and re.search(f"{_AXIS}$", path.stem):
        x, r = r, None  # the axis, whose x/d the TNF files label r/d
    count = len(columns.lines)
    table["x"] = np.full(count, diameter * _station(path, notes)) if x is None else x
    if form == "profiles":
        table["r"] = np.zeros(count) if r is None else r
    placed = np.isfinite(table["x"] + table["r" if form == "profiles" else "Z"])
    return form, xr.Dataset({name: ("point", values[placed]) for name, values in table.items()})


def _station(path: Path, notes: str) -> float:
    """x/d, from the header or else from a TNF file's name, in which 075 is 7.5."""
    if stated := _STATION.search(notes):
        return float(stated[1]) / float(stated[2] or 1)
    if _TNF_SUFFIX.fullmatch(path.suffix) and (numbers := re.findall(r"\d+", path.name)):
        return float(numbers[-1]) / (10 if re.fullmatch(r"0\d\d", numbers[-1]) else 1)
    raise InputError(
        f"{path} does not say where it was measured. Add a column x or x/d, or a line '# x/d = 15'."
    )


def _credit(notes: str) -> str:
    if stated := re.search(r"(?im)^\s*(?:source|credit) *: *(.*[^\s,;\"])", notes):
        return stated[1]
    return next((credit for words, credit in _CREDITS.items() if words in notes.lower()), "")


def _joined(tables: list[xr.Dataset]) -> xr.Dataset:
    def column(name: str) -> Floats:
        return np.concatenate([each.get(name, np.full(each.x.size, np.nan)) for each in tables])

    return xr.Dataset(
        {name: ("point", column(name)) for name in dict.fromkeys(str(n) for each in tables for n in each)}
    )
