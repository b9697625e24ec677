"""GeoTIFF, through rasterio. The bands of a file count as its graphs."""

import re
import warnings
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.graph_data import GraphData
from planarcut.formats.maps.cells import Band, cell_graph, check_cells
from planarcut.formats.maps.crs import known_crs
from planarcut.formats.maps.geography import Grid
from planarcut.formats.maps.sidecars import gdal_complaint, private_copy, sidecar
from planarcut.formats.options import Options
from planarcut.support.extras import require

SIGN = rb"II[*+]\0|MM\0[*+]"
FREE_CELLS = limits.FREE_EXPANSION // 2  # what a file of any size may unpack to: even land packs very tightly
_POINTER = rb"(?i)OVERVIEW_FILE|<SRS[^>]*>\s*(/|\w+://)"


def read(content: bytes, options: Options) -> GraphData:
    return cell_graph(read_band(content, options), options)


def read_band(content: bytes, options: Options, expected: int = 0) -> Band:
    """`expected` is a number of cells that another file vouches for."""
    if not re.match(SIGN, content):
        raise InputError("it is not a TIFF file")
    rasterio = require("rasterio", "reading a GeoTIFF")
    files = {".tif": content, ".tif.aux.xml": sidecar(options.path, ".aux.xml")}
    files[".tfw"] = sidecar(options.path, ".tfw") or sidecar(options.path, ".tifw") or sidecar(options.path, ".wld")
    if re.search(_POINTER, files[".tif.aux.xml"] or b""):
        raise InputError("its .aux.xml file points to other data, which is never opened; remove that file")
    if sidecar(options.path, ".msk") is not None:
        options.notes.append("its .msk file is not read; to leave cells out, give them the no-data value")
    with private_copy(files) as stem, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        try:
            # Each block is read once, so GDAL's cache would only be a second copy of the raster.
            with rasterio.Env(GDAL_CACHEMAX=64 << 20), rasterio.open(stem + ".tif", driver="GTiff") as dataset:
                _check(dataset, max(FREE_CELLS, limits.MOST_EXPANSION * len(content), expected))
                return _band(dataset, options.chosen_graph(dataset.count))
        except (InputError, MemoryError):
            raise
        except Exception as error:  # GDAL's errors have no public base class
            raise InputError(f"the TIFF file is damaged ({gdal_complaint(error, stem)})") from None


def _check(dataset: Any, most: int) -> None:
    check_cells(dataset.height, dataset.width)
    rows, columns = dataset.block_shapes[0]
    if (cells := max(dataset.height * dataset.width, rows * columns * dataset.count)) > most:
        raise InputError(
            f"it unpacks to {cells:,} cells; the limit for a file of its size is {most:,}. Save it uncompressed"
        )
    if dataset.get_tag_item("OVERVIEW_FILE", "OVERVIEWS"):
        raise InputError("it points to another file for its overviews, which is never opened; save it without them")
    if "complex" in dataset.dtypes[0]:
        raise InputError("its cells hold complex numbers, which cannot be costs")


def _band(dataset: Any, index: int) -> Band:
    values = dataset.read(index + 1)
    present = dataset.read_masks(index + 1) > 0
    if (dataset.scales[index], dataset.offsets[index]) != (1, 0):
        values = values.astype(np.float64) * dataset.scales[index] + dataset.offsets[index]
    if values.dtype.kind == "f":
        present &= ~np.isnan(values)
    transform = tuple(dataset.transform)[:6]
    if not np.isfinite(transform).all() or dataset.transform.is_degenerate:
        raise InputError("its cells have no size or no position")
    crs = known_crs(dataset.crs.to_wkt()) if dataset.crs else None
    return Band(Grid(dataset.height, dataset.width, transform), values, present, crs)
