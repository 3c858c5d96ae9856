"""Against release 512dc72. Both run as commands, in turn, on two threads and with warm caches.

Both get that release's table, mechanism, model, step and cells: today's `NAME-coarse` is its `NAME`.
"""

from collections.abc import Iterator

from benchmarks.command import Run, timed_run
from benchmarks.harness import Figure, gain
from benchmarks.release import SECOND, release

_ITS_SANDIA = ("flow.closure=realisable", "mixing.model=kerm", "particles=1000", "time.step=3.629e-6")


def measure() -> Iterator[Figure]:
    for model in "iem", "emst":
        old, new = side_by_side("syngas-m", f"mixing.model={model}")
        yield over_release(f"`syngas-m-coarse`, {model.upper()}", old, new, 1.5)
        if model == "iem":
            one = timed_run("syngas-m-coarse", "--threads", "1")
            yield gain("`syngas-m-coarse`, IEM: two threads against one", one.seconds, new.seconds, 1.65)
    yield over_release("`ethylene-1-coarse`", *side_by_side("ethylene-1"), 1.4)
    yield over_release("`sandia-d` with KerM", *side_by_side("sandia-d"), 1.4)


def side_by_side(case: str, *keys: str) -> tuple[Run, Run]:
    """The release's run of its `case`, and today's of the same."""
    is_round = case == "sandia-d"
    today = (case, *_ITS_SANDIA) if is_round else (f"{case}-coarse",)
    runs = []
    for checkout, (name, *own) in (release(SECOND), (case,)), (None, today):
        command = (name, "--threads", "2", "--set", "seed=0", *own, *keys)
        timed_run(*command, "particles=50", "length=0.05" if is_round else "time.end=2e-5", checkout=checkout)
        runs.append(timed_run(*command, checkout=checkout))
    return runs[0], runs[1]


def over_release(name: str, old: Run, new: Run, target: float) -> Figure:
    errors = [f"{error.value:g}%" for run in (new, old) for error in run.errors("")]
    more = f"error of the mean T {' against '.join(errors)}" if errors else new.profile
    return gain(f"{name}: speed-up over release {SECOND}", old.seconds, new.seconds, target, more)
