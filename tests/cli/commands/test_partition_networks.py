"""`partition` off the plane, its layers, and the way to METIS."""

import csv
import json
from itertools import product
from pathlib import Path

import pytest

from commands import BRIDGES, EXAMPLES, run

CELLS = list(product(range(9), repeat=2))
STEPS = (0, 1), (1, 0), (1, 1), (1, -1)
LINKS = [((x, y), (x + a, y + b)) for (x, y), (a, b) in product(CELLS, STEPS) if (x + a, y + b) in CELLS]
NUMBERS = [(CELLS.index(one) + 1, CELLS.index(other) + 1) for one, other in LINKS]


def street(number, one, other):
    bend = [(one[0] + other[0]) / 2 + 0.125, (2 * one[1] + other[1]) / 3 + 0.0625]
    shape = {"type": "LineString", "coordinates": [list(one), bend, list(other)]}
    return {"type": "Feature", "properties": {"name": f"street {number}", "width": 3, "speed": 5}, "geometry": shape}


STREETS = [street(number, *link) for number, link in enumerate(LINKS)]
FILES = {
    "g.geojson": json.dumps({"type": "FeatureCollection", "features": STREETS}),
    "g.max": f"p max 81 {len(LINKS)}\n" + "".join(f"a {u} {v} 2\n" for u, v in NUMBERS),
    "g.tntp": "<NUMBER OF NODES> 81\n<FIRST THRU NODE> 9\n<END OF METADATA>\n"
    + "".join(f"{u} {v} 5 ;\n{v} {u} 3 ;\n" for u, v in NUMBERS),
    "g.graphml": '<graphml><graph edgedefault="directed">'
    + "".join(f'<node id="n{x + 1}"/>' for x in range(81))
    + "".join(f'<edge source="n{u}" target="n{v}"/>' for u, v in NUMBERS)
    + "</graph></graphml>",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize("flags", [["--nonplanar"], ["--nonplanar", "--directed"]])
@pytest.mark.parametrize("name", FILES)
def test_every_form_gives_the_same_clusters(name, flags):
    command = "partition", name, "-r", 30, *flags
    outcome = run(*command)
    clusters = outcome.json["clusters"]
    assert len(clusters) > 2 and "holes" not in outcome.out + run(*command, "--to", "text").out
    verdict = run("verify", name, "-", *flags, stdin=outcome.out)
    assert verdict.status == 0 and "not shown" not in verdict.out and "holes" not in verdict.out
    rows = csv.DictReader(run(*command, "--to", "csv").out.splitlines())
    cluster_of_edge = {edge: number for number, cluster in enumerate(clusters) for edge in cluster["edges"]}
    assert {int(row["id"]): int(row["cluster"]) for row in rows} == cluster_of_edge


def test_refusals_offer_the_flags():
    for name, status, flag in (
        (EXAMPLES / "utilities.csv", 3, "--nonplanar"),
        (EXAMPLES / "one-way.max", 2, "--directed"),
    ):
        refused = run("partition", name)
        assert refused.refusal(status) and refused.offered[-1] == flag
        result = run(*refused.offered).out
        assert run(*run("verify", name, "-", stdin=result).offered, stdin=result).status == 0
    assert "--coordinates" in run("partition", "g.max", "--nonplanar", "--to", "geojson").refusal()


def test_amounts_are_ignored_with_a_warning():
    Path("wells.csv").write_text("vertex,supply\n1,5\n")
    outcome = run("partition", "g.tntp", "--supply", "wells.csv")
    assert outcome.json == run("partition", "g.tntp").json and "a partition ignores" in outcome.err


def test_a_layer_has_the_shapes_and_the_attributes():
    command = "partition", "g.geojson", "--nonplanar", "-r", 30, "--keep", "name"
    assert run(*command, "-o", "clusters.geojson", "--plot", "clusters.svg").status == 0
    layer, clusters = json.loads(Path("clusters.geojson").read_text()), run(*command).json["clusters"]
    assert (layer["r"], layer["clusters"]) == (30, len(clusters))
    assert f"{len(clusters)} clusters of at most 30" in Path("clusters.svg").read_text()
    for feature, given in zip(layer["features"], STREETS, strict=True):
        found = feature["properties"]
        assert (feature["geometry"], found["name"]) == (given["geometry"], given["properties"]["name"])
        assert found["id"] in clusters[found["cluster"]]["edges"]


@pytest.mark.parametrize("graph", [BRIDGES, EXAMPLES / "land-cost.asc"])
def test_in_the_plane_the_flag_keeps_the_holes(graph):
    for made, checked in product([[], ["--nonplanar"]], repeat=2):
        verdict = run("verify", graph, "-", *checked, stdin=run("partition", graph, "-r", 16, *made).out)
        assert verdict.status == 0 and "the holes are right" in verdict.out
    features = run("partition", graph, "-r", 16, "--to", "geojson").json["features"]
    assert len(features) == run("info", graph).json["edges"]


FAULTS = {
    "but r is 16": lambda result: result.update(r=16),
    "is in no cluster": lambda result: result["clusters"][0]["edges"].pop(),
    "lacks": lambda result: result["clusters"][1]["border"].pop(),
    "border_vertices is 1,": lambda result: result["summary"].update(border_vertices=1),
    "it counts holes": lambda result: [cluster.update(holes=0) for cluster in result["clusters"]],
    "no faces": lambda result: result["summary"].update(max_holes=0),
    "has none": lambda result: result["clusters"][1].update(holes=0),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_wrong_partition_off_the_plane(message):
    result = run("partition", "g.tntp", "-r", 30).json
    FAULTS[message](result)
    verdict = run("verify", "g.tntp", "-", stdin=json.dumps(result))
    assert verdict.status == 1 and message in verdict.out


@pytest.mark.parametrize("flag", [["-k", 8], ["--parts=8"], ["-k8"]])
def test_balanced_parts_are_left_to_metis(flag):
    outcome = run("partition", "g.tntp", *flag)
    assert (outcome.status, outcome.out) == (2, "") and "gpmetis graph.metis 8" in outcome.err
    (advice,) = (line.split() for line in outcome.err.splitlines() if "planarcut convert" in line)
    assert run(*(word.replace("GRAPH", "g.tntp") for word in advice[1:])).status == 0
    assert Path("graph.metis").read_text().startswith(f"81 {len(LINKS)} 1\n2 8 ")
