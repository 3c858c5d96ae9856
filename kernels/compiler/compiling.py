"""Turning a function into a kernel, with the shortcuts for compiling and caching that this Numba allows."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from importlib import import_module
from typing import Any, NoReturn, TypeVar, cast

import numba
from numba.core import event

from tpdf._errors import InputError
from tpdf.kernels.compiler import TRIED, lacking

Function = TypeVar("Function", bound=Callable[..., Any])

# NumPy's error model drops the division checks that would stop loops from vectorising.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_FOR_SHORTCUTS = {
    "numba.core.caching": ("FunctionCache.load_overload", "FunctionCache.save_overload", "NullCache"),
    "numba.core.codegen": (
        "JITCodeLibrary._optimize_functions",
        "JITCodeLibrary._optimize_final_module",
        "JITCodeLibrary._finalize_final_module",
        "JITCodeLibrary._finalize_dynamic_globals",
    ),
    "numba.core.compiler": ("Compiler.compile_extra",),
    "numba.core.registry": ("CPUDispatcher._numba_type_",),
}
_MISSING = lacking(_FOR_SHORTCUTS)
if _MISSING:
    warnings.warn(
        f"Numba {numba.__version__} lacks {_MISSING[0]}, so every run compiles its kernels anew, which takes "
        f"minutes. To avoid that: pip install '{TRIED}'",
        stacklevel=1,
    )


def compiled(function: Function, **options: Any) -> Function:
    """`options` are further ones of ``numba.njit``."""
    if getattr(numba.config, "DISABLE_JIT", False):
        return cast(Function, _refusing(function))
    options = _OPTIONS | options
    kernel: Any = numba.njit(**options)(function)
    if not _MISSING:
        # By name, since they cannot even be imported without those internals.
        import_module("tpdf.kernels.compiler.fragments").give_fragment(kernel, options)
        kernel._cache = import_module("tpdf.kernels.compiler.caching").cache_of(function)
    return kernel


@contextmanager
def listening(on_start: Callable[[], None], on_end: Callable[[], None]) -> Iterator[None]:
    """Have these called whenever Numba begins and ends compiling a function. The calls may nest."""

    class Listener(event.Listener):
        def on_start(self, _: event.Event) -> None:
            on_start()

        def on_end(self, _: event.Event) -> None:
            on_end()

    with event.install_listener("numba:compile", Listener()):
        yield


def _refusing(function: Callable[..., Any]) -> Callable[..., NoReturn]:
    @wraps(function)
    def refuse(*_: Any) -> NoReturn:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, and tpdf's kernels use vector types that exist only when compiled. "
            "Unset it. To debug a Numba function of your own, call its py_func."
        )

    return refuse
