"""The Python package, against the real program. A stand-in for that serves where its timing or its death matters."""

import json
import os
import subprocess
import sys
import threading
import tomllib
import unittest
import warnings
from pathlib import Path
from unittest import mock

import geopandas
import pandas
from shapely.geometry import Point

import sitehazard
from district import PARCELS, PROGRAM, ROOT, InDistrict, rows_of


class Commands(InDistrict):
    def test_the_version_is_the_programs(self) -> None:
        said = subprocess.run([PROGRAM, "--version"], check=True, capture_output=True, text=True).stdout
        self.assertEqual(said.split()[1], sitehazard.__version__)

    def test_run_gives_the_rows_of_the_command_line_and_reports_progress(self) -> None:
        events: list[sitehazard.Event] = []
        outcome = sitehazard.run(self.job, self.folder / "tall.csv", height=9.5, progress=events.append)
        self.assertEqual(rows_of(Path(outcome.output)), list(self.by_command_line("--set", "height=9.5").values()))
        self.assertEqual((outcome.sites, outcome.failed), (PARCELS, 0))
        self.assertEqual([event.fraction for event in events if event.kind == "progress"][-1], 1)
        self.assertFalse(sitehazard.run(self.job, outcome.output, height=9.5, refresh=True).summary["replaced"])

    def test_a_site_is_the_same_by_id_and_at_its_position_and_is_printed(self) -> None:
        page, statement = self.folder / "site.html", self.folder / "site.pdf"
        result = sitehazard.site(self.job, "synthetic-7", html=page, pdf=statement)["result"]
        self.assertAlmostEqual(result["vsit_max"], float(self.expected["synthetic-7"]["vsit_max"]), 3)
        point = sitehazard.site(self.job, at=(result["longitude"], result["latitude"]))["result"]
        self.assertAlmostEqual(point["mt_n"], result["mt_n"], 6)
        self.assertIn("synthetic-7", page.read_text("utf-8"))
        self.assertTrue(statement.read_bytes().startswith(b"%PDF"))

    def test_diff_and_report_read_results(self) -> None:
        old = sitehazard.run(self.job, self.folder / "old.gpkg").output
        new = sitehazard.run(self.job, self.folder / "new.gpkg", importance_level=3).output
        self.assertEqual(sitehazard.diff(old, new, self.folder / "changes.csv")["causes"], {"settings": PARCELS})
        self.assertEqual(len(rows_of(self.folder / "changes.csv")), PARCELS)
        self.assertEqual(sitehazard.diff(old, old, tolerances=[0.5, "2%"])["changed"], 0)
        sitehazard.report(new, self.folder / "district.html")
        self.assertIn("<html", (self.folder / "district.html").read_text("utf-8"))

    def test_a_map_has_the_cells_of_its_extent(self) -> None:
        west, south = geopandas.read_file(self.folder / "parcels.gpkg").total_bounds[:2].round(-2)
        outcome = sitehazard.map(self.job, self.folder / "map", extent=(west, south, west + 300, south + 200),
                                 crs="EPSG:2193", resolution=50, layers=["vsit_max", "flags"], pictures=False)
        self.assertEqual(outcome.sites, 6 * 4)
        self.assertEqual({path.name for path in (self.folder / "map").glob("*.tif")}, {"vsit_max.tif", "flags.tif"})

    def test_assess_gives_what_the_command_line_does(self) -> None:
        case = ROOT / "configs/cases/isa_lower_hutt_iep.toml"
        printed = subprocess.run([PROGRAM, "assess", case, "--json"], check=True, capture_output=True, text=True).stdout
        answer = sitehazard.assess(case, html=self.folder / "sheet.html")
        self.assertEqual(answer, json.loads(printed))
        self.assertTrue((self.folder / "sheet.html").exists())

    def test_errors_carry_the_programs_message(self) -> None:
        with self.assertRaisesRegex(sitehazard.JobError, "^--set 'hieght': unknown input.*'height'") as raised:
            sitehazard.run(self.job, hieght=5)
        self.assertEqual(raised.exception.exit_code, 2)
        with self.assertRaisesRegex(sitehazard.JobError, "^--id: none of the 60 sites has the id"):
            sitehazard.site(self.job, "nowhere")
        with self.assertRaisesRegex(sitehazard.ProgramNotFound, "not at /no/such/program.*apt install"):
            sitehazard.run(self.job, program="/no/such/program")

    def test_text_is_never_an_option_or_a_command(self) -> None:
        for text in ("--overwrite", f"$(touch '{self.folder.parent}/made')", "a=b c", ""):
            with self.subTest(text), self.assertRaisesRegex(sitehazard.JobError, "^--id: "):
                sitehazard.site(self.job, text)
        self.assertFalse((self.folder.parent / "made").exists())
        with self.assertRaisesRegex(sitehazard.JobError, "--help"):
            sitehazard.run("--help")

    def stand_in(self, script: str) -> Path:
        path = self.folder / "stand-in"
        path.write_text(f"#!{sys.executable}\nimport os, signal, sys\n{script}\n")
        path.chmod(0o755)
        return path

    def test_the_program_is_stopped_by_cancelling_and_by_an_exception(self) -> None:
        program = self.stand_in("print(os.getpid(), file=sys.stderr, flush=True)\nsignal.pause()")
        said: list[str] = []
        cancel = threading.Event()

        def cancel_at_once(event: sitehazard.Event) -> None:
            said.append(event.message)
            cancel.set()

        def interrupt(event: sitehazard.Event) -> None:
            said.append(event.message)
            raise KeyboardInterrupt

        with self.assertRaises(sitehazard.Cancelled):
            sitehazard.run(self.job, program=program, cancel=cancel, progress=cancel_at_once)
        with self.assertRaises(KeyboardInterrupt):
            sitehazard.run(self.job, program=program, progress=interrupt)
        self.assertEqual([Path("/proc", process).exists() for process in said], [False, False])

    def test_a_crash_is_an_error(self) -> None:
        with self.assertRaisesRegex(sitehazard.RunError, "signal 9"):
            sitehazard.run(self.job, program=self.stand_in("os.kill(os.getpid(), 9)"))

    def test_another_pythons_map_data_is_hidden_from_the_program(self) -> None:
        program = self.stand_in("sys.exit(' '.join(name for name in os.environ if name.endswith('_DATA')))")
        environment = {"PROJ_DATA": "/opt/conda/share/proj", "GDAL_DATA": "/srv/gdal"}
        with mock.patch.dict(os.environ, environment), mock.patch("sys.prefix", "/opt/conda"):
            with self.assertRaisesRegex(sitehazard.RunError, "^GDAL_DATA$"):
                sitehazard.run(self.job, program=program)

    def test_only_frames_need_geopandas(self) -> None:
        script = ("import sys; sys.modules['geopandas'] = sys.modules['pandas'] = None; import sitehazard; "
                  "print(sitehazard.site(sys.argv[1], 'synthetic-1')['result']['site_id']); "
                  "sitehazard.screen('a', 'b')")
        ended = subprocess.run([sys.executable, "-c", script, self.job], capture_output=True, text=True, check=False)
        self.assertEqual(ended.stdout, "synthetic-1\n")
        self.assertIn("it needs GeoPandas", ended.stderr)

    def test_a_written_job_is_read_back_the_same(self) -> None:
        tables = {"sites": {"path": 'a "b"\\\n\x7fŌ😀', "keep": ["x", "y"], "columns": {"height": "h"}},
                  "layers": {"soil": {"classes": {"soft clay": "D", "1.5": 2.5e-7}, "band": 2}},
                  "joins": [{"name": "a", "share": True, "classes": {"x": 1}}, {"name": "b"}]}
        job = sitehazard.write_job(self.folder / "written.toml", {**tables, "map": None}, comment="One\n[two]")
        self.assertEqual(tomllib.loads(job.read_text("utf-8")), {"format_version": 1, **tables})
        with self.assertRaises(FileExistsError):
            sitehazard.write_job(job, {})


class Frames(InDistrict):
    def setUp(self) -> None:
        self.parcels = geopandas.read_file(self.folder / "parcels.gpkg")
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")

    def assert_speeds(self, result: geopandas.GeoDataFrame, ids: list[str]) -> None:
        self.assertEqual(list(result["site_id"]), ids)
        for site, speed in zip(ids, result["vsit_max"]):
            self.assertAlmostEqual(speed, float(self.expected[site]["vsit_max"]), 3)

    def test_a_path_gives_every_site_with_its_outline(self) -> None:
        result = sitehazard.screen(self.folder / "parcels.gpkg", self.job)
        self.assert_speeds(result, list(self.expected))
        self.assertTrue(result.geometry.geom_equals(self.parcels.geometry).all())

    def test_a_frame_keeps_its_order_index_crs_and_columns(self) -> None:
        sites = self.parcels.iloc[[41, 3, 3, 17]].to_crs(4326).rename_geometry("outline")
        sites.index = pandas.MultiIndex.from_tuples([("b", 2), ("a", 1), ("a", 1), ("a", 0)], names=["ward", "lot"])
        sites = sites.assign(fid=7, FID="x", status="sold", visits=[[1, 2], [], None, [3]],
                             sold=pandas.Timestamp("2020-02-02"), kind=pandas.Categorical(list("xyxy")),
                             rooms=pandas.array([1, None, 3, 4], dtype="Int64"), centre=sites.representative_point())
        before = sites.copy()
        result = sitehazard.screen(sites, self.job)
        self.assert_speeds(result, list(sites["parcel_id"]))
        self.assertEqual((result.crs, result.geometry.name), (sites.crs, "outline"))
        own = before.rename(columns={"status": "input_status"})
        pandas.testing.assert_frame_equal(result[own.columns], own)
        pandas.testing.assert_frame_equal(sites, before)
        self.assertEqual([name for name in result if name.startswith("input_")], ["input_status"])

    def test_a_series_gives_each_site_its_own_input(self) -> None:
        sites = self.parcels.iloc[:3]
        result = sitehazard.screen(sites, self.job, height=pandas.Series({2: 12.0, 0: 4.0, 1: None}), soil_class="D")
        self.assertEqual(list(result["height"]), [4, 5, 12])  # 5 is the job's default
        self.assertEqual(set(result["soil_class"]), {"D"})
        with self.assertRaisesRegex(ValueError, "height: the Series does not have the index"):
            sitehazard.screen(sites, self.job, height=pandas.Series({0: 4.0}))

    def test_a_site_without_a_position_keeps_its_row_and_is_warned_of(self) -> None:
        point = self.parcels.geometry[0].centroid
        sites = geopandas.GeoSeries([None, point, Point(), self.parcels.geometry[1]], crs=self.parcels.crs)
        with self.assertWarnsRegex(sitehazard.SiteHazardWarning, "2 of the 4 sites failed"):
            result = sitehazard.screen(sites, self.job)
        self.assertEqual(list(result["status"] == "failed"), [True, False, True, False])

    def test_what_a_job_lacks_is_warned_of(self) -> None:
        job = sitehazard.write_job(self.folder / "bare.toml", {"layers": {"elevation": {"path": "elevation.tif"}}})
        with self.assertWarnsRegex(sitehazard.SiteHazardWarning, "land.cover"):
            result = sitehazard.screen(self.parcels.iloc[:2], job)
        self.assertTrue(any("cover" in text for text in result.attrs["notices"].values()))

    def test_a_frame_without_a_crs_is_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "no CRS"):
            sitehazard.screen(geopandas.GeoSeries([Point(1, 2)]), self.job)

    def test_the_example_ends_in_a_plot(self) -> None:
        picture = self.folder / "plot.png"
        said = subprocess.run([sys.executable, ROOT / "src/python/examples/taller_houses.py",
                               self.folder / "parcels.gpkg", self.job, picture], check=True, capture_output=True,
                              text=True, env={**os.environ, "MPLBACKEND": "Agg"}).stdout
        low, high = (self.by_command_line("--set", f"height={height}") for height in (4, 8))
        risen = sum(low[site]["wind_zone"] != high[site]["wind_zone"] for site in low)
        self.assertIn(f"{risen} of {PARCELS} parcels go up", said)
        self.assertTrue(picture.read_bytes().startswith(b"\x89PNG"))


if __name__ == "__main__":
    unittest.main()
