"""Every command under "To go on, run" works, and none is offered that would not."""

import json
from itertools import combinations, product
from pathlib import Path

import pytest

from commands import run

CLIQUE = list(combinations(range(1, 6), 2))
RING = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)]


def tntp(links, first_through):
    head = f"<NUMBER OF NODES> 5\n<FIRST THRU NODE> {first_through}\n<END OF METADATA>\n"
    return head + "".join(f"{u} {v} {u + v} ;\n" for u, v in links)


def table(heading, links, cells):
    return f"{heading}\n" + "".join(f"{u},{v},{cells(u, v)}\n" for u, v in links)


def node_link(links):
    edges = [{"source": f"n{u}", "target": f"n{v}", **({"capacity": v} if u > 1 else {})} for u, v in links]
    nodes = [{"id": f"n{k}", "label": str(k)} for k in range(1, 6)]
    return json.dumps({"directed": True, "nodes": nodes, "links": edges})


GRAPHS = {
    f"{name} {shape}": write(links)
    for shape, links in {"ring": RING, "clique": CLIQUE}.items()
    for name, write in {
        "tntp": lambda links: tntp(links, 1),
        "zoned": lambda links: tntp(links, 2),
        "max": lambda links: f"p max 5 {len(links)}\n" + "".join(f"a {u} {v} 2\n" for u, v in links),
        "unclear": lambda links: table("u,v,width,speed,oneway", links, lambda u, v: f"{u},{v},yes"),
        "gaps": lambda links: table("u,v,capacity,reverse_capacity", links, lambda u, v: f"{u}," if u > 1 else ","),
        "labels": node_link,
    }.items()
}
COMMANDS = [
    "mincut G 1 3",
    "mincut G 1 nowhere",
    "mincut G 1 1",
    "mincut G 1 3 --method reif",
    "mincut G 1 3 --to geojson",
    "mincut G 1 3 --junctions",
    "mincut G --global",
    "mincut G --pairs pairs",
    "mincut G --pairs strangers",
    "maxflow G --source 1 --source 3 --sink 2 --sink 4 --paths",
    "maxflow G 0 1 --dual",
    "partition G",
    "cut-tree G",
    "cut-tree G --pairs pairs",
    "dynamic-replay G nothing",
    "info G",
    "convert G out.pcg",
    "convert G out.csv",
    "verify G wrong.json",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"pairs": "1 3\n2 4\n", "strangers": "1 3\n2 nowhere\n", "nothing": "# no operations\n"}
    files["wrong.json"] = json.dumps({"problem": "mincut", "source": ["1"], "sink": ["3"], "value": 99, "cut": []})
    for name, text in files.items():
        Path(name).write_text(text)


@pytest.mark.parametrize("command", COMMANDS)
def test_what_is_offered_works(command):
    offers = 0
    for (name, text), piped in product(GRAPHS.items(), (False, True)):
        Path("G").write_text(text)
        before = set(Path().iterdir())
        first = run(*(command.replace("G", "-") if piped else command).split(), stdin=text)
        assert first.status in (0, 1, 2, 3), (name, first)
        if "To go on" in first.err:
            assert (first.out, set(Path().iterdir())) == ("", before), name
            assert (second := run(*first.offered, stdin=text)).status == 0, (name, first.err, second.err)
            offers += 1
    hopeless = "nowhere", "1 1", "reif", "geojson", "strangers", "wrong"
    assert bool(offers) != any(word in command for word in hopeless)


def test_flags_that_are_not_enough_say_what_is_still_wrong():
    Path("G").write_text(GRAPHS["max clique"])
    message = run("mincut", "G", 1, "nowhere").refusal()
    assert "With --directed --nonplanar it is still refused" in message and "no vertex is named 'nowhere'" in message


def test_zones_do_not_hinder_a_partition_but_do_a_global_cut():
    Path("G").write_text(GRAPHS["zoned ring"])
    for flags in [], ["--undirected", "max"]:
        assert run("verify", "G", "-", *flags, stdin=run("partition", "G", *flags).out).status == 0
    assert "zones" in run("mincut", "G", "--global", "--undirected", "max").refusal()


def test_verify_offers_the_flags_with_which_the_result_holds():
    Path("G").write_text(GRAPHS["max clique"])
    result = run("maxflow", "G", 1, 5, "--directed", "--nonplanar").out
    assert run(*run("verify", "G", "-", stdin=result).offered, stdin=result).status == 0


def test_a_terminal_with_a_capacity_of_its_own_is_mentioned():
    nodes = [{"id": "town", "limit": 5000}, {"id": "j"}, {"id": "shelter", "limit": 300}]
    links = [{"source": "town", "target": "j", "capacity": 1800}, {"source": "j", "target": "shelter", "capacity": 900}]
    Path("G").write_text(json.dumps({"nodes": nodes, "links": links}))
    Path("pairs").write_text("town shelter\nj shelter\n")
    for question in ["town", "shelter"], ["--pairs", "pairs"]:
        outcome = run("maxflow", "G", *question, "--vertex-capacity", "limit", "--to", "value")
        assert outcome.err.count("the sink 'shelter' has the capacity 300, which is ignored") == 1
    assert run("maxflow", "G", "town", "j", "--vertex-capacity", "limit").err == ""


def test_junctions_mention_the_costs_of_a_raster():
    Path("a.asc").write_text("ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n4 9 4\n")
    assert "whatever its cost" in run("mincut", "a.asc", "0,0", "0,2", "--junctions").err
    assert run("mincut", "a.asc", "0,0", "0,2", "--junctions", "--capacity", "unit").err == ""
