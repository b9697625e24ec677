"""Our binary format: the arrays as memory holds them, so that loading is one read and a few checks.

After the 14 bytes of BINARY_MAGIC come a version (uint16), the number of vertices (uint64), the first one's
name where they are numbered (int64), the length of each array in _LAYOUT (uint64), and the arrays, each padded
to a multiple of 8 bytes. The file ends with the sum of the 64-bit words before. All is little-endian.
"""

import struct
from typing import BinaryIO

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.catalog import BINARY_MAGIC
from planarcut.formats.graph_data import GraphData
from planarcut.formats.options import Options
from planarcut.formats.scan.texts import PackedNames, Texts
from planarcut.graph.capacities import MOST_EXPONENT, Capacities
from planarcut.graph.embedding import index_array
from planarcut.graph.names import Names, NumberedNames
from planarcut.graph.planar_graph import PlanarGraph

VERSION = 1
_LAYOUT = {
    "tail": "<i4",
    "rotation": "<i4",
    "digits": "<i8",
    "exponent": "<i2",
    "rounded": "<i8",
    "coordinates": "<f8",
    "source": "<i4",
    "sink": "<i4",
    "name_ends": "<i8",  # empty where the vertices are numbered
    "name_bytes": "u1",
}
_HEADER = struct.Struct(f"<14sHQq{len(_LAYOUT)}Q")


def _word_sum(data: bytes) -> int:
    return int(np.frombuffer(data, "<u8").sum())


def read(data: bytes, options: Options) -> GraphData:
    if not data.startswith(BINARY_MAGIC):
        raise InputError("it is not a planarcut binary file, or it was copied as text")
    if (version := int.from_bytes(data[14:16], "little")) > VERSION:
        raise InputError(f"it is in version {version} of the binary format; upgrade planarcut to read it")
    limits.check_complete(_HEADER.size, len(data), "bytes")
    _, _, n, start, *lengths = _HEADER.unpack_from(data)
    sizes = [-(-k * np.dtype(kind).itemsize // 8) * 8 for k, kind in zip(lengths, _LAYOUT.values(), strict=True)]
    size = _HEADER.size + sum(sizes) + 8
    limits.check_complete(size, len(data), "bytes")
    last = int.from_bytes(data[-8:], "little")
    if len(data) != size or (_word_sum(data) - 2 * last) % 2**64:
        raise InputError("it is damaged: the checksum is wrong. Convert the graph again")
    arrays, at = {}, _HEADER.size
    for (key, kind), length, size in zip(_LAYOUT.items(), lengths, sizes, strict=True):
        arrays[key] = np.frombuffer(data, kind, length, at)
        at += size
    return _checked_graph(n, start, arrays)


def _checked_graph(n: int, start: int, arrays: dict[str, Array]) -> GraphData:
    m, exponent, points = len(arrays["digits"]), arrays["exponent"], arrays["coordinates"]
    limits.check_count(n, "vertices")
    limits.check_unused(n, m)
    if (
        len(arrays["tail"]) != 2 * m
        or len(points) not in (0, 2 * n)
        or max(-int(exponent.min(initial=0)), int(exponent.max(initial=0))) > MOST_EXPONENT + 20
        or abs(start) > 1 << 62
    ):
        raise InputError("its arrays do not make a graph")
    source, sink = (tuple(index_array(arrays[key], n, key).tolist()) for key in ("source", "sink"))
    return GraphData(
        _names(n, start, arrays["name_ends"], arrays["name_bytes"]),
        index_array(arrays["tail"], n, "tail"),
        Capacities(arrays["digits"], exponent, index_array(arrays["rounded"], m, "rounded")),
        arrays["rotation"],
        points.reshape(n, 2) if len(points) else None,
        source,
        sink,
    )


def _names(n: int, start: int, ends: Array, letters: Array) -> Names:
    if not len(ends):
        return NumberedNames(n, start)
    offset, blob = np.append(0, ends), letters.tobytes()
    sound = len(ends) == n and ends[-1] == len(blob) and (offset[1:] > offset[:-1]).all()
    if sound and (letters[ends - 1] == ord("\n")).all() and blob.decode(errors="ignore").encode() == blob:
        names = PackedNames(Texts.packed(blob, offset))
        if names.distinct():
            return names
    raise InputError("its names are not distinct texts, one for each vertex")


def write(graph: PlanarGraph, file: BinaryIO) -> list[str]:
    start, name_ends, name_bytes = 0, np.empty(0, np.int64), b""
    if isinstance(graph.names, NumberedNames):
        start = graph.names.start
    else:
        names = Texts.joined(Texts.of_names(graph.names), "\n")
        name_ends, name_bytes = names.end, names.blob[:-1]
    values = [
        graph.embedding.tail,
        graph.embedding.rotation,
        graph.capacities.digits,
        graph.capacities.exponent,
        graph.capacities.rounded,
        () if graph.coordinates is None else graph.coordinates.ravel(),
        graph.source,
        graph.sink,
        name_ends,
        np.frombuffer(name_bytes, np.uint8),
    ]
    header = _HEADER.pack(BINARY_MAGIC, VERSION, graph.n, start, *map(len, values))
    file.write(header)
    total = _word_sum(header)
    for value, kind in zip(values, _LAYOUT.values(), strict=True):
        data = np.asarray(value, kind).tobytes()
        data += bytes(-len(data) % 8)
        file.write(data)
        total += _word_sum(data)
    file.write((total % 2**64).to_bytes(8, "little"))
    return []
