"""What flows into the stirred reactor, and the scalars that its streams define."""

import cantera as ct
import numpy as np

from tpdf._chemistry.gas_states import equilibrate, set_state
from tpdf._chemistry.streams import (
    LinearScalar,
    bilger_weights,
    mixture_fraction,
    stoichiometric_fraction,
)
from tpdf._errors import InputError
from tpdf._kinds.reactor.keys import Inflow
from tpdf.kernels.jit import Floats, Ints

_REFERENCE_TEMPERATURE = 298.15
_LEAST_HEAT = 1e3
"""J/kg, about one kelvin. A feed that can release less is inert."""
_STOICHIOMETRIC_AT_START = 0.6
_EQUILIBRIA = 41
_SCARCE = 0.2  # of the flow
_FLAMMABLE = 0.7  # of the hottest temperature


class Feed:
    """The inflow streams. `phi` is (scalars, streams).

    Z is Bilger's mixture fraction, from 0 in the leanest stream to 1 in the richest. Streams that do not
    differ in it are premixed, and have a progress variable instead: the share of their heat that is released.
    """

    mixture_fraction: LinearScalar | None = None
    stoichiometric: float | None = None
    progress: LinearScalar | None = None

    def __init__(self, streams: dict[str, Inflow], gas: ct.Solution, pressure: float) -> None:
        self.gas, self.pressure = gas, pressure
        flows = np.array([stream.share for stream in streams.values()])
        if not flows.any():
            raise InputError("reactor.streams: every share is zero. Give at least one stream a share.")
        self.shares = flows / flows.sum()
        self.phi = np.stack(
            [s._phi(gas, pressure, f"reactor.streams.{name}") for name, s in streams.items()], 1
        )
        self.temperature = np.array([self._set(phi).T for phi in self.phi.T])
        gas.TP = _REFERENCE_TEMPERATURE, pressure
        self.formation_enthalpy: Floats = gas.partial_molar_enthalpies / gas.molecular_weights

        mean = self.phi @ self.shares
        self.burnt = self._equilibrium(mean)
        self.heat = float(self.formation_enthalpy @ (mean - self.burnt)[:-1])
        """What the feed releases if it mixes and burns to equilibrium, J/kg."""

        self._lean, self._rich = self._extremes()
        if self._lean is not self._rich:
            self.mixture_fraction = mixture_fraction(gas, self._lean, self._rich)
            if 0 < (stoichiometric := stoichiometric_fraction(gas, self._lean, self._rich)) < 1:
                self.stoichiometric = stoichiometric
                self.burnt = self._equilibrium(self._blend(stoichiometric))
        elif self.can_burn:
            fresh = self.phi[:, np.argmax(self.formation_enthalpy @ self.phi[:-1])]
            self.progress = LinearScalar.between(self.formation_enthalpy, fresh, self.burnt)
        self.hottest = max(self._set(self.burnt).T, *self.temperature)

    @property
    def can_burn(self) -> bool:
        return self.heat > _LEAST_HEAT

    def draw(self, count: int, rng: np.random.Generator) -> Ints:
        """The streams of `count` new particles. Each stream gets its share, rounded at random."""
        return np.searchsorted(
            np.cumsum(self.shares)[:-1], (np.arange(count) + rng.random()) / count, "right"
        )

    @property
    def has_scarce_stream(self) -> bool:
        """Chance in the few particles of such a stream would swing the reactor from lean to rich."""
        return bool(self.shares[self.shares > 0].min() < _SCARCE)

    def scheduled(self, before: float, count: float) -> Ints:
        """The streams of about `count` new particles, if `before` have entered. Each stream's come evenly."""
        entered = np.floor(np.outer([before, before + count], self.shares) + 0.5)
        return np.repeat(np.arange(len(self.shares)), (entered[1] - entered[0]).astype(int))

    def at_equilibrium(self, count: int) -> Floats:
        """Particles of the mixed feed at equilibrium.

        A feed that is too lean or too rich to burn as a whole may still hold a flame. It gets as many burnt
        stoichiometric particles as its mean Z allows, and the rest are of the stream that is left over.
        """
        mixed = self._equilibrium(self.phi @ self.shares)
        phi = np.repeat(mixed[:, None], count, axis=1)
        if self.mixture_fraction and self.stoichiometric and self._set(mixed).T < _FLAMMABLE * self.hottest:
            Z, z_st = float(self.mixture_fraction(mixed[:, None])[0]), self.stoichiometric
            rest, share = (self._lean, Z / z_st) if Z < z_st else (self._rich, (1 - Z) / (1 - z_st))
            phi[:] = np.where(np.arange(count) < round(share * count), self.burnt[:, None], rest[:, None])
        return phi

    def as_ren_and_pope(self, count: int) -> Floats:
        """Particles at equilibrium, of which 60% are stoichiometric and the rest uniform in Z."""
        phi = np.repeat(self.burnt[:, None], count, axis=1)
        if self.stoichiometric is not None:
            spread = count - round(_STOICHIOMETRIC_AT_START * count)
            levels = np.union1d(np.linspace(0, 1, _EQUILIBRIA), [self.stoichiometric])
            table = np.array([self._equilibrium(self._blend(Z)) for Z in levels])
            for row, values in zip(phi, table.T, strict=True):
                row[:spread] = np.interp((np.arange(spread) + 0.5) / max(spread, 1), levels, values)
        return phi

    def equilibrium_temperature(self, Z: Floats) -> Floats:
        """Of blends of the leanest stream and the richest, K."""
        return np.array([self._set(self._equilibrium(self._blend(level))).T for level in Z])

    def _extremes(self) -> tuple[Floats, Floats]:
        """The leanest stream and the richest; the same one twice if they are equally rich."""
        richness = bilger_weights(self.gas) @ self.phi[:-1]
        lean, rich = self.phi[:, richness.argmin()], self.phi[:, richness.argmax()]
        return lean, rich if np.ptp(richness) > 1e-6 else lean

    def _blend(self, Z: float) -> Floats:
        return self._lean + Z * (self._rich - self._lean)

    def _equilibrium(self, phi: Floats) -> Floats:
        self.gas.TP = 1000.0, self.pressure
        equilibrate(self.gas, self.pressure, phi)
        return np.append(self.gas.Y, phi[-1])

    def _set(self, phi: Floats) -> ct.Solution:
        # Cantera iterates from its last temperature. A fixed one makes the result repeat to the bit.
        self.gas.TP = 1000.0, self.pressure
        set_state(self.gas, self.pressure, phi)
        return self.gas
