"""A mechanism, ready for many particles at once. Arrays are species-major, and units are SI."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal

import cantera as ct
import numba
import numpy as np
from numba.extending import is_jitted
from numpy.typing import ArrayLike

from tpdf._base.threads import share
from tpdf._chemistry.kinetics_tables import tabulate_kinetics
from tpdf._chemistry.loading import load_gas
from tpdf._chemistry.options import MechanismOptions
from tpdf._chemistry.spelling import usual_names
from tpdf._chemistry.thermo_tables import tabulate_thermo
from tpdf._chemistry.workspace import Workspace
from tpdf._errors import InputError, RunError
from tpdf.kernels.chemistry import sweeps
from tpdf.kernels.chemistry.screening import Inert, screen
from tpdf.kernels.chemistry.tables import GAS_CONSTANT
from tpdf.kernels.chemistry.user import UserSource, compile_source
from tpdf.kernels.jit import Floats, Ints

_CHUNK = 4096
"""Particles. Fewer are not worth waking a thread for."""
_NO_SCREEN = Inert(np.empty((0, 2)), 0.0, 0.0, np.empty(0), np.empty((0, 2)))


class Mechanism:
    """The thermodynamics and the source terms of a gas. `source` replaces its reactions."""

    def __init__(
        self, name: str, source: UserSource | None = None, options: MechanismOptions | None = None
    ) -> None:
        self._prepare(load_gas(name, options), source)

    def _prepare(self, gas: ct.Solution, source: UserSource | None) -> None:
        self.gas, self._source = gas, source
        self.species: tuple[str, ...] = tuple(gas.species_names)
        self.molar_mass: Floats = gas.molecular_weights
        self._compiled_source = _compile(source, len(self.species)) if source is not None else None
        self.thermo = tabulate_thermo(gas)
        self.kinetics = tabulate_kinetics(gas, self._compiled_source.address if self._compiled_source else 0)

    @cached_property
    def usual_names(self) -> dict[str, str]:
        """Its own name of each species, by the usual one: H2O(5) is found under H2O."""
        return usual_names(self.gas)

    def row_of(self, formula: str) -> int | None:
        """Where a common species such as OH stands, if the mechanism has it."""
        return self.species.index(self.usual_names[formula]) if formula in self.usual_names else None

    def required_row(self, formula: str, key: str) -> int:
        if (row := self.row_of(formula)) is None:
            raise InputError(f"{key}: this needs {formula}, and the mechanism has none. Choose one that has.")
        return row

    def __getstate__(self) -> tuple[Any, ...]:
        """A copy needs no files. The tables go too, since Cantera's own pickle rounds the numbers."""
        return self.gas, self._source, self.molar_mass, self.thermo, self.kinetics

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._prepare(*state[:2])
        self.molar_mass, self.thermo = state[2:4]
        self.kinetics = state[4]._replace(user_source=self.kinetics.user_source)

    def enthalpy(self, T: ArrayLike, Y: ArrayLike) -> Floats:
        """J/kg, with the enthalpy of formation."""
        return self._caloric(T, Y, 0)

    def heat_capacity(self, T: ArrayLike, Y: ArrayLike) -> Floats:
        """At constant pressure, J/kg/K."""
        return self._caloric(T, Y, 1)

    def temperature(self, phi: ArrayLike, guess: ArrayLike) -> Floats:
        """K, from the mass fractions and, in the last row, the enthalpy."""
        T, phi = self._columns(guess, phi, extra_rows=1)
        T = T.copy()
        _sweep(lambda chunks: self.screen(chunks, _CHUNK, phi, T, np.zeros(1)), len(T))
        return T

    def specific_volume(self, T: ArrayLike, p: float, Y: ArrayLike) -> Floats:
        """m³/kg."""
        T, Y = self._columns(T, Y)
        out = np.empty_like(T)
        per_kelvin = GAS_CONSTANT / p / self.molar_mass
        _sweep(lambda chunks: sweeps.volumes(chunks, _CHUNK, per_kelvin, T, Y, out), len(T))
        return out

    def rates(self, T: ArrayLike, p: float, Y: ArrayLike, as_integrated: bool = False) -> Floats:
        """dY/dt, 1/s. `as_integrated`, orders under 1 are linear in the last trace of a species."""
        by_particle = isinstance(Y, np.ndarray) and Y.flags.f_contiguous  # a transpose, which needs no copy
        T, Y = self._columns(T, Y, order="F" if by_particle else "C")
        out, stored = np.empty(Y.shape), Y.T if by_particle else Y
        space = self.double if as_integrated or not len(self.kinetics.power_partials) else self._unsmoothed

        def sweep(chunks: Ints) -> None:
            tables = space.thermo, space.kinetics, space.scratch
            sweeps.rates(chunks, _CHUNK, *tables, T, float(p), stored, by_particle, out)

        _sweep(sweep, len(T))
        return out

    def screen(
        self, chunks: Ints, length: int, phi: Floats, T: Floats, dt: Floats, inert: Inert = _NO_SCREEN
    ) -> Ints:
        """Update T in some chunks. Told what is `inert`, return the particles that may react."""
        queue = np.empty(0 if inert is _NO_SCREEN else len(chunks) * length, dtype=np.int64)
        tables = self.double.thermo, self.double.kinetics, self.double.scratch
        queued, lost = screen(chunks, length, *tables, phi, T, dt, inert, queue)
        if lost >= 0:
            raise RunError(
                f"No temperature gives a particle its enthalpy. It has {self.describe(phi[:, lost])}."
            )
        return queue[:queued]

    def describe(self, phi: Floats) -> str:
        """One particle's composition in full precision, for an error message."""
        fractions = ", ".join(
            f"{name}: {y}" for name, y in zip(self.species, phi[:-1], strict=True) if y != 0
        )
        return f"h = {phi[-1]} J/kg and Y = {{{fractions}}}"

    @cached_property
    def double(self) -> Workspace:
        return Workspace(self.thermo, self.kinetics, np.float64)

    @cached_property
    def single(self) -> Workspace:
        return Workspace(self.thermo, self.kinetics, np.float32)

    @cached_property
    def _unsmoothed(self) -> Workspace:
        return Workspace(self.thermo, self.kinetics._replace(trace=0.0), np.float64)

    def _caloric(self, T: ArrayLike, Y: ArrayLike, which: int) -> Floats:
        T, Y = self._columns(T, Y)
        out = np.empty_like(T)
        space = self.double
        _sweep(
            lambda chunks: sweeps.caloric(chunks, _CHUNK, space.thermo, space.scratch, T, Y, which, out),
            len(T),
        )
        return out

    def _columns(
        self, T: ArrayLike, Y: ArrayLike, extra_rows: int = 0, order: Literal["C", "F"] = "C"
    ) -> tuple[Floats, Floats]:
        """Arrays of the one kind that the kernels are compiled for. They check no bounds, so this does."""
        Y, T = np.require(Y, float, [order, "W", "E"]), np.asarray(T, dtype=float)
        if Y.ndim != 2 or len(Y) != len(self.species) + extra_rows:
            raise ValueError(
                f"expected {len(self.species) + extra_rows} rows of particles, not the shape {Y.shape}"
            )
        return np.require(
            T if T.shape == Y.shape[1:] else np.broadcast_to(T, Y.shape[1:]), float, ["C", "W", "E"]
        ), Y


def _sweep(kernel: Callable[[Ints], object], particles: int) -> None:
    share(kernel, -(-particles // _CHUNK))


def _compile(source: UserSource, n: int) -> Any:
    """Compile a user's function, after one trial that shows its errors plainly."""
    remedy = f"It must be a Numba function (T, p, Y) that returns dY/dt for all {n} species."
    try:
        jitted = source if is_jitted(source) else numba.njit(source, error_model="numpy")
        shape = np.shape(jitted(1000.0, 101325.0, np.full(n, 1 / n)))
        if shape == (n,):
            return compile_source(jitted, n)
    except Exception as error:
        raise InputError(
            f"chemistry.source: the function failed. {remedy}\n{type(error).__name__}: {error}"
        ) from error
    raise InputError(f"chemistry.source: the function returned the shape {shape}. {remedy}")
