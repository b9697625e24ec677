"""The first lines of a table, which are all that its layout is judged by: their separator, cells and headings."""

import csv
import re
from typing import NamedTuple

from planarcut.errors import InputError
from planarcut.formats.assembly.attributes import SAMPLE, find_name, plain
from planarcut.formats.options import Options

SEPARATORS = "\t;,| "
_PAIRS = [
    pair.split("/")
    for pair in [
        "source/target",
        "from/to",
        "u/v",
        "src/dst",
        "src/dest",
        "src/tgt",
        "src/trg",
        "source/destination",
        "source/dest",
        "source/sink",
        "start/end",
        "tail/head",
        "origin/destination",
        "orig/dest",
        "init/term",
        "begin/end",
        "f/t",
        "i/j",
        "row/col",
        "row/column",
        "parent/child",
        "von/nach",
        "quelle/ziel",
        "de/vers",
        "origen/destino",
        "van/naar",
        "s/t",
        "left/right",
        "upstream/downstream",
        "first/second",
        "1/2",
        "a/b",
        "0/1",
    ]
]
_IN_BLANKS = r"[^\s,;|]+ +[^\s,;|]+\s+([\d.]*,?\d*|\d+(,\d{3})+(\.\d*)?)"
_THINGS = r"(node|vertex|bus|junction|point|station|city|endpoint|id|name|index|idx|no|key){0,2}"


class Line(NamedTuple):
    number: int
    start: int
    end: int
    text: str

    @property
    def commented(self) -> bool:
        return self.text.lstrip().startswith(("#", "%", "//"))


def first_lines(text: bytes) -> list[Line]:
    """Return the lines that are not blank, up to SAMPLE of them besides comments."""
    lines, number, at, wanted = [], 0, 0, SAMPLE
    while at < min(len(text), 1 << 20) and wanted:
        end, number = text.index(b"\n", at) + 1, number + 1
        if end - at > 1 << 17:
            raise InputError(f"line {number} is {end - at:,} bytes long, so this is not a table of edges")
        line = Line(number, at, end, text[at : end - 1].decode())
        if line.text.strip(SEPARATORS + '"'):
            lines.append(line)
            wanted -= not line.commented
        at = end
    return lines


def cells_of(line: str, separator: str) -> list[str]:
    """Split a line, and drop the empty cells at its end."""
    if separator == " ":
        line = re.sub(r"\s#.*", "", line).replace("\t", " ").strip()
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def known_ends(cells: list[str], options: Options) -> tuple[int, int] | None:
    """Return the columns of a header that name an edge's ends."""
    if options.endpoints is not None:
        a, b = (find_name(name, cells) for name in options.endpoints)
        return None if a is None or b is None or a == b else (cells.index(a), cells.index(b))
    names = [plain(cell) for cell in cells[:200]]
    for one, other in _PAIRS:
        for k, name in enumerate(names):
            if name == one and one in "01afis":  # bare letters and digits are more likely to be vertices
                continue
            for before, after in _splits(name, one):
                partner = before + other + after
                if partner in names and all(re.fullmatch(_THINGS, word) for word in (before, after) if word):
                    return k, names.index(partner)
    return None


def _splits(name: str, word: str) -> list[tuple[str, str]]:
    """Return what comes before and after each place where a short name holds the word."""
    if word not in name or len(name) > 60:
        return []
    return [(name[:at], name[at + len(word) :]) for at in range(len(name)) if name.startswith(word, at)]


def separator_of(lines: list[Line]) -> str:
    """Return the mark that most lines have. A space stands for any run of blanks."""
    bare = [re.sub(r'"[^"]*"', "x", line.text).strip() for line in lines]
    if not bare:
        raise InputError("there are no edges in it")
    # Blanks with a decimal comma, and columns lined up with a mix of tabs and spaces.
    if 2 * sum(bool(re.fullmatch(_IN_BLANKS, line)) for line in bare) > len(bare):
        return " "
    if any(re.search(r"\S\t\t+\S", line) for line in bare) and len({len(line.split()) for line in bare}) == 1:
        return " "
    return next((mark for mark in SEPARATORS + ":" if 2 * sum(mark in line for line in bare) > len(bare)), " ")
