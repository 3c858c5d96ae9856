"""Telling what a species is: from its atoms, or else from its name, which mechanisms spell in many ways."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import cantera as ct

_SPELLINGS = {
    "CH2(S)": (
        "CH2*",
        "CH2S",
        "CH2Z",
        "CH2_S",
        "CH2-S",
        "CH2SING",
        "1CH2",
        "1-CH2",
        "SCH2",
        "S-CH2",
        "SXCH2",
    ),
    "CH2": ("CH2(T)", "CH2T", "3CH2", "3-CH2", "T-CH2", "TXCH2"),
    "CH2O": ("HCHO", "H2CO"),
    "HCO": ("CHO",),
    "HCCO": ("CHCO", "C2HO"),
    "CH2CO": ("H2CCO",),
    "CH2CHO": ("CH2HCO",),
    "CH3CHO": ("CH3HCO",),
    "H2O2": ("HOOH",),
    "OH": ("HO",),
}
"""By the name in GRI-Mech 3.0."""
_USUAL = {other: name for name, others in _SPELLINGS.items() for other in others}
_COMMON = ("H", "H2", "O", "O2", "OH", "H2O", "CO", "CO2", "CH4", "N2", "NO", "NO2", "N2O", "NH3")
_ROOM_TEMPERATURE = 298.15
_ATOM = r"(AR|HE|[CHON])(\d*)"


def usual_name(name: str) -> str:
    """In capitals, as GRI-Mech 3.0 spells it, and without the number that RMG adds, as in H2O(5)."""
    bare = re.sub(r"\(\d+\)$", "", name.upper())
    return _USUAL.get(bare, bare)


def find_species(species: Sequence[str], name: str) -> int | None:
    """Where `name` stands among `species` in any usual spelling. None if it is absent, or if several fit."""
    if name in species:
        return list(species).index(name)
    fitting = [i for i, known in enumerate(species) if usual_name(known) == usual_name(name)]
    return fitting[0] if len(fitting) == 1 else None


def species_by_atoms(gas: "ct.Solution", formula: str) -> int | None:
    """Where the species with the atoms of a `formula` such as H2O stands, whatever it is called.

    Of several, it is the one of least enthalpy: OH, and not the excited OH*.
    """
    atoms = atoms_in_name(formula)
    fitting = [
        (species.thermo.h(_ROOM_TEMPERATURE), row)
        for row, species in enumerate(gas.species())
        if {element.capitalize(): n for element, n in species.composition.items() if n} == atoms
    ]
    return min(fitting)[1] if fitting else None


def usual_names(gas: "ct.Solution") -> dict[str, str]:
    """The mechanism's name of each species, by its usual one. The common ones are found by their atoms."""
    names = gas.species_names
    common = {
        formula: names[row] for formula in _COMMON if (row := species_by_atoms(gas, formula)) is not None
    }
    others = {usual_name(name): name for name in reversed(names) if name not in common.values()}
    return others | common


def atoms_in_name(name: str) -> dict[str, float] | None:
    """Those of a name that is a formula, such as C3H6, aC3H5 or C4H8-1. None for any other."""
    formula = re.sub(r"^[A-Z]-|^[AIPST](?=C)|\(.*\)$|-\w+$|\*$", "", usual_name(name))
    # The N of NC7H16 stands for "normal", and that of NCO for nitrogen.
    formula = re.sub(r"^N(?=C\d+H)", "", formula)
    if not re.fullmatch(f"({_ATOM})+", formula):
        return None
    atoms: Counter[str] = Counter()
    for element, count in re.findall(_ATOM, formula):
        atoms[element.capitalize()] += int(count or 1)
    return dict(atoms)
