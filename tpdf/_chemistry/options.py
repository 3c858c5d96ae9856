"""The `chemistry` section of a case."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import Field

from tpdf._errors import InputError
from tpdf._input.plugins import CodeReference, load_code
from tpdf._input.schema import CasePath, Section
from tpdf._input.units import Number

_SHORTCUT = 0.003


class MechanismOptions(Section):
    """How a mechanism is read."""

    phase: str | None = None
    """The name of a phase in a Cantera file. By default the first, or else the only ideal gas."""
    thermo: CasePath | None = None
    """A Chemkin mechanism's file of thermodynamic data. By default the one beside it that holds them."""
    transport: CasePath | None = None
    """A Chemkin mechanism's file of transport data. By default the one beside it that holds them."""


class ChemistryOptions(MechanismOptions):
    """How particles react."""

    integrator: Literal["auto", "rk", "rosenbrock", "none"] = "auto"
    """`rk` is explicit, `rosenbrock` is for stiff chemistry, `auto` chooses per particle, `none` is inert."""
    rtol: Number = Field(default=1e-3, ge=1e-12, le=0.1)
    """Relative tolerance on the mass fractions, per sub-step."""
    atol: Number = Field(default=1e-8, ge=1e-30, le=1e-3)
    """Absolute tolerance on the mass fractions, per sub-step."""
    tolerance: Annotated[Number, Field(ge=0, le=0.1)] | None = None
    """Relative tolerance of `auto`'s single-precision shortcut; 0 turns it off. By default 0.003, or off if
    `rtol` or `atol` is tightened. A larger one draws a warning."""
    grouping: Annotated[Number, Field(ge=0, le=0.2)] = 0.04
    """In a plane jet on a table, short steps [share one reaction](jet.md#shortcuts), up to this Ωt. 0 gives
    the exact TM-RMT."""
    source: CodeReference | None = None
    """Your Numba function `(T, p, Y) -> dY/dt`, as `file.py:name`. It replaces the mechanism's reactions."""

    @property
    def shortcut_tolerance(self) -> float:
        if self.tolerance is not None:
            return self.tolerance
        usual = ChemistryOptions()
        return 0.0 if self.rtol < usual.rtol or self.atol < usual.atol else _SHORTCUT

    def notices(self) -> list[str]:
        """The warnings of tolerances so loose that ignition comes at the wrong time."""
        loosest = {"tolerance": _SHORTCUT, "rtol": 0.01, "atol": 1e-6}
        given = {"tolerance": self.shortcut_tolerance, "rtol": self.rtol, "atol": self.atol}
        return [
            f"chemistry.{key}: at {given[key]:g} the error in an ignition or an extinction can reach 10% or "
            f"more. Give {limit:g} or less."
            for key, limit in loosest.items()
            if given[key] > limit and f"chemistry.{key}" not in self.idle_keys()
        ]

    def idle_keys(self) -> dict[str, str]:
        if self.integrator == "none":
            keys = ("rtol", "atol", "tolerance", "source")
            return {f"chemistry.{key}": "chemistry.integrator is none" for key in keys}
        if self.integrator != "auto" or self.source:
            return {
                "chemistry.tolerance": "only the integrator auto has a shortcut, for a mechanism's reactions"
            }
        return {}

    def load_source(self) -> Callable[..., Any] | None:
        """Run the file that `source` names, if any, and return its function."""
        if self.source is None:
            return None
        function = load_code(self.source, "chemistry.source")
        if not callable(function):
            raise InputError(f"chemistry.source: {self.source} is not a function. Name one of (T, p, Y).")
        return function
