import random

import pytest

from planarcut.structures.queue import Queue
from planarcut.structures.skew_heaps import SkewHeaps


@pytest.mark.parametrize("shift", [0, 3, 20])
def test_the_queue_against_a_dict(shift):
    rng, queue = random.Random(shift), Queue(shift)
    for _ in range(40):
        queue.clear()
        waiting, now, reach = {}, rng.choice([0, -(2**60)]), rng.choice([1, 5, 5000, 10**7, 10**13])
        for item in range(3000):
            if waiting and rng.random() < 0.4:
                least = min(waiting.values())
                now = waiting.pop(queue.pop())
                assert now == queue.key == least
            else:
                waiting[item] = now + rng.choice([0, rng.randint(0, reach)])
                queue.push(item, waiting[item])
            assert queue.size == len(waiting)
            assert -1 <= queue.upcoming() <= item


def test_skew_heaps_against_dicts():
    rng, heaps, models = random.Random(1), SkewHeaps(3, 3000), [{}, {}, {}]
    for cell in range(3000):
        model = models[heap := rng.randrange(3)]
        if model and rng.random() < 0.4:
            least = min(model.values())
            assert model.pop(heaps.pop(heap)) == least
        else:
            model[cell] = rng.randrange(-50, 50)
            heaps.push(heap, cell, model[cell])
