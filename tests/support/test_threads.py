import itertools
import threading

import pytest

from planarcut import InputError
from planarcut.support.threads import AbandonedError, checkpoint, thread_count, thread_map, thread_stream


def test_results_keep_their_order_when_later_items_finish_first():
    last_done = threading.Event()

    def work(item):
        if item == 0:
            assert last_done.wait(30)
        if item == 4:
            last_done.set()
        return item * item

    assert thread_map(work, range(5), 2) == [0, 1, 4, 9, 16]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_stream_reads_only_a_little_ahead(threads):
    items = itertools.count()
    assert list(itertools.islice(thread_stream(str, items, threads), 3)) == ["0", "1", "2"]
    assert next(items) < 30


def test_a_failure_reaches_the_caller_and_stops_the_other_workers():
    started, stopped = threading.Event(), threading.Event()

    def work(item):
        if item == 0:
            started.wait(30)
            raise ZeroDivisionError
        started.set()
        try:
            for _ in range(3000):
                checkpoint()
                stopped.wait(0.01)
        except AbandonedError:
            stopped.set()

    with pytest.raises(ZeroDivisionError):
        thread_map(work, [0, 1], 2)
    assert stopped.is_set()


@pytest.mark.parametrize("threads", [0, -1, 1.5, "2", True])
def test_a_bad_number_of_threads_is_refused(threads):
    with pytest.raises(InputError, match="threads"):
        thread_count(threads)
