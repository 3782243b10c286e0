"""Rows for inputs that are large in one way: a polygon's vertices, a mosaic's tiles and a joined table's rows."""

from __future__ import annotations

import math
import random
import struct
import subprocess
from pathlib import Path
from typing import TYPE_CHECKING

import numpy
from osgeo import ogr

import layers
from timing import Command

if TYPE_CHECKING:
    from rows import Bench

MIDDLE = (layers.WEST + 4500, layers.SOUTH + 4500)


def shore(turn: float, radius: float) -> float:
    """The distance from the middle to the edge of the large polygon, which has bays of two sizes."""
    return radius * (0.94 + 0.05 * math.sin(12 * turn) + 0.01 * math.sin(150 * turn))


def write_large_polygon(path: Path, vertices: int, radius: float) -> None:
    turns = [2 * math.pi * (k % vertices) / vertices for k in range(vertices + 1)]
    reaches = numpy.array([shore(turn, radius) for turn in turns])
    corners = numpy.column_stack([MIDDLE[0] + reaches * numpy.cos(turns), MIDDLE[1] + reaches * numpy.sin(turns)])
    wkb = struct.pack("<BIII", 1, ogr.wkbPolygon, 1, len(corners)) + corners.astype("<f8").tobytes()
    layers.write_polygons(path, [(ogr.CreateGeometryFromWkb(wkb).ExportToWkt(), 30)])


def write_parcels(path: Path, centres: list[tuple[float, float]]) -> None:
    layers.write_polygons(path, [(layers.polygon([(x - 10, y - 15), (x + 10, y - 15), (x + 10, y + 15),
                                                  (x - 10, y + 15)]), 0) for x, y in centres])


def beside(count: int, radius: float, least: float, most: float) -> list[tuple[float, float]]:
    """Places from `least` to `most` metres outside the large polygon."""
    chance = random.Random(1)
    return [(MIDDLE[0] + reach * math.cos(turn), MIDDLE[1] + reach * math.sin(turn))
            for turn in (chance.uniform(0, 2 * math.pi) for _ in range(count))
            for reach in [shore(turn, radius) + chance.uniform(least, most)]]


def compare_vertices(bench: Bench, folder: Path, name: str, tables: str, many: int, most: float,
                     checks: bool = False) -> None:
    """Times a job whose `tables` name the polygon's file as LARGE, with 2,000 vertices and with many."""
    runs: dict[str, Command] = {}
    for count in (2000, many):
        job = folder / f"{name}_{count}.toml"
        job.write_text("[sites]\npath = 'parcels.gpkg'\n" + tables.replace("LARGE", f"'large_{count}.gpkg'"))
        runs[f"{name}, {count:,} vertices"] = [bench.programs / "sitehazard", "check", job] if checks \
            else bench.run(job, f"{name}_{count}.csv")
    few, large = bench.time(runs)
    bench.expect(f"{name}: times the time with 2,000", large.seconds / few.seconds, most=most)


def soil(bench: Bench) -> None:
    """4,000 parcels beside and across one polygon of 200,000 vertices, as soil, as a hazard map and as the land"""
    folder = bench.fresh("soil")
    for count in (2000, 200_000):
        write_large_polygon(folder / f"large_{count}.gpkg", count, 4000)
    write_parcels(folder / "parcels.gpkg", beside(4000, 4000, -50, 400))
    for name, tables in {
        "soil": "[layers.soil]\npath = LARGE\nfield = 'code'\nclasses = { 30 = 'C' }\n",
        "shares": "[[joins]]\npath = LARGE\nname = 'flood'\ntitle = 'Flood'\nshare = true\n",
        "coast": "[layers.coast]\npath = LARGE\n",
    }.items():
        compare_vertices(bench, folder, name, tables, 200_000, 3)


def cover(bench: Bench) -> None:
    """1,000 parcels in one land cover polygon of 500,000 vertices"""
    folder = bench.fresh("cover")
    for count in (2000, 500_000):
        write_large_polygon(folder / f"large_{count}.gpkg", count, 10_000)
    write_parcels(folder / "parcels.gpkg", beside(1000, 10_000, -8000, -100))
    tables = "[layers.land_cover]\npath = LARGE\nscheme = 'worldcover'\nfield = 'code'\n[defaults]\nmt = 1\n"
    compare_vertices(bench, folder, "run", tables, 500_000, 4)
    compare_vertices(bench, folder, "check", tables, 500_000, 4, checks=True)


def tiles(bench: Bench) -> None:
    """5,000 elevation tiles against 500, with a site on every fifth; and one site, against one file"""
    folder = bench.fresh("tiles")
    side, cell = 2000, 25
    places = {count: [(layers.WEST + side * i, layers.SOUTH + side * j) for i in range(across)
                      for j in range(count // across)] for count, across in ((500, 25), (5000, 100))}
    for count, corners in places.items():
        (folder / f"dem_{count}").mkdir()
        for west, south in corners:
            layers.write_hills(folder / f"dem_{count}" / f"{west}_{south}.tif", west, south, side // cell, cell)
        (folder / f"{count}.csv").write_text("id,easting,northing\n" + "".join(
            f"{i},{west + 700},{south + 700}\n" for i, (west, south) in enumerate(corners[::5])))
    layers.write_hills(folder / "whole.tif", layers.WEST, layers.SOUTH, 20 * side // cell, cell)

    def job(name: str, sites: int, ground: str) -> Path:
        (folder / f"{name}.toml").write_text(
            f"[sites]\npath = '{sites}.csv'\ncrs = 'EPSG:2193'\nid = 'id'\n[layers.elevation]\npath = '{ground}'\n")
        return folder / f"{name}.toml"

    cache: Command = ["env", f"XDG_CACHE_HOME={folder / 'cache'}"]
    afresh: Command = ["sh", "-c", 'rm -rf "$1" && shift && exec "$@"', "sh", folder / "cache", *cache]
    few, many = bench.time({f"{count:,} tiles, with no index kept": [
        *afresh, *bench.run(job(str(count), count, f"dem_{count}/*.tif"), "result.csv")] for count in places})
    bench.expect("times the time of 500", many.seconds / few.seconds, most=10)
    sites = {name: [*cache, bench.programs / "sitehazard", "site", path, "--id", "102", "--json"] for name, path in
             (("a second site call", folder / "5000.toml"), ("on one file", job("whole", 5000, "whole.tif")))}
    subprocess.run(sites["a second site call"], check=True, capture_output=True)
    second, whole = bench.time(sites)
    bench.expect("times the time on one file", second.seconds / whole.seconds, most=2)


def join(bench: Bench) -> None:
    """A table of 2 million rows, joined by key to 1,000 parcels"""
    folder = bench.fresh("join")
    with (folder / "roll.csv").open("w") as roll:
        roll.write("valuation,year,use,owner\n")
        roll.writelines(f"V{i:09},{1900 + i % 120},residential,Synthetic owner {i}\n" for i in range(2_000_000))
    (folder / "sites.csv").write_text("valuation,easting,northing\n" + "".join(
        f"V{2003 * i:09},{x:.1f},{y:.1f}\n" for i, (x, y) in enumerate(beside(1000, 4000, 0, 400))))
    job = folder / "job.toml"
    job.write_text("[sites]\npath = 'sites.csv'\ncrs = 'EPSG:2193'\n"
                   "[[joins]]\npath = 'roll.csv'\nkey = 'valuation'\nkeep = ['year', 'use']\n")
    joined, = bench.time({"to CSV": bench.run(job, "result.csv")})
    bench.expect("MB", joined.megabytes, most=400)
