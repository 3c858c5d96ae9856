"""A transported-PDF solver for turbulent flames in zero and one dimensions.

The names in ``__all__`` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tpdf._chemistry.public import Chemistry
    from tpdf._errors import InputError, RunError
    from tpdf._kinds import Case
    from tpdf._mixing.model import Cell, MixingModel
    from tpdf._mixing.standalone import mix
    from tpdf._plot import plot
    from tpdf._running.run import run
    from tpdf._studies.public import calibrate, compare, converge, extinction, sweep
    from tpdf._tables.reduction.reducer import DnsReducer

__all__ = [
    "Case",
    "Cell",
    "Chemistry",
    "DnsReducer",
    "InputError",
    "MixingModel",
    "RunError",
    "calibrate",
    "compare",
    "converge",
    "extinction",
    "mix",
    "plot",
    "run",
    "sweep",
]

# Imported on first use: `tpdf --help` must not wait for Numba and Cantera.
_HOMES = {
    "Case": "_kinds",
    "Cell": "_mixing.model",
    "Chemistry": "_chemistry.public",
    "DnsReducer": "_tables.reduction.reducer",
    "InputError": "_errors",
    "MixingModel": "_mixing.model",
    "RunError": "_errors",
    "mix": "_mixing.standalone",
    "plot": "_plot",
    "run": "_running.run",
    **dict.fromkeys(("calibrate", "compare", "converge", "extinction", "sweep"), "_studies.public"),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("tpdf")
    if name in _HOMES:
        return getattr(import_module(f"tpdf.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'tpdf' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
