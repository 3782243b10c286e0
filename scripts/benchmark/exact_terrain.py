"""The terrain baseline: exactextract on the ring sectors of some sites. It runs where exactextract is installed.

Usage: exact_terrain.py COVER.tif RESULT.csv SITES CLASSES_JSON. The result holds tc_* at a height of 5 m, for points
with the columns easting and northing. Prints sites a second, and the greatest difference in category.
"""

import csv
import json
import math
import sys
import time

import numpy
from exactextract import exact_extract
from exactextract.raster import NumPyRasterSource
from osgeo import gdal

DIRECTIONS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"]
RINGS = range(100, 600, 100)


def ring_sector(row: dict[str, str], direction: int, inner: int) -> dict[str, object]:
    # NZTM turns grid north from true north, away from its central meridian.
    longitude, latitude = float(row["longitude"]), float(row["latitude"])
    convergence = math.radians(longitude - 173) * math.sin(math.radians(latitude))
    turns = [math.radians(45 * direction - 22.5 + 45 * k / 8) - convergence for k in range(9)]
    corners = [(inner + 100, turn) for turn in turns] + [(inner, turn) for turn in reversed(turns)]
    ring = [[float(row["easting"]) + r * math.sin(t), float(row["northing"]) + r * math.cos(t)] for r, t in corners]
    return {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}}


def main() -> None:
    gdal.UseExceptions()
    cover = gdal.Open(sys.argv[1])
    categories = numpy.ones(256)
    for code, category in json.loads(sys.argv[4]).items():
        categories[int(code)] = category
    west, cell, _, north, _, _ = cover.GetGeoTransform()
    raster = NumPyRasterSource(categories[cover.ReadAsArray()], west, north - cell * cover.RasterYSize,
                               west + cell * cover.RasterXSize, north)
    with open(sys.argv[2], encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))[:int(sys.argv[3])]
    sectors = [ring_sector(row, direction, inner) for row in rows for direction in range(8) for inner in RINGS]
    start = time.perf_counter()
    means = [feature["properties"]["mean"] for feature in exact_extract(raster, sectors, "mean")]
    seconds = time.perf_counter() - start
    exact = numpy.reshape(means, (len(rows), 8, len(RINGS))).mean(axis=2)
    ours = numpy.array([[float(row[f"tc_{name}"]) for name in DIRECTIONS] for row in rows])
    print(len(rows) / seconds, numpy.abs(exact - ours).max())


if __name__ == "__main__":
    main()
