"""Parallel maps and tasks on threads, for work whose kernels release the interpreter lock.

A number of threads is an upper limit. If fewer can start, or none, the work is shared among those that did start or
done by the caller, with the same results.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from functools import partial
from numbers import Integral
from threading import Event, Lock, Thread, local
from typing import Generic, TypeVar, cast
from weakref import finalize

from planarcut.errors import InputError
from planarcut.support.memory import MB, has_room

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_THREADS = 256
THREAD_ROOM = 64 * MB  # under a cap on memory, a thread starts only if this much is left
BATCH = 1 << 18  # items between two checks for Ctrl-C
SHARED_FROM = 1 << 18  # a pass over at least this many items is worth a second thread
_worker = local()
_building: ContextVar[int | None] = ContextVar("building", default=None)


class AbandonedError(Exception):
    """Ends a worker whose result is no longer wanted."""


def checkpoint() -> None:
    """Raise AbandonedError in a worker thread whose result is no longer wanted.

    Call it between long steps. Ctrl-C reaches only the main thread, and this is how the workers stop too.
    """
    for event in _worker.__dict__.get("abandoned", ()):
        if event.is_set():
            raise AbandonedError


def batches(count: int) -> Iterator[tuple[int, int]]:
    """Split range(count) into short (start, stop) ranges, with a `checkpoint` before each."""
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


def start_thread(target: Callable[[], object], daemon: bool = False) -> Thread | None:
    """Start a thread, or return None if the system has no room for one. Every thread of ours starts here."""
    # Check first: Thread.start hangs if the new thread gets a stack but runs out of memory while it starts up.
    if not has_room(THREAD_ROOM):
        return None
    try:
        thread = Thread(target=target, daemon=daemon)
        thread.start()
    except (RuntimeError, MemoryError):
        return None
    return thread


class _Job(Generic[Result]):
    """A call that one thread makes and another awaits. Unlike a Future, it needs no memory to report a failure."""

    def __init__(self, call: Callable[[], Result]) -> None:
        self._call, self._unfinished = call, Lock()
        self._result: Result | None = None
        self._error: BaseException | None = None
        self._unfinished.acquire()

    def run(self) -> None:
        try:
            self._result = self._call()
        except BaseException as error:
            self._error = error
        finally:
            self._unfinished.release()

    def result(self) -> Result:
        self._unfinished.acquire()
        if self._error is not None:
            raise self._error
        return cast(Result, self._result)


def thread_stream(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int | None, lead: int = 4
) -> Iterator[Result]:
    """Yield the results in order. The workers run ahead of the caller by at most `lead` items each."""
    count = thread_count(threads)
    if count == 1:
        yield from map(function, items)
        return
    from queue import SimpleQueue

    waiting: SimpleQueue[_Job[Result] | None] = SimpleQueue()
    ahead: deque[_Job[Result]] = deque()
    workers: list[Thread] = []
    abandoned = Event()
    events = (*getattr(_worker, "abandoned", ()), abandoned)

    def work() -> None:
        _worker.abandoned = events
        while (job := waiting.get()) is not None and not abandoned.is_set():
            job.run()
        waiting.put(None)  # for the next worker

    def dismiss() -> None:
        abandoned.set()
        waiting.put(None)
        for worker in workers:
            worker.join()

    # The caller may never finish the stream. So the workers are daemons, which do not block Python's exit, and
    # `finalize` stops them at exit.
    dismiss_once = finalize(waiting, dismiss)
    try:
        for item in items:
            if len(workers) < count:
                if worker := start_thread(work, daemon=True):
                    workers.append(worker)
                else:
                    count = len(workers)
            if not workers:
                yield function(item)
                continue
            ahead.append(_Job(partial(function, item)))
            waiting.put(ahead[-1])
            if len(ahead) > lead * count:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
    finally:
        dismiss_once()


def thread_map(function: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> list[Result]:
    """Return all results in order, or raise the error of the first item that fails."""
    return list(thread_stream(function, items, min(thread_count(threads), len(items) or 1), lead=len(items)))


class building_threads:
    """Limits the threads of `at_once` and `in_halves`, for code that takes no `threads`, such as building a graph."""

    def __init__(self, threads: int | None) -> None:
        self._threads = threads

    def __enter__(self) -> None:
        self._token = _building.set(self._threads)

    def __exit__(self, *_: object) -> None:
        _building.reset(self._token)


def _worth_second_thread(size: int) -> bool:
    """Whether to use a second thread for a pass over `size` items. The workers of a parallel map never do."""
    return size >= SHARED_FROM and not hasattr(_worker, "abandoned") and thread_count(_building.get()) > 1


def at_once(first: Callable[[], Item], second: Callable[[], Result], size: int) -> tuple[Item, Result]:
    """Run two independent passes over about `size` items, in parallel if that is worthwhile.

    If both fail, the error is that of the first.
    """
    if not _worth_second_thread(size) or not (thread := start_thread((job := _Job(second)).run)):
        return first(), second()
    try:
        return first(), job.result()
    finally:
        thread.join()


def in_halves(task: Callable[[int, int], Result], size: int) -> tuple[Result, ...]:
    """Call task(start, stop) on the two halves of range(size) in parallel if worthwhile, and else on the whole."""
    if _worth_second_thread(size):
        return at_once(partial(task, 0, size // 2), partial(task, size // 2, size), size)
    return (task(0, size),)
