"""Kernels that make pieces of the dual, join them into one network, and find a curve across its faces."""

import cython
import numpy as np

from planarcut.support.arrays import Ints


def trace_runs(following: Ints, starts: Ints, node: Ints, rotation: Ints) -> int:
    """Number the chains of `following` that begin at `starts`, and then its cycles. Return how many.

    `node` starts as -1, and gets the number of each dart's chain or cycle. `rotation` gets the darts in that order.
    """
    nodes = done = 0
    with cython.nogil:
        for i in range(len(starts) + len(following)):
            dart = starts[i] if i < len(starts) else i - len(starts)
            nodes += node[dart] < 0
            while dart >= 0 and node[dart] < 0:
                node[dart], rotation[done] = nodes - 1, dart
                dart, done = following[dart], done + 1
    return nodes


class NetworkBuilder:
    """Fills the arrays of a network. The last two arcs of a port link it to the next and previous ports of its face.

    A *port arc* leads from a port into its block. In the embedding a block counts as a single node, so a walk round a
    face that enters it by one slot leaves it by the slot before. The `twin` of a port arc is therefore the port arc of
    the slot before.
    """

    def __init__(self, first: Ints, head: Ints, length: Ints, dart: Ints, twin: Ints) -> None:
        self.first, self.head, self.length, self.dart, self.twin = first, head, length, dart, twin
        self.nodes = self.arcs = self.first[0] = 0

    def lay_blocks(self, block_first: Ints) -> None:
        """Add a port for each slot, with the slot's number, so call this first. Each has its port arc and two links."""
        with cython.nogil:
            for block in range(len(block_first) - 1):
                before = block_first[block + 1] - 1
                for slot in range(block_first[block], block_first[block + 1]):
                    self._add(~slot, 0, ~(2 * (len(self.first) + slot)), 3 * before)
                    self._end_node(True)
                    before = slot

    def lay(self, first: Ints, head: Ints, length: Ints, dart: Ints, twin: Ints, ports: int) -> None:
        """Append a network that has no blocks. Its first `ports` nodes are ports, and get space for their links."""
        nodes, arcs = self.nodes, self.arcs
        with cython.nogil:
            for node in range(len(first) - 1):
                for arc in range(first[node], first[node + 1]):
                    self._add(
                        nodes + head[arc],
                        length[arc],
                        dart[arc],
                        arcs + twin[arc] + 2 * min(head[arc], ports),
                    )
                self._end_node(node < ports)

    def link(self, ports: Ints, nodes: Ints, onward: Ints, previous: Ints) -> None:
        """Join each port ports[i], which is node nodes[i], to its `onward` and `previous` port.

        Links have length 0 and negative ids.
        """
        node_of: Ints = np.empty(len(onward), np.int32)
        with cython.nogil:
            for i in range(len(ports)):
                node_of[ports[i]] = nodes[i]
            for i in range(len(ports)):
                node, ahead, behind = nodes[i], node_of[onward[ports[i]]], node_of[previous[ports[i]]]
                self.arcs = self.first[node + 1] - 2
                self._add(ahead, 0, ~(2 * node), self.first[ahead + 1] - 1)
                self._add(behind, 0, ~(2 * behind + 1), self.first[behind + 1] - 2)

    def _add(self, head: int, length: int, dart: int, twin: int) -> None:
        arc = self.arcs
        self.head[arc], self.length[arc], self.dart[arc], self.twin[arc] = head, length, dart, twin
        self.arcs += 1

    def _end_node(self, is_port: bool) -> None:
        self.arcs += 2 * is_port
        self.nodes += 1
        self.first[self.nodes] = self.arcs


def cross_faces(first: Ints, head: Ints, twin: Ints, start: int, goal: int, entry: Ints, queue: Ints) -> int:
    """Find a curve from the face left of arc `start` to the face left of arc `goal` that crosses the fewest arcs.

    `entry` starts as -1. Return the number of arcs crossed, and leave them in `queue`, in reverse order. The curve
    crosses each from its right to its left.
    """
    front, back, count, queue[0] = 0, 1, 0, start
    with cython.nogil:
        while entry[goal] < 0 and front < back:
            door = arc = queue[front]
            front += 1
            while entry[arc] < 0:
                entry[arc] = door
                other = twin[arc]
                if head[arc] >= 0 and entry[other] < 0:
                    queue[back], back = other, back + 1
                node = head[arc] if head[arc] >= 0 else ~head[other]
                arc = (other if other > first[node] else first[node + 1]) - 1
        door = entry[goal]
        while door != start and door >= 0:
            queue[count], count = door, count + 1
            door = entry[twin[door]]
    return count
