"""Tables of positions that pandas wrote with their index."""

import pandas as pd
import pytest

POSITIONS = pd.DataFrame({"node": [3, 2, 1, 0], "x": [30, 20, 10, 0], "y": [3.5, 2.5, 1.5, 0.5]})
DOUBT = "two columns could name the vertices"


def placed(maps, table):
    chain = maps.file("chain.csv", "source,target,capacity\n0,1,1\n1,2,5\n2,3,7\n")
    return maps.load(chain, coordinates=maps.file("positions.csv", table)).coordinates[:, 0].tolist()


@pytest.mark.parametrize(
    "table", [POSITIONS, POSITIONS.set_index("node").rename_axis(None).assign(height=7)], ids=["column", "index"]
)
def test_the_names_are_found(maps, table):
    assert placed(maps, table.to_csv()) == [0, 10, 20, 30] and DOUBT not in maps.notes


def test_a_titled_column_comes_before_the_index(maps):
    assert placed(maps, POSITIONS.rename(columns={"node": "junction"}).to_csv()) == [0, 10, 20, 30]
    assert "starts '3', '2', '1'" in maps.notes


@pytest.mark.parametrize(
    "table",
    [
        POSITIONS.to_csv(header=False),
        POSITIONS.set_axis([0, 1, 2], axis=1).to_csv(),
        POSITIONS.to_csv(index_label="id"),
    ],
)
def test_a_doubt_is_mentioned(maps, table):
    placed(maps, table)
    assert DOUBT in maps.notes
