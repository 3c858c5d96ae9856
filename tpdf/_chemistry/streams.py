"""Streams of gas, and the mixture fraction between two of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import cantera as ct
import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from tpdf._chemistry.gas_states import equilibrate
from tpdf._chemistry.spelling import find_species
from tpdf._errors import InputError, suggest
from tpdf._input.schema import Section
from tpdf._input.units import Number, Temperature
from tpdf.kernels.jit import Floats

Definition = Literal["bilger", "nitrogen"]
_BILGER = {"C": 2.0, "H": 0.5, "O": -1.0}
_LEAST_DIFFERENCE = 1e-9
"""Between two streams, in kmol/kg of an element. Less is round-off."""
_LEAST_ENTHALPY = 1.0
"""J/kg, or about a millikelvin."""


def _pairs(composition: Any) -> Any:
    """Cantera's "CO:0.5, N2:0.5" as a dict."""
    if not isinstance(composition, str):
        return composition
    pair = r"([^\s:,;][^\s:]*)\s*:\s*([^\s,;]+)"
    if re.sub(pair, "", composition).strip(" ,;"):
        raise ValueError(f"'{composition}' is not a composition. Write it as {{CO: 0.5, N2: 0.5}}")
    return dict(re.findall(pair, composition))


Composition = Annotated[dict[str, Annotated[Number, Field(ge=0)]], BeforeValidator(_pairs)]


def species_index(species: Sequence[str], name: str, key: str) -> int:
    """Where `name` stands among `species`, in any usual spelling. `key` is the case key, for errors."""
    matches = [i for i, known in enumerate(species) if known == name] or [
        i for i, known in enumerate(species) if known.lower() == name.lower()
    ]
    if not matches and (row := find_species(species, name)) is not None:
        return row
    if len(matches) != 1:
        raise InputError(f"{key}: the mechanism has no species '{name}'. {suggest(name, species)}")
    return matches[0]


class Stream(Section):
    """A uniform gas, such as `{T: 500 K, X: {O2: 0.25, N2: 0.75}}`. Its fractions are normalised."""

    T: Temperature
    """Temperature, K."""
    X: Composition | None = None
    """Mole fractions, as {CO: 0.5, N2: 0.5}."""
    Y: Composition | None = None
    """Mass fractions, in place of X."""
    burnt: bool = False
    """Whether to bring the gas to equilibrium at its enthalpy, as for a pilot."""

    @model_validator(mode="after")
    def _check_composition(self) -> Self:
        if (self.X is None) == (self.Y is None):
            raise ValueError("give either the mole fractions X or the mass fractions Y")
        if sum((self.X or self.Y or {}).values()) <= 0:
            raise ValueError("its fractions are all zero. Give at least one species")
        return self

    def _phi(self, gas: ct.Solution, pressure: float, key: str) -> Floats:
        """Mass fractions and then enthalpy (J/kg). It leaves `gas` in this state."""
        basis = "X" if self.X else "Y"
        fractions = np.zeros(gas.n_species)
        for name, fraction in getattr(self, basis).items():
            fractions[species_index(gas.species_names, name, f"{key}.{basis}")] += fraction
        setattr(gas, f"TP{basis}", (self.T, pressure, fractions))
        if gas.cp_mass <= 0:  # the enthalpy would then stand for another temperature
            raise InputError(
                f"{key}.T: at {self.T:g} K the mechanism's heat capacity is negative, since its data end at "
                f"{gas.max_temp:g} K. Give a lower temperature."
            )
        if self.burnt:
            try:
                equilibrate(gas, pressure, np.append(gas.Y, gas.enthalpy_mass))
            except InputError as error:
                raise InputError(f"{key}.burnt: {error}") from error
        return np.append(gas.Y, gas.enthalpy_mass)


@dataclass(frozen=True)
class LinearScalar:
    """A linear function of φ that runs from 0 to 1, such as a progress variable."""

    coefficients: Floats
    """One for each species and, if nothing else tells two streams apart, one for the enthalpy."""
    offset: float

    def __call__(self, phi: Floats) -> Floats:
        """Its value for (scalars, particles). Rows without a coefficient are ignored."""
        # Row by row, not by BLAS, whose round-off depends on where a particle stands in the array.
        result = np.full(phi.shape[1:], self.offset)
        for row in np.flatnonzero(self.coefficients):
            result += self.coefficients[row] * phi[row]
        return result

    @classmethod
    def between(cls, weights: Floats, zero: Floats, one: Floats) -> Self:
        """Σ weights φ, scaled to be 0 in the state `zero` and 1 in the state `one`."""
        low, high = weights @ zero[: len(weights)], weights @ one[: len(weights)]
        return cls(weights / (high - low), float(-low / (high - low)))


def mixture_fraction(
    gas: ct.Solution, oxidiser: Floats, fuel: Floats, definition: Definition = "bilger"
) -> LinearScalar:
    """Bilger's mixture fraction, or that of the element nitrogen, between the streams' φ.

    Where Bilger's cannot tell them apart, it is that of the element in which they differ most, as for helium
    in nitrogen, or else that of the enthalpy, as for hot air in cold. Reaction changes none of these.
    """
    change = (fuel - oxidiser)[: gas.n_species]
    if definition == "nitrogen":
        choices = [_element_weights(gas, {"N": 1.0})]
    else:
        elements = [_element_weights(gas, {name: 1.0}) for name in gas.element_names]
        choices = [bilger_weights(gas), max(elements, key=lambda weights: abs(weights @ change))]
    for weights in choices:
        if abs(weights @ change) >= _LEAST_DIFFERENCE:
            return LinearScalar.between(weights, oxidiser, fuel)
    if definition == "nitrogen":
        raise InputError("mixture_fraction: 'nitrogen' is the same in fuel and oxidiser. Use bilger.")
    if len(fuel) > gas.n_species and abs(fuel[-1] - oxidiser[-1]) >= _LEAST_ENTHALPY:
        return LinearScalar.between(np.eye(len(fuel))[-1], oxidiser, fuel)
    raise InputError(
        "mixture_fraction: the elements and the enthalpy are the same in fuel and oxidiser. "
        "Give streams that differ, if only by 1 K."
    )


def stoichiometric_fraction(gas: ct.Solution, oxidiser: Floats, fuel: Floats) -> float:
    """The share of fuel, by mass, that burns completely. NaN unless one stream is rich and the other lean."""
    weights = bilger_weights(gas)
    lean, rich = sorted(weights @ phi[: len(weights)] for phi in (oxidiser, fuel))
    if min(-lean, rich) < _LEAST_DIFFERENCE:  # such as CO2, which is neither but for round-off
        return np.nan
    return LinearScalar.between(weights, oxidiser, fuel).offset


def bilger_weights(gas: ct.Solution) -> Floats:
    """Each species' part in Bilger's coupling function, kmol/kg."""
    return _element_weights(gas, _BILGER)


def _element_weights(gas: ct.Solution, per_atom: dict[str, float]) -> Floats:
    atoms = [sum(per_atom.get(name, 0.0) * n for name, n in s.composition.items()) for s in gas.species()]
    return np.array(atoms) / gas.molecular_weights
