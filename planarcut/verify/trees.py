"""Checks a Gomory-Hu tree.

Each branch is shown to be a cut of its capacity, and a minimum one between its two ends. Then for any pair, the
lightest branch on the path between them is a minimum cut: it separates them, and whatever separates them also
separates the ends of some branch on that path.
"""

from decimal import Decimal

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.capacities import INFINITE
from planarcut.support.arrays import Array
from planarcut.verify.arithmetic import INFINITY, agree, capacity_multiples, exactly, precision, scaled, shown, too_long
from planarcut.verify.claims import (
    FlowFinder,
    Graph,
    TreeClaim,
    Verdict,
    WrongResultError,
    check_lengths,
    check_only_edges,
    check_vertices,
    name,
    refuse,
    reverse_capacities,
    unchecked,
)
from planarcut.verify.demands import prove_connected


def check_cut_tree(graph: Graph, claim: TreeClaim, solver: FlowFinder | None = None) -> Verdict:
    """Prove that a tree gives a minimum cut for every pair of vertices of an undirected graph.

    All the branches' cuts are added up in O(m log n) time. Each then needs a flow, which the checker finds
    itself; most of them touch only a few edges.

    Parameters
    ----------
    graph : Graph
    claim : TreeClaim
    solver : callable, optional
        As for `check_cut`. It is asked only for a flow that the checker's plain search finds too slowly.

    Returns
    -------
    Verdict

    Raises
    ------
    WrongResultError
        If the branches are no spanning tree, or one is not a minimum cut of its capacity.
    InputError
        If the graph is directed, or has capacities or amounts on its vertices.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> triangle = PlanarGraph.from_arrays(3, [0, 1, 2], [1, 2, 0], [1, 2, 4])
    >>> check_cut_tree(triangle, TreeClaim(np.array([1, 2]), np.array([2, 0]), [3, 5], True)).headline
    'The tree gives a minimum cut for every pair of its 3 vertices.'
    """
    check_only_edges(graph, "a cut tree")
    if reverse_capacities(graph) is not None:
        raise InputError("a cut tree belongs to an undirected graph")
    children, parents, claimed, exact = claim.children, claim.parents, claim.capacities, claim.exact
    others = unchecked(claim, ("children", "parents", "capacities", "exact"))
    check_lengths("the tree", children, parents, claimed)
    with exactly():
        true, rounded = _cuts_below(graph, *_ancestors(graph, claim), children)
        refuse(
            np.array([not agree(a, b, exact) for a, b in zip(claimed, true, strict=True)], bool),
            lambda i: (
                f"the branch above {name(graph, children[i])} has capacity {shown(claimed[i])}, "
                f"but the edges round the vertices below it add up to {shown(true[i])}"
            ),
        )
        if exact:
            refuse(rounded, lambda i: too_long(f"an edge in the cut of the branch above {name(graph, children[i])}"))
        # Ties go in a random but fixed order, which keeps the flows round a long cycle short.
        order = sorted(np.random.default_rng(0).permutation(len(true)).tolist(), key=true.__getitem__, reverse=True)
        proof = prove_connected(graph, children[order], parents[order], [true[i] for i in order], exact, solver)
    facts = [
        "the branches form one tree on all the vertices",
        f"the edges round the vertices below each branch add up to its capacity {precision(exact)}",
    ]
    if proof.unproved:
        gap = f"that the cuts are minimum: {proof.unproved:,} of the flows were not found"
        return Verdict("The tree's branches are cuts of their capacities.", facts, [gap, *others])
    facts.append(f"flows show that no cut between a branch's ends is cheaper, {precision(proof.exact)}")
    gaps = ["that no cut is cheaper by less than one part in 1e9"] * (exact and not proof.exact)
    return Verdict(f"The tree gives a minimum cut for every pair of its {graph.n:,} vertices.", facts, gaps + others)


def _ancestors(graph: Graph, claim: TreeClaim) -> tuple[list[Array], Array]:
    """Check that the branches are a tree. Return each vertex's ancestors 1, 2, 4, ... steps up, and its depth."""
    children, parents = claim.children, claim.parents
    check_vertices(graph, children, "the tree")
    check_vertices(graph, parents, "the tree")
    refuse(np.bincount(children) > 1, lambda x: f"the tree gives {name(graph, x)} more than one parent")
    if len(children) != max(graph.n - 1, 0):
        raise WrongResultError(f"the tree has {len(children):,} branches for {graph.n:,} vertices")
    parent, depth = np.arange(graph.n, dtype=np.int32), np.zeros(graph.n, np.int64)
    parent[children], depth[children] = parents, 1
    is_root, jumps = depth == 0, [parent]
    while not is_root[jumps[-1]].all() and len(jumps) <= graph.n.bit_length():
        depth = depth + depth[jumps[-1]]
        jumps.append(jumps[-1][jumps[-1]])
    refuse(~is_root[jumps[-1]], lambda x: f"the branches above {name(graph, x)} go round in a cycle")
    return jumps, depth


def _cuts_below(graph: Graph, jumps: list[Array], depth: Array, vertices: Array) -> tuple[list[Decimal], Array]:
    """For each of the vertices, add up the edges that have just one end in its subtree.

    Also return whether each sum is finite and has a capacity in it that was rounded.
    """
    swap = depth[graph.u] < depth[graph.v]
    low, high = np.where(swap, graph.v, graph.u), np.where(swap, graph.u, graph.v)
    gap = depth[low] - depth[high]
    for bit, jump in enumerate(jumps):
        low = np.where(gap >> bit & 1, jump[low], low)
    for jump in reversed(jumps):
        apart = jump[low] != jump[high]
        low, high = np.where(apart, jump[low], low), np.where(apart, jump[high], high)
    meeting, unit = np.where(low == high, low, jumps[0][low]), int(graph.capacities.exponent.min(initial=0))
    upwards, parent = np.argsort(-depth)[:-1].tolist(), jumps[0].tolist()

    def below(weights: Array) -> list[int]:
        """An edge counts at both its ends, and is taken off twice where their paths to the root meet."""
        own = np.zeros(graph.n, weights.dtype)
        for ends, amounts in (graph.u, weights), (graph.v, weights), (meeting, -2 * weights):
            np.add.at(own, ends, amounts)
        sums: list[int] = own.tolist()
        for x in upwards:
            sums[parent[x]] += sums[x]
        return sums

    finite = below(capacity_multiples(graph.capacities, unit))
    endless = below((graph.capacities.digits == INFINITE).astype(np.int64))
    rounded = np.zeros(graph.n, bool)
    if graph.capacities.any_rounded:
        rounded = np.array(below(np.bincount(graph.capacities.rounded, minlength=len(graph.u))), bool)
        rounded &= np.array(endless) == 0
    return [INFINITY if endless[x] else scaled(finite[x], unit) for x in vertices.tolist()], rounded[vertices]
