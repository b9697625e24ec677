"""A damaged map is read or refused, and nothing else. PLANARCUT_FUZZ sets how many are made of each file."""

import runpy
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from commands import EXAMPLES
from planarcut import InputError, min_cut

HERE = Path(__file__).parent
FUZZ, TNTP = (runpy.run_path(str(path)) for path in (HERE.parent / "test_fuzz.py", HERE / "test_tntp.py"))
SHAPES = ["LINESTRING (0 0, 1 1, 2 0)", "LINESTRING (1 1, 2 3)"]
NODES = {
    "nodes.tntp": ("Node\tX\tY\t;\n", "{}\t{}\t{}\t;"),
    "nodes.co": ("p aux sp co 5\n", "v {} {} {}"),
    "nodes.csv": ("id,lon,lat\n", "{},{},{}"),
}
TEXTS = ["net.tntp", *NODES, "land-cost.asc", "habitats.asc"]


def sample(maps, name):
    """Write the file to damage, and return the graph to load with its options."""
    if name in NODES:
        return maps.file("net", TNTP["NET"]), {"coordinates": maps.file(name, TNTP["table"](*NODES[name]))}
    if name == "habitats.asc":
        return EXAMPLES / "land-cost.asc", {"zones": maps.file(name, (EXAMPLES / name).read_bytes())}
    if name == "land-cost.asc":
        return maps.file(name, (EXAMPLES / name).read_bytes()), {}
    if name == "net.tntp":
        return maps.file(name, TNTP["NET"]), {"keep": "length"}
    if name == "a.tif":
        return maps.tiff(name, np.arange(12, dtype=np.float32).reshape(3, 4), nodata=5, compress="lzw"), {}
    file = name if name.endswith(("json", "gpkg")) else "a.shp"
    path = maps.layer(file, SHAPES, capacity=[1, 2.5], a=["p", "q"], b=["q", "r"])
    return path, {"keep": "a"} | ({"endpoints": "a,b"} if name.startswith("ends") else {})


@pytest.mark.parametrize("name", [*TEXTS, "a.tif", "a.geojson", "ends.geojson", "a.gpkg", "a.shp", "a.shx", "a.dbf"])
def test_damaged(maps, name):
    path, options = sample(maps, name)
    count, refused = FUZZ["COUNT"] // (1 if name in TEXTS else 4), 0
    for data in islice(FUZZ["damaged"]((maps.folder / name).read_bytes(), name), count):
        maps.file(name, data)
        try:
            graph = maps.load(path, **options).build()
            graph.names.take(range(min(graph.n, 20)))
            min_cut(graph, 0, graph.n - 1)
        except InputError:
            refused += 1
        except Exception as error:
            raise AssertionError(data[:2000]) from error
    assert refused > 0
