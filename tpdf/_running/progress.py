"""What a run tells its user while it goes, on standard error."""

import time
from datetime import timedelta
from typing import Self

from rich import progress
from rich.console import Console


class Progress:
    """A bar in a terminal, and a line at every tenth of the run in a log file."""

    def __init__(self, name: str, done: int, steps: int, shown: bool, unit: str = "step") -> None:
        self._console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
        self._bar = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            progress.TimeRemainingColumn(),
            console=self._console,
            refresh_per_second=2,
            disable=not (shown and self._console.is_terminal),
        )
        self._task = self._bar.add_task(name, total=steps, completed=done)
        self._name, self._steps, self._logged = name, steps, shown and not self._console.is_terminal
        self._done = done
        self._first, self._started, self._unit = done, time.monotonic(), unit

    def __enter__(self) -> Self:
        if not self._bar.disable:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def update(self, done: int) -> None:
        before, self._done = self._done, done
        if done == before:
            return
        self._bar.update(self._task, completed=done)
        if self._logged and (before == self._first or 10 * done // self._steps > 10 * before // self._steps):
            elapsed = timedelta(seconds=round(time.monotonic() - self._started))
            self._console.print(
                f"{self._name}: {self._unit} {done} of {self._steps} ({done / self._steps:.0%}), {elapsed}"
            )
