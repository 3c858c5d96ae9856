"""Keeping machine code on disk. A cache that is full, read-only or damaged only costs a compile."""

import hashlib
import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache

from tpdf.kernels.cache_folder import cache_directory

_KERNELS = Path(__file__).parents[1]
_KERNEL_IMPORT = re.compile(r"^from tpdf\.kernels\.([\w.]+) import", re.MULTILINE)


def cache_of(function: Callable[..., Any]) -> FunctionCache | NullCache:
    """What ``cache=True`` would give a kernel, but for its folder and its tolerance of faults."""
    # Numba notices edits to a kernel's own file only. A folder per fingerprint covers what it imports too.
    folder = cache_directory() / _fingerprint(Path(function.__code__.co_filename))
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        found = _ForgivingCache(function)
    except RuntimeError:  # Numba found nowhere to write
        return NullCache()
    finally:
        config.CACHE_DIR = before
    # Numba falls back on folders of its own, where stale code would go unnoticed.
    return found if Path(found.cache_path).is_relative_to(folder) else NullCache()


class _ForgivingCache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # a damaged pickle can raise anything
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:  # likewise, since saving reads the index first
            self._forget()

    def _forget(self) -> None:
        """The index is written before the code, so after a failure it may name a file of other code."""
        with suppress(OSError):
            os.unlink(self._cache_file._index_path)


@cache
def _fingerprint(path: Path) -> str:
    """A hash of a file's source and of every kernel module that it imports."""
    source = path.read_text(encoding="utf-8")
    folders = (_KERNELS / name.replace(".", "/") for name in _KERNEL_IMPORT.findall(source))
    imported = [it / "__init__.py" if it.is_dir() else it.with_suffix(".py") for it in folders]
    # Every kernel is compiled through this one, which is imported only by name.
    parts = [source, (_KERNELS / "compiler" / "fragments.py").read_text(encoding="utf-8")]
    return hashlib.sha256("".join([*parts, *map(_fingerprint, imported)]).encode()).hexdigest()[:16]
