"""Works out how a table is laid out from its first lines: separator, title, header and endpoint columns.

Whatever is decided on weak evidence is said in a note, and what cannot be decided is refused.
"""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.attributes import SAMPLE, capacity_rank, find_name, is_identifier, is_number, plain
from planarcut.formats.options import Options, listed, shown

_SEPARATORS = "\t;,| "
_MOST_ABOVE = 30  # lines of title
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
        "parent/child",
        "von/nach",
        "quelle/ziel",
        "de/vers",
        "origen/destino",
        "van/naar",
        "1/2",
        "a/b",
        "0/1",
    ]
]
_THINGS = r"(node|vertex|bus|junction|point|station|city|endpoint|id|name|index|idx|no|key){0,2}"


@dataclass
class Layout:
    separator: str
    columns: list[str]  # distinct; their numbers, from 1, where there is no header
    ends: tuple[int, int]
    headed: bool
    start: int  # where the first edge's line starts


class _Line(NamedTuple):
    number: int
    start: int
    end: int
    text: str

    @property
    def commented(self) -> bool:
        return self.text.lstrip().startswith(("#", "%", "//"))


def find_layout(text: bytes, options: Options) -> Layout:
    lines = _first_lines(text)
    separators = _SEPARATORS
    if lines and (declared := re.fullmatch(r'(?i)"?sep=([\t -/:-@|])"?[,;\s]*', lines[0].text)):
        separators, lines = declared[1], lines[1:]
    layout = _by_header(lines, separators, options)
    if layout is None:
        body = [line for line in lines if not line.commented]
        layout = _by_shape(text, body, separators if len(separators) == 1 else _separator(body), options)
    if len(layout.columns) > limits.MOST_COLUMNS:
        raise InputError(f"there are {len(layout.columns):,} columns; the limit is {limits.MOST_COLUMNS:,}")
    return layout


def _first_lines(text: bytes) -> list[_Line]:
    lines, number, at, wanted = [], 0, 0, SAMPLE
    while at < min(len(text), 1 << 20) and wanted:
        end, number = text.index(b"\n", at) + 1, number + 1
        if end - at > 1 << 17:
            raise InputError(f"line {number} is {end - at:,} bytes long, so this is not a table of edges")
        line = _Line(number, at, end, text[at : end - 1].decode())
        if line.text.strip(_SEPARATORS + '"'):
            lines.append(line)
            wanted -= not line.commented
        at = end
    return lines


def _cells(line: str, separator: str) -> list[str]:
    """Split a line, and drop the empty cells at its end."""
    if separator == " ":
        line = re.sub(r"\s#.*", "", line).replace("\t", " ").strip()
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _known_ends(cells: list[str], options: Options) -> tuple[int, int] | None:
    """Return the columns of a header that name an edge's ends."""
    if options.endpoints is not None:
        a, b = (find_name(name, cells) for name in options.endpoints)
        return None if a is None or b is None or a == b else (cells.index(a), cells.index(b))
    names = [plain(cell) for cell in cells[:200]]
    for one, other in _PAIRS:
        for k, name in enumerate(names):
            match = one in name and re.fullmatch(f"({_THINGS}){one}({_THINGS})", name)
            # Bare letters and digits are more likely to be vertices.
            if match and (name != one or one not in "01afi"):
                partner = f"{match[1]}{other}{match[3]}"
                if partner in names:
                    return k, names.index(partner)
    return None


def _by_header(lines: list[_Line], separators: str, options: Options) -> Layout | None:
    """Look for a line that names the endpoint columns and has no number in it, with no edge above it."""
    body = [k for k, line in enumerate(lines) if not line.commented]
    first = max(body[0] - 1, 0) if body else 0  # a header may be the last of the opening comments
    for k in range(first, min(first + _MOST_ABOVE, len(lines))):
        for separator in separators:
            cells = _cells(re.sub(r"^\s*[#%]+ *(?![,;\t])", "", lines[k].text), separator)
            ends = _known_ends(cells, options)
            if ends is None or any(is_number(cells[end]) for end in ends):
                continue
            below = [_cells(line.text, separator) for line in lines[k + 1 :] if not line.commented]
            if below and 2 * sum(len(row) > max(ends) for row in below) < len(below):
                continue
            if separator == " " and below and Counter(map(len, below)).most_common(1)[0][0] != len(cells):
                continue
            if lines[k].commented and below and _known_ends(below[0], options):
                continue
            above = [line for line in lines[:k] if not line.commented]
            if options.endpoints is None and _is_edge(cells, ends, below):
                return None
            if any(_fits(_cells(line.text, separator), cells) for line in above):
                return None
            _note_title(above, options)
            return Layout(separator, _distinct(cells), ends, True, lines[k].end)
    return None


def _is_edge(cells: list[str], ends: tuple[int, int], below: list[list[str]]) -> bool:
    """Whether a line like `u,v,3` or `source,target` is itself an edge."""
    others = [cell for k, cell in enumerate(cells) if k not in ends]
    if others:
        return all(map(is_number, others))
    return any(row != cells and not set(row).isdisjoint(cells) for row in below)


def _fits(cells: list[str], header: list[str]) -> bool:
    """Whether a line above the header could be an edge."""
    return len(cells) == len(header) and all(cells) and is_number(cells[-1]) and len(header) > 2


def _note_title(lines: list[_Line], options: Options) -> None:
    if lines:
        more = f" and {len(lines) - 1} more" if lines[1:] else ""
        options.notes.append(f"skipped line {lines[0].number} ({shown(lines[0].text)}){more} as a title")


def _distinct(cells: list[str]) -> list[str]:
    counts = Counter(cells)
    return [cell if counts[cell] == 1 else f"{cell} (column {k + 1})" for k, cell in enumerate(cells)]


def _separator(lines: list[_Line]) -> str:
    bare = [re.sub(r'"[^"]*"', "x", line.text).strip() for line in lines]
    if not bare:
        raise InputError("there are no edges in it")
    # Blanks with a decimal comma, and columns lined up with a mix of tabs and spaces.
    if 2 * sum(bool(re.fullmatch(r"[^\s,;|]+ +[^\s,;|]+\s+[\d.,]+", line)) for line in bare) > len(bare):
        return " "
    if any(re.search(r"\S\t\t+\S", line) for line in bare) and len({len(line.split()) for line in bare}) == 1:
        return " "
    return next((mark for mark in _SEPARATORS if 2 * sum(mark in line for line in bare) > len(bare)), " ")


def _by_shape(text: bytes, lines: list[_Line], separator: str, options: Options) -> Layout:
    """Lay out a table whose header, if it has one, does not say which columns are the ends."""
    rows = [_cells(line.text, separator) for line in lines]
    width = max(Counter(map(len, rows)).items(), key=lambda item: (item[1], item[0]), default=(0, 0))[0]
    if width < 2:
        sample = f"line {lines[0].number} is {shown(lines[0].text)}" if lines else "there are no rows"
        raise InputError(f"not a graph in any format that is recognised ({sample}); name the format with --from")
    top = 0
    while top < len(rows) - 1 and _is_title(rows[top], width, separator, rows[top + 1 :]):
        top += 1
    _note_title(lines[:top], options)
    first, below, line = rows[top], rows[top + 1 :], lines[top]
    if separator == " " and options.endpoints is None and _is_counts(text, line, first, below, options):
        return Layout(separator, _numbers(len(below[0])), (0, 1), False, line.end)
    headed = _is_header(first, below)
    columns = _distinct(first) if headed else _numbers(max(width, len(first)))
    if options.endpoints is not None:
        if not set(options.endpoints) <= set(_numbers(len(columns))) or len(set(options.endpoints)) < 2:
            raise InputError(f"--endpoints must be two of {listed(first if headed else columns)}")
        ends = int(options.endpoints[0]) - 1, int(options.endpoints[1]) - 1
    else:
        ends = 0, 1
        _check_first_two(first, below, headed, line, options)
    return Layout(separator, columns, ends, headed, line.end if headed else line.start)


def _numbers(count: int) -> list[str]:
    return [str(k + 1) for k in range(count)]


def _is_title(cells: list[str], width: int, separator: str, below: list[list[str]]) -> bool:
    if is_number(cells[0] if cells else "") or (len(cells) > 1 and _recurs(cells, below)):
        return False
    return len(cells) != width if separator == " " else sum(map(bool, cells)) < 2 or len(cells) < width


def _recurs(cells: list[str], below: list[list[str]]) -> bool:
    return any(not set(cells[:2]).isdisjoint(row[:2]) for row in below)


def _is_header(first: list[str], below: list[list[str]]) -> bool:
    """A header has a word above a column of numbers, and does not name vertices."""
    if not below or (first[0] and (any(map(is_number, first[:2])) or _recurs(first, below))):
        return False
    columns = ([row[k] for row in below if k < len(row) and row[k]] for k in range(len(first)))
    numeric = [k for k, cells in enumerate(columns) if cells and 2 * sum(map(is_number, cells)) > len(cells)]
    return not first[0] or (bool(numeric) and not any(is_number(first[k]) for k in numeric))


def _is_counts(text: bytes, line: _Line, first: list[str], below: list[list[str]], options: Options) -> bool:
    """Whether the first line is `VERTICES EDGES`, as in programming contests."""
    if len(first) != 2 or not below or not all(re.fullmatch(r"[0-9]{1,10}", cell) for cell in first):
        return False
    n, m = map(int, first)
    if m != sum(1 for _ in re.finditer(rb"(?m)^[ \t]*[^#\s]", text[line.end :])):
        return False
    named = [cell for row in below for cell in row[:2]]
    if not all(re.fullmatch(r"[0-9]{1,10}", cell) and int(cell) <= n for cell in named):
        return False
    if len(below[0]) == 2 and m <= n:
        raise InputError(
            f"line {line.number} could be an edge, or the numbers of vertices and edges. "
            "Remove it, or give --endpoints 1,2 if it is an edge"
        )
    options.notes.append(f"line {line.number} is read as the numbers of vertices and edges")
    return len(below[0]) > 1


def _check_first_two(first: list[str], below: list[list[str]], headed: bool, line: _Line, options: Options) -> None:
    """With nothing to name them, the ends are the first two columns, if that makes sense."""
    if not headed:
        if below and not any(map(is_number, first)) and not _recurs(first, below):
            options.notes.append(f"line {line.number} is read as an edge; if it is a header, give --endpoints")
        return
    one, other = ({row[k] for row in below if len(row) > k} for k in (0, 1))
    matrix = len(first) > 3 and [row[0] for row in below[:3] if row] == first[1:4]
    if matrix:
        raise InputError("it is an adjacency matrix; write one edge a row, as source,target,capacity")
    if any(capacity_rank(cell) is not None for cell in first[:2]):
        raise InputError(f"the columns are {listed(first)}; two must hold an edge's ends. Name them with --endpoints")
    if len(first) < 2 or is_identifier(first[0]) or (len(first) > 3 and one.isdisjoint(other)):
        raise InputError(f"name the columns of an edge's two ends with --endpoints; there are {listed(first)}")
    if len(first) > 3:
        options.notes.append(f"the ends are read from {listed(first[:2])}; --endpoints chooses others")
