"""The fields that a DNS often does not store: the density, the mixture fraction and transport properties."""

from pathlib import Path
from typing import Any

import cantera as ct
import numpy as np

from tpdf._chemistry.loading import load_gas
from tpdf._chemistry.streams import mixture_fraction, species_index
from tpdf._errors import InputError
from tpdf._tables.reduction.descriptor import Descriptor, Streams
from tpdf._tables.reduction.mixture_transport import MixtureTransport

_LARGEST_DEFECT = 0.01
"""In the sum of the mass fractions, where they must make up the whole gas."""


class DerivedFields:
    def __init__(self, descriptor: Descriptor, folder: Path) -> None:
        self._descriptor, fields = descriptor, descriptor.fields
        self._offset, self._coefficients = 0.0, dict[str, float]()
        self._molar_masses: dict[str, float] = {}
        self._mixture: MixtureTransport | None = None
        self.notes = [f"Y_{descriptor.balance}, as the balance"] if descriptor.balance else []
        if not (mechanism := descriptor._mechanism()):
            return
        beside = folder / mechanism
        gas = load_gas(str(beside) if beside.is_file() else mechanism, descriptor.chemistry)
        self.notes.append(f"properties of the gas, from {mechanism}")
        rows = {
            f"Y_{name}": species_index(gas.species_names, name, "species") for name in descriptor._species()
        }
        self._molar_masses = {name: gas.molecular_weights[row] for name, row in rows.items()}
        if not fields.density:
            self.notes.append("the density, from the ideal gas law")
        if descriptor.mixture_fraction:
            self._define(descriptor.mixture_fraction, gas, rows)
            self.notes.append(f"Z, by the definition '{descriptor.mixture_fraction.definition}'")
        if not (fields.molecular_diffusivity or descriptor.transport):
            self._mixture = MixtureTransport(gas, list(rows.values()))
            self.notes.append("transport, mixture-averaged with a Lewis number of 1")

    def _define(self, streams: Streams, gas: ct.Solution, rows: dict[str, int]) -> None:
        oxidiser, fuel = (
            getattr(streams, key)._phi(gas, 101325.0, f"mixture_fraction.{key}")
            for key in ("oxidiser", "fuel")
        )
        Z = mixture_fraction(gas, oxidiser, fuel, streams.definition)
        if len(Z.coefficients) > gas.n_species:
            raise InputError(
                "mixture_fraction: fuel and oxidiser hold the same elements, so the species cannot give Z. "
                "Name a field of Z instead."
            )
        absent = [name for row, name in enumerate(gas.species_names) if row not in rows.values()]
        if needed := [name for name in absent if Z.coefficients[gas.species_index(name)]]:
            raise InputError(
                f"species: the mixture fraction also needs {', '.join(needed)}. "
                "Add each, with {value: 0} if it is negligible."
            )
        self._offset = Z.offset
        self._coefficients = {name: float(Z.coefficients[row]) for name, row in rows.items()}

    def completed(self, fields: dict[str, Any]) -> dict[str, Any]:
        """The reducer's fields, from the stored ones in SI."""
        descriptor, pressure = self._descriptor, fields.pop("pressure", None)
        for key, quantity in descriptor._quantities().items():
            if quantity.per_volume and key in fields:
                fields[key] = fields[key] / fields["density"]
        if descriptor.balance:
            fields[f"Y_{descriptor.balance}"] = 1 - sum(fields[f"Y_{name}"] for name in descriptor.species)
        if "density" not in fields or self._mixture:
            _check_sum(self._total(fields))
        if "density" not in fields:
            fields["density"] = self._density(pressure, fields)
        if descriptor.box and pressure is not None:
            fields["pressure"] = pressure
        elif descriptor.box and self._molar_masses and _is_whole(self._total(fields)):
            fields["pressure"] = fields["density"] * ct.gas_constant * fields["T"] * self._moles(fields)
        if self._coefficients:
            fields["Z"] = self._offset + sum(
                factor * fields[name] for name, factor in self._coefficients.items()
            )
        if self._mixture:
            viscosity, rho_D = self._mixture(fields["T"], [fields[name] for name in self._molar_masses])
            fields.setdefault("viscosity", viscosity)
            fields["molecular_diffusivity"] = rho_D / fields["density"]
        if law := descriptor.transport:
            fields.setdefault("viscosity", law.viscosity * abs(fields["T"] / law.temperature) ** law.exponent)
            fields.setdefault(
                "molecular_diffusivity", fields["viscosity"] / (law.schmidt * fields["density"])
            )
        return fields

    def _density(self, pressure: Any, fields: dict[str, Any]) -> Any:
        low, high = np.min(pressure), np.max(pressure)
        if not 500 <= low <= high <= 1e9:
            raise InputError(
                f"pressure runs from {low:g} to {high:g} Pa. Give the absolute pressure with its unit or "
                "scale, or a uniform one, as in 'pressure: 1 atm'."
            )
        return pressure / (ct.gas_constant * fields["T"] * self._moles(fields))

    def _total(self, fields: dict[str, Any]) -> Any:
        return sum(fields[name] for name in self._molar_masses)

    def _moles(self, fields: dict[str, Any]) -> Any:
        return sum(fields[name] / mass for name, mass in self._molar_masses.items())


def _is_whole(total: Any) -> bool:
    return bool(np.max(np.abs(total - 1)) <= _LARGEST_DEFECT)


def _check_sum(total: Any) -> None:
    if not _is_whole(total):
        raise InputError(
            f"species: their sum runs from {np.min(total):.3g} to {np.max(total):.3g}, but the density or "
            "the transport needs the whole gas. Add the others, or name one that is not stored as 'balance'."
        )
