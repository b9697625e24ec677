"""Put random small graphs through every method, against an independent solver: `make stress`.

Each number gives a plane graph, and a network with some mix of one-way capacities, crossings, terminal sets and
capacities on vertices. It also gives that network with supplies and demands, or a grid, whose bottlenecks are checked
too. One number in sixteen also checks every loss and gain, all the minimum cuts, a global cut, a cut tree and a replay.
Every cut and flow has its whole certificate checked, with and without `nearest`. One number in eight has troublesome
capacities: decimals, floats of any range, 63-bit integers or infinity. A fault is printed as the call that repeats it,
to be run in this folder.
"""

import random
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import repeat
from math import isqrt
from unittest.mock import patch

import click
import test_critical
import test_tied_cuts
from all_pairs import test_global_cuts
from dynamic.test_networks import play

import networks
import ratios
from graphs import NUMBERS, random_case
from planarcut.questions import plan

METHODS = {
    "auto": {"method": "auto"},
    "reif": {"method": "reif"},
    "clustered": {"method": "clustered", "r": 16},  # so small that tiny graphs have clusters and holes
}
OTHER_METHODS = {
    "pseudoflow": {"method": "pseudoflow"},
    "paper's reif": {"method": "reif", "paper": True},
    "paper's clustered": {"r": 16, "paper": True},
}
PLANAR = [METHODS["reif"], METHODS["clustered"], OTHER_METHODS["paper's reif"], OTHER_METHODS["paper's clustered"]]
EVERY = [*PLANAR, OTHER_METHODS["pseudoflow"]]
NEAREST = None, "source", "sink"
BATCH = 500


def check(case):
    """Assert that every usual method gives a proven minimum cut and, if that is finite, a maximum flow."""
    networks.check(networks.Network.of(case), case.graph(), METHODS.values(), [None])


def check_number(number, sizes):
    """Check both planar methods, with and without `paper`, and one method with `nearest`; then the networks."""
    case, rng = numbered_case(number, sizes), random.Random(number)
    plane, graph = networks.Network.of(case), case.graph()
    networks.check(plane, graph, PLANAR, [None])
    networks.check(plane, graph, [rng.choice(EVERY)], [rng.choice(NEAREST)])
    numbers = None if number % 8 else rng.choice(list(NUMBERS))
    network = networks.random_network(number, rng.randint(*sizes), numbers=numbers)
    networks.check(network, None, [{}, OTHER_METHODS["pseudoflow"]], [rng.choice(NEAREST)])
    if rng.random() < 0.5:
        network, graph = networks.random_grid(number, max(2, 2 * isqrt(rng.randint(*sizes))), numbers)
    else:
        network = networks.with_amounts(network, number, numbers)
        graph = network.graph()
    with patch.multiple(plan, LEAST_SIDE=0, LEAST_CELLS=0):  # so that `lattice` takes grids as small as these
        networks.check(network, graph, [{}, OTHER_METHODS["pseudoflow"]], [rng.choice(NEAREST)])
        ratios.check(network, graph)
    if number % 16 == 0:
        numbers = rng.choice([None, None, *NUMBERS])
        test_critical.check(test_critical.any_network(number // 16, min(sizes[1], 14), numbers))
        test_tied_cuts.check(test_tied_cuts.small_network(number // 16))
        test_global_cuts.check_global(test_global_cuts.any_network(number // 16, rng.randint(*sizes)))
        test_global_cuts.check_tree(test_global_cuts.any_network(number // 16, rng.randint(*sizes), "undirected"))
        play(number // 16, rng.randint(*sizes), numbers, steps=30)


def numbered_case(number, sizes):
    rng = random.Random(number)
    case = random_case(rng.getrandbits(48), rng.randint(*sizes))
    if number % 8 == 0:
        change = rng.choice(list(NUMBERS.values()))
        case = replace(case, capacity=[change(rng, c) for c in case.capacity.tolist()])
    return replace(case, recipe=f"numbered_case({number}, {sizes})")


def check_batch(start, stop, sizes):
    """Return a report of each fault among the cases with these numbers."""
    faults = []
    for number in range(start, stop):
        try:
            check_number(number, sizes)
        except Exception:
            faults.append(
                f"python -c 'from stress import *; check_number({number}, {sizes})'\n{traceback.format_exc()}"
            )
    return faults


@click.command(help=__doc__)
@click.option("--graphs", type=click.IntRange(1), default=100_000, show_default=True, help="How many.")
@click.option("--first", type=click.IntRange(0), default=0, show_default=True, help="The first one's number.")
@click.option("--sizes", type=(click.IntRange(2),) * 2, default=(2, 40), show_default=True, help="Vertices.")
@click.option("--jobs", type=click.IntRange(1), help="Processes.  [default: one a core]")
def main(graphs, first, sizes, jobs):
    if not __debug__:
        sys.exit("The checks are assertions: run without -O.")
    began, starts = time.perf_counter(), range(first, first + graphs, BATCH)
    stops = [*starts[1:], first + graphs]
    pool = ProcessPoolExecutor(jobs)
    try:
        for stop, faults in zip(stops, pool.map(check_batch, starts, stops, repeat(sizes)), strict=True):
            if faults:
                sys.exit(f"\n{len(faults)} faults before graph {stop}. The first:\n{faults[0]}")
            if sys.stderr.isatty():
                print(f"{stop - first:,} of {graphs:,}", end="\r", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    print(f"{graphs:,} plane graphs and twice as many networks: no fault, in {time.perf_counter() - began:.0f} s")


if __name__ == "__main__":
    main()
