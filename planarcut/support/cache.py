"""Keeps what was computed from an immutable object on that object, so that both are freed together."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Built = TypeVar("Built")


def cache_of(owner: object) -> dict[Hashable, Any]:
    entries: dict[Hashable, Any] = vars(owner).setdefault("_cache", {})
    return entries


def cached(owner: object, name: Hashable, build: Callable[[], Built], options: object = None) -> Built:
    """Return what `build` returned for this owner and name, or call it if that was with other options.

    The value must not refer to its owner, or only the cycle collector could free them. It is stored once it is
    complete, so an interrupt does no harm. There is no lock: threads that ask at the same moment each build one.
    """
    entries = owner.__dict__.setdefault("_cache", {})
    if (entry := entries.get(name)) is None or entry[0] != options:
        entry = entries[name] = options, build()
    built: Built = entry[1]
    return built
