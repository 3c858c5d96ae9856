"""Molecular transport: a power law in temperature, with constant Prandtl and Lewis numbers."""

from dataclasses import dataclass, field
from typing import Self

import cantera as ct
import numpy as np

from tpdf._chemistry.streams import species_index
from tpdf._errors import InputError
from tpdf.kernels.jit import Floats

_REFERENCE_TEMPERATURE = 1000.0


@dataclass(frozen=True)
class Transport:
    """Γ = λ/c_p = coefficient (T / 1000 K)^exponent, μ = Pr Γ, and ρD = Γ/Le."""

    coefficient: float
    """kg/m/s."""
    exponent: float
    prandtl: float
    lewis: dict[int, float] = field(default_factory=dict)
    """By the species' index. The others have 1."""
    carrier: int | None = 0
    """The species that balances what Lewis numbers other than 1 add to the diffusion of mass.

    With None they all do, by a correction velocity.
    """

    @classmethod
    def fitted(
        cls, gas: ct.Solution, pressure: float, phi: Floats, lewis: dict[str, float], corrected: bool = False
    ) -> Self:
        """The least-squares fit to Cantera's values, in the states `phi` (species + 1, points).

        Unless it is `corrected`, the carrier is the most abundant species.
        """
        if gas.transport_model == "none":
            raise InputError(
                "mechanism: it has no transport data, which the DNS needs. Give one that has, or name a "
                "Chemkin file of them with chemistry.transport."
            )
        by_index = {
            species_index(gas.species_names, name, "dns.lewis"): Le for name, Le in lewis.items() if Le != 1
        }
        carrier = None if corrected else int(np.argmax(phi[:-1].sum(axis=1)))
        if carrier is not None and carrier in by_index:
            raise InputError(
                f"dns.lewis: {gas.species_name(carrier)} is the most abundant species, and its flux balances "
                "those of the others. Leave it out."
            )
        states = ct.SolutionArray(gas, phi.shape[1])
        states.HPY = phi[-1], pressure, phi[:-1].T
        conductivity, log_T = (
            states.thermal_conductivity / states.cp_mass,
            np.log(states.T / _REFERENCE_TEMPERATURE),
        )
        # States that are all about as warm say nothing of the slope, so take that of a dilute gas.
        exponent = np.polyfit(log_T, np.log(conductivity), 1)[0] if np.ptp(log_T) > 0.5 else 0.7
        coefficient = np.exp(np.mean(np.log(conductivity) - exponent * log_T))
        prandtl = np.mean(states.viscosity / conductivity)
        return cls(float(coefficient), float(exponent), float(prandtl), by_index, carrier)

    def conductivity(self, T: Floats) -> Floats:
        """Γ, kg/m/s."""
        return self.coefficient * (T / _REFERENCE_TEMPERATURE) ** self.exponent

    @property
    def fastest(self) -> float:
        """The largest diffusivity of anything, over that of heat."""
        return max(1.0, self.prandtl, *(1 / number for number in self.lewis.values()))
