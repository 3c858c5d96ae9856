"""Syngas M at the size of Krisman et al., on two threads and to the end, with its usual checkpoints."""

from collections.abc import Iterator

from benchmarks.command import PAPER_SIZE, timed_run, warm_up
from benchmarks.harness import Figure


def measure() -> Iterator[Figure]:
    for model, minutes in (("iem", 25), ("mc", 25), ("emst", 60)):
        arguments = ("syngas-m", "--threads", "2", "--set", f"mixing.model={model}")
        warm_up(*arguments)
        run, name = timed_run(*arguments, *PAPER_SIZE), f"Paper's size, {model.upper()}"
        yield Figure(name, run.seconds / 60, "min", run.profile, at_most=minutes)
        yield Figure(f"{name}: peak memory", run.gigabytes, "GB", at_most=1)
        yield from run.errors(name)
