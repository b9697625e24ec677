"""Which calls the backend leaves to NetworkX. Both functions return True, or the reason to decline.

NetworkX asks before every call, including the many small ones that it makes itself. So nothing here reads more than a
fixed part of the graph, or imports a solver.
"""

import re
from itertools import chain, islice
from typing import Any

import networkx

from planarcut.networkx_support.info import BUILT_IN

RELEASE = tuple(map(int, re.findall(r"\d+", networkx.__version__)[:2]))
NAMED = 99  # the position of a parameter that is given only by name, or not at all
LONG_NUMBERS = 4  # times the least size is needed if the capacities may take several rounds of scaling
SHORT = 1 << 40
OURS = "planarcut."  # one of our functions as flow_func is a request for this backend


class Rule:
    """Where NetworkX has a function's parameters, and the least size at which the backend keeps up on any shape.

    A graph's size is its nodes plus its arcs, and an undirected edge is two arcs. `key` names the capacities.
    """

    def __init__(self, least: int, parameters: str) -> None:
        names = parameters.split()
        self.least, self.graph = least, names[0]
        self.key = next((name for name in names if name in ("capacity", "weight")), "")
        self.key_at, self.flow_func, self.cutoff, self.auxiliary = (
            names.index(name) if name in names else NAMED for name in (self.key, "flow_func", "cutoff", "auxiliary")
        )


RULES = {
    name: Rule(least, parameters)
    for names, least, parameters in [
        ("maximum_flow maximum_flow_value minimum_cut minimum_cut_value", 600, "flowG _s _t capacity flow_func"),
        ("gomory_hu_tree", 600, "G capacity flow_func"),
        ("stoer_wagner", 100, "G weight"),
        ("edge_connectivity node_connectivity minimum_edge_cut minimum_node_cut", 0, "G s t flow_func cutoff"),
        ("local_edge_connectivity local_node_connectivity", 0, "G s t flow_func auxiliary residual cutoff"),
        ("minimum_st_edge_cut minimum_st_node_cut", 0, "G s t flow_func auxiliary residual"),
        ("edge_disjoint_paths", 9, "G s t flow_func cutoff auxiliary residual"),
        ("node_disjoint_paths", 0, "G s t flow_func cutoff auxiliary residual"),
        ("average_node_connectivity", 0, "G flow_func"),
        ("all_pairs_node_connectivity", 0, "G nbunch flow_func"),
    ]
    for name in names.split()
}


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Decline a call whose answer depends on the caller's own function or auxiliary digraph."""
    rule, count = RULES[name], len(args)
    if (at := rule.auxiliary) != NAMED and (
        (args[at] if at < count else kwargs.get("auxiliary")) is not None
        or (args[at + 1] if at + 1 < count else kwargs.get("residual")) is not None
    ):
        return "only NetworkX can use an auxiliary digraph or its residual network"
    flow_func = args[rule.flow_func] if rule.flow_func < count else kwargs.get("flow_func")
    if flow_func is None or (getattr(flow_func, "__module__", None) or "").startswith((BUILT_IN, OURS)):
        return True
    if rule.key and not callable(flow_func):
        return True  # and raise NetworkX's error
    return "only NetworkX can run a flow_func of the caller's own"


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Decline a call that NetworkX may finish sooner. It does not ask if `backend=` is given."""
    rule, count = RULES[name], len(args)
    flow_func = args[rule.flow_func] if rule.flow_func < count else kwargs.get("flow_func")
    if flow_func is not None and getattr(flow_func, "__module__", "").startswith(OURS):
        return True
    key = args[rule.key_at] if rule.key_at < count else kwargs.get(rule.key, rule.key)
    if callable(key) and (RELEASE < (3, 7) or rule.key == "weight"):
        return True  # NetworkX would take the function for an attribute's name
    if kwargs.get("residual") is not None:
        return "NetworkX has no residual network to build"
    cutoff = args[rule.cutoff] if rule.cutoff < count else kwargs.get("cutoff")
    if cutoff is not None and (
        rule.key or (flow_func is not None and getattr(flow_func, "__name__", "") != "edmonds_karp")
    ):
        return "NetworkX's algorithm may overshoot the cutoff"
    if not rule.least:
        return True  # even on two nodes, NetworkX's own inner calls would each cost a further dispatch
    rows = (args[0] if args else kwargs[rule.graph])._adj.values()
    if not _reaches(rows, rule.least):
        return "the graph is small"
    if rule.key and not (_are_short(rows, key) or _reaches(rows, LONG_NUMBERS * rule.least)):
        return "the graph is small, for capacities that are not short integers"
    return True


def _reaches(rows: Any, size: int) -> bool:
    for row in rows:
        size -= 1 + len(row)
        if size <= 0:
            return True
    return False


def _are_short(rows: Any, key: Any) -> bool:
    """Judge by the first few edges."""
    edges = islice(chain.from_iterable(row.values() for row in rows), 16)
    return not callable(key) and all(type(amount := data.get(key, 1)) is int and amount < SHORT for data in edges)
