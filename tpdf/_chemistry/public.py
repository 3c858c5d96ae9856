"""The chemistry on its own, for users' scripts. Arrays are particle-major here, as in Cantera."""

import math
import os

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf._errors import InputError
from tpdf.kernels.chemistry.user import UserSource
from tpdf.kernels.jit import Floats

_LARGEST_DEFECT = 1e-4  # in the sum of Y. Less is left alone, so that finite differences work.


class Chemistry:
    """Source terms and reaction steps for many particles at once, vectorised and threaded.

    Parameters
    ----------
    mechanism
        A bundled name, a Cantera or Chemkin file, or any name that ``cantera.Solution`` finds.
    phase, thermo, transport
        A Cantera file's phase, and a Chemkin mechanism's companion files, where they should not be guessed.
    integrator, rtol, atol
        As in a case's `chemistry` section. The default tolerances are tighter than a case's, because no
        statistical error hides the integrator's here.
    source
        A Numba function ``(T, p, Y) -> dY/dt`` for one particle, which replaces the mechanism's reactions.
    """

    def __init__(
        self,
        mechanism: str | os.PathLike[str],
        *,
        phase: str | None = None,
        thermo: str | os.PathLike[str] | None = None,
        transport: str | os.PathLike[str] | None = None,
        integrator: str = "auto",
        rtol: float = 1e-6,
        atol: float = 1e-12,
        source: UserSource | None = None,
    ) -> None:
        keys = {"integrator": integrator, "rtol": rtol, "atol": atol, "tolerance": 0.0}
        files = {"phase": phase, "thermo": thermo, "transport": transport}
        try:
            self._options = ChemistryOptions.model_validate(keys | files)
        except ValidationError as error:
            problem = error.errors()[0]
            raise InputError(f"{problem['loc'][0]}: {problem['msg']}, not {problem['input']!r}.") from None
        if not isinstance(mechanism, str | os.PathLike):
            raise InputError("mechanism must be a name or a file. Save a Cantera Solution with write_yaml.")
        self._mechanism = Mechanism(os.fspath(mechanism), source, self._options)
        self._integrator = Integrator(self._mechanism, self._options)

    def __getstate__(self) -> tuple[Mechanism, ChemistryOptions]:
        return self._mechanism, self._options

    def __setstate__(self, state: tuple[Mechanism, ChemistryOptions]) -> None:
        self._mechanism, self._options = state
        self._integrator = Integrator(*state)

    @property
    def species(self) -> list[str]:
        """The names of the columns of Y."""
        return list(self._mechanism.species)

    def rates(self, T: ArrayLike, p: float, Y: ArrayLike) -> Floats:
        """dY/dt in 1/s, shaped (particles, species), from T in K, p in Pa and the mass fractions Y."""
        T, Y, shape = self._particles(T, p, Y)
        return self._mechanism.rates(T, p, Y).T.reshape(*shape, len(Y))

    def react(self, T: ArrayLike, p: float, Y: ArrayLike, dt: float) -> tuple[Floats, Floats]:
        """New arrays of T and Y after `dt` seconds, adiabatic and at constant pressure."""
        T, Y, shape = self._particles(T, p, Y)
        if isinstance(dt, str) or np.ndim(dt) or not 0 <= dt < math.inf:
            raise InputError(f"dt must be one time in seconds, zero or more, not {dt}.")
        phi = np.empty((len(Y) + 1, len(T)))
        phi[:-1] = Y
        phi[-1] = self._mechanism.enthalpy(T, phi[:-1])
        self._integrator.advance(phi, T, p, dt)
        return T.reshape(shape), phi[:-1].T.reshape(*shape, len(Y))

    def _particles(self, T: ArrayLike, p: float, Y: ArrayLike) -> tuple[Floats, Floats, tuple[int, ...]]:
        """A flat copy of T, Y by species, and the shape to which the particles broadcast."""
        try:
            T, Y, n = np.asarray(T, dtype=float), np.asarray(Y, dtype=float), len(self._mechanism.species)
        except (TypeError, ValueError):
            raise InputError("T and Y must be arrays of numbers, with Y in the order of .species.") from None
        if Y.shape[-1:] != (n,):
            raise InputError(f"Y has the shape {Y.shape}. Give (particles, {n}), in the order of .species.")
        try:
            shape = np.broadcast_shapes(T.shape, Y.shape[:-1])
        except ValueError:
            raise InputError(
                f"T has the shape {T.shape} and Y {Y.shape}. Give one T for each row of Y."
            ) from None
        if isinstance(p, str) or np.ndim(p) or not 0 < p < math.inf:
            raise InputError(f"p must be one positive pressure in Pa, not {p}.")
        if not ((T > 0) & (T < math.inf)).all():
            raise InputError("T must be positive and finite, in K.")
        total = Y @ np.ones(n)
        if not (close := np.abs(total - 1) < _LARGEST_DEFECT).all():
            if not ((total > 0) & (total < math.inf)).all():
                raise InputError("Y must hold finite mass fractions, and each row must sum to one.")
            Y = Y / np.where(close, 1.0, total)[..., None]
        return np.broadcast_to(T, shape).flatten(), np.broadcast_to(Y, (*shape, n)).reshape(-1, n).T, shape
