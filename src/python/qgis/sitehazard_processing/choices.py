"""The dialog's fields that describe a job, and the job that they make."""

from __future__ import annotations

import inspect
import re
from pathlib import Path
from typing import Any

from qgis.core import (QgsMapLayer, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeedback, QgsProcessingParameterDefinition,
                       QgsProcessingParameterEnum, QgsProcessingParameterFeatureSource, QgsProcessingParameterField,
                       QgsProcessingParameterFile, QgsProcessingParameterMapLayer,
                       QgsProcessingParameterMultipleLayers, QgsProcessingParameterNumber,
                       QgsProcessingParameterRasterLayer, QgsProcessingParameterString, QgsRasterLayer)

from .algorithm import Values
from .bundled import sitehazard
from .sources import Source, Table, raster_source, vector_source

POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
RASTER_OR_POLYGONS = [QgsProcessing.SourceType.TypeRaster, POLYGONS]

# The parameter, and its table of [layers].
LAYERS = {name.upper(): name for name in ("elevation", "land_cover", "buildings", "soil", "hazard_factor", "coast",
                                          "determinations")}
# The parameter, and its place in the job.
KEYS = {"LAND_COVER_SCHEME": ("layers", "land_cover", "scheme"), "LAND_COVER_FIELD": ("layers", "land_cover", "field"),
        "BUILDING_HEIGHT": ("layers", "buildings", "height"), "SOIL_KIND": ("layers", "soil", "kind"),
        "SOIL_FIELD": ("layers", "soil", "field"), "HAZARD_FACTOR_FIELD": ("layers", "hazard_factor", "field"),
        "ZONE_METHOD": ("standards", "zone_method"), "WIND_STANDARD": ("standards", "wind")}
OPTIONS = {*inspect.signature(sitehazard.run).parameters, *inspect.signature(sitehazard.map).parameters,
           *inspect.signature(sitehazard.site).parameters}


def advanced(parameter: QgsProcessingParameterDefinition) -> QgsProcessingParameterDefinition:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def one_of(name: str, title: str, options: list[str]) -> QgsProcessingParameterEnum:
    return QgsProcessingParameterEnum(name, title, options, optional=True, usesStaticStrings=True)


def field_of(parent: str, name: str, title: str, several: bool = False) -> QgsProcessingParameterField:
    return QgsProcessingParameterField(name, title, parentLayerParameterName=parent, allowMultiple=several,
                                       optional=True)


def field_name(name: str, title: str) -> QgsProcessingParameterString:
    """For a layer that may be a raster. QGIS 3.22 crashes when a list of fields is to follow one."""
    return QgsProcessingParameterString(name, title, optional=True)


def number(name: str, title: str, least: float, most: float) -> QgsProcessingParameterNumber:
    return QgsProcessingParameterNumber(name, title, QgsProcessingParameterNumber.Type.Double, optional=True,
                                        minValue=least, maxValue=most)


def job_parameters() -> list[QgsProcessingParameterDefinition]:
    return [
        number("HEIGHT", "Roof height, m (8 if not set)", 0.5, 200),
        QgsProcessingParameterFile("JOB", "A saved job, in place of the layers below", optional=True,
                                   fileFilter="Jobs (*.toml)"),
        QgsProcessingParameterRasterLayer("ELEVATION", "Elevation of the bare ground", optional=True),
        QgsProcessingParameterMapLayer("LAND_COVER", "Land cover", optional=True, types=RASTER_OR_POLYGONS),
        one_of("LAND_COVER_SCHEME", "Land cover: its classes",
               ["worldcover", "lcdb5", "dea_level3", "esri_io", "corine", "osm"]),
        QgsProcessingParameterFeatureSource("BUILDINGS", "Building outlines", [POLYGONS], optional=True),
        field_of("BUILDINGS", "BUILDING_HEIGHT", "Building outlines: field of heights, m"),
        QgsProcessingParameterMapLayer("SOIL", "Soil", optional=True, types=RASTER_OR_POLYGONS),
        one_of("SOIL_KIND", "Soil: what it holds", ["vs30", "class", "geology"]),
        QgsProcessingParameterMultipleLayers("HAZARD_MAPS", "The council's hazard maps, such as flood", POLYGONS,
                                             optional=True),
        *map(advanced, [
            field_name("LAND_COVER_FIELD", "Land cover: field of classes, for polygons"),
            field_name("SOIL_FIELD", "Soil: field of values, for polygons"),
            QgsProcessingParameterMapLayer("HAZARD_FACTOR", "Hazard factor Z", optional=True, types=RASTER_OR_POLYGONS),
            field_name("HAZARD_FACTOR_FIELD", "Hazard factor: field of values, for polygons"),
            QgsProcessingParameterFeatureSource("COAST", "Coastline, or polygons of land",
                                                [QgsProcessing.SourceType.TypeVectorLine, POLYGONS], optional=True),
            QgsProcessingParameterFeatureSource("DETERMINATIONS", "Engineers' determinations", optional=True),
            one_of("ZONE_METHOD", "Wind zone from the calculated speed (if not set) or the table", ["speed", "table"]),
            one_of("WIND_STANDARD", "Wind standard (2021 if not set)", ["AS/NZS 1170.2:2021", "AS/NZS 1170.2:2011"]),
            QgsProcessingParameterString("INPUTS", "Inputs for every site, such as: importance_level=3; soil_class=D",
                                         optional=True)])]


def read_inputs(text: str) -> dict[str, Any]:
    inputs = {}
    for assignment in filter(None, (part.strip() for part in re.split(r"[;\n]", text))):
        name, _, value = (part.strip() for part in assignment.partition("="))
        if not value or name.lower() in inputs:
            raise QgsProcessingException(f"Inputs: '{assignment}'. Write each input once, as INPUT=VALUE, with a "
                                         "semicolon between them.")
        if name.lower() in OPTIONS:
            raise QgsProcessingException(f"Inputs: '{name}' is not an input. The manual's reference lists them.")
        inputs[name.lower()] = value
    return inputs


class Choices:
    """What was chosen in those fields. Made on the main thread, and used on any."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, values: Values, context: QgsProcessingContext) -> None:
        self.algorithm, self.values, self.context = algorithm, values, context
        self.saved_job = str(algorithm.parameterAsFile(values, "JOB", context)) if self.has("JOB") else ""
        self.height = algorithm.parameterAsDouble(values, "HEIGHT", context) if self.has("HEIGHT") else None
        self.imposed = read_inputs(self.text("INPUTS"))
        self.sites = self.source("SITES")
        self.layers = {table: source for name, table in LAYERS.items() if (source := self.source(name))}
        self.maps = [self.source_of(layer) for layer in algorithm.parameterAsLayerList(values, "HAZARD_MAPS", context)]
        self.keys = {place: self.text(name) for name, place in KEYS.items() if self.has(name)}
        if self.saved_job and (extra := [name for name in (*LAYERS, "HAZARD_MAPS", *KEYS) if self.has(name)]):
            raise QgsProcessingException("A saved job has its own layers and standards. Clear the job, or clear: "
                                         + "; ".join(self.title_of(name) for name in extra) + ".")
        for layer, kind in (("LAND_COVER", "LAND_COVER_SCHEME"), ("SOIL", "SOIL_KIND")):
            if self.has(layer) and not self.has(kind):
                raise QgsProcessingException(f"Choose '{self.title_of(kind)}': it cannot safely be guessed.")

    def has(self, name: str) -> bool:
        value = self.values.get(name)
        is_null = value is None or (hasattr(value, "isNull") and value.isNull())
        return not is_null and not (isinstance(value, (str, list)) and not value)

    def text(self, name: str) -> str:
        return str(self.algorithm.parameterAsString(self.values, name, self.context)) if self.has(name) else ""

    def title_of(self, name: str) -> str:
        return str(self.algorithm.parameterDefinition(name).description())

    def source(self, name: str) -> Source | None:
        if not self.has(name):
            return None
        if self.algorithm.parameterDefinition(name).type() == "source":
            features = self.algorithm.parameterAsSource(self.values, name, self.context)
            layer = self.algorithm.parameterAsVectorLayer(self.values, name, self.context)
            found = features is not None and vector_source(layer, features, self.values[name])
        else:
            layer = self.algorithm.parameterAsLayer(self.values, name, self.context)
            found = layer is not None and self.source_of(layer)
        if not found:
            raise QgsProcessingException(f"{self.title_of(name)}: the layer could not be opened. Choose it again.")
        return found

    def source_of(self, layer: QgsMapLayer) -> Source:
        if isinstance(layer, QgsRasterLayer):
            return raster_source(layer)
        return vector_source(layer, QgsProcessingFeatureSource(layer, self.context), layer)

    def inputs(self) -> dict[str, Any]:
        """What must be imposed when the job is run. A job made here holds its own, below any determination."""
        return {"height": self.height, **self.imposed} if self.saved_job else {}

    def job(self, path: Path, feedback: QgsProcessingFeedback, own: Table, lasting: bool = False) -> Path:
        """The saved job, or one written to `path` with the algorithm's `own` tables. Copies of layers go beside it."""
        if self.saved_job:
            if imposed := [name for name, value in self.inputs().items() if value is not None]:
                feedback.pushWarning("Imposed on every site, over the job's own values, columns and determinations: "
                                     f"{', '.join(imposed)}.")
            return Path(self.saved_job)

        def table_of(source: Source, name: str) -> Table:
            return source.table(path.with_name(f"{path.stem}_layers") / f"{name}.gpkg", feedback, lasting)

        own = {name: {key: table_of(value, key) if isinstance(value, Source) else value for key, value in table.items()}
               for name, table in own.items()}
        tables: Table = {
            "sites": self.sites and {**table_of(self.sites, "sites"), **own.pop("sites", {})},
            "defaults": {"height": self.height}, "overrides": self.imposed, "standards": {},
            "layers": {name: table_of(source, name) for name, source in self.layers.items()}, "joins": [], **own}
        for (*place, key), value in self.keys.items():
            table = tables[place[0]] if len(place) == 1 else tables[place[0]].get(place[1], {})
            table[key] = value
        for source in self.maps:
            name = join_name(source.name, [join["name"] for join in tables["joins"]])
            tables["joins"].append({"name": name, "title": source.name, **table_of(source, f"map_{name}"),
                                    "share": True})
        return sitehazard.write_job(path, {**tables, "joins": tables["joins"] or None}, overwrite=True,
                                    comment="Made in QGIS.")


def join_name(title: str, taken: list[str]) -> str:
    """A name for a hazard map's columns: "1 % flood" gives "flood"."""
    stem = "_".join(re.findall(r"[a-z][a-z0-9]*", title.lower()))[:20].strip("_") or "map"
    return next(name for name in (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 3))) if name not in taken)
