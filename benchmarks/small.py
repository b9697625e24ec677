"""Small graphs, where the cost of a call counts: the wide families with no rotation, and samples of one lattice."""

from dataclasses import replace
from functools import partial
from statistics import geometric_mean

from benchmarks.harness import agree, duration, median_time, table
from benchmarks.peers import Problem, boykov_kolmogorov, race_in_turns
from benchmarks.wide import problem_of
from benchmarks.wide_families import NONPLANAR, ONE_WAY, Question
from planarcut import min_cut
from planarcut.families import cylinder
from planarcut.support.threads import building_threads

SAMPLES = {16: 200, 32: 200, 64: 20}  # by side
SIDE = 60


def compare(side: int, count: int, repeats: int) -> list[object]:
    samples = [cylinder(side, seed) for seed in range(count)]
    lattice, (s, t) = samples[0].graph(), samples[0].terminals
    builds = [boykov_kolmogorov(Problem.of(sample)) for sample in samples]
    ours, values = median_time(
        lambda: tuple(min_cut(lattice.with_capacities(sample.capacity), s, t).value for sample in samples), repeats
    )
    peer, theirs = median_time(lambda: tuple(build()() for build in builds), repeats)
    agree(f"side {side}", {"planarcut": values, "PyMaxflow": theirs})
    return [side, count, duration(peer / count), duration(ours / count), peer / ours]


def build_and_cut(question: Question, threads: int | None = None) -> int:
    with building_threads(threads):
        cut = min_cut(question.network(), question.sources, question.sinks, threads=threads)
    _ = cut.edges
    return int(cut.value)


def run(side: int, repeats: int) -> None:
    rows, ratios = [], []
    for name, family in (ONE_WAY | NONPLANAR).items():
        question = replace(family(SIDE, 1), rotation=None)
        peer, theirs, ours = race_in_turns(problem_of(question), partial(build_and_cut, question), 20 * repeats)
        ratios.append(theirs / ours)
        rows.append([name, peer, duration(theirs), duration(ours), ratios[-1]])
    table(
        f"The total time at {SIDE**2:,} vertices:",
        ["Family", "Fastest peer", "Peer", "planarcut", "Ratio"],
        [*rows, ["geometric mean", "", "", "", geometric_mean(ratios)]],
    )
    rows = [compare(small, count, 2 * repeats + 1) for small, count in SAMPLES.items()]
    table("The mean time for a sample of `cylinder`:", ["Side", "Samples", "PyMaxflow", "planarcut", "Ratio"], rows)
