"""The features of a GeoJSON file, a Shapefile or a GeoPackage, through pyogrio.

GDAL opens a private copy with a fixed driver, so that a file cannot trick it into reading another format.
"""

import codecs
import json
import os
import re
import sqlite3
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import catalog, foreign, limits
from planarcut.formats.maps.crs import WGS84, checked_crs, fits_degrees, known_crs
from planarcut.formats.maps.sidecars import gdal_complaint, private_copy, sidecar
from planarcut.formats.options import Options, listed, shown
from planarcut.formats.text.attributes import find_name
from planarcut.formats.text.decoding import clean_text
from planarcut.support.arrays import Array
from planarcut.support.extras import require
from planarcut.support.memory import has_room

Shapes = TypeVar("Shapes")

SHAPEFILE, GEOPACKAGE = b"\0\0\x27\x0a", b"SQLite format 3\0"
_BYTES = "ISO-8859-1"  # makes GDAL return each byte as one character
_ANSI = b"\x57"  # the .dbf language driver id for the system's code page, which GDAL also writes for Latin-1
_TYPES = {"Point": [0], "LineString": [1, 2], "Polygon": [3]}  # as shapely numbers them
_WORDS = {"Point": "points", "LineString": "lines", "Polygon": "polygons"}
_MEMBERS = b'"geometry"', b'"coordinates"', b'"properties"'  # counted to notice features that GDAL skips silently
# The key "crs" in every spelling that GDAL accepts. The first pattern is much faster, and suffices for a text in lower
# case without escapes.
_CRS_KEYS = (
    re.compile(r"""crs["'](?<=["']crs.)"""),
    re.compile(r"""(?i)["'](c|\\u00[46]3)(r|\\u00[57]2)(s|\\u00[57]3)(\\u0000(\\.|[^"\\]){0,200})?["']"""),
)
_LINKED = "its coordinate system is a link to other data, which is never opened; name it by a code such as EPSG:4326"


@dataclass
class Layer(Generic[Shapes]):
    """The shapes of a layer, and a row of `fields` for each feature.

    For points and polygons, `identifiers` holds the features' ids that are not attributes: GeoJSON's "id" member, or a
    GeoPackage's primary key under its own name, which is usually "fid".
    """

    shapes: Shapes
    fields: dict[str, Array]
    count: int  # of features, whatever their shapes
    crs: str | None
    identifiers: dict[str, Array] = field(default_factory=dict)
    dtypes: dict[str, str] = field(default_factory=dict)  # what the fields would be if they had no gaps


@dataclass(kw_only=True)
class Features(Layer[Array]):
    """Single-part shapes. shapes[i] belongs to feature owner[i], which is also its row in `fields`."""

    owner: Array


def read_features(content: bytes, kind: str, options: Options, wanted: str | None = None) -> Features:
    """Read the shapes of one `kind` as shapely's objects."""
    layer = read_layer(content, kind, options, lambda wkb: single_shapes(geometries(wkb, len(content)), kind), wanted)
    shapes, owner = layer.shapes
    crs = likely_crs(layer.crs, require("shapely", "reading a GIS layer").total_bounds(shapes).reshape(2, 2))
    return Features(shapes, layer.fields, layer.count, crs, layer.identifiers, owner=owner)


def likely_crs(crs: str | None, points: Array) -> str | None:
    """Drop WGS 84 unless the points could be degrees, as GDAL also reports it for any GeoJSON that names no system."""
    return None if crs == WGS84 and not fits_degrees(points) else crs


def read_layer(
    content: bytes, kind: str, options: Options, decode: Callable[[Array], Shapes], wanted: str | None = None
) -> Layer[Shapes]:
    """Read a layer of one `kind`: "Point", "LineString", "Polygon", or several of those with spaces between.

    --graph-number chooses among such layers. Those that have the `wanted` attribute are preferred. `decode` makes the
    shapes of the features' well-known binary.
    """
    pyogrio, _ = (require(module, "reading a GIS layer") for module in ("pyogrio", "shapely"))
    with _opened(content, kind, options) as (source, stem, encoding), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            layer = _chosen_layer(source, kind, wanted, options) if source.startswith("GPKG") else 0
            meta, fids, wkb, columns = pyogrio.raw.read(
                source, layer=layer, encoding=encoding, datetime_as_string=True, return_fids=True
            )
            identifiers = {} if kind == "LineString" else _identifiers(source, layer, fids)
            fields = dict(zip(meta["fields"].tolist(), columns, strict=True))
            for name, dtype in zip(fields, meta["dtypes"], strict=True):
                if dtype == "int64" and fields[name].dtype.kind == "f" and (np.abs(fields[name]) >= 2**53).any():
                    fields[name] = _exact_integers(fields[name], name, source, layer, encoding)
            shapes = decode(wkb)
        except (InputError, MemoryError):
            raise
        except UnicodeError:
            raise InputError("its attributes are not in the encoding that it declares; give --encoding") from None
        except Exception as error:  # GDAL's errors have no public base class
            raise InputError(f"it is damaged or cut short ({gdal_complaint(error, stem)})") from None
    options.notes += [
        complaint
        for complaint in dict.fromkeys(
            gdal_complaint(RuntimeError(each.message), stem) for each in caught if each.category is RuntimeWarning
        )
        if not complaint.startswith("Several features with id")
    ][:3]
    if source.startswith("GeoJSON") and np.size(wkb) < min(map(content.count, _MEMBERS)):
        options.notes.append(
            f'only {np.size(wkb):,} features are read; each must have "type": "Feature", spelt exactly so'
        )
    if options.encoding and encoding == _BYTES:
        fields = _decoded(fields, options.encoding)
    dtypes = dict(zip(fields, meta["dtypes"], strict=False))
    return Layer(shapes, fields, np.size(wkb), known_crs(meta["crs"]), identifiers, dtypes)


def geometries(wkb: Array, size: int) -> Array:
    """Return shapely's object for each feature of a file of `size` bytes, or None where it is missing or malformed."""
    shapely = require("shapely", "reading a GIS layer")
    shapes = shapely.from_wkb(wkb, on_invalid="ignore")
    if not shapely.get_num_coordinates(shapes).all() and not has_room(8 * size):
        raise MemoryError  # GDAL and GEOS return no shape, and no error, for one that they cannot allocate
    return np.atleast_1d(shapes)


def _identifiers(source: str, layer: str | int, fids: Array) -> dict[str, Array]:
    """Return the features' own ids. A Shapefile has none.

    We parse GeoJSON's ids ourselves, because GDAL renumbers any that are repeated, missing or of mixed types.
    """
    driver, _, path = source.partition(":")
    if driver == "GPKG":
        name = require("pyogrio", "reading a GIS layer").read_info(source, layer=layer)["fid_column"]
        return {name: fids} if name else {}
    if driver != "GeoJSON":
        return {}
    ids = []

    def collect(members: dict[str, Any]) -> None:
        if members.get("type") == "Feature" and members.keys() & {"geometry", "properties"}:
            ids.append(value if isinstance(value := members.get("id"), str | int | float) else None)

    with open(path, encoding="utf-8") as file, suppress(ValueError, RecursionError):  # GDAL accepts more than JSON
        if '"id"' in (text := file.read()):
            json.loads(text, object_hook=collect, strict=False)
    return {"id": np.array(ids, object)} if len(ids) == len(fids) and set(ids) != {None} else {}


def _decoded(fields: dict[str, Array], encoding: str) -> dict[str, Array]:
    """Decode a Shapefile's text here, as GDAL knows encodings by other names than Python and `--encoding` do."""

    def decode(value: Any) -> Any:
        if not isinstance(value, str) or value.isascii():
            return value
        return decoder().decode(value.encode(_BYTES))  # drops a last character that the field's width cut in two

    try:
        b"a".decode(encoding, "ignore")  # refuses codecs that are not for text
        decoder, decode_all = codecs.getincrementaldecoder(encoding), np.frompyfunc(decode, 1, 1)
        return {decode(name): decode_all(each) if each.dtype == object else each for name, each in fields.items()}
    except LookupError:
        raise InputError(f"{encoding!r} is not a known encoding; try utf-8, cp1252 or gbk") from None
    except UnicodeError:
        raise InputError(f"its attributes are not valid {encoding}; give the right --encoding") from None


def _exact_integers(column: Array, name: str, source: str, layer: str | int, encoding: str | None) -> Array:
    """Read an integer column again, without its nulls. Because of them pyogrio returned floats, which lose digits."""
    where = '"{}" IS NOT NULL'.format(name.replace('"', '""'))
    read = require("pyogrio", "reading a GIS layer").raw.read
    *_, (numbers,) = read(source, layer=layer, encoding=encoding, columns=[name], where=where, read_geometry=False)
    exact = np.full(len(column), None, object)
    exact[~np.isnan(column)] = numbers.tolist()
    return exact


def single_shapes(shapes: Array, kind: str) -> tuple[Array, Array]:
    """Return the parts that are of this kind, and the position in `shapes` that each comes from."""
    shapely = require("shapely", "reading a GIS layer")
    owner = np.arange(len(shapes))
    while ((types := shapely.get_type_id(shapes)) > 3).any():
        shapes, index = shapely.get_parts(shapes, return_index=True)
        owner = owner[index]
    wanted = np.isin(types, [number for each in kind.split() for number in _TYPES[each]]) & ~shapely.is_empty(shapes)
    if not wanted.any():
        others = " and ".join(
            _WORDS[other] for other, ids in _TYPES.items() if other not in kind and np.isin(types, ids).any()
        )
        if not others and (types < 0).any():
            others = "features whose geometry is missing or malformed"
        raise InputError(f"it holds no {_in_words(kind)}" + (f", only {others}" if others else ""))
    return shapes[wanted], owner[wanted]


def _in_words(kind: str) -> str:
    return " or ".join(_WORDS[each] for each in kind.split())


def _chosen_layer(source: str, kind: str, wanted: str | None, options: Options) -> str:
    """Choose among the layers of this kind, then those of mixed kinds."""
    pyogrio = require("pyogrio", "reading a GIS layer")
    layers = pyogrio.list_layers(source)
    types = {name: re.sub("Curve", "LineString", str(held).replace("CurveP", "P")) for name, held in layers.tolist()}
    names = [name for word in (*kind.split(), "Unknown", "Collection") for name, held in types.items() if word in held]
    if wanted is not None:
        names = [name for name in names if find_name(wanted, pyogrio.read_info(source, layer=name)["fields"])] or names
    if not names:
        raise InputError(f"it has no layer of {_in_words(kind)}" + (f", only {listed(list(types))}" if types else ""))
    if len(names) > 1 and options.graph_number is None:
        advice = "choose another with --graph-number" if kind == "LineString" else "save another in a file of its own"
        options.notes.append(f"read the first of the layers {listed(names)}; {advice}")
        return str(names[0])
    return str(names[options.chosen_graph(len(names))])


@contextmanager
def _opened(content: bytes, kind: str, options: Options) -> Iterator[tuple[str, str, str | None]]:
    """Yield the data source for GDAL, the path of the private copy without extension, and any encoding to pass."""
    if content.startswith(GEOPACKAGE):
        # SQLite keeps the latest edits beside the file itself, never beside a link to it.
        log = sidecar(os.path.realpath(options.path), "-wal") if os.path.isfile(options.path) else None
        with private_copy({".gpkg": content, ".gpkg-wal": log}) as stem:
            _check_tables(f"{stem}.gpkg", len(content))
            yield f"GPKG:{stem}.gpkg", stem, None
        return
    options.chosen_graph(1)
    if content.startswith(SHAPEFILE):  # no other driver claims a file that starts so
        with private_copy(parts := _shapefile_parts(content, options)) as stem:
            yield f"{stem}.shp", stem, _BYTES if options.encoding else _undeclared_encoding(parts, kind, options)
    else:
        with private_copy({".geojson": _checked_geojson(clean_text(content, Options()))}) as stem:
            yield f"GeoJSON:{stem}.geojson", stem, None


def _undeclared_encoding(parts: dict[str, bytes | None], kind: str, options: Options) -> str | None:
    """Guess a Shapefile's encoding if neither a .cpg file nor the .dbf header names one. None leaves it to GDAL.

    Text that is valid UTF-8 is hardly ever anything else. GDAL reads other text as Latin-1.
    """
    table = parts[".dbf"] or b""
    language, start = table[29:30], int.from_bytes(table[8:10], "little")
    # "system", "oem" and "ansi" only mean the code page of whichever machine wrote the file.
    named = (parts[".cpg"] or b"").strip().lower() not in (b"", b"system", b"oem", b"ansi")
    if named or language not in (b"\0", _ANSI):
        return None
    headings = [table[at : at + 11].partition(b"\0")[0] for at in range(32, start - 31, 32)]
    if (text := b" ".join([*headings, table[start:]])).isascii():
        return None
    with suppress(UnicodeError):
        text.decode()
        return "utf-8"
    if language != _ANSI:
        advice = "" if kind == "Polygon" else "give --encoding, or "
        options.notes.append(
            "it names no encoding, and its text is not UTF-8; read as Latin-1. "
            f"If names look wrong, {advice}write the encoding in a .cpg file beside it"
        )
    return None


def _shapefile_parts(content: bytes, options: Options) -> dict[str, bytes | None]:
    parts = {extension: sidecar(options.path, extension) for extension in (".shx", ".dbf", ".prj", ".cpg")}
    index, table = parts[".shx"], parts[".dbf"]
    if index is None or table is None:
        raise InputError(
            f"a Shapefile needs its {'.shx' if index is None else '.dbf'} file beside it, of the same name"
        )
    if content == index:
        raise foreign.refusal("Shapefile index")
    # GDAL would silently skip the features that are missing from a truncated file.
    limits.check_complete(2 * int.from_bytes(content[24:28], "big"), len(content), "bytes")
    shapes, rows = (len(index) - 100) // 8, int.from_bytes(table[4:8], "little")
    if shapes != rows or len(table) < int.from_bytes(table[8:10], "little") + rows * int.from_bytes(
        table[10:12], "little"
    ):
        raise InputError("its .shx and .dbf files do not hold the same number of features; copy them again")
    if re.match(rb"\s*(/|\w+://)", parts[".prj"] or b""):
        raise InputError(_LINKED)
    return {".shp": content, **parts}


def _check_tables(path: str, size: int) -> None:
    """Refuse a GeoPackage whose tables or views would read outside the file, or could produce rows without end."""
    try:
        with closing(sqlite3.connect(path)) as database:
            database.text_factory = lambda raw: raw.decode(errors="replace")
            tables = database.execute("SELECT name, sql FROM sqlite_master").fetchall()
            for name, sql in tables:
                bare = re.sub(r"""(?s)"[^"]*"?|'[^']*'?|`[^`]*`?|\[[^]]*]?|/\*.*?(\*/|\Z)|--[^\n]*""", " ", str(sql))
                if re.match(r"(?i)\s*CREATE\s+VIRTUAL", bare) and not re.match(
                    r"(?i)[^(]*USING\s+(rtree|fts\d)\b", bare
                ):
                    raise InputError(f"its table {shown(str(name))} points to other data, which is never opened")
                if re.match(r"(?i)\s*CREATE\s+VIEW", bare):
                    _check_view(database, str(name), bare, size)
            if "gpkg_contents" not in (str(name).lower() for name, _ in tables):
                raise foreign.refusal("SQLite or SpatiaLite")
            kinds = {kind for (kind,) in database.execute("SELECT data_type FROM gpkg_contents")}
            if kinds and kinds <= {"tiles", "2d-gridded-coverage"}:
                raise foreign.refusal("raster GeoPackage")
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"it is damaged or cut short ({error!s:.200})") from None


def _check_view(database: sqlite3.Connection, name: str, sql: str, size: int) -> None:
    steps = iter(range(size // 100))
    database.set_progress_handler(lambda: next(steps, None) is None, 1000)
    try:
        database.execute('SELECT count(*) FROM "{}"'.format(name.replace('"', '""'))).fetchall()
    except sqlite3.OperationalError as error:
        # A view that calls GDAL's SQL functions cannot be run here, so refuse it if it could be recursive.
        if "interrupted" in str(error) or re.search(r"(?i)\bWITH\b", sql):
            raise InputError(f"its view {shown(name)} is beyond the limit for a file of its size") from None
    finally:
        database.set_progress_handler(None, 0)


def _checked_geojson(content: bytes) -> bytes:
    """Refuse what is not GeoJSON, and a "crs" member at any depth that GDAL would fetch."""
    if not content.lstrip().startswith(b"{"):
        catalog.recognise_text(content)  # which names some formats that are not read
        raise InputError("it is not GeoJSON, a Shapefile or a GeoPackage")
    text, decoder = content.decode(), json.JSONDecoder(object_pairs_hook=_checked_members)
    for key in _CRS_KEYS["\\u00" in text].finditer(content.lower().decode()):
        if after := re.compile(r"\s*(:\s*(?=[{/])|(?=/))").match(text, key.end()):
            try:
                decoder.raw_decode(text, after.end())
            except (json.JSONDecodeError, RecursionError):
                raise InputError('its "crs" member is not valid JSON') from None
    return content


def _checked_members(members: list[tuple[str, Any]]) -> None:
    for key, value in members:
        key = key.partition("\0")[0].lower()
        if key in ("href", "url"):
            raise InputError(_LINKED)
        if key in ("name", "urn"):
            try:
                checked_crs(str(value))
            except InputError:
                if re.search("[/\\\\]", str(value)):
                    raise InputError(_LINKED) from None
                raise
