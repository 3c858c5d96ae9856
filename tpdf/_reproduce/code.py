"""A checksum of the code that makes a run's numbers. The version alone misses edits between releases."""

import hashlib
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

_LIBRARIES = ("tpdf", "numpy", "scipy", "numba", "cantera")
_PRESENTING = ("_cli", "_figures", "_plot.py", "_reproduce")
_PACKAGES = ("tpdf", "tpdf.kernels", "tpdf.cases")  # in a checkout the last two lie beside the first


@cache
def code_checksum(with_papers: bool) -> str:
    """Of tpdf's source, its bundled mechanisms and the numerical libraries' versions.

    The papers' modules count only for the computations that they define, so editing a figure reruns no case.
    """
    left_out = {*_PRESENTING, *([] if with_papers else ["papers"])}
    files = {}
    for package in _PACKAGES:
        root = Path(import_module(package).__path__[0])
        for path in (*root.rglob("*.py"), *root.glob("mechanisms/*.*")):
            name = (*package.split("."), *path.relative_to(root).parts)
            if left_out.isdisjoint(name) and not path.name.startswith("."):
                files[name] = hashlib.sha256(path.read_bytes()).hexdigest()
    return hashlib.sha256(repr([sorted(files.items()), *map(version, _LIBRARIES)]).encode()).hexdigest()
