"""What a user would write without us: read a map with the usual library, and call pseudoflow.

Run as `python map_scripts.py KIND GRAPH SOURCES SINKS END`, where a raster has its zones in the place of the two
sets, and END is `source` or `sink`: where pseudoflow starts. It prints the value. Capacities must be whole numbers, or
halves in a raster.
"""

import sys
from typing import Any

import numpy as np
import thinhpf


def pseudoflow(n: int, tail: Any, head: Any, capacity: Any, sources: Any, sinks: Any, end: str) -> int:
    if end == "sink":  # the reversed network has the same cuts
        tail, head, sources, sinks = head, tail, sinks, sources
    merged = np.arange(n, dtype=np.uint32)
    merged[sources], merged[sinks] = sources[0], sinks[0]
    tail, head = merged[tail], merged[head]
    useful = (tail != head) & (head != sources[0]) & (tail != sinks[0])
    solver = thinhpf.hpf(n, int(useful.sum()), root_order="lifo")
    solver.add_node(n)
    solver.set_source(int(sources[0]))
    solver.set_sink(int(sinks[0]))
    solver.add_edges(tail[useful], head[useful], capacity[useful].astype(np.int32))
    solver.mincut()
    return int(solver.compute_maxflow())


def links(u: Any, v: Any, capacity: Any, *question: str) -> int:
    *terminals, end = question
    sources, sinks = (np.loadtxt(path, np.int64, ndmin=1) for path in terminals)
    return pseudoflow(int(max(u.max(), v.max())) + 1, u, v, capacity, sources, sinks, end)


def tntp(path: str, *question: str) -> float:
    table = np.loadtxt(path, comments=["~", "<"], usecols=(0, 1, 2))
    return links(table[:, 0].astype(np.int64), table[:, 1].astype(np.int64), table[:, 2], *question)


def layer(path: str, *question: str) -> float:
    import pyogrio

    meta, _, _, columns = pyogrio.raw.read(path)
    fields = dict(zip(meta["fields"], columns, strict=True))
    return links(fields["u"], fields["v"], fields["capacity"], *question)


def raster(path: str, zones: str, end: str) -> float:
    import rasterio

    with rasterio.open(path) as costs, rasterio.open(zones) as labels:
        cost, label = costs.read(1, masked=True), labels.read(1).ravel()
    cell, present, values = (
        np.arange(cost.size).reshape(cost.shape),
        ~np.ma.getmaskarray(cost).ravel(),
        cost.data.ravel(),
    )
    u, v = np.append(cell[:, :-1], cell[:-1]), np.append(cell[:, 1:], cell[1:])
    joined = present[u] & present[v]
    u, v = u[joined], v[joined]
    doubled = np.tile(values[u] + values[v], 2)
    terminals = np.flatnonzero(label == 1), np.flatnonzero(label == 2)
    return pseudoflow(cost.size, np.append(u, v), np.append(v, u), doubled, *terminals, end) / 2


if __name__ == "__main__":
    print(globals()[sys.argv[1]](*sys.argv[2:]))
