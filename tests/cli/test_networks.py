"""Real cities and a real cost raster, from the folder that PLANARCUT_NETWORKS names."""

import json
import os
from pathlib import Path

import pytest

from commands import run

FOLDER = Path(os.environ.get("PLANARCUT_NETWORKS") or "no such folder")
ENTRIES = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else []


@pytest.mark.skipif(not ENTRIES, reason="PLANARCUT_NETWORKS is not set")
@pytest.mark.parametrize("entry", ENTRIES, ids=[entry["mincut"][0] for entry in ENTRIES])
def test_the_cut_is_a_layer_of_the_expected_capacity(entry, tmp_path, monkeypatch):
    import pyogrio

    monkeypatch.chdir(FOLDER)
    outcome = run("mincut", *entry["mincut"], "-o", path := tmp_path / "cut.geojson")
    assert outcome.status == 0, outcome.err
    assert json.loads(path.read_text())["value"] == pytest.approx(entry["value"], rel=1e-9)
    meta, _, shapes, columns = pyogrio.raw.read(path)
    assert columns[meta["fields"].tolist().index("capacity")].sum() == pytest.approx(entry["value"], rel=1e-9)
    assert meta["geometry_type"] == "LineString" and all(shapes)
