"""Run the benchmarks, print their figures and store them with the hardware: ``python -m benchmarks``."""

import argparse
import datetime
import json
import multiprocessing
import os
import platform
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from typing import Any

from benchmarks.harness import MEASUREMENTS, Figure, collect

USUAL = (
    "jets",
    "startup",
    "scaling",
    "source_terms",
    "chemistry_step",
    "reactor",
    "emst",
    "mixing_cost",
    "ranked_mixing",
    "dns",
)
LONG = (
    "before",
    "accuracy_cost",
    "waiting",
    "script",
    "sandia_d",
    "shortcut",
    "ethylene",
    "paper_size",
    "paper_size_emst",
)
OPTIONAL = ("openfoam",)
"""These need more than tpdf, and run only when named."""
KNOWN = USUAL + LONG + OPTIONAL
RESULTS = Path(__file__).with_name("results.json")
MANUAL = Path(__file__).parents[1] / "docs" / "performance.md"


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description="Leave the machine idle meanwhile."
    )
    parser.add_argument("names", nargs="*", default=USUAL, help=f"all, or any of {', '.join(KNOWN)}")
    parser.add_argument("--publish", action="store_true", help=f"rewrite the table in docs/{MANUAL.name}")
    parser.add_argument(
        "--measurements", type=Path, metavar="FOLDER", help="the TNF's files of Sandia flame D"
    )
    arguments = parser.parse_args()
    if folder := arguments.measurements:
        if not folder.is_dir():
            parser.error(f"--measurements: {folder} is not a folder")
        os.environ[MEASUREMENTS] = str(folder.resolve())
    names = USUAL + LONG if arguments.names == ["all"] else arguments.names
    if unknown := set(names) - set(KNOWN):
        parser.error(f"there is no benchmark {unknown.pop()}")

    stored = json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}
    for name in names:
        # A process each, so that no peer's threads or memory linger into the next.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            figures = process.submit(collect, name).result()
        stored[name] = {"machine": _machine(), "figures": [asdict(figure) for figure in figures]}
        RESULTS.write_text(json.dumps(stored, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    print(_table([stored[name] for name in names]))
    if arguments.publish:
        table = _table([stored[name] for name in KNOWN if name in stored])
        before, _, after = re.split(r"<!-- /?figures -->", MANUAL.read_text(encoding="utf-8"))
        MANUAL.write_text(f"{before}<!-- figures -->\n{table}\n<!-- /figures -->{after}", encoding="utf-8")


def _machine() -> dict[str, Any]:
    from llvmlite import binding

    described = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    name = re.search(r"model name\s*: (.*)", described)
    return {
        "cpu": f"{name[1] if name else platform.processor()} ({binding.get_host_cpu_name()})",
        "cores": os.cpu_count(),
        "software": f"{platform.system()}, Python {platform.python_version()}, "
        + ", ".join(f"{name} {metadata.version(name)}" for name in ("Numba", "Cantera", "SciPy")),
        "date": datetime.date.today().isoformat(),
    }


def _table(runs: list[dict[str, Any]]) -> str:
    """In Markdown, with a table for each machine and day."""
    by_machine: dict[str, list[Figure]] = {}
    for run in sorted(runs, key=lambda run: run["machine"]["date"], reverse=True):
        machine = "{cores} cores of {cpu}; {software}; {date}.".format(**run["machine"])
        by_machine.setdefault(machine, []).extend(Figure(**fields) for fields in run["figures"])
    return "\n\n".join(f"{machine}\n\n{_rows(figures)}" for machine, figures in by_machine.items())


def _rows(figures: list[Figure]) -> str:
    lines = ["| Figure | Measured | Target | Detail |", "|---|---|---|---|"]
    for figure in figures:
        bounds = {"≥": figure.at_least, "≤": figure.at_most}
        target = " ".join(f"{sign} {bound:g}" for sign, bound in bounds.items() if bound is not None)
        value = f"{float(f'{figure.value:.3g}'):,g} {figure.unit}".strip()
        lines.append(
            f"| {figure.name} | {value} | {target}{'' if figure.met else ', **missed**'} | {figure.detail} |"
        )
    return "\n".join(lines)


if __name__ == "__main__":
    main()
