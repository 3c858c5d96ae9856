"""Sharing a kernel's work among threads. Kernels release the GIL, so plain Python threads serve."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any, TypeVar

import numba
import numpy as np

Result = TypeVar("Result")

_HAND_SIZES = (8, 3, 1)
_WORTH_SHARING = 1e-3
"""Seconds. Less work is done by the caller alone: waking a thread and filling its cache would cost more."""
_latest_seconds: dict[str, float] = {}
_requested: ContextVar[int | None] = ContextVar("threads", default=None)


def thread_count() -> int:
    """The number asked for by `using_threads`, or else Numba's: by default one per core."""
    return _requested.get() or numba.get_num_threads()


@contextmanager
def using_threads(count: int | None) -> Iterator[None]:
    """Run the block on `count` threads; None leaves the number as it is."""
    token = _requested.set(count or _requested.get())
    try:
        yield
    finally:
        _requested.reset(token)


def share(kernel: Callable[..., Result], count: int, *arguments: Any) -> list[Result]:
    """Call ``kernel(items, *arguments)`` on the threads, until the calls have covered ``range(count)``.

    Items are dealt out like cards. Neighbouring cells cost about the same, so each call gets a fair sample.
    """
    return _run(kernel, count, False, arguments)


def share_in_blocks(kernel: Callable[..., Result], count: int, *arguments: Any) -> list[Result]:
    """Like `share`, with adjoining items in each call: for even work that memory traffic limits."""
    return _run(kernel, count, True, arguments)


@lru_cache(64)
def _hands(count: int, threads: int, in_blocks: bool) -> list[np.ndarray]:
    """A large hand for each thread, and then ever smaller ones for whichever is free first.

    Cores differ in speed from moment to moment, so equal shares would leave the faster ones idle.
    """
    items = np.arange(count)
    if threads == 1 or count < 2:
        return [items]
    owners = np.concatenate(
        [np.tile(np.arange(threads), size) + i * threads for i, size in enumerate(_HAND_SIZES)]
    )
    owner = np.sort(owners)[items * len(owners) // count] if in_blocks else np.resize(owners, count)
    return [items[owner == hand] for hand in np.unique(owner)]


def _run(
    kernel: Callable[..., Result], count: int, in_blocks: bool, arguments: tuple[Any, ...]
) -> list[Result]:
    """A kernel's latest call tells how much work this one will be. Results do not depend on the guess."""
    name = getattr(kernel, "__qualname__", "")
    is_worth_it = _latest_seconds.get(name, _WORTH_SHARING) >= _WORTH_SHARING
    hands = _hands(count, thread_count() if is_worth_it else 1, in_blocks)
    started = time.perf_counter()
    results = _play(kernel, hands, arguments) if len(hands) > 1 else [kernel(hands[0], *arguments)]
    _latest_seconds[name] = (time.perf_counter() - started) * min(len(hands), thread_count())
    return results


def _play(kernel: Callable[..., Result], hands: list[np.ndarray], arguments: tuple[Any, ...]) -> list[Result]:
    waiting, results = deque(enumerate(hands)), {}

    def play() -> None:
        while True:
            try:
                index, hand = waiting.popleft()
            except IndexError:
                return
            results[index] = kernel(hand, *arguments)

    extra = min(thread_count(), len(hands)) - 1
    others = [_pool(thread_count() - 1, os.getpid()).submit(play) for _ in range(extra)]
    try:
        play()
    finally:
        waiting.clear()
        wait(others)
    for future in others:
        future.result()
    return [results[index] for index in range(len(hands))]


@cache
def _pool(workers: int, process: int) -> ThreadPoolExecutor:
    """One pool per process, because a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(workers, thread_name_prefix="tpdf")
