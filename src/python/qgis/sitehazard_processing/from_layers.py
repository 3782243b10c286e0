"""The algorithms that work from a district's layers, or from a saved job."""

from __future__ import annotations

import shlex
from pathlib import Path

from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeedback, QgsProcessingOutputNumber,
                       QgsProcessingOutputRasterLayer, QgsProcessingOutputString, QgsProcessingOutputVectorLayer,
                       QgsProcessingParameterBoolean, QgsProcessingParameterCrs, QgsProcessingParameterExtent,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterFileDestination,
                       QgsProcessingParameterFolderDestination, QgsProcessingParameterPoint,
                       QgsProcessingParameterString, QgsProcessingParameterVectorDestination, QgsProcessingUtils,
                       QgsVectorLayer)

from .algorithm import Algorithm, Control, Values, style_when_loaded
from .bundled import sitehazard
from .choices import POLYGONS, Choices, advanced, field_of, job_parameters, number
from .sources import Source, Table, crs_text

WGS_84 = "EPSG:4326"
COUNTS = {"SITES_SCREENED": "sites", "OK": "ok", "PARTIAL": "partial", "FAILED": "failed"}


def sites_parameters() -> list[object]:
    return [QgsProcessingParameterFeatureSource("SITES", "Sites: parcels or points", optional=True),
            field_of("SITES", "ID_FIELD", "Sites: field of ids"),
            field_of("SITES", "LABEL_FIELDS", "Sites: fields of the address", several=True)]


def save_job_parameter() -> QgsProcessingParameterFileDestination:
    return QgsProcessingParameterFileDestination("SAVE_JOB", "Save these choices as a job", "Jobs (*.toml)",
                                                 optional=True, createByDefault=False)


class FromLayers(Algorithm):
    def add(self, *parameters: object) -> None:
        for parameter in parameters:
            self.addParameter(parameter)

    def add_counts(self, of: str) -> None:
        for name, kind in COUNTS.items():
            self.addOutput(QgsProcessingOutputNumber(name, f"{of}: {'all' if kind == 'sites' else kind}"))

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        self.choices = Choices(self, values, context)
        if self.choices.saved_job and self.choices.has("SAVE_JOB"):
            raise QgsProcessingException("The job is saved already. Clear it and choose layers, to save another.")

    def fields(self, name: str) -> list[str]:
        chosen = self.choices.values[name] if self.choices.has(name) else []
        return chosen.split(";") if isinstance(chosen, str) else list(chosen)

    def sites_keys(self) -> Table:
        return {"id": self.choices.text("ID_FIELD") or None, "label": self.fields("LABEL_FIELDS") or None}

    def save_job(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, own: Table,
                 command: str) -> Values:
        """`command` is the one to schedule, with {} for the job."""
        if not self.choices.has("SAVE_JOB"):
            return {}
        path = Path(self.parameterAsFileOutput(values, "SAVE_JOB", context)).absolute()
        self.choices.job(path, feedback, own, lasting=True)
        feedback.pushInfo(f"Saved the job. To run it every night: sitehazard {command.format(shlex.quote(str(path)))}")
        return {"SAVE_JOB": str(path)}

    @staticmethod
    def lasting_path(path: str) -> str | None:
        """None for an output that QGIS will delete."""
        return None if Path(QgsProcessingUtils.tempFolder()) in Path(path).parents else str(Path(path).absolute())

    @staticmethod
    def counts(outcome: sitehazard.Outcome, feedback: QgsProcessingFeedback, of: str) -> Values:
        feedback.pushInfo(f"{outcome.ok} ok, {outcome.partial} partial and {outcome.failed} failed.")
        if outcome.failed:
            feedback.pushWarning(f"{outcome.failed} of the {outcome.sites} {of} failed, and have no values.")
        return {name: getattr(outcome, kind) for name, kind in COUNTS.items()}


class ScreenSites(FromLayers):
    """Gives each parcel or point its wind zone, soil class, earthquake coefficients and other criteria.

    Choose the sites, which may be a selection or an unsaved layer, and then either the district's layers or a saved
    job. A layer that is left out gives the safe value or none, and the log says what that cost. All the sites that you
    choose are screened: a saved job's filter is for its own.

    Read the fields status and flags beside every result.
    """

    key = "screen"
    title = "Screen sites"

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.add(*sites_parameters(), field_of("SITES", "HEIGHT_FIELD", "Sites: field of roof heights, m"),
                 *job_parameters(), advanced(field_of("SITES", "KEEP_FIELDS", "Sites: other fields to keep", True)),
                 QgsProcessingParameterBoolean("PUBLIC", "Only the columns that a ratepayer needs", False),
                 QgsProcessingParameterVectorDestination("OUTPUT", "Screened sites"), save_job_parameter())
        self.add_counts("Sites")

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        super().prepare_work(values, context, feedback)
        choices = self.choices
        if choices.sites is None and not choices.saved_job:
            raise QgsProcessingException("Choose the sites, or a saved job that has some.")
        if choices.has("HEIGHT_FIELD") and choices.inputs().get("height") is not None:
            raise QgsProcessingException("With a saved job, one roof height would replace those of the field. Clear "
                                         "one of the two.")
        if choices.saved_job and any(choices.has(name) for name in ("ID_FIELD", "LABEL_FIELDS", "KEEP_FIELDS")):
            feedback.pushWarning("The id, the address and the fields to keep are those that the saved job names.")

    def work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path,
             control: Control) -> Values:
        choices = self.choices
        output = self.parameterAsOutputLayer(values, "OUTPUT", context)
        columns = "public" if self.parameterAsBoolean(values, "PUBLIC", context) else None
        heights = {"height": choices.text("HEIGHT_FIELD")} if choices.has("HEIGHT_FIELD") else {}
        own = {"sites": {**self.sites_keys(), "keep": self.fields("KEEP_FIELDS") or None, "columns": heights},
               "output": {"path": self.lasting_path(output), "columns": columns}}
        other_sites = None
        if choices.saved_job and choices.sites is not None:
            other_sites = folder / "sites.gpkg"
            choices.sites.write(other_sites, feedback)
        outcome = sitehazard.run(choices.job(folder / "job.toml", feedback, own), output, sites=other_sites,
                                 set_from=heights if choices.saved_job else None, columns=columns, overwrite=True,
                                 **control, **choices.inputs())
        style_when_loaded(context, output)
        return {"OUTPUT": output, **self.counts(outcome, feedback, "sites"),
                **self.save_job(values, context, feedback, own, "run {} --refresh --history")}


class HazardMap(FromLayers):
    """Screens every cell of a grid, and writes rasters, zone polygons and pictures to a folder.

    Choose the ground to map, as an extent or as polygons, and then either the district's layers or a saved job. The
    wind zones and speeds are loaded. The folder also has the multipliers, the soil class and the rest, each with its
    style.
    """

    key = "map"
    title = "Make a hazard map"

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.add(QgsProcessingParameterExtent("EXTENT", "Extent", optional=True),
                 QgsProcessingParameterFeatureSource("MASK", "Only within these polygons", [POLYGONS], optional=True),
                 number("RESOLUTION", "Side of a cell, m (25 if not set)", 1, 10000), *job_parameters(),
                 advanced(QgsProcessingParameterCrs("CRS", "CRS of the map", optional=True)),
                 advanced(number("SCALE", "Generalise the zones to a scale of 1 to", 0, 1e7)),
                 QgsProcessingParameterFolderDestination("OUTPUT", "Folder for the layers"), save_job_parameter())
        self.addOutput(QgsProcessingOutputVectorLayer("ZONES", "Wind zones"))
        self.addOutput(QgsProcessingOutputRasterLayer("SPEED", "Site wind speed"))
        self.add_counts("Cells")

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        super().prepare_work(values, context, feedback)
        has = self.choices.has
        self.mask = self.choices.source("MASK")
        self.grid: Table = {}
        if has("CRS"):
            crs = self.parameterAsCrs(values, "CRS", context)
            self.grid["crs"] = crs_text(crs)
            if has("EXTENT"):
                box = self.parameterAsExtent(values, "EXTENT", context, crs)
                self.grid["extent"] = [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]
        elif has("EXTENT") and self.mask is None:
            self.mask = self.outline_of_extent(values, context)
        elif has("EXTENT"):
            raise QgsProcessingException("To use both an extent and polygons, choose the CRS of the map.")
        if not (has("EXTENT") or self.mask or self.choices.saved_job):
            raise QgsProcessingException("Choose the ground to map: an extent, or polygons.")

    def outline_of_extent(self, values: Values, context: QgsProcessingContext) -> Source:
        """As a mask, it leaves the program to choose a CRS that suits the ground: the canvas's often does not."""
        crs = self.parameterAsExtentCrs(values, "EXTENT", context)
        if not crs.isValid():
            raise QgsProcessingException("The extent has no CRS. Add one, as in [EPSG:2193].")
        self.outline = QgsVectorLayer("Polygon", "the extent", "memory")
        self.outline.setCrs(crs)
        feature = QgsFeature()
        feature.setGeometry(self.parameterAsExtentGeometry(values, "EXTENT", context, crs))
        self.outline.dataProvider().addFeature(feature)
        return Source(self.outline.name(), features=QgsProcessingFeatureSource(self.outline, context))

    def work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path,
             control: Control) -> Values:
        choices = self.choices
        output = self.parameterAsFileOutput(values, "OUTPUT", context)
        grid = {**self.grid, **{name.lower(): self.parameterAsDouble(values, name, context)
                                for name in ("RESOLUTION", "SCALE") if choices.has(name)}}
        own = {"map": {**grid, "output": self.lasting_path(output), "mask": self.mask}}
        if choices.saved_job and self.mask is not None:
            grid["mask"] = folder / "mask.gpkg"
            self.mask.write(grid["mask"], feedback)
        outcome = sitehazard.map(choices.job(folder / "job.toml", feedback, own), output, overwrite=True, **control,
                                 **(grid if choices.saved_job else {}), **choices.inputs())
        results = {"OUTPUT": output, **self.counts(outcome, feedback, "cells")}
        for name, file in (("SPEED", "vsit_max.tif"), ("ZONES", "wind_zones.gpkg")):
            if (path := Path(output, file)).exists():
                results[name] = str(path)
                details = QgsProcessingContext.LayerDetails(self.outputDefinition(name).description(),
                                                            context.project(), name)
                details.forceName = True
                context.addLayerToLoadOnCompletion(str(path), details)
                style_when_loaded(context, str(path))
        return {**results, **self.save_job(values, context, feedback, own, "map {} --overwrite")}


class SiteReport(FromLayers):
    """Writes one site's full working as a page, and its one-page statement as a PDF.

    Click a point on the map, or give the address or the id of one of the sites. Then choose either the district's
    layers or a saved job. A point is assessed where it is, and a parcel at its largest building.
    """

    key = "sitereport"
    title = "Site report"
    answers = ("status", "wind_zone", "wind_class", "soil_class")

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.add(QgsProcessingParameterPoint("POINT", "A point", optional=True),
                 QgsProcessingParameterString("ADDRESS", "Or an address", optional=True),
                 QgsProcessingParameterString("SITE_ID", "Or a site's id", optional=True),
                 *sites_parameters(), *job_parameters(),
                 QgsProcessingParameterFileDestination("OUTPUT", "Report", "HTML files (*.html)"),
                 QgsProcessingParameterFileDestination("STATEMENT", "Statement", "PDF files (*.pdf)", optional=True,
                                                       createByDefault=False))
        for column in self.answers:
            self.addOutput(QgsProcessingOutputString(column.upper(), column.replace("_", " ").capitalize()))

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        super().prepare_work(values, context, feedback)
        if sum(map(self.choices.has, ("POINT", "ADDRESS", "SITE_ID"))) != 1:
            raise QgsProcessingException("Choose the site in one way: a point, an address or an id.")
        if self.choices.saved_job and self.choices.sites is not None:
            raise QgsProcessingException("A saved job has its own sites. Clear the job or the sites.")
        if not (self.choices.has("POINT") or self.choices.saved_job or self.choices.sites):
            raise QgsProcessingException("To find an address or an id, choose the sites, or a saved job.")

    def work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path,
             control: Control) -> Values:
        choices = self.choices
        files = {name: self.parameterAsFileOutput(values, name, context) for name in ("OUTPUT", "STATEMENT")}
        point = choices.has("POINT") and self.parameterAsPoint(values, "POINT", context,
                                                               QgsCoordinateReferenceSystem(WGS_84))
        job = choices.job(folder / "job.toml", feedback, {"sites": self.sites_keys()} if choices.sites else {})
        result = sitehazard.site(job, choices.text("SITE_ID") or None, at=(point.x(), point.y()) if point else None,
                                 find=choices.text("ADDRESS") or None, html=files["OUTPUT"],
                                 pdf=files["STATEMENT"] or None, overwrite=True, **control,
                                 **choices.inputs())["result"]
        if result["message"]:
            feedback.pushWarning(result["message"])
        return {**files, **{column.upper(): result[column] for column in self.answers}}
