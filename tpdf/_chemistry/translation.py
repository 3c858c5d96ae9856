"""Giving a run the states of a table that was made with another mechanism."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import cantera as ct
import numpy as np

from tpdf._chemistry.elements import element_shares, elements_of, with_elements
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.spelling import atoms_in_name, find_species, usual_name
from tpdf._errors import InputError
from tpdf._input.bundled import bundled_folder
from tpdf.kernels.jit import Floats

MAJOR = 0.02
"""A species is major if its mass fraction is over this anywhere."""
_TRACE = 1e-9
"""A mass fraction that is lost in the rounding of a table, which is in single precision."""


class Translation(NamedTuple):
    phi: Floats
    """The mechanism's mass fractions and then the enthalpy, (species + 1, states)."""
    notice: str
    """What was done about the species that the mechanism lacks. It is empty if there are none."""


def translate(species: Sequence[str], Y: Floats, T: Floats, mechanism: Mechanism, key: str) -> Translation:
    """From the mass fractions `Y` (species, states) and the temperatures `T` (K). `key` names their table.

    A minor species that the mechanism lacks gives its atoms to those that are present, in the way that
    changes their proportions least, and its enthalpy to the mixture.

    Raises
    ------
    InputError
        If a major species is missing, or the atoms of a minor one have nowhere to go.
    """
    own, missing = np.zeros((len(mechanism.species), len(T))), {}
    for name, values in zip(map(str, species), np.maximum(Y, 0.0), strict=True):
        if (row := find_species(mechanism.species, name)) is not None:
            own[row] += values
        elif values.any():
            missing[name] = values.astype(float)
    total = own.sum(axis=0) + sum(missing.values())
    own /= total
    missing = {name: values / total for name, values in missing.items()}
    for name, values in missing.items():
        if values.max() > MAJOR:
            raise InputError(
                f"{key}: the mechanism has no species '{name}', which is a major one in the table: its mass "
                f"fraction reaches {values.max():.2g}. Choose a mechanism that has it, or rename it in the "
                "table if the mechanism spells it otherwise."
            )
    if not missing:
        return Translation(np.vstack([own, mechanism.enthalpy(T, own)]), "")

    shares = element_shares(mechanism.gas)
    wanted = elements_of(own, shares)
    for name, values in missing.items():
        wanted += np.outer(_shares_of_missing(name, values, mechanism, key), values)
    moved, has_them = with_elements(own, wanted, shares, 100 * _TRACE)
    if not has_them.all():
        raise InputError(
            f"{key}: the mechanism lacks {', '.join(missing)}, and the table's other species cannot take up "
            "their atoms. Choose a mechanism that has them."
        )
    moved /= moved.sum(axis=0)
    enthalpy, unknown = mechanism.enthalpy(T, own), [name for name in missing if _thermo_of(name) is None]
    for name, values in missing.items():
        if (data := _thermo_of(name)) is not None:
            enthalpy += values * np.vectorize(data.thermo.h)(T) / data.molecular_weight
    # Without a species' data, the next best is to keep the temperature wherever it counts.
    unsure = sum(missing[name] for name in unknown) > np.full(len(T), _TRACE)
    phi = np.vstack([moved, np.where(unsure, mechanism.enthalpy(T, moved), enthalpy)])
    return Translation(phi, _notice(key, missing, unknown, abs(mechanism.temperature(phi, T) - T).max()))


def _notice(key: str, missing: dict[str, Floats], unknown: list[str], warming: float) -> str:
    text = (
        f"{key}: the mechanism lacks {', '.join(missing)}, which make up at most "
        f"{np.max(sum(missing.values())):.1e} of the table's initial gas. Their atoms went to the other "
        f"species and the enthalpy was kept, which changed the temperature by at most {warming:.2g} K."
    )
    if unknown:
        text += (
            f" The enthalpy of {', '.join(unknown)} is unknown, so there the temperature was kept instead."
        )
    return text


def _shares_of_missing(name: str, values: Floats, mechanism: Mechanism, key: str) -> Floats:
    """Of a missing species' mass, by the mechanism's elements."""
    gas, data = mechanism.gas, _thermo_of(name)
    atoms = data.composition if data else atoms_in_name(name)
    if atoms and set(atoms) <= set(gas.element_names):
        masses = np.array([atoms.get(element, 0.0) for element in gas.element_names]) * gas.atomic_weights
        return masses / masses.sum()
    if values.max() < _TRACE:
        return np.zeros(gas.n_elements)
    cause = "nor all its elements" if atoms else "and its name does not tell its atoms"
    raise InputError(
        f"{key}: the mechanism has no species '{name}', {cause}, so the elements cannot be kept. Add it to "
        "the mechanism, or rename it in the table."
    )


@cache
def _thermo_of(name: str) -> ct.Species | None:
    """From GRI-Mech 3.0, or the one bundled mechanism that has more."""
    files = "gri30.yaml", str(bundled_folder() / "mechanisms" / "ethylene-lignell.yaml")
    known = (species for file in files for species in _species_in(file))
    return next((species for species in known if usual_name(species.name) == usual_name(name)), None)


@cache
def _species_in(file: str) -> list[ct.Species]:
    return ct.Species.list_from_file(file)
