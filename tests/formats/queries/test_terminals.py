"""Files of terminals and of pairs, as pandas and R write them."""

from pathlib import Path

import pandas as pd
import pytest

from commands import run


@pytest.fixture(autouse=True)
def _chain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("chain.csv").write_text("source,target,capacity\n0,1,1\n1,2,5\n2,3,7\n3,4,2\n")


def with_sources(text, name="sources.csv"):
    Path(name).write_text(text, "utf-8")
    return run("mincut", "chain.csv", "--source-file", name, "--sink", 2, "--nonplanar", "--to", "value")


def with_pairs(text):
    Path("pairs.csv").write_text(text, "utf-8")
    return run("mincut", "chain.csv", "--pairs", "pairs.csv", "--to", "value")


@pytest.mark.parametrize("separator", ",\t;")
@pytest.mark.parametrize("title", [None, "node", "osmid"])
@pytest.mark.parametrize("index", [[0, 1], [1, 0], ["x", "y z"]])
def test_the_index_of_a_set_is_no_vertex(separator, title, index):
    outcome = with_sources(pd.Series([3, 4], index, name=title).to_csv(sep=separator))
    assert (outcome.out, outcome.err) == ("7\n", "")


@pytest.mark.parametrize("columns", [None, ["source", "sink"], ["a", "b"]])
def test_the_index_of_pairs_is_no_vertex(columns):
    outcome = with_pairs(pd.DataFrame([[1, 2], [2, 3]], columns=columns).to_csv())
    assert (outcome.out, outcome.err) == ("5\n7\n", "")


def test_other_row_names():
    assert with_sources('"","x"\n"1",3\n"2",4\n').out == "7\n"
    assert with_pairs("id,from,to,remark\n0,1,2,a\n1,2,3,b\n").out == "5\n7\n"
    assert with_pairs(",1,2\n,2,3\n").out == "5\n7\n"  # an empty column, with no heading
    assert "line 3: the graph has no vertex named '9'" in with_sources(",node\n0,3\n1,9\n").refusal()


def test_a_table_of_several_columns_is_refused():
    table = pd.DataFrame({"node": [3, 4], "weight": [1, 1], "height": [0, 0]}).to_csv()
    assert "keep only one column" in with_sources(table).refusal()
    assert "keep only two columns" in with_pairs(table).refusal()


def test_what_may_be_an_index_or_a_heading_earns_a_warning():
    sources = pd.Series([3, 4])
    assert "If it is an index" in with_sources(sources.to_csv(header=False)).err
    assert "If it is a heading" in with_sources(sources.to_csv(index=False)).err
    assert "all its columns" in with_sources("id,node\n0,3\n4,4\n").err
    assert "If it is a heading" in with_pairs(pd.DataFrame([[1, 2]]).to_csv(index=False)).err
    for plain in with_sources("0\n3\n", "sources.txt"), with_sources("node\n0\n3\n"), with_sources("0,3,3\n"):
        assert (plain.out, plain.err) == ("8\n", "")


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nsource;sink\n1;2\n2;3\n",
        "sep=!\n1!2\n2!3\n",
        "% pairs\n// two of them\n1|2\n2:3\n",
        '"From\nnode","To\nnode"\n"1","2"\n"2","3"\n',
        "remark,to_node_id,from_node_,trips\nby the mill,2,1,4\n# closed,4,0,1\n,3,2,4\n",
        "sink source\n2,1\n3,2\n",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n',
        " origin | destination \n--------+-------------\n      1 |           2\n      2 |           3\n(2 rows)\n",
        "| s | t |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n",
        "1.0,2.0\n2.000000000000000000e+00,3.00\n",
        "source\u00a0,sink\n1\u200b,2\n\ufeffsource\u00a0,sink\n2,3\u00a0\n",
    ],
)
def test_pairs_in_the_forms_of_a_table(text):
    outcome = with_pairs(text)
    assert (outcome.out, outcome.err) == ("5\n7\n", "")


@pytest.mark.parametrize(
    "text",
    [
        "sep=,\nnode_id\n3\n4\n",
        "node,remark\n3,by the mill\n4,\n",
        " node \n------\n    3\n    4\n(2 rows)\n",
        "| Sources |\n|---|\n| 3 |\n| 4 |\n",
        "3.0\n4.0\n",
        "3 4 3\n",
    ],
)
def test_terminals_in_the_forms_of_a_table(text):
    outcome = with_sources(text)
    assert (outcome.out, outcome.err) == ("7\n", "")


@pytest.mark.parametrize("title", ["Questions from north to south\n", "Sources for 2 towns,,\n,,\n", "A\nB\n"])
@pytest.mark.parametrize("headed", [False, True])
def test_a_title_is_skipped_with_a_warning(title, headed):
    pairs, sources = with_pairs(title + "s,t\n" * headed + "1,2\n"), with_sources(title + "node\n" * headed + "3\n")
    assert (pairs.out, sources.out) == ("5\n", "7\n")
    assert "skipped line 1" in pairs.err and "skipped line 1" in sources.err


def test_a_misspelt_first_name_is_no_title():
    assert "line 1: the graph has no vertex named '9'" in with_sources("9\n3\n").refusal()
    assert "line 1: the graph has no vertex named 'l'" in with_pairs("l,2\n2,3\n").refusal()
    Path("chain.csv").write_text("source,target,capacity\nmill,2,1\ncaf\u00e9,2,5\n", "utf-8")
    assert "'mil'. If the line is a title" in with_sources("mil\ncaf\u00e9\n").refusal()
    assert with_sources("Our wells\n\nmill\ncafe\u0301\n").out == "6\n"


@pytest.mark.parametrize("text", ["3,4\n", "3 1\n4 1\n", "3;1.0\n", "3,1,0\n4,1,0\n"])
def test_amounts_that_are_vertices_too_earn_a_warning(text):
    assert "If the last holds amounts" in with_sources(text).err


@pytest.mark.parametrize("text", ["3,500\n", "3 2.5\n4 1\n", "node,supply\n3,1\n", "supply\tnode\n1\t3\n"])
def test_other_amounts_are_refused(text):
    assert "amount" in with_sources(text).refusal()


def test_a_very_long_line_of_terminals():
    assert with_sources(" ".join("34" * 40_000)).out == "7\n"


@pytest.mark.parametrize("name", ["sources.txt", "sources.csv"])
@pytest.mark.parametrize("text", ["3\n4\n", "\n3\n\n4", "0\n3\n", "\n0\n3\n", "3\n9\n", "03\n", "\n"])
def test_a_column_of_numbers_is_read_as_any_other_list(text, name):
    plain, commented = with_sources(text, name), with_sources(text + "\n# the end\n", name)
    assert (plain.status, plain.out, plain.err) == (commented.status, commented.out, commented.err)
