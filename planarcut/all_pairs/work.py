"""The counts of work of the global cut and the cut tree."""

from dataclasses import dataclass

from planarcut.support.work import Work


@dataclass
class CutWork(Work):
    """Adds the arcs that local searches scanned, and the s-t cuts of whole minors that took over from them."""

    arcs: int = 0
    planar_cuts: int = 0
