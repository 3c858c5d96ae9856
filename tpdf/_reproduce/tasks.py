"""A paper's distinct runs. Each is stored under a checksum of all that decides its result."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

import tpdf
from tpdf._base.files import discard, written
from tpdf._base.ranks import Ranks
from tpdf._errors import InputError, RunError
from tpdf._kinds import Case
from tpdf._reproduce.code import code_checksum
from tpdf._reproduce.paper import Computation, Name, Run
from tpdf._results.result import write_result
from tpdf._running.checkpoint_file import checkpoint_path
from tpdf._running.run import set_up
from tpdf._solver.resolved import checksum, identity


@dataclass(frozen=True)
class Task:
    """Plain data, so that it can be sent to another process and called there."""

    label: str
    run: Run | Computation
    output: Path

    @property
    def seconds(self) -> float:
        return self.run.seconds

    def __call__(self) -> None:
        run, checkpoint = self.run, checkpoint_path(self.output)
        if _file_name(run) != self.output.name:
            raise RunError("Its case, its table or tpdf's code has changed since the command began.")
        if isinstance(run, Computation):
            write_result(run.function(**run.arguments), self.output)
        else:
            tpdf.run(run.case, run.overrides, output=self.output, resume=checkpoint.exists(), overwrite=True)
            if written(self.output) == self.output:
                discard(checkpoint)  # it is large, and another end would be another file

    def is_finished(self) -> bool:
        try:
            with netCDF4.Dataset(self.output) as file:
                return bool(getattr(file, "complete", True))
        except OSError:
            return False


def plan_tasks(runs: Mapping[Name, Run | Computation], folder: Path) -> dict[Name, Task]:
    """The task of each run. Identical runs get the same one. Nothing is written."""
    tasks: dict[Name, Task] = {}
    by_file: dict[str, Task] = {}
    for name, run in runs.items():
        label = ", ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        try:
            file = _file_name(run)
        except InputError as error:
            raise InputError(f"In the run {label}: {error}") from error
        tasks[name] = by_file.setdefault(file, Task(label, run, folder / file))
    return tasks


def distinct(tasks: Iterable[Task]) -> list[Task]:
    return list({task.output: task for task in tasks}.values())


def check_tasks(tasks: Iterable[Task]) -> None:
    """Set the cases up, which finds what a table lacks and what will not fit in memory.

    That can take seconds. So of the cases that differ only in their numbers, the costliest stands for all.
    """
    checked = []
    for task in sorted(tasks, key=lambda task: -task.run.seconds):
        if isinstance(task.run, Computation):
            continue
        case = Case.load(task.run.case, task.run.overrides)
        family = {key: type(value) is float or value for key, value in _content(case).items()}, case.time.end
        if family not in checked:
            checked.append(family)
            try:
                set_up(case, Ranks(), memory_share=1.0)
            except InputError as error:
                raise InputError(f"In the run {task.label}: {error}") from error


def _file_name(run: Run | Computation) -> str:
    if isinstance(run, Computation):
        stem, content = run.function.__name__.strip("_"), _content([run.function.__module__, run.arguments])
    else:
        stem, keys = Path(run.case).stem, _content(Case.load(run.case, run.overrides))
        content = {key: value for key, value in keys.items() if not key.startswith("dns.")}  # for `tpdf dns`
    # The order of keys has no effect on a run, so it has none here.
    text = json.dumps([code_checksum(with_papers=isinstance(run, Computation)), content], sort_keys=True)
    return f"{stem}-{hashlib.sha256(text.encode()).hexdigest()[:12]}.nc"


def _content(value: Any) -> Any:
    """As plain data, in which a file is its checksum and 2 is 2.0."""
    match value:
        case Case():
            keys = identity(value) | {"time.end": value.time.end}
            return {key: _content(item) for key, item in keys.items() if item is not None}
        case Path():
            return checksum(value)
        case Mapping():
            return {str(key): _content(item) for key, item in value.items()}
        case list() | tuple() | range():
            return [_content(item) for item in value]
        case np.ndarray() | np.generic():
            return _content(value.tolist())
    return float(value) if type(value) is int else value
