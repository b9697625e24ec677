"""The cuts that need no terminals: the cheapest of all, and those of every pair."""

from functools import cached_property
from typing import Any

import numpy as np

from planarcut.all_pairs.global_cut import lightest_cut
from planarcut.all_pairs.gomory_hu import Branches, branches
from planarcut.all_pairs.lightest import heavy_components
from planarcut.all_pairs.tree_paths import TreePaths, rooted
from planarcut.all_pairs.work import CutWork
from planarcut.errors import InputError
from planarcut.graph.base import BaseGraph, listed_darts
from planarcut.graph.capacities import INT64_MAX, LIMIT, Exact, plain_number
from planarcut.graph.problem import Solution
from planarcut.graph.results import Cut
from planarcut.graph.scaling import solve_at_scale
from planarcut.questions.terminals import Terminals, checked_pair
from planarcut.support.arrays import Array, frozen
from planarcut.support.phases import phase
from planarcut.support.threads import building_threads, thread_count


def global_min_cut(graph: BaseGraph) -> Cut:
    """Find the cheapest way to cut a graph in two. In a directed one, the cut is the arcs that leave one side.

    It usually takes linear time. An undirected planar graph takes O(n log² n) at worst.

    Parameters
    ----------
    graph : PlanarGraph or FlowNetwork
        With no capacities, supplies or demands on its vertices.

    Returns
    -------
    Cut
        Its `source` and `sink` are a vertex on each side. If the graph is in pieces, it has no edges and value 0.
        Its `method` is "local-flows", or "local-flows+halving" if the planar recursion had to finish.

    Raises
    ------
    InputError
        If the graph has fewer than two vertices, or capacities or amounts on its vertices.

    Examples
    --------
    >>> from planarcut import FlowNetwork, PlanarGraph
    >>> cut = global_min_cut(PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [9, 1, 9, 1.5]))
    >>> cut.value, cut.edges.tolist(), cut.source_side.tolist()
    (2.5, [1, 3], [True, True, False, False])
    >>> global_min_cut(FlowNetwork.from_arrays(3, [0, 1, 2], [1, 2, 0], [5, 2, 4], reverse=[0, 0, 0])).edges.tolist()
    [1]
    """
    _check(graph, "a global minimum cut")
    if graph.n < 2:
        raise InputError(f"a cut needs two vertices, and the graph has {graph.n}")
    scaler, work = graph.scaler, CutWork()

    def solve(unit: int) -> Solution:
        whole = scaler.at(unit)
        length, found = lightest_cut(whole, LIMIT, work)
        side = np.arange(graph.n) == 0 if found is None else found
        if length == 0 and (pieces := heavy_components(graph.n, graph.tail, whole.forward, whole.forward, 0))[1] > 1:
            side = pieces[0] == 0
        darts = listed_darts(graph, whole.topology.leaving(side))
        if not graph.directed and len(darts) and darts[0] & 1:
            side, darts = ~side, darts ^ 1
        return Solution(length, lambda: darts, side=lambda: side)

    with phase("cut"):
        scaled = solve_at_scale(scaler, scaler.first_unit, solve, lambda found: graph.dart_capacities(found.darts()))
    assert scaled.solution.side is not None
    darts, side = scaled.solution.darts(), scaled.solution.side()
    s, t = map(int, graph.tail[[darts[0], darts[0] ^ 1]] if len(darts) else (side.argmax(), side.argmin()))
    method = "local-flows" + "+halving" * bool(work.planar_cuts)
    return Cut(graph, [s], [t], scaled.value, scaled.exact, method, darts, vars(work), side)


def cut_tree(graph: BaseGraph, threads: int | None = None) -> "CutTree":
    """Build a Gomory-Hu tree, which holds a minimum cut for every pair of vertices.

    It finds n - 1 cuts, nearly all of them by short flows, so the time is usually close to linear. In a planar graph
    each costs O(n log n) at worst. Progress goes to the observer of `planarcut.support.phases`.

    Parameters
    ----------
    graph : PlanarGraph or FlowNetwork
        Undirected, with no capacities, supplies or demands on its vertices.
    threads : int, optional
        For the few large cuts; the rest take one. The tree does not depend on it.

    Returns
    -------
    CutTree

    Raises
    ------
    InputError
        If the graph has no vertices, one-way arcs, or capacities or amounts on its vertices.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> tree = cut_tree(PlanarGraph.from_arrays(4, [0, 1, 2, 2], [1, 2, 0, 3], [5, 4, 2, 1]))
    >>> tree.parent.tolist(), tree.capacity.tolist()
    ([-1, 0, 1, 2], [0, 7, 6, 1])
    """
    _check(graph, "a cut tree")
    if graph.directed:
        raise InputError("a cut tree needs an undirected graph, and this network has one-way arcs")
    if graph.n == 0:
        raise InputError("a cut tree needs a vertex, and the graph has none")
    with phase("cut tree"), building_threads(threads):
        found = branches(graph, thread_count(threads), work := CutWork())
        return CutTree(graph, found, vars(work))


class CutTree:
    """A Gomory-Hu tree of `graph`, made by `cut_tree`.

    The vertices below x, with x, are one side of a minimum cut between x and parent[x]. The lightest branch on the
    path between any two vertices is a minimum cut between them. The first query indexes the tree in O(n log n) time.

    Attributes
    ----------
    parent : array of int
        -1 at the root, which is vertex 0. Other components hang from it by branches of capacity 0.
    capacity : array of int or float
        Of the branch from each vertex to its parent, and 0 at the root.
    exact_capacity : tuple of int or Decimal
        The same with no rounding: the sum of the capacities of the branch's edges.
    exact : bool
        If false, a cut cheaper than a branch by less than one part in 1e9 may exist.
    method : str
    work : dict
        Counts of what building it touched.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> tree = cut_tree(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 0.5], names="abc"))
    >>> tree.exact_capacity, tree.value("b", "a")
    ((0, 3, Decimal('0.5')), 3)
    """

    method = "gomory-hu"

    def __init__(self, graph: BaseGraph, found: Branches, work: dict[str, int]) -> None:
        self.graph, self._found, self.exact, self.work = graph, found, found.exact, work
        self._up, self._order = rooted(graph.n, found.ends)
        self.parent = frozen(np.append(-1, found.ends.ravel()[self._up ^ 1]))
        self.exact_capacity: tuple[Exact, ...] = (0, *map(found.capacity.__getitem__, (self._up >> 1).tolist()))

    @cached_property
    def capacity(self) -> Array:
        if all(type(exact) is int and exact <= INT64_MAX for exact in self.exact_capacity):
            return frozen(np.array(self.exact_capacity, np.int64))
        return frozen(np.array([float(str(exact)) for exact in self.exact_capacity]))

    def value(self, s: Terminals, t: Terminals) -> int | float:
        """Return the capacity of a minimum cut between two vertices, in O(log n) time.

        Parameters
        ----------
        s, t : int or str
            Single vertices, as for `planarcut.min_cut`.

        Returns
        -------
        int or float

        Raises
        ------
        InputError
            If either is no vertex, or they are the same.

        Examples
        --------
        >>> from planarcut import PlanarGraph
        >>> cut_tree(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 0.5])).value(0, 2)
        0.5
        """
        return plain_number(self.exact_capacity[self._paths.lightest(*checked_pair(self.graph, s, t, "a cut tree"))])

    def min_cut(self, s: Terminals, t: Terminals) -> Cut:
        """Return a minimum cut between two vertices, in O(log n) time.

        Parameters
        ----------
        s, t : int or str
            Single vertices, as for `planarcut.min_cut`.

        Returns
        -------
        Cut
            Its edges cost their number when first read, and its sides O(n).

        Raises
        ------
        InputError
            If either is no vertex, or they are the same.

        Examples
        --------
        >>> from planarcut import PlanarGraph
        >>> cut = cut_tree(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 0.5])).min_cut(2, 0)
        >>> cut.edges.tolist(), cut.source_side.tolist()
        ([1], [False, False, True])
        """
        paths, found = self._paths, self._found
        s, t = checked_pair(self.graph, s, t, "a cut tree")
        branch = paths.lightest(s, t)
        is_below, up = bool(paths.is_below(branch, s)), int(self._up[branch - 1])

        def darts() -> Array:
            return found.darts[found.first[up >> 1] : found.first[(up >> 1) + 1]] ^ int(up & 1 == is_below)

        def side() -> Array:
            return np.equal(paths.is_below(branch, slice(None)), is_below)

        return Cut(self.graph, [s], [t], self.exact_capacity[branch], self.exact, self.method, darts, None, side)

    @cached_property
    def _paths(self) -> TreePaths:
        return TreePaths(self.parent, self._order, self.exact_capacity)

    def __repr__(self) -> str:
        return f"<CutTree: {self.graph.n} vertices>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return CutTree, (self.graph, self._found, self.work)


def _check(graph: BaseGraph, what: str) -> None:
    if not isinstance(graph, BaseGraph):
        raise InputError(f"{what} needs a PlanarGraph or a FlowNetwork, not {type(graph).__name__}")
    if graph.limits_vertices:
        raise InputError(f"{what} counts only edges, and this network has capacities on vertices")
    if graph.has_amounts:
        raise InputError(f"{what} counts only edges, and this network has supplies or demands")
