import random

import numpy as np
import pytest

from planarcut.structures.cycles import Cycles


def smallest_on_cycle(successor):
    smallest = {}
    for start in range(len(successor)):
        item = start
        while item not in smallest:
            smallest[item], item = start, successor[item]
    return [smallest[item] for item in range(len(successor))]


@pytest.mark.parametrize("size", [1, 2, 7, 60])
def test_names_follow_the_cycles_of_the_permutation(size):
    rng = random.Random(size)
    successor = rng.sample(range(size), size)
    cycles = Cycles(np.array(successor, np.int32))
    for step in range(1500):
        if step % 300 == 299:
            successor.append(len(successor))
            cycles.grow(len(successor))
        one, other = rng.choices(range(len(successor)), k=2)
        successor[one], successor[other] = successor[other], successor[one]
        cycles.splice(one, other)
        names = [cycles.name(item) for item in range(len(successor))]
        assert [names.index(name) for name in names] == smallest_on_cycle(successor)
