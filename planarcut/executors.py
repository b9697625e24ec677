"""Many questions about one graph, spread over the workers of any `concurrent.futures.Executor`.

The graph travels to a worker once for each batch of pairs. Answers come back without it, and are attached to
the caller's copy.
"""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from numbers import Integral
from typing import Any

from planarcut.errors import InputError
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.results import Cut, Flow
from planarcut.solve import max_flows, min_cuts

Pair = tuple[Any, Any]
Parts = tuple[tuple[Any, ...], tuple[Any, ...]]  # the arguments of Cut after the graph, and of Flow after the cut


def map_cuts(
    executor: Executor,
    graph: PlanarGraph,
    pairs: Iterable[Pair],
    method: str = "auto",
    r: int | None = None,
    batch: int = 64,
) -> Iterator[Cut]:
    """Submit the pairs in batches, and yield each one's minimum cut in order."""
    return (Cut(graph, *cut) for cut, _ in _submit(executor, False, graph, pairs, method, r, batch))


def map_flows(
    executor: Executor,
    graph: PlanarGraph,
    pairs: Iterable[Pair],
    method: str = "auto",
    r: int | None = None,
    batch: int = 64,
) -> Iterator[Flow]:
    """Submit the pairs in batches, and yield each one's maximum flow in order."""
    return (Flow(Cut(graph, *cut), *flow) for cut, flow in _submit(executor, True, graph, pairs, method, r, batch))


def _submit(
    executor: Executor,
    flows: bool,
    graph: PlanarGraph,
    pairs: Iterable[Pair],
    method: str,
    r: int | None,
    batch: int,
) -> Iterator[Parts]:
    if not isinstance(batch, Integral) or batch < 1:
        raise InputError(f"batch must be a whole number from 1 up, not {batch!r}")
    listed = list(pairs)
    starts = range(0, len(listed), batch)
    return _collect([executor.submit(_solve, flows, graph, listed[i : i + batch], method, r) for i in starts])


def _collect(futures: list[Future[list[Parts]]]) -> Iterator[Parts]:
    futures.reverse()
    try:
        while futures:
            yield from futures.pop().result()
    finally:
        for future in futures:
            future.cancel()


def _solve(flows: bool, graph: PlanarGraph, pairs: Sequence[Pair], method: str, r: int | None) -> list[Parts]:
    """Run on a worker, with one thread: the executor decides how many run at once."""
    if flows:
        return [(_parts(flow.cut), (flow.units, flow.unit)) for flow in max_flows(graph, pairs, method, r, 1)]
    return [(_parts(cut), ()) for cut in min_cuts(graph, pairs, method, r, 1)]


def _parts(cut: Cut) -> tuple[Any, ...]:
    return cut.source, cut.sink, cut.exact_value, cut.exact, cut.method, cut.darts, cut.work
