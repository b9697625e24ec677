"""Photographs and scribbles in; masks and overlays out."""

import io
import sys
import warnings
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.extras import require
from planarcut.formats.output import atomic

MOST_PIXELS = 25_000_000
FORMATS = "PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "PPM"
PURPOSE = "reading and writing images"
RED, BLUE, YELLOW = (230, 25, 55), (30, 100, 235), (255, 215, 0)


def read_image(path: str) -> Array:
    """Return (height, width) for a grey image and else (height, width, 3), turned as a viewer would show it.

    Transparent pixels are laid on black. "-" is standard input.
    """
    pillow = require("PIL.Image", PURPOSE)
    too_large = f"{path}: the image has more than {MOST_PIXELS:,} pixels; scale it down or crop it"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pillow.DecompressionBombWarning)
            opened = pillow.open(io.BytesIO(sys.stdin.buffer.read()) if path == "-" else path, formats=FORMATS)
        with opened:
            if opened.width * opened.height > MOST_PIXELS:
                raise pillow.DecompressionBombError
            image = require("PIL.ImageOps", PURPOSE).exif_transpose(opened)
            if image.mode[0] in "IF" or (image.mode == "L" and "transparency" not in image.info):
                return np.asarray(image)
            layer = image.convert("RGBA")
            return np.asarray(pillow.alpha_composite(pillow.new("RGBA", image.size, "black"), layer))[..., :3]
    except pillow.DecompressionBombError:
        raise InputError(too_large) from None
    except pillow.UnidentifiedImageError:
        raise InputError(f"{path}: not an image in a known format ({', '.join(FORMATS)})") from None
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise InputError(f"{path}: cannot read the image: {getattr(error, 'strerror', None) or error}") from None


def read_scribbles(path: str, image: Array) -> tuple[Array, Array]:
    """Return the foreground seeds, which are red, and the background seeds, which are blue.

    The strokes may be on a copy of `image`, whose own colours are then no seeds. A file that is all black and
    white marks the foreground with whichever is rarer.
    """
    drawn = _colour(read_image(path)).astype(np.int16)
    if drawn.shape[:2] != image.shape[:2]:
        sizes = [f"{pixels.shape[1]} x {pixels.shape[0]}" for pixels in (drawn, image)]
        raise InputError(f"{path}: the scribbles are {sizes[0]} pixels but the image is {sizes[1]}; make them equal")
    changed = np.abs(drawn - _colour(image)).max(axis=2) > 40
    if changed.mean() > 0.5:  # a layer of its own
        changed[:] = True
    r, g, b = np.moveaxis(drawn, 2, 0)
    red, green, blue = (
        changed & (x > 150) & (x - np.maximum(y, z) > margin)
        for x, y, z, margin in ((r, g, b, 100), (g, r, b, 70), (b, r, g, 60))
    )
    if green.any():
        y, x = np.argwhere(green)[0]
        raise InputError(
            f"{path}: there is green at x={x}, y={y}; draw the foreground in red and the background in blue"
        )
    if red.any() or blue.any():
        return red, blue
    white, black = drawn.min(axis=2) > 200, drawn.max(axis=2) < 55
    if white.any() and black.any() and (white | black).mean() > 0.95:
        return white if white.sum() <= black.sum() else black, blue
    raise InputError(f"{path}: no strokes found; draw the foreground in bright red and the background in bright blue")


def write_mask(path: str, mask: Array) -> None:
    """Write a PNG that is white on the foreground and black elsewhere."""
    _write_png(path, mask.astype(np.uint8) * 255)


def write_overlay(path: str, image: Array, mask: Array, foreground: Array, background: Array) -> None:
    """Write the image as a PNG, with the background dimmed, the outline yellow, and the seeds tinted."""
    filters = require("scipy.ndimage", PURPOSE)
    pixels = _colour(image).astype(np.float32)
    pixels[~mask] *= 0.5
    pixels[foreground] += 0.55 * (RED - pixels[foreground])
    pixels[background] += 0.55 * (BLUE - pixels[background])
    pixels[filters.maximum_filter(mask, 3 + 2 * (max(mask.shape) // 800)) & ~mask] = YELLOW
    _write_png(path, pixels.round().astype(np.uint8))


def _colour(image: Array) -> Array:
    """Return three bytes a pixel, stretching a deeper image over their range."""
    pixels: Any = image
    if pixels.dtype != np.uint8:
        pixels = np.nan_to_num(pixels.astype(float))
        pixels = (255 * (pixels - pixels.min()) / (np.ptp(pixels) or 1)).astype(np.uint8)
    return np.broadcast_to(np.atleast_3d(pixels), (*image.shape[:2], 3))


def _write_png(path: str, pixels: Array) -> None:
    encoded = io.BytesIO()
    require("PIL.Image", PURPOSE).fromarray(pixels).save(encoded, "PNG")
    with atomic(path) as file:
        file.write(encoded.getbuffer())
