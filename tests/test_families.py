import numpy as np
import pytest

import oracle
from planarcut import InputError
from planarcut.families import FAMILIES, HEAVY, helix, towns, tube


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_plane_connected_and_of_the_promised_size(family):
    instance = FAMILIES[family](30, 1)
    graph = instance.graph()
    assert 900 <= graph.n <= 902
    assert graph.n - graph.m + graph.embedding.faces == 2
    assert [*graph.source, *graph.sink] == instance.terminals[:2]
    assert instance.merged[instance.terminals].tolist() == instance.terminals


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_capacities(family):
    first, again, other = (FAMILIES[family](20, seed).capacity.tolist() for seed in (1, 1, 2))
    assert first == again
    assert first != other


@pytest.mark.parametrize("family", FAMILIES)
def test_contracting_the_regions_keeps_the_answer(family):
    x = FAMILIES[family](26, 1)
    whole = oracle.max_flow_value(x.n, x.u, x.v, x.capacity, *x.terminals[:2])
    assert whole == oracle.max_flow_value(x.n, x.merged[x.u], x.merged[x.v], x.capacity, *x.terminals[:2])
    assert 0 < whole < HEAVY


@pytest.mark.parametrize("family", ["sides", "point", "towns", "photo", "delaunay"])
def test_coordinates_agree_with_the_rotation(family):
    x = FAMILIES[family](12, 1)
    tail = np.column_stack([x.u, x.v]).ravel()
    step = x.coordinates[tail[x.rotation ^ 1]] - x.coordinates[tail[x.rotation]]
    angle = np.arctan2(step[:, 1], step[:, 0])
    for vertex in range(x.n):
        around = angle[tail[x.rotation] == vertex]
        assert (np.roll(around, -1) <= around).sum() == 1  # rising, but for the step that closes the circle


@pytest.mark.parametrize(
    ("family", "side", "seed", "complaint"),
    [
        (helix, 1, 1, "from 2 to"),
        (helix, 10**9, 1, "from 2 to"),
        (helix, 7.5, 1, "whole number"),
        (tube, 9, 1, "from 10 to"),
        (towns, 7, 1, "from 8 to"),
        (helix, 5, -1, "seed"),
    ],
)
def test_bad_arguments_are_refused(family, side, seed, complaint):
    with pytest.raises(InputError, match=complaint):
        family(side, seed)
