"""The mean cost of a domain wall in random lattices, on a Dask cluster: python lattices_on_dask.py [SIDE] [COUNT].

Each worker makes and solves whole lattices, so only seeds and numbers travel. To go past one machine, give Client
the address of a scheduler. Any other concurrent.futures.Executor can take its place.
"""

import statistics
import sys

from dask.distributed import Client

import planarcut


def wall_cost(side: int, seed: int) -> float:
    """Return the minimum cut between the ends of a random cylinder, for each unit of its girth."""
    lattice = planarcut.families.cylinder(side, seed)
    source, sink = lattice.terminals
    return planarcut.min_cut(lattice.graph(), source, sink, threads=1).value / side


def main(side: int = 200, count: int = 100) -> None:
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        costs = list(client.get_executor().map(wall_cost, [side] * count, range(count)))
    print(f"{statistics.fmean(costs):.2f} +- {statistics.stdev(costs) / count**0.5:.2f} over {count} lattices")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
