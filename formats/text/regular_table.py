"""The fast path for a table of edges: each thread runs `EdgeLines` on its share of the text."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from planarcut.formats.scan.texts import Texts
from planarcut.formats.text.edge_lines import EdgeLines, name_bound, renumbered, roles
from planarcut.formats.text.name_table import NameTable
from planarcut.formats.text.printed_tables import is_printed
from planarcut.formats.text.spellings import INVISIBLE_MARKS
from planarcut.formats.text.table_layout import TableLayout
from planarcut.graph.capacities import INFINITE, Capacities
from planarcut.support.arrays import Array
from planarcut.support.threads import checkpoint, thread_count, thread_map

SHARE = 1 << 21  # the least text that is worth a thread
BLOCK = 1 << 19  # bytes to read between checks for Ctrl-C
MOST_THREADS = 8


class Scanned(NamedTuple):
    """Vertices are numbered in order of first appearance. Their `names` are an array if all are small numbers."""

    names: Texts | Array
    tail: Array
    capacities: dict[int, Capacities]  # by column, for those that hold only plain decimals


def scan_table(text: bytes, layout: TableLayout, numbers: list[int], threads: int | None) -> Scanned | None:
    """Read the ends and the columns in `numbers`. Return None unless the table is regular and has a row."""
    if is_printed(text, layout.start):
        return None
    count = max(1, min(thread_count(threads), (len(text) - layout.start) // SHARE, MOST_THREADS))
    shares = _pieces(text, layout.start, len(text), count)
    letters = np.frombuffer(text, np.uint8)

    def blocks(share: tuple[int, int]) -> list[tuple[int, int]]:
        return _pieces(text, *share, 1 + (share[1] - share[0]) // BLOCK)

    def lines(share: tuple[int, int]) -> int:
        return sum(int(np.count_nonzero(letters[a:b] == ord("\n"))) for a, b in blocks(share))

    *firsts, most = accumulate(thread_map(lines, shares, count), initial=0)
    tail = np.empty(2 * most, np.int32)
    digits, exponents = np.empty((len(numbers), most), np.int64), np.empty((len(numbers), most), np.int16)
    columns = roles(len(layout.columns), layout.ends, numbers)
    bound = name_bound(most)

    def scan(job: tuple[int, bool]) -> EdgeLines | None:
        share, named = job
        names = NameTable(text) if named else None
        part = EdgeLines(text, ord(layout.separator), columns, names, bound, (tail, digits, exponents), firsts[share])
        for block in blocks(shares[share]):
            checkpoint()
            if not part.scan(*block):
                return None
        return part

    for named in False, True:
        parts = [part for part in thread_map(scan, [(k, named) for k in range(count)], count) if part is not None]
        if len(parts) == count:
            break
    else:
        return None
    spans = [(first, part.row) for first, part in zip(firsts, parts, strict=True)]
    rows = sum(end - first for first, end in spans)
    if not rows:
        return None
    if named and any(_has_non_edge_row(text, layout, part.names) for part in parts):
        return None
    texts = _merged([part.names for part in parts], [tail[2 * a : 2 * b] for a, b in spans]) if named else None
    kept: Array | slice = slice(rows)
    if spans[-1][1] > rows:  # blank lines have left gaps between the shares
        kept = np.concatenate([np.arange(*span) for span in spans])
    tail = tail.reshape(-1, 2)[kept].ravel()
    read = zip(numbers, digits[:, kept], exponents[:, kept], strict=True)
    capacities = {column: Capacities(figures, powers) for column, figures, powers in read if figures.min() >= INFINITE}
    return Scanned(renumbered(tail) if texts is None else texts, tail, capacities)


def _has_non_edge_row(text: bytes, layout: TableLayout, names: NameTable) -> bool:
    """Whether some scanned row was not an edge: it has only invisible characters, or it repeats the header."""
    if any(names.find(mark) >= 0 for mark in INVISIBLE_MARKS):
        return True
    if not layout.headed or any(names.find(layout.columns[end].encode()) < 0 for end in layout.ends):
        return False
    header = text[text.rfind(b"\n", 0, layout.start - 1) + 1 : layout.start]
    return text.find(b"\n" + header, layout.start - 1) >= 0


def _pieces(text: bytes, start: int, end: int, count: int) -> list[tuple[int, int]]:
    """Cut whole lines into about equal pieces. Some may be empty."""
    cuts = (text.index(b"\n", start + (end - start) * k // count) + 1 for k in range(1, count))
    return list(pairwise([start, *cuts, end]))


def _merged(tables: list[NameTable], tails: list[Array]) -> Texts:
    """Merge the threads' name tables. Return all the names, and renumber each thread's `tail` in place to match."""
    if len(tables) == 1:
        return Texts.of_table(tables[0])
    packs = [table.packed() for table in tables if table.count]
    shifts = accumulate((len(blob) for blob, _ in packs), initial=0)
    offset = np.concatenate([[0], *(ends[1:] + shift for (_, ends), shift in zip(packs, shifts, strict=False))])
    table, position = Texts.packed(b"".join(blob for blob, _ in packs), offset).numbered()
    for tail, first in zip(tails[1:], accumulate(each.count for each in tables), strict=False):
        tail[:] = position[first:][tail]
    return Texts.of_table(table)
