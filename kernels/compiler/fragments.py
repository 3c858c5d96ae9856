"""Compiling a kernel that another kernel calls only as far as LLVM's intermediate code.

Numba links a callee's code into each caller and compiles it there again. The callee's own machine code and
its wrappers for Python would never run, yet they take most of the time of a first run.
"""

import gc
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher


def give_fragment(kernel: Any, options: dict[str, Any]) -> None:
    """`kernel` is what ``numba.njit`` has made with these `options`."""
    kernel.__class__ = Kernel
    kernel.fragment = numba.njit(**options, pipeline_class=FragmentCompiler)(kernel.py_func)


class Kernel(CPUDispatcher):
    """Python calls this, and other kernels call its `fragment`."""

    fragment: Any = None

    @property
    def _numba_type_(self) -> Any:
        return self.fragment._numba_type_

    def compile(self, sig: Any) -> Any:
        collecting = gc.isenabled()
        gc.disable()  # the compiler makes millions of objects, and keeps most
        try:
            return super().compile(sig)
        finally:
            if collecting:
                gc.enable()


class FragmentCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        state = self.state
        state.flags.no_compile = state.flags.no_cpython_wrapper = True
        state.library = _Fragment(state.targetctx.codegen(), func.__qualname__)
        state.library.counts_references = state.flags.nrt
        # Numba files a function under its entry point, which must be a built-in. This one is never called.
        result = super().compile_extra(func)._replace(entry_point=object().__sizeof__)
        state.targetctx.insert_user_function(result.entry_point, result.fndesc, [result.library])
        return result


class _Fragment(JITCodeLibrary):
    counts_references = True

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout
        if self.counts_references:
            super()._optimize_functions(module)

    def _optimize_final_module(self) -> None:
        if self.counts_references:  # which must be pruned before a caller's loops can be vectorised
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True
