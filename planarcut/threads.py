"""Ordered maps on threads, for work whose kernels release the interpreter lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from numbers import Integral
from threading import Event, local
from typing import TypeVar

from planarcut.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_THREADS = 256
_worker = local()


class AbandonedError(Exception):
    """Ends a worker whose result is no longer wanted."""


def checkpoint() -> None:
    """Call between long steps. Ctrl-C reaches only the main thread; this is how a worker hears of it."""
    if any(event.is_set() for event in getattr(_worker, "abandoned", ())):
        raise AbandonedError


def thread_count(threads: int | None) -> int:
    """Validate a number of threads. None means every processor that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(threads, bool) or not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"threads must be a whole number from 1 up, not {threads!r}")
    return min(int(threads), MOST_THREADS)


def thread_stream(function: Callable[[Item], Result], items: Iterable[Item], threads: int | None) -> Iterator[Result]:
    """Yield the results in order, working only a few items ahead."""
    count = thread_count(threads)
    if count == 1:
        yield from map(function, items)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    abandoned = Event()
    events = (*getattr(_worker, "abandoned", ()), abandoned)
    pool = ThreadPoolExecutor(count, initializer=lambda: setattr(_worker, "abandoned", events))
    ahead: deque[Future[Result]] = deque()
    try:
        for item in items:
            ahead.append(pool.submit(function, item))
            if len(ahead) > 4 * count:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def thread_map(function: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> list[Result]:
    return list(thread_stream(function, items, min(thread_count(threads), max(len(items), 1))))
