"""The cluster index: many queries on one graph, the work of a query, and one query from scratch."""

import math
import random
from statistics import fmean

import planarcut
from benchmarks.harness import (
    agree,
    duration,
    in_child,
    median_time,
    peak_memory,
    table,
    timed,
)
from benchmarks.peers import Problem, from_the_better_end, pseudoflow
from benchmarks.runs import build, our_cut
from planarcut import Cut
from planarcut.families import FAMILIES, Instance

QUERIES = 24
PEER_QUERIES = 6  # pseudoflow answers only the first few; its ratio is taken over the same ones

Pair = tuple[int, int]


def random_pairs(instance: Instance, count: int) -> list[Pair]:
    rng = random.Random(1)
    return [(s, t) for s, t in (rng.sample(instance.terminals, 2) for _ in range(count))]


def with_edges(cut: Cut) -> float:
    """Return the value, having made the cut list its edges."""
    return cut.value if len(cut.edges) else 0


def index_queries(side: int) -> tuple[float, list[tuple[float, float]]]:
    """Return the seconds to build the index of `towns`, and the seconds and value of each query."""
    towns = FAMILIES["towns"](side, 1)
    tiny = build(FAMILIES["towns"](12, 1))
    planarcut.ClusterIndex(tiny, 16).min_cut(0, tiny.n - 1)  # so that no import is timed
    building, index = timed(planarcut.ClusterIndex, build(towns))
    pairs = random_pairs(towns, QUERIES)
    return building, [timed(lambda s, t: with_edges(index.min_cut(s, t)), *pair) for pair in pairs]


def reif_queries(towns: Instance) -> list[tuple[float, float]]:
    graph, pairs = build(towns), random_pairs(towns, QUERIES + 1)
    planarcut.min_cut(graph, *pairs.pop(), "reif")  # what the graph keeps between queries is now in place
    return [timed(lambda s, t: with_edges(planarcut.min_cut(graph, s, t, "reif")), *pair) for pair in pairs]


def many_queries(side: int) -> list[list[object]]:
    towns = FAMILIES["towns"](side, 1)
    memory, (building, indexed) = peak_memory(index_queries, side)
    plain = in_child(reif_queries, towns)
    peer = [from_the_better_end(pseudoflow, Problem.of(towns, s, t)) for s, t in random_pairs(towns, PEER_QUERIES)]
    for number, ((_, ours), (_, reif)) in enumerate(zip(indexed, plain, strict=True)):
        values = {"pseudoflow": peer[number].value} if number < len(peer) else {}
        agree(f"query {number}", {"index": ours, "reif": reif, **values})
    query, reif_query = (fmean(seconds for seconds, _ in runs) for runs in (indexed, plain))
    peer_query = fmean(run.solve for run in peer)
    table(
        "Random pairs of towns, each cut with its edges. The index pays from the number of queries shown.",
        ["Solver", "Queries", "Mean query", "Slowest", "Index pays from"],
        [
            ["index", QUERIES, duration(query), duration(max(indexed)[0]), ""],
            [
                "reif",
                QUERIES,
                duration(reif_query),
                duration(max(plain)[0]),
                break_even(building, reif_query - query),
            ],
            [
                "pseudoflow",
                PEER_QUERIES,
                duration(peer_query),
                duration(max(run.solve for run in peer)),
                break_even(building, peer_query - query),
            ],
        ],
    )
    print(f"The index was built in {duration(building)}.\n")
    same_queries = fmean(seconds for seconds, _ in indexed[:PEER_QUERIES])
    return [
        ["Pseudoflow's time for a query over the index's", peer_query / same_queries],
        ["The same for reif", reif_query / query],
        ["Building the index, in pseudoflow solves", building / peer_query],
        ["Peak memory of the whole process, GB", memory / 1e9],
    ]


def break_even(building: float, saving: float) -> int | str:
    return math.ceil(building / saving) if saving > 0 else "never"


def one_shot(instance: Instance) -> tuple[float, float, dict[str, int]]:
    """Return the seconds of a clustered cut with its index, its value, and the work of the query."""
    graph, (s, t) = build(instance), instance.terminals[:2]
    seconds, cut = timed(planarcut.min_cut, graph, s, t, "clustered")
    return seconds, cut.value, cut.work


def from_scratch(family: str, sides: list[int], repeats: int) -> list[object]:
    rows, sizes, touched = [], [], []
    for side in sides:
        instance = FAMILIES[family](side, 1)
        reif = our_cut(instance, repeats, method="reif")
        seconds, value, work = in_child(one_shot, instance)
        agree(f"{family} at side {side}", {"reif": reif.value, "clustered": value})
        rows.append([instance.n, duration(reif.solve), duration(seconds), *work.values()])
        sizes.append(instance.n)
        touched.append(sum(work.values()))
    table(
        f"One cut of `{family}` from scratch, and what the clustered query touches once its index stands:",
        ["n", "reif", "clustered", *work],
        rows,
    )
    exponent = math.log(touched[-1] / touched[0]) / math.log(sizes[-1] / sizes[0])
    return [f"Exponent of n in a query's work on `{family}`", exponent]


def standing(family: str, side: int, repeats: int) -> tuple[str, str, str, float]:
    """Compare a query of an index that stands with one by `reif`."""
    instance = FAMILIES[family](side, 1)
    graph, (s, t) = build(instance), instance.terminals[:2]
    index = planarcut.ClusterIndex(graph)
    indexed, value = median_time(lambda: with_edges(index.min_cut(s, t)), repeats)
    plain, reif = median_time(lambda: with_edges(planarcut.min_cut(graph, s, t, "reif")), repeats)
    agree(family, {"index": value, "reif": reif})
    return family, duration(indexed), duration(plain), indexed / plain


def run(side: int, repeats: int) -> None:
    rows = many_queries(side)
    hard = [in_child(standing, family, side, repeats) for family in ("cylinder", "tube", "helix")]
    table("One cut with its edges, once the index stands:", ["Family", "index", "reif", "Ratio"], hard)
    sides = [max(10, side // 10), round(side / math.sqrt(10)), side]
    tiny = FAMILIES["cylinder"](12, 1)
    one_shot(tiny)  # so that no import is timed
    rows.append(from_scratch("towns", [*sides, 2 * side], repeats))
    rows.append(from_scratch("tube", sides, repeats))
    table("In sum:", ["Figure", "Measured"], rows)
