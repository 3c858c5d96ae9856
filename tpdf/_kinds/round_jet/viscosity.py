"""The molecular viscosity of a round jet's gas. It matters only in hot gas near the nozzle."""

import numpy as np

from tpdf._chemistry.medium import Medium
from tpdf.kernels.jit import Floats

_ROOM = 300.0  # K
_AIR = 1.85e-5  # Pa s, in that room
_POWER = 0.7


class Viscosity:
    """That of the unburnt blend at the same Z, growing as T^0.7. Without transport data the blend is air."""

    def __init__(self, medium: Medium, oxidiser: Floats, fuel: Floats) -> None:
        gas = medium.mechanism.gas
        self._z = np.linspace(0, 1, 21) ** 2  # a little hydrogen by mass is much by volume
        self._cold = np.full_like(self._z, _AIR)
        for i, z in enumerate(self._z if gas.transport_model.lower() != "none" else ()):
            gas.TPY = _ROOM, medium.pressure, (oxidiser + z * (fuel - oxidiser))[:-1]
            self._cold[i] = gas.viscosity

    def __call__(self, Z: Floats, T: Floats) -> Floats:
        """In Pa s, with T in K."""
        return np.interp(Z, self._z, self._cold) * (T / _ROOM) ** _POWER
