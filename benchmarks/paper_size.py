"""Syngas M at the size of Krisman et al., with IEM: the whole run, as `before` times the default size."""

from collections.abc import Iterator

from benchmarks.before import over_release, side_by_side
from benchmarks.command import PAPER_SIZE
from benchmarks.harness import Figure


def measure(model: str = "iem", target: float = 2.0) -> Iterator[Figure]:
    old, new = side_by_side("syngas-m", f"mixing.model={model}", *PAPER_SIZE)
    name = f"`syngas-m-coarse` at the paper's size, {model.upper()}"
    yield over_release(name, old, new, target)
    yield Figure(f"{name}: peak memory", new.gigabytes, "GB", new.profile, at_most=1)
