"""Linear passes over an embedding: faces, spanning trees and floods."""

import cython

from planarcut.arrays import Ints


def link_darts(tail: Ints, rotation: Ints, first: Ints, after: Ints) -> int:
    """Fill `first`, and `after`, which starts as zeros, with 1 + the next dart round each dart's face.

    Return the first position where the rotation repeats a dart or leaves vertex order, or -1.
    """
    darts, i = len(rotation), 0
    with cython.nogil:
        for vertex in range(len(first) - 1):
            first[vertex] = start = i
            while i < darts and tail[rotation[i]] == vertex:
                i += 1
            if i > start:
                before = rotation[i - 1]
                for start in range(first[vertex], i):
                    dart = rotation[start]
                    if after[dart ^ 1] != 0:
                        return start
                    after[dart ^ 1] = before + 1
                    before = dart
        first[len(first) - 1] = i
    return i if i < darts else -1


def _walk(start: int, number: int, done: int, links: Ints, face_darts: Ints) -> int:
    dart = start
    while links[dart] > 0:
        following = links[dart] - 1
        links[dart] = ~number
        face_darts[done] = dart
        done += 1
        dart = following
    return done


def trace_faces(rotation: Ints, spreading: bool, links: Ints, face_first: Ints, face_darts: Ints, across: Ints) -> int:
    """Turn `links` from link_darts' `after` into each dart's face, and return the number of faces.

    Faces are numbered as the vertices meet them or, if `spreading`, breadth first through the dual.
    """
    done = faces = front = 0
    with cython.nogil:
        for i in range(len(rotation)):
            dart = rotation[i]
            while True:
                if links[dart] > 0:
                    face_first[faces] = done
                    done = _walk(dart, faces, done, links, face_darts)
                    faces += 1
                if not spreading or front == done:
                    break
                dart = face_darts[front] ^ 1
                front += 1
        face_first[faces] = done
        for i in range(done):
            links[i] = ~links[i]
        for i in range(done):
            across[i] = links[face_darts[i] ^ 1]
    return faces


def grow_trees(first: Ints, rotation: Ints, tail: Ints, component: Ints, tree_dart: Ints, queue: Ints) -> int:
    """Search breadth first. `component` starts as -1; tree darts lead to the root. Return how many trees."""
    count = 0
    with cython.nogil:
        for root in range(len(component)):
            if component[root] >= 0:
                continue
            component[root], tree_dart[root], queue[0] = count, -1, root
            front, back = 0, 1
            while front < back:
                vertex = queue[front]
                front += 1
                for i in range(first[vertex], first[vertex + 1]):
                    twin = rotation[i] ^ 1
                    if component[tail[twin]] < 0:
                        component[tail[twin]], tree_dart[tail[twin]], queue[back] = count, twin, tail[twin]
                        back += 1
            count += 1
    return count


def climb(tail: Ints, tree_dart: Ints, vertex: int, darts: Ints) -> int:
    """List the darts from a vertex to its root, and return how many."""
    count = 0
    with cython.nogil:
        while tree_dart[vertex] >= 0:
            darts[count] = tree_dart[vertex]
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
