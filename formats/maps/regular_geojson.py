"""The fast path for a GeoJSON collection of lines, which `FeatureLines` scans.

The lines and the columns of plain numbers come from the scan. The rest is left to GDAL, which gets an *abridged* file
without geometries. That has a feature for each distinct property in the other columns, and then one for each distinct
sequence of keys. So GDAL still decides the coordinate system, the order of the columns, and the meaning of escapes,
dates, lists and mixed values.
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
MOST_GROWTH = 4  # features of the abridged file for each of the whole one, beyond a few hundred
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
    holds = np.bincount(len(KINDS) * key + kind, minlength=len(KINDS) * len(keys)).reshape(-1, len(KINDS))
    numeric = (holds[:, _OTHER] == 0) & (holds[:, _WHOLE] + holds[:, _REAL] > 0)
    others = np.flatnonzero(~numeric[key])
    table, which = Texts(text, gathered(scan.starts)[others], gathered(scan.ends)[others]).numbered()
    if table.count > MOST_GROWTH * scan.count + 500 or (blanks := _key_sequences(keys, key, degree)) is None:
        return None
    abridged = _read_abridged(scan, [Texts.of_table(table), blanks], options)
    if abridged is None or sorted(abridged.fields) != sorted(names):
        return None

    feature, numbers = np.repeat(np.arange(scan.count), degree), gathered(scan.numbers)
    row = np.empty(len(key), np.int32)
    row[others] = which
    by_key = np.argsort(key.astype(np.min_scalar_type(len(keys))), kind="stable")  # small types get a radix sort
    fields = dict(abridged.fields)
    for k, members in enumerate(np.split(by_key, np.cumsum(holds.sum(1)))[:-1]):
        if numeric[k]:
            column = np.full(scan.count, np.nan)
            column[feature[members]] = numbers[members]
        else:
            rows = np.full(scan.count, -1)  # the last feature has only nulls
            rows[feature[members]] = row[members]
            column = abridged.fields[names[k]][rows]
        if len(members) == scan.count and not holds[k, _GAP]:  # then pyogrio would not have made floats of it
            dtype = (np.float64 if holds[k, _REAL] else np.int64) if numeric[k] else abridged.dtypes[names[k]]
            column = column.astype(dtype) if dtype in (np.int64, "bool", "int32", "int64") else column
        fields[names[k]] = column
    lines = Polylines(
        gathered(scan.points).reshape(-1, scan.dimension), gathered(scan.sizes), gathered(scan.owners).astype(np.int64)
    )
    return replace(abridged, shapes=lines, fields=fields, count=scan.count)  # type: ignore[arg-type, return-value]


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


def _read_abridged(scan: FeatureLines, properties: list[Texts], options: Options) -> Layer[None] | None:
    """Read the file with these properties in the place of its features. Return None if GDAL finds fault with it."""
    rows = (Texts.rows('{"type":"Feature","geometry":null,"properties":{', each, "}},") for each in properties)
    text = b"%b[%b]%b" % (scan.source[: scan.opening], b"".join(rows)[:-1], scan.source[scan.closing :])
    options = replace(options, notes=[])
    try:
        layer = read_layer(text, "LineString", options, lambda wkb: None)
    except InputError:
        return None
    return layer if layer.count == sum(map(len, properties)) and not options.notes else None
