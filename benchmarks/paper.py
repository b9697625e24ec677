"""The paper's own steps: how their time grows, and how much slower they are than the default."""

import math
from collections import defaultdict
from functools import partial
from statistics import median

import planarcut
from benchmarks.harness import agree, in_child, table, timed
from benchmarks.runs import build, certify, our_flow
from planarcut.families import FAMILIES, Instance
from planarcut.support.phases import observe

HARD = "cylinder", "tube", "helix", "towns"
LONG = 5.0  # seconds; a longer run is steady enough to stand alone


class Clock:
    """Adds up the seconds of each phase."""

    def __init__(self) -> None:
        self.seconds: defaultdict[str, float] = defaultdict(float)

    def begin(self, name: str) -> None:
        pass

    def end(self, name: str, seconds: float) -> None:
        self.seconds[name] += seconds

    def advance(self, done: int, total: int) -> None:
        pass


def one_flow(instance: Instance, method: str) -> tuple[float, float, float]:
    """Return the seconds of a flow from scratch, those of them that removed circulations, and its value."""
    graph, (s, t), clock = build(instance), instance.terminals[:2], Clock()
    with observe(clock):
        seconds, flow = timed(partial(planarcut.max_flow, graph, s, t, method, paper=True))
    certify(instance, flow)
    return seconds, clock.seconds["remove circulations"], flow.value


def median_flow(instance: Instance, method: str, repeats: int) -> list[float]:
    runs = [in_child(one_flow, instance, method)]
    while len(runs) < repeats and runs[0][0] < LONG:
        runs.append(in_child(one_flow, instance, method))
    return [median(column) for column in zip(*runs, strict=True)]


def run(side: int, repeats: int) -> None:
    rows = []
    one_flow(FAMILIES["cylinder"](12, 1), "clustered")  # so that no import is timed
    for family in HARD:
        small, large = (FAMILIES[family](size, 1) for size in (round(side / math.sqrt(10)), side))
        default = our_flow(large, repeats)
        for method in "reif", "clustered":
            before = median_flow(small, method, repeats)[0]
            after, removing, value = median_flow(large, method, repeats)
            agree(family, {"default": default.value, method: value})
            rows.append([family, method, before, after, after / before, removing, after / default.solve])
    table(
        f"Seconds of a flow with `--paper`, from scratch, at {side * side // 10:,} and at {side * side:,} vertices.",
        ["Family", "Method", "Smaller", "Larger", "Growth", "Of which circulations", "Over the default"],
        rows,
    )
