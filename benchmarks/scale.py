"""How time and memory respond to size, to the numbering, and to the kind of capacities."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from benchmarks.harness import agree, table
from benchmarks.runs import Run, bytes_a_vertex, our_cut, our_flow
from planarcut.families import FAMILIES, HEAVY, Instance

GRIDS = ("cylinder", "sides", "towns")


def unit_capacities(instance: Instance) -> Instance:
    return replace(instance, capacity=np.where(instance.capacity == HEAVY, HEAVY, 1))


def float_capacities(instance: Instance) -> Instance:
    """Divide by pi and disturb the last digits, so that the floats are distinct and none is short."""
    noise = 1 + 1e-10 * np.random.default_rng(1).random(len(instance.u))
    return replace(instance, capacity=instance.capacity / math.pi * noise)


def shuffled(instance: Instance) -> Instance:
    """Renumber the vertices and the edges at random."""
    rng = np.random.default_rng(1)
    vertex, edge = (rng.permutation(count).astype(np.int32) for count in (instance.n, len(instance.u)))
    old_vertex, old_edge = np.argsort(vertex), np.argsort(edge)
    tails = vertex[np.column_stack([instance.u, instance.v]).ravel()[instance.rotation]]
    darts = instance.rotation[np.argsort(tails, kind="stable")]
    return Instance(
        instance.n,
        vertex[instance.u[old_edge]],
        vertex[instance.v[old_edge]],
        instance.capacity[old_edge],
        2 * edge[darts >> 1] + (darts & 1),
        None,
        vertex[instance.terminals].tolist(),
        vertex[instance.merged[old_vertex]],
    )


def cut_and_flow(instance: Instance, repeats: int) -> tuple[Run, Run]:
    cut, flow = our_cut(instance, repeats), our_flow(instance, repeats)
    agree("the cut and the flow", {"cut": cut.value, "flow": flow.value})
    return cut, flow


class Growth:
    """The times of each family at two sizes, the second ten times the first."""

    def __init__(self) -> None:
        self.rows: list[list[object]] = []

    def add(self, name: str, small: tuple[Run, Run], large: tuple[Run, Run]) -> None:
        row: list[object] = [name]
        for before, after in zip(small, large, strict=True):
            row += [before.total, after.total, after.total / before.total, after.solve / before.solve]
        self.rows.append(row)

    def show(self, small: int, large: int) -> None:
        columns = ["large", "Factor", "Solve alone"]
        table(
            f"Total seconds at {small**2:,} and at {large**2:,} vertices, and the factor between them:",
            ["Family", "Cut: small", *columns, "Flow: small", *columns],
            self.rows,
        )


def show_memory(families: Iterable[str], side: int) -> None:
    peaks = {name: bytes_a_vertex(name, side) for name in families}
    table(
        "Peak bytes a vertex of the whole process, with the interpreter and the input arrays:",
        ["Family", "Cut", "Cut, then flow"],
        [[name, *peak] for name, peak in peaks.items()],
    )


def run(side: int, repeats: int) -> None:
    small = round(side / math.sqrt(10))
    growth, rows = Growth(), []
    makers: dict[str, Callable[[int, int], Instance]] = {
        **FAMILIES,
        "cylinder, unit": lambda side, seed: unit_capacities(FAMILIES["cylinder"](side, seed)),
        "towns, unit": lambda side, seed: unit_capacities(FAMILIES["towns"](side, seed)),
    }
    for name, make in makers.items():
        instance = make(side, 1)
        plain, flow = cut_and_flow(instance, repeats)
        growth.add(name, cut_and_flow(make(small, 1), repeats), (plain, flow))
        if name in FAMILIES:
            mixed, floats = (our_cut(change(instance), repeats) for change in (shuffled, float_capacities))
            agree(name, {"plain": plain.value, "shuffled": mixed.value})
            if not math.isclose(floats.value * math.pi, plain.value, rel_tol=2e-9):
                raise AssertionError(f"{name}: float capacities give {floats.value}, not {plain.value} / pi")
            totals = mixed.total / plain.total, floats.total / plain.total
            solves = mixed.solve / plain.solve, floats.solve / plain.solve
            rows.append([name, plain.total, totals[0], solves[0], totals[1], solves[1]])
    growth.show(small, side)
    table(
        "The factor by which shuffled numbering and float capacities change a cut's time:",
        ["Family", "Plain total, s", "Shuffled: total", "Solve alone", "Floats: total", "Solve alone"],
        rows,
    )
    show_memory(GRIDS, side)
