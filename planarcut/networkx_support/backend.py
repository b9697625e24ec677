"""The object behind `backend="planarcut"`. NetworkX calls each function here in place of its own of that name.

The backend has no graph type of its own. Each call reads the NetworkX graph again, so a change to a capacity is never
hidden by a stale copy. Under `backend_priority` any NetworkX call loads this module, so it imports no solver until one
is needed.
"""

import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from planarcut.networkx_support.declining import can_run as can_run
from planarcut.networkx_support.declining import should_run as should_run
from planarcut.networkx_support.info import FUNCTIONS


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def _entry(module: str, name: str) -> Callable[..., Any]:
    load = cache(lambda: getattr(import_module(f"planarcut.networkx_support.{module}"), name))

    def call(graph: Any, /, *args: Any, **kwargs: Any) -> Any:
        # NetworkX has cached the conversion, which is the graph itself. The next call would warn that it may be stale.
        if kept := getattr(graph, "__networkx_cache__", None):
            kept.get("backends", {}).pop("planarcut", None)
        return load()(graph, *args, **kwargs)

    return call


class _QuickToMiss(ModuleType):
    """NetworkX looks here for every function that it runs. A plain module words an error for each that it lacks."""

    __getattribute__ = object.__getattribute__


sys.modules[__name__].__class__ = _QuickToMiss
globals().update({name: _entry(module, name) for module, notes in FUNCTIONS.items() for name in notes})
