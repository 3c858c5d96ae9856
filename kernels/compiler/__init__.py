"""All that leans on Numba's internals: vector types, packed tables, and quicker compiling and caching.

No file outside this folder imports from ``numba.core`` or from llvmlite.
"""

from importlib import import_module

import numba

from tpdf._errors import RunError

TRIED = "numba>=0.61,<0.69"
"""The versions that have been tried, as in pyproject.toml."""
_ESSENTIAL = {
    "numba.core.cgutils": ("alloca_once_value", "voidptr_t"),
    "numba.core.event": ("Listener", "install_listener"),
    "numba.core.imputils": ("RefType", "iternext_impl", "lower_getattr_generic"),
    "numba.core.typing.templates": ("AttributeTemplate", "infer_getattr"),
    "numba.extending": ("NativeValue", "intrinsic", "lower_builtin", "register_model", "type_callable"),
}
"""What the vector types are built on. Plain Numba has nothing to put in their place."""


def lacking(internals: dict[str, tuple[str, ...]]) -> list[str]:
    """Those that this Numba does not have, of some dotted names by module."""
    missing = []
    for module, names in internals.items():
        for name in names:
            try:
                found = import_module(module)
                for part in name.split("."):
                    found = getattr(found, part)
            except (ImportError, AttributeError):
                missing.append(f"{module}.{name}")
    return missing


if _missing := lacking(_ESSENTIAL):
    raise RunError(
        f"Numba {numba.__version__} lacks {_missing[0]}, which tpdf needs. Install one that has it: "
        f"pip install '{TRIED}'"
    )
