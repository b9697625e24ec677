"""Link-cut trees (Sleator and Tarjan) for the dual forest of Klein's algorithm.

This is a forest of rooted trees, each with a label. An edge has a *falling* slack, which `tighten` lowers, and a
*rising* slack, which it raises by as much. The two are swapped when a change of root reverses the edge. Every operation
takes O(log n) amortised time.

The forest is divided into downward paths, and each path is a splay tree of its nodes, topmost on the left. The edges
are the external leaves of that tree, in the places where a node has no child: the leftmost is the edge above the path,
and the rightmost is `none`. So edges are never splayed, and reversing a path needs no special case for them.
- Numbers below `nodes` are nodes, `none` is `nodes` itself, and larger numbers are edges.
- parent[x] is x's parent in the splay tree. At a splay root it is the node above the path, or ~label if there is none.
- falling[x] and rising[x] are the least slacks in x's splay subtree.
- flipped[x] and then shift[x] are lazy updates, already applied to x but not yet to its children. For an edge, flipped
  says whether it has been reversed since it was linked.
"""

import numpy as np

from planarcut.support.arrays import Ints

NO_SLACK = 1 << 62


class SlackForest:
    """Starts as lone nodes, each labelled with its own number. Slacks stay between 0 and 2**60."""

    def __init__(self, nodes: int, edges: int) -> None:
        size = nodes + 1 + edges
        self.none = nodes
        self.child: Ints = np.full(2 * nodes, nodes, np.int32)
        self.parent: Ints = ~np.arange(size, dtype=np.int32)
        self.flipped: Ints = np.zeros(size, np.uint8)
        self.falling: Ints = np.full(size, NO_SLACK, np.int64)
        self.rising: Ints = np.full(size, NO_SLACK, np.int64)
        self.shift: Ints = np.zeros(size, np.int64)
        self.trail: Ints = np.empty(nodes, np.int32)
        self.lost = 0
        self.turned = self.spent = False  # only a forest with a budget is ever spent

    def plant(self, node: int, above: int, edge: int, falling: int, rising: int) -> None:
        """Link a root below another node in O(1) time. Use it only to build the forest, before any other operation."""
        leaf = self._new_edge(edge, falling, rising)
        self.child[2 * node] = leaf
        self.falling[node], self.rising[node] = falling, rising
        self.parent[node] = above

    def link(self, node: int, above: int, edge: int, falling: int, rising: int) -> None:
        """Make the node the root of its tree, and hang it below a node of another tree."""
        self.expose(node)
        leaf = self._new_edge(edge, rising, falling)
        self.flipped[leaf] = 1
        self.child[2 * node + 1] = leaf
        self._pull(node)
        self._flip(node)
        self.parent[node] = above

    def evert(self, node: int, label: int) -> None:
        """Make the node the root of its tree, and give the tree this label."""
        self.expose(node)
        self._flip(node)
        self.parent[node] = ~label

    def expose(self, node: int) -> int:
        """Gather the path from the node to its root in one splay tree; return the tree's label."""
        at, below = node, self.none
        while at >= 0:
            self._splay(at)
            self.child[2 * at + 1] = below
            self._pull(at)
            at, below = self.parent[at], at
        self._splay(node)
        return ~self.parent[node]

    def tighten(self, node: int, label: int) -> int:
        """Lower the falling slacks on the path just exposed until one is 0. Cut that edge, and return it.

        Of several such edges the lowest is cut. The tree below it gets `label`. Afterwards `lost` is the amount by
        which the slacks fell, and `turned` says whether the edge had been reversed since it was linked.
        """
        self.lost = self.falling[node]
        self._lower(node, self.lost)
        above, side = node, 0
        while node < self.none:
            self._push(node)
            side = 1 if self.falling[self.child[2 * node + 1]] == 0 else 0
            above, node = node, self.child[2 * node + side]
        self.turned = self.flipped[node] != 0
        self.child[2 * above + side] = self.none
        self._rise(above)
        beyond = self.child[2 * above + side]
        self.child[2 * above + side] = self.none
        self._pull(above)
        if side == 1:
            self.parent[beyond] = ~label
        else:
            self.parent[beyond] = self.parent[above]
            self.parent[above] = ~label
        return node - self.none - 1

    def _new_edge(self, edge: int, falling: int, rising: int) -> int:
        leaf = self.none + 1 + edge
        self.falling[leaf], self.rising[leaf], self.flipped[leaf] = falling, rising, 0
        return leaf

    def _flip(self, item: int) -> None:
        self.falling[item], self.rising[item] = self.rising[item], self.falling[item]
        self.shift[item] = -self.shift[item]
        self.flipped[item] ^= 1

    def _lower(self, item: int, amount: int) -> None:
        # An item with no edge in its subtree keeps NO_SLACK. Only nodes have children, so only they store a shift.
        amount = amount if self.falling[item] != NO_SLACK else 0
        self.falling[item] -= amount
        self.rising[item] += amount
        self.shift[item] += amount if item < self.none else 0

    def _push(self, node: int) -> None:
        left, right = self.child[2 * node], self.child[2 * node + 1]
        if self.flipped[node]:
            self.flipped[node] = 0
            self.child[2 * node], self.child[2 * node + 1] = right, left
            self._flip(left)
            self._flip(right)
        amount = self.shift[node]
        self.shift[node] = 0
        self._lower(left, amount)
        self._lower(right, amount)

    def _pull(self, node: int) -> None:
        left, right = self.child[2 * node], self.child[2 * node + 1]
        self.falling[node] = min(self.falling[left], self.falling[right])
        self.rising[node] = min(self.rising[left], self.rising[right])

    def _is_top(self, node: int) -> bool:
        above = self.parent[node]
        return above < 0 or (self.child[2 * above] != node and self.child[2 * above + 1] != node)

    def _splay(self, node: int) -> None:
        """Make the node the root of its splay tree."""
        at, depth = node, 0
        while not self._is_top(at):
            at = self.parent[at]
            self.trail[depth] = at
            depth += 1
        for step in range(depth - 1, -1, -1):
            self._push(self.trail[step])
        self._push(node)
        self._rise(node)

    def _rise(self, node: int) -> None:
        """Splay a node whose ancestors have no lazy updates left to push down."""
        while not self._is_top(node):
            above = self.parent[node]
            if not self._is_top(above):
                straight = (self.child[2 * above] == node) == (self.child[2 * self.parent[above]] == above)
                self._rotate(above if straight else node)
            self._rotate(node)
        self._pull(node)

    def _rotate(self, node: int) -> None:
        above = self.parent[node]
        top = self.parent[above]
        side = 1 if self.child[2 * above + 1] == node else 0
        inner = self.child[2 * node + 1 - side]
        if top >= 0:
            place = 2 * top + (1 if self.child[2 * top + 1] == above else 0)
            if self.child[place] == above:
                self.child[place] = node
        self.child[2 * above + side], self.parent[inner] = inner, above
        self.child[2 * node + 1 - side], self.parent[above] = above, node
        self.parent[node] = top
        self._pull(above)
