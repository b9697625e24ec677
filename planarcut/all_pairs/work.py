"""The counts of work of the global cut and the cut tree."""

from dataclasses import dataclass

from planarcut.support.work import Work


@dataclass
class CutWork(Work):
    """Also counts the arcs that local searches scanned, and the s-t cuts, planar or not, where those cost too much."""

    arcs: int = 0
    planar_cuts: int = 0
    general_cuts: int = 0
