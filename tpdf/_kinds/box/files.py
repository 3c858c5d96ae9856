"""The text files that a box can start from: a tabulated PDF, or particles."""

import re
from pathlib import Path

import numpy as np
from scipy.integrate import cumulative_trapezoid

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.spelling import find_species
from tpdf._errors import InputError
from tpdf._input.columns import Columns, read_columns
from tpdf.kernels.jit import Floats

_SUM_TOLERANCE = 1e-3
_NOISE = 0.02  # of the peak: how far below zero a measured or digitised PDF may dip


def tabulated_quantiles(path: Path, probability: Floats) -> Floats:
    """Quantiles of the PDF that joins a file's points (value, density) by straight lines."""
    columns = read_columns(path, names=["value", "density"])
    order = np.argsort(columns["value"], kind="stable")
    value, density = columns["value"][order], columns["density"][order]
    if density.min() < -_NOISE * density.max():
        raise InputError(f"{path}: the density falls to {density.min():g}. Give a PDF in the second column.")
    density = np.maximum(density, 0.0)
    cumulative = cumulative_trapezoid(density, value, initial=0.0)
    if cumulative[-1] <= 0:
        raise InputError(f"{path}: the PDF has no area. Give two or more values, and a density for each.")
    wanted = probability * cumulative[-1]
    left = np.searchsorted(cumulative, wanted) - 1
    area, slope = wanted - cumulative[left], np.diff(density)[left] / np.diff(value)[left]
    reached = np.sqrt(np.maximum(density[left] ** 2 + 2 * slope * area, 0.0))
    return value[left] + 2 * area / (density[left] + reached)


def read_passive_particles(path: Path) -> tuple[Floats, Floats]:
    """φ, (1, particles), and the weights."""
    columns = read_columns(path, known=["phi", "weight"])
    if not columns.has_header and len(columns) == 1:
        columns = read_columns(path, names=["phi"])
    found = columns.si("phi", "1")[None], _weights(columns)
    columns.warn_of_unread()
    return found


def read_gas_particles(path: Path, mechanism: Mechanism) -> tuple[Floats, Floats]:
    """Mass fractions and then enthalpy, (species + 1, particles), and the weights."""
    columns = read_columns(path, known=["T", "weight", *mechanism.species])
    T = columns.si("T", "K")
    _require(columns, T > 0, "the temperature is not positive. Give it in K, or name its unit: T [degC]")

    Y, taken = np.zeros((len(mechanism.species), len(T))), dict[int, str]()
    for label in columns:
        if (row := _species_row(label, mechanism.species)) is None:
            continue
        if taken.setdefault(row, label) != label:
            raise InputError(f"{path}: '{taken[row]}' and '{label}' name the same species. Remove one.")
        Y[row] = columns.numbers(label)
    _require(columns, Y.min(axis=0) > -_SUM_TOLERANCE, "a mass fraction is negative. Correct the row")
    _require(
        columns,
        np.abs(Y.sum(axis=0) - 1) < _SUM_TOLERANCE,
        f"the mass fractions do not sum to 1. Of the columns, {', '.join(taken.values()) or 'none'} "
        "are species of the mechanism. Add those that are missing, or correct their names",
    )
    Y = np.maximum(Y, 0.0)
    Y /= Y.sum(axis=0)
    weights = _weights(columns)
    columns.warn_of_unread()
    return np.vstack([Y, mechanism.enthalpy(T, Y)]), weights


def _species_row(label: str, species: tuple[str, ...]) -> int | None:
    """The species that a label such as OH, Y_OH or Y(OH) names. A bare h is enthalpy, not hydrogen."""
    if label in species:
        return species.index(label)
    match = re.fullmatch(r"Y\((.+)\)|Y[_ ]?(.+)|(.{2,})", re.sub(r"\s*\[.*\]$", "", label), re.IGNORECASE)
    return find_species(species, next(filter(None, match.groups()))) if match else None


def _weights(columns: Columns) -> Floats:
    label = columns.find("weight")
    weight = columns.numbers(label) if label else np.ones(len(columns.lines))
    _require(columns, weight > 0, "the weight is not positive. Remove the row")
    return weight / weight.mean()


def _require(columns: Columns, good: np.ndarray, problem: str) -> None:
    if not good.all():
        raise InputError(f"{columns.path}, line {columns.lines[int(np.argmin(good))]}: {problem}.")
