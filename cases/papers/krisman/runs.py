"""The runs of each size. Their names are (flame, model), (flame, model, key, value) and (flame, "table")."""

from collections.abc import Collection, Iterable, Mapping
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from tpdf._errors import InputError
from tpdf._kinds import Case
from tpdf._kinds.jet.keys import JetCase
from tpdf._reproduce.paper import Computation, Name, Run, Size
from tpdf._tables.format.table import read_table

SYNGAS = L, M, H = "syngas-l", "syngas-m", "syngas-h"
ETHYLENE = E1, E2, E3 = "ethylene-1", "ethylene-2", "ethylene-3"
MODELS = "IEM", "MC", "EMST"
PARTICLES, CELLS, C_PHI = "particles", "mesh.cells", "mixing.c_phi"
C_PHI_VALUES = {M: (1.0, 1.6, 2.0, 3.0), E1: (1.0, 2.0, 3.0)}
_SIZES = "height", "velocity", "fuel_height"


class Resolution(NamedTuple):
    cells: int
    particles: int
    step: float

    def __str__(self) -> str:
        return f"{self.cells} cells of {self.particles:,} particles and a step of {self.step * 1e6:g} µs"


_RESOLUTIONS = {  # of syngas and of ethylene
    "quick": (Resolution(32, 50, 5e-7), Resolution(24, 25, 5e-7)),
    "standard": (Resolution(96, 500, 2e-7), Resolution(128, 100, 2e-7)),
    "paper": (Resolution(384, 4000, 5e-8), Resolution(288, 2000, 1e-8)),
}
_FEWER_PARTICLES = {"quick": (10, 20), "standard": (20, 100), "paper": (50, 500)}
SEEDS = {"quick": 2, "standard": 3, "paper": 3}


def times_of(flame: str) -> tuple[int, int]:
    """At which the paper compares profiles and PDFs, in jet times."""
    return (45, 74) if flame in ETHYLENE else (20, 45)


def resolution(flame: str, size: Size) -> Resolution:
    return _RESOLUTIONS[size][flame in ETHYLENE]


def jet_case(flame: str, table: Path | None) -> tuple[str, dict[str, Any]]:
    """A bundled case and its overrides. A user's table is of the paper's jet, unless it says otherwise."""
    if table is None:
        return flame, {}
    made_for = read_table(table).attrs
    sizes = {f"jet.{key}": made_for[f"jet_{key}"] for key in _SIZES if f"jet_{key}" in made_for}
    earlier = f"{flame}-narrow" if flame == L else f"{flame}-modelled"
    return earlier, {"flow.table": table, "time.end": None} | sizes


def load_jet(flame: str, table: Path | None) -> JetCase:
    loaded = Case.load(*jet_case(flame, table))
    assert isinstance(loaded, JetCase)
    return loaded


def jet_run(flame: str, model: str, fineness: Resolution, table: Path | None, **more: Any) -> Run:
    """On the bundled table, or on `table` to its end. `more` are further overrides."""
    cells, particles, step = fineness
    case, overrides = jet_case(flame, table)
    overrides |= {"mixing.model": model.lower(), CELLS: cells, PARTICLES: particles, "time.step": step}
    overrides |= {"chemistry.grouping": 0} | more  # the paper's exact TM-RMT
    steps = (735e-6 if flame == E3 else 362e-6 if flame in ETHYLENE else 248e-6) / step
    per_particle = 1.2e-6 if flame in ETHYLENE else 3e-7
    count = overrides[CELLS] * overrides[PARTICLES]
    trees = 8e-4 * count if model == "EMST" else 0  # their number follows ∫Ω dt, and not the steps
    return Run(case, overrides, 1 + trees + steps * (2e-3 + count * per_particle))


def table_run(flame: str, table: Path | None) -> Computation:
    """The user's table or else the case's, for the statistics that a result does not carry."""
    return Computation(read_table, {"path": load_jet(flame, table).flow.table}, 0.2)


def plan(size: Size, tables: Mapping[str, Path], seed: int = 0) -> dict[Name, Run | Computation]:
    has_k_and_epsilon = {case: _check_table(case, path) for case, path in tables.items()}
    runs: dict[Name, Run | Computation] = {}

    def run(flame: str, model: str, **more: Any) -> Run:
        return jet_run(flame, model, resolution(flame, size), tables.get(flame), seed=seed, **more)

    for flame in (*SYNGAS, *ETHYLENE):
        runs |= {(flame, model): run(flame, model) for model in MODELS}
        runs[flame, "table"] = table_run(flame, tables.get(flame))

    cells, particles, _ = resolution(M, size)
    studies = {PARTICLES: (*_FEWER_PARTICLES[size], particles), CELLS: (cells // 4, cells // 2, cells)}
    for key, values in studies.items():
        runs |= {(M, model, key, n): run(M, model, **{key: n}) for model in MODELS for n in values}

    for flame, constants in C_PHI_VALUES.items():
        table = tables[flame] if has_k_and_epsilon.get(flame) else None
        for c_phi, model in product(constants, MODELS):
            fineness = resolution(flame, size)
            runs[flame, model, C_PHI, c_phi] = jet_run(
                flame, model, fineness, table, seed=seed, **{C_PHI: c_phi}
            )
    return runs


def select(names: Iterable[Name], flames: Collection[str], varied: str | None = None) -> list[Name]:
    """The names of these flames' main runs and tables, or of their runs in which one key is varied."""
    return [name for name in names if name[0] in flames and name[2:3] == ((varied,) if varied else ())]


def _check_table(case: str, path: Path) -> bool:
    """Refuse one that ends too soon, and say whether it serves for the study of C_φ."""
    table, needed = read_table(path), times_of(case)[-1]
    duration = float(table.time[-1] - max(table.time[0], 0.0)) / load_jet(case, path).jet.jet_time
    if duration < needed - 0.5:
        raise InputError(
            f"--tables: {path} spans {duration:.3g} jet times of {case}, and the paper compares at {needed}. "
            "Check its unit of time, or give a longer table."
        )
    return "k" in table and "epsilon" in table
