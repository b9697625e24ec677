"""`verify` must refute each way in which a result can be wrong."""

import json

import pytest

from commands import BRIDGES, run


def verdict(graph, result):
    return run("verify", graph, "-", stdin=json.dumps(result))


def add_circulation(result):
    """Push half a unit from the market round by the docks and the station, all of which have room."""
    flows = {(edge["u"], edge["v"]): edge for edge in result["flow"]}
    for edge, u, v, amount in (1, "station", "market", 0.5), (4, "market", "docks", 0.5), (2, "docks", "station", 0.5):
        flows.setdefault((u, v), {"id": edge, "u": u, "v": v, "flow": 0})["flow"] += amount
    result["flow"] = list(flows.values())


FLOW_FAULTS = {
    "value": lambda result: result.update(value=12.6),
    "missing cut edge": lambda result: result["cut"].pop(),
    "repeated cut edge": lambda result: result["cut"].append(result["cut"][0]),
    "turned cut edge": lambda result: result["cut"][0].update(u="castle", v="mill"),
    "capacity": lambda result: result["cut"][0].update(capacity=3),
    "leak": lambda result: result["flow"].pop(0),
    "overflow": lambda result: [edge.update(flow=2 * edge["flow"]) for edge in result["flow"]],
    "too little": lambda result: [edge.update(flow=edge["flow"] / 2) for edge in result["flow"]],
    "circulation": add_circulation,
    "side": lambda result: result["source_side"].append("abbey"),
    "terminal": lambda result: result.update(sink=["island"]),
    "unknown vertex": lambda result: result.update(source=["moon"]),
    "path": lambda result: result["paths"].pop(),
    "no flow": lambda result: result.pop("flow"),
}


@pytest.mark.parametrize("fault", FLOW_FAULTS)
def test_a_wrong_flow(fault):
    result = json.loads(run("maxflow", BRIDGES, "--sides", "--paths").out)
    assert "maximum" in verdict(BRIDGES, result).out
    FLOW_FAULTS[fault](result)
    assert verdict(BRIDGES, result).status == 1


def test_a_cut_alone_is_not_called_minimum():
    outcome = verdict(BRIDGES, json.loads(run("mincut", BRIDGES).out))
    assert outcome.status == 0
    assert "not shown: that no cut is cheaper" in outcome.out


PARTITION_FAULTS = {
    "missing edge": lambda result: result["clusters"][0]["edges"].pop(),
    "edge twice": lambda result: result["clusters"][0]["edges"].append(result["clusters"][1]["edges"][0]),
    "too large": lambda result: result.update(r=16),
    "border": lambda result: result["clusters"][0]["border"].pop(),
    "holes": lambda result: result["clusters"][0].update(holes=result["clusters"][0]["holes"] + 1),
    "summary": lambda result: result["summary"].update(clusters=1),
}


@pytest.mark.parametrize("fault", PARTITION_FAULTS)
def test_a_wrong_partition(tmp_path, fault):
    run("generate", "tube", "--side", 30, "-o", graph := tmp_path / "tube.json")
    result = json.loads(run("partition", graph, "-r", 50).out)
    assert verdict(graph, result).status == 0
    PARTITION_FAULTS[fault](result)
    assert verdict(graph, result).status == 1


@pytest.mark.parametrize("text", ["", "12.5", '{"problem": "mincut", "cut": [', '{"edges": []}'])
def test_what_is_no_result_is_bad_input(text):
    assert "standard input" in run("verify", BRIDGES, "-", stdin=text).refusal()
