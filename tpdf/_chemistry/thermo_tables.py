"""Turning Cantera's species data into the kernels' tables."""

import math

import cantera as ct
import numpy as np

from tpdf.kernels.chemistry.tables import GAS_CONSTANT, LOG2_E, PIECE, Thermo
from tpdf.kernels.jit import Floats


def tabulate_thermo(gas: ct.Solution) -> Thermo:
    fits = [_nasa9_fits(species.thermo) for species in gas.species()]
    by_species = [
        np.array([_piece(above, a, gas.reference_pressure) for above, a in own], dtype=PIECE) for own in fits
    ]
    pieces = np.concatenate(by_species, dtype=PIECE)
    pieces["up_to"] = np.concatenate([np.append(own["above"][1:], np.inf) for own in by_species])
    nasa9 = bool(pieces["enthalpy"][:, 6:].any())
    bounds = np.unique(pieces["above"])
    molar_mass = gas.molecular_weights
    in_range = [
        own["enthalpy"][np.searchsorted(own["above"], bounds, side="right") - 1] for own in by_species
    ]
    mixture = np.stack(in_range, axis=1) / molar_mass[:, None]
    return Thermo(
        molar_mass=molar_mass,
        moles_per_mass=1 / molar_mass,
        first_piece=np.cumsum([0, *map(len, fits)]).astype(np.uint32),
        pieces=pieces,
        bounds=np.append(bounds, np.inf),
        mixture=np.ascontiguousarray(mixture[..., : 8 if nasa9 else 6]),
        nasa9=nasa9,
    )


def _nasa9_fits(thermo: ct.SpeciesThermo) -> list[tuple[float, Floats]]:
    """The temperature above which each fit holds, and its coefficients. Every model is a case of NASA-9."""
    c = thermo.coeffs
    if isinstance(thermo, ct.NasaPoly2):
        return [(-math.inf, np.r_[0, 0, c[8:15]]), (c[0], np.r_[0, 0, c[1:8]])]
    if isinstance(thermo, ct.ConstantCp):
        T, h, s, cp = c
        return [
            (-math.inf, np.array([0, 0, cp, 0, 0, 0, 0, h - cp * T, s - cp * math.log(T)]) / GAS_CONSTANT)
        ]
    zones = c[1:].reshape(-1, 11)  # unlike NASA-7, a boundary belongs to the fit above it
    return [(math.nextafter(zone[0], 0) if i else -math.inf, zone[2:]) for i, zone in enumerate(zones)]


def _piece(above: float, a: Floats, reference_pressure: float) -> tuple[float, float, Floats, Floats, Floats]:
    enthalpy = np.r_[a[7], a[2:7] / [1, 2, 3, 4, 5], -a[0], a[1]]
    heat_capacity = np.r_[a[2:7], a[0], a[1]]
    constant = a[2] - a[8] + math.log(GAS_CONSTANT / reference_pressure)
    gibbs = np.r_[constant, -a[3:7] / [2, 6, 12, 20], a[7] + a[1], 1 - a[2], -a[0] / 2, a[1]]
    return above, math.inf, GAS_CONSTANT * enthalpy, GAS_CONSTANT * heat_capacity, gibbs * LOG2_E / 2
