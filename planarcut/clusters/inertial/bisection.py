"""Splits every piece of a level in two, at few vertices.

1. Small subtrees are contracted. Each pair of a few far-apart *landmarks* orders the contracted graph, by the
   difference of the hops from the two. The first and last shares of an order are the terminals of a minimum cut.
2. The best of those cuts is moved to the least cut of vertices within a *corridor* round it, in the piece itself.
3. If that leaves nearly all of the piece on one side, as it does in a clique, the edges are halved with no cut.

So each half has at most 15/16 of the piece's vertices or half of its edges, and there are O(log m) levels.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations

import numpy as np

from planarcut.clusters.inertial.pieces import Level, renumbered, sorted_by
from planarcut.clusters.separators.splitter import planned_room
from planarcut.clusters.separators.subtrees import grow_subtrees
from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import INNER, SINK, SOURCE, Problem
from planarcut.reductions.bundles import Bundles
from planarcut.reductions.split_vertices import Exits
from planarcut.residual.solver import solve
from planarcut.support.arrays import Array, distinct
from planarcut.support.options import NEAREST
from planarcut.support.threads import thread_stream
from planarcut.support.work import Work

LANDMARKS = 4
SHARES = 0.2, 0.45  # of a piece at each end of an order: the first finds bottlenecks, and the second even halves
SUBTREE, SUBTREES = 8, 128  # the most vertices to contract into one, and the fewest subtrees to leave in a piece
CORRIDOR, DEPTH = 0.2, 14  # from each side, the corridor takes this share of a piece, up to DEPTH * sqrt(size),
LEAST_TERMINALS = 0.15  # and leaves at least this share
LEAST_SIDE = 1 / 16
NEW_BORDER = 4  # what it costs to cut a vertex. One that is on a border already costs 1
VERTICES_PER_EDGE = 0.8  # that a cut of edges is expected to add to the border
PRICE = 0.15  # in the score, one more cluster costs as much as PRICE * sqrt(r) border vertices,
LEAST_FILL, FINE = 0.6, 2.0  # and FINE * sqrt(r) more if the piece's clusters would then be less full than this
THREADS_FROM = 5_000  # vertices of the contracted graph
UNCUT = 1 << 32  # more than all the vertices cost together

Choice = tuple[Array, Array]  # a score for each piece, and a side for each vertex


def bisect(level: Level, on_border: Array, r: int, threads: int) -> Array:
    """Return a mask of the edges that go to the second half of their piece. Every piece has more than r vertices."""
    rough = _contracted_cut(level, r, threads)
    score, side = _best(level, _vertex_cuts(level, _corridor(level, rough, r), on_border, r))
    ends = side.take(level.tail)
    second: Array = (ends[0::2] == SINK) | (ends[1::2] == SINK)
    if len(uncut := np.flatnonzero(np.isinf(score)[level.piece.take(level.tail[0::2])])):
        second[uncut] = _halved(level, uncut)
    return second


def _contracted_cut(level: Level, r: int, threads: int) -> Array:
    """Return a mask of the source's side of each piece's best cut of edges."""
    coarse, subtree, widths = _contracted(level, max(1, min(SUBTREE, int(level.size.min()) // SUBTREES)))
    graph, mass = IntegerGraph(Topology(coarse.n, coarse.tail), widths, widths), np.bincount(subtree)
    piece_of_edge, size = coarse.piece.take(coarse.tail[0::2]), level.size[coarse.piece]
    middle = (2 * coarse.start + coarse.size)[coarse.piece]

    def cuts(pair: tuple[tuple[Array, Array], ...]) -> list[Choice]:
        (from_one, nearest_first), (from_other, _) = pair
        order = sorted_by(middle + from_one - from_other, nearest_first, 2 * coarse.n)
        through = np.cumsum(mass[order]) - level.start[coarse.piece]
        found = []
        for share in SHARES:
            is_source = through - mass[order] < share * size
            for side in _nearest_sides(graph, order[is_source], order[~is_source & (through > (1 - share) * size)]):
                crosses = side.take(coarse.tail[0::2]) != side.take(coarse.tail[1::2])
                border = VERTICES_PER_EDGE * np.bincount(piece_of_edge[crosses], widths[crosses], len(level.size))
                first = coarse.totals(mass * side)
                found.append((_score(level.size, border, first + border / 2, level.size - first + border / 2, r), side))
        return found

    pairs = combinations(_landmarks(coarse), 2)
    choices = thread_stream(cuts, pairs, threads if coarse.n >= THREADS_FROM else 1)
    return _best(coarse, chain.from_iterable(choices))[1].take(subtree)


def _contracted(level: Level, size: int) -> tuple[Level, Array, Array]:
    """Return the simple graph of the subtrees, each vertex's subtree, and how many edges each new edge stands for."""
    subtree, ones = np.full(level.n, -1, np.int32), np.ones(len(level.tail) // 2, np.int64)
    unused = np.empty(len(ones), np.uint8), np.empty_like(subtree)
    count = grow_subtrees(level.first, level.darts, level.tail, size, subtree, *unused)
    bundles = Bundles(count, subtree.take(level.tail))
    coarse = Level(bundles.tail, np.diff(subtree[level.start], append=count))
    return coarse, subtree, bundles.add_up(ones, ones, UNCUT)[0]


def _landmarks(level: Level) -> Iterator[tuple[Array, Array]]:
    """Search from one landmark of each piece after another. Each is the vertex farthest from those before it."""
    seeds, nearest = level.start + level.size - 1, np.full(level.n, level.n, np.int32)
    for _ in range(LANDMARKS):
        yield (found := level.search(seeds))
        seeds = level.farthest(np.minimum(nearest, found[0], out=nearest))


def _corridor(level: Level, side: Array, r: int) -> Array:
    """Return roles that make terminals of the vertices far from a cut. A side that fits a cluster will still fit."""
    ends = side.take(level.tail).reshape(-1, 2)
    seeds = distinct(level.tail.reshape(-1, 2)[ends[:, 0] != ends[:, 1]].ravel())
    reached = level.search(seeds)[1]  # none of a piece that was contracted too far to have a cut
    order = sorted_by(level.piece, np.append(reached[side[reached]][::-1], reached[~side[reached]]), len(level.size))
    piece, size, first = level.piece.take(order), level.size, level.totals(side)
    rank = np.arange(len(order)) - np.searchsorted(piece, np.arange(len(size)))[piece]
    sides = np.stack([first, size - first])
    least = np.maximum(LEAST_TERMINALS * size, np.where(size - sides <= r, size - r, 0))
    sources, sinks = np.maximum(sides - np.minimum(CORRIDOR * size, DEPTH * size**0.5), least)
    role = np.zeros(level.n, np.uint8)
    role[order[rank < sources[piece]]], role[order[rank >= (size - sinks)[piece]]] = SOURCE, SINK
    return role


def _vertex_cuts(level: Level, role: Array, on_border: Array, r: int) -> Iterator[Choice]:
    """Yield least cuts of vertices. The side of a vertex that is cut is INNER. Terminals may be cut too."""
    ends = role.take(level.tail)
    edges = level.tail.reshape(-1, 2).compress(ends[0::2] & ends[1::2] == 0, 0)  # but for those among one terminal set
    vertices, tail = renumbered(edges.ravel(), level.n)
    n, cost, uncut = len(vertices), np.where(on_border, 1, NEW_BORDER), np.full(len(edges), UNCUT)
    exits = Exits(n, tail, np.arange(n), np.ones(len(edges), np.bool_))
    graph = IntegerGraph(exits.topology, *exits.lengths(uncut, uncut, cost[vertices], 0))
    for reached in _nearest_sides(graph, np.flatnonzero(role[vertices] == SOURCE), exits.exit[role[vertices] == SINK]):
        side = role.copy()
        side[vertices] = np.where(reached[exits.exit], SOURCE, np.where(reached[:n], INNER, SINK))
        first, second = level.totals(side != SINK), level.totals(side != SOURCE)
        score = _score(level.size, level.totals(cost * (side == INNER)) / NEW_BORDER, first, second, r)
        yield np.where(np.maximum(first, second) <= (1 - LEAST_SIDE) * level.size, score, np.inf), side


def _nearest_sides(graph: IntegerGraph, sources: Array, sinks: Array) -> list[Array]:
    """Return the source's sides of the two outermost minimum cuts."""
    solution = solve(Problem(graph, sources, sinks), 1, Work())
    assert solution is not None and solution.nearest_side is not None
    return list(map(solution.nearest_side, NEAREST))


def _score(size: Array, border: Array, first: Array, second: Array, r: int) -> Array:
    """Weigh each piece's new border, the balance of its halves, and the number of clusters that those will need."""
    room, halves = planned_room(r), np.stack([first, second])
    clusters = np.where(halves > room[-1], 0.5 + (len(room) - 1) * halves / room[-1], room.searchsorted(halves)).sum(0)
    price = PRICE * clusters + FINE * (clusters > size / (LEAST_FILL * r))
    score: Array = border * (1 + ((first - second) / size) ** 2) + price * r**0.5
    return score


def _best(level: Level, choices: Iterable[Choice]) -> Choice:
    """Take for each piece the first choice that has its least score."""
    rest = iter(choices)
    least, best = next(rest)
    for score, side in rest:
        least, best = np.minimum(least, score), np.where((score < least)[level.piece], side, best)
    return least, best


def _halved(level: Level, edges: Array) -> Array:
    """Return a mask of the later half of each piece's edges, which are all listed.

    The edges are sorted by their lower ends or by their higher ends, whichever are more. That cuts a dense piece into
    square blocks of its adjacency matrix, which have the most edges for their vertices.
    """
    ends = level.tail.reshape(-1, 2)[edges]
    low, high = ends.min(1), ends.max(1)
    lows, highs = (level.totals(np.bincount(each, minlength=level.n) > 0) for each in (low, high))
    piece = level.piece.take(low)
    rank, counts = np.empty(len(edges), np.int64), np.bincount(piece)
    key: Array = np.where((lows > highs)[piece], low, high)
    rank[sorted_by(key, np.arange(len(edges)), level.n)] = np.arange(len(edges))
    later: Array = rank >= (np.cumsum(counts) - counts // 2)[piece]
    return later
