import pickle
import random
import re

import numpy as np
import pytest

from graphs import cases
from planarcut import InputError, PlanarGraph
from planarcut.families import point
from planarcut.graph import embedding as module
from planarcut.graph.embedding import Embedding
from planarcut.support import threads


def walks(tail, rotation):
    """Return, by the definition, the dart after each dart on its face."""
    around = {}
    for dart in rotation:
        around.setdefault(tail[dart], []).append(dart)
    return {darts[i] ^ 1: darts[i - 1] for darts in around.values() for i in range(len(darts))}


def check_faces(embedding):
    after = walks(embedding.tail.tolist(), embedding.rotation.tolist())
    assert sorted(embedding.face_darts.tolist()) == list(range(2 * embedding.m))
    assert (embedding.across == embedding.face[embedding.face_darts ^ 1]).all()
    for face in range(embedding.faces):
        darts = embedding.face_darts[embedding.face_first[face] : embedding.face_first[face + 1]].tolist()
        assert [after[dart] for dart in darts] == darts[1:] + darts[:1]
        assert set(embedding.face[darts].tolist()) == {face}


def reachable(case, seeds, removed=()):
    edges = [ends for edge, ends in enumerate(zip(case.u, case.v, strict=True)) if edge not in removed]
    reached = set(seeds)
    while new := {x for ends in edges if reached.intersection(ends) for x in ends} - reached:
        reached |= new
    return [x in reached for x in range(case.n)]


def test_faces_follow_the_rotation():
    for case in cases(150):
        check_faces(case.graph().embedding)


def test_faces_of_a_large_graph_with_scattered_numbering():
    grid = point(75)
    tail = np.random.default_rng(1).permutation(grid.n)[np.column_stack([grid.u, grid.v]).ravel()]
    embedding = Embedding(grid.n, tail, grid.rotation[np.argsort(tail[grid.rotation], kind="stable")])
    assert embedding.faces == 74 * 74 + 1
    check_faces(embedding)


@pytest.mark.parametrize("order", ["breadth first", "by number"])
def test_components_and_paths(order, monkeypatch):
    if order == "by number":
        monkeypatch.setattr(module, "LARGE", 1)
        monkeypatch.setattr(Embedding, "_scattered", lambda _: False)
        monkeypatch.setattr(Embedding, "_fewest", lambda *_: None)
    for case in cases(150, seed=1):
        embedding = case.graph().embedding
        together = reachable(case, [case.s])
        assert (embedding.component == embedding.component[case.s]).tolist() == together
        assert set(embedding.component.tolist()) == set(range(embedding.components))
        if together[case.t]:
            darts = embedding.path(case.s, case.t)
            vertices = [case.s, *embedding.tail[darts ^ 1].tolist()]
            assert vertices == [*embedding.tail[darts].tolist(), case.t]
            assert len(set(vertices)) == len(vertices)
        else:
            with pytest.raises(InputError, match="no path"):
                embedding.path(case.s, case.t)


def test_reach_stops_at_removed_edges():
    rng = random.Random(2)
    for case in cases(100, seed=2):
        removed = rng.sample(range(case.m), case.m // 2)
        reached = case.graph().embedding.reach([case.s, case.t, case.s], removed)
        assert reached.tolist() == reachable(case, [case.s, case.t], removed)


@pytest.mark.parametrize(("rotation", "genus"), [([0, 1, 2, 3], 0), ([0, 2, 3, 1], 0), ([0, 2, 1, 3], 1)])
def test_the_genus_of_two_loops(rotation, genus):
    assert Embedding(3, np.ones(4, int), np.array(rotation)).genus == genus


@pytest.mark.parametrize(
    ("rotation", "complaint"),
    [
        ([0, 1, 2], "has 3 darts"),
        ([0, 1, 1, 3], "repeated or out of place"),
        ([3, 1, 2, 0], "repeated or out of place"),
        ([0, 1, 2, 4], "outside 0 to 3"),
        ([0, 1, 2, -1], "outside 0 to 3"),
        ([0.0, 1, 2, 3], "integers"),
    ],
)
def test_a_bad_rotation_is_refused(rotation, complaint):
    with pytest.raises(InputError, match=complaint):
        Embedding(3, np.array([0, 1, 1, 2]), np.array(rotation))


@pytest.mark.parametrize("count", [1, 2])
def test_a_damaged_rotation_is_refused_at_its_first_fault(count, monkeypatch):
    monkeypatch.setattr(threads, "SHARED_FROM", 0)
    rng, outcomes = random.Random(3), set()
    for case in cases(400, seed=3):
        whole = case.graph().embedding
        tail, rotation, darts = whole.tail.tolist(), whole.rotation.tolist(), 2 * whole.m
        if not darts:
            continue
        i, j = rng.randrange(darts), rng.randrange(darts)
        if (damage := rng.randrange(3)) == 0:
            rotation[i], rotation[j] = rotation[j], rotation[i]
        elif damage == 1:
            rotation[i] = rng.choice([-1, darts, 2**31 - 1, -(2**31), rotation[j], rotation[i - 1]])
        else:
            tail[i] = rng.choice([-2, -1, whole.n, tail[j]])
        complaints = [f"tail[{at}] is" for at, x in enumerate(tail) if not 0 <= x < whole.n]
        complaints += [f"rotation[{at}] is {x}," for at, x in enumerate(rotation) if not 0 <= x < darts]
        complaints = complaints or [
            f"rotation[{at}] is dart"
            for at in range(1, darts)
            if rotation[at] in rotation[:at] or tail[rotation[at]] < tail[rotation[at - 1]]
        ]
        arrays = np.array(tail, np.int32), np.array(rotation, np.int32)
        outcomes.add(bool(complaints))
        with threads.building_threads(count):
            if complaints:
                with pytest.raises(InputError, match=re.escape(complaints[0])):
                    Embedding(whole.n, *arrays)
            else:
                check_faces(Embedding(whole.n, *arrays))
    assert outcomes == {False, True}


def test_an_embedding_is_read_only_even_after_pickling():
    embedding = next(cases(1)).graph().embedding
    copy = pickle.loads(pickle.dumps(embedding))
    for name in ("tail", "first", "rotation", "face", "face_first", "face_darts", "across", "component"):
        assert (getattr(copy, name) == getattr(embedding, name)).all()
        assert not getattr(copy, name).flags.writeable
        assert not getattr(embedding, name).flags.writeable


def test_two_threads_build_the_same_and_name_the_same_fault(monkeypatch):
    def built(case, rotation):
        try:
            graph = PlanarGraph.from_arrays(case.n, case.u, case.v, case.capacity / 3, rotation)
        except InputError as error:
            return str(error)
        arrays = {**vars(graph.embedding), **vars(graph.capacities), "lengths": graph.dual_lengths}
        return {name: np.asarray(array).tolist() for name, array in arrays.items()}

    rng = np.random.default_rng(1)
    monkeypatch.setattr(threads, "SHARED_FROM", 0)
    for case in cases(60):
        swapped, repeated, places = case.rotation.copy(), case.rotation.copy(), rng.permutation(2 * case.m)[:2]
        swapped[places], repeated[places] = swapped[places[::-1]], repeated[places[:1]]
        for rotation in None, case.rotation, swapped, repeated:
            with threads.building_threads(1):
                alone = built(case, rotation)
            with threads.building_threads(2):
                assert built(case, rotation) == alone
        assert isinstance(alone, str) == (case.m > 0)
