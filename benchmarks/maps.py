"""From a map's file to the value of its cut: the whole command, beside a script that calls pseudoflow."""

import json
import math
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pyogrio
import rasterio
import shapely
from scipy.ndimage import zoom

from benchmarks.command import fastest, python
from benchmarks.harness import agree, peak_memory, table, timed
from planarcut.cli.main import program
from planarcut.support.arrays import Array

SCRIPTS = Path(__file__).with_name("map_scripts.py")
Case = tuple[str, list[object], list[object]]  # a name, then our arguments and the script's


def write_rasters(folder: Path, side: int, driver: str, extension: str) -> tuple[Path, Path]:
    """Write rolling land with lakes, and two round habitats in it."""
    rng = np.random.default_rng(1)
    land, lakes = (zoom(rng.random((coarse, coarse), np.float32), side / coarse, order=1) for coarse in (40, 25))
    costs = (1 + 80 * land + 20 * rng.random(land.shape, np.float32)).astype(np.int32)
    row, column = np.ogrid[:side, :side]
    zones = np.full_like(costs, -1)
    for label, centre in (1, 0.25 * side), (2, 0.75 * side):
        zones[np.hypot(row - centre, column - centre) < 0.1 * side] = label
    costs[(lakes > 0.85) & (zones < 0)] = -1
    paths = folder / f"costs.{extension}", folder / f"zones.{extension}"
    place = {"crs": "EPSG:32630", "transform": rasterio.Affine(30, 0, 400_000, 0, -30, 5_800_000)}
    for path, values in zip(paths, (costs, zones), strict=True):
        with rasterio.open(path, "w", driver, side, side, 1, dtype="int32", nodata=-1, **place) as file:
            file.write(values, 1)
    return paths


def roads(side: int) -> tuple[Array, Array, Array, Array]:
    """Return the points and arcs of a city: a grid of streets, some one-way, and flyovers that cross it."""
    rng, node = np.random.default_rng(1), np.arange(side * side).reshape(side, side)
    u = np.concatenate([node[:, :-1], node[:-1], node[:-7:9, :-5:9]], axis=None)
    v = np.concatenate([node[:, 1:], node[1:], node[7::9, 5::9]], axis=None)
    built = rng.random(2 * len(u)) < 0.85
    u, v = np.append(u, v)[built], np.append(v, u)[built]
    points = 100 * (np.column_stack(np.divmod(node.ravel(), side)) + rng.random((side * side, 2)) / 2)
    return points.round(2), u, v, 300 * rng.integers(1, 12, len(u))


def road_cases(folder: Path, side: int) -> Iterator[Case]:
    points, u, v, capacity = roads(side)
    radius = np.abs(points / (100 * side) - 0.5).max(1)
    files, used = [folder / "sources", folder / "sinks"], np.isin(np.arange(len(points)), u)
    for path, chosen in zip(files, (radius < 0.1, radius > 0.48), strict=True):
        np.savetxt(path, np.flatnonzero(chosen & used) + 1, "%d")
    terminals, path = ["--source-file", files[0], "--sink-file", files[1]], folder / "net.tntp"
    header = f"<NUMBER OF NODES> {len(points)}\n<NUMBER OF LINKS> {len(u)}\n<END OF METADATA>"
    row = "\t%d\t%d\t%d\t0.1\t0.2\t0.15\t4\t30\t0\t1\t;"
    np.savetxt(path, np.column_stack([u + 1, v + 1, capacity]), row, header=header, comments="")
    yield "TNTP", [path, *terminals], ["tntp", path, *files]
    lines = shapely.to_wkb(shapely.linestrings(np.stack([points[u], (points[u] + points[v]) / 2 + 1, points[v]], 1)))
    for name, extension in ("GeoJSON", "geojson"), ("Shapefile", "shp"), ("GeoPackage", "gpkg"):
        path, fields = folder / f"roads.{extension}", ["u", "v", "capacity"]
        pyogrio.raw.write(path, lines, [u + 1, v + 1, capacity], fields, crs="EPSG:27700", geometry_type="LineString")
        yield name, [path, "--endpoints", "u,v", "--directed", *terminals], ["layer", path, *files]


def raster_cases(folder: Path, side: int) -> Iterator[Case]:
    for name, driver, extension in ("ESRI ASCII grid", "AAIGrid", "asc"), ("GeoTIFF", "GTiff", "tif"):
        costs, zones = write_rasters(folder, side, driver, extension)
        yield name, [costs, "--zones", zones, "--source", 1, "--sink", 2], ["raster", costs, zones]


def barrier(costs: Path, zones: Path) -> float:
    """Run the command in this process."""
    output = costs.with_name("barrier.geojson")
    arguments = ["mincut", costs, "--zones", zones, "--source", 1, "--sink", 2, "-o", output]
    program.main(list(map(str, arguments)), standalone_mode=False)
    return float(json.loads(output.read_text())["value"])


def run(side: int, repeats: int) -> None:
    mincut, rows = partial(python, "-m", "planarcut", "mincut", "--to", "value"), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for form, ours, theirs in (*road_cases(folder, side // 5), *raster_cases(folder, side)):
            peer = fastest([SCRIPTS, *theirs, end] for end in ("source", "sink"))
            runs = [(timed(mincut, *ours), timed(peer)) for _ in range(repeats)]
            agree(form, {"planarcut": float(runs[0][0][1]), "pseudoflow": float(runs[0][1][1])})
            command, script = (median(seconds for seconds, _ in each) for each in zip(*runs, strict=True))
            rows.append([form, Path(str(ours[0])).stat().st_size / 1e6, command, script, script / command])
        large = math.ceil(side * math.sqrt(10))
        seconds, (peak, _) = timed(peak_memory, barrier, *write_rasters(folder, large, "GTiff", "tif"))
    title = f"A city of {(side // 5) ** 2:,} junctions, and a raster of {side**2:,} cells:"
    table(title, ["Format", "MB", "Whole command, s", "Script, s", "Ratio"], rows)
    print(f"The barrier in a GeoTIFF of {large**2:,} cells is written as GeoJSON in {seconds:.1f} s,", end=" ")
    print(f"with a peak of {peak / 1e9:.2f} GB.\n")
