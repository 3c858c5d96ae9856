"""What a column's label means, in the words of experimenters and of the CFD codes."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from tpdf._chemistry.spelling import atoms_in_name, usual_name
from tpdf._input.columns import split_label
from tpdf._input.unit_names import parse_unit

# The words are as `_folded` leaves them. Of two columns that hold the same, the earlier word wins.
_COORDINATES = {
    "x": "x xcoordinate coordinatex points0 axial axialposition axialdistance axialcoordinate hab",
    "r": "r radius radial radialposition radialdistance radialcoordinate",
    "y": "y ycoordinate coordinatey points1",
    "z": "zcoordinate coordinatez points2",
    "position": "position",
}
_QUANTITIES = {
    "Z": ("1", "z f fmass fblgr mixturefraction mixfrac mixf xi ξ ft"),
    "T": ("K", "t tray temperature statictemperature temp"),
    "U": ("m/s", "u ux axialvelocity velocityu velocityx xvelocity uaxial velocity"),
    "V": ("m/s", "v uy ur radialvelocity velocityv velocityy yvelocity uradial"),
    "W": ("m/s", "w uz velocityw velocityz zvelocity"),
    "k": ("m^2/s^2", "k tke turbkineticenergy turbulentkineticenergy turbulencekineticenergy"),
    "epsilon": ("m^2/s^3", "epsilon eps ε turbdissrate turbulentdissipationrate turbulenceeddydissipation"),
    "omega": ("1/s", "omega ω specificdissrate specificdissipationrate turbulenceeddyfrequency"),
    "nut": ("m^2/s", "nut νt turbulentkinematicviscosity"),
    "density": ("kg/m^3", "density rho ρ"),
}
_RATIOS = {"u0/ucl": "U0/Ucl", "u/ucl": "U/Ucl", "r/xx0": "r/(x-x0)", "vtkvalidpointmask": "valid"}
_PRIME = "['\"`′″’]"
_STATISTICS = {
    "mean": r"(?:favre)?(?:mean|avg|average)(.+)|(.+?)(?:favre)?(?:mean|avg|ave|average|fav|favre|bar|tilde)",
    "rms": rf"(?:rms|std|sigma|σ)(.+)|(.+?)(?:{_PRIME}*(?:rms|std|stdev|sd|sigma|prime)|{_PRIME}+)",
    "variance": rf"(.+?)(?:var|variance|{_PRIME}+\^?[2²]|prime2mean)|(\w){_PRIME}*\2{_PRIME}*",
}
_SCALED = re.compile(r"(?i)([a-z ]+?) ?(?:/|_over_| over |_) ?([drx])_?(?:0|j|jet|nozzle)?|([xry])(d)")
_SPECIES = re.compile(
    r"(?i)(?:y[_ ]?|mass[-_ ]?fraction[-_ ](?:of[-_ ])?)\(?(.+?)\)?|(.+?)[-._ ]mass[-_ ]?fraction"
)
_BY_MOLE = re.compile(r"(?i)(?:x[_ ]|molef[-_]|mole[-_ ]?fraction[-_ ](?:of[-_ ])?)(.+)|x\((.+)\)")
_UNNEEDED = re.compile(
    rf"[xy]?(?:[chon]\d*|ar|he)+(?:lif)?(?:rms)?|molef.*|.*mol(?:e|ar)fraction.*|u{_PRIME}*v{_PRIME}*|nave"
    r"|t(?:nd|dn)r(?:rms)?|rho(?:mean|sigma|rms)?|rmm|rrms|density|p|pressure|i|skew|kurt|(?:node|cell)number|vtk.*"
    r"|(?:u|velocity|points)magnitude|arclength"
)
_LIKE_A_COORDINATE = re.compile(
    r"(?i)(?<![a-z])(?:pos|dist|coord|loc|rad|axial|height|station|offset|eta|η|points|travers|lateral)"
    r"|/ ?[drx]\w?\b|^[xyzrsh](?![a-z])"
)
LIKELY = (
    *(word for words in _COORDINATES.values() for word in words.split()),
    *(word for _, words in _QUANTITIES.values() for word in words.split()),
    *(f"{name}{part}" for name in "zftu" for part in ("_mean", "mean", "_rms", "rms")),
)
"""Names that tell a header from a title."""


class Meaning(NamedTuple):
    name: str
    """Such as x/d, T_mean, U_variance or Y_CO."""
    si: str
    unit: str
    """As written, or empty."""
    rank: tuple[int, ...] = ()
    """The lowest wins among the columns of one name."""


def meaning_of(label: str, labels: Collection[str], species: Collection[str]) -> Meaning | None:
    """`labels` are all those of the table, and `species` the mechanism's, by their usual names."""
    siblings = {_folded(split_label(other)[0]) for other in labels}
    for stem, unit in _readings(label):
        found = _coordinate(stem, unit) or _quantity(stem, unit, siblings) or _species(stem, unit, species)
        # t [s] is no temperature. But in T [m] or T [gasmark] it is the unit that is wrong.
        if found and (not _is_unit(unit) or _measures(unit, found.si) or stem == found.name.split("_")[0]):
            return found
    return None


def is_conditional(label: str) -> bool:
    return bool(re.match(r"(?i)conditional[_ ]|.*\| ?(z|f|xi|ξ)\b", label))


def is_unneeded(label: str) -> bool:
    """Whether it is a familiar quantity that tpdf has no use for, so that to leave it out is no surprise."""
    return any(_UNNEEDED.fullmatch(_folded(stem)) for stem, _ in _readings(label))


def may_be_a_coordinate(label: str) -> bool:
    is_length = any(_measures(unit, "m") for _, unit in _readings(label))
    sounds_so = bool(_LIKE_A_COORDINATE.search(label)) and not is_unneeded(label)
    return is_length or sounds_so or _folded(label) == "arclength"


def _readings(label: str) -> Iterator[tuple[str, str]]:
    """Each way to part a label into a name and a unit, the whole label first."""
    if not label.endswith("]"):
        yield label, ""
    if (parts := split_label(label))[0] != label:
        yield parts
        return
    for mark in re.finditer(r" */ *|, *| in |[_ ]", label):
        if _is_unit(unit := label[mark.end() :]):
            yield label[: mark.start()], unit


def _coordinate(stem: str, unit: str) -> Meaning | None:
    if name := _RATIOS.get(_folded(stem)):
        return Meaning(name, "1", unit)
    scaled = _SCALED.fullmatch(stem.strip())
    word, scale = (scaled[1] or scaled[3], (scaled[2] or scaled[4]).lower()) if scaled else (stem, "")
    if _folded(word) == "z" and (scale or _measures(unit, "m")):
        word = "zcoordinate"
    for name, words in _COORDINATES.items():
        if _folded(word) in words.split() and (scale != "x" or name in "ry"):
            rank = (not scale, words.split().index(_folded(word)), word != name)
            return Meaning(f"{name}/{scale}", "1", unit, rank) if scale else Meaning(name, "m", unit, rank)
    return None


def _quantity(stem: str, unit: str, siblings: Collection[str]) -> Meaning | None:
    word = re.sub(r"^conditional|\|.*", "", _folded(stem))
    # U_0 is a component only beside U_1: alone it is a bulk velocity.
    if (part := re.fullmatch(r"(?:u|velocity)(mean)?([012xyz])", word)) and (
        part[2] in "xyz" or {f"{word[:-1]}0", f"{word[:-1]}1"} <= set(siblings)
    ):
        word = "uvw"["012xyz".index(part[2]) % 3] + (part[1] or "")
    readings = [(word, "mean", 1)] + [
        (next(filter(None, match.groups())), statistic, 0)
        for statistic, pattern in _STATISTICS.items()
        if (match := re.fullmatch(pattern, word))
    ]
    for base, statistic, is_bare in readings:
        for name, (si, words) in _QUANTITIES.items():
            if base in words.split():
                si = f"({si})^2" if statistic == "variance" and si != "1" else si
                rank = (is_bare, words.split().index(base), not stem.startswith(name))
                return Meaning(f"{name}_{statistic}", si, unit, rank)
    return None


def _species(stem: str, unit: str, species: Collection[str]) -> Meaning | None:
    """A bare formula has two or more letters, all in one case: No counts rows, and Co is Courant's number."""
    plain, by_fluorescence = re.subn(r"(?i)[-_ ]?\(?LIF\)?$", "", re.sub(r"(?i)[_ ]?mean$", "", stem))
    if (mole := _BY_MOLE.fullmatch(plain)) and (name := usual_name(mole[1] or mole[2])) in species:
        return Meaning(f"X_{name}", "1", unit)
    names = [next(filter(None, match.groups())) for match in [_SPECIES.fullmatch(plain)] if match]
    if len(plain) > 1 and (plain.isupper() or plain.islower() or plain in ("Ar", "He")):
        names.append(plain)
    for place, name in enumerate(names):
        # The pattern takes the last bracket of Y_OH(4) for that of Y(OH).
        name = usual_name(name + ")" * (name.count("(") - name.count(")")))
        if name in species:
            # The Raman CO of the TNF files suffers from fluorescence.
            return Meaning(f"Y_{name}", "1", unit, (not by_fluorescence, len(names) == 1, place))
    return None


def is_bare_formula(label: str) -> bool:
    """Whether a species' label leaves open if it is by mass or by mole."""
    return atoms_in_name(re.sub(r"(?i)[-_ ]?\(?LIF\)?$|[_ ]?mean$", "", split_label(label)[0])) is not None


def _is_unit(text: str) -> bool:
    try:
        return bool(text and parse_unit(text))
    except ValueError:
        return False


def _measures(unit: str, si: str) -> bool:
    return _is_unit(unit) and parse_unit(unit).powers == parse_unit(si).powers


def _folded(name: str) -> str:
    return re.sub(r"[\s_\-()\[\]<>⟨⟩.:]", "", name).casefold()
