"""Which calls the backend leaves to NetworkX. Both functions return True, or the reason to decline.

NetworkX asks before every call, including the many small ones that it makes itself. So nothing here reads more than a
fixed part of the graph, or imports a solver.
"""

from itertools import chain, islice
from typing import Any

# The functions; the size from which the backend keeps up on the graphs that suit it least; and NetworkX's parameters.
# A graph's size is its nodes plus its arcs, and an undirected edge is two arcs.
_TABLE = [
    ("maximum_flow maximum_flow_value minimum_cut minimum_cut_value", 600, "flowG _s _t capacity flow_func"),
    ("gomory_hu_tree", 600, "G capacity flow_func"),
    ("stoer_wagner", 100, "G weight"),
    ("edge_connectivity minimum_edge_cut", 0, "G s t flow_func cutoff"),
    ("node_connectivity minimum_node_cut", 0, "G s t flow_func"),
    ("local_edge_connectivity minimum_st_edge_cut", 0, "G s t flow_func auxiliary residual cutoff"),
    ("local_node_connectivity minimum_st_node_cut", 0, "G s t flow_func auxiliary residual cutoff"),
    ("edge_disjoint_paths node_disjoint_paths", 0, "G s t flow_func cutoff auxiliary residual"),
    ("average_node_connectivity", 0, "G flow_func"),
    ("all_pairs_node_connectivity", 0, "G nbunch flow_func"),
]
LEAST_SIZE = {name: size for names, size, _ in _TABLE for name in names.split()}
PARAMETERS = {name: parameters.split() for names, _, parameters in _TABLE for name in names.split()}
LONG_NUMBERS = 4  # times that size is needed if the capacities may take several rounds of scaling
SHORT = 1 << 40


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Decline a call whose answer depends on the caller's own function or auxiliary graph."""
    parameters = PARAMETERS[name]
    given = _by_name(parameters, args, kwargs)
    if "auxiliary" in parameters and (given.get("auxiliary") is not None or given.get("residual") is not None):
        return "only NetworkX can use an auxiliary digraph or its residual network"
    flow_func = given.get("flow_func")
    if flow_func is None or is_built_in(flow_func) or _is_ours(flow_func):
        return True
    return "only NetworkX can run a flow_func of the caller's own"


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Decline a call that NetworkX may finish sooner. It does not ask if `backend=` is given."""
    parameters = PARAMETERS[name]
    given = _by_name(parameters, args, kwargs)
    flow_func = given.get("flow_func")
    if flow_func is not None and _is_ours(flow_func):
        return True
    if given.get("residual") is not None:
        return "NetworkX has no residual network to build"
    key = "capacity" if "capacity" in parameters else "weight" if "weight" in parameters else None
    if given.get("cutoff") is not None and (key or getattr(flow_func, "__name__", "edmonds_karp") != "edmonds_karp"):
        return "NetworkX's algorithm may overshoot the cutoff"
    rows, least = given[parameters[0]]._adj.values(), LEAST_SIZE[name]
    if not _reaches(rows, least):
        return "the graph is small"
    if key and not _reaches(rows, LONG_NUMBERS * least) and not _are_short(rows, given.get(key, key)):
        return "the graph is small, for capacities that are not short integers"
    return True


def is_built_in(flow_func: Any) -> bool:
    """Whether this is one of NetworkX's own algorithms, which all solve the same problem."""
    return str(getattr(flow_func, "__module__", "")).startswith("networkx.algorithms.flow.")


def _is_ours(flow_func: Any) -> bool:
    """One of planarcut's functions as flow_func is a request for this backend."""
    return str(getattr(flow_func, "__module__", "")).startswith("planarcut.")


def _by_name(parameters: list[str], args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    return dict(zip(parameters, args, strict=False), **kwargs)


def _reaches(rows: Any, size: int) -> bool:
    for row in rows:
        if (size := size - 1 - len(row)) <= 0:
            return True
    return False


def _are_short(rows: Any, key: Any) -> bool:
    """Judge by the first few edges."""
    edges = islice(chain.from_iterable(row.values() for row in rows), 16)
    return not callable(key) and all(type(amount := data.get(key, 1)) is int and amount < SHORT for data in edges)
