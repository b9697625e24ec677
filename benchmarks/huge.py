"""Ten times the usual size: ten million vertices at side 1000. The large graphs are solved once each."""

import math

from benchmarks.scale import Growth, cut_and_flow, show_memory
from planarcut.families import FAMILIES


def run(side: int, repeats: int) -> None:
    large, growth = round(side * math.sqrt(10)), Growth()
    for name in ("cylinder", "helix", "towns"):
        family = FAMILIES[name]
        growth.add(name, cut_and_flow(family(side, 1), repeats), cut_and_flow(family(large, 1), 1))
    growth.show(side, large)
    show_memory(("cylinder", "towns"), large)
