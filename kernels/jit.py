"""How every kernel is compiled."""

import numpy as np
from numpy.typing import NDArray

from tpdf.kernels.compiler.compiling import Function, compiled

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk."""
    return compiled(function)


def inline(function: Function) -> Function:
    """A small function that LLVM pastes into the kernels that call it."""
    return compiled(function, forceinline=True)
