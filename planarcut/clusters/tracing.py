"""Kernels that make pieces of the dual, join them into one network, and find a curve across its faces."""

import cython
import numpy as np

from planarcut.support.arrays import Ints


def places_among(darts: Ints, wanted: Ints, places: Ints) -> None:
    """Find the place of each wanted dart in `darts`, which ascend, or else -1. All three are equally long.

    The binary searches advance together, so that none waits for its own last step.
    """
    size = len(darts)
    with cython.nogil:
        for i in range(len(darts)):
            places[i] = 0
        while size > 1:
            half = size >> 1
            for i in range(len(darts)):
                places[i] += half * (darts[places[i] + half] <= wanted[i])
            size -= half
        for i in range(len(darts)):
            places[i] = places[i] if darts[places[i]] == wanted[i] else -1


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
        self.nodes = self.first[0] = 0

    def lay_blocks(self, block_first: Ints) -> None:
        """Add a port for each slot, with the slot's number, so call this first. Each has its port arc and two links."""
        with cython.nogil:
            for block in range(len(block_first) - 1):
                before = block_first[block + 1] - 1
                for slot in range(block_first[block], block_first[block + 1]):
                    self._set(3 * slot, ~slot, 0, ~(2 * (len(self.first) + slot)), 3 * before)
                    self.first[slot + 1], before = 3 * slot + 3, slot
        self.nodes = block_first[len(block_first) - 1]

    def lay(self, first: Ints, head: Ints, length: Ints, dart: Ints, twin: Ints, ports: int) -> None:
        """Append a network that has no blocks. Its first `ports` nodes are ports, and get space for their links."""
        nodes, arcs = self.nodes, self.first[self.nodes]
        with cython.nogil:
            for node in range(len(first) - 1):
                for arc in range(first[node], first[node + 1]):
                    back = arcs + twin[arc] + 2 * min(head[arc], ports)
                    self._set(arcs + arc + 2 * min(node, ports), nodes + head[arc], length[arc], dart[arc], back)
                self.first[nodes + node + 1] = arcs + first[node + 1] + 2 * min(node + 1, ports)
        self.nodes += len(first) - 1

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
                out, ahead_end, behind_end = self.first[node + 1] - 2, self.first[ahead + 1], self.first[behind + 1]
                self._set(out, ahead, 0, ~(2 * node), ahead_end - 1)
                self._set(out + 1, behind, 0, ~(2 * behind + 1), behind_end - 2)

    def _set(self, arc: int, head: int, length: int, dart: int, twin: int) -> None:
        self.head[arc], self.length[arc], self.dart[arc], self.twin[arc] = head, length, dart, twin


def cross_faces(first: Ints, head: Ints, twin: Ints, start: int, goal: int, entry: Ints, queue: Ints) -> int:
    """Find a curve from the face left of arc `start` to the face left of arc `goal` that crosses the fewest arcs.

    `entry` starts as -1. Return the number of arcs crossed, and leave them at the start of `queue`, in reverse order.
    The curve crosses each from its right to its left. `queue` needs two more places than there are arcs.

    The search goes breadth first from both ends. An arc's `entry` is twice the arc by which its face was entered, plus
    1 if that was from the goal.
    """
    front, back, count, queue[0], queue[1] = 0, 2, 0, 2 * start, 2 * goal + 1
    near = far = -1  # the doors of the face in which the searches meet
    with cython.nogil:
        while front < back and near < 0:
            door = queue[front]
            arc = door >> 1
            front += 1
            if entry[arc] >= 0 and (entry[arc] ^ door) & 1:
                near, far = (entry[arc] if door & 1 else door) >> 1, (door if door & 1 else entry[arc]) >> 1
            while entry[arc] < 0:
                entry[arc] = door
                other = twin[arc]
                if head[arc] >= 0 and (entry[other] < 0 or (entry[other] ^ door) & 1):
                    queue[back], back = 2 * other + (door & 1), back + 1
                node = head[arc] if head[arc] >= 0 else ~head[other]
                arc = (other if other > first[node] else first[node + 1]) - 1
        while far != goal and far >= 0:
            queue[count], count = twin[far], count + 1
            far = entry[twin[far]] >> 1
        for at in range(count >> 1):
            queue[at], queue[count - 1 - at] = queue[count - 1 - at], queue[at]
        while near != start and near >= 0:
            queue[count], count = near, count + 1
            near = entry[twin[near]] >> 1
    return count
