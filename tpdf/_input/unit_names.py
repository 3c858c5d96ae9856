"""Units as people write them: ``mm``, ``m2/s``, ``kg m-3``, ``kg/(m s)``, ``m²/s``, ``°C``.

Cantera's parser takes only its own spelling, and is slow to import for a command's first check.
"""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    """A value v in this unit is ``v * factor + offset`` in SI."""

    factor: float
    powers: tuple[int, ...]
    """Of kg, m, s and K."""
    offset: float = 0.0


_NONE, _MASS, _LENGTH, _TIME, _HEAT = (0, 0, 0, 0), (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_FREQUENCY, _PRESSURE = (0, 0, -1, 0), (1, -1, -2, 0)

_FACTORS: dict[tuple[int, ...], dict[str, float]] = {
    _NONE: {"1 dimensionless": 1, "%": 1e-2, "ppm": 1e-6},
    _MASS: {"kg kilogram": 1, "g gram": 1e-3, "mg": 1e-6},
    _LENGTH: {
        "km": 1e3,
        "m metre meter": 1,
        "dm": 0.1,
        "cm centimetre centimeter": 1e-2,
        "mm millimetre millimeter": 1e-3,
        "um micron micrometre micrometer": 1e-6,
        "nm": 1e-9,
        "in inch inches": 0.0254,
        "ft": 0.3048,
    },
    _TIME: {
        "h hr hour": 3600,
        "min minute": 60,
        "s sec second": 1,
        "ms msec millisecond": 1e-3,
        "us usec microsecond": 1e-6,
        "ns nsec nanosecond": 1e-9,
        "ps": 1e-12,
    },
    _HEAT: {"K kelvin degK °K": 1},
    _FREQUENCY: {"Hz hertz": 1, "kHz": 1e3, "MHz": 1e6, "mHz": 1e-3},
    _PRESSURE: {
        "Pa pascal": 1,
        "mPa": 1e-3,
        "hPa mbar": 1e2,
        "kPa": 1e3,
        "MPa": 1e6,
        "bar": 1e5,
        "atm atmosphere": 101325,
        "Torr": 101325 / 760,
        "psi psia": 6894.757293168,
    },
    (0, 3, 0, 0): {"L litre liter": 1e-3, "cc mL": 1e-6},
    (1, 1, -2, 0): {"N": 1, "dyn dyne": 1e-5},
    (1, 2, -2, 0): {"J": 1, "kJ": 1e3, "MJ": 1e6, "mJ": 1e-3, "erg": 1e-7},
    (1, 2, -3, 0): {"W": 1, "kW": 1e3},
}
_UNITS = {
    name: Unit(factor, powers)
    for powers, group in _FACTORS.items()
    for names, factor in group.items()
    for name in names.split()
}
# These stand only alone, because of their offset.
_SCALES = {
    **dict.fromkeys(
        ("c", "°c", "oc", "degc", "celsius", "degreec", "degreesc", "degreecelsius", "degreescelsius"),
        Unit(1, _HEAT, 273.15),
    ),
    **dict.fromkeys(
        ("f", "°f", "degf", "degreef", "degreesf", "fahrenheit"), Unit(5 / 9, _HEAT, 459.67 * 5 / 9)
    ),
}
_KINDS: dict[tuple[int, ...], str] = {
    _NONE: "a pure number",
    _MASS: "a mass",
    _LENGTH: "a length",
    _TIME: "a time",
    _HEAT: "a temperature",
    _FREQUENCY: "a frequency",
    _PRESSURE: "a pressure",
    (0, 1, -1, 0): "a speed",
    (0, 2, -1, 0): "a diffusivity",
    (1, -3, 0, 0): "a density",
    (1, -1, -1, 0): "a dynamic viscosity",
}
_TERM = re.compile(r"[ *.·⋅]*(/?) *(?:\(([^()]+)\)|([A-Za-z°%]+|1))(?:\^?[({]?([-+]?\d)[)}]?)? *")


def parse_unit(text: str) -> Unit:
    """The unit that `text` names. Raises ValueError if there is none."""
    if "] [" in text:
        raise ValueError(f"it has two units, [{text}]. Keep one, in its label or in the row of units")
    plain = unicodedata.normalize("NFKC", text).strip()  # turns ² into 2, and both micro signs into mu
    plain = plain.replace("μ", "u").replace("Μ", "u").replace("\u2212", "-").replace("**", "^")
    plain = re.sub(r"(?i)^deg(?:rees?)?[ _]k$", "K", plain)
    if scale := _SCALES.get(re.sub(r"[ _]", "", plain).lower()):
        return scale
    factor, powers, position, dividing = 1.0, list(_NONE), 0, False
    while position < len(plain) and plain != "-":
        term = _TERM.match(plain, position)
        if not term or len(plain) > 60:
            raise ValueError(f"'{text}' is not a unit. Write units like mm, m/s or kg/m^3")
        slash, group, name, exponent = term.groups()
        dividing = dividing or bool(slash)  # engineers write kg/m s for kg/(m s)
        unit = parse_unit(group) if group else _named(name)
        power = int(exponent or 1) * (-1 if dividing else 1)
        factor *= unit.factor**power
        powers = [mine + power * theirs for mine, theirs in zip(powers, unit.powers, strict=True)]
        position = term.end()
    return Unit(factor, tuple(powers))


def _named(name: str) -> Unit:
    if name in _UNITS:
        return _UNITS[name]
    spellings = {name.lower(), name.lower().removesuffix("s")} if len(name) > 3 else {name.lower()}
    matches = [known for known in _UNITS if known.lower() in spellings]
    if len(matches) > 1:
        raise ValueError(f"the unit '{name}' is ambiguous. Write {' or '.join(matches)}")
    if not matches:
        raise ValueError(f"the unit '{name}' is not known. Use SI units, such as mm, us, K, atm or m^2/s")
    return _UNITS[matches[0]]


def conversion(unit: str, si: str) -> Unit:
    """Parse `unit`, and check that it measures the same thing as the SI unit `si`."""
    given, wanted = parse_unit(unit), parse_unit(si)
    if given.powers != wanted.powers:
        found = _KINDS.get(given.powers, "another quantity")
        needed = _KINDS.get(wanted.powers, f"a quantity in {si}")
        remedy = "Leave the unit out" if wanted.powers == _NONE else f"Use a unit such as {si}"
        raise ValueError(f"'{unit}' measures {found}, but {needed} is needed. {remedy}")
    return given
