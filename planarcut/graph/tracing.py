"""Linear passes over an embedding: faces, spanning trees and reachability."""

import cython

from planarcut.support.arrays import Ints

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch


def link_darts(tail: Ints, rotation: Ints, first: Ints, after: Ints, heads: Ints, start: int, stop: int) -> int:
    """Fill `first`, `after` and `heads` from the rotation.

    `after` starts as zeros, and after[d] becomes ~e, where e is the dart that follows d round its face. heads[i]
    becomes the head of rotation[i]. Only the vertices whose first dart is in rotation[start:stop] are handled, so that
    threads may share the work.
    Return the first position where the rotation repeats a dart or leaves vertex order, or -1.
    """
    darts, i = len(rotation), start
    with cython.nogil:
        vertex = tail[rotation[i - 1]] if i > 0 else -1
        while i < darts and tail[rotation[i]] == vertex:
            i += 1
        while i < stop:
            if tail[rotation[i]] < vertex:
                return i
            while vertex < tail[rotation[i]]:
                vertex += 1
                first[vertex] = i
            start = i
            while i < darts and tail[rotation[i]] == vertex:
                dart = rotation[min(i + 32, darts - 1)]
                prefetch(cython.address(tail[0]), dart)
                prefetch(cython.address(after[0]), dart)
                dart = rotation[i] ^ 1
                if after[dart] != 0:
                    return i
                after[dart], heads[i] = ~rotation[max(i - 1, 0)], tail[dart]
                i += 1
            after[rotation[start] ^ 1] = ~rotation[i - 1]
    return -1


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


def trace_faces(rotation: Ints, spreading: bool, links: Ints, face_first: Ints, face_darts: Ints) -> int:
    """Trace the faces, and return their number. `links` starts as `after` of `link_darts`, and gets each dart's face.

    Faces are numbered in the order of the rotation or, if `spreading`, breadth first through the dual. In that order
    each step round a face may miss the cache, so the first few darts of the coming faces are prefetched.
    """
    done = faces = front = 0
    with cython.nogil:
        for i in range(len(rotation)):
            if done == len(rotation):
                break
            prefetch(cython.address(links[0]), rotation[min(i + 64, len(rotation) - 1)])
            if links[rotation[i]] < 0:
                face_first[faces] = done
                done = _walk(rotation[i], faces, done, links, face_darts)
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


def grow_trees(first: Ints, heads: Ints, component: Ints, parent: Ints, queue: Ints) -> int:
    """Search breadth first, and return how many trees there are. `component` starts as zeros, `parent` as -1.

    A vertex's `parent` is the position in the rotation of the dart that reached it, or -2 at a root.
    """
    count = 0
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
