"""Seeded random plane multigraphs of every awkward kind, as plain arrays.

    for case in cases(200, seed=1, sizes=(2, 60)):
        cut = min_cut(case.graph(), case.s, case.t)

A case is a *shape*, perhaps thinned and cluttered (loops, parallel edges, bridges, further components,
isolated vertices), with capacities of some *style*, perhaps heavy terminals, and shuffled numbering.
`repr(case)` is the call that makes it again. Nothing here depends on the package, except `Case.graph`.
"""

import random
from dataclasses import dataclass
from math import inf, isqrt

import numpy as np

EAST, NORTH, WEST, SOUTH = range(4)


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    n: int
    u: np.ndarray
    v: np.ndarray
    capacity: np.ndarray
    rotation: np.ndarray | None
    s: int
    t: int
    recipe: str = "Case(...)"

    def __repr__(self):
        return self.recipe

    @property
    def m(self):
        return len(self.u)

    def graph(self):
        from planarcut.graph.planar_graph import PlanarGraph

        return PlanarGraph.from_arrays(self.n, self.u, self.v, self.capacity, self.rotation)


class Sketch:
    """A plane multigraph under construction. The *corner* of a dart lies just counter-clockwise of it."""

    def __init__(self, n=0, edges=(), ends=None):
        """Each edge is (u, v, key at u, key at v); a vertex's darts go counter-clockwise by key."""
        self.tail = [end for edge in edges for end in edge[:2]]
        self.around = [[] for _ in range(n)]
        self.ends = ends  # the shape's natural terminals
        self.capacity = None  # the shape's own capacities, for its first edges
        keys = [key for edge in edges for key in edge[2:]]
        for dart in sorted(range(len(keys)), key=keys.__getitem__):
            self.around[self.tail[dart]].append(dart)

    def add_vertex(self):
        self.around.append([])
        return len(self.around) - 1

    def add_edge(self, x, corner_x, y, corner_y):
        """Join a corner of x to one of y (None at a vertex with no edge); return the dart that leaves x."""
        dart = len(self.tail)
        self.tail += [x, y]
        self.attach(dart, x, corner_x)
        self.attach(dart + 1, y, corner_y)
        return dart

    def attach(self, dart, vertex, corner):
        darts = self.around[vertex]
        darts.insert(0 if corner is None else darts.index(corner) + 1, dart)
        self.tail[dart] = vertex

    def detach(self, dart):
        self.around[self.tail[dart]].remove(dart)
        self.around[self.tail[dart ^ 1]].remove(dart ^ 1)

    def chord(self, a, b):
        """Join the corners of two darts of one face."""
        return self.add_edge(self.tail[a], a, self.tail[b], b)

    def sprout(self, vertex, rng):
        """Hang a new leaf in a random corner of the vertex."""
        darts = self.around[vertex]
        return self.add_edge(vertex, rng.choice(darts) if darts else None, self.add_vertex(), None)

    def next(self, dart, steps=1):
        """Walk along the face on the left of the dart."""
        for _ in range(steps):
            darts = self.around[self.tail[dart ^ 1]]
            dart = darts[darts.index(dart ^ 1) - 1]
        return dart

    def random_dart(self, rng):
        return rng.randrange(len(self.tail))


def triangulation(rng, size):
    """A simple triangulation: vertices dropped into faces, then random flips."""
    sketch = Sketch(3, [(0, 1, 0, 1), (1, 2, 0, 1), (2, 0, 0, 1)])
    for _ in range(size - 3):
        a = sketch.random_dart(rng)
        b, c = sketch.next(a), sketch.next(a, 2)
        spoke = sketch.add_edge(sketch.tail[a], a, sketch.add_vertex(), None)
        sketch.chord(sketch.chord(spoke ^ 1, b), c)
    for _ in range(rng.choice([0, size, 2 * size])):
        dart = sketch.random_dart(rng)
        left, right = sketch.next(dart, 2), sketch.next(dart ^ 1, 2)
        x, y = sketch.tail[left], sketch.tail[right]
        if x != y and all(sketch.tail[d ^ 1] != y for d in sketch.around[x]):
            sketch.detach(dart)
            sketch.attach(dart, x, left)
            sketch.attach(dart ^ 1, y, right)
    return sketch


def grid(rng, size):
    """A rectangular grid, with diagonals in none, some or all of its squares."""
    width = rng.randint(max(2, isqrt(size) // 2), max(2, isqrt(size)))
    n = width * max(1, size // width)
    edges = _lattice(n, width, [(x, x + 1) for x in range(n) if (x + 1) % width])
    share = rng.choice([0, 0, 0.3, 1])
    for x in range(n - width):
        if (x + 1) % width and rng.random() < share:
            edges.append((x, x + width + 1, 0.5, 2.5) if rng.random() < 0.5 else (x + 1, x + width, 1.5, 3.5))
    return Sketch(n, edges)


def sides(rng, size):
    """A grid between two terminals on its outer face."""
    width = max(1, isqrt(size - 2))
    n = width * max(1, (size - 2) // width)
    return _capped(n, width, [(x, x + 1) for x in range(n) if (x + 1) % width])


def cylinder(rng, size, girth=None):
    girth = girth or rng.randint(max(1, isqrt(size) // 2), isqrt(size) + 1)
    n = girth * max(1, (size - 2) // girth)
    return _capped(n, girth, [(x, x - x % girth + (x + 1) % girth) for x in range(n)])


def tube(rng, size):
    return cylinder(rng, size, rng.randint(2, 5))


def helix(rng, size):
    """A wound strand, in half the cases with the capacities that make shortest dual paths wind with it."""
    n = max(1, size - 2)
    width = rng.randint(max(1, isqrt(n) // 2), isqrt(n))
    sketch = _capped(n, width, [(x, x + 1) for x in range(n - 1)])
    if rng.random() < 0.5:
        sketch.capacity = [1000] * (n - 1) + [rng.randint(100, 102) for _ in range(n - width)]
    return sketch


def rings(rng, size):
    """Nested cycles of unequal lengths, each joined to the next by one spoke or many."""
    edges, inner, n = [], range(1), 1
    while len(inner) > 1 or n == 1:
        outer = range(n, n + (rng.randint(2, 2 * isqrt(size)) if n < size - 2 else 1))
        if len(outer) > 1:
            edges += [(x, x + 1 if x + 1 in outer else n, EAST, WEST) for x in outer]
        count = rng.randint(1, len(inner) + len(outer))
        spokes = zip(sorted(rng.choices(inner, k=count)), sorted(rng.choices(outer, k=count)), strict=True)
        edges += [(x, y, NORTH - k / count, SOUTH + k / count) for k, (x, y) in enumerate(spokes)]
        inner, n = outer, outer.stop
    return Sketch(n, edges, (0, n - 1))


def wheel(rng, size):
    """A hub of huge degree inside a huge face."""
    rim = range(1, max(size, 4))
    edges = [(x, x + 1 if x + 1 in rim else 1, EAST, WEST) for x in rim] + [(0, x, -x, SOUTH) for x in rim]
    return Sketch(rim.stop, edges)


def tree(rng, size):
    """Anything from a path to a bush."""
    sketch, reach = Sketch(1), rng.choice([1, 3, size])
    for n in range(1, size):
        sketch.sprout(rng.randrange(max(0, n - reach), n), rng)
    return sketch


def tangle(rng, size):
    """A tree with chords across its faces: cut vertices, and loops and parallel edges that enclose things."""
    sketch = tree(rng, size)
    for _ in range(rng.randint(1, 3 * size)):
        dart = sketch.random_dart(rng)
        sketch.chord(dart, sketch.next(dart, rng.randrange(12)))
    return sketch


def _lattice(n, width, eastward):
    return [(x, y, EAST, WEST) for x, y in eastward] + [(x, x + width, NORTH, SOUTH) for x in range(n - width)]


def _capped(n, width, eastward):
    edges = _lattice(n, width, eastward)
    edges += [(n, k, -k, SOUTH) for k in range(width)] + [(n + 1, n - width + k, k, NORTH) for k in range(width)]
    return Sketch(n + 2, edges, (n, n + 1))


SHAPES = {f.__name__: f for f in (triangulation, grid, sides, cylinder, tube, helix, rings, wheel, tree, tangle)}
_SHAPE_MIX = [*SHAPES, "triangulation", "triangulation", "triangulation", "grid", "cylinder", "rings"]

STYLES = {
    "wide": lambda rng, m: rng.choices(range(1, 1001), k=m),
    "ties": lambda rng, m: rng.choices((1, 2, 3), k=m),
    "unit": lambda rng, m: [1] * m,
    "zeros": lambda rng, m: rng.choices((0, 0, 1, 2, 5, 9), k=m),
    "close": lambda rng, m: rng.choices(range(100, 104), k=m),
    "skewed": lambda rng, m: [int(2 ** (20 * rng.random())) for _ in range(m)],
}

# Ways to turn a case's integer capacity into a more troublesome number.
NUMBERS = {
    "decimals": lambda rng, c: c / rng.choice([10, 1000]),
    "floats": lambda rng, c: c * rng.random(),
    "past 32 bits": lambda rng, c: c * 2**32 % 2**50 + rng.randrange(3),
    "near 63 bits": lambda rng, c: 2**63 - 1 - c * rng.choice([1, 2**20]),
    "2**63 - 1 as infinity": lambda rng, c: 2**63 - 1 if rng.random() < 0.35 else c,
    "infinity": lambda rng, c: inf if rng.random() < 0.35 else c,
    "1e-12 with 1e12": lambda rng, c: float(f"{c}e{rng.choice([-12, -12, 0, 12])}"),
    "1e-300 with 1e300": lambda rng, c: float(f"{c}e{rng.choice([-300, -300, 290])}"),
    "every magnitude": lambda rng, c: 10 ** rng.uniform(-300, 300),
}


def _clutter(sketch, rng, connected):
    """Add loops, parallel edges, bridges and, unless `connected`, other components and isolated vertices."""
    for _ in range(rng.randint(1, 2 + len(sketch.around) // 4)):
        dart, kind = sketch.random_dart(rng), rng.randrange(4 if connected else 6)
        if kind < 3:  # a loop, a parallel edge or a short chord
            sketch.chord(dart, sketch.next(dart, kind))
        elif kind == 3:
            sketch.sprout(sketch.tail[dart], rng)
        elif kind == 4:
            sketch.add_vertex()
        else:
            sketch.sprout(sketch.add_vertex(), rng)


def _thin(sketch, rng, connected):
    """Remove a random share of the edges; if `connected`, none of a spanning tree."""
    kept = _grow(sketch, rng, 0, len(sketch.around), set()).values() if connected else ()
    spared, share = {dart >> 1 for dart in kept if dart is not None}, rng.choice([0.05, 0.2, 0.45])
    for edge in range(len(sketch.tail) // 2):
        if edge not in spared and rng.random() < share:
            sketch.detach(2 * edge)


def _grow(sketch, rng, root, size, forbidden):
    """Grow a random connected region; return the dart by which each of its vertices was reached."""
    region, frontier = {root: None}, list(sketch.around[root])
    while frontier and len(region) < size:
        dart = frontier.pop(rng.randrange(len(frontier)))
        head = sketch.tail[dart ^ 1]
        if head not in region and head not in forbidden:
            region[head] = dart
            frontier += sketch.around[head]
    return region


def _weigh_terminals(sketch, rng, capacity, s, t, heavy):
    """Make the edges at the terminals heavy, or all edges within a region round each."""
    weight = rng.choice([3, 30, 10**4]) * max(1, *capacity)
    size = 1 if heavy == "terminals" else rng.randint(2, 2 + len(sketch.around) // 4)
    source = _grow(sketch, rng, s, size, {t})
    sink = _grow(sketch, rng, t, size, source)
    for terminal, region, other in ((s, source, sink), (t, sink, source)):
        for x in region:
            for dart in sketch.around[x]:
                head = sketch.tail[dart ^ 1]
                if head in region or (x == terminal and head not in other):
                    capacity[dart >> 1] = weight


def _finish(sketch, rng, capacity, s, t, shuffle, recipe):
    """Number the vertices and the remaining edges, and turn the sketch into arrays."""
    n = len(sketch.around)
    order = list(range(n))
    forward = sorted(dart for darts in sketch.around for dart in darts if not dart & 1)
    if shuffle:
        rng.shuffle(order)
        rng.shuffle(forward)
        forward = [dart ^ rng.getrandbits(1) for dart in forward]
    vertex = {old: new for new, old in enumerate(order)}
    darts = {old ^ back: 2 * edge + back for edge, old in enumerate(forward) for back in (0, 1)}
    u, v = ([vertex[sketch.tail[dart ^ back]] for dart in forward] for back in (0, 1))
    rotation = [darts[dart] for old in order for dart in sketch.around[old]]
    arrays = (np.array(x, np.int64) for x in (u, v, [capacity[dart >> 1] for dart in forward], rotation))
    return Case(n, *arrays, vertex[s], vertex[t], recipe)


def random_case(seed, size, shape=None, *, style=None, heavy=None, plain=False, connected=False):
    """Return a case of about `size` vertices (at least 2); what is not given is drawn from the seed.

    `heavy` is "none", "terminals" or "regions". A `plain` case is the bare shape in its natural numbering.
    """
    recipe = f"random_case({seed}, {size}, {shape!r}, {style=}, {heavy=}, {plain=}, {connected=})"
    rng = random.Random(seed)
    sketch = SHAPES[shape or rng.choice(_SHAPE_MIX)](rng, size)
    s, t = sketch.ends if sketch.ends and (plain or rng.random() < 0.8) else rng.sample(range(len(sketch.around)), 2)
    if not plain and rng.random() < 0.4:
        _clutter(sketch, rng, connected)
        if rng.random() < 0.1:
            s, t = rng.sample(range(len(sketch.around)), 2)
    capacity = STYLES[style or rng.choice(list(STYLES))](rng, len(sketch.tail) // 2)
    if sketch.capacity and not style:
        capacity[: len(sketch.capacity)] = sketch.capacity
    if not plain and rng.random() < 0.3:
        _thin(sketch, rng, connected)
    heavy = heavy or rng.choice(["none", "terminals", "terminals", "regions", "regions"])
    if heavy != "none":
        _weigh_terminals(sketch, rng, capacity, s, t, heavy)
    return _finish(sketch, rng, capacity, s, t, not plain and rng.random() < 0.7, recipe)


def cases(count, seed=0, sizes=(2, 40), **options):
    """Yield `count` cases with sizes drawn from the closed range; `options` go to `random_case`."""
    rng = random.Random(seed)
    for _ in range(count):
        yield random_case(rng.getrandbits(48), rng.randint(*sizes), **options)
