"""Sweeps on darts with capacities of their own. A feasible flow as large as a cut proves both optimal."""

import numpy as np

from graphs import cases
from oracle import _is_acyclic
from planarcut.families import FAMILIES
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import Problem
from planarcut.planar import one_way
from planarcut.planar.circulation import remove_circulations
from planarcut.support.work import Work


def solve(embedding, lengths, s, t):
    graph = IntegerGraph(embedding, lengths[0::2].copy(), lengths[1::2].copy())
    return one_way.solve(Problem(graph, [s], [t], needs_flow=True), 1, Work(), is_last_turn=True)


def test_the_flow_and_the_cut_prove_each_other():
    rng, settled = np.random.default_rng(3), 0
    for number, case in enumerate(cases(400, seed=12, sizes=(2, 150), connected=True)):
        embedding, s, t = case.graph().embedding, case.s, case.t
        tail, head = embedding.tail, embedding.tail[np.arange(2 * embedding.m) ^ 1]
        lengths = rng.integers(0, (3, 1000)[number % 2], len(tail)) * (rng.random(len(tail)) > 0.15)
        lengths[(tail == s) | (head == t)] *= 50
        if (found := solve(embedding, lengths, s, t)) is None:
            continue
        settled += 1
        flow, darts = found.flow(), found.darts()
        if found.length:
            remove_circulations(embedding, flow, darts[lengths[darts].argmax()])
        else:
            flow[:] = 0
        along = np.c_[flow, -flow].ravel()
        sent = np.bincount(tail, along, embedding.n)
        assert (along <= lengths).all() and set(np.flatnonzero(sent)) <= {s, t}, case
        assert sent[s] == lengths[darts].sum() == found.length, case
        side = embedding.reach([s], darts >> 1)
        assert not side[t] and set(np.flatnonzero(side[tail] & ~side[head])) <= set(darts), case
        assert _is_acyclic([head[(along > 0) & (tail == x)].tolist() for x in range(embedding.n)]), case
    assert settled > 380


def test_sweeps_stop_when_their_budget_is_spent(monkeypatch):
    monkeypatch.setattr(one_way, "PASSES", 0)
    instance = FAMILIES["cylinder"](10, 1)
    lengths = np.repeat(instance.capacity, 2)
    assert solve(instance.graph().embedding, lengths, *instance.terminals) is None
