"""Checks on the options that several entry points take."""

from numbers import Integral

from planarcut.errors import InputError

METHODS = ("auto", "reif", "clustered")
NETWORK_METHODS = (*METHODS, "pseudoflow")  # for a graph that does not change
NEAREST = ("source", "sink")
LEAST_R = 16


def checked_method(method: object, methods: tuple[str, ...] = METHODS) -> str:
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"method must be one of {', '.join(methods)}, not {method!r:.60}")
    return method


def checked_nearest(nearest: object) -> str | None:
    if nearest is None or (isinstance(nearest, str) and nearest in NEAREST):
        return nearest
    raise InputError(f"nearest must be 'source', 'sink' or None, not {nearest!r:.60}")


def checked_r(r: object) -> int:
    if isinstance(r, bool) or not isinstance(r, Integral) or int(r) < LEAST_R:
        raise InputError(f"r, the most vertices in a cluster, must be a whole number from {LEAST_R} up, not {r!r:.60}")
    return int(r)
