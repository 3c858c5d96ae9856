"""The default Sandia flame D on two threads, with its errors if `--measurements` names the TNF's files."""

from collections.abc import Iterator

from benchmarks.command import timed_run, warm_up_round_jet
from benchmarks.harness import Figure, measurements


def measure() -> Iterator[Figure]:
    folder = measurements()
    arguments = ("sandia-d", "--threads", "2", "--set", "seed=0", *[f"reference={folder}"] * bool(folder))
    warm_up_round_jet()
    for name, mechanism, minutes in ("", [], 2), (" with GRI-Mech 3.0", ["mechanism=gri30.yaml"], 10):
        run = timed_run(*arguments, *mechanism)
        yield Figure(f"`sandia-d`{name}", run.seconds / 60, "min", run.profile, at_most=minutes)
        yield Figure(f"`sandia-d`{name}: peak memory", run.gigabytes, "GB", at_most=1)
        for errors in run.errors(name):  # docs/evidence.md has them, so they are not stored
            print(f"sandia-d{name}: {errors.detail}")
