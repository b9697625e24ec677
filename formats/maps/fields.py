"""Converts attribute columns to values or text. pyogrio and pandas store integers as floats if any is missing."""

import re
from typing import Any

import numpy as np

from planarcut.formats.scan.texts import Texts
from planarcut.support.arrays import Array


def field_values(column: Array) -> list[Any]:
    """Return plain Python values, with None for a gap."""
    if column.dtype.kind in "biu":
        return list(column.tolist())
    if column.dtype.kind != "f":
        return [v.tolist() if isinstance(v, np.ndarray) else v.hex() if isinstance(v, bytes) else v for v in column]
    if column.dtype == np.float32:  # its shortest decimal is what the user typed
        column = column.astype(str).astype(np.float64)
    return [None if v != v else int(v) if abs(v) < 2**53 and v == int(v) else v for v in column.tolist()]


def field_texts(column: Array) -> Texts:
    """Return each value as text, which is empty for a gap."""
    if column.dtype.kind in "iu":
        numbers = Texts.of_decimals(column)
    elif column.dtype == np.float64 and (np.abs(column) < 1e15).all():
        numbers = Texts.of_floats(column)
    elif column.dtype == object and set(map(type, cells := column.tolist())) <= {str, type(None)}:
        words = {word: k for k, word in enumerate(dict.fromkeys(cells))}  # most such columns repeat a few words
        return Texts.of(word or "" for word in words).take(np.fromiter(map(words.get, cells), np.int64, len(cells)))
    else:
        return Texts.of("" if value is None else str(value) for value in field_values(column))
    lines = Texts.joined(numbers, "\n")  # a scanner needs something between two numbers
    return Texts(lines.blob, lines.start, lines.end - 1)


def without_point(names: Texts) -> Texts:
    """Turn 7.0 back into 7. A data frame writes node numbers that way after converting them to floats."""
    odd = np.flatnonzero(names.wholes() < 0)
    return names.replaced(odd, Texts.of(re.sub(r"^(\d+)\.0+$", r"\1", name) for name in names.take(odd)))
