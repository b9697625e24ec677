"""A limit on threads holds for all that a question builds on its way."""

import threading

import pytest

import planarcut
from planarcut import FlowNetwork, PlanarGraph
from planarcut.support import threads

WHEEL = 7, [0, 1, 2, 3, 4, 5, 6, 6, 6, 6, 6, 6], [1, 2, 3, 4, 5, 0, 0, 1, 2, 3, 4, 5], list(range(1, 13))
QUESTIONS = {
    "cut": lambda graph, count: planarcut.min_cut(graph, 0, 3, threads=count),
    "named method": lambda graph, count: planarcut.min_cut(graph, 0, 3, "reif", threads=count),
    "index": lambda graph, count: planarcut.max_flow(graph, 0, 3, "clustered", threads=count),
    "pairs": lambda graph, count: list(planarcut.min_cuts(graph, [(0, 3), (1, 4)], threads=count)),
    "cut of sets": lambda graph, count: planarcut.min_cut(graph, [0, 1], [3, 4], threads=count),
    "flow of sets": lambda graph, count: planarcut.max_flow(graph, [0, 1], [3, 4], threads=count),
    "cut tree": lambda graph, count: planarcut.cut_tree(graph, count),
}


@pytest.mark.parametrize("kind", [PlanarGraph, FlowNetwork])
@pytest.mark.parametrize("question", QUESTIONS)
def test_one_thread_starts_no_other(monkeypatch, kind, question):
    graph, started, start = kind.from_arrays(*WHEEL), [], threading.Thread.start
    monkeypatch.setattr(threads, "SHARED_FROM", 0)
    monkeypatch.setattr(threading.Thread, "start", lambda thread: (started.append(thread), start(thread)))
    with threads.building_threads(2):
        QUESTIONS[question](graph, 1)
        assert started == []
        PlanarGraph.from_arrays(*WHEEL)
    assert started
