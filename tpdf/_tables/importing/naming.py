"""Finding the table's variables among a user's columns, and the units they are in."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tpdf._errors import InputError, suggest
from tpdf._input.columns import match_label, split_label
from tpdf._input.unit_names import Unit, conversion, parse_unit
from tpdf._input.units import parse_quantity
from tpdf._tables.format.variables import VARIABLES

SYMBOLS = {
    "time": ("t",),
    "density": ("rho", "ρ"),
    "velocity": ("v",),
    "diffusivity": ("gamma", "gamma_t", "Γ"),
    "mixing_frequency": ("omega", "Ω"),
    "k": ("tke",),
    "epsilon": ("eps", "ε"),
    "streamwise_velocity": ("u",),
}
SCALARS = [name for name, variable in VARIABLES.items() if set(variable.dims) <= {"time", "y"}]
SCALARS.remove("c_phi_mean")
PER_SPECIES = ("Y_mean", "Y_rms", "initial_Y")
_SPECIES_COLUMN = re.compile(rf"(?i)({'|'.join(PER_SPECIES)})(?:[_ ](\S+)|\((\S+)\))( *[\[(].*)?")
# A label such as y/H or Omega*tj says that the values are scaled.
_SCALED = re.compile(r"(.+?) *[/*].*")


@dataclass(frozen=True)
class Jet:
    """The scales of values that have no unit, in SI."""

    height: float
    velocity: float
    density: float | None

    def unit(self, si: str) -> Unit | None:
        powers = parse_unit(si).powers
        mass, length, time, _ = powers
        if mass:
            return Unit(self.density, powers) if self.density else None
        return Unit(self.height**length * (self.height / self.velocity) ** time, powers)


def jet_scales(height: str, velocity: str, density: str) -> Jet | None:
    if not (height or velocity or density):
        return None
    if not (height and velocity):
        raise InputError("Jet scaling needs both --jet-height and --jet-velocity. Add what is missing.")
    return Jet(
        _scale(height, "m", "--jet-height"),
        _scale(velocity, "m/s", "--jet-velocity"),
        _scale(density, "kg/m^3", "--jet-density") if density else None,
    )


def _scale(text: str, si: str, option: str) -> float:
    try:
        value = parse_quantity(text, si)
    except ValueError as error:
        raise InputError(f"{option}: {error}.") from error
    if value <= 0:
        raise InputError(f"{option}: {text} is not a scale. Give a positive value.")
    return value


def variable_of(name: str) -> str:
    """The table's variable behind a column's name: Y_mean for Y_mean_OH."""
    return next((group for group in PER_SPECIES if name.startswith(f"{group}_")), name)


class Naming:
    """What the user said about their columns: labels and units by variable, and the jet's scales."""

    def __init__(self, labels: Mapping[str, str], units: Mapping[str, str], jet: Jet | None = None) -> None:
        self.labels = {_spelt(name, "--column"): label for name, label in labels.items()}
        self.units = {_spelt(name, "--unit"): unit for name, unit in units.items()}
        self.jet = jet

    def known(self) -> list[str]:
        """The words that a header is likely to hold."""
        return [*SCALARS, *(symbol for group in SYMBOLS.values() for symbol in group), *self.labels.values()]

    def match(self, labels: Sequence[str], where: str) -> dict[str, tuple[str, str]]:
        """For each variable that is found, its label and the unit written in that label."""
        found = {}
        for name, wanted in self.labels.items():
            match = match_label(wanted, labels, VARIABLES[variable_of(name)].units, where)
            if match is None:
                raise InputError(f"{where} has no column '{wanted}' for {name}. {suggest(wanted, labels)}")
            found[name] = match
        free = [label for label in labels if label not in {label for label, _ in found.values()}]
        for label in list(free):
            if species := _SPECIES_COLUMN.fullmatch(label):
                name = _spelt(f"{species[1]}_{species[2] or species[3]}", where)
                found.setdefault(name, (label, split_label(label)[1] if species[4] else ""))
                free.remove(label)
        for name in SCALARS:
            if name not in found and (match := _find(name, free, where)):
                found[name] = match
        return found

    def unit(self, name: str, label: str, written: str, where: str) -> tuple[Unit, str]:
        """The unit of a column, and its name: --unit, or else the file's, or else the jet's, or else SI."""
        si = VARIABLES[variable_of(name)].units
        given = self.units.get(name, written)
        scaled = given in ("-", "1") or (not given and _SCALED.fullmatch(label))
        if si not in ("1", "K") and (scaled or not given):
            if unit := self.jet and self.jet.unit(si):
                return unit, "jet units"
            if scaled:
                options = "--jet-density" if self.jet else "--jet-height and --jet-velocity"
                raise InputError(f"{where}: '{label}' is scaled. Give {options}, or --unit {name}=UNIT.")
        try:
            unit = conversion(given or si, si)
        except ValueError as error:
            raise InputError(f"{where}, '{label}': {error}. --unit {name}=UNIT sets its unit.") from error
        return (Unit(unit.factor, unit.powers) if name == "T_rms" else unit), given or si


def _find(name: str, labels: Sequence[str], where: str) -> tuple[str, str] | None:
    si = VARIABLES[name].units
    for spelling in (name, *SYMBOLS.get(name, ())):
        # T is a temperature, unless its unit says otherwise.
        among = [label for label in labels if spelling != "t" or label[0] != "T" or _in_seconds(label)]
        if match := match_label(spelling, among, si, where):
            return match
        for label in among:
            if (scaled := _SCALED.fullmatch(label)) and scaled[1].casefold() == spelling.casefold():
                return label, ""
    return None


def _in_seconds(label: str) -> bool:
    try:
        return bool(conversion(split_label(label)[1], "s"))
    except ValueError:
        return False


def _spelt(name: str, where: str) -> str:
    for known in SCALARS:
        if name.lower() == known.lower():
            return known
    for group in PER_SPECIES:
        if name.lower().startswith(f"{group.lower()}_"):
            return group + name[len(group) :]
    choices = [*SCALARS, *(f"{group}_SPECIES" for group in PER_SPECIES)]
    raise InputError(f"{where}: a table has no variable '{name}'. {suggest(name, choices)}")
