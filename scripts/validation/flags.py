"""Whether a status means something: how many sites are flagged, and whether the doubts that are not hide an error."""

import subprocess
from collections import Counter
from math import cos, hypot, radians
from pathlib import Path

from osgeo import gdal

from trial import CONFIGS, Row, Trial, TrialError, percent, quoted, read_csv, share

LEAST_OK = {"The demo": 0.9, "Tawa": 0.9, "Auckland, from `init`": 0.8}
LEAST_Z = 0.13
LAND_STEP = 2  # cells of the 0.01 degree raster that marks the land


def flags_of(row: Row) -> list[str]:
    return row["flags"].split(";") if row["flags"] else []


def demo_job(trial: Trial) -> Path:
    """The district of scripts/demo, by the generator that is built beside the program."""
    generator = trial.program.with_name("synthetic-district")
    if not generator.exists():
        raise TrialError(f"{generator} is missing. `scripts/build synthetic-district` makes it.")
    folder = trial.work("demo")
    subprocess.run([generator, folder, "5000"], check=True)
    return folder / "job.toml"


def shares(trial: Trial) -> None:
    auckland = trial.work("auckland.toml")
    trial.call("init", trial.input("districts/auckland"), "--output", auckland, "--overwrite")
    jobs = {"The demo": demo_job(trial), "Auckland, from `init`": auckland}
    for name in ("tawa", "wellington", "ilam", "melbourne"):
        jobs[name.title()] = trial.job(name, trial.example(name))
    table = []
    for name, job in jobs.items():
        rows = list(trial.run(job).values())
        ok = share(row["status"] == "ok" for row in rows)
        commonest = Counter(code for row in rows for code in flags_of(row)).most_common(3)
        table.append([name, f"{len(rows):,}", percent(ok), percent(share(not row["flags"] for row in rows)),
                      ", ".join(f"`{code}` {percent(count / len(rows))}" for code, count in commonest)])
        if name in LEAST_OK:
            trial.target(f"{name}: over {100 * LEAST_OK[name]:.0f} % ok", percent(ok), ok > LEAST_OK[name])
        if name == "Wellington":
            most = max((count / len(rows) for _, count in commonest), default=0)
            trial.target("Wellington: no flag on more than half", percent(most), most <= 0.5)
    trial.table(["", "Sites", "`ok`", "No flag", "The commonest flags"], table)


class Raster:
    def __init__(self, path: Path) -> None:
        dataset = gdal.Open(str(path))
        self.west, self.step, _, self.north, _, _ = dataset.GetGeoTransform()
        self.cells = dataset.ReadAsArray() * (dataset.GetRasterBand(1).GetScale() or 1)

    def at(self, longitude: float, latitude: float) -> float:
        """0 outside it."""
        row, column = (self.north - latitude) // self.step, (longitude - self.west) // self.step
        inside = 0 <= row < self.cells.shape[0] and 0 <= column < self.cells.shape[1]
        return float(self.cells[int(row), int(column)]) if inside else 0


def listed_towns() -> list[tuple[float, float, float]]:
    """Each town's position, and the kilometres to which it is built up."""
    lines = (CONFIGS.parent / "data/earthquake/nzs1170_5_towns.csv").read_text("utf-8").splitlines()
    header, *rows = (line.split(",") for line in lines if not line.startswith("#"))
    towns = [dict(zip(header, row)) for row in rows]
    return [(float(town["lon"]), float(town["lat"]), float(town["built_up_km"] or 2)) for town in towns]


def z_against_map(trial: Trial) -> None:
    grid = Raster(trial.input("seismic/nzs1170_5_z_grid.tif"))
    land = Raster(trial.input("seismic/vs30_nz_geology_1km.tif"))
    points = [(land.west + (LAND_STEP * column + 0.5) * land.step, land.north - (LAND_STEP * row + 0.5) * land.step)
              for row, column in zip(*(land.cells[::LAND_STEP, ::LAND_STEP] > 0).nonzero())]
    points = [point for point in points if grid.at(*point) > 0]
    sites = trial.sites("z", [], [(number, *point) for number, point in enumerate(points)], 4326)
    result = trial.run(trial.job("z", sites + "[defaults]\nsoil_class = 'C'\n"))

    towns = listed_towns()
    listed, built_up, agreed, flagged = groups = (
        "Within 2 km of a listed town, as the table has it", "Elsewhere in a built-up area",
        "Otherwise not flagged: Christchurch, and where the towns agree", "Flagged")
    found: dict[str, list[tuple[float, float]]] = {name: [] for name in groups}
    for number, (x, y) in enumerate(points):
        row = result[str(number)]
        if "hazard_factor_estimated" in flags_of(row):
            group = flagged
        elif "hazard_factor=assumed" not in row["sources"]:
            group = listed
        else:
            in_town = any(111.2 * hypot((x - lon) * cos(radians(y)), y - lat) <= reach for lon, lat, reach in towns)
            group = built_up if in_town else agreed
        if row["hazard_factor"]:
            found[group].append((float(row["hazard_factor"]), max(LEAST_Z, grid.at(x, y))))

    def low(pairs: list[tuple[float, float]]) -> float:
        return share(mapped > 1.0501 * ours for ours, mapped in pairs)

    def worst(pairs: list[tuple[float, float]]) -> float:
        return max(mapped - ours for ours, mapped in pairs)

    trial.table(["", "Points", "The map is over 5 % higher", "By at most", "Over 5 % lower"],
                [[name, f"{len(pairs):,}", percent(low(pairs)), f"{worst(pairs):.3f}",
                  percent(share(ours > 1.0501 * mapped for ours, mapped in pairs))] for name, pairs in found.items()])
    spared = found[built_up] + found[agreed]
    trial.target("Z: the map is never 0.03 above an estimate without a flag", f"{worst(spared):.3f}",
                 worst(spared) < 0.03)


def hillside_soil(trial: Trial) -> None:
    """GeoNet's stations on Wellington's geology map, where that is borderline between classes C and D."""
    stations = {station["station"]: station
                for station in read_csv(trial.input("seismic/geonet_station_site_classes.csv"))}
    sites = trial.sites("hillsides", [], [(code, one["lon"], one["lat"]) for code, one in stations.items()], 4326)
    folder = trial.input("districts/wellington")
    rows = trial.run(trial.job("hillsides", f"{sites}[layers.elevation]\npath = {quoted(folder / 'elevation.tif')}\n"
                               f"[layers.soil]\npath = {quoted(folder / 'geology.tif')}\nkind = 'geology'\n"))
    borderline = {code: "soil_borderline" in flags_of(row) for code, row in rows.items()
                  if row["soil_source"] == "geology" and 450 < float(row["vs30"]) <= 500}
    counts = Counter((is_flagged, stations[code]["site_class"]) for code, is_flagged in borderline.items())
    trial.table(["The station's class →", *"ABCDE"],
                [[name, *(counts[is_flagged, listed] for listed in "ABCDE")]
                 for name, is_flagged in (("Flagged", True), ("On a hillside, so not flagged", False))])
    hidden = counts[False, "D"] + counts[False, "E"]
    trial.target("Soil: no station on an unflagged hillside is class D or E", str(hidden), hidden == 0)
