"""Image files give the pixels that a viewer shows."""

import io
import random
import struct
import sys
import warnings
import zlib
from types import SimpleNamespace

import numpy as np
import pytest
import tifffile
from PIL import Image

from planarcut import InputError, segment
from planarcut.formats.photographs.images import read_image, read_scribbles, write_overlay

pytestmark = pytest.mark.filterwarnings("error")
OBJECT, SEED, NOTHING = np.zeros((3, 30, 40), bool)
OBJECT[5:17, 8:28], SEED[10:12, 15:17] = True, True
# How each EXIF orientation stores an upright picture.
STORED = {
    1: lambda a: a,
    2: np.fliplr,
    3: lambda a: np.rot90(a, 2),
    4: np.flipud,
    5: lambda a: a.swapaxes(0, 1),
    6: np.rot90,
    7: lambda a: np.rot90(a, 2).swapaxes(0, 1),
    8: lambda a: np.rot90(a, -1),
}


def deep_png(path, pixels, **chunks):
    height, width, channels = pixels.shape
    header = struct.pack(">IIBBBBB", width, height, 16, {1: 0, 2: 4, 3: 2, 4: 6}[channels], 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + row.astype(">u2").tobytes() for row in pixels))
    parts = [name.encode() + data for name, data in {"IHDR": header, **chunks, "IDAT": rows, "IEND": b""}.items()]
    framed = (struct.pack(">I", len(part) - 4) + part + struct.pack(">I", zlib.crc32(part)) for part in parts)
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(framed))


def exif(orientation):
    tags = Image.Exif()
    tags[274] = orientation
    return tags


def by_pillow(form, **options):
    return lambda path, pixels, turn: Image.fromarray(pixels.squeeze()).save(path, form, exif=exif(turn), **options)


def by_tifffile(planes=False, **options):
    def write(path, pixels, turn):
        layout = {"photometric": "rgb" if pixels.shape[2] == 3 else None, "extratags": [(274, "H", 1, turn)]}
        if planes:
            pixels, layout["planarconfig"] = np.moveaxis(pixels, 2, 0), "separate"
        tifffile.imwrite(path, pixels.squeeze(), **layout, **options)

    return write


WRITERS = {
    "grey TIFF": (np.uint8, 1, by_pillow("TIFF")),
    "16-bit TIFF": (np.uint16, 1, by_pillow("TIFF")),
    "float TIFF": (np.float32, 1, by_pillow("TIFF")),
    "LZW TIFF": (np.uint8, 3, by_pillow("TIFF", compression="tiff_lzw")),
    "half TIFF": (np.float16, 1, by_tifffile()),
    "double TIFF": (np.float64, 3, by_tifffile()),
    "48-bit TIFF": (np.uint16, 3, by_tifffile(byteorder=">", compression="zlib")),
    "48-bit TIFF in planes": (np.uint16, 3, by_tifffile(planes=True)),
    "PNG": (np.uint8, 3, by_pillow("PNG")),
    "16-bit PNG": (np.uint16, 1, by_pillow("PNG")),
    "48-bit PNG": (np.uint16, 3, lambda path, pixels, turn: deep_png(path, pixels, eXIf=exif(turn).tobytes()[6:])),
    "WebP": (np.uint8, 3, by_pillow("WEBP", lossless=True)),
}


def some_pixels(dtype, channels):
    return np.random.default_rng(0).integers(0, 256 if dtype == np.uint8 else 999, (5, 7, channels)).astype(dtype)


@pytest.mark.parametrize("kind", WRITERS)
def test_pixels_are_upright_and_whole_by_name_and_through_a_pipe(kind, tmp_path, monkeypatch):
    dtype, channels, write = WRITERS[kind]
    pixels, path = some_pixels(dtype, channels), tmp_path / "picture"
    for turn, store in STORED.items():
        write(path, np.ascontiguousarray(store(pixels)), turn)
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(path.read_bytes())))
        assert read_image(str(path)).tolist() == read_image("-").tolist() == pixels.tolist(), turn


@pytest.mark.parametrize("kind", WRITERS)
def test_a_damaged_file_is_read_or_refused(kind, tmp_path):
    (dtype, channels, write), path, rng = WRITERS[kind], tmp_path / "picture", random.Random(0)
    write(path, some_pixels(dtype, channels), 6)
    whole, refused = path.read_bytes(), 0
    for _ in range(40):
        at = rng.randrange(len(whole))
        path.write_bytes(whole[:at] + (rng.randbytes(1) + whole[at + 1 :]) * (rng.random() < 0.8))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                assert read_image(str(path)).ndim == 3
        except InputError:
            refused += 1
    assert refused


def test_deep_portable_pixmaps(tmp_path):
    pixels, path = some_pixels(np.uint16, 3), tmp_path / "picture"
    for magic, body in (b"P6", pixels.astype(">u2").tobytes()), (b"P3", " ".join(map(str, pixels.flat)).encode()):
        path.write_bytes(magic + b"\n7 5\n65535\n" + body)
        assert read_image(str(path)).tolist() == pixels.tolist()


def cut_out(colour, channels, opaque):
    """An object on a transparent ground that hides noise."""
    hidden = np.random.default_rng(0).integers(0, 256, (*OBJECT.shape, channels))
    return np.dstack([np.where(OBJECT[..., None], colour, hidden), opaque * OBJECT])


@pytest.mark.parametrize("colour", [0, 255])
@pytest.mark.parametrize(
    "write",
    [
        lambda path, colour: Image.fromarray(cut_out(colour, 3, 255).astype(np.uint8)).save(path, "PNG"),
        lambda path, colour: Image.fromarray(cut_out(colour, 1, 255).astype(np.uint8)).save(path, "PNG"),
        lambda path, colour: Image.fromarray(cut_out(colour, 3, 255).astype(np.uint8)).save(path, "GIF"),
        lambda path, colour: deep_png(path, cut_out(colour, 3, 0xFFFF)),
        lambda path, colour: deep_png(path, cut_out(colour, 1, 0xFFFF)),
        lambda path, colour: deep_png(path, np.where(OBJECT, colour, 7)[..., None], tRNS=b"\0\7"),
        lambda path, colour: tifffile.imwrite(path, cut_out(colour, 3, 0xFFFF).astype(np.uint16), photometric="rgb"),
    ],
    ids=["RGBA", "LA", "GIF", "deep RGBA", "deep LA", "deep key", "deep TIFF"],
)
def test_transparency_outlines_an_object(write, colour, tmp_path):
    write(tmp_path / "picture", colour)
    pixels = read_image(str(tmp_path / "picture"))
    assert (segment(pixels, SEED).mask == OBJECT).all()
    write_overlay(str(tmp_path / "overlay.png"), pixels, OBJECT, SEED, NOTHING)
    shown = np.asarray(Image.open(tmp_path / "overlay.png"))
    assert (shown[6, 9, 0], shown[25, 35, 0]) == (colour, 80)


def test_scribbles_on_a_transparent_layer_or_a_flattened_copy(tmp_path):
    path, image = str(tmp_path / "strokes.png"), (OBJECT[..., None] * [255, 0, 0, 255]).astype(np.uint8)
    for stroke in [0, 0, 0, 255], [255, 255, 255, 255], [255, 0, 0, 255]:
        Image.fromarray((SEED[..., None] * stroke).astype(np.uint8)).save(path)
        assert (read_scribbles(path, np.zeros((30, 40, 1), np.uint8))[0] == SEED).all()
    flattened = np.where(OBJECT[..., None], image[..., :3], np.uint8(255))
    flattened[SEED] = 0, 0, 255
    Image.fromarray(flattened).save(path)
    assert np.array_equal(read_scribbles(path, image), [NOTHING, SEED])


def test_what_is_passed_over_warns(tmp_path):
    path, labels = str(tmp_path / "picture.tif"), np.uint8(255) * SEED
    labels[20:24, 20:24] = 128
    Image.fromarray(labels).save(path)
    with pytest.warns(UserWarning, match="x=21, y=21 is neither black nor white"):
        read_scribbles(path, labels)
    Image.fromarray(labels).save(path, save_all=True, append_images=[Image.fromarray(~labels)])
    with pytest.warns(UserWarning, match="first of its 2 pictures"):
        assert (read_image(path)[..., 0] == labels).all()
