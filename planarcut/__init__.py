"""Minimum cuts, maximum flows and r-partitions of undirected planar graphs.

Names load on first use, so that importing the package costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition as Partition
    from planarcut.clusters.partition import r_partition as r_partition
    from planarcut.errors import InputError as InputError
    from planarcut.errors import NotPlanarError as NotPlanarError
    from planarcut.graph.planar_graph import PlanarGraph as PlanarGraph
    from planarcut.graph.results import Cut as Cut
    from planarcut.graph.results import Flow as Flow

__version__ = "0.1.0"

_HOMES = {
    "Cut": "graph.results",
    "Flow": "graph.results",
    "InputError": "errors",
    "NotPlanarError": "errors",
    "Partition": "clusters.partition",
    "PlanarGraph": "graph.planar_graph",
    "r_partition": "clusters.partition",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name in ("families", "formats"):
        return import_module(f"planarcut.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'planarcut' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"planarcut.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
