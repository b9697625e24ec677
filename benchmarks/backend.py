"""NetworkX with `backend_priority = ["planarcut"]`, against NetworkX alone.

A ratio is NetworkX's processor time over that with the backend on. The two take turns, and each keeps its best time.
"""

import gc
import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any

import networkx as nx
from networkx.algorithms import connectivity

from benchmarks.harness import agree, duration, table

Call = Callable[[], Any]
Case = tuple[str, Call]
WHOLE = ["edge_connectivity", "node_connectivity", "minimum_edge_cut", "minimum_node_cut"]
PATHS = ["edge_disjoint_paths", "node_disjoint_paths"]
BATCH = 0.004  # seconds, for which a short call is repeated
PATIENCE = 0.5  # seconds, after which a case gets no further turn
BRIEF = 1e-4  # seconds; in a shorter call, NetworkX's dispatcher takes much of the time


def families(n: int) -> dict[str, Any]:
    side = round(n**0.5)
    geometric = nx.random_geometric_graph(n, (4 / n) ** 0.5, seed=1)
    return {
        "grid": nx.grid_2d_graph(side, side),
        "regular": nx.random_regular_graph(6, n, 1),
        "geometric": geometric.subgraph(max(nx.connected_components(geometric), key=len)).copy(),
        "small world": nx.connected_watts_strogatz_graph(n, 6, 0.1, seed=1),
        "G(n, p)": nx.gnp_random_graph(n, 12 / n, 1),
        "directed": nx.gnp_random_graph(n, 9 / n, 1, directed=True),
        "dense": nx.gnp_random_graph(n // 2, 0.3, 1),
    }


def outcome(call: Call) -> object:
    """Return what must be the same with the backend on."""
    try:
        result = call()
        if isinstance(result, tuple):
            return round(result[0], 9)
        return result if isinstance(result, int | float) else sum(1 for _ in result)
    except nx.NetworkXException as error:
        return type(error)


def race(name: str, call: Call, repeats: int) -> tuple[float, float]:
    """Return NetworkX's seconds, and the ratio."""
    best, values, start = dict[bool, float](), {}, time.process_time()
    for turn in range(2 * repeats):
        if turn and time.process_time() - start > PATIENCE:
            break
        for is_on in False, True:
            nx.config.backend_priority = ["planarcut"] * is_on
            nx.config.backend_priority.generators = ["planarcut"] * is_on
            gc.collect(0)
            count, begun = 0, time.process_time()
            while not count or time.process_time() - begun < BATCH:
                values[str(is_on)] = outcome(call)
                count += 1
            seconds = (time.process_time() - begun) / count
            best[is_on] = min(best.get(is_on, seconds), seconds)
    nx.config.backend_priority = nx.config.backend_priority.generators = []
    agree(name, values)
    return best[False], best[False] / best[True]


def far_apart(graph: Any) -> tuple[Any, Any]:
    s = list(graph)[len(graph) // 3]
    return s, list(nx.single_source_shortest_path_length(graph, s))[-1]


def connectivity_calls(graph: Any, ends: tuple[Any, Any]) -> Iterator[Case]:
    for name in WHOLE:
        yield f"`{name}`", partial(getattr(nx, name), graph)
    for name in WHOLE + PATHS:
        yield f"`{name}`, s-t", partial(getattr(nx, name), graph, *ends)


def small_graphs() -> Iterator[tuple[str, Any]]:
    """Sizes on both sides of each point from which the backend runs."""
    for n in 2, 3, 4, 6, 9, 14, 20, 35, 70, 140, 220:
        yield f"path of {n}", nx.path_graph(n)
        yield f"star of {n}", nx.star_graph(n - 1)
        yield f"one-way cycle of {n}", nx.cycle_graph(n, nx.DiGraph)
    for n in 3, 4, 6, 9, 14, 26:
        yield f"complete graph of {n}", nx.complete_graph(n)
        yield f"wheel of {n}", nx.wheel_graph(n)
    for side in 2, 3, 5, 8, 12:
        yield f"grid of {side * side}", nx.grid_2d_graph(side, side)


def on_small_graphs() -> Iterator[Case]:
    for about, graph in small_graphs():
        if len(graph) <= 35:
            for name, call in connectivity_calls(graph, far_apart(graph)):
                yield f"{name}, {about}", call
        if len(graph) <= 9:
            yield f"`average_node_connectivity`, {about}", partial(nx.average_node_connectivity, graph)


def trivial(n: int) -> Iterator[Case]:
    grid, tree = families(n)["grid"], nx.random_labeled_tree(n, seed=1)
    s, t = far_apart(grid)
    for about, graph, ends in [
        ("two pieces", nx.disjoint_union(grid, grid), (0, len(grid))),
        ("an isolated first node", nx.disjoint_union(nx.empty_graph(1), grid), (0, 1)),
        ("neighbours", grid, (s, next(iter(grid[s])))),
        ("leaves of a tree", tree, tuple(x for x in tree if len(tree[x]) == 1)[:2]),
        ("a view", grid.subgraph(list(grid)[: n // 2]), tuple(grid)[: n // 2 : n // 3]),
    ]:
        for name, call in connectivity_calls(graph, ends):
            yield f"{name}, {about}", call
    yield "`edge_connectivity`, cutoff 1", partial(nx.edge_connectivity, grid, cutoff=1)
    for name in "local_edge_connectivity", "local_node_connectivity", *PATHS:
        yield f"`{name}`, cutoff 1", partial(getattr(connectivity, name), grid, s, t, cutoff=1)


def with_capacities() -> Iterator[Case]:
    rng = random.Random(1)
    for about, shape in [*small_graphs(), ("star of 900", nx.star_graph(899)), ("path of 900", nx.path_graph(900))]:
        for numbers, draw in ("integers", partial(rng.randint, 1, 99)), ("floats", rng.random):
            graph, ends = shape.copy(), far_apart(shape)
            nx.set_edge_attributes(graph, {edge: draw() for edge in graph.edges}, "capacity")
            calls = {
                "`maximum_flow`": partial(nx.maximum_flow, graph, *ends),
                "`minimum_cut`": partial(nx.minimum_cut, graph, *ends),
                "`edmonds_karp`'s value": partial(nx.maximum_flow_value, graph, *ends, flow_func=nx.flow.edmonds_karp),
            }
            if len(graph) <= 70 and not graph.is_directed():
                calls["`stoer_wagner`"] = partial(nx.stoer_wagner, graph, "capacity")
                calls["`gomory_hu_tree`"] = partial(nx.gomory_hu_tree, graph)
            for name, call in calls.items():
                yield f"{name}, {about}, {numbers}", call


def inner_calls() -> Iterator[Case]:
    for about, graph in [
        ("complete graph of 4", nx.complete_graph(4)),
        ("Petersen graph", nx.petersen_graph()),
        ("karate club", nx.karate_club_graph()),
        ("small world of 40", nx.connected_watts_strogatz_graph(40, 6, 0.3, seed=1)),
    ]:
        for name in "k_components", "all_node_cuts":
            yield f"`{name}`, {about}", partial(getattr(nx, name), graph)
        for name in "k_edge_components", "k_edge_subgraphs", "is_k_edge_connected", "k_edge_augmentation":
            yield f"`{name}`, {about}", partial(getattr(nx, name), graph, 3)
        for kind in "edge", "node":
            auxiliary = getattr(connectivity, f"build_auxiliary_{kind}_connectivity")(graph)
            kept = {"auxiliary": auxiliary, "residual": nx.flow.build_residual_network(auxiliary, "capacity")}
            for name in f"local_{kind}_connectivity", f"minimum_st_{kind}_cut", f"{kind}_disjoint_paths":
                call = partial(getattr(connectivity, name), graph, *far_apart(graph), **kept)
                yield f"`{name}` with `residual`, {about}", call


def summary(about: str, ratios: dict[str, float]) -> list[object]:
    worst = min(ratios, key=ratios.__getitem__)
    return [about, len(ratios), geometric_mean(ratios.values()), ratios[worst], worst]


def run(side: int, repeats: int) -> None:
    gc.disable()  # as timeit does: a full collection would fall on one side only
    n = 2 * max(20, side // 8)
    for _, call in connectivity_calls(nx.grid_2d_graph(9, 9), ((0, 0), (8, 8))):
        race("the first call, which imports the solvers", call, 1)
    by_call: dict[str, dict[str, float]] = {}
    for family, graph in families(n).items():
        for name, call in connectivity_calls(graph, far_apart(graph)):
            by_call.setdefault(name, {})[family] = race(f"{name} on {family}", call, repeats)[1]
    every = {f"{name}, {family}": ratio for name, row in by_call.items() for family, ratio in row.items()}
    header = ["Cases", "Geometric mean", "Worst", "Worst case"]
    rows = [*(summary(name, row) for name, row in by_call.items()), summary("All", every)]
    table(f"Seven families of about {n} nodes, with NetworkX {nx.__version__}:", ["Call", *header], rows)

    rows, brief = [], dict[str, float]()
    for about, cases in {
        "Small graphs": on_small_graphs(),
        "Trivial questions": trivial(n),
        "Flows and cuts with capacities": with_capacities(),
        "Functions that call others": inner_calls(),
    }.items():
        results = {name: race(name, call, repeats) for name, call in cases}
        rows.append(summary(about, {name: ratio for name, (seconds, ratio) in results.items() if seconds >= BRIEF}))
        brief |= {name: ratio for name, (seconds, ratio) in results.items() if seconds < BRIEF}
    rows.append(summary(f"Any of these that NetworkX ends within {duration(BRIEF)}", brief))
    unanswered = partial(nx.is_connected, nx.path_graph(3))
    rows.append(summary("A function that the backend lacks", {"`is_connected`, path of 3": race("", unanswered, 9)[1]}))
    table("Calls that leave little to gain:", ["Calls", *header], rows)
