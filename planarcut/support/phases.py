"""Lets a caller watch the library work: named phases, which may nest, and progress within them.

The observer belongs to the calling thread, so work on other threads is not reported.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from time import perf_counter
from typing import Protocol


class Observer(Protocol):
    def begin(self, name: str) -> None: ...
    def end(self, name: str, seconds: float) -> None: ...
    def advance(self, done: int, total: int) -> None: ...


_observer: ContextVar[Observer | None] = ContextVar("observer", default=None)
_UNOBSERVED = nullcontext()


@contextmanager
def observe(observer: Observer | None) -> Iterator[None]:
    """Send the phases of the enclosed calls to `observer`, or to nobody."""
    token = _observer.set(observer)
    try:
        yield
    finally:
        _observer.reset(token)


def phase(name: str) -> AbstractContextManager[None]:
    return _UNOBSERVED if (observer := _observer.get()) is None else _observed(observer, name)


@contextmanager
def _observed(observer: Observer, name: str) -> Iterator[None]:
    observer.begin(name)
    start = perf_counter()
    try:
        yield
    finally:
        observer.end(name, perf_counter() - start)


def advance(done: int, total: int) -> None:
    """Report progress within the innermost phase."""
    if (observer := _observer.get()) is not None:
        observer.advance(done, total)
