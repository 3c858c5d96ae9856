"""The chemistry on its own, for users' scripts. Arrays are particle-major here, as in Cantera."""

import math
import os
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf._errors import InputError
from tpdf.kernels.chemistry.user import UserSource
from tpdf.kernels.jit import Floats, Ints

_LARGEST_DEFECT = 1e-4  # in the sum of Y. Less is left alone, so that finite differences work.
_TINY = np.finfo(float).tiny
_ALLOWED = {
    "T": (_TINY, "positive and finite, in K"),
    "p": (_TINY, "a positive pressure in Pa"),
    "dt": (0.0, "a finite time in seconds, zero or more"),
    "h": (-np.finfo(float).max, "finite, in J/kg"),
}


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

    def enthalpy(self, T: ArrayLike, Y: ArrayLike) -> Floats:
        """J/kg, with the enthalpy of formation, from T in K and the mass fractions Y. Mixing conserves it."""
        Y, shape, (T,) = self._particles(Y, T=T)
        return self._mechanism.enthalpy(T, Y).reshape(shape)

    def temperature(self, h: ArrayLike, Y: ArrayLike) -> Floats:
        """K, from the enthalpy h in J/kg and the mass fractions Y."""
        Y, shape, (h,) = self._particles(Y, h=h)
        return self._mechanism.temperature(np.vstack([Y, h]), 1000.0).reshape(shape)

    def density(self, T: ArrayLike, p: ArrayLike, Y: ArrayLike) -> Floats:
        """kg/m³ of the ideal gas, from T in K, p in Pa and the mass fractions Y."""
        Y, shape, (T, p) = self._particles(Y, T=T, p=p)
        return (p / self._mechanism.specific_volume(T, 1.0, Y)).reshape(shape)

    def rates(self, T: ArrayLike, p: ArrayLike, Y: ArrayLike) -> Floats:
        """dY/dt in 1/s, shaped (particles, species), from T in K, p in Pa and the mass fractions Y."""
        Y, shape, (T, p) = self._particles(Y, T=T, p=p)
        if len(groups := _by_pressure(p)) == 1:
            return self._mechanism.rates(T, groups[0][0], Y).T.reshape(*shape, len(Y))
        rates = np.empty(Y.shape)
        for pressure, group in groups:
            rates[:, group] = self._mechanism.rates(T[group], pressure, Y[:, group])
        return rates.T.reshape(*shape, len(Y))

    def react(self, T: ArrayLike, p: ArrayLike, Y: ArrayLike, dt: ArrayLike) -> tuple[Floats, Floats]:
        """New arrays of T and Y after `dt` seconds, adiabatic and at constant pressure.

        Each particle may have a p and a dt of its own. Those of one pressure are integrated together.
        """
        is_one_step = np.ndim(dt) == 0
        Y, shape, (T, p, dt) = self._particles(Y, T=T, p=p, dt=dt)
        phi, T = np.empty((len(Y) + 1, len(T))), T.copy()
        phi[:-1] = Y
        phi[-1] = self._mechanism.enthalpy(T, phi[:-1])
        for pressure, group in _by_pressure(p):
            own, own_T = np.ascontiguousarray(phi[:, group]), T[group]
            self._integrator.advance(own, own_T, pressure, dt[0] if is_one_step else dt[group])
            phi[:, group], T[group] = own, own_T
        return T.reshape(shape), phi[:-1].T.reshape(*shape, len(Y))

    def _particles(self, Y: ArrayLike, **others: ArrayLike) -> tuple[Floats, tuple[int, ...], list[Floats]]:
        """Y by species, the shape to which the particles broadcast, and each of the `others` flattened."""
        Y, n = _numbers("Y", Y), len(self._mechanism.species)
        if Y.shape[-1:] != (n,):
            raise InputError(f"Y has the shape {Y.shape}. Give (particles, {n}), in the order of .species.")
        arrays, shape = [], Y.shape[:-1]
        for name, given in others.items():
            arrays.append(values := _numbers(name, given))
            least, words = _ALLOWED[name]
            if not ((values >= least) & (values < math.inf)).all():
                raise InputError(f"{name} must be {words}.")
            try:
                shape = np.broadcast_shapes(values.shape, shape)
            except ValueError:
                raise InputError(
                    f"{name} has the shape {values.shape} and the particles {shape}. Give one {name} for "
                    "each row of Y, or one for all."
                ) from None
        total = Y @ np.ones(n)
        if not (close := np.abs(total - 1) < _LARGEST_DEFECT).all():
            if not ((total > 0) & (total < math.inf)).all():
                raise InputError("Y must hold finite mass fractions, and each row must sum to one.")
            Y = Y / np.where(close, 1.0, total)[..., None]
        flat = [np.broadcast_to(values, shape).reshape(-1) for values in arrays]
        return np.broadcast_to(Y, (*shape, n)).reshape(-1, n).T, shape, flat


def _numbers(name: str, values: ArrayLike) -> Floats:
    with suppress(TypeError, ValueError):
        if not isinstance(values, str):
            return np.asarray(values, dtype=float)
    raise InputError(
        f"{name} must be numbers in SI units" + ", in the order of .species" * (name == "Y") + "."
    )


def _by_pressure(p: Floats) -> list[tuple[float, Ints | slice]]:
    """Each pressure, and the particles that have it. The kernels take one at a time."""
    if len(p) and p.min() == p.max():
        return [(float(p[0]), slice(None))]
    order = np.argsort(p, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(p[order])) + 1)
    return [(float(p[group[0]]), group) for group in groups if len(group)]
