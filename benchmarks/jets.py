"""The default syngas M on two threads."""

from collections.abc import Iterator

from benchmarks.command import timed_run, warm_up
from benchmarks.harness import Figure


def measure() -> Iterator[Figure]:
    for model in ("iem", "mc", "emst"):
        arguments = ("syngas-m", "--threads", "2", "--set", f"mixing.model={model}")
        warm_up(*arguments)
        run = timed_run(*arguments)
        yield Figure(f"`syngas-m`, {model.upper()}", run.seconds, "s", run.profile, at_most=60)
