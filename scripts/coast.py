"""Writes the simplified coast of New Zealand and Australia that the reports' maps are drawn on.

Usage: coast.py LAND TABLE. scripts/make-wind-regions calls it.
"""

import sys
from pathlib import Path

from osgeo import ogr

from wind_regions import NOTE, box, parts, path_text

# Each country's box, and how far its coast may stray in degrees. A ring must stay under 1,000 points to be read.
COUNTRIES = [
    ("New Zealand", box(165, -53, 179.5, -33).Union(box(-177.5, -45, -175.5, -43)), 0.012),
    ("Australia", box(112, -44.5, 155, -10.4), 0.05),
]
LEAST_AREA = 0.004  # square degrees


def main(land: str, table: Path) -> None:
    source = ogr.Open(land)
    feature = source.GetLayer(0).GetNextFeature()
    islands = [part for part in parts(feature.GetGeometryRef(), "POLYGON") if part.GetArea() > LEAST_AREA]
    rows = ""
    for name, area, tolerance in COUNTRIES:
        own = [island.SimplifyPreserveTopology(tolerance) for island in islands if area.Contains(island.ConvexHull())]
        rows += f"{name},{path_text([island.GetGeometryRef(0) for island in own])}\n"
    table.write_text(NOTE + "country,path\n" + rows)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
