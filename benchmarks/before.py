"""Against the first release. Both run as commands, in turn, on two threads.

Today's `NAME-modelled` is that release's `NAME`, so both do the same work.

The paper's size is timed over 100 steps halfway through the run, which both resume from one checkpoint. Few
particles get there quickly. Number control then clones them, and the clones part within 50 steps.
"""

import json
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import netCDF4

from benchmarks.command import PAPER_SIZE, Run, timed_run
from benchmarks.harness import Figure
from benchmarks.release import FIRST, release

_STEP, _HALFWAY, _SETTLING, _TIMED = 5e-8, 2470, 50, 100
_FIRST_COMMAND = "syngas-l", "syngas-m"
"""The case on the first screen of each one's README."""
_PHASES = ("transport", "sorting", "mixing", "reaction", "mean fields")


def measure() -> Iterator[Figure]:
    versions = release(FIRST), None
    with tempfile.TemporaryDirectory() as cache:

        def run(version: Path | None, case: str, *arguments: str) -> Run:
            own = f"{cache}/{'old' if version else 'new'}"
            case = case.removesuffix("-modelled") if version else case
            return timed_run(case, "--threads", "2", *arguments, cache=own, checkout=version)

        pairs = zip(versions, _FIRST_COMMAND, strict=True)
        old, new = (run(*pair, "--set", "time.end=4e-7").first_step for pair in pairs)
        yield _gain("The README's first command, from a cold cache to the first step", old, new, 2)

        for version in versions:
            run(version, "ethylene-1-modelled", "--set", "time.end=1e-6", "particles=50")
        slow, fast = (run(version, "ethylene-1-modelled") for version in versions)
        yield _gain("`ethylene-1-modelled`, whole run", slow.seconds, fast.seconds, 4, fast.profile)

        for model, target in ("iem", 1.5), ("emst", 2):
            output, start = Path(cache, f"{model}.nc"), Path(cache, "start")
            checkpoint = output.with_suffix(".checkpoint.nc")
            keys = (
                "syngas-m-modelled",
                "-o",
                str(output),
                "--resume",
                "--set",
                f"mixing.model={model}",
                *PAPER_SIZE,
            )
            keys += ("output.interval=1",)
            run(versions[0], *keys, "particles=100", f"time.end={(_HALFWAY - _SETTLING) * _STEP}")
            with netCDF4.Dataset(checkpoint, "a") as file:
                file.case = json.dumps(json.loads(file.case) | {"particles": 4000})
            run(versions[0], *keys, f"time.end={_HALFWAY * _STEP}")
            shutil.copy(checkpoint, start)
            run(None, "syngas-m-modelled", "--set", f"mixing.model={model}", "time.end=1e-6", "particles=50")
            spent = []
            for version in versions:
                shutil.copy(start, checkpoint)
                latest = run(version, *keys, f"time.end={(_HALFWAY + _TIMED) * _STEP}")
                spent.append(
                    {phase: it - _seconds(start)[phase] for phase, it in _seconds(checkpoint).items()}
                )
            phases = ", ".join(f"{it} {spent[0][it]:.1f} to {spent[1][it]:.1f}" for it in _PHASES[:4])
            name, (old, new) = (
                f"`syngas-m-modelled` at the paper's size, {model.upper()}",
                (sum(it.values()) for it in spent),
            )
            yield _gain(f"{name}, {_TIMED} steps", old, new, target, phases)
            yield Figure(f"{name}: peak memory of those steps", latest.gigabytes, "GB", at_most=1)


def _seconds(checkpoint: Path) -> dict[str, float]:
    with netCDF4.Dataset(checkpoint) as file:
        return {phase: json.loads(file.seconds).get(phase, 0.0) for phase in _PHASES}


def _gain(name: str, old: float, new: float, target: float, more: str = "") -> Figure:
    detail = "; ".join(filter(None, [f"{new:.1f} s against {old:.1f} s", more]))
    return Figure(f"{name}: speed-up over release {FIRST}", old / new, "×", detail, at_least=target)
