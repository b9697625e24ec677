"""Ordered maps on threads, for work whose kernels release the interpreter lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Integral
from threading import Event, Thread, local
from typing import TypeVar

from planarcut.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_THREADS = 256
BATCH = 1 << 18
SHARED_FROM = 1 << 18
_worker = local()
_building: ContextVar[int | None] = ContextVar("building", default=None)


class AbandonedError(Exception):
    """Ends a worker whose result is no longer wanted."""


def checkpoint() -> None:
    """Call between long steps. Ctrl-C reaches only the main thread; this is how a worker hears of it."""
    if any(event.is_set() for event in getattr(_worker, "abandoned", ())):
        raise AbandonedError


def batches(count: int) -> Iterator[tuple[int, int]]:
    """Split range(count) into steps short enough for Ctrl-C to be heard between them."""
    for start in range(0, count, BATCH):
        checkpoint()
        yield start, min(start + BATCH, count)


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


def together(tasks: Sequence[Callable[[], object]]) -> None:
    """Run a few short tasks at once, the first on this thread. It starts in a tenth of the time of a pool."""
    errors: list[BaseException] = []

    def guarded(task: Callable[[], object]) -> None:
        try:
            task()
        except BaseException as error:
            errors.append(error)

    others = [Thread(target=guarded, args=(task,)) for task in tasks[1:]]
    for thread in others:
        thread.start()
    guarded(tasks[0])
    for thread in others:
        thread.join()
    if errors:
        raise errors[0]


@contextmanager
def building_threads(threads: int | None) -> Iterator[None]:
    """Limit the threads of the enclosed steps that take no such argument: those that build a graph."""
    token = _building.set(threads)
    try:
        yield
    finally:
        _building.reset(token)


def _has_help(size: int) -> bool:
    """Whether a second thread pays for a pass over so many items. A worker has none to spare."""
    return size >= SHARED_FROM and not hasattr(_worker, "abandoned") and thread_count(_building.get()) > 1


def at_once(tasks: Sequence[Callable[[], object]], size: int) -> None:
    """Run independent passes over about `size` items: together if that pays, and else in turn."""
    if _has_help(size):
        together(tasks)
    else:
        for task in tasks:
            task()


def in_halves(task: Callable[[int, int], object], size: int) -> None:
    """Cover range(size) by calls of task(start, stop): two together if that pays, and else one."""
    if _has_help(size):
        together([lambda: task(0, size // 2), lambda: task(size // 2, size)])
    else:
        task(0, size)


def thread_map(function: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> list[Result]:
    """Return all results in order, or raise the first error. Bare threads start sooner than a pool."""
    count = min(thread_count(threads), len(items))
    if count <= 1:
        return list(map(function, items))
    results: dict[int, Result] = {}
    errors: list[BaseException] = []
    waiting, abandoned = deque(enumerate(items)), Event()
    events = (*getattr(_worker, "abandoned", ()), abandoned)

    def work() -> None:
        _worker.abandoned = events
        while not abandoned.is_set():
            try:
                at, item = waiting.popleft()
            except IndexError:
                return
            try:
                results[at] = function(item)
            except BaseException as error:
                errors.append(error)
                abandoned.set()

    workers: list[Thread] = []
    try:
        for _ in range(count):
            worker = Thread(target=work)
            worker.start()
            workers.append(worker)
        for worker in workers:
            worker.join()
    finally:
        abandoned.set()
        for worker in workers:
            worker.join()
    if errors:
        raise errors[0]
    return [results[at] for at in range(len(items))]
