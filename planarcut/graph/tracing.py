"""Linear passes over an embedding: faces, spanning trees and reachability."""

import cython
import numpy as np

from planarcut.support.arrays import Array, Ints, empty

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch


def _tail_at(tail: Ints, rotation: Ints, i: int) -> int:
    """Return the tail of rotation[i], or -1 if that is no dart."""
    return tail[rotation[i]] if 0 <= rotation[i] < len(tail) else -1


def _next_vertex(tail: Ints, rotation: Ints, i: int) -> int:
    """Return the first position from i on at which a vertex's darts begin, or the end of the rotation."""
    while 0 < i < len(rotation) and _tail_at(tail, rotation, i) == _tail_at(tail, rotation, i - 1):
        i += 1
    return i


def _begin(first: Ints, done: int, vertex: int, i: int) -> None:
    """Let the darts of each vertex after `done`, up to `vertex`, begin at position i."""
    while done < vertex:
        done += 1
        first[done] = i


def link_darts(
    tail: Ints, rotation: Ints, first: Ints, after: Ints, heads: Ints, start: int, stop: int
) -> Array | None:
    """Fill `first`, `after` and `heads` from the rotation, and return its *corners*, or None if it is out of order.

    `first` and `after` start as zeros. after[d] becomes ~e, where e is the dart that follows d round its face. heads[i]
    becomes the head of rotation[i]. If the rotation repeats a dart, a zero is left in `after`. The corners include each
    dart whose tail is no higher than the vertices before and after it on its face, so every face has one.

    Only the vertices whose first dart is in rotation[start:stop] are handled, so that threads may share the work.
    """
    start, stop = _next_vertex(tail, rotation, start), _next_vertex(tail, rotation, stop)
    found = empty(stop - start, np.int32)
    corners: Ints = found
    if start == stop:
        return found
    darts, n, count = len(rotation), len(first) - 1, 0
    vertex, earlier = _tail_at(tail, rotation, start), _tail_at(tail, rotation, start - 1) if start > 0 else 0
    if not 0 <= earlier <= vertex < n:
        return None
    dart = opening = rotation[start]
    head = heads[start] = tail[dart ^ 1]
    with cython.nogil:
        _begin(first, earlier, vertex, start)
        for i in range(start + 1, stop):
            ahead = rotation[min(i + 32, darts - 1)]
            prefetch(cython.address(tail[0]), ahead)
            prefetch(cython.address(after[0]), ahead)
            coming = rotation[i]
            if cython.cast(cython.size_t, coming) >= cython.cast(cython.size_t, darts):
                count = -1
                break
            behind = heads[i] = tail[coming ^ 1]
            corners[count] = dart
            if tail[coming] == vertex:
                after[coming ^ 1] = ~dart
                count += min(head, behind) >= vertex
            elif vertex < tail[coming] < n:
                after[opening ^ 1] = ~dart
                count += min(head, tail[opening ^ 1]) >= vertex
                _begin(first, vertex, tail[coming], i)
                vertex, opening = tail[coming], coming
            else:
                count = -1
                break
            dart, head = coming, behind
    if count < 0:
        return None
    after[opening ^ 1], corners[count] = ~dart, dart
    if stop == darts:
        _begin(first, vertex, n, stop)
    return found[: count + 1]


def _walk(start: int, number: int, done: int, links: Ints, face_darts: Ints) -> int:
    dart = start
    while links[dart] < 0:
        following = ~links[dart]
        links[dart] = number
        face_darts[done] = dart
        done += 1
        dart = following
    return done


def _onward(links: Ints, dart: int) -> int:
    """Return the next dart of a face that is not yet traced, and otherwise some dart."""
    return max(~links[dart], 0)


def trace_faces(corners: Ints, spreading: bool, links: Ints, face_first: Ints, face_darts: Ints, faces: int) -> int:
    """Trace the faces of some corners, after the first `faces` faces. Return how many there are then.

    `links` starts as `after` of `link_darts`, and gets each dart's face. Faces are numbered in the order of the corners
    or, if `spreading`, breadth first through the dual. In that order each step round a face may miss the cache, so the
    first few darts of the coming faces are prefetched.
    """
    done = front = face_first[faces]
    with cython.nogil:
        for i in range(len(corners)):
            if done == len(links):
                break
            prefetch(cython.address(links[0]), corners[min(i + 32, len(corners) - 1)])
            if links[corners[i]] < 0:
                face_first[faces] = done
                done = _walk(corners[i], faces, done, links, face_darts)
                faces += 1
            while spreading and front < done:
                if front + 96 < done:
                    dart = _onward(links, face_darts[front + 96] ^ 1)
                    prefetch(cython.address(links[0]), dart)
                    dart = _onward(links, _onward(links, face_darts[front + 64] ^ 1))
                    prefetch(cython.address(links[0]), dart)
                    dart = _onward(links, _onward(links, _onward(links, face_darts[front + 32] ^ 1)))
                    prefetch(cython.address(links[0]), dart)
                dart = face_darts[front] ^ 1
                if links[dart] < 0:
                    face_first[faces] = done
                    done = _walk(dart, faces, done, links, face_darts)
                    faces += 1
                front += 1
        face_first[faces] = done
    return faces


def look_across(face: Ints, face_darts: Ints, across: Ints, start: int, stop: int) -> None:
    """Fill part of `across` with the face on the right of each of `face_darts`."""
    with cython.nogil:
        for i in range(start, stop):
            prefetch(cython.address(face[0]), face_darts[min(i + 48, stop - 1)])
            across[i] = face[face_darts[i] ^ 1]


def find_places(rotation: Ints, place: Ints, start: int, stop: int) -> None:
    """Set place[d] to the position of d in the rotation, for the darts of rotation[start:stop]."""
    with cython.nogil:
        for i in range(start, stop):
            place[rotation[i]] = i


def grow_trees(first: Ints, heads: Ints, component: Ints, parent: Ints, queue: Ints, count: int = 0) -> int:
    """Search breadth first, and return how many trees there are. `component` starts as zeros, `parent` as -1.

    A vertex's `parent` is the position in the rotation of the dart that reached it, or -2 at a root. `count` trees have
    been grown already.
    """
    with cython.nogil:
        for root in range(len(parent)):
            if parent[root] != -1:
                continue
            parent[root], queue[0] = -2, root
            front, back = 0, 1
            while front < back:
                if front + 16 < back:
                    prefetch(cython.address(first[0]), queue[front + 16])
                    prefetch(cython.address(heads[0]), first[queue[front + 8]])
                vertex = queue[front]
                front += 1
                for i in range(first[vertex], first[vertex + 1]):
                    if parent[heads[i]] == -1:
                        parent[heads[i]], queue[back] = i, heads[i]
                        back += 1
            for i in range(back if count else 0):
                component[queue[i]] = count
            count += 1
    return count


def grow_in_order(first: Ints, heads: Ints, depth: Ints, parent: Ints, queue: Ints) -> None:
    """Grow the tree of vertex 0 for `grow_trees`, reading memory in order. `depth` starts as the number of vertices.

    A cursor takes the vertices by number, and only those reached behind it are queued. A vertex changes its parent for
    a shallower one, so paths are nearly shortest if neighbours have nearby numbers.
    """
    with cython.nogil:
        depth[0], parent[0] = 0, -2
        for cursor in range(len(parent)):
            if parent[cursor] == -1:
                continue
            queue[0], front, back = cursor, 0, 1
            while front < back:
                vertex = queue[front]
                front += 1
                below = depth[vertex] + 1
                for i in range(first[vertex], first[vertex + 1]):
                    head = heads[i]
                    if depth[head] > below:
                        if head < cursor and parent[head] == -1:
                            queue[back] = head
                            back += 1
                        depth[head], parent[head] = below, i


def count_hops(first: Ints, heads: Ints, hops: Ints, queue: Ints, back: int) -> int:
    """Search breadth first from the first `back` vertices of the queue, and return how many it holds in the end.

    `hops` starts as 0 for those vertices, and as -1 for the others.
    """
    front = 0
    with cython.nogil:
        while front < back:
            vertex = queue[front]
            front += 1
            for i in range(first[vertex], first[vertex + 1]):
                if hops[heads[i]] < 0:
                    hops[heads[i]], queue[back] = hops[vertex] + 1, heads[i]
                    back += 1
    return back


def climb(tail: Ints, rotation: Ints, parent: Ints, vertex: int, darts: Ints) -> int:
    """List the darts from a vertex to its root, and return how many."""
    count = 0
    with cython.nogil:
        while parent[vertex] >= 0:
            darts[count] = rotation[parent[vertex]] ^ 1
            vertex = tail[darts[count] ^ 1]
            count += 1
    return count


def approach(first: Ints, rotation: Ints, tail: Ints, s: int, t: int, budget: int, via: Ints, queue: Ints) -> int:
    """Leave in `queue` the darts of a shortest path from s to t, and return how many, or -1 if over budget.

    `via` starts as zeros, and gets 1 + each reached vertex's dart towards t.
    """
    front, back, count = 0, 1, 0
    with cython.nogil:
        via[t], queue[0] = 1, t
        while via[s] == 0:
            vertex = queue[front]
            front += 1
            budget -= first[vertex + 1] - first[vertex]
            if budget < 0:
                return -1
            for i in range(first[vertex], first[vertex + 1]):
                twin = rotation[i] ^ 1
                if via[tail[twin]] == 0:
                    via[tail[twin]], queue[back] = twin + 1, tail[twin]
                    back += 1
        while s != t:
            queue[count], s = via[s] - 1, tail[(via[s] - 1) ^ 1]
            count += 1
    return count


def flood(first: Ints, rotation: Ints, tail: Ints, removed: Ints, reached: Ints, queue: Ints, back: int) -> None:
    """Mark all that the first `back` vertices of the queue reach without crossing a removed edge."""
    front = 0
    with cython.nogil:
        while front < back:
            vertex = queue[front]
            front += 1
            for i in range(first[vertex], first[vertex + 1]):
                dart = rotation[i]
                head = tail[dart ^ 1]
                if not reached[head] and not removed[dart >> 1]:
                    reached[head], queue[back] = 1, head
                    back += 1
