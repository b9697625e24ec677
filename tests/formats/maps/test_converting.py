"""A converted map gives the layer that the map itself gives."""

import json
from itertools import islice
from pathlib import Path
from runpy import run_path

import networkx as nx
import pytest

from commands import EXAMPLES, run
from planarcut import InputError

OWN = "json", "planar", "pcg"
TOWN = EXAMPLES / "town.geojson", "--capacity", "lanes", "--default-capacity", 1, "--keep", "name,lanes"


def same_layers(copy, reading, terminals, command="mincut"):
    """Convert a graph, and that once more. Return the layer that all three give."""
    second = copy.with_name("second.pcg")
    assert run("convert", *reading, copy).status == 0 and run("convert", copy, second) == (0, "", "")
    asked = *terminals, "--nearest", "source", "--to", "geojson"
    layers = [run(command, *graph, *asked).json for graph in (reading, [copy], [second])]
    for layer in layers:
        del layer["method"]
    assert layers[0]["features"] and layers[0] == layers[1] == layers[2]
    return layers[0]


@pytest.mark.parametrize("extension", OWN)
def test_lines(tmp_path, extension):
    terminals = "--source-in", EXAMPLES / "flood-zone.geojson", "--sink-rim"
    same_layers(copy := tmp_path / f"town.{extension}", TOWN, terminals)
    assert {*run("mincut", copy, *terminals, "--keep", "name", "--to", "json").json["cut"][0]} & {"name", "lanes"} == {
        "name"
    }
    assert "they have 'name', 'lanes'" in run("mincut", copy, *terminals, "--keep", "width").refusal()


@pytest.mark.parametrize("extension", OWN)
def test_a_raster(maps, extension):
    costs = maps.file("costs.asc", (EXAMPLES / "land-cost.asc").read_bytes())
    maps.file("costs.prj", "EPSG:32630")
    reading = costs, "--zones", EXAMPLES / "habitats.asc"
    assert "32630" in str(same_layers(maps.folder / f"land.{extension}", reading, (1, 2))["crs"])


def streets(path, kind):
    graph = kind(crs="EPSG:27700")
    graph.add_nodes_from((name, {"x": k, "y": 0}) for k, name in enumerate("abcd"))
    graph.add_edge("a", "b", capacity=3, name='"#1" é %', geometry="MULTILINESTRING ((0 0, 0 1), (1 1, 1 0))")
    graph.add_edge("b", "c", capacity=2)
    graph.add_edge("c", "d", capacity=4, name="x y", geometry="LINESTRING (2 0, 2.5 0.1, 3 0)")
    nx.write_graphml(graph, path)
    return path


@pytest.mark.parametrize("extension", OWN)
def test_streets_as_osmnx_saves_them(tmp_path, extension):
    reading = streets(tmp_path / "streets.graphml", nx.DiGraph), "--directed", "--keep", "name"
    layer = same_layers(
        tmp_path / f"streets.{extension}", reading, ("--source-near", "0,0", "--sink-near", "3,0"), "maxflow"
    )
    assert [each["geometry"]["type"] for each in layer["features"]] == ["MultiLineString", "LineString", "LineString"]
    assert [each["properties"]["name"] for each in layer["features"]] == ['"#1" é %', None, "x y"]


def test_what_is_not_stored_is_said(tmp_path):
    path, copy = streets(tmp_path / "streets.graphml", nx.Graph), tmp_path / "streets.json"
    assert "version 1, which holds no coordinate system or shapes" in run("convert", path, copy).err
    assert json.loads(copy.read_text())["format"] == "planarcut/1"
    same_layers(copy, (path, "--nonplanar"), "ad", "maxflow")
    assert "no coordinate system or shapes of lines or attributes" in run("convert", *TOWN, tmp_path / "town.csv").err


@pytest.mark.parametrize(
    "parts",
    [
        [],
        {"crs": 4},
        {"attributes": {"name": ["a", "b"]}},
        {"attributes": {"name": ["\ud800"]}},
        {"line_sizes": [2], "line_points": [0, 0, 1]},
        {"line_sizes": [2], "line_points": [0, 0, 1, None]},
        {"grid": [1, 2, 1, 0, 0, 0, 1, 0], "cells": [0, 2], "cell_values": [1, 1]},
        {"grid": [1]},
    ],
    ids=range(8),
)
def test_faulty_annotations_are_refused(maps, parts):
    with pytest.raises(InputError, match="annotations are damaged"):
        maps.load(maps.file("graph.json", json.dumps({"edges": [[1, 2]], "annotations": parts})))


@pytest.mark.parametrize("name", ["streets.json", "streets.planar"])
def test_damaged(maps, name):
    fuzz, path = run_path(str(Path(__file__).parents[1] / "test_fuzz.py")), maps.folder / name
    run("convert", streets(maps.folder / "streets.graphml", nx.Graph), path, "--keep", "name")
    statuses = set()
    for data in islice(fuzz["damaged"](path.read_bytes(), name), fuzz["COUNT"] // 2):
        statuses.add(
            run("maxflow", maps.file(name, data), *(("a", "d") if "json" in name else (1, 4)), "--to", "geojson").status
        )
    assert 2 in statuses and statuses <= {0, 2, 3}
