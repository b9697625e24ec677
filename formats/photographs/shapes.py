"""Seeds given as text, such as disc:40,30,10. X counts pixels from the left, and Y from the top."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from planarcut.errors import InputError
from planarcut.support.arrays import Array

FORMS = {"disc": "X,Y,RADIUS", "box": "X0,Y0,X1,Y1", "line": "X0,Y0,X1,Y1,..."}
LINE_RADIUS = 1.5
FARTHEST = 1e9


def paint_shapes(shapes: Iterable[str], height: int, width: int) -> Array:
    """Return for each pixel whether a shape covers it."""
    points = np.arange(width) + 1j * np.arange(height)[:, None]
    covered = np.zeros((height, width), bool)
    for shape in shapes:
        pixels = _paint(*_parse(shape), points)
        if not pixels.any():
            raise InputError(f"{shape} covers no pixel of the image, where X is below {width} and Y below {height}")
        covered |= pixels
    return covered


def _parse(shape: str) -> tuple[str, list[float]]:
    kind, _, rest = shape.strip().lower().partition(":")
    try:
        numbers = [float(number) for number in rest.split(",")]
    except ValueError:
        numbers = []
    count = len(numbers)
    fits = {"disc": count == 3, "box": count == 4, "line": count >= 4 and count % 2 == 0}
    if not fits.get(kind) or not all(abs(number) < FARTHEST for number in numbers):
        forms = ", ".join(f"{name}:{form}" for name, form in FORMS.items())
        raise InputError(f"{shape!r} is not a shape; write one of {forms}")
    return kind, numbers


def _paint(kind: str, numbers: list[float], points: Array) -> Array:
    corners = [complex(x, y) for x, y in zip(numbers[0::2], numbers[1::2], strict=False)]
    if kind == "disc":
        return np.asarray(np.abs(points - corners[0]) <= numbers[2])
    if kind == "box":
        offset, size = points - sum(corners) / 2, (corners[1] - corners[0]) / 2
        return np.asarray((np.abs(offset.real) <= abs(size.real)) & (np.abs(offset.imag) <= abs(size.imag)))
    pixels = np.zeros(points.shape, bool)
    for a, b in pairwise(corners):
        along = np.clip(((points - a) / (b - a)).real, 0, 1) if abs(b - a) > 1e-6 else 0
        pixels |= np.abs(points - a - along * (b - a)) <= LINE_RADIUS
    return pixels
