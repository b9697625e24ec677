"""Klein's multiple-source shortest paths: the distances from all ports of one hole, in O(n log n) time.

The graph is connected and plane. The arcs of node v are first[v]:first[v + 1] in rotation order, and a face is walked
by following each arc with the arc after its twin. The ports divide the hole's face into *gaps*: gap j runs from port j
to port j + 1. The duals of the edges outside a shortest-path tree form a forest on the faces and gaps, with one tree
for each gap. Each edge of that forest stores the *slacks* (reduced lengths) of its two arcs. The arc that belongs to
the parent face is called *falling*, because moving the source lowers its slack.

To move the source from port i to port i + 1, detach the subtree of port i + 1 and colour it blue. Then lower the
distances of all blue nodes together; the amount so far is called the *time*. The edges between blue nodes and the rest
form the forest's path from gap i up to another gap j, and the blue ports are i + 1 to j. When the slack of an arc out
of a blue node reaches 0, the arc *pivots* into the tree, and the subtree of its head turns blue. Of tied arcs the one
lowest in the forest is taken, so that ties cause no extra pivots. If a port x turns blue at time t, then d(i + 1, x) =
d(i, x) - d(i, i + 1) + t. So only the ports of other holes need their depths looked up in a dynamic tree.

Distances are symmetric, so each source needs only those to later ports. Unless ports of other holes are wanted too, a
move ends as soon as the last port is blue. The part of the tree left out of date lies beyond the path to that port,
where no later path needs to go. This saves half of the pivots.

Slacks are at most twice an edge's length, but distances may exceed 64 bits. A distance is therefore kept as two sums,
of the high and of the low bits of its terms, and is saturated only when it is written to the matrix.
"""

import cython
import numpy as np

from planarcut.paths.matrices.lengths import FAR
from planarcut.structures.depth_forest import DepthForest
from planarcut.structures.slack_forest import SlackForest
from planarcut.structures.tournament import Tournaments
from planarcut.support.arrays import Array, Ints

LOW_BITS = 29
LOW_MASK = (1 << 29) - 1
MOVES_AT_ONCE = 32  # moves of the source in one stretch without the interpreter lock


def _saturated_sum(high: int, low: int) -> int:
    """Return high * 2**LOW_BITS + low, which must not be negative, saturated at FAR."""
    high += low >> LOW_BITS
    return FAR if high >= FAR >> LOW_BITS else (high << LOW_BITS) + (low & LOW_MASK)


class MovingSource:
    """One run of Klein's algorithm, which moves the source once round a hole. Lengths are at most 2**58.

    `corners` are the hole's ports and `others` any further ports, each given as the arc after its corner. face[arc] is
    the arc's gap or face: the gaps are numbered from 0 and the remaining faces after them, `faces` in all. `dual` is a
    new forest with a node for each of those, and an edge for each node and each port.
    """

    def __init__(
        self, graph: tuple[Array, ...], face: Ints, faces: int, corners: Array, others: Array, dual: SlackForest
    ) -> None:
        first, head, twin, length = graph
        nodes, ports = len(first) - 1, len(corners)
        self.first: Ints = first
        self.head: Ints = head
        self.twin: Ints = twin
        self.length: Ints = length
        self.face, self.faces = face, faces
        self.port_node: Ints = head[twin[corners]]
        self.other_node: Ints = head[twin[others]]
        self.tree_arc: Ints = np.full(nodes, -1, np.int32)  # the arc into each node
        self.falling_arc: Ints = np.empty(faces + ports, np.int32)  # of each forest edge, when it was linked
        self.high: Ints = np.zeros(ports, np.int64)  # distance from the source, plus a constant
        self.low: Ints = np.zeros(ports, np.int64)
        self.dual = dual
        self.has_others = len(others) > 0
        self.primal = DepthForest(nodes if self.has_others else 0, FAR)
        self.pivots = 0
        self._start(Tournaments(np.array([nodes])))

    def run(self, values: Array, offset: int, columns: Ints) -> bool:
        """Write the ports' rows and columns of the matrix `values`. Return False if the forest is spent before that.

        Port i has the index offset + i there, and others[j] has the index columns[j].
        """
        self.size = len(values)
        self.values: Ints = values.reshape(-1)
        self.offset, self.columns = offset, columns
        ports = len(self.port_node)
        for start in range(0, ports, MOVES_AT_ONCE):
            stop = min(start + MOVES_AT_ONCE, ports)
            with cython.nogil:
                for port in range(start, stop):
                    self._write_row(port)
                    if port + 1 < ports:
                        self.pivots += self._move_source(port)
                    if self.dual.spent:
                        return False
                self._mirror(start, stop)
        return True

    def _start(self, queue: Tournaments) -> None:
        """Build the shortest-path tree of port 0, and its dual forest."""
        nodes = len(self.tree_arc)
        self.order: Ints = np.empty(max(nodes, self.faces), np.int32)
        self.depth_high: Ints = np.zeros(nodes, np.int64)
        self.depth_low: Ints = np.full(nodes, 1 << 62, np.int64)
        self.nontree_first: Ints = np.zeros(self.faces + 2, np.int32)
        self.nontree_arcs: Ints = np.empty(len(self.head), np.int32)
        with cython.nogil:
            self._grow_tree(queue)
            self._list_nontree_arcs()
            self._build_dual_forest()
            for port in range(len(self.port_node)):
                node = self.port_node[port]
                self.high[port], self.low[port] = self.depth_high[node], self.depth_low[node]

    def _grow_tree(self, queue: Tournaments) -> None:
        """Run Dijkstra's algorithm from port 0.

        While it runs, depth_low holds an unsettled node's key, and the bitwise complement of a settled node's low sum.
        """
        queue.fill(0, 0, 0)
        queue.lower(0, self.port_node[0], 0)
        for _ in range(len(self.tree_arc)):
            if queue.least(0) > FAR:
                self._rebase(queue)
            key, node = queue.least(0), queue.winner(0)
            queue.remove(0, node)
            self.depth_low[node] = -1
            if (arc := self.tree_arc[node]) >= 0:
                above = self.head[self.twin[arc]]
                self.depth_high[node] = self.depth_high[above] + (self.length[arc] >> LOW_BITS)
                self.depth_low[node] = self.depth_low[above] - (self.length[arc] & LOW_MASK)
                if self.has_others:
                    self.primal.move(node, above, self.length[arc])
            for arc in range(self.first[node], self.first[node + 1]):
                head, offer = self.head[arc], key + self.length[arc]
                if offer < self.depth_low[head]:
                    self.depth_low[head], self.tree_arc[head] = offer, arc
                    queue.lower(0, head, offer)
        for node in range(len(self.tree_arc)):
            self.depth_low[node] = ~self.depth_low[node]

    def _rebase(self, queue: Tournaments) -> None:
        """Subtract FAR from all queued keys, to avoid overflow.

        The keys differ by at most one edge's length, so this happens to each node at most once.
        """
        count = 0
        while queue.least(0) <= 2 * FAR:
            self.order[count] = queue.winner(0)
            queue.remove(0, self.order[count])
            count += 1
        if count == 0:
            raise ValueError("the graph is not connected")
        for at in range(count):
            self.depth_low[self.order[at]] -= FAR
            queue.lower(0, self.order[at], self.depth_low[self.order[at]])

    def _is_nontree(self, arc: int) -> bool:
        twin = self.twin[arc]
        return self.tree_arc[self.head[arc]] != arc and self.tree_arc[self.head[twin]] != twin

    def _list_nontree_arcs(self) -> None:
        """Group by face the arcs whose edges are outside the tree."""
        for arc in range(len(self.head)):
            self.nontree_first[self.face[arc] + 2] += 1 if self._is_nontree(arc) else 0
        for face in range(self.faces):
            self.nontree_first[face + 2] += self.nontree_first[face + 1]
        for arc in range(len(self.head)):
            if self._is_nontree(arc):
                self.nontree_arcs[self.nontree_first[self.face[arc] + 1]] = arc
                self.nontree_first[self.face[arc] + 1] += 1

    def _build_dual_forest(self) -> None:
        """Build the forest breadth first from the gaps. The edge above a face starts with that face's number."""
        count = len(self.port_node)
        for gap in range(count):
            self.order[gap], self.falling_arc[gap] = gap, -1
        for at in range(self.faces):
            above = self.order[at]
            for place in range(self.nontree_first[above], self.nontree_first[above + 1]):
                arc = self.nontree_arcs[place]
                twin = self.twin[arc]
                if twin != self.falling_arc[above]:
                    face, tail, head = self.face[twin], self.head[twin], self.head[arc]
                    high = self.depth_high[tail] - self.depth_high[head]
                    slack = _saturated_sum(high, self.depth_low[tail] - self.depth_low[head] + self.length[arc])
                    self.dual.plant(face, above, face, slack, 2 * self.length[arc] - slack)
                    self.order[count], self.falling_arc[face] = face, arc
                    count += 1

    def _move_source(self, gap: int) -> int:
        """Move the source from port `gap` to the next, and return the number of pivots."""
        last = len(self.port_node) - 1
        node, edge, blue = self.port_node[gap + 1], self.faces + gap, gap
        if self.tree_arc[node] < 0:
            return 0
        high, low, pivots = 0, 0, 0  # the time is high * 2**LOW_BITS + low
        dropped = self._attach(node, -1)
        while dropped >= 0:
            upper = self.twin[dropped]
            self.falling_arc[edge] = upper
            self.dual.link(self.face[dropped], self.face[upper], edge, 2 * self.length[upper], 0)
            reached = self.dual.expose(gap)
            reached = reached if gap < reached < last else last
            self._record_blue_time(blue, reached, high, low)
            blue = reached
            if (blue == last and not self.has_others) or self.dual.spent:
                return pivots
            edge = self.dual.tighten(gap, gap)
            high += self.dual.lost >> LOW_BITS
            low += self.dual.lost & LOW_MASK
            arc = self.twin[self.falling_arc[edge]] if self.dual.turned else self.falling_arc[edge]
            dropped = self._attach(self.head[arc], arc)
            pivots += 1
        self._record_blue_time(blue, last, high, low)
        self.dual.evert(gap, gap)
        return pivots

    def _attach(self, node: int, arc: int) -> int:
        """Make `arc` the tree arc into the node, or make the node a root if it is -1. Return the arc replaced."""
        dropped = self.tree_arc[node]
        self.tree_arc[node] = arc
        if self.has_others and arc >= 0:
            self.primal.move(node, self.head[self.twin[arc]], self.length[arc])
        elif self.has_others:
            self.primal.move(node, -1, 0)
        return dropped

    def _record_blue_time(self, after: int, until: int, high: int, low: int) -> None:
        """Add the time at which they turned blue to the distances of the ports from after + 1 to `until`."""
        for port in range(after + 1, until + 1):
            self.high[port] += high
            self.low[port] += low

    def _write_row(self, source: int) -> None:
        row, high, low = (self.offset + source) * self.size, self.high[source], self.low[source]
        for port in range(source, len(self.port_node)):
            self.values[row + self.offset + port] = _saturated_sum(self.high[port] - high, self.low[port] - low)
        for other in range(len(self.other_node)):
            self.values[row + self.columns[other]] = self.primal.depth(self.other_node[other])

    def _mirror(self, start: int, stop: int) -> None:
        """Copy the rows of the ports start:stop into their columns, as the matrix is symmetric."""
        start, stop = start + self.offset, stop + self.offset
        for column in range(start, self.offset + len(self.port_node)):
            for row in range(start, min(stop, column)):
                self.values[column * self.size + row] = self.values[row * self.size + column]
        for other in range(len(self.other_node)):
            column = self.columns[other]
            for row in range(start, stop):
                self.values[column * self.size + row] = self.values[row * self.size + column]


def label_faces(following: Ints, corners: Ints, face: Ints) -> int:
    """Number the gaps and then the other faces in `face`, which starts as -1; return how many there are.

    following[arc] is the next arc of its face. Return 0 if the corners are not in order round one face.
    """
    ports = len(corners)
    arc = corners[0]
    for gap in range(ports):
        while arc != corners[gap + 1] if gap + 1 < ports else face[arc] < 0:
            if face[arc] >= 0:
                return 0
            face[arc] = gap
            arc = following[arc]
    faces = ports
    for start in range(len(face)):
        if face[start] < 0:
            arc = start
            while face[arc] < 0:
                face[arc] = faces
                arc = following[arc]
            faces += 1
    return faces
