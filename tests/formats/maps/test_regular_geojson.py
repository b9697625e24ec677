"""The scan of a regular collection of lines, against GDAL's reading of the whole file."""

import json
import random
import warnings

import numpy as np
import pyogrio
import pytest
import shapely

from planarcut import InputError
from planarcut.formats.maps.crs import known_crs
from planarcut.formats.maps.regular_geojson import scan_layer
from planarcut.formats.options import Options

# Values as they are spelt in the file.
VALUES = [
    ["0", "7", "-12", "2147483648", "999999999999999"],
    ["0.5", "-0.0", "2.0", "1e3", "1.5E-7", "529155.260000000009313", "0.30000000000000004", "1e-320"],
    ["-0", "4503599627370497", "1e999", "NaN", "3"],
    ["true", "false"],
    ['"yes"', '""', '"7"', '"Straße"', r'"Stra\u00dfe"', r'"a\"b\\"', '"null"', '"{[,"'],
    ['"2020-01-31"', '"2021/02/03"'],
    ['"2020-01-31T10:00:00Z"', '"2020-01-31T10:00:00.250+02:00"', '"10:30:00"'],
    ["[1, 2]", "[]", "[1.5]"],
    ['["a", "b"]', '["c"]'],
    ['{"a": [1, {"b": null}]}', "{}"],
    ["null"],
]
KEYS = ['"u"', '"U"', '"name"', '"id"', '"type"', '"geometry"', '"größe"', r'"a\"b"', '"fid"', '"lanes:forward"']
SYSTEMS = ["urn:ogc:def:crs:EPSG::27700", "urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:3857"]


def random_collection(rng):
    gap, dimension = rng.choice(["", " ", "\n\t"]), rng.choice([2, 2, 3])

    def members(pairs, shuffled=True):
        pairs = rng.sample(pairs, len(pairs)) if shuffled else pairs
        return "{" + gap + f",{gap}".join(f"{key}{gap}:{gap}{value}" for key, value in pairs) + gap + "}"

    def items(make, least, most):
        return "[" + gap + f"{gap},".join(make() for _ in range(rng.randint(least, most))) + gap + "]"

    def number():
        real = rng.uniform(-80, 80)
        return rng.choice([repr(real), f"{real:.2f}", f"{real:.20f}", f"{real:.3e}", str(round(real)), "1e-05"])

    def line():
        return items(lambda: items(number, dimension, dimension), 2, 4)

    def geometry():
        kind, shape = rng.choice([('"LineString"', line()), ('"MultiLineString"', items(line, 1, 3))])
        return members([('"type"', kind), ('"coordinates"', shape)])

    pools = {key: [v for pool in rng.sample(VALUES, rng.choice([1, 1, 2, 3])) for v in pool] for key in KEYS}
    keys, sparse, shuffled = rng.sample(KEYS, rng.randint(0, 6)), rng.choice([0, 0, 0.4]), rng.random() < 0.3
    numbered, features = '"id"' not in keys and rng.random() < 0.3, []
    for k in range(rng.randint(1, 12)):
        properties = members([(key, rng.choice(pools[key])) for key in keys if rng.random() >= sparse], shuffled)
        shape = "null" if k and rng.random() < 0.1 else geometry()
        own = [('"type"', '"Feature"'), ('"properties"', properties), ('"geometry"', shape)]
        features.append(members(own + [('"id"', rng.randrange(9))] * numbered))
    top = [('"type"', '"FeatureCollection"'), ('"features"', f"[{','.join(features)}]"), ('"name"', '"roads"')]
    crs = json.dumps({"type": "name", "properties": {"name": rng.choice(SYSTEMS)}})
    return members(top + [('"crs"', crs)] * rng.randrange(2)) + "\n"


def check_against_gdal(layer, path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", "Several features with id")
        meta, _, wkb, columns = pyogrio.raw.read(f"GeoJSON:{path}", datetime_as_string=True)
    assert (list(layer.fields), layer.count, layer.crs) == (list(meta["fields"]), len(wkb), known_crs(meta["crs"]))
    for ours, theirs in zip(layer.fields.values(), columns, strict=True):
        assert (ours.dtype.kind, repr(ours.tolist())) == (theirs.dtype.kind, repr(theirs.tolist()))
    parts, owner = shapely.get_parts(shapely.from_wkb(wkb), return_index=True)
    assert (
        layer.shapes.points.tobytes() == shapely.get_coordinates(parts, include_z=shapely.has_z(parts).any()).tobytes()
    )
    assert layer.shapes.sizes.tolist() == shapely.get_num_coordinates(parts).tolist()
    assert layer.shapes.owner.tolist() == owner.tolist()


@pytest.mark.parametrize("seed", range(4))
def test_random_collections(maps, seed):
    rng, scanned = random.Random(seed), 0
    for _ in range(100):
        path = maps.file("lines.geojson", random_collection(rng))
        if layer := scan_layer(path.read_bytes(), Options()):
            check_against_gdal(layer, path)
            scanned += 1
    assert scanned > 70


@pytest.mark.parametrize("seed", range(2))
def test_a_damaged_collection_is_declined_or_read_as_gdal_reads_it(maps, seed):
    rng, scanned = random.Random(seed), 0
    for _ in range(600):
        text = random_collection(rng)
        at = rng.randrange(len(text) - 1)
        path = maps.file(
            "lines.geojson", text[:at] + rng.choice(["", *'[]{},:"\\-+.e0 x']) + text[at + rng.randrange(2) :]
        )
        if layer := scan_layer(path.read_bytes(), Options()):
            check_against_gdal(layer, path)
            scanned += 1
    assert 30 < scanned < 400


LINE = '{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}'
FEATURE = f'{{"type": "Feature", "properties": {{"capacity": 4}}, "geometry": {LINE}}}'
COLLECTION = f'{{"type": "FeatureCollection", "features": [{FEATURE}]}}\n'


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"properties"', '"id": "way/1", "properties"'),
        ('"properties"', '"id": -1, "properties"'),
        ('"properties": {', '"id": 1, "properties": {"id": null, '),
        ('"properties": {', '"properties": {"properties": 1, '),
        ('"properties": {', '"properties": {"capacity": 3, '),
        ('"properties": {', r'"properties": {"c\u0061pacity": 3, '),
        ('"properties"', '"bbox": [0, 0, 1, 1], "properties"'),
        ('"features"', f'"name": "{"x" * 5000}", "features"'),
        ("[1, 1]", "[1, 1, 0]"),
        ("[0, 0], [1, 1]", "[0, 0, 0, 0], [1, 1, 0, 0]"),
        ("[0, 0]", "[-0, 0]"),
        ("}]}", '}, {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [5, 5]}}]}'),
    ],
    ids=lambda text: text[:40],
)
def test_what_is_not_regular_is_left_to_gdal(maps, old, new):
    assert scan_layer(COLLECTION.encode(), Options()).count == 1
    path = maps.file("lines.geojson", COLLECTION.replace(old, new))
    assert scan_layer(path.read_bytes(), Options()) is None
    assert maps.edges(maps.load(path)) == [("0,0", "1,1", 4)]


def test_a_sparse_table_is_left_to_gdal(maps):
    path = maps.geojson([([[k, 0], [k + 1, 0]], {f"tag{k}": "yes"}) for k in range(40)])
    assert scan_layer(path.read_bytes() + b"\n", Options()) is None
    assert maps.load(path, keep="tag1").edge_attributes == {"tag1": [None, "yes", *[None] * 38]}


def test_a_fault_is_placed_in_the_whole_file(maps):
    path = maps.file("lines.geojson", COLLECTION.replace('"capacity": 4', '"capacity": 4,\n\n"open": tru'))
    with pytest.raises(InputError, match=r"damaged.*line 3"):
        maps.load(path)


def test_long_integers_beside_gaps_stay_exact(maps):
    ids = [2**62 + 1, None, 2**62 + 3]
    for some in ids, ids[::2]:
        features = [([[k, 0], [k + 1, 0]], {"a": "x"} | ({"way": way} if way else {})) for k, way in enumerate(some)]
        column = scan_layer(maps.geojson(features).read_bytes() + b"\n", Options()).fields["way"]
        assert (column.tolist(), column.dtype) == (some, object if None in some else np.int64)
