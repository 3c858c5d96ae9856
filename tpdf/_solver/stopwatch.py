"""Where a run's wall-clock time goes."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from tpdf.kernels.compiler.compiling import listening

COMPILING = "compiling"


class Stopwatch:
    """Seconds by phase. While `watching_compiler`, compilation counts as a phase of its own."""

    def __init__(self) -> None:
        self.seconds: defaultdict[str, float] = defaultdict(float)
        self.on_first_compile: list[Callable[[], None]] = []
        self._compiled = 0.0
        self._compile_starts: list[float] = []

    @contextmanager
    def __call__(self, phase: str) -> Iterator[None]:
        started = time.perf_counter() - self._compiled
        yield
        self.seconds[phase] += time.perf_counter() - self._compiled - started

    def total(self, phases: Iterable[str]) -> float:
        return sum(self.seconds.get(phase, 0.0) for phase in phases)

    @contextmanager
    def watching_compiler(self) -> Iterator[None]:
        with listening(self._start_compiling, self._end_compiling):
            yield

    @contextmanager
    def compiling(self) -> Iterator[None]:
        """Count a block as compilation."""
        self._start_compiling()
        try:
            yield
        finally:
            self._end_compiling()

    def _start_compiling(self) -> None:
        if not self._compiled and not self._compile_starts:
            for action in self.on_first_compile:
                action()
        self._compile_starts.append(time.perf_counter())

    def _end_compiling(self) -> None:
        started = self._compile_starts.pop()
        if not self._compile_starts:
            elapsed = time.perf_counter() - started
            self._compiled += elapsed
            self.seconds[COMPILING] += elapsed
