"""Putting Cantera's gas in a particle's state, or at its equilibrium, where Cantera's own search may fail."""

import warnings
from collections.abc import Callable

import cantera as ct
from scipy.optimize import brentq

from tpdf._chemistry.cantera_errors import explained
from tpdf._errors import InputError
from tpdf.kernels.jit import Floats

_START, _RUNG, _RUNGS = 1000.0, 1.1, 40
"""A temperature is bracketed by steps from 1,000 K, where every fit is sound, as far as 22 or 45,000 K."""


def set_state(gas: ct.Solution, pressure: float, phi: Floats) -> None:
    """Give the gas these mass fractions and, from the last row, this enthalpy."""
    try:
        gas.HPY = phi[-1], pressure, phi[:-1]
    except ct.CanteraError:
        _search(gas, pressure, phi, lambda: None, "temperature")


def equilibrate(gas: ct.Solution, pressure: float, phi: Floats) -> None:
    """Leave the gas at the adiabatic equilibrium of `phi`."""
    with warnings.catch_warnings():
        # Laboratory air is a little colder than the 300 K at which many fits start.
        warnings.filterwarnings("ignore", "(?s).*outside valid range")
        try:
            gas.HPY = phi[-1], pressure, phi[:-1]
            gas.equilibrate("HP")
        except ct.CanteraError:
            _search(gas, pressure, phi, lambda: gas.equilibrate("TP"), "equilibrium")


def _search(gas: ct.Solution, pressure: float, phi: Floats, settle: Callable[[], None], goal: str) -> None:
    """Find the temperature that gives the enthalpy. Cantera's steps go astray beyond the fits' range."""

    def excess(T: float) -> float:
        gas.TPY = T, pressure, phi[:-1]
        settle()
        return gas.enthalpy_mass - phi[-1]

    main = ", ".join(f"{gas.species_name(int(k))}: {phi[k]:.3g}" for k in (-phi[:-1]).argsort()[:4] if phi[k])
    problem = (
        f"No {goal} is found for the gas with h = {phi[-1]:.4g} J/kg and mostly Y = {{{main}}}. Check the "
        "streams, and that the mechanism's thermodynamic data reach their temperature."
    )
    with explained(problem):
        T, too_cold = _START, excess(_START) < 0
        for _ in range(_RUNGS):
            before, T = T, T * _RUNG if too_cold else T / _RUNG
            if (excess(T) < 0) != too_cold:
                excess(brentq(excess, before, T))
                return
    raise InputError(problem)
