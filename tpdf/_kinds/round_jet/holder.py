"""What keeps a flame without a pilot on the nozzle's lip."""

import numpy as np

from tpdf._base.particles import Particles
from tpdf._chemistry.elements import element_shares, elements_of, with_elements
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.medium import Medium
from tpdf._flamelet.steady import burning_flamelet
from tpdf._kinds.round_jet.burner import Burner
from tpdf.kernels.jit import Floats

_QUENCHING_FRACTION = 0.2
_FLAMMABLE = 0.7  # of the flamelet's largest rise in temperature
_OUT = 0.7  # of its rise at the particle's Z
_SEED = 1e-6
"""The share of a particle's own species that is kept at least, so that all its elements have a carrier."""
_ELEMENT_TOLERANCE = 1e-13
_TOO_COLD, _IGNITED = 500.0, 30.0  # K, and K of rise
_TIME_TO_IGNITE, _PARTS = 1.0, 50  # s, which is longer than gas stays in any jet
_FUEL_SHARES = np.geomspace(0.002, 0.6, 8)


def ignites_by_itself(burner: Burner, medium: Medium) -> bool:
    """Whether some blend of the fuel with the hottest other gas does so within a second."""
    mechanism = medium.mechanism
    T = mechanism.temperature(burner.states, 1000.0)
    if T.max() < _TOO_COLD:
        return False
    hottest = burner.states[:, T.argmax()]
    other = burner.oxidiser if medium.conditions["Z"](hottest) > (medium.stoichiometric or 1) else burner.fuel
    phi = hottest[:, None] + np.outer(other - hottest, _FUEL_SHARES)
    before = mechanism.temperature(phi, 1000.0)
    after, integrator = before.copy(), Integrator(mechanism, burner.case.chemistry)
    for _ in range(_PARTS):
        integrator.advance(phi, after, medium.pressure, _TIME_TO_IGNITE / _PARTS)
    return bool((after - before).max() > _IGNITED)


class FlameHolder:
    """Flammable gas that has gone out takes a flamelet's species, and keeps its elements and enthalpy.

    Gas of a third stream has other elements than the flamelet at its Z, so the species are fitted to it.

    A real flame hangs in the slow gas behind the lip, by conduction upstream. A march has neither.
    """

    def __init__(self, medium: Medium, oxidiser: Floats, fuel: Floats) -> None:
        """Raises InputError if the streams cannot hold a flame."""
        mechanism, self._medium = medium.mechanism, medium
        self._flamelet = flamelet = burning_flamelet(
            mechanism, medium.pressure, oxidiser, fuel, medium.stoichiometric or 0.0, _QUENCHING_FRACTION
        )
        cold = mechanism.temperature(oxidiser[:, None] + np.outer(fuel - oxidiser, flamelet.z), 500.0)
        rise = flamelet.temperature - cold
        self._shares = element_shares(mechanism.gas)
        self._least = cold + _OUT * rise
        self._flammable = flamelet.z[rise > _FLAMMABLE * rise.max()][[0, -1]]

    def light(self, particles: Particles) -> None:
        flamelet, (lean, rich) = self._flamelet, self._flammable
        Z, T = self._medium.conditions["Z"](particles.phi), self._medium.temperature(particles)
        out = np.flatnonzero((lean < Z) & (Z < rich) & (T < np.interp(Z, flamelet.z, self._least)))
        own = particles.phi[:-1, out]
        burning = np.array([np.interp(Z[out], flamelet.z, row) for row in flamelet.phi[:-1]])
        wanted = elements_of(own, self._shares)
        lit, fits = with_elements(np.maximum(burning, _SEED * own), wanted, self._shares, _ELEMENT_TOLERANCE)
        # Cold products would have to give up heat to take the flamelet's radicals.
        fits &= self._medium.mechanism.enthalpy(T[out], lit) < particles.phi[-1, out]
        particles.phi[:-1, out[fits]] = lit[:, fits]
