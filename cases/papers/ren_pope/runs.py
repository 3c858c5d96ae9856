"""The reactor's stationary states, and the searches for its extinction."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from tpdf._kinds import Case
from tpdf._reproduce.paper import Computation, Name, Run
from tpdf._studies.extinction import find_extinction
from tpdf.cases.papers.ren_pope.exact import perfectly_stirred

CASE = "pasr-hydrogen"
MODELS = ("IEM", "MC", "EMST")
RESIDENCE_TIME = 2e-3
SMALL_RATIO, PAPERS_RATIO = 0.05, 0.35
RATIOS = (SMALL_RATIO, 0.15, PAPERS_RATIO, 1.0)
"""τ_mix/τ_res."""
_INERT_CROWDING = 4
"""Inert particles are cheap, so such runs have this many times more."""


@dataclass(frozen=True)
class Effort:
    """Times are in residence times."""

    particles: int
    seeds: int
    settling: int
    averaged: int
    steps: int
    """In a residence time, at least. IEM's Z takes one value for each step of age, so its PDF needs many."""
    trial: int
    tolerance: float


EFFORTS = {
    "quick": Effort(150, seeds=2, settling=2, averaged=2, steps=60, trial=5, tolerance=0.5),
    "standard": Effort(1000, seeds=3, settling=4, averaged=4, steps=150, trial=8, tolerance=0.1),
    "paper": Effort(1000, seeds=8, settling=6, averaged=20, steps=300, trial=20, tolerance=0.03),
}


@dataclass(frozen=True)
class Search:
    """A line along which the reactor is put out, as in one panel of Fig. 3, and its first trial."""

    along: str
    residence_time: float
    ratio: float
    seconds: float
    """For a residence time of a typical trial, with 1,000 particles."""
    lengthening: float = 1.0
    """Of its trials. With slow mixing, the last few hot particles of the start could pass for a flame."""


SEARCHES = {
    "a": Search("both", RESIDENCE_TIME / 4, SMALL_RATIO, 0.4),
    "b": Search("both", RESIDENCE_TIME, PAPERS_RATIO, 0.17),
    "c": Search("mixing-time", RESIDENCE_TIME, PAPERS_RATIO, 0.15, lengthening=1.5),
}


def runs(effort: Effort) -> dict[Name, Run | Computation]:
    """Named (kind, ratio or panel, model, seed), and ("stirred",)."""
    found: dict[Name, Run | Computation] = {("stirred",): Computation(perfectly_stirred, {"case": CASE}, 0.3)}
    for model in MODELS:
        common = {"mixing.model": model.lower(), "particles": effort.particles}
        for ratio in RATIOS:
            for seed in range(effort.seeds):
                found["stationary", ratio, model, seed] = _stationary(common | {"seed": seed}, ratio, effort)
            if ratio < PAPERS_RATIO:
                found["approach", ratio, model, 0] = _approach(common, ratio, effort)
        for panel, search in SEARCHES.items():
            for seed in range(effort.seeds):
                found["extinction", panel, model, seed] = _extinction(common | {"seed": seed}, search, effort)
    return found


def starting_with(names: Iterable[Name], *start: object) -> list[Name]:
    return [name for name in names if name[: len(start)] == start]


def _stationary(common: dict[str, Any], ratio: float, effort: Effort) -> Run:
    length, steps = effort.settling + effort.averaged, max(effort.steps, 10 / ratio)
    end = length * RESIDENCE_TIME
    overrides = common | {
        "reactor": {"mixing_time": ratio * RESIDENCE_TIME, "settling": effort.settling},
        "time": {"step": RESIDENCE_TIME / steps, "end": end},
        "output": {"interval": end, "bins": 100, "pdf_species": []},
    }
    # Only the paper's ratio shows more than Z, and only with EMST does reaction change how Z mixes.
    if ratio == PAPERS_RATIO:
        overrides["output.snapshots"] = [end]
    elif common["mixing.model"] != "emst":
        inert = {"chemistry.integrator": "none", "reactor.start": "unburnt"}
        overrides |= inert | {"particles": _INERT_CROWDING * effort.particles}
        return Run(CASE, overrides, 0.3 + length * steps * (6e-4 + 8e-7 * effort.particles))
    return Run(CASE, overrides, 0.3 + length * steps * (8e-4 + 3.5e-6 * effort.particles))


def _approach(common: dict[str, Any], ratio: float, effort: Effort) -> Run:
    """A point of Fig. 3c that is milder than the search's first trial."""
    length = effort.settling + 1
    reactor = {"mixing_time": ratio * RESIDENCE_TIME, "settling": effort.settling}
    overrides = common | {"reactor": reactor, "time.end": length * RESIDENCE_TIME}
    return Run(CASE, overrides, 0.3 + length * 10 / ratio * (8e-4 + 4.5e-6 * effort.particles))


def _extinction(common: dict[str, Any], search: Search, effort: Effort) -> Computation:
    length = effort.trial * search.lengthening
    times = {"residence_time": search.residence_time, "mixing_time": search.ratio * search.residence_time}
    case = Case.load(CASE, common | {"reactor": times, "time.end": length * search.residence_time})
    trials = 3 + math.ceil(math.log2(math.log(4) / math.log1p(effort.tolerance)))
    seconds = trials * length * search.seconds * (0.3 + 0.7 * effort.particles / 1000)
    arguments = {"case": case, "along": search.along, "tolerance": effort.tolerance}
    return Computation(find_extinction, arguments, seconds)
