"""Synthetic layers for the benchmark, beyond the district that synthetic-district generates. All are seeded."""

import math
import random
from pathlib import Path

import numpy
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
NZTM = osr.SpatialReference()
NZTM.ImportFromEPSG(2193)
WEST, SOUTH = 1_670_000, 6_010_000  # the corner of the synthetic town
COMPRESSED = ["TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=3"]


def write_hills(path: Path, west: float, south: float, cells: int, cell: float) -> None:
    """A square of rolling ground with a little noise, which joins any other that this writes."""
    x = west + cell * (numpy.arange(cells) + 0.5)
    y = (south + cell * (cells - 0.5 - numpy.arange(cells)))[:, None]
    heights = 200 + 120 * numpy.sin(x / 700) * numpy.cos(y / 900) + 30 * numpy.sin(x / 130) * numpy.sin(y / 170)
    heights += numpy.random.default_rng(int(west + south)).normal(0, 0.05, heights.shape)
    raster = gdal.GetDriverByName("GTiff").Create(str(path), cells, cells, 1, gdal.GDT_Float32, COMPRESSED)
    raster.SetGeoTransform([west, cell, 0, south + cells * cell, 0, -cell])
    raster.SetSpatialRef(NZTM)
    raster.GetRasterBand(1).SetNoDataValue(-9999)
    raster.GetRasterBand(1).WriteArray(numpy.round(heights, 2))


def write_mosaic(folder: Path, corner: tuple[int, int], side: int, tiles: int, cell: int, sites: int) -> None:
    """A square of `tiles` by `tiles` files, `side` metres across, with a job for sites scattered over it."""
    (folder / "dem").mkdir()
    step = side // tiles
    for i in range(tiles):
        for j in range(tiles):
            write_hills(folder / "dem" / f"{i}_{j}.tif", corner[0] + i * step, corner[1] + j * step, step // cell, cell)
    chance = random.Random(1)
    rows = [f"{corner[0] + chance.uniform(0, side):.1f},{corner[1] + chance.uniform(0, side):.1f}"
            for _ in range(sites)]
    for name, some in (("sites", rows), ("few", rows[:sites // 100])):
        (folder / f"{name}.csv").write_text("\n".join(["easting,northing", *some, ""]))
        (folder / f"{name}.toml").write_text(
            f"[sites]\npath = '{name}.csv'\ncrs = 'EPSG:2193'\n[layers.elevation]\npath = 'dem/*.tif'\n")


def polygon(corners: list[tuple[float, float]]) -> str:
    return "POLYGON((" + ",".join(f"{x:.3f} {y:.3f}" for x, y in [*corners, corners[0]]) + "))"


def write_polygons(path: Path, shapes: list[tuple[str, int]]) -> None:
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = file.CreateLayer(path.stem, NZTM, ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn("code", ogr.OFTInteger))
    layer.StartTransaction()
    for wkt, code in shapes:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetField("code", code)
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def write_ragged(folder: Path, district: Path, vertices: int) -> Path:
    """A job of 400 parcels and 100 patches of cover, each with so many vertices, on the district's other layers."""
    def blob(x: float, y: float, radius: float) -> str:
        turns = [2 * math.pi * k / vertices for k in range(vertices)]
        return polygon([(WEST + x + reach * math.cos(turn), SOUTH + y + reach * math.sin(turn)) for turn in turns
                        for reach in [radius * (0.9 + 0.1 * math.sin(40 * turn))]])

    grid = [(i, j) for i in range(20) for j in range(20)]
    write_polygons(folder / f"parcels_{vertices}.gpkg", [(blob(200 * i, 200 * j, 95), 0) for i, j in grid])
    write_polygons(folder / f"cover_{vertices}.gpkg", [(blob(500 * i, 500 * j, 400), 10 + 20 * ((i + j) % 3))
                                                       for i, j in grid if i < 10 and j < 10])
    job = folder / f"{vertices}.toml"
    job.write_text(f"[sites]\npath = 'parcels_{vertices}.gpkg'\n"
                   f"[layers.land_cover]\npath = 'cover_{vertices}.gpkg'\nscheme = 'worldcover'\nfield = 'code'\n"
                   f"[layers.elevation]\npath = '{district}/elevation.tif'\n"
                   f"[layers.buildings]\npath = '{district}/buildings.gpkg'\nheight = 'height_m'\n"
                   f"where = 'fid < 20000'\n[layers.soil]\npath = '{district}/vs30.tif'\nkind = 'vs30'\n")
    return job
