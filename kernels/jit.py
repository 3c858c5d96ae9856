"""How every kernel is compiled and cached."""

import atexit
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])

# NumPy's error model drops the division checks that would stop loops from vectorising.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
_KERNEL_IMPORT = re.compile(r"^from tpdf\.kernels\.([\w.]+) import", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk."""
    return _compile(function, _OPTIONS)


def inline(function: Function) -> Function:
    """A small function that LLVM pastes into the kernels that call it."""
    return _compile(function, _OPTIONS | {"forceinline": True})


@cache
def cache_directory() -> Path:
    """The first writable of $NUMBA_CACHE_DIR/tpdf, the user's cache folder and a temporary folder."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for folder in ([Path(chosen, "tpdf")] if chosen else []) + [platformdirs.user_cache_path("tpdf")]:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    temporary = tempfile.mkdtemp(prefix="tpdf-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)


def _compile(function: Function, options: dict[str, Any]) -> Function:
    # Numba notices edits to a kernel's own file only. A folder per fingerprint covers what it imports too.
    config: Any = numba.config
    before = config.CACHE_DIR
    config.CACHE_DIR = str(cache_directory() / _fingerprint(Path(function.__code__.co_filename)))
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    finally:
        config.CACHE_DIR = before


@cache
def _fingerprint(path: Path) -> str:
    """A hash of a file's source and of every kernel module that it imports."""
    source = path.read_text(encoding="utf-8")
    imported = [
        Path(__file__).parent / f"{name.replace('.', '/')}.py" for name in _KERNEL_IMPORT.findall(source)
    ]
    return hashlib.sha256("".join([source, *map(_fingerprint, imported)]).encode()).hexdigest()[:16]
