"""Doing a paper's runs again with other seeds, so that a measure has an interval."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from tpdf._reproduce.paper import Computation, Name, Results, Run


@dataclass(frozen=True)
class Repeat:
    """The name of a run with a later seed. With seed 0 it has the bare `name`, which figures ask for."""

    name: Name
    seed: int

    def __str__(self) -> str:
        return f"{', '.join(map(str, self.name))}, seed {self.seed}"


def repeated(
    plan: Callable[[int], Mapping[Name, Run | Computation]], seeds: int
) -> dict[Name, Run | Computation]:
    """The runs that `plan` gives for each seed. Any that take no seed are identical, and are done once."""
    return {_named(name, seed): run for seed in range(seeds) for name, run in plan(seed).items()}


def first_seed(names: Iterable[Name]) -> list[Name]:
    return [name for name in names if not isinstance(name, Repeat)]


def with_repeats(names: Iterable[Name], seeds: int) -> list[Name]:
    return [_named(name, seed) for name in names for seed in range(seeds)]


def by_seed(results: Results) -> list[Results]:
    """The results of each seed, all under the names of the first."""
    seeds = sorted({0, *(name.seed for name in results if isinstance(name, Repeat))})
    return [{name: results[_named(name, seed)] for name in first_seed(results)} for seed in seeds]


def _named(name: Name, seed: int) -> Name:
    return Repeat(name, seed) if seed else name
