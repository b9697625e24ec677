"""The backend beside NetworkX, and under NetworkX's dispatcher and its own tests."""

import inspect
import json
import math
import random
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

import planarcut
from commands import environment
from planarcut.networkx_support import all_pairs, backend, declining, info
from planarcut.networkx_support.long_flows import LongNetwork

FLOWS = ["maximum_flow", "maximum_flow_value", "minimum_cut", "minimum_cut_value"]


def outcome(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except (nx.NetworkXException, TypeError) as error:
        return type(error)


def weighted(graph, seed, key="capacity", scale=1):
    rng = random.Random(seed)
    nodes = rng.sample(list(graph), len(graph))
    result = nx.empty_graph(nodes)
    result.add_edges_from((x, y, {key: rng.randrange(4) * scale}) for x, y in graph.edges)
    return result


def path_of(*capacities):
    return nx.DiGraph([(i, i + 1, {"capacity": c}) for i, c in enumerate(capacities)])


@pytest.mark.parametrize("name", FLOWS)
@pytest.mark.parametrize(
    ("graph", "t", "options"),
    [
        (path_of(1, 2), 2, {}),
        (nx.subgraph_view(path_of(1, 2, 3), filter_edge=lambda x, y: x != 1), 3, {}),
        (path_of(1, 2), 9, {}),
        (path_of(1, 2), [], {}),
        (path_of(1, 2), 0, {}),
        (path_of(1, 2), 2, {"capacity": None}),
        (path_of(1, None), 2, {}),
        (path_of(1, "wide"), 2, {}),
        (nx.path_graph(3), 2, {}),
        (nx.MultiGraph(path_of(1, 2)), 2, {}),
        (path_of(1, 2), 2, {"cutoff": 1}),
        (path_of(1, 2), 2, {"flow_func": "dinitz"}),
        (path_of(1, 2), 2, {"flow_func": nx.flow.preflow_push, "cutoff": 1}),
        (path_of(1, 2), 2, {"flow_func": nx.flow.preflow_push, "global_relabel_freq": -1}),
        (path_of(1, 2), 2, {"flow_func": nx.flow.dinitz, "two_phase": True}),
    ],
)
def test_results_and_errors_are_networkxs(name, graph, t, options):
    ours, theirs = (outcome(getattr(module, name), graph, 0, t, **options) for module in (backend, nx))
    assert ours == theirs


@pytest.mark.parametrize("odd", [-3, math.nan])
def test_what_is_not_positive_carries_nothing(odd):
    with pytest.warns(UserWarning, match=r"edge \(1, 2\).*carry nothing"):
        assert backend.minimum_cut(path_of(1, odd, 2), 0, 3) == nx.minimum_cut(path_of(1, odd, 2), 0, 3)


def test_a_small_tree_is_networkxs_own():
    for seed in range(40):
        graph = weighted(nx.gnm_random_graph(1 + seed % 11, seed, seed), seed)
        assert nx.utils.graphs_equal(backend.gomory_hu_tree(graph), nx.gomory_hu_tree(graph))
    assert outcome(backend.gomory_hu_tree, nx.path_graph(3)) is nx.NetworkXUnbounded


@pytest.mark.parametrize("scale", [1, 0.25])
@pytest.mark.parametrize(
    "shape", [nx.triangular_lattice_graph(2, 4), nx.petersen_graph()], ids=["planar", "not planar"]
)
def test_a_large_tree_holds_every_cut(shape, scale, monkeypatch):
    monkeypatch.setattr(all_pairs, "OWN_TREE_FROM", 0)
    monkeypatch.delattr(all_pairs, "_gusfield")
    for seed in range(4):
        graph = weighted(shape, seed, scale=scale)
        tree = backend.gomory_hu_tree(graph)
        for s, t in combinations(graph, 2):
            lightest = min(tree[x][y]["weight"] for x, y in pairwise(nx.shortest_path(tree, s, t)))
            assert lightest == nx.minimum_cut_value(graph, s, t)


@pytest.mark.parametrize("shape", [nx.grid_2d_graph(3, 4), nx.complete_graph(6)], ids=["planar", "not planar"])
def test_the_lightest_cut(shape):
    for seed in range(20):
        graph = weighted(shape, seed, "weight")
        value, (left, right) = backend.stoer_wagner(graph)
        assert value == nx.stoer_wagner(graph)[0] == nx.cut_size(graph, left, right, "weight")
        assert left
        assert right
        assert sorted(left + right) == sorted(graph)


def test_a_planar_answer_that_may_be_inexact_says_so():
    graph = nx.Graph([(0, 1, {"weight": 10**30 + 2}), (1, 2, {"weight": 10**30 + 1})])
    with pytest.warns(UserWarning, match="cheaper"):
        assert backend.stoer_wagner(graph)[0] in (10**30 + 1, 10**30 + 2)


@pytest.mark.filterwarnings("error")
def test_long_capacities_are_exact_off_the_plane(monkeypatch):
    monkeypatch.setattr(all_pairs, "OWN_TREE_FROM", 0)
    for seed in range(10):
        graph = weighted(nx.complete_graph(6), seed, "weight")
        for *_, data in graph.edges(data=True):
            data["weight"] += 10**30
        assert backend.stoer_wagner(graph)[0] == nx.stoer_wagner(graph)[0]
        assert nx.utils.graphs_equal(backend.gomory_hu_tree(graph, "weight"), nx.gomory_hu_tree(graph, "weight"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [nx.grid_2d_graph(3, 4), nx.complete_graph(6)], ids=["planar", "not planar"])
def test_a_lightest_cut_with_no_close_rival_is_proved_in_64_bits(shape, monkeypatch):
    monkeypatch.delattr(LongNetwork, "min_cut")
    for seed in range(10):
        rng = random.Random(seed)
        graph = nx.Graph((x, y, {"weight": rng.randrange(10**30)}) for x, y in shape.edges)
        assert backend.stoer_wagner(graph)[0] == nx.stoer_wagner(graph)[0]


@pytest.fixture
def run_python(tmp_path):
    def run(*words, status=0, **variables):
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, env=environment() | variables, capture_output=True, text=True
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run


DISPATCH = """
import sys
import networkx as nx

loaded = {name for name in sys.modules if name.startswith(("planarcut", "numpy"))}
assert loaded == {"planarcut", "planarcut.networkx_support", "planarcut.networkx_support.info"}, loaded
assert "planarcut" in nx.minimum_cut.__doc__
G = nx.DiGraph([(0, 1, {"capacity": 3})])
nx.config.backend_priority = ["planarcut"]
assert nx.is_weakly_connected(G) and nx.maximum_flow_value(G, 0, 1) == 3 and "numpy" not in sys.modules
unstarted = nx.node_disjoint_paths(G, 0, 1)
assert nx.edge_connectivity(G) == 0
G._adj[1][0] = G._pred[0][1] = {}
assert nx.edge_connectivity(G) == 1
nx.config.backend_priority = []
for capacity in 3, 5:
    G[0][1]["capacity"] = capacity
    assert nx.minimum_cut(G, 0, 1, backend="planarcut") == (capacity, ({0}, {1}))
assert "planarcut.solve" in sys.modules
import planarcut
assert nx.minimum_cut_value(G, 0, 1, flow_func=planarcut.maximum_flow, backend="planarcut") == 5
own = lambda *args, **kwargs: nx.flow.dinitz(*args, **kwargs)
try:
    nx.maximum_flow(G, 0, 1, flow_func=own, backend="planarcut")
except NotImplementedError:
    nx.config.backend_priority = ["planarcut"]
    print(nx.maximum_flow_value(G, 0, 1, "capacity", own), nx.node_connectivity(nx.petersen_graph()))
"""


def test_dispatch_is_lazy_never_stale_and_can_decline(run_python):
    assert run_python("-W", "error", "-c", DISPATCH) == "5 3\n"


COUNTING = """
import collections, json, pathlib
from planarcut.networkx_support import backend, info

calls = collections.Counter()
for name in info.NOTES:
    def counted(*args, _name=name, _function=getattr(backend, name), **kwargs):
        calls[_name] += 1
        return _function(*args, **kwargs)
    setattr(backend, name, counted)

def pytest_sessionfinish():
    pathlib.Path("calls.json").write_text(json.dumps(calls))
"""


REACHED = """
import networkx as nx

G, reached = nx.complete_graph(26), {}
nx.set_edge_attributes(G, 1, "capacity")
for name in NAMES:
    calls.clear()
    result = getattr(nx.flow if name in ("edmonds_karp", "preflow_push") else nx, name)(
        G, *(() if name in ("gomory_hu_tree", "stoer_wagner") else (0, 2))
    )
    if name.endswith("_paths"):
        list(result)
    reached[name] = list(calls)
print(json.dumps(reached))
"""
BY_PRIORITY = {
    **{name: [name] for name in [*FLOWS, "stoer_wagner"]},
    **{name: [name] for name in [*info.FUNCTIONS["connectivity"], "edge_disjoint_paths", "node_disjoint_paths"]},
    **{name: [] for name in ("gomory_hu_tree", "edmonds_karp", "preflow_push")},
}
BY_GENERATORS = {name: [name] if name == "gomory_hu_tree" else [] for name in BY_PRIORITY}


@pytest.mark.parametrize("in_environment", [False, True])
@pytest.mark.parametrize(
    ("setting", "expected"), [("backend_priority", BY_PRIORITY), ("backend_priority.generators", BY_GENERATORS)]
)
def test_which_calls_each_priority_hands_to_the_backend(run_python, setting, expected, in_environment):
    variables = {f"NETWORKX_{setting.upper().replace('.', '_')}": "planarcut"} if in_environment else {}
    configure = "" if in_environment else f"import networkx\nnetworkx.config.{setting} = ['planarcut']"
    program = "\n".join([COUNTING, configure, f"NAMES = {list(expected)}", REACHED])
    assert json.loads(run_python("-c", program, **variables)) == expected


@pytest.fixture
def run_networkxs_tests(run_python, tmp_path):
    """`make test-networkx` runs them all. Those left out here spend seconds in NetworkX's own algorithms."""

    def run(plugin, *modules, status=0):
        (tmp_path / "plugin.py").write_text(plugin)
        words = "-m", "pytest", "-q", "--tb=no", "-rf", "-p", "plugin", "--pyargs"
        words += *(f"networkx.algorithms.{module}" for module in modules), "-k"
        variables = {"NETWORKX_TEST_BACKEND": "planarcut", "NETWORKX_FALLBACK_TO_NX": "1"}
        left_out = "not (karate or davis or two_phase or (maxflow and test_cutoff))"
        return run_python(*words, left_out, status=status, PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", **variables)

    return run


CONNECTIVITY_TESTS = [f"connectivity.tests.test_{name}" for name in ("connectivity", "cuts", "disjoint_paths")]


def test_networkxs_own_tests_pass_and_reach_the_backend(run_networkxs_tests, tmp_path):
    modules = "flow.tests.test_maxflow", "flow.tests.test_gomory_hu", "connectivity.tests.test_stoer_wagner"
    assert "xfailed" not in run_networkxs_tests(COUNTING, *modules, *CONNECTIVITY_TESTS)
    assert set(json.loads((tmp_path / "calls.json").read_text())) >= set(info.NOTES) - {"local_edge_connectivity"}


SPOILING = """
from planarcut.networkx_support.unit_network import UnitNetwork

right = UnitNetwork.{0}
UnitNetwork.{0} = lambda *args: right(*args){1}
"""


@pytest.mark.parametrize(
    ("method", "fault", "module"),
    [("value", " + 1", 0), ("weakest", " and None", 0), ("cut", "[1:]", 1), ("paths", "[1:]", 2)],
)
def test_networkxs_own_tests_fail_on_a_spoiled_backend(run_networkxs_tests, method, fault, module):
    assert " failed, " in run_networkxs_tests(SPOILING.format(method, fault), CONNECTIVITY_TESTS[module], status=1)


@pytest.mark.parametrize("name", info.NOTES)
def test_the_rules_know_where_networkx_has_each_parameter(name):
    function = getattr(nx.algorithms.connectivity, name, None) or getattr(nx, name)
    names, rule = list(inspect.signature(function).parameters), declining.RULES[name]
    assert names[0] == rule.graph
    for parameter in {"flow_func", "cutoff", "auxiliary"} & set(names):
        assert names.index(parameter) == getattr(rule, parameter)
    assert not rule.key or names.index(rule.key) == rule.key_at


def with_capacity(graph, capacity):
    nx.set_edge_attributes(graph, capacity, "capacity")
    return graph


SMALL, MIDDLING = with_capacity(nx.path_graph(9), 1), with_capacity(nx.path_graph(300), 1)


@pytest.mark.parametrize(
    ("name", "args", "kwargs", "reason"),
    [
        ("minimum_cut", (SMALL, 0, 1), {}, "is small"),
        ("minimum_cut", (), {"flowG": MIDDLING, "_s": 0, "_t": 1}, None),
        ("minimum_cut", (with_capacity(nx.path_graph(300), 0.1), 0, 1), {}, "not short integers"),
        ("minimum_cut", (with_capacity(nx.path_graph(300), 2**70), 0, 1), {}, "not short integers"),
        ("minimum_cut", (with_capacity(nx.path_graph(300), 0.1), 0, 1, "other"), {}, None),
        ("minimum_cut", (MIDDLING, 0, 1), {"capacity": max}, "not short" if declining.RELEASE >= (3, 7) else None),
        ("stoer_wagner", (SMALL, max), {}, None),
        ("minimum_cut", (with_capacity(nx.path_graph(900), 0.1), 0, 1), {}, None),
        ("minimum_cut", (SMALL, 0, 1, "capacity", planarcut.maximum_flow), {}, None),
        ("maximum_flow", (MIDDLING, 0, 1), {"flow_func": nx.flow.dinitz, "residual": nx.DiGraph()}, "residual"),
        ("maximum_flow", (MIDDLING, 0, 1), {"flow_func": nx.flow.edmonds_karp, "cutoff": 1}, "overshoot"),
        ("stoer_wagner", (SMALL,), {}, "is small"),
        ("edge_disjoint_paths", (nx.path_graph(3), 0, 2), {}, "is small"),
        ("edge_disjoint_paths", (SMALL, 0, 2), {}, None),
        ("gomory_hu_tree", (nx.Graph(),), {}, "is small"),
        ("edge_connectivity", (SMALL, 0, 1, nx.flow.dinitz, 1), {}, "overshoot"),
        ("edge_connectivity", (SMALL, 0, 1, nx.flow.edmonds_karp, 1), {}, None),
        ("node_connectivity", (SMALL,), {"flow_func": nx.flow.dinitz}, None),
    ],
)
def test_which_calls_are_better_left_to_networkx(name, args, kwargs, reason):
    assert backend.can_run(name, args, kwargs) is True
    answer = backend.should_run(name, args, kwargs)
    assert answer is True if reason is None else reason in answer


@pytest.mark.parametrize("name", ["local_edge_connectivity", "minimum_st_edge_cut", "edge_disjoint_paths"])
def test_an_auxiliary_digraph_is_not_ignored(name, monkeypatch):
    function, graph = getattr(nx.algorithms.connectivity, name), nx.complete_graph(4)
    auxiliary = nx.algorithms.connectivity.build_auxiliary_edge_connectivity(nx.path_graph(4))
    residual = nx.flow.build_residual_network(auxiliary, "capacity")
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["planarcut"])
    for options in {"auxiliary": auxiliary}, {"residual": residual}:
        found = function(graph, 0, 3, **options)
        assert (found if isinstance(found, int) else len(list(found))) == (3 if "cut" in name else 1)
        with pytest.raises(NotImplementedError):
            function(graph, 0, 3, **options, backend="planarcut")


@pytest.mark.filterwarnings("error")
def test_thirds_are_exact_in_the_plane():
    graph = nx.path_graph(250)
    nx.set_edge_attributes(graph, Fraction(1, 3), "capacity")
    graph[7][8]["capacity"] = least = Fraction(1, 3) - Fraction(1, 3 * 10**12)
    value, sides = nx.stoer_wagner(graph, "capacity", backend="planarcut")
    assert (value, min(map(len, sides))) == (least, 8)
    assert nx.gomory_hu_tree(graph, backend="planarcut")[7][8]["weight"] == least
