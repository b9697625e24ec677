"""The questions that users ask: minimum cuts and maximum flows, between terminals or supplies and demands."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from planarcut.graph.base import BaseGraph
from planarcut.graph.results import Cut, Flow
from planarcut.questions.answer import answer
from planarcut.questions.batches import answers
from planarcut.questions.plan import index_of
from planarcut.questions.request import checked_request
from planarcut.questions.terminals import Terminals as Terminals
from planarcut.questions.terminals import checked_pairs, checked_sets
from planarcut.support.options import checked_nearest

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition


def min_cut(
    graph: BaseGraph,
    s: Terminals | None = None,
    t: Terminals | None = None,
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
    *,
    nearest: str | None = None,
    paper: bool = False,
) -> Cut:
    """Find a minimum cut between two vertices, two sets, or a network's supplies and demands.

    Parameters
    ----------
    graph : PlanarGraph or FlowNetwork
    s, t : int, str, iterable of them, or Boolean array, optional
        The sources and the sinks. An int is a position, and a str the name of a vertex or of a group. A mask has
        one entry for each vertex, in any shape. A tuple is a set, unless a vertex is named after it. The default is
        the graph's own terminals. A network with supplies needs no source, and one with demands no sink.
    method : {"auto", "reif", "clustered", "pseudoflow"}
        "auto" chooses a planar method where one applies and pays, and else pseudoflow. What a method has built
        stays with the graph for the next call.
    r : int, optional
        The most vertices in a cluster, for "clustered".
    threads : int, optional
        The default is every processor. The answer is the same for any number.
    nearest : {"source", "sink"}, optional
        Of tied cuts, return the one with the smallest side there, which is the same for every method and embedding.
    paper : bool
        Take only the steps of Italiano and Sankowski's paper. "auto" then means "clustered".

    Returns
    -------
    Cut

    Raises
    ------
    InputError
        If a terminal is unknown or on both sides; if `graph` is a PlanarGraph in which the sets cannot be joined
        without a crossing; or if the method asked for cannot solve this network.

    Notes
    -----
    An undirected plane graph takes O(n log n) steps of Dijkstra at worst, and any other network O(n^2 m).

    Examples
    --------
    >>> from planarcut import FlowNetwork, PlanarGraph
    >>> cut = min_cut(PlanarGraph.from_arrays(3, [0, 1, 0], [1, 2, 2], [3, 0.1, 0.2]), 0, 2)
    >>> cut.value, cut.edges.tolist(), cut.source_side.tolist()
    (0.3, [1, 2], [True, True, False])
    >>> one_way = FlowNetwork.from_arrays(4, [0, 1, 2], [1, 2, 3], [5, 5, 7], reverse=[0, 0, 0])
    >>> [min_cut(one_way, 0, [2, 3], nearest=end).edges.tolist() for end in ("source", "sink")]
    [[0], [1]]
    """
    request = checked_request(graph, method, r, threads, nearest, paper, flow=False)
    return cast(Cut, answer(request, checked_sets(graph, s, t)))


def max_flow(
    graph: BaseGraph,
    s: Terminals | None = None,
    t: Terminals | None = None,
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
    *,
    nearest: str | None = None,
    paper: bool = False,
) -> Flow:
    """Find a maximum flow with no circulation, and the cut that proves it.

    Parameters
    ----------
    graph, s, t, method, r, threads, nearest, paper
        As for `min_cut`, whose bounds on the time also hold. A flow by pseudoflow takes O(n m) more at worst.

    Returns
    -------
    Flow

    Raises
    ------
    InputError
        As `min_cut` does, and if a path of infinite capacity joins a source to a sink.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> max_flow(PlanarGraph.from_arrays(3, [0, 2, 0], [1, 1, 2], [3, 2, 1]), 0, 2).flow.tolist()
    [2, -2, 1]
    """
    request = checked_request(graph, method, r, threads, nearest, paper, flow=True)
    return cast(Flow, answer(request, checked_sets(graph, s, t)))


def min_cuts(
    graph: BaseGraph,
    pairs: Iterable[Sequence[Terminals]],
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
    *,
    nearest: str | None = None,
    paper: bool = False,
) -> Iterator[Cut]:
    """Check all pairs, and then yield their minimum cuts in order, one pair to a thread.

    Parameters
    ----------
    pairs : iterable of (s, t)
    graph, method, r, threads, nearest, paper
        As for `min_cut`. In an undirected plane graph, "auto" builds a `ClusterIndex` if that pays.

    Yields
    ------
    Cut

    Raises
    ------
    InputError
        As `min_cut` does. An unknown terminal is reported at once, with its pair's number.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> graph = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 2])
    >>> [cut.value for cut in min_cuts(graph, [(0, 1), (0, 2), (1, [0, 2])])]
    [3, 2, 5]
    """
    request = checked_request(graph, method, r, threads, nearest, paper, flow=False)
    return cast(Iterator[Cut], answers(request, checked_pairs(graph, pairs)))


def max_flows(
    graph: BaseGraph,
    pairs: Iterable[Sequence[Terminals]],
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
    *,
    nearest: str | None = None,
    paper: bool = False,
) -> Iterator[Flow]:
    """Check all pairs, and then yield their maximum flows in order.

    Parameters
    ----------
    graph, pairs, method, r, threads, nearest, paper
        As for `min_cuts`. A flow takes at least linear time by any method, so "auto" builds no index.

    Yields
    ------
    Flow

    Raises
    ------
    InputError
        As `min_cuts` and `max_flow` do.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> graph = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 2])
    >>> [flow.flow.tolist() for flow in max_flows(graph, [(0, 1), (2, 0)])]
    [[3, 0], [-2, -2]]
    """
    request = checked_request(graph, method, r, threads, nearest, paper, flow=True)
    return cast(Iterator[Flow], answers(request, checked_pairs(graph, pairs)))


class ClusterIndex:
    """The dense distance graphs of a graph's dual, built once and then asked about any pair.

    A cut's value takes about n^(2/3) time at the default `r`; its edges and sides are found when first read.
    Terminal sets change the graph, so each such question builds an index of its own.

    Parameters
    ----------
    graph : PlanarGraph, or a FlowNetwork that is undirected and planar
    r, threads, paper
        As for `min_cut`.

    Raises
    ------
    InputError
        If the graph is directed or not planar, or has capacities on vertices.

    Examples
    --------
    >>> from planarcut.families import towns
    >>> instance = towns(40)
    >>> index = ClusterIndex(instance.graph())
    >>> s, t = instance.terminals[:2]
    >>> index.min_cut(s, t).value == index.max_flow(t, s).value == min_cut(index.graph, s, t).value
    True
    """

    def __init__(
        self, graph: BaseGraph, r: int | None = None, threads: int | None = None, *, paper: bool = False
    ) -> None:
        request = checked_request(graph, "clustered", r, threads, None, paper, flow=False)
        # With a scaler of its own, it keeps its index whatever other calls cache on the graph.
        self._request = request = request._replace(scaler=graph.scaler.fresh())
        plane = request.plane()
        assert plane is not None
        index = index_of(plane, request)
        self.graph, self.paper, self.r = graph, request.paper, index.r
        self.partition: Partition = index.partition

    def min_cut(self, s: Terminals, t: Terminals, *, nearest: str | None = None) -> Cut:
        """Find a minimum cut.

        Parameters
        ----------
        s, t, nearest
            As for `planarcut.min_cut`, whose errors this shares. `nearest` needs a flow, and so at least linear time.

        Returns
        -------
        Cut

        Examples
        --------
        >>> from planarcut import PlanarGraph
        >>> ClusterIndex(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 2])).min_cut(0, 2).edges.tolist()
        [1]
        """
        return cast(Cut, self._answer(s, t, nearest, flow=False))

    def max_flow(self, s: Terminals, t: Terminals, *, nearest: str | None = None) -> Flow:
        """Find a maximum flow, in at least linear time.

        Parameters
        ----------
        s, t, nearest
            As for `planarcut.max_flow`, whose errors this shares.

        Returns
        -------
        Flow

        Examples
        --------
        >>> from planarcut import PlanarGraph
        >>> ClusterIndex(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 2])).max_flow(2, 0).flow.tolist()
        [-2, -2]
        """
        return cast(Flow, self._answer(s, t, nearest, flow=True))

    def _answer(self, s: Terminals, t: Terminals, nearest: str | None, flow: bool) -> Cut | Flow:
        request = self._request._replace(nearest=checked_nearest(nearest), wants_flow=flow)
        return answer(request, checked_sets(self.graph, s, t))

    def __repr__(self) -> str:
        return f"<ClusterIndex: {len(self.partition)} clusters, r = {self.r}>"

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        """The matrices are several times as large as the graph, so a copy builds its own."""
        return partial(ClusterIndex, paper=True) if self.paper else ClusterIndex, (self.graph, self.r)
