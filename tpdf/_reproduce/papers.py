"""Finding a paper's module, and the user's tables for it."""

import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from tpdf._errors import InputError, suggest
from tpdf._reproduce.paper import Paper, Size

PAPERS = ("krisman", "ren-pope", "tang", "richardson", "smith")


def load_paper(name: str, size: Size, tables: Path | None = None) -> Paper:
    if name not in PAPERS:
        raise InputError(f"There is no paper '{name}'. {suggest(name, PAPERS)}")
    module = import_module(f"tpdf.cases.papers.{name.replace('-', '_')}")
    if hasattr(module, "TABLES"):
        return module.paper(size, _find_tables(tables.expanduser(), module.TABLES) if tables else {})
    if tables:
        raise InputError(f"--tables: the runs of {name} use no tables. Leave the option out.")
    return module.paper(size)


def _find_tables(folder: Path, cases: Sequence[str]) -> dict[str, Path]:
    from tpdf._tables.format.table import read_table

    if not folder.is_dir():
        raise InputError(f"--tables: {folder} is not a folder. Give the one that holds {cases[0]}.nc.")
    files = {path.stem: path.absolute() for path in sorted(folder.glob("*.nc"))}
    names = [f"{case}.nc" for case in cases]
    if not (tables := {case: files[case] for case in cases if case in files}):
        raise InputError(f"--tables: {folder} holds none of {', '.join(names)}. Name each table by its case.")
    for path in files.values():
        if path.stem in tables:
            read_table(path)  # refuses a faulty one
        else:
            warnings.warn(
                f"{path} is not used: it is no case's name. {suggest(path.name, names)}", stacklevel=2
            )
    return tables
