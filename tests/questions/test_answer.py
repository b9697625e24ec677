"""What `answer` does when a unit is too coarse or a potential would not fit 64 bits, and what results keep alive."""

import gc
import weakref

import pytest

from networks import Network, Truth, check, check_flow, no_head_start, random_network
from planarcut import FlowNetwork, PlanarGraph, max_flow, min_cut
from planarcut.graph.integer_graph import IntegerGraph


def spiral(capacity=10**17, turn=3):
    """A strand of 180 edges, with `turn` of them to each winding. Its potential spans its capacity for each winding.

    Light rungs join the windings, and they keep the first unit at 1.
    """
    edges = [(x, x + 1, capacity - 7 - x % 5) for x in range(180)]
    edges += [(x, x + step, 1) for step in (turn, turn - 1) for x in range(181 - step)]
    return Network(181, *map(list, zip(*edges, strict=True)), None, None, None, [0], [180])


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        pytest.param((), {}, id="in sweeps"),
        pytest.param((), {"method": "clustered"}, id="in sweeps on an index"),
        pytest.param((2 * 10**17, 3), {"paper": True}, id="on one arc of an annulus"),
        pytest.param((2 * 10**17, 5), {"paper": True}, id="in the labels of an annulus"),
    ],
)
def test_a_flow_whose_potential_overflows_is_found_at_a_coarser_unit(shape, options):
    network = spiral(*shape)
    graph, truth = network.graph(), Truth(network)
    with no_head_start():
        cut, flow = (solve(graph, 0, 180, **options) for solve in (min_cut, max_flow))
    assert (cut.exact_value, cut.exact, graph.scaler.first_unit) == (truth.value, True, 0)
    assert (flow.exact_value, flow.exact, flow.unit) == (truth.value, False, 1)
    check_flow(network, flow, truth)


def test_pseudoflow_breaks_the_ties_if_the_potential_overflows():
    assert check(spiral(), None, [{}], ["source", "sink"]) == {"reif+pseudoflow"}


@pytest.mark.parametrize("options", [{}, {"nearest": "sink"}, {"method": "pseudoflow"}], ids=str)
def test_a_result_keeps_no_reduced_graph_and_nothing_waits_for_the_collector(monkeypatch, options):
    made, construct = weakref.WeakSet(), IntegerGraph.__init__
    monkeypatch.setattr(IntegerGraph, "__init__", lambda self, *given: (made.add(self), construct(self, *given))[1])
    gc.disable()
    try:
        for seed in range(40):
            network = random_network(seed, 20)
            if Truth(network).value == float("inf"):
                continue
            graph = network.graph()
            min_cut(graph, network.s, network.t, **options)
            cached = len(made)
            results = [solve(graph, network.s, network.t, **options) for solve in (min_cut, max_flow)]
            assert len(made) == cached > 0, network
            del graph, results
            assert not made, network
    finally:
        gc.enable()


@pytest.mark.parametrize("kind", [PlanarGraph, FlowNetwork])
@pytest.mark.parametrize("method", ["auto", "clustered", "pseudoflow"])
def test_the_digits_of_an_edge_within_a_set_leave_the_answer_exact(kind, method):
    least = 1000.123456789012
    graph = kind.from_arrays(5, [0, 1, 2, 3], [1, 2, 3, 4], [1000.0, least, 2000.0, 1e-20])
    cut, flow = min_cut(graph, [0, 1], [3, 4], method), max_flow(graph, [0, 1], [3, 4], method)
    assert (cut.value, cut.exact) == (flow.value, flow.exact) == (least, True)
    assert flow.flow.tolist() == [0, least, least, 0]
