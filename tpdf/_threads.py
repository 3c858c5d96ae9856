"""Sharing a kernel's work among threads. Kernels release the GIL, so plain Python threads serve."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

import numba
import numpy as np

Result = TypeVar("Result")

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
    """Call ``kernel(items, *arguments)`` on each thread, so that together they cover ``range(count)``.

    Items are dealt out like cards. Neighbouring cells cost about the same, so that balances the load.
    """
    threads = max(1, min(thread_count(), count))
    return _run(kernel, [np.arange(first, count, threads) for first in range(threads)], arguments)


def share_in_blocks(kernel: Callable[..., Result], count: int, *arguments: Any) -> list[Result]:
    """Like `share`, with adjoining items on each thread: for even work that memory traffic limits."""
    threads = max(1, min(thread_count(), count))
    hands = [np.arange(count * hand // threads, count * (hand + 1) // threads) for hand in range(threads)]
    return _run(kernel, hands, arguments)


def _run(kernel: Callable[..., Result], hands: list[np.ndarray], arguments: tuple[Any, ...]) -> list[Result]:
    others = [_pool(len(hands) - 1, os.getpid()).submit(kernel, hand, *arguments) for hand in hands[1:]]
    try:
        mine = kernel(hands[0], *arguments)
    finally:
        wait(others)
    return [mine, *(future.result() for future in others)]


@cache
def _pool(workers: int, process: int) -> ThreadPoolExecutor:
    """One pool per process, because a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(workers, thread_name_prefix="tpdf")
