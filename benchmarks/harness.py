"""What the suites share: wall-clock timing, child processes, peak memory and Markdown tables."""

import ctypes
import gc
import multiprocessing
import os
import platform
import resource
import signal
import statistics
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


class ChildError(RuntimeError):
    """A child process raised an exception or died."""


def timed(work: Callable[..., T], *args: object) -> tuple[float, T]:
    """Return the wall seconds that `work(*args)` takes, and its result."""
    start = time.perf_counter()
    result = work(*args)
    return time.perf_counter() - start, result


def median_time(work: Callable[[], T], repeats: int) -> tuple[float, T]:
    """Return the median wall seconds of `repeats` calls, and the last result."""
    times = []
    for _ in range(repeats):
        gc.collect()
        elapsed, result = timed(work)
        times.append(elapsed)
    return statistics.median(times), result


def agree(what: str, values: Mapping[str, object]) -> None:
    """Stop the suite unless all solvers found the same value: the time of a wrong answer means nothing."""
    if len(set(values.values())) > 1:
        raise AssertionError(f"the solvers disagree on {what}: {dict(values)}")


def in_child(work: Callable[..., T], *args: object, limit: float | None = None, fresh: bool = False) -> T:
    """Return `work(*args)` from a child process; raise TimeoutError if it takes over `limit` seconds.

    The child is forked, and so shares the caller's arrays. With `fresh` it is a new interpreter, and
    `work` and `args` must pickle.
    """
    _release_free_memory()
    context = multiprocessing.get_context("spawn") if fresh else multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_answer, args=(sender, work, args))
    child.start()
    sender.close()
    try:
        if not receiver.poll(limit):
            raise TimeoutError(f"no answer within {limit} s")
        result: T
        result, failure = receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGALRM:
            raise TimeoutError("the child's time ran out") from None
        raise ChildError(f"the child process died with status {child.exitcode}") from None
    finally:
        child.kill()
        child.join()
        receiver.close()
    if failure:
        raise ChildError(failure)
    return result


def _release_free_memory() -> None:
    """A forked child would otherwise copy each freed page of this heap that it uses, which no user's process does."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def give_up_after(seconds: float) -> None:
    """Within `in_child`, start a time limit from now. It ends the child even in the middle of C code."""
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, seconds)


def _answer(sender: Connection, work: Callable[..., object], args: Sequence[object]) -> None:
    try:
        answer = work(*args), ""
    except Exception:
        answer = None, traceback.format_exc()
    sys.stdout.flush()
    sender.send(answer)


def peak_memory(work: Callable[..., T], *args: object) -> tuple[int, T]:
    """Run `work(*args)` in a new interpreter; return that process's peak resident bytes, and the result."""
    return in_child(_with_peak, work, args, fresh=True)


def _with_peak(work: Callable[..., T], args: Sequence[object]) -> tuple[int, T]:
    result = work(*args)
    return peak_so_far(), result


def peak_so_far() -> int:
    """Return this process's peak resident bytes."""
    # On Linux getrusage would count the parent's peak too, since it survives fork and exec.
    if peak := _system_field("/proc/self/status", "VmHWM"):
        return int(peak.split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def machine() -> str:
    """Describe the hardware and the interpreter in a line."""
    processor = _system_field("/proc/cpuinfo", "model name") or platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def _system_field(path: str, key: str) -> str:
    lines = Path(path).read_text().splitlines() if Path(path).exists() else []
    return next((line.partition(":")[2].strip() for line in lines if line.startswith(key)), "")


def figure(value: float) -> str:
    """Write a measurement to three significant digits, or as a whole number if it has more."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    """Write a time in the unit that suits it."""
    if seconds >= 0.9995:
        return f"{figure(seconds)} s"
    return f"{figure(seconds * 1e3)} ms" if seconds >= 1e-3 else f"{figure(seconds * 1e6)} µs"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table under a line of text. Floats are written by `figure`."""
    lines = [list(header), *([_cell(value) for value in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print(title, end="\n\n")
    for first, *rest in lines:
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        print(f"| {' | '.join(cells)} |")
    print(flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return figure(value)
    return f"{value:,}" if isinstance(value, int) else str(value)
