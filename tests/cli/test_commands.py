import csv
import gzip
import io
import json
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from commands import BRIDGES, EXAMPLES, run, run_process
from planarcut import families, formats
from planarcut.cli.commands import generate
from planarcut.cli.main import COMMANDS

EXPECTED = json.loads((EXAMPLES / "expected.json").read_text(), parse_float=Decimal)
READING = "--capacity", "--undirected"


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: " ".join(entry["args"]))
@pytest.mark.parametrize("command", ["mincut", "maxflow"])
def test_examples_through_the_real_command(entry, command, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    arguments, outcome = entry["args"], run_process(command, *entry["args"])
    if "status" in entry or (command, entry["value"]) == ("maxflow", "inf"):
        assert entry.get("message", "") in outcome.refusal(entry.get("status", 2))
        return
    assert outcome.json["value"] == entry["value"]
    assert [edge["id"] for edge in outcome.json["cut"]] == entry.get("cut") or "cut" not in entry
    options = [word for at, flag in enumerate(arguments) if flag in READING for word in arguments[at : at + 2]]
    assert run("verify", arguments[0], "-", *options, stdin=outcome.out).status == 0


def test_the_json_result():
    graph = '{"edges": [["s", "a", 3], ["a", "t", 2.5], ["s", "t", 1]], "source": "s", "sink": "t"}'
    half = Decimal("2.5")
    assert run("maxflow", "-", "--sides", stdin=graph).json == {
        **{"problem": "maxflow", "source": ["s"], "sink": ["t"], "value": half + 1, "exact": True, "method": "reif"},
        "cut": [{"id": 1, "u": "a", "v": "t", "capacity": half}, {"id": 2, "u": "s", "v": "t", "capacity": 1}],
        "source_side": ["s", "a"],
        "flow": [
            {"id": 0, "u": "s", "v": "a", "flow": half},
            {"id": 1, "u": "a", "v": "t", "flow": half},
            {"id": 2, "u": "s", "v": "t", "flow": 1},
        ],
    }


@pytest.mark.parametrize(
    ("name", "start"),
    [("r.txt", "Minimum cut from station"), ("r.csv", "id,u,v,capacity\n5,mill,castle,3.5"), ("r.dimacs", "c mincut")],
)
def test_the_extension_chooses_the_form(tmp_path, name, start):
    assert run("mincut", BRIDGES, "-o", tmp_path / name) == (0, "", "")
    assert (tmp_path / name).read_text().startswith(start)
    assert run("mincut", BRIDGES, "-o", tmp_path / f"{name}.gz").status == 0
    assert gzip.decompress((tmp_path / f"{name}.gz").read_bytes()) == (tmp_path / name).read_bytes()


def test_timing():
    outcome = run("mincut", BRIDGES, "--timing", "--method", "clustered")
    assert {"vertices", "matrix_entries"} <= outcome.json["timing"]["work"].keys()
    assert "solve/index" in outcome.json["timing"]["phases"]
    assert "peak memory" in outcome.err


def test_pairs_come_in_order_and_a_bad_line_stops_them_all():
    outcome = run("mincut", BRIDGES, "--pairs", EXAMPLES / "bridges.pairs", "--threads", 3)
    assert [json.loads(line)["source"] for line in outcome.out.splitlines()] == [["station"], ["mill"], ["island"]]
    assert run("verify", BRIDGES, "-", stdin=outcome.out).status == 0
    assert "line 2" in run("mincut", BRIDGES, "--pairs", "-", stdin="mill docks\nmill moon\n").refusal()


def test_sets_that_cannot_be_joined_are_named():
    grid = run("generate", "point", "--side", 9).out
    assert "sources" in run("mincut", "-", "--source", 20, "--source", 60, "--sink", 4, stdin=grid).refusal()


@pytest.mark.parametrize("method", ["reif", "clustered"])
def test_threads_do_not_change_the_bytes(method):
    graph = run("generate", "towns", "--side", 60).out
    assert len({run("maxflow", "-", "--method", method, "--threads", k, stdin=graph).out for k in (1, 4)}) == 1


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command):
    assert f"planarcut {command} " in run(command, "--help").out.partition("Example")[2]


def test_generate_lists_every_family():
    assert list(generate.FAMILIES) == [*families.FAMILIES, "operations"]


def test_info_describes_a_graph_that_is_not_planar():
    assert run("info", EXAMPLES / "utilities.csv").json["planar"] is False
    assert "K3,3" in run("info", EXAMPLES / "utilities.csv", "--to", "text").out


def test_convert_takes_both_formats(tmp_path):
    assert run("convert", BRIDGES, tmp_path / "graph", "--from", "json", "--to", "binary").status == 0
    assert formats.load(tmp_path / "graph").format == "binary"


@pytest.mark.parametrize("dual", [[], ["--dual"]])
def test_partition(tmp_path, dual):
    graph = tmp_path / "graph.json"
    run("generate", "delaunay", "--side", 20, "-o", graph)
    outcome = run("partition", graph, "-r", 40, *dual)
    assert outcome.json["summary"]["max_vertices"] <= 40
    assert run("verify", graph, "-", *dual, stdin=outcome.out).status == 0
    assert run("partition", graph, "--to", "csv", *dual).out.count("\n") == 1 + formats.read(graph).m
    assert "from 16 up" in run("partition", graph, "-r", 3).refusal()


def test_names_stay_text(tmp_path):
    names = ["=1+1", "<b>&$x^2$", "\x1b[31m[bold]", "@a,b"]
    graph = json.dumps({"edges": [[names[0], name, 1] for name in names[1:]] + [[name, "t", 2] for name in names[1:]]})
    question = "mincut", "-", "--source", names[0], "--sink", "t"
    rows = list(csv.reader(io.StringIO(run(*question, "--to", "csv", stdin=graph).out)))
    assert (rows[3][1], rows[3][2]) == ("'=1+1", "'@a,b")
    assert "\x1b" not in run(*question, "--to", "text", "--plot", tmp_path / "cut.svg", stdin=graph).out
    assert not list(ElementTree.parse(tmp_path / "cut.svg").iterfind(".//{*}b"))


@pytest.mark.parametrize("command", ["mincut", "maxflow", "partition"])
@pytest.mark.parametrize("family", ["helix", "towns"])
def test_pictures(tmp_path, command, family):
    from PIL import Image

    graph = run("generate", family, "--side", 12).out
    assert run(command, "-", "--plot", tmp_path / "plot.png", stdin=graph).status == 0
    colours = {colour[:3] for _, colour in Image.open(tmp_path / "plot.png").getcolors(1 << 20)}
    assert len(colours) > 50
    assert command == "partition" or any(red > 200 > 60 > green for red, green, _ in colours)
