"""Which cold gases are really inert. Small rates do not show it, since a chain may branch from any trace."""

import threading
from collections.abc import Callable

import numpy as np

from tpdf._chemistry.mechanism import Mechanism
from tpdf.kernels.chemistry.screening import COLD, Inert
from tpdf.kernels.jit import Floats, Ints

NEGLIGIBLE = 0.01
"""A cold particle of inert gas is skipped if it would change no mass fraction by this many `atol`."""
HORIZON = 1000.0
"""s. A gas is inert if nothing happens to it for this long."""
_SEED = 1e-4
"""The trace of each absent species that a trial gets, over the change that it may not exceed."""
_TEMPERATURES = np.geomspace(*COLD, 16)
_MIXTURES = 6

Trial = Callable[[Floats, Floats, float], Ints]
"""React phi and T in place for a time, and return the particles that took too long."""


class Inertness:
    """For each set of species that has been met, the temperature up to which their mixtures are inert.

    A verdict depends on the set alone, so it matters not which particle, thread or rank asked first.
    """

    def __init__(self, mechanism: Mechanism, ceilings: Floats, atol: float, trial: Trial) -> None:
        self._mechanism, self._trial, self._lock = mechanism, trial, threading.Lock()
        marks = np.random.default_rng(0).integers(1, 2**53 // len(mechanism.species), len(mechanism.species))
        negligible = 0.0 if mechanism.kinetics.user_source else NEGLIGIBLE * atol  # nothing bounds its rates
        self.known = Inert(ceilings, negligible, min(atol, 1e-8), marks.astype(float), np.empty((0, 2)))

    def doubtful(self, particles: Ints, phi: Floats, T: Floats) -> Ints:
        """Those of some cold particles that are not inert. Their sets of species are known from then on."""
        if not len(particles):
            return particles
        present = phi[:-1, particles] > self.known.present
        labels, first, which = np.unique(self.known.marks @ present, return_index=True, return_inverse=True)
        with self._lock:
            limits = dict(self.known.limits.tolist())
            for label, species in zip(labels, present.T[first], strict=True):
                if label not in limits:
                    limits[label] = self._limit(species)
            self.known = self.known._replace(limits=np.array(list(limits.items())))
        return particles[T[particles] > np.array([limits[label] for label in labels])[which]]

    def _limit(self, species: np.ndarray) -> float:
        """K. Mixtures of these species, with traces of all others, stay as they are up to it."""
        Y = np.full((len(species), _MIXTURES), _SEED * self.known.present)
        Y[species] = np.random.default_rng(0).dirichlet(np.ones(species.sum()), _MIXTURES).T
        Y, T = np.tile(Y, len(_TEMPERATURES)), _TEMPERATURES.repeat(_MIXTURES)
        phi = np.ascontiguousarray(np.vstack([Y, self._mechanism.enthalpy(T, Y)]))
        unfinished = self._trial(phi, T, HORIZON)
        reacted = abs(phi[:-1] - Y).max(axis=0) > self.known.present
        reacted[unfinished] = True
        calm = ~np.logical_or.accumulate(reacted.reshape(-1, _MIXTURES).any(axis=1))
        return float(_TEMPERATURES[calm].max(initial=0.0))
