"""Networks of every kind, through the public functions, against an independent solver."""

import math
import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal
from itertools import count, product

import numpy as np
import pytest

import planarcut
from benchmarks.wide_families import HARD, NONPLANAR, ONE_WAY
from graphs import NUMBERS
from networks import DIRECTIONS, Network, Truth, check, check_cut, check_flow, no_head_start, random_network
from planarcut import ClusterIndex, FlowNetwork, InputError, PlanarGraph, flow_paths, max_flow, min_cut
from planarcut.planar import one_way
from planarcut.reductions import embed as plane

K33 = [0, 0, 0, 1, 1, 1, 2, 2, 2], [3, 4, 5] * 3


def of_question(question):
    lists = [None if part is None else part.tolist() for part in (question.u, question.v, question.capacity)]
    reverse = None if question.reverse is None else question.reverse.tolist()
    return Network(
        question.n, *lists, reverse, question.rotation, None, question.sources.tolist(), question.sinks.tolist()
    )


@pytest.mark.parametrize(("direction", "crossings", "sets", "limits"), [*product(DIRECTIONS, *[[False, True]] * 3)])
def test_every_combination(direction, crossings, sets, limits):
    methods = set()
    for seed in range(6):
        methods |= check(random_network(seed, 4 + 7 * seed, direction, crossings, sets, limits))
    if not (crossings or sets or limits):
        assert methods == {"reif" if direction == "undirected" else "sweeps"}
    elif crossings:
        assert "pseudoflow" in methods


@pytest.mark.parametrize("numbers", NUMBERS)
def test_troublesome_numbers(numbers):
    for seed in range(10):
        network = random_network(seed + 100 * len(numbers), 14, numbers=numbers)
        check(network, None, [{}, {"method": "pseudoflow"}], [[None, "source", "sink"][seed % 3]])


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_connected_sets_stay_in_the_plane(direction):
    for seed in range(15):
        network = random_network(seed, 30, direction, False, False, False)
        near_s, near_t = ({y for x, y, _ in network.darts if x == end} for end in (*network.s, *network.t))
        sources = near_s - {*network.t} | {*network.s}
        network = replace(network, s=sorted(sources), t=sorted(near_t - sources | {*network.t}))
        assert "pseudoflow" not in check(network)


@pytest.mark.parametrize("name", ONE_WAY | NONPLANAR | HARD)
def test_the_benchmark_families(name):
    network = of_question((ONE_WAY | NONPLANAR | HARD)[name](24, 2))
    assert check(network, None, [{}], [None]) == {"sweeps" if name in (*ONE_WAY, "ak") else "pseudoflow"}
    check(network, None, [{"method": "pseudoflow"}], ["sink"])


def test_pseudoflow_takes_over_when_the_sweeps_give_up(monkeypatch):
    monkeypatch.setattr(one_way, "FIRST_PASSES", 0)
    monkeypatch.setattr(one_way, "PASSES", 0)
    assert check(random_network(3, 40, "arcs", False, False, False)) == {"pseudoflow"}


def test_a_crossing_among_the_first_vertices_ends_the_search_for_an_embedding(monkeypatch):
    monkeypatch.setattr(plane, "PREVIEW_FROM", 0)
    for u, v, method in (*K33, "pseudoflow"), (K33[0][1:], K33[1][1:], "reif"):
        with no_head_start():
            assert min_cut(FlowNetwork.from_arrays(200, u, v, [1] * len(u)), 1, 2).method == method


def test_terminal_arcs_whose_sum_passes_64_bits():
    """A hundred arcs at each end must be lowered, and the cut that is then found is not the least."""
    big, middle = 2**58 - 1, range(2, 102)
    for narrow, value in (0, 10**17), (1, 10**17 + 99), (big, None):
        u, v = [0] * 100 + [*middle] * 2, [*middle] + [1] * 100 + [102] * 100
        capacity = [10**17] + [big] * 99 + [big] + [narrow] * 99 + [1] * 100
        network = Network(103, u, v, capacity, [0] * 300, None, None, [0], [1])
        check(network, None, [{"method": "pseudoflow"}])
        assert value in (None, Truth(network).value)


def test_an_infinite_path_has_an_infinite_cut_and_no_flow():
    network = FlowNetwork.from_arrays(3, [0, 1], [1, 2], [math.inf] * 2, [0, 0])
    assert (min_cut(network, 0, 2).value, min_cut(network, 2, 0).value) == (math.inf, 0)
    assert min_cut(network.with_capacities([math.inf] * 2, None, [1, 2.5, 1]), 0, 2).exact_value == Decimal("2.5")
    with pytest.raises(InputError, match="infinite"):
        max_flow(network, 0, 2)


@pytest.mark.parametrize("options", [{"method": "reif"}, {"method": "clustered"}, {"paper": True}], ids=str)
def test_a_planar_method_refuses_what_it_cannot_solve(options):
    path = 3, [0, 1], [1, 2], [1, 1]
    refused = [
        (FlowNetwork.from_arrays(*path, [0, 0]), 0, 2, "is directed"),
        (FlowNetwork.from_arrays(*path, vertex_capacity=[1, 1, 1]), 0, 2, "capacities on vertices"),
        (FlowNetwork.from_arrays(6, *K33, [1] * 9), 0, 1, "is not planar"),
    ]
    for network, s, t, cause in refused:
        with pytest.raises(InputError, match=cause):
            min_cut(network, s, t, **options)
    assert min_cut(FlowNetwork.from_arrays(*path), 0, 2, **options).method == options.get("method", "clustered")


def test_sets_that_cannot_be_joined_need_a_network():
    grid = planarcut.families.point(9)
    arrays, ends = (grid.n, grid.u, grid.v, grid.capacity), ([20, 60], [24, 56])
    with pytest.raises(InputError) as refusal:
        min_cut(PlanarGraph.from_arrays(*arrays), *ends)
    assert refusal.value.flags == ("--nonplanar",)
    with pytest.raises(InputError, match="reif needs") as refusal:
        min_cut(FlowNetwork.from_arrays(*arrays), *ends, "reif")
    assert refusal.value.flags == ()
    network = Network(*arrays, None, None, None, *ends)
    assert check(network) == check(network, grid.graph(), [{"method": "pseudoflow"}]) == {"pseudoflow"}


def test_paths_add_up_to_the_flow():
    for seed in range(25):
        network = random_network(seed, 25)
        graph = network.graph()
        flow, total = max_flow(graph, network.s, network.t), np.zeros(graph.m, np.int64)
        for path in flow_paths(graph, flow):
            assert path.vertices[0] in network.s
            assert path.vertices[-1] in network.t
            total[path.edges] += np.where(graph.u[path.edges] == path.vertices[:-1], path.units, -path.units)
        assert total.tolist() == flow.units.tolist()


def test_networks_and_results_pickle_and_travel_through_executors():
    for seed, nearest in zip(range(15), [None, "source", "sink"] * 5, strict=True):
        network = random_network(seed, 20)
        graph, truth, pairs = pickle.loads(pickle.dumps(network.graph())), Truth(network), [(network.s, network.t)]
        with ThreadPoolExecutor(1) as executor:
            check_cut(network, *planarcut.map_cuts(executor, graph, pairs, nearest=nearest), truth, nearest)
            check_flow(network, *planarcut.map_flows(executor, graph, pairs, nearest=nearest), truth, nearest)
        check_cut(network, pickle.loads(pickle.dumps(min_cut(graph, *pairs[0], nearest=nearest))), truth, nearest)
        check_flow(network, pickle.loads(pickle.dumps(max_flow(graph, *pairs[0], nearest=nearest))), truth, nearest)


@pytest.mark.parametrize("name", ["one-way towns", "flyovers"])
def test_many_pairs_give_the_same_bytes_on_any_threads(name):
    question, rng = (ONE_WAY | NONPLANAR)[name](30, 1), random.Random(1)
    pairs = [(question.sources, question.sinks), *(rng.sample(range(question.n), 2) for _ in range(6))]
    runs = [
        [(flow.units.tobytes(), flow.cut.darts.tobytes()) for flow in flows]
        for flows in (
            (max_flow(question.network(), s, t, threads=2) for s, t in pairs),
            *(planarcut.max_flows(question.network(), pairs, threads=threads) for threads in (1, 3)),
        )
    ]
    assert runs[0] == runs[1] == runs[2]


def test_other_capacities_share_the_embedding():
    first = random_network(5, 30, "arcs", False, False, False)
    second = replace(first, capacity=first.capacity[::-1])
    graph = first.graph()
    check(first, graph)
    check(second, copy := graph.with_capacities(second.capacity))
    assert plane.plane_of(copy.scaler.topology, True) is plane.plane_of(graph.scaler.topology, True) is not None


def interrupted(call, calls):
    """Raise KeyboardInterrupt on entering the so-manyth Python function. Return whether there were that many."""
    counter = count()

    def trace(frame, event, argument):
        if "planarcut" in frame.f_code.co_filename and not frame.f_code.co_flags & 0x20 and next(counter) == calls:
            raise KeyboardInterrupt

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (("arcs", False, False, False), {}),
        (("two capacities", True, True, True), {}),
        (("undirected", False, False, False), {"nearest": "sink"}),
        (("undirected", False, False, False), {"method": "clustered", "r": 16}),
    ],
    ids=str,
)
def test_an_interrupt_leaves_all_that_is_kept_usable(kind, options):
    network = random_network(8, 20, *kind)
    truth = Truth(network)
    check(network, None, [{}])  # so that no import is interrupted
    max_flow(network.graph(), network.s, network.t, **options)
    for calls in count(0, 5):
        graph = network.graph()

        def ask(graph=graph):
            return max_flow(graph, network.s, network.t, threads=1, **options)

        stopped = interrupted(ask, calls)
        check_flow(network, ask(), truth)
        if not stopped:
            break
    assert calls > 30


def test_an_index_takes_a_plane_network_and_keeps_paper_when_pickled():
    network = random_network(2, 60, "undirected", False, False, False)
    index = pickle.loads(pickle.dumps(ClusterIndex(network.graph(), 16, paper=True)))
    flow = index.max_flow(network.s, network.t, nearest="sink")
    check_flow(network, flow, Truth(network), "sink")
    assert (index.paper, flow.method, flow.work["sweeps"]) == (True, "clustered", 0)
    with pytest.raises(InputError, match="is directed"):
        ClusterIndex(FlowNetwork.from_arrays(2, [0], [1], [1], [0]))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"reverse": [1]}, "1 reverse capacities"),
        ({"reverse": [1, -1]}, "reverse: edge 1"),
        ({"vertex_capacity": [1, 1]}, "2 vertex capacities"),
        ({"vertex_capacity": [1, 1, math.nan]}, "vertex_capacity: vertex 2"),
        ({"rotation": [0, 1]}, "rotation has 2 darts"),
        ({"v": [1, 3]}, "outside"),
    ],
    ids=str,
)
def test_a_bad_network_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        FlowNetwork.from_arrays(**{"n": 3, "u": [0, 1], "v": [1, 2], "capacity": [1, 1], **changes})


def test_only_a_flow_has_paths():
    graph = FlowNetwork.from_arrays(2, [0], [1], [3])
    with pytest.raises(InputError, match="not FlowNetwork and Cut"):
        flow_paths(graph, min_cut(graph, 0, 1))
