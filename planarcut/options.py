"""Checks on the options that several entry points take."""

from numbers import Integral

from planarcut.errors import InputError

METHODS = ("auto", "reif", "clustered")
LEAST_R = 16


def checked_method(method: object) -> str:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r:.60}")
    return method


def checked_r(r: object) -> int:
    if isinstance(r, bool) or not isinstance(r, Integral) or int(r) < LEAST_R:
        raise InputError(f"r, the most vertices in a cluster, must be a whole number from {LEAST_R} up, not {r!r:.60}")
    return int(r)
