"""A planar, freely propagating laminar flame from Cantera, kept on disk once it is solved."""

import contextlib
import hashlib
from dataclasses import dataclass
from pathlib import Path

import cantera as ct
import numpy as np

from tpdf._base.files import replacing
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.spelling import species_by_atoms
from tpdf._chemistry.streams import LinearScalar, Stream
from tpdf._errors import InputError, RunError
from tpdf.kernels.cache_folder import cache_directory
from tpdf.kernels.jit import Floats

_WIDTH = 0.02
"""m. Cantera widens the domain if the flame needs more."""
_REFINEMENT = {"ratio": 3.0, "slope": 0.06, "curve": 0.12, "prune": 0.02}


@dataclass(frozen=True)
class LaminarFlame:
    """The profiles through a flame with mixture-averaged transport."""

    distance: Floats
    """m, rising towards the burnt gas from 0 where the progress variable is ½."""
    phi: Floats
    """(scalars, points): mass fractions and then enthalpy (J/kg)."""
    density: Floats
    progress: LinearScalar
    """c = (Y_O2 - Y_O2,u)/(Y_O2,b - Y_O2,u), as Richardson and Chen (2012) define it."""
    burnt: Floats
    """The adiabatic equilibrium of the unburnt gas."""

    def phi_at(self, distance: Floats) -> Floats:
        return np.array([np.interp(distance, self.distance, row) for row in self.phi])

    def density_at(self, distance: Floats) -> Floats:
        return np.interp(distance, self.distance, self.density)

    def consumption_speed(
        self, mechanism: Mechanism, pressure: float, distance: Floats, phi: Floats
    ) -> float:
        """At which a profile `phi` of this flame, which may be another solver's, burns the fresh gas, m/s."""
        T = mechanism.temperature(phi, np.full(len(distance), 1000.0))
        density = 1 / mechanism.specific_volume(T, pressure, phi[:-1])
        source = self.progress.coefficients @ mechanism.rates(T, pressure, phi[:-1].clip(0))
        return float(np.trapezoid(density * source, distance) / density[0] / self.progress(phi)[-1])


def laminar_flame(gas: ct.Solution, unburnt: Stream, pressure: float, key: str) -> LaminarFlame:
    """The flame that burns `unburnt`. `key` is that stream's case key, for errors."""
    if gas.transport_model == "none" or not gas.n_reactions:
        raise InputError(
            "mechanism: a laminar flame needs reactions and transport data, and this mechanism lacks one "
            "of them. Add them, name a Chemkin file of them with chemistry.transport, or use methane."
        )
    oxygen = np.arange(gas.n_species) == species_by_atoms(gas, "O2")
    burnt = unburnt.model_copy(update={"burnt": True})._phi(gas, pressure, key)
    fresh = unburnt._phi(gas, pressure, key)
    if oxygen @ (fresh - burnt)[:-1] < 1e-3:
        raise InputError(f"{key}: this gas does not burn. Give an unburnt mixture of fuel and oxygen.")

    path = cache_directory() / f"flame-{_fingerprint(gas, unburnt, pressure)}.npy"
    profiles = _read(path, rows=len(fresh) + 2)
    if profiles is None:
        profiles = _solve(gas, key)
        # Cantera finds a temperature by iterating from the last one. So leave the gas as a stored flame
        # does, or the Lewis numbers of the first run differ from later ones in their last digits.
        unburnt._phi(gas, pressure, key)
        # Without room for the copy, the next run only has to solve again.
        with contextlib.suppress(RunError), replacing(path) as draft, draft.open("wb") as file:
            np.save(file, profiles, allow_pickle=False)

    x, density, phi = profiles[0], profiles[1], profiles[2:]
    progress = LinearScalar.between(oxygen, fresh, burnt)
    centre = np.interp(0.5, np.maximum.accumulate(progress(phi)), x)
    return LaminarFlame(x - centre, phi, density, progress, burnt)


def _solve(gas: ct.Solution, key: str) -> Floats:
    """Rows of position, density, mass fractions and enthalpy, for `gas` in its unburnt state."""
    transport = gas.transport_model
    try:
        gas.transport_model = "mixture-averaged"
        flame = ct.FreeFlame(gas, width=_WIDTH)
        flame.set_refine_criteria(**_REFINEMENT)
        flame.solve(loglevel=0, auto=True)
    except ct.CanteraError as error:
        raise InputError(
            f"{key}: Cantera finds no laminar flame in this gas. Give a mixture that is flammable, and "
            "too cold to ignite by itself."
        ) from error
    finally:
        gas.transport_model = transport
    Y = np.maximum(flame.Y, 0.0)
    return np.vstack([flame.grid, flame.density, Y / Y.sum(axis=0), flame.enthalpy_mass])


def _read(path: Path, rows: int) -> Floats | None:
    try:
        profiles = np.load(path, allow_pickle=False)
    except (OSError, ValueError, EOFError):
        return None
    return profiles if profiles.shape[:-1] == (rows,) else None


def _fingerprint(gas: ct.Solution, unburnt: Stream, pressure: float) -> str:
    """A hash of everything that the solution depends on."""
    chemistry = [s.input_data for s in gas.species()], [r.input_data for r in gas.reactions()]
    inputs = ct.__version__, _WIDTH, _REFINEMENT, chemistry, unburnt.model_dump(), pressure
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]
