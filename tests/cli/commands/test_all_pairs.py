"""`mincut --global` and `cut-tree`, in every form, and their way through `verify`."""

import json
import random
from dataclasses import replace
from itertools import permutations

import networkx as nx
import pytest

from commands import BRIDGES, EXAMPLES, run
from graphs import NUMBERS, cases
from planarcut import PlanarGraph, formats

# Two triangles and the light bridge between them, which no single vertex's edges undercut.
DUMBBELL = "u,v,capacity,name\na,b,5,\nb,c,5,\nc,a,5,\nc,d,2.5,bridge\nd,e,4,\ne,f,4,\nf,d,4,\n"


@pytest.fixture
def graph(tmp_path):
    (path := tmp_path / "graph.csv").write_text(DUMBBELL)
    return path


def test_the_global_cut(graph):
    result = run("mincut", graph, "--global", "--keep", "name", "--sides").json
    assert (result["value"], result["global"], [edge["name"] for edge in result["cut"]]) == (2.5, True, ["bridge"])
    assert sorted(result["source_side"]) in (list("abc"), list("def"))
    assert run("mincut", graph, "--global", "--to", "text").out.startswith("Global minimum cut: 2.5 (exact")
    assert "in pieces" in run("mincut", "-", "--global", "--to", "text", stdin="a,b,1\nc,d,1\n").out
    for clash in ["a", "f"], ["--nearest", "sink"], ["--method", "reif"], ["--junctions"]:
        assert "cannot go with" in run("mincut", graph, "--global", *clash).refusal()


def test_a_cut_of_one_pair_does_not_pass_for_global(graph):
    result = json.loads(run("mincut", graph, "a", "b").out) | {"global": True}
    outcome = run("verify", graph, "-", stdin=json.dumps(result))
    assert outcome.status == 1 and "is not minimum" in outcome.out


def test_the_tree_in_every_form(graph):
    result = run("cut-tree", graph).json
    tree = nx.Graph((branch["u"], branch["v"], branch) for branch in result["tree"])
    assert nx.is_tree(tree) and result["root"] not in [branch["u"] for branch in result["tree"]]
    assert sorted(branch["capacity"] for branch in result["tree"]) == [2.5, 8, 8, 10, 10]
    rows = run("cut-tree", graph, "--to", "csv").out.splitlines()
    assert rows == ["u,v,capacity", *("{u},{v},{capacity}".format(**branch) for branch in result["tree"])]
    assert run("cut-tree", graph, "--to", "text").out.splitlines()[5].split()[-1] == "2.5"
    assert "--pairs" in run("cut-tree", graph, "--to", "value").refusal()


@pytest.mark.parametrize(
    ("fault", "change"),
    [
        ("add up to", lambda result: result["tree"][0].update(capacity=9)),
        ("the root has a parent", lambda result: result.update(root=result["tree"][0]["u"])),
        ("not a vertex", lambda result: result["tree"][0].update(v="moon")),
    ],
)
def test_a_wrong_tree(graph, fault, change):
    change(result := json.loads(run("cut-tree", graph).out))
    outcome = run("verify", graph, "-", stdin=json.dumps(result))
    assert outcome.status == 1 and fault in outcome.out


def test_pairs_from_the_tree():
    pairs = "--pairs", EXAMPLES / "bridges.pairs"
    assert run("cut-tree", BRIDGES, *pairs, "--to", "csv") == run("mincut", BRIDGES, *pairs, "--to", "csv")
    assert "for 3 of them, all" in run("verify", BRIDGES, "-", stdin=run("cut-tree", BRIDGES, *pairs).out).out


def test_tangled_graphs_are_proved(tmp_path):
    rng, path = random.Random(4), tmp_path / "graph.pcg"
    for case in cases(40, seed=4, sizes=(2, 40)):
        change = rng.choice([lambda _, c: c, *NUMBERS.values()])
        case = replace(case, capacity=[change(rng, c) for c in case.capacity.tolist()])
        formats.write(PlanarGraph.from_arrays(case.n, case.u, case.v, case.capacity, case.rotation), path)
        for question, words in (["cut-tree"], "every pair"), (["mincut", "--global"], "cheapest of all"):
            outcome = run("verify", path, "-", stdin=run(*question, path).out)
            assert words in outcome.out or outcome.out.startswith("No finite"), (case, outcome)


# A complete graph on five vertices, which is not planar, with a sixth that has one light way out and two ways in.
CROSSED = "u,v,capacity\nf,a,1\nb,f,2\nc,f,3\n" + "".join(f"{x},{y},4\n" for x, y in permutations("abcde", 2))


def test_crossings_and_arcs_need_their_flags_and_are_then_proved(tmp_path):
    (path := tmp_path / "arcs.csv").write_text(CROSSED)
    flags = "--directed", "--nonplanar"
    refused = run("mincut", path, "--global", "--directed")
    assert refused.status == 3 and refused.err.rstrip().endswith("--global --directed --nonplanar")
    cut = run("mincut", path, "--global", *flags)
    assert [(arc["u"], arc["v"]) for arc in cut.json["cut"]] == [("f", "a")]
    assert "cheapest of all" in run("verify", path, "-", *flags, stdin=cut.out).out

    assert "--undirected max" in run("cut-tree", path, *flags).refusal()
    flags = "--undirected", "max", "--nonplanar"
    assert run("cut-tree", path, *flags[:2]).status == 3
    tree = run("cut-tree", path, *flags)
    assert sorted(branch["capacity"] for branch in tree.json["tree"]) == [6, 16, 16, 17, 18]
    assert "every pair" in run("verify", path, "-", *flags, stdin=tree.out).out


def test_a_directed_cut_of_nothing_says_what_cannot_be_reached():
    outcome = run("mincut", "-", "--global", "--directed", "--to", "text", stdin="a,b,1\nb,a,1\nb,c,1\n")
    assert "No path leads from c to a" in outcome.out
