"""The rows of the benchmark. Each prints its timings, and checks them against its targets."""

import argparse
import json
import os
import random
import re
import shutil
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import budget
import large_inputs
import layers
import serving
from timing import Command, Timing, in_turns

IEP = """
[[assessments]]
calculator = "iep"
constants = { year = 1970, storeys = 2, system = "other_frame", estimate_chart = true, old_zone = "A" }
"""

PROJECT = Path(__file__).resolve().parents[2]

RELEASED_LAYERS = "mz,ms,tc,mt,vsit,vsit_max,wind_zone,wind_class,soil_class,c_elastic,snow_load,flags"
RELEASED_JOB = """
sites = { path = "parcels.gpkg" }
defaults = { height = 5.0 }

[layers]
elevation = { path = "elevation.tif" }
land_cover = { path = "land_cover.tif", scheme = "worldcover" }
buildings = { path = "buildings.gpkg", height = "height_m" }
soil = { path = "vs30.tif", kind = "vs30" }
"""


class Bench:
    def __init__(self, programs: Path, folder: Path, rounds: int, reference: Path | None) -> None:
        self.programs = programs.resolve()
        self.reference = reference
        self.folder = folder.resolve()
        self.rounds = rounds
        self.missed = False

    def fresh(self, name: str) -> Path:
        shutil.rmtree(self.folder / name, ignore_errors=True)
        (self.folder / name).mkdir(parents=True)
        return self.folder / name

    def district(self, parcels: int = 100_000) -> Path:
        folder = self.folder / f"district_{parcels}"
        if not (folder / "job.toml").exists():
            subprocess.run([self.programs / "synthetic-district", folder, str(parcels)], check=True)
        return folder

    def run(self, job: Path, output: str, threads: int = 2, command: str = "run", *more: str) -> Command:
        return [self.programs / "sitehazard", command, job, "--output", job.parent / output, "--overwrite",
                "--threads", str(threads), *more]

    def time(self, named: dict[str, Command], rounds: int | None = None) -> list[Timing]:
        """With a reference program, every command of ours is also timed with that in its place."""
        ours = self.programs / "sitehazard"
        twins = {name: [self.reference if word == ours else word for word in command]
                 for name, command in named.items() if ours in command} if self.reference else {}
        timings = in_turns([*named.values(), *twins.values()], rounds or self.rounds, self.folder)
        references = dict(zip(twins, timings[len(named):]))
        for name, timing in zip(named, timings):
            theirs = references.get(name)
            beside = f" (reference: {theirs}; ours takes {timing.seconds / theirs.seconds:.2f} times as long)" \
                if theirs else ""
            print(f"    {name}: {timing}{beside}", flush=True)
        return timings[:len(named)]

    def expect(self, name: str, value: float, least: float = 0, most: float = float("inf")) -> None:
        met = least <= value <= most
        target = f"at least {least:g}" if least > 0 else f"at most {most:g}"
        print(f"  {'met   ' if met else 'MISSED'} {name}: {value:.{3 if value < 100 else 6}g} ({target})", flush=True)
        self.missed = self.missed or not met


def copy_of_result(job: Path) -> Command:
    return ["sh", "-c", 'rm -f "$1/copy.gpkg" && exec ogr2ogr "$1/copy.gpkg" "$1/result.gpkg"', "sh", job.parent]


def district(bench: Bench) -> None:
    """100,000 hilly parcels, all layers"""
    job = bench.district() / "job.toml"
    assessed = job.with_name("iep.toml")
    assessed.write_text(job.read_text() + IEP)
    ours, copied, iep, two, one = bench.time({
        "to GeoPackage": bench.run(job, "result.gpkg"), "ogr2ogr copying that": copy_of_result(job),
        "to GeoPackage, with an IEP": bench.run(assessed, "iep.gpkg"),
        "to CSV": bench.run(job, "result.csv"), "to CSV, one thread": bench.run(job, "result.csv", 1)})
    bench.expect("times the copy", ours.seconds / copied.seconds, most=1.2)
    bench.expect("MB", ours.megabytes, most=400)
    bench.expect("with an IEP against without", iep.seconds / ours.seconds, most=1.2)
    bench.expect("two threads against one", one.seconds / two.seconds, least=1.6)


def wellington(bench: Bench) -> None:
    """Wellington's 54,300 real addresses, all layers"""
    data = PROJECT.parent / "shared" / "data"
    if not (data / "districts" / "wellington").is_dir():
        print(f"  SKIPPED: {data} lacks the layers. docs/examples.md says where they come from.", flush=True)
        return
    job = bench.fresh("wellington") / "job.toml"
    job.write_text((PROJECT / "configs" / "wellington.toml").read_text("utf-8").replace(
        '"../../shared/data', json.dumps(str(data), ensure_ascii=False)[:-1]), "utf-8")
    ours, copied = bench.time({"to GeoPackage": bench.run(job, "result.gpkg"),
                               "ogr2ogr copying that": copy_of_result(job)})
    bench.expect("times the copy", ours.seconds / copied.seconds, most=1.3)
    bench.expect("MB", ours.megabytes, most=400)


def worst(bench: Bench) -> None:
    """The worst position in each of 100,000 hilly parcels"""
    job = bench.district() / "job.toml"
    searched = job.with_name("worst.toml")
    searched.write_text(job.read_text().replace("[sites]\n", "[sites]\nposition = 'worst'\n"))
    usual, ours = bench.time({"at the building": bench.run(job, "result.gpkg"),
                              "at the worst position": bench.run(searched, "worst.gpkg")})
    bench.expect("times the default", ours.seconds / usual.seconds, most=2.5)


def million(bench: Bench) -> None:
    """1,000,000 parcels"""
    small, large = bench.time({f"{count:,} to GeoPackage": bench.run(bench.district(count) / "job.toml", "result.gpkg")
                               for count in (100_000, 1_000_000)}, 1)
    bench.expect("times the time", large.seconds / small.seconds, most=11)
    bench.expect("times the memory", large.megabytes / small.megabytes, most=3)


def memory(bench: Bench) -> None:
    """A run and its refresh, diff, report, export and check, under --memory"""
    for count in (100_000, 1_000_000):
        result = bench.district(count) / "result.gpkg"
        run = bench.run(result.with_name("job.toml"), result.name)
        if count == 100_000:
            plain, = bench.time({f"{count:,}, run with the default budget": run}, 1)
            bench.expect("MB", plain.megabytes, most=400)
        elif not result.exists():  # the row `million` leaves it
            subprocess.run(run, check=True, capture_output=True)
        for name, command in budget.commands(bench.programs / "sitehazard", result, bench.fresh("memory")).items():
            timing, = in_turns([command], 1, bench.folder)  # a reference may be from before --memory
            print(f"    {count:,}, {name}: {timing}", flush=True)
            bench.expect("MB", timing.megabytes, most=budget.MEGABYTES)
    shutil.rmtree(bench.folder / "memory")


def mapping(bench: Bench) -> None:
    """The district mapped at 25 m, all layers"""
    def square(parcels: int, side: int) -> Command:
        extent = f"{layers.WEST},{layers.SOUTH},{layers.WEST + side},{layers.SOUTH + side}"
        return bench.run(bench.district(parcels) / "job.toml", "map", 2, "map", "--extent", extent)

    small, = bench.time({"9.3 km square": square(100_000, 9300)})
    large, = bench.time({"29.4 km square": square(1_000_000, 29400)}, 1)
    bench.expect("cells a second", (9300 / 25) ** 2 / small.seconds, least=30_000)
    bench.expect("cells a second at ten times the area", (29400 / 25) ** 2 / large.seconds, least=30_000)
    bench.expect("MB at ten times the area", large.megabytes, most=600)


def released(bench: Bench) -> None:
    """The district mapped at 25 m with the layers of release 1, beside that release"""
    job = bench.district() / "released.toml"
    job.write_text(RELEASED_JOB)
    extent = f"{layers.WEST},{layers.SOUTH},{layers.WEST + 9300},{layers.SOUTH + 9300}"
    commands = [bench.run(job, "released_map", 2, "map", "--extent", extent, "--layers", RELEASED_LAYERS)]
    if bench.reference:
        commands.append([bench.reference, *bench.run(job, "reference_map", 2, "map", "--extent", extent)[1:]])
    ours, *theirs = in_turns(commands, bench.rounds, bench.folder)
    print(f"    9.3 km square: {ours}, {(9300 / 25) ** 2 / ours.seconds:.0f} cells a second", flush=True)
    if not theirs:
        print("  SKIPPED: the target. Name a build of release 1 with --reference.", flush=True)
        return
    print(f"    the reference: {theirs[0]}")
    bench.expect("times the reference's rate", theirs[0].seconds / ours.seconds, least=2)


def terrain(bench: Bench) -> None:
    """Terrain alone on one core, beside exactextract"""
    python = bench.folder / "exactextract" / "bin" / "python"
    if not python.exists():
        if not shutil.which("micromamba"):
            sys.exit("This row installs exactextract with micromamba. Install that, or name the other rows.")
        subprocess.run(["micromamba", "create", "-qy", "-p", python.parents[1], "-c", "conda-forge", "exactextract",
                        "gdal"], check=True)
    folder = bench.fresh("terrain")
    cover = bench.district() / "land_cover.tif"
    classes = {10: 3, 30: 2, 50: 3, 60: 1, 80: 1}
    chance = random.Random(1)
    (folder / "sites.csv").write_text("easting,northing\n" + "".join(
        f"{layers.WEST + chance.uniform(0, 9000):.1f},{layers.SOUTH + chance.uniform(0, 9000):.1f}\n"
        for _ in range(500)))
    job = folder / "job.toml"
    job.write_text(f"[sites]\npath = 'sites.csv'\ncrs = 'EPSG:2193'\nkeep = ['easting', 'northing']\n"
                   f"[defaults]\nheight = 5\n[layers.land_cover]\npath = '{cover}'\n[layers.land_cover.classes]\n"
                   + "".join(f"{code} = {category}\n" for code, category in classes.items()))
    subprocess.run(bench.run(job, "result.csv"), check=True, capture_output=True)
    extent = f"{layers.WEST},{layers.SOUTH},{layers.WEST + 10_000},{layers.SOUTH + 10_000}"
    ours, = bench.time({"250,000 cells of tc.tif": bench.run(job, "map", 1, "map", "--extent", extent, "--resolution",
                                                             "20", "--layers", "tc", "--no-pictures")})
    rate, difference = map(float, subprocess.check_output(
        [python, Path(__file__).with_name("exact_terrain.py"), cover, folder / "result.csv", "500",
         json.dumps(classes)]).split())
    print(f"    exactextract: {rate:.0f} sites a second")
    bench.expect("times exactextract", 250_000 / ours.seconds / rate, least=200)
    bench.expect("greatest difference from it in tc", difference, most=0.03)


def scattered(bench: Bench) -> None:
    """10,000 sites over a 500 km mosaic at 25 m"""
    folder = bench.fresh("scattered")
    layers.write_mosaic(folder, (1_500_000, 5_400_000), 500_000, 10, 25, 10_000)
    many, few = bench.time({"10,000 sites": bench.run(folder / "sites.toml", "result.csv"),
                            "100 of them": bench.run(folder / "few.toml", "few_result.csv")}, 1)
    bench.expect("MB", many.megabytes, most=1000)
    bench.expect("time for 100 against 10,000", few.seconds / many.seconds, most=0.2)


def lidar(bench: Bench) -> None:
    """100 km2 of 1 m LiDAR in 400 tiles"""
    folder = bench.fresh("lidar")
    layers.write_mosaic(folder, (layers.WEST, layers.SOUTH), 10_000, 20, 1, 1000)
    subprocess.run(["gdalbuildvrt", "-q", folder / "dem.vrt", *sorted((folder / "dem").iterdir())], check=True)
    run = bench.run(folder / "sites.toml", "result.csv")
    cold, _, average = bench.time({
        "1,000 sites": ["sh", "-c", 'rm -rf "$1" && shift && exec "$@"', "sh", folder / ".sitehazard-cache", *run],
        "again, with the averaged cells kept": run,
        "gdal_translate averaging to 10 m": ["gdal_translate", "-q", "-r", "average", "-tr", "10", "10",
                                             folder / "dem.vrt", folder / "average.tif"]})
    bench.expect("times gdal_translate", cold.seconds / average.seconds, most=1.3)
    bench.expect("MB", cold.megabytes, most=1000)


def vertices(bench: Bench) -> None:
    """Parcels and polygon cover with thousands of vertices"""
    folder = bench.fresh("vertices")
    plain, ragged = bench.time({f"{count:,} vertices each": bench.run(
        layers.write_ragged(folder, bench.district(), count), "result.gpkg") for count in (2000, 16_000)})
    bench.expect("time for eight times the vertices", ragged.seconds / plain.seconds, most=8)


def statements(bench: Bench) -> None:
    """One-page statements in a batch, with a logo, among 10,000 parcels"""
    count = 1000
    district = bench.district(10_000)
    subprocess.run(["gdal_translate", "-q", "-ot", "Byte", "-scale", "-outsize", "720", "240", "-a_nodata", "none",
                    "-of", "PNG", district / "elevation.tif", district / "bench_logo.png"], check=True)
    text = re.sub(r"(?ms)^\[report\].*?(?=^\[|\Z)", "", (district / "job.toml").read_text())
    job = district / "statements.toml"
    job.write_text(text + "\n[report]\norganisation = 'Example City Council'\nlogo = 'bench_logo.png'\n")
    folder = bench.fresh("statements")
    command: Command = [bench.programs / "sitehazard", "site", job, "--where", f"fid <= {count}", "--pdf", folder,
                        "--overwrite", "--threads", "2"]
    batch, = in_turns([command], bench.rounds, bench.folder)  # a reference from before statements could not run it
    print(f"    {count:,} statements: {batch}", flush=True)
    bench.expect("statements a second", len(list(folder.glob("*.pdf"))) / batch.seconds, least=20)


def serve(bench: Bench, parcels: int = 100_000, requests: int = 20_000) -> None:
    """The district served: one site at a time, then 20,000 mixed requests from 16 clients"""
    job = bench.district(parcels) / "job.toml"
    result = job.with_name("served.gpkg")
    subprocess.run(bench.run(job, result.name), check=True, capture_output=True)
    with closing(sqlite3.connect(result)) as database:
        ids = [row[0] for row in database.execute("SELECT site_id FROM sites")]
    chance = random.Random(1)
    chosen = chance.sample(ids, min(len(ids), requests // 10))
    program = bench.programs / "sitehazard"
    call, = bench.time({"site --json": [program, "site", job, "--id", chosen[0], "--json"]})
    with serving.served([program, "serve", job, "--result", result, "--threads", "2"],
                        bench.folder / "serve.log") as server:
        print(f"    opened in {server.seconds_to_open:.1f} s, holding {server.megabytes():.0f} MB")
        sites = [server.site(one) for one in chosen]
        alone, errors = server.ask([serving.site_request(site) for site in sites[:200]])
        print(f"    a served site, each asked once: {serving.spread(alone)}", flush=True)
        began, seconds, megabytes = time.perf_counter(), [], []
        for _ in range(4):
            taken, more = server.ask_together(serving.mixed_requests(sites, requests // 4, chance), 16)
            seconds += taken
            errors += more
            megabytes.append(server.megabytes())
        print(f"    {len(seconds):,} mixed: {len(seconds) / (time.perf_counter() - began):.0f} a second, "
              f"{serving.spread(seconds)}; MB after each quarter: {', '.join(f'{mb:.0f}' for mb in megabytes)}")
    for error in errors[:5]:
        print(f"    {error}")
    bench.expect("a served site against a site call", statistics.mean(alone) / call.seconds, most=0.2)
    bench.expect("errors", len(errors), most=0)
    bench.expect("memory at the end against that after a quarter", megabytes[-1] / megabytes[0], most=1.1)


def main() -> int:
    every: list[Callable[[Bench], None]] = [district, wellington, worst, million, memory, mapping, released, terrain,
                                            scattered, lidar, vertices, large_inputs.soil, large_inputs.cover,
                                            large_inputs.tiles, large_inputs.join, statements, serve]
    rows = {row.__name__: row for row in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=Path, required=True)
    parser.add_argument("--folder", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--reference", type=Path, default=os.environ.get("SITEHAZARD_REFERENCE"),
                        help="another build, such as a release, to time in turns with this one")
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(rows)} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(rows):
        parser.error(f"no such row: {', '.join(sorted(unknown))}. Choose from: {', '.join(rows)}")
    if arguments.reference and not shutil.which(arguments.reference):
        parser.error(f"the reference {arguments.reference} is not a program")
    bench = Bench(arguments.programs, arguments.folder, arguments.rounds, arguments.reference)
    bench.folder.mkdir(parents=True, exist_ok=True)
    subprocess.run([bench.programs / "sitehazard", "--version"], check=True)
    for name in arguments.rows or rows:
        print(f"{name}: {rows[name].__doc__}", flush=True)
        rows[name](bench)
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
