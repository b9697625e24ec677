"""Public files by other people, with their known answers. PLANARCUT_CORPUS names the folder that holds them."""

import json
import os
import re
from pathlib import Path

import pytest

from commands import run

CORPUS = Path(os.environ.get("PLANARCUT_CORPUS", "no corpus"))
ENTRIES = json.loads((CORPUS / "expected.json").read_text()) if CORPUS.is_dir() else []
pytestmark = pytest.mark.skipif(not ENTRIES, reason="PLANARCUT_CORPUS is not set")


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["file"])
def test_expected_answers(entry, tmp_path):
    graph = [CORPUS / entry["file"], *entry["args"]]
    assert run("info", *graph).json["planar"] == entry["planar"]
    if not entry["planar"]:
        refused = run("convert", *graph, tmp_path / "graph.json")
        assert (refused.status, refused.out) == (3, "")
        assert re.search(r"^error: .*not planar.*K(5|3,3)", refused.err, re.MULTILINE)
        return
    stored, pairs, flow = tmp_path / "graph.pcg", tmp_path / "pairs", tmp_path / "flow.json"
    assert run("convert", *graph, stored).status == 0
    pairs.write_text("".join(f"{s} {t}\n" for s, t, _ in entry["queries"]))
    for method in "reif", "clustered":
        values = run("mincut", stored, "--pairs", pairs, "--method", method, "--to", "value").out.split()
        assert list(map(float, values)) == pytest.approx([value for *_, value in entry["queries"]], rel=1e-9)
    assert run("maxflow", stored, *entry["queries"][0][:2], "-o", flow).status == 0
    assert run("verify", *graph, flow).status == 0
    assert run("verify", stored, "-", stdin=run("partition", stored).out).status == 0


def test_a_coin_is_cut_out(tmp_path):
    summary = run("segment", CORPUS / "images/coins.png", "-f", "disc:335,44,15", "-o", tmp_path / "mask.png").json
    assert summary["optimal"]
    assert 2300 < summary["foreground"] < 3100  # the coin's radius is about 29 pixels
