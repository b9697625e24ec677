"""Lines that share a position on different levels do not meet: one is a bridge or a tunnel.

The level of a point is its z, unless attributes give the levels of a line's two ends, or of the whole line.
"""

import math
import shlex
from itertools import product

import numpy as np

from planarcut.formats.assembly.columns import Columns
from planarcut.formats.maps.junctions import Points, position_name
from planarcut.formats.options import Options, listed
from planarcut.formats.text.attributes import GAPS, is_number, plain
from planarcut.formats.text.numerals import parse_real
from planarcut.support.arrays import Array, distinct

SAME_LEVEL = 0.5  # heights within this are on one level, so different whole numbers never are

_ENDS = ("f", "t"), ("from", "to"), ("start", "end"), ("begin", "end")
_LEVELS = "zlev", "zlevel", "level", "lev", "lvl", "gradeseparation", "elev", "elevation", "z"
_WHOLE_LINE = "layer", "level", "zlevel", "zlev", "bridge", "tunnel"
_GROUND = "no", "n", "f", "false"


def separate_levels(points: Points, z: Array, feature: Array, columns: Columns, options: Options) -> Points:
    """Give points on different levels different places. Point i is of feature[i], which is a row of `columns`."""
    if options.levels == ("none",):
        return points
    if options.levels:
        return _separated(_leveled(points, feature, columns, list(map(columns.require, options.levels))))[0]
    names = _end_columns(columns)
    # Small whole numbers are storeys. Other values may be elevations, which are used only on request.
    sure = bool(names) and all(np.isin(np.nan_to_num(each), range(-9, 10)).all() for each in _numbers(columns, names))
    separate, crossings = _separated(_leveled(points, feature, columns, names) if sure else points._replace(level=z))
    if len(crossings):
        options.notes.append(
            f"lines that share the position {position_name(*points.xy[crossings[0]])} are not joined, as they are on "
            f"different levels by {listed(names) if sure else 'their z'} ({len(crossings):,} in all). To join them, "
            "give --levels none"
        )
    _note_unused(separate, feature, columns, [names] * (bool(names) and not sure) + _line_columns(columns), options)
    return separate


def _leveled(points: Points, feature: Array, columns: Columns, names: list[str]) -> Points:
    numbers = _numbers(columns, names)
    return _by_ends(points, feature, *numbers) if len(names) == 2 else _by_whole_line(points, feature, numbers[0])


def _end_columns(columns: Columns) -> list[str]:
    """Return the two attributes that are usual for the levels of a line's ends, such as F_ZLEV and T_ZLEV."""
    for word, ends, pattern in product(_LEVELS, _ENDS, ("{end}_{word}", "{word}_{end}")):
        names = (columns.find(pattern.format(end=end, word=word)) for end in ends)
        if (first := next(names)) and (second := next(names)) and first != second:
            return [first, second]
    return []


def _numbers(columns: Columns, names: list[str]) -> list[Array]:
    """Return each column as levels, with NaN for a blank. A word such as `yes` is a level of its own, from 1 up."""
    words = [columns.words(name) for name in names]
    levels = {cell: 0.0 if cell.lower() in _GROUND else parse_real(cell[:100]) for cells, _ in words for cell in cells}
    others = sorted(cell for cell, level in levels.items() if math.isnan(level) and cell.lower() not in GAPS)
    levels.update(zip(others, map(float, range(1, len(others) + 1)), strict=True))
    return [np.array([levels[cell] for cell in cells])[which] for cells, which in words]


def _line_columns(columns: Columns) -> list[list[str]]:
    """Return the usual attributes for the level of a whole line. CAD programs and QGIS put names in `layer`."""
    names = filter(None, map(columns.find, _WHOLE_LINE))
    return [[name] for name in names if plain(name) != "layer" or any(map(is_number, columns.words(name)[0]))]


def _by_ends(points: Points, feature: Array, start: Array, end: Array) -> Points:
    """Give each line's ends their own levels, and the points between them whichever of the two is nearer to 0."""
    level = np.where(np.abs(start) <= np.abs(end), start, end)[feature]
    for tips, own in (np.diff(feature, prepend=-1) != 0, start), (np.diff(feature, append=-1) != 0, end):
        level[tips] = own[feature[tips]]
    return points._replace(level=level)


def _by_whole_line(points: Points, feature: Array, numbers: Array) -> Points:
    """Give a point its line's level only if lines on that level connect it to at least two other places.

    Elsewhere the level is left unknown, so that the end of a bridge meets the road that it comes down to.
    """
    levels, rank = np.unique(numbers := np.nan_to_num(numbers), return_inverse=True)
    level, group = numbers[feature], np.unique(points.place * len(levels) + rank[feature], return_inverse=True)[1]
    a = np.flatnonzero(~points.closes)
    a, b = np.append(a, a + 1), np.append(a + 1, a)
    neighbours = np.bincount(distinct(group[a] << 32 | points.place[b]) >> 32, minlength=len(group))
    return points._replace(level=np.where(neighbours[group] > 1, level, np.nan), deck=level)


def _separated(points: Points) -> tuple[Points, Array]:
    """Split each place by level. Also return one point of each place that was split.

    A point of unknown level joins the level nearest to 0.
    """
    known = np.flatnonzero(~np.isnan(points.level))
    if not len(known) or np.ptp(points.level[known]) <= SAME_LEVEL:
        return points, known[:0]
    lowest = known[np.lexsort((np.abs(points.level[known]), points.place[known]))]
    lowest = lowest[np.diff(points.place[lowest], prepend=-1) != 0]
    ground = np.full(points.place.max() + 1, np.nan)
    ground[points.place[lowest]] = points.level[lowest]
    level = np.where(np.isnan(points.level), ground[points.place], points.level)
    order = np.lexsort((level, points.place))
    moves, rises = np.diff(points.place[order], prepend=-1) != 0, np.diff(level[order], prepend=0) > SAME_LEVEL
    place = np.empty_like(points.place)
    place[order] = np.cumsum(moves | rises) - 1
    splits = order[rises & ~moves]
    return points._replace(place=place, level=level), splits[np.diff(points.place[splits], prepend=-1) != 0]


def _note_unused(points: Points, feature: Array, columns: Columns, choices: list[list[str]], options: Options) -> None:
    """Warn of level attributes that would separate some lines if --levels named them.

    They are not used by default: `layer` may mean something else, OpenStreetMap joins all ways that share a node, and
    pipes meet at different heights.
    """
    for names in choices:
        if len(crossings := _separated(_leveled(points, feature, columns, names))[1]):
            options.notes.append(
                f"lines that meet at {position_name(*points.xy[crossings[0]])} are joined, though they differ in "
                f"{listed(names)} ({len(crossings):,} in all). If they are on different levels, give "
                f"--levels {shlex.quote(','.join(names))}; if not, --levels none"
            )
            return
