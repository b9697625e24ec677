"""The way back is read by the same rules from a table, from attributes and from a GIS layer."""

import json

import pytest

from planarcut import min_cut

ENDS = [{"u": "a", "v": "b"}, {"u": "b", "v": "c"}]


def as_table(rows):
    return "".join(",".join(map(str, cells)) + "\n" for cells in (rows[0], *(row.values() for row in rows)))


def as_node_link(rows):
    return json.dumps({"nodes": list("abc"), "links": rows})


def as_layer(rows):
    lines = ({"type": "LineString", "coordinates": [[k, 0], [k + 1, 0]]} for k in range(len(rows)))
    features = [{"type": "Feature", "properties": row, "geometry": line} for row, line in zip(rows, lines, strict=True)]
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.fixture(params=[as_table, as_node_link, as_layer])
def values(request, read):
    """Return the values from a to c and back, along two edges that have these attributes."""

    def solved(columns, **options):
        rows = [ends | {name: cells[k] for name, cells in columns.items()} for k, ends in enumerate(ENDS)]
        graph = read(request.param(rows), endpoints="u,v", directed=True, **options)
        return [min_cut(graph, *pair).value for pair in ("ac", "ca")]

    return solved


@pytest.mark.parametrize(
    ("there", "back"), [("capacity", "reverse_capacity"), ("cost", "reverse_cost"), ("AB_CAP", "BA_CAP")]
)
def test_closed_ways_stay_closed_with_unit_capacities(values, read, there, back):
    for forward, backward in ([5, 4], [3, 2]), ([5, 4], [0, 2]), ([5, 4], [3, -1]), ([-1, 4], [3, 2]), ([0, 4], [3, 2]):
        least = [max(0, min(way)) for way in (forward, backward)]
        assert values({there: forward, back: backward}, capacity=there) == least
        assert values({there: forward, back: backward}, capacity="unit") == [min(1, each) for each in least]
        assert read.notes == ""


@pytest.mark.parametrize(("oneway", "back", "mentioned"), [("yes", 3, True), ("yes", 0, False), ("-1", 3, True)])
def test_a_mark_that_the_capacities_contradict(values, read, oneway, back, mentioned):
    assert values({"capacity": [5, 4], "reverse_capacity": [back, 4], "oneway": [oneway, "no"]}) == [4, back]
    assert ("'oneway' is ignored" in read.notes) == mentioned


def test_a_two_way_mark_is_obeyed_or_mentioned(values, read):
    found = values({"capacity": [5, 4], "oneway": ["no", "no"]})
    assert (found, "calls them two-way (2 in all)" in read.notes) in (([4, 4], False), ([4, 0], True))


@pytest.mark.parametrize("written", [as_table, as_layer])
@pytest.mark.parametrize(("cells", "mentioned"), [([0, 1], True), (["both", "forward"], True), ("NE", False)])
def test_a_column_that_may_mark_directions(read, written, cells, mentioned):
    read(written([ends | {"capacity": 3, "Dir": cell} for ends, cell in zip(ENDS, cells, strict=True)]))
    assert ("rename it to oneway" in read.notes) == mentioned


def test_a_weight_is_not_preferred_to_a_capacity_in_silence(values, read):
    assert values({"weight": [5, 4], "capacity_mw": [1, 2]}) == [4, 0]
    assert "for 'capacity_mw', give --capacity" in read.notes
