"""Networks at the command line: every form of result, the options that choose a cut, and refusals to paste."""

import csv
import io
import json
import subprocess
from pathlib import Path

import pytest

from commands import BRIDGES, EXAMPLES, run

STREETS = """\
u,v,capacity,name,id
s,a,4,"High St, east",10
a,t,3,=Mill %s},11
t,a,9,Mill,12
s,b,2,,13
b,t,5,Quay,14
"""
JUNCTIONS = {
    "nodes": [{"id": x, "limit": limit} for x, limit in zip("sabt", [1, 2, 9, 1], strict=True)],
    "links": [
        {"source": u, "target": v, "capacity": c}
        for u, v, c in [("s", "a", 7), ("a", "t", 7), ("s", "b", 3), ("b", "t", 4)]
    ],
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("streets.csv").write_text(STREETS)
    Path("junctions.json").write_text(json.dumps(JUNCTIONS))


def table(outcome):
    assert outcome.status == 0, outcome.err
    return list(csv.reader(io.StringIO(outcome.out)))


def test_a_directed_cut_lists_the_arcs_that_leave():
    question = "streets.csv", "s", "t", "--directed", "--keep", "name,id"
    result = run("mincut", *question, "--sides").json
    assert (result["value"], result["source_side"]) == (5, ["s", "a"])
    assert [(edge["id"], edge["u"], edge["v"], edge["capacity"]) for edge in result["cut"]] == [
        (1, "a", "t", 3),
        (3, "s", "b", 2),
    ]
    assert [(edge["name"] or None, str(edge["edge_id"])) for edge in result["cut"]] == [
        ("=Mill %s}", "11"),
        (None, "13"),
    ]
    assert table(run("mincut", *question, "--to", "csv")) == [
        ["id", "u", "v", "capacity", "name", "edge_id"],
        ["1", "a", "t", "3", "'=Mill %s}", "11"],
        ["3", "s", "b", "2", "", "13"],
    ]
    assert ["0", "0", "s", "a", "3", "High St, east", "10"] in table(
        run("maxflow", *question, "--paths", "--to", "csv")
    )
    assert "The cut has 2 arcs" in run("mincut", *question, "--to", "text").out
    assert run("mincut", *question, "--to", "dimacs").out.endswith("s 5\ne 2 3 3\ne 1 4 2\n")
    for problem in "mincut", "maxflow":
        answer = run(problem, *question).out
        assert "minimum, with value 5" in run("verify", "streets.csv", "-", "--directed", stdin=answer).out
        assert run("verify", "streets.csv", "-", "--undirected", "max", stdin=answer).status == 1


def test_pairs_in_a_network():
    rows = table(run("maxflow", "streets.csv", "--directed", "--pairs", "-", "--to", "csv", stdin="s t\nt s\nt a\n"))
    assert [row[2] for row in rows] == ["value", "5", "0", "9"]


@pytest.mark.parametrize("pairs", ["source, sink\ns, t\n", "sink,source\nt,s\n", "From;To;Remarks\ns;t;a note\n"])
def test_the_heading_of_a_file_of_pairs(pairs):
    assert run("mincut", "streets.csv", "--directed", "--pairs", "-", "--to", "value", stdin=pairs).out == "5\n"


def test_cut_vertices_in_every_form():
    question = "mincut", "junctions.json", "s", "t", "--vertex-capacity", "limit"
    result = run(*question).json
    assert (result["value"], result["cut_vertices"], [edge["id"] for edge in result["cut"]]) == (5, ["a"], [2])
    assert table(run(*question, "--to", "csv"))[1:] == [["2", "s", "b", "3"], ["", "a", "a", "2"]]
    assert run(*question, "--to", "dimacs").out.endswith("e 1 3 3\nv 2 2\n")
    assert "The cut has 1 vertex" in (text := run(*question, "--to", "text").out) and "also has 1 edge" in text
    assert "cut_vertices" not in run("mincut", BRIDGES).json


def test_vertices_of_capacity_0_are_listed_only_in_json():
    Path("closed.json").write_text(json.dumps(JUNCTIONS).replace('"limit": 2', '"limit": 0'))
    question = "mincut", "closed.json", "s", "t", "--vertex-capacity", "limit"
    assert run(*question).json["cut_vertices"] == ["a"]
    assert table(run(*question, "--to", "csv"))[1:] == [["2", "s", "b", "3"]]
    assert "meet at 1 vertex of capacity 0" in run(*question, "--to", "text").out


@pytest.mark.parametrize(
    ("rows", "flags", "value"),
    [
        ("u,v,capacity s,a,0 a,t,1 s,b,5 b,t,5", [], 1),
        ("u,v,capacity s,t,0 s,b,5 b,t,5", [], 1),
        ("u,v,capacity,reverse_capacity a,s,0,4 a,t,1,0 s,b,5,0 t,b,5,3", ["--directed"], 2),
        ("u,v,capacity s,a, a,t,1 s,b,0 b,t,5", [], 1),
        ("u,v,length,speed s,a,0,1 a,t,1,1 s,b,5,1 b,t,5,1", [], 2),
    ],
)
def test_junctions_know_which_edges_are_open(rows, flags, value):
    Path("open.csv").write_text("\n".join(rows.split()))
    assert run("mincut", "open.csv", "s", "t", "--junctions", *flags).json["value"] == value


@pytest.mark.parametrize("stored", ["stored.json", "stored.pcg", "stored.planar"])
def test_junctions_mention_the_capacities_that_they_pass_over(stored):
    run("convert", "junctions.json", stored, "--vertex-capacity", "limit")
    counted = run("mincut", stored, "s", "t", "--junctions")
    assert counted.json["value"] == 2 and "add --vertex-capacity capacity" in counted.err
    weighed = run("mincut", stored, "s", "t", "--junctions", "--vertex-capacity", "capacity")
    assert (weighed.json["value"], weighed.err) == (11, "")


@pytest.mark.parametrize(
    ("graph", "change", "reason"),
    [
        ({"edges": [["s", "a", "inf"], ["a", "t", "inf"]]}, {"cut": [], "source_side": ["t"]}, "can still be reached"),
        (
            {"edges": [["s", "a", 1], ["s", "t", 2]], "vertex_capacities": {"a": 0}},
            {"cut_vertices": ["a"], "source_side": ["s", "a"]},
            "in both cut_vertices and source_side",
        ),
    ],
)
def test_an_impossible_side_is_refuted(graph, change, reason):
    Path("graph.json").write_text(json.dumps({"format": "planarcut/2"} | graph))
    result = run("mincut", "graph.json", "s", "t", "--sides").json
    assert run("verify", "graph.json", "-", stdin=json.dumps(result)).status == 0
    verdict = run("verify", "graph.json", "-", stdin=json.dumps(result | change))
    assert verdict.status == 1 and reason in verdict.out + verdict.err


@pytest.mark.parametrize("command", [["cut-tree"], ["dynamic-replay", "-", "--paper"]])
def test_zones_that_a_command_cannot_use_are_mentioned(command):
    raster = command[0], EXAMPLES / "land-cost.asc", *command[1:]
    assert "zones are ignored" in run(*raster, "--zones", EXAMPLES / "habitats.asc", stdin="").err
    assert "zones" not in run(*raster, stdin="").err


def test_the_fewest_junctions():
    outcome = run("mincut", "junctions.json", "s", "t", "--junctions")
    assert (outcome.json["value"], outcome.json["cut"], outcome.json["cut_vertices"]) == (2, [], ["a", "b"])
    assert "is minimum" in run("verify", "junctions.json", "-", "--junctions", stdin=outcome.out).out
    assert run("mincut", "junctions.json", "s", "t", "--junctions", "--vertex-capacity", "limit").json["value"] == 11
    assert run("mincut", "junctions.json", "s", "a", "--junctions").json["value"] == "inf"
    assert run("mincut", "streets.csv", "t", "s", "--junctions", "--directed").json["value"] == 0


@pytest.mark.parametrize("manner", [[], ["--paper"], ["--method", "pseudoflow"]])
def test_nearest(manner):
    for nearest, edge in ("source", 0), ("sink", 2):
        result = run("mincut", "-", "s", "t", "--nearest", nearest, *manner, stdin="s,a,1\na,b,1\nb,t,1\n").json
        assert [each["id"] for each in result["cut"]] == [edge]
    assert result["method"] == {"--paper": "clustered", "--method": "pseudoflow"}.get("".join(manner[:1]), "reif")


def test_zones_are_terminals():
    heading = "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
    Path("cost.asc").write_text(f"{heading}9 3 1 9\n9 3 1 9\n")
    Path("zones.asc").write_text(f"{heading}NODATA_value -1\n7 -1 -1 8\n7 -1 -1 8\n")
    graph = "cost.asc", "--zones", "zones.asc"
    assert run("mincut", *graph, 7, 8).json["source"] == ["0,0", "1,0"]
    assert run("mincut", *graph, "--source-file", "-", "--sink", 8, "--to", "text", stdin="7").out.startswith(
        "Minimum cut from 7 to 8: 4 "
    )
    assert table(run("mincut", *graph, "--pairs", "-", "--to", "csv", stdin="8 7\n"))[1] == ["8", "7", "4", "true"]
    assert "the zones are '7', '8'" in run("mincut", *graph, 7, 9).refusal()
    assert run("info", *graph).json["zones"] == {"7": 2, "8": 2}


@pytest.mark.parametrize("form", ["value", "csv"])
def test_a_form_with_no_mark_warns_of_an_inexact_answer(form):
    assert "not exact" in run("mincut", "-", "s", "t", "--to", form, stdin=f"s,t,{10**30 + 1}\n").err
    assert not run("mincut", BRIDGES, "--to", form).err


def test_numbers_stay_numbers_in_csv():
    graph = json.dumps({"edges": [["-1", "-0.5,51.2", 1], ["-1", "-1+1", 1], ["-0.5,51.2", "t", 2], ["-1+1", "t", 2]]})
    rows = table(run("mincut", "-", "--source", "-1", "--sink", "t", "--to", "csv", stdin=graph))
    assert [row[1:3] for row in rows[1:]] == [["-1", "-0.5,51.2"], ["-1", "'-1+1"]]
    assert "after --" in run("mincut", "-", "-1", "t", stdin=graph).refusal()


@pytest.mark.parametrize("name", ["cut.shp", "cut.gpkg", "cut.tif", "cut.xlsx", "cut.graphml", "cut.tsv.gz", "cut.pdf"])
def test_an_extension_that_cannot_be_written(name):
    assert "cannot be written as" in run("mincut", BRIDGES, "-o", name).refusal()
    assert not Path(name).exists()


def write_grid(name, heading="u,v,lanes,speed"):
    edges = [
        (9 * y + x, 9 * y + x + step) for y in range(9) for x in range(9) for step in [1] * (x < 8) + [9] * (y < 8)
    ]
    Path(name).write_text("".join([f"{heading}\n", *(f"{u},{v},2,3\n" for u, v in edges)]))


@pytest.mark.parametrize("reading", [[], ["--capacity", "unit"]])
def test_one_refusal_names_the_flag_that_the_terminals_need(reading):
    write_grid("it's a $grid.csv")
    refused = run("mincut", "it's a $grid.csv", "--source", 20, "--source", 60, "--sink", 40, *reading)
    assert "sources" in refused.refusal()
    assert run(*refused.offered).json["value"] == 4


def test_the_offered_command_survives_a_shell():
    name = "a\tb 'c' \\.csv"
    Path(name).write_text((EXAMPLES / "utilities.csv").read_text())
    line = run("mincut", name, "--", "gas", "red house").refusal(3).splitlines()[-1]
    words = subprocess.run(["bash", "-c", f"printf '%s\\n' {line}"], capture_output=True, text=True, check=True).stdout
    assert words.splitlines() == ["planarcut", "mincut", name, "--nonplanar", "--", "gas", "red house"]


def test_a_name_by_another_attribute():
    nodes = [{"id": at, "label": label} for at, label in enumerate(["mill", "docks"])]
    Path("g.json").write_text(json.dumps({"nodes": nodes, "links": [{"source": 0, "target": 1, "capacity": 3}]}))
    assert run(*run("mincut", "g.json", "mill", "docks").offered).json["value"] == 3


@pytest.mark.parametrize("command", [["cut-tree"], ["mincut", "--global"]])
def test_what_the_cuts_without_terminals_refuse(command):
    crossed = run(*command, EXAMPLES / "utilities.csv")
    assert (crossed.status, crossed.offered[-1], run(*crossed.offered).status) == (3, "--nonplanar", 0)
    offered = run(*command, EXAMPLES / "one-way.max").offered
    assert ("--undirected" if command == ["cut-tree"] else "--directed") in offered and run(*offered).status == 0
    assert "To go on" not in run("cut-tree", "streets.csv", "--directed").refusal()
    assert "capacities on its vertices" in run(*command, "junctions.json", "--vertex-capacity", "limit").refusal()


def test_info_on_networks():
    facts = run("info", "streets.csv", "--directed").json
    assert (facts["directed"], facts["arcs"], facts["one_way_arcs"], facts["planar"]) == (True, 5, 3, True)
    assert "on vertices 1 to 9" in run("info", "junctions.json", "--vertex-capacity", "limit", "--to", "text").out
    Path("k5.csv").write_text("".join(f"{a},{b},1\n" for a in "abcde" for b in "abcde" if a < b))
    Path("points.csv").write_text("name,x,y\n" + "".join(f"{name},{x},{x * x}\n" for x, name in enumerate("abcde")))
    assert run("info", "k5.csv").json["crossings"] is None
    facts = run("info", "k5.csv", "--coordinates", "points.csv").json
    assert (facts["crossings"], len(facts["obstruction"]["edges"]), facts["bounds"]) == (5, 10, [0, 0, 4, 16])


@pytest.mark.parametrize("command", ["mincut", "maxflow"])
def test_help_is_grouped_by_purpose(command):
    sections = {part.partition(":")[0]: part for part in run(command, "--help").out.split("\n\n")}
    flags = {"Terminals": "--sink-file", "Result": "--keep", "Reading the graph": "--directed", "Running": "--paper"}
    assert all(f"  {flag} " in sections[title] for title, flag in flags.items())
