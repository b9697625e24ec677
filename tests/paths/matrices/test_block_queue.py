import random

import numpy as np
import pytest

from planarcut.errors import InputError
from planarcut.paths.matrices.block_queue import BlockQueue
from planarcut.paths.matrices.blocks import STRATEGIES, Blocks
from planarcut.paths.matrices.matrix import FAR
from plane_pieces import annulus_piece, random_piece


def random_blocks(rng, matrices, strategy):
    chosen, first, port = rng.choices(matrices, k=rng.randint(1, 3)), [0], []
    for matrix in chosen:
        share = rng.choice([1, 1, 0.9, 0.4])
        port += [at for at in range(matrix.size) if rng.random() < share]
        first.append(len(port))
    return Blocks(chosen, np.array(first), np.array(port, int), strategy)


def play(rng, block_queue, block):
    """Enter and take slots in order of distance, beside a model that applies every row in full."""
    blocks = block_queue.blocks
    first, stop = blocks.first[block], blocks.first[block + 1]
    ports = np.asarray(blocks.port)[first:stop]
    values = blocks.matrices[block].values[np.ix_(ports, ports)].tolist()
    live, best, origin = set(range(stop - first)), {}, {}
    now = rng.choice([0, -1000, 10**12, -(1 << 58)])
    horizon, eagerness = None, rng.choice([0.1, 0.5, 0.9])
    while live:
        least = min((best[at] for at in live if at in best), default=FAR)
        assert block_queue.least(block) <= least
        if least == FAR or rng.random() < eagerness:
            at = rng.choice(sorted(live))
            now = now if least == FAR else rng.choice([now, least, rng.randint(now, least)])
            horizon = FAR + min(now, 0) if horizon is None else horizon
            block_queue.enter(first + at, now)
            for other in live:
                if now + values[at][other] < best.get(other, horizon):
                    best[other], origin[other] = now + values[at][other], at
        else:
            slot = -1
            while slot < 0:
                now, slot = block_queue.least(block), block_queue.take(block)
            at = slot - first
            assert now == least == best[at]
            assert block_queue.origin[slot] == first + origin[at]
            assert block_queue.entry(slot, first + origin[at]) == values[at][origin[at]]
        live.remove(at)
    while block_queue.least(block) < FAR:
        assert block_queue.take(block) == -1


def check(seed, matrices, strategy):
    rng = random.Random(seed)
    block_queue = BlockQueue(random_blocks(rng, matrices, strategy))
    for _ in range(2):
        for block in range(block_queue.blocks.count):
            assert block_queue.least(block) == FAR
            play(rng, block_queue, block)
        block_queue.reset()


@pytest.fixture(scope="module")
def matrices():
    return [random_piece(seed, 8 + seed % 70, huge=seed % 5 == 0).matrix() for seed in range(150)]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_against_a_naive_model(matrices, strategy):
    for seed in range(120):
        check(seed, matrices, strategy)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_two_holes(strategy):
    for seed in range(40):
        lengths = [[1], [0, 1, 2], range(100), [1, 1000]][seed % 4]
        check(seed, [annulus_piece(seed, 2 + seed % 9, 5 + 2 * seed, lengths).matrix()], strategy)


def test_bad_blocks_are_refused():
    matrix = annulus_piece(1, 3, 4, [1]).matrix()
    for first, port in [([0, 2], [1, 1]), ([0, 2], [-1, 1]), ([0, 2], [0, 8]), ([0, 3], [0, 1]), ([0], [])]:
        with pytest.raises(ValueError, match="must"):
            Blocks([matrix], np.array(first), np.array(port))
    with pytest.raises(InputError, match="use one of"):
        Blocks([matrix], np.array([0, 1]), np.array([0]), "fast")
