"""Many samples of one small lattice: `with_capacities` and a cut, against PyMaxflow's build and solve."""

from benchmarks.harness import agree, duration, median_time, table
from benchmarks.peers import Problem, boykov_kolmogorov
from planarcut import min_cut
from planarcut.families import cylinder

SAMPLES = {16: 200, 32: 200, 64: 20}  # by side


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


def run(side: int, repeats: int) -> None:
    rows = [compare(small, count, 2 * repeats + 1) for small, count in SAMPLES.items()]
    table("The mean time for a sample of `cylinder`:", ["Side", "Samples", "PyMaxflow", "planarcut", "Ratio"], rows)
