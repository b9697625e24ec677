"""`min_cut` and `max_flow`, by every method, against an independent solver."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import stress
from graphs import SHAPES, Case, cases, random_case
from oracle import check_cut, check_flow, solve
from planarcut import InputError, PlanarGraph, max_flow, max_flows, min_cut, min_cuts
from planarcut.families import FAMILIES

every_method = pytest.mark.parametrize("options", stress.METHODS.values(), ids=stress.METHODS)


@pytest.mark.parametrize("shape", SHAPES)
def test_small_graphs(shape):
    for case in cases(60, seed=1, sizes=(2, 60), shape=shape):
        stress.check(case)


@pytest.mark.parametrize("shape", SHAPES)
def test_larger_graphs_with_long_cuts(shape):
    for case in cases(4, seed=2, sizes=(200, 900), shape=shape, heavy="regions"):
        stress.check(case)


def test_a_slice_of_the_stress_run():
    assert stress.check_batch(0, 150, (2, 40)) == []


@pytest.mark.parametrize("family", FAMILIES)
def test_the_benchmark_families(family):
    x = FAMILIES[family](40, 2)
    stress.check(Case(x.n, x.u, x.v, x.capacity, x.rotation, *x.terminals[:2], family))


@every_method
def test_the_graph_on_which_the_printed_recursion_fails(options):
    """Section 2.1 of the paper, read literally, gives 4608."""
    u, v = [0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4], [1, 2, 4, 2, 3, 5, 4, 5, 4, 5, 5]
    capacity = [2952, 126, 1956, 354, 406, 2901, 936, 1107, 412, 582, 18]
    rng = random.Random(3)
    for _ in range(20):  # the numbering decides which path the recursion follows
        name = np.array(rng.sample(range(6), 6))
        graph = PlanarGraph.from_arrays(6, name[u], name[v], capacity)
        cut = min_cut(graph, name[0], name[5], **options)
        assert cut.value == max_flow(graph, name[5], name[0], **options).value == 4444
        assert np.flatnonzero(cut.source_side[name]).tolist() == [0, 4]


@every_method
def test_a_graph_given_without_its_rotation(options):
    for case in cases(40, seed=4):
        check_flow(case, max_flow(replace(case, rotation=None).graph(), case.s, case.t, **options))


@every_method
def test_many_pairs_on_one_graph(options):
    """Nothing that one query leaves behind may disturb the next."""
    rng = random.Random(5)
    for case in cases(8, seed=5, sizes=(20, 120)):
        graph, pairs = case.graph(), [tuple(rng.sample(range(case.n), 2)) for _ in range(10)]
        cuts, flows = list(min_cuts(graph, pairs, **options)), list(max_flows(graph, pairs, **options))
        for (s, t), cut, flow in zip(pairs, cuts, flows, strict=True):
            check_cut(replace(case, s=s, t=t), cut)
            check_flow(replace(case, s=s, t=t), flow)


@every_method
def test_terminal_sets(options):
    """Each terminal with its neighbours: connected sets can always be joined."""
    for case in cases(40, seed=6, sizes=(8, 60)):
        near_s, near_t = ({*case.v[case.u == x], *case.u[case.v == x]} for x in (case.s, case.t))
        sources = near_s - {case.t} | {case.s}
        sets = replace(case, s=sorted(sources), t=sorted(near_t - sources | {case.t}))
        check_cut(sets, min_cut(case.graph(), sets.s, sets.t, **options))
        check_flow(sets, max_flow(case.graph(), sets.s, sets.t, **options))


@every_method
def test_a_path_of_150_000_vertices(options):
    n = 150_000
    capacity = np.full(n - 1, 7)
    capacity[100_000] = 6
    graph = PlanarGraph.from_arrays(n, np.arange(n - 1), np.arange(1, n), capacity, np.arange(2 * n - 2))
    flow = max_flow(graph, 0, n - 1, **{**options, "r": 1000 if "r" in options else None})
    assert flow.cut.edges.tolist() == [100_000]
    assert flow.cut.source_side.sum() == 100_001
    assert set(flow.flow.tolist()) == {6}


@every_method
def test_parallel_edges_and_a_zero_edge_are_all_in_the_cut(options):
    graph = PlanarGraph.from_arrays(3, [0, 1, 2, 0, 1], [1, 2, 1, 2, 1], [9, 1, 2, 0, 5])
    flow = max_flow(graph, 0, 2, **options)
    assert (flow.value, flow.cut.edges.tolist(), flow.flow.tolist()) == (3, [1, 2, 3], [3, 1, -2, 0, 0])


@every_method
@pytest.mark.parametrize(("u", "v"), [([], []), ([0, 2], [1, 3]), ([1], [2]), ([0, 3], [0, 3])])
def test_terminals_in_separate_components(options, u, v):
    flow = max_flow(PlanarGraph.from_arrays(4, u, v, [5] * len(u)), 0, 3, **options)
    assert (flow.value, flow.exact, flow.cut.edges.tolist(), flow.flow.any()) == (0, True, [], False)
    assert flow.cut.source_side[[0, 3]].tolist() == [True, False]


@pytest.mark.parametrize("solver", [min_cut, max_flow])
@pytest.mark.parametrize(
    "changes",
    [
        {"t": 0},
        {"t": "0"},
        {"s": [0, 1], "t": [1]},
        {"s": []},
        {"t": 2},
        {"t": -1},
        {"t": "nowhere"},
        {"method": "dinic"},
        {"method": "clustered", "r": 0},
        {"method": "clustered", "r": 20.5},
        {"threads": 0},
    ],
    ids=str,
)
def test_a_bad_question_is_refused(solver, changes):
    with pytest.raises(InputError):
        solver(PlanarGraph.from_arrays(2, [0], [1], [1]), **{"s": 0, "t": 1, **changes})


@pytest.mark.parametrize("method", ["reif", "clustered"])
def test_a_result_names_its_method(method):
    case = random_case(7, 100, "cylinder", plain=True)
    assert min_cut(case.graph(), case.s, case.t, method).method == method
    assert max_flow(case.graph(), case.s, case.t, method).method == method


def fingerprint(flow):
    return flow.value, flow.method, flow.cut.darts.tolist(), flow.units.tolist()


@every_method
@pytest.mark.parametrize("family", ["cylinder", "towns"])
def test_ties_are_broken_alike_whatever_the_threads(options, family):
    instance = FAMILIES[family](60, 1)
    tied = replace(instance, capacity=np.where(instance.capacity > 1000, instance.capacity, 1))
    flows = [max_flow(tied.graph(), *tied.terminals[:2], **options, threads=count) for count in (1, 2, 5)]
    assert fingerprint(flows[0]) == fingerprint(flows[1]) == fingerprint(flows[2])


@every_method
def test_several_threads_may_ask_one_graph(options):
    towns = FAMILIES["towns"](40, 1)
    pairs = list(zip(towns.terminals[:8], towns.terminals[8:], strict=True))
    alone = [fingerprint(max_flow(towns.graph(), s, t, **options)) for s, t in pairs]
    shared = towns.graph()
    with ThreadPoolExecutor(6) as pool:
        flows = list(pool.map(lambda pair: max_flow(shared, *pair, **options), pairs * 3))
    assert [fingerprint(flow) for flow in flows] == alone * 3


@every_method
def test_results_pickle(options):
    case = random_case(8, 80, "grid", heavy="regions")
    cut, flow = (solver(case.graph(), case.s, case.t, **options) for solver in (min_cut, max_flow))
    check_cut(case, pickle.loads(pickle.dumps(cut)), solve(case))
    check_flow(case, pickle.loads(pickle.dumps(flow)), solve(case))
