"""NetworkX's functions on graphs with capacities, with its checks and its reading of the capacities."""

import math
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

import networkx

from planarcut.errors import InputError
from planarcut.networkx_support import all_pairs
from planarcut.networkx_support.declining import RELEASE
from planarcut.networkx_support.flow_call import FlowCall
from planarcut.networkx_support.reading import Capacity
from planarcut.support.warning import warn

T = TypeVar("T")


def _flow_function(
    answer: Callable[[FlowCall], Any],
    seeks_cut: bool,
    /,
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Capacity = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> Any:
    return _with_networkx_capacities(
        lambda reader: answer(FlowCall(flowG, _s, _t, reader, flow_func, kwargs, seeks_cut)), capacity
    )


maximum_flow = partial(_flow_function, FlowCall.flow, False)
maximum_flow_value = partial(_flow_function, FlowCall.value, False)
minimum_cut = partial(_flow_function, FlowCall.cut, True)
minimum_cut_value = partial(_flow_function, FlowCall.value, True)


def gomory_hu_tree(G: Any, capacity: Capacity = "capacity", flow_func: Any = None) -> Any:
    if not len(G):
        raise networkx.NetworkXError("a Gomory-Hu tree needs a node, and the graph has none")
    if G.is_multigraph():
        raise networkx.NetworkXError("multigraphs are not supported here; use cut_tree on planarcut.from_networkx(G)")
    if flow_func is not None and not callable(flow_func):
        raise networkx.NetworkXError("flow_func must be callable")
    return _with_networkx_capacities(partial(all_pairs.tree_of_cuts, G), capacity)


def stoer_wagner(G: Any, weight: Hashable = "weight", heap: Any = None) -> Any:
    if len(G) < 2:
        raise networkx.NetworkXError(f"a cut needs two nodes, and the graph has {len(G)}")
    if not networkx.is_connected(G):
        raise networkx.NetworkXError("the graph is not connected")

    def read(x: Hashable, y: Hashable, data: dict[Any, Any]) -> Any:
        amount = 0 if x == y else weight(x, y, data) if callable(weight) else data.get(weight, 1)
        if amount < 0:
            raise networkx.NetworkXError(f"edge {(x, y)!r} has a negative weight")
        return amount

    return all_pairs.lightest_cut(G, read)


def _with_networkx_capacities(solve: Callable[[Capacity], T], capacity: Capacity) -> T:
    """Call `solve` with the capacities read as NetworkX reads them.

    So capacity=None names an attribute like any other key, and a negative or NaN capacity counts as 0, with a warning.
    """

    def read(x: Hashable, y: Hashable, data: dict[Any, Any]) -> Any:
        amount = (capacity(x, y, data) or 0) if callable(capacity) else data.get(capacity, math.inf)
        is_hidden = x == y or (amount is None and RELEASE >= (3, 7))
        return amount if not is_hidden and amount > 0 else 0

    try:
        return solve(read if capacity is None else capacity)
    except InputError as error:
        cause = str(error)
    answer = solve(read)
    warn(f"{cause}; as in NetworkX, such edges carry nothing")
    return answer
