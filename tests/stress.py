"""Put random small graphs through every method, against an independent solver: `make stress`.

Every cut and flow has its whole certificate checked. One graph in eight has troublesome numbers: decimals,
floats of any range, 63-bit integers or infinity. A fault is printed as the call that repeats it, to be run
in this folder.
"""

import math
import random
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import repeat

import click

from graphs import NUMBERS, random_case
from oracle import check_cut, check_flow, exact_list, solve
from planarcut import max_flow, min_cut

METHODS = {
    "auto": {"method": "auto"},
    "reif": {"method": "reif"},
    "clustered": {"method": "clustered", "r": 16},  # so small that tiny graphs have clusters and holes
}
IN_BULK = "reif", "clustered"  # for one pair, "auto" only chooses "reif"
BATCH = 500


def check(case, methods=METHODS):
    """Assert that every method gives a proven minimum cut and, if that is finite, a maximum flow."""
    graph, optimum = case.graph(), solve(case)
    case = replace(case, capacity=exact_list(case.capacity))
    for options in map(METHODS.get, methods):
        check_cut(case, min_cut(graph, case.s, case.t, **options, threads=1), optimum)
        if optimum != math.inf:
            check_flow(case, max_flow(graph, case.s, case.t, **options, threads=1), optimum)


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
        case = numbered_case(number, sizes)
        try:
            check(case, IN_BULK)
        except Exception:
            faults.append(f"python -c 'from stress import *; check({case})'\n{traceback.format_exc()}")
    return faults


@click.command(help=__doc__)
@click.option("--graphs", type=click.IntRange(1), default=1_000_000, show_default=True, help="How many.")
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
    print(f"{graphs:,} graphs by {' and '.join(IN_BULK)}: no fault, in {time.perf_counter() - began:.0f} s")


if __name__ == "__main__":
    main()
