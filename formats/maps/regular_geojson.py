"""The fast path for a GeoJSON collection of lines, which `FeatureLines` scans.

The lines and the columns of plain numbers come from the scan. The rest is left to GDAL, which gets two *abridged* files
without geometries. One has each distinct sequence of keys, and the other the distinct values of each other column. So
GDAL still decides the coordinate system, the order of the columns, and the meaning of escapes, dates, lists and mixed
values.
"""

import json
from dataclasses import replace

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.maps.features import Layer, read_layer
from planarcut.formats.maps.geography import Polylines
from planarcut.formats.options import Options
from planarcut.formats.scan.texts import Texts
from planarcut.formats.text.feature_lines import KINDS, FeatureLines
from planarcut.formats.text.rows import runs
from planarcut.formats.text.scanner import gathered
from planarcut.support.arrays import Array

LONGEST_HEAD = 4000  # if the features start much later than this, GDAL sorts them by their ids
MOST_SPARSITY = 10  # cells of the table for each property. Beyond that, GDAL's time goes into the gaps
_WHOLE, _REAL, _GAP, _OTHER = KINDS


def scan_layer(text: bytes, options: Options) -> Layer[Polylines] | None:
    """Return the lines and attributes that GDAL would read. Return None unless the text is regular and faultless."""
    try:
        (scan := FeatureLines(text)).collection()
        keys = Texts.of_table(scan.table)
        names: list[str] = [json.loads(name) for name in keys]
    except (InputError, ValueError):
        return None
    # GDAL fills the gaps of "id" from the features' own ids, and takes "properties" for GeoCouch's nested ones.
    if scan.opening > LONGEST_HEAD or (scan.has_ids and "id" in names) or "properties" in names:
        return None
    key, kind, degree = gathered(scan.entries), gathered(scan.kinds), gathered(scan.degrees)
    if scan.count * (len(keys) - MOST_SPARSITY) > MOST_SPARSITY * len(key):
        return None
    holds = np.bincount(len(KINDS) * key + kind, minlength=len(KINDS) * len(keys)).reshape(-1, len(KINDS))
    numeric = (holds[:, _OTHER] == 0) & (holds[:, _WHOLE] + holds[:, _REAL] > 0)
    by_key = np.argsort(key.astype(np.min_scalar_type(len(keys))), kind="stable")  # small types get a radix sort
    others = by_key[~numeric[key[by_key]]]
    row = np.empty(len(key), np.int32)
    properties = Texts(text, gathered(scan.starts)[others], gathered(scan.ends)[others])
    packed, row[others] = _distinct_values(properties, key[others])
    blanks, values = (_read_abridged(scan, each, options) for each in (_key_sequences(keys, key, degree), packed))
    if blanks is None or values is None or sorted(blanks.fields) != sorted(names):
        return None

    feature, numbers, fields = np.repeat(np.arange(scan.count), degree), gathered(scan.numbers), blanks.fields
    for k, members in enumerate(np.split(by_key, np.cumsum(holds.sum(1)))[:-1]):
        if numeric[k]:
            column, dtype = np.full(scan.count, np.nan), "float64" if holds[k, _REAL] else "int64"
            column[feature[members]] = numbers[members]
        else:
            rows = np.full(scan.count, -1)
            rows[feature[members]] = row[members]
            column, dtype = values.fields[names[k]][rows], values.dtypes[names[k]]
        if len(members) - holds[k, _GAP] == scan.count and dtype in ("bool", "int32", "int64"):
            column = column.astype(dtype)  # pyogrio makes floats of these only if they have gaps
        fields[names[k]] = column
    points, owner = gathered(scan.points).reshape(-1, scan.dimension), gathered(scan.owners).astype(np.int64)
    return Layer(Polylines(points, gathered(scan.sizes), owner), fields, scan.count, blanks.crs)


def _distinct_values(properties: Texts, key: Array) -> tuple[Texts, Array]:
    """Return rows, of which row i has each key's distinct property number i, and the last is empty.

    Also return the row of each property. They must be sorted by their `key`.
    """
    table, which = properties.numbered()
    own = np.empty(table.count, key.dtype)
    own[which] = key
    row = np.arange(table.count) - np.searchsorted(own, own)
    first = np.append(0, np.cumsum(np.append(np.bincount(row), 0)))
    return Texts.of_table(table).take(np.argsort(row, kind="stable")).grouped(first, ","), row[which]


def _key_sequences(keys: Texts, key: Array, degree: Array) -> Texts | None:
    """Return null properties for each distinct sequence of a feature's keys, or None if a feature repeats a key."""
    first = np.cumsum(degree) - degree
    sequences = Texts(key.tobytes() + b"\n", key.itemsize * first, key.itemsize * (first + degree))
    earliest = np.unique(sequences.numbered()[1], return_index=True)[1]
    sizes = degree[earliest]
    listed = key[runs(first[earliest], sizes)]
    if (np.diff(np.sort(np.repeat(earliest, sizes) << 32 | listed)) == 0).any():
        return None
    return Texts.joined(keys.take(listed), ":null").grouped(np.append(0, np.cumsum(sizes)), ",")


def _read_abridged(scan: FeatureLines, rows: Texts | None, options: Options) -> Layer[None] | None:
    """Read the file with a feature for each row of properties. Return None if GDAL finds fault with it."""
    if rows is None:
        return None
    features = Texts.rows('{"type":"Feature","geometry":null,"properties":{', rows, "}},")[:-1]
    text = b"%b[%b]%b" % (scan.source[: scan.opening], features, scan.source[scan.closing :])
    options = replace(options, notes=[])
    try:
        layer = read_layer(text, "LineString", options, lambda wkb: None)
    except InputError:
        return None
    return layer if layer.count == len(rows) and not options.notes else None
