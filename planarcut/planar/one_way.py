"""The method "sweeps": cuts and flows of a plane graph in which the two directions of an edge differ.

A dual arc is as long as the dart that it crosses, so a cycle with s on its right is as long as the darts that leave
the side of s. Sweeps work with such lengths, but Reif's recursion needs both directions to be equal. So there is no
planar fallback: sweeps take turns with pseudoflow, and give up for good after O(log n) searches.
"""

from functools import partial

from planarcut.graph.problem import Problem, Solution
from planarcut.paths.search import ARC
from planarcut.planar.circulation import flow_of_potential
from planarcut.planar.dual import whole_dual
from planarcut.planar.potential import Potential
from planarcut.planar.star import terminal_cut
from planarcut.planar.sweep import Sweep
from planarcut.support.work import Work

FIRST_PASSES = 3  # the budget of the first turn, in searches of the whole dual. One or two are usual
PASSES = 2  # that of the last is about PASSES * log2(candidates)
# Sweeps stall on a long thin graph. Their first turn is skipped if there are more than THIN_FROM crossings, and more
# than one for every THIN faces.
THIN, THIN_FROM = 8, 1000


def solve(problem: Problem, threads: int, work: Work, is_last_turn: bool) -> Solution | None:
    """The problem must have one source and one sink, in the same component."""
    known, (region, pool) = terminal_cut(problem), whole_dual(problem)
    if not is_last_turn and len(region.arcs) > max(region.network.nodes // THIN, THIN_FROM):
        return None
    passes = PASSES * (len(region.candidates).bit_length() + 1) if is_last_turn else FIRST_PASSES
    with pool.for_sweeps(region, work, threads) as search:  # a SteppingSearch, the kernel in paths/stepping.py
        sweep = Sweep(region, search, known.length)
        feasible = sweep.converge(passes, reverse_after_first_round=False)
        work.sweeps += sweep.rounds
        if not feasible:
            return None
        cycle = sweep.cycle()
        potential = Potential(region, search.labels()) if problem.needs_flow else None
    darts = known.darts() if cycle is None else region.network.dart[cycle[:, ARC]]
    if potential is None:
        return Solution(sweep.value, lambda: darts)
    flow = partial(flow_of_potential, problem.graph.embedding, potential, sweep.value)
    return Solution(sweep.value, lambda: darts, flow)
