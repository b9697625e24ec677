"""Vertex names as tables spell them."""

import re
import unicodedata
from decimal import Decimal

import numpy as np

from planarcut.formats.options import Options, shown
from planarcut.formats.scan.texts import FloatNames, IntegerNames, Texts, as_names
from planarcut.graph.names import Names, NumberedNames
from planarcut.support.arrays import Array

# A spreadsheet would run a cell that starts so, unless it is a number or an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SCIENTIFIC = re.compile(r"-?\d(\.\d{1,30})?e\+[01]\d", re.ASCII)  # as numpy.savetxt prints 7, and R 100000
_CAPITALS = range(ord("A"), ord("Z") + 1)
_FINAL_POINT = re.compile(r"(?m)\.0?$")


def quoted(name: str) -> str:
    """Return the cell that holds a name, safe from any separator and from a spreadsheet."""
    if _NUMBER.fullmatch(name):
        return name
    return '"' + "'" * bool(_FORMULA.match(name)) + name.replace('"', '""') + '"'


def vertex_names(cells: Texts | Array, tail: Array, guarded: bool, options: Options) -> tuple[Names, Array]:
    """Return the names that distinct cells stand for, and `tail` to match. Two cells may be one name.

    If the table may be `guarded` against spreadsheets, an apostrophe before a formula is no part of a name.
    """
    if not isinstance(cells, Texts):
        first = int(cells[0])
        counting = first in (0, 1) and np.array_equal(cells, np.arange(first, first + len(cells), dtype=np.int32))
        return NumberedNames(len(cells), first) if counting else IntegerNames(cells), tail
    spelt = cells
    if guarded and b"'" in cells.blob and re.search(rb"'[=+\-@\t]", cells.blob):
        spelt = cells.escaped(b"'", lambda cell: cell[1:] if cell[0] == "'" and _FORMULA.match(cell) else cell)
    elif b"+" in cells.blob and not cells.blob.translate(None, b"0123456789.e+-\n"):
        spelt = cells.escaped(b"+", _in_full)
    if spelt is not cells:
        table, same = spelt.numbered()
        cells, tail = Texts.of_table(table), same[tail]
    if len(cells) and cells[0].endswith(".0") and cells.blob.count(b".0\n") == cells.blob.count(b".") == len(cells):
        return FloatNames(cells), tail
    _note_lookalikes(cells, options)
    return as_names(cells), tail


def _in_full(cell: str) -> str:
    return str(int(Decimal(cell))) if _SCIENTIFIC.fullmatch(cell) and Decimal(cell) == int(Decimal(cell)) else cell


def _folded(text: str) -> str:
    return _FINAL_POINT.sub("", unicodedata.normalize("NFKC", text).casefold())


def _note_lookalikes(names: Texts, options: Options) -> None:
    """Names match as text, so a slip in one cell splits a vertex in two: Mill, mill., or a data frame's 7.0."""
    blob = names.blob
    if blob.isascii() and b"." not in blob and not any(c in blob and c + 32 in blob for c in _CAPITALS):
        return
    folded = _folded(blob.decode()).encode()
    if folded == blob:
        return
    keys = Texts.packed(folded, np.append(0, np.flatnonzero(np.frombuffer(folded, np.uint8) == ord("\n")) + 1))
    if len(keys) != len(names):  # some name holds a line break
        keys = Texts.of(map(_folded, names))
    table, first = keys.numbered()
    if table.count < len(names):
        vertex = int(np.argmax(first != np.arange(len(names))))
        options.notes.append(f"{shown(names[vertex])} and {shown(names[first[vertex]])} are different vertices")
