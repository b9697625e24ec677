"""Checks an r-partition, recounting its borders and, in the plane, its holes.

A cluster's faces are traced on its own edges, in their order round each vertex. Such a face is a hole if, at some
vertex, it skips an edge of another cluster, and so differs from the graph's own face.
"""

from collections.abc import Sequence

import numpy as np

from planarcut.graph.base import BaseGraph
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.support.arrays import Array
from planarcut.verify.claims import (
    PartitionClaim,
    Verdict,
    WrongResultError,
    check_ids,
    check_lengths,
    check_vertices,
    name,
    not_checked,
    refuse,
    unchecked,
)
from planarcut.verify.connectivity import components


def check_partition(graph: BaseGraph, claim: PartitionClaim) -> Verdict:
    """Check the clusters of an r-partition, and recount every figure that it gives, in O(m log m) time.

    Parameters
    ----------
    graph : PlanarGraph or FlowNetwork
        Holes are counted in a PlanarGraph's embedding. A FlowNetwork has no faces, so its claim must count no holes.
    claim : PartitionClaim

    Returns
    -------
    Verdict

    Raises
    ------
    WrongResultError
        If an edge is not in exactly one cluster, a cluster is too large, or a border or a count is wrong.

    Examples
    --------
    >>> graph = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [1, 1])
    >>> halves = PartitionClaim(16, [np.array([0]), np.array([1])], [np.array([1])] * 2, [1, 1], {})
    >>> check_partition(graph, halves).headline
    'The partition is valid for r = 16.'
    """
    check_lengths("the list of clusters", claim.edges, claim.borders, *([] if claim.holes is None else [claim.holes]))
    count = len(claim.edges)
    cluster = _cluster_of_edge(graph, claim)
    corner = graph.tail.astype(np.int64) * count + np.repeat(cluster, 2)  # each dart's vertex, as part of one cluster
    members = np.sort(corner)
    members = members[_run_starts(members)]
    vertex, owner = np.divmod(members, max(count, 1))

    sizes = np.bincount(owner, minlength=count)
    refuse(sizes > min(claim.r, graph.n), lambda c: f"cluster {c} has {sizes[c]:,} vertices, but r is {claim.r}")
    is_border = np.bincount(vertex, minlength=graph.n) > 1
    _check_borders(graph, claim, members[is_border[vertex]])

    true = {
        "clusters": count,
        "border_vertices": int(is_border.sum()),
        "max_vertices": int(sizes.max(initial=0)),
        "border_sum": sum(map(len, claim.borders)),
        "max_border": max(map(len, claim.borders), default=0),
    }
    facts = [
        f"every edge is in exactly one cluster, of {count:,} in all",
        f"the most vertices in a cluster is {true['max_vertices']:,}",
        f"the {true['border_vertices']:,} border vertices are right: at most {true['max_border']:,} a cluster",
    ]
    if claim.holes is not None or claim.summary.keys() & {"holes", "max_holes"}:
        if not isinstance(graph, PlanarGraph):
            raise WrongResultError("it counts holes, but the graph has no plane embedding, and so no faces")
        holes = _checked_holes(graph, claim, cluster, corner)
        true |= {"holes": sum(holes), "max_holes": max(holes, default=0)}
        facts.append(f"the holes are right, recounted from the embedding: at most {true['max_holes']:,} a cluster")
    gaps = unchecked(claim, ("r", "edges", "borders", "holes", "summary"))
    for key, given in claim.summary.items():
        if key not in true:
            gaps.append(not_checked(key, "the summary"))
        elif given != true[key] or isinstance(given, bool):
            raise WrongResultError(f"the summary's {key} is {given!s:.40}, but should be {true[key]}")
    return Verdict(f"The partition is valid for r = {claim.r:,}.", facts, gaps)


def _cluster_of_edge(graph: BaseGraph, claim: PartitionClaim) -> Array:
    refuse(np.array([not len(edges) for edges in claim.edges], bool), lambda c: f"cluster {c} has no edge")
    ids, owners = _flattened(claim.edges)
    check_ids(graph, ids, "the partition")
    cluster = np.full(graph.m, -1)
    cluster[ids] = owners
    refuse(cluster < 0, lambda edge: f"edge {edge} is in no cluster")
    return cluster


def _check_borders(graph: BaseGraph, claim: PartitionClaim, true: Array) -> None:
    count = len(claim.borders)
    vertices, owners = _flattened(claim.borders)
    check_vertices(graph, vertices, "a border")
    given = np.sort(vertices * count + owners)

    def fault(corner: int, verb: str, reason: str = "") -> str:
        return f"the border of cluster {corner % count} {verb} {name(graph, corner // count)}{reason}"

    refuse(given[1:] == given[:-1], lambda i: fault(given[i], "repeats"))
    refuse(~np.isin(true, given), lambda i: fault(true[i], "lacks"))
    refuse(~np.isin(given, true), lambda i: fault(given[i], "has", ", which it does not share with another"))


def _checked_holes(graph: PlanarGraph, claim: PartitionClaim, cluster: Array, corner: Array) -> list[int]:
    """Return each cluster's number of holes, which must be what the claim says, if it does."""
    rotation = graph.embedding.rotation
    by_corner = rotation[np.argsort(corner[rotation], kind="stable")]
    in_graph, in_cluster = _next_darts(rotation, graph.tail[rotation]), _next_darts(by_corner, corner[by_corner])
    face = components(2 * graph.m, np.arange(2 * graph.m), in_cluster)
    holes = np.bincount(cluster[np.unique(face[in_cluster != in_graph]) >> 1], minlength=len(claim.edges)).tolist()
    if (given := claim.holes) is not None:
        refuse(
            np.array([true != said for true, said in zip(holes, given, strict=True)], bool),
            lambda c: f"cluster {c} is said to have {given[c]} holes, but has {holes[c]}",
        )
    return list(holes)


def _flattened(lists: Sequence[Array]) -> tuple[Array, Array]:
    """Return all the items, and which list each is from."""
    lengths = np.array([len(items) for items in lists], np.int64)
    return np.concatenate([np.empty(0, np.int64), *lists]), np.repeat(np.arange(len(lists)), lengths)


def _run_starts(keys: Array) -> Array:
    return np.flatnonzero(np.diff(keys, prepend=-1))


def _next_darts(darts: Array, keys: Array) -> Array:
    """Return the dart after each on its face, given darts in counter-clockwise runs of equal key."""
    starts, before = _run_starts(keys), np.arange(-1, len(darts) - 1)
    before[starts] = np.append(starts, len(darts))[1:] - 1
    following = np.empty(len(darts), np.int32)
    following[darts ^ 1] = darts[before]
    return following
