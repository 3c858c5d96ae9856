"""What a case's particles are made of: a gas with its named scalars, or one passive scalar."""

from collections import Counter
from functools import cached_property

import numpy as np

from tpdf._base.particles import Particles
from tpdf._chemistry.gas_states import equilibrate
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf._chemistry.radiation import Radiation
from tpdf._chemistry.streams import (
    Definition,
    LinearScalar,
    Stream,
    mixture_fraction,
    stoichiometric_fraction,
)
from tpdf._errors import InputError
from tpdf.kernels.jit import Floats


class Medium:
    """A kind of case sets those of the attributes below that have a meaning in it."""

    mixture_fraction: LinearScalar | None = None
    stoichiometric: float | None = None
    progress: LinearScalar | None = None
    hottest: float = 3000.0
    """The top of the temperature axis of PDFs, K."""
    bin_scale: float = 0.0
    """Below about this value the bins of the condition are finest. With 0 they are equal."""
    burnt: Floats | None = None
    """A typical burnt state (mass fractions and enthalpy), at which Lewis numbers are taken."""

    def __init__(
        self, mechanism: Mechanism | None, pressure: float, options: ChemistryOptions, radiates: bool
    ) -> None:
        self._mechanism, self.pressure, self._options = mechanism, pressure, options
        self.is_gas = mechanism is not None
        if radiates and not self.is_gas:
            raise InputError("radiation: a passive scalar does not radiate. Remove the key.")
        self._radiation = Radiation(self.mechanism) if radiates else None

    @property
    def mechanism(self) -> Mechanism:
        if self._mechanism is None:
            raise InputError("mechanism: this key is missing. Name a bundled mechanism or a Cantera file.")
        return self._mechanism

    @cached_property
    def integrator(self) -> Integrator:
        return Integrator(self.mechanism, self._options, exact_temperature=False)  # mixing comes next

    @property
    def counts(self) -> Counter[str]:
        """How this process's particle steps have reacted so far; see `Integrator.counts`."""
        return self.integrator.counts if self.is_gas else Counter()

    @property
    def scalars(self) -> tuple[str, ...]:
        """The names of the rows of phi."""
        return (*self.mechanism.species, "enthalpy") if self.is_gas else ("phi",)

    @property
    def conditions(self) -> dict[str, LinearScalar]:
        """Those of "Z" and "c" that it has. Statistics are conditioned on the last."""
        return {name: it for name, it in (("Z", self.mixture_fraction), ("c", self.progress)) if it}

    def phi_of(self, stream: Stream, key: str) -> Floats:
        """A stream's mass fractions and enthalpy. `key` is its case key, for errors."""
        return stream._phi(self.mechanism.gas, self.pressure, key)

    def span(self, oxidiser: Floats, fuel: Floats, definition: Definition = "bilger") -> None:
        """Define Z between two streams and, if some blend of them is stoichiometric, burn that."""
        gas = self.mechanism.gas
        self.mixture_fraction = mixture_fraction(gas, oxidiser, fuel, definition)
        if 0 < (z_st := stoichiometric_fraction(gas, oxidiser, fuel)) < 1:
            mixed = oxidiser + z_st * (fuel - oxidiser)
            equilibrate(gas, self.pressure, mixed)
            self.stoichiometric, self.burnt = z_st, np.append(gas.Y, mixed[-1])
            self.hottest = max(self.hottest, 200 * np.ceil(gas.T / 200))

    def temperature(self, particles: Particles) -> Floats:
        """K. The particles' own row is only a guess once they have mixed."""
        return self.mechanism.temperature(particles.phi, particles["temperature"])

    def volume(self, particles: Particles, T: Floats) -> Floats:
        """1/ρ, m³/kg."""
        return self.mechanism.specific_volume(T, self.pressure, particles.phi[:-1])

    def react(self, particles: Particles, dt: float | Floats) -> Floats | None:
        """React and radiate for `dt` seconds, which may differ by particle. It returns each one's work."""
        if not self.is_gas:
            return None
        phi, T = particles.phi, particles["temperature"]
        if self._radiation:
            self._radiation.cool(phi, T, dt / 2)
        work = self.integrator.advance(phi, T, self.pressure, dt, particles.start)
        if self._radiation:
            self._radiation.cool(phi, T, dt / 2)
            T[:] = self.mechanism.temperature(phi, T)
        return work
