"""The plug-in as its zip installs it: each algorithm through qgis_process, and loaded layers inside QGIS itself."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import unittest
import zipfile
from pathlib import Path
from typing import Any
from unittest import mock

from osgeo import gdal
from qgis.core import (Qgis, QgsApplication, QgsFeatureRequest, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback, QgsProject, QgsVectorLayer)

from district import BUILD, PARCELS, PROGRAM, InDistrict, rows_of

HOME = Path(tempfile.mkdtemp())
LAYERS = {"ELEVATION": "elevation.tif", "LAND_COVER": "land_cover.tif", "BUILDINGS": "buildings.gpkg",
          "SOIL": "vs30.tif"}
SETTINGS = {"LAND_COVER_SCHEME": "worldcover", "BUILDING_HEIGHT": "height_m", "SOIL_KIND": "vs30", "HEIGHT": 5}
KEPT_ALIVE: list[object] = []
# Debian 12's wrapper adds an option that only the desktop program knows.
QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"


def qgis_process(*arguments: str, **environment: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([QGIS_PROCESS, *arguments], capture_output=True, text=True, check=False,
                          env={**os.environ, **environment})


def setUpModule() -> None:
    unittest.addModuleCleanup(shutil.rmtree, HOME, ignore_errors=True)
    with zipfile.ZipFile(BUILD / "sitehazard_qgis.zip") as plugin:
        plugin.extractall(HOME / "plugins")
    os.environ.update(HOME=str(HOME), XDG_DATA_HOME=str(HOME), XDG_CONFIG_HOME=str(HOME), XDG_RUNTIME_DIR=str(HOME),
                      QGIS_PLUGINPATH=str(HOME / "plugins"), QT_QPA_PLATFORM="offscreen")
    enabled = qgis_process("plugins", "enable", "sitehazard_processing")
    assert enabled.returncode == 0, enabled.stdout + enabled.stderr


class WithLayers(InDistrict):
    def layers(self) -> dict[str, Any]:
        return {**{name: str(self.folder / file) for name, file in LAYERS.items()}, **SETTINGS}

    def assert_as_expected(self, result: Path, ids: list[str]) -> None:
        columns = ("site_id", "vsit_max", "wind_zone", "soil_class", "c_design")
        self.assertEqual([[row[name] for name in columns] for row in rows_of(result)],
                         [[self.expected[site][name] for name in columns] for site in ids])


class ThroughQgisProcess(WithLayers):
    def results(self, algorithm: str, **values: object) -> dict[str, Any]:
        ended = qgis_process("--json", "run", f"sitehazard:{algorithm}", "--",
                             *(f"{name}={value}" for name, value in values.items()))
        self.assertEqual(ended.returncode, 0, ended.stdout + ended.stderr)
        results: dict[str, Any] = json.loads(ended.stdout[ended.stdout.index("{"):])["results"]
        return results

    def test_screen_saves_a_job_that_a_refresh_finds_up_to_date(self) -> None:
        result, job = self.folder / "screened.csv", self.folder / "nightly.toml"
        results = self.results("screen", SITES=self.folder / "parcels.gpkg", HAZARD_MAPS=self.folder / "flood.gpkg",
                               OUTPUT=result, SAVE_JOB=job, **self.layers())
        self.assertEqual(results["SITES_SCREENED"], PARCELS)
        self.assert_as_expected(result, list(self.expected))
        self.assertEqual([row["flood_share"] for row in rows_of(result)],
                         [row["flood_share"] for row in self.expected.values()])
        subprocess.run([PROGRAM, "run", job, "--refresh"], check=True, capture_output=True)
        self.assert_as_expected(result, list(self.expected))

    def test_a_cell_of_the_map_is_the_site_at_its_centre(self) -> None:
        box = QgsVectorLayer(str(self.folder / "parcels.gpkg")).extent()
        west, south = round(box.xMinimum(), -2), round(box.yMinimum(), -2)
        results = self.results("map", EXTENT=f"{west},{west + 300},{south},{south + 200} [EPSG:2193]", RESOLUTION=50,
                               OUTPUT=self.folder / "map", **self.layers())
        self.assertEqual(results["SITES_SCREENED"], 6 * 4)
        self.assertTrue(Path(results["ZONES"]).exists())
        site = subprocess.run([PROGRAM, "site", self.job, f"--at={west + 25},{south + 175}", "--json"], check=True,
                              capture_output=True).stdout
        corner = gdal.Open(results["SPEED"]).ReadAsArray()[0, 0]
        self.assertAlmostEqual(corner, json.loads(site)["result"]["vsit_max"], 3)

    def test_a_site_report_and_statement(self) -> None:
        results = self.results("sitereport", JOB=self.job, SITE_ID="synthetic-9", OUTPUT=self.folder / "site.html",
                               STATEMENT=self.folder / "site.pdf")
        self.assertEqual(results["WIND_ZONE"], self.expected["synthetic-9"]["wind_zone"])
        self.assertIn("synthetic-9", Path(results["OUTPUT"]).read_text("utf-8"))
        self.assertTrue(Path(results["STATEMENT"]).read_bytes().startswith(b"%PDF"))

    def test_a_district_report_and_a_comparison(self) -> None:
        old, new = self.folder / "old.gpkg", self.folder / "new.gpkg"
        for result, level in ((old, 2), (new, 3)):
            subprocess.run([PROGRAM, "run", self.job, "-o", result, f"--set=importance_level={level}"], check=True,
                           capture_output=True)
        results = self.results("districtreport", RESULT=new, OUTPUT=self.folder / "district.html")
        self.assertIn("<html", Path(results["OUTPUT"]).read_text("utf-8"))
        results = self.results("compare", OLD=old, NEW=new, OUTPUT=self.folder / "changes.csv")
        self.assertEqual(results["CHANGED"], PARCELS)
        self.assertEqual({row["cause"] for row in rows_of(self.folder / "changes.csv")}, {"settings"})

    def test_without_the_program_it_says_how_to_get_it(self) -> None:
        ended = qgis_process("run", "sitehazard:screen", "--", f"JOB={self.job}", f"OUTPUT={self.folder}/none.csv",
                             SITEHAZARD_PROGRAM=str(self.folder / "absent"))
        self.assertNotEqual(ended.returncode, 0)
        self.assertIn("apt install", ended.stdout + ended.stderr)


class Log(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)


class InsideQgis(WithLayers):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        application = QgsApplication([], False)
        application.initQgis()
        sys.path += [str(HOME / "plugins"), QgsApplication.pkgDataPath() + "/python/plugins"]
        plugin = __import__("sitehazard_processing").classFactory(None)
        plugin.initProcessing()
        KEPT_ALIVE.extend([application, plugin])

    def setUp(self) -> None:
        self.log, self.context = Log(), QgsProcessingContext()
        self.context.setProject(QgsProject.instance())
        self.addCleanup(QgsProject.instance().clear)
        self.parcels = self.loaded(QgsVectorLayer(str(self.folder / "parcels.gpkg"), "parcels"))
        self.result = self.folder / f"{self.id()}.csv"

    @staticmethod
    def loaded(layer: QgsVectorLayer) -> QgsVectorLayer:
        return QgsProject.instance().addMapLayer(layer)

    def work(self, key: str, **values: object) -> dict[str, Any]:
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"sitehazard:{key}")
        values = {"OUTPUT": str(self.result), **values}
        algorithm.prepareAlgorithm(values, self.context, self.log)
        results: dict[str, Any] = algorithm.processAlgorithm(values, self.context, self.log)
        return results

    def test_a_selection_is_screened_with_layers_or_a_saved_job(self) -> None:
        self.parcels.selectByExpression("parcel_id IN ('synthetic-4', 'synthetic-30')")
        selection = QgsProcessingFeatureSourceDefinition(self.parcels.id(), True)
        for basis in (self.layers(), {"JOB": str(self.job)}):
            self.work("screen", SITES=selection, **basis)
            self.assertEqual(sorted((row["site_id"], row["vsit_max"]) for row in rows_of(self.result)),
                             [(site, self.expected[site]["vsit_max"]) for site in ("synthetic-30", "synthetic-4")])
        self.assertEqual(self.log.progress(), 100)

    def test_a_layers_filter_goes_into_the_job(self) -> None:
        self.parcels.setSubsetString("\"parcel_id\" = 'synthetic-5'")
        job = self.folder / "filtered.toml"
        self.work("screen", SITES=self.parcels.id(), SAVE_JOB=str(job), **self.layers())
        self.assert_as_expected(self.result, ["synthetic-5"])
        self.assertEqual(tomllib.loads(job.read_text("utf-8"))["sites"]["path"], str(self.folder / "parcels.gpkg"))

    def test_an_unsaved_layer_is_copied_beside_the_saved_job(self) -> None:
        scratch = self.loaded(self.parcels.materialize(QgsFeatureRequest().setLimit(2)))
        job = self.folder / "scratch.toml"
        self.work("screen", SITES=scratch.id(), SAVE_JOB=str(job), **self.layers())
        self.assertTrue(any("will not see later edits" in warning for warning in self.log.warnings))
        subprocess.run([PROGRAM, "run", job, "--overwrite"], check=True, capture_output=True)
        self.assert_as_expected(self.result, list(self.expected)[:2])

    def test_unsaved_edits_count(self) -> None:
        buildings = self.loaded(QgsVectorLayer(str(self.folder / "buildings.gpkg"), "buildings"))
        buildings.startEditing()
        buildings.deleteFeatures(buildings.allFeatureIds()[1:])
        self.work("screen", SITES=self.parcels.id(), **{**self.layers(), "BUILDINGS": buildings.id()})
        buildings.rollBack()
        now, before = (sum(float(row["ms_n"]) < 1 for row in rows)
                       for rows in (rows_of(self.result), self.expected.values()))
        self.assertLess(now, before / 2)

    def test_the_programs_notices_are_warnings_and_its_errors_are_the_dialogs(self) -> None:
        self.work("screen", SITES=self.parcels.id(), ELEVATION=self.layers()["ELEVATION"])
        self.assertTrue(any("cover" in warning for warning in self.log.warnings))
        for values, message in (({"JOB": str(self.job), "INPUTS": "hieght=5"}, "unknown input"),
                                ({"JOB": str(self.job), **self.layers()}, "A saved job has its own layers"),
                                ({"LAND_COVER": self.layers()["LAND_COVER"]}, "cannot safely be guessed")):
            with self.subTest(message), self.assertRaisesRegex(QgsProcessingException, message):
                self.work("screen", SITES=self.parcels.id(), **values)

    def test_a_height_is_said_to_outrank_a_saved_job(self) -> None:
        self.work("screen", JOB=str(self.job), HEIGHT=9)
        self.assertEqual({float(row["height"]) for row in rows_of(self.result)}, {9})
        self.assertTrue(any("Imposed on every site" in warning for warning in self.log.warnings))

    def test_a_site_is_reported_by_its_address_and_at_a_point(self) -> None:
        row = self.expected["synthetic-9"]
        for way in ({"ADDRESS": f"{row['number']} {row['street']}, {row['suburb']}"},
                    {"POINT": f"{row['longitude']},{row['latitude']} [EPSG:4326]"}):
            results = self.work("sitereport", JOB=str(self.job), OUTPUT=str(self.folder / "site.html"), **way)
            self.assertEqual(results["WIND_ZONE"], row["wind_zone"])

    def test_no_list_of_fields_follows_a_layer_that_may_be_a_raster(self) -> None:
        """That crashes the dialog of QGIS 3.22."""
        parents = {algorithm.parameterDefinition(parameter.parentLayerParameterName()).type()
                   for algorithm in QgsApplication.processingRegistry().providerById("sitehazard").algorithms()
                   for parameter in algorithm.parameterDefinitions() if parameter.type() == "field"}
        self.assertEqual(parents, {"source"})

    def test_cancelling_stops_the_program(self) -> None:
        endless = self.folder / "endless"
        endless.write_text("#!/bin/sh\nexec sleep 3600\n")
        endless.chmod(0o755)
        self.log.cancel()
        with mock.patch.dict(os.environ, SITEHAZARD_PROGRAM=str(endless)):
            self.assertEqual(self.work("screen", JOB=str(self.job)), {})

    def test_results_are_loaded_with_their_styles(self) -> None:
        box = self.parcels.extent()
        results = self.work("map", JOB=str(self.job), EXTENT=self.parcels, RESOLUTION=max(box.width() / 4, 25),
                            OUTPUT=str(self.folder / "styled"))
        layer = QgsVectorLayer(results["ZONES"], "zones", "ogr", QgsVectorLayer.LayerOptions(False))
        self.assertEqual(layer.renderer().type(), "singleSymbol")
        details = self.context.layerToLoadOnCompletionDetails(results["ZONES"])
        details.postProcessor().postProcessLayer(layer, self.context, self.log)
        self.assertIn("Very high", [category.value() for category in layer.renderer().categories()])


if __name__ == "__main__":
    print("QGIS", Qgis.version())
    passed = unittest.main(exit=False).result.wasSuccessful()
    sys.stdout.flush()
    os._exit(0 if passed else 1)  # QGIS can crash as Python takes it apart
