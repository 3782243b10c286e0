"""Tells the program where a QGIS layer's data is: the file or table itself if that is what the user sees, or a copy."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsDataSourceUri,
                       QgsFeatureRequest, QgsMapLayer, QgsProcessingException, QgsProcessingFeatureSource,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback, QgsProviderRegistry,
                       QgsRasterLayer, QgsVectorFileWriter, QgsVectorLayer)

from .bundled import sitehazard

Table = Dict[str, Any]


@dataclass
class Source:
    name: str
    keys: Table = field(default_factory=dict)
    """The job's keys for the data as it is stored. Empty if there are none that give what the user sees."""
    features: QgsProcessingFeatureSource | None = None
    needs_password: bool = False

    def table(self, copy: Path, feedback: QgsProcessingFeedback, lasting: bool = False) -> Table:
        """Its keys for a job, having written `copy` if that is needed. A `lasting` job is one that the user keeps."""
        if self.keys and (lasting or not self.needs_password):
            if self.needs_password:
                feedback.pushWarning(f"The job holds no password for '{self.name}'. Put it in ~/.pgpass.")
            return dict(self.keys)
        self.write(copy, feedback)
        if lasting:
            feedback.pushWarning(f"The job reads a copy of '{self.name}', in {copy}, so it will not see later edits.")
        return {"path": str(copy)}

    def write(self, path: Path, feedback: QgsProcessingFeedback) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"partial-{path.name}")  # the features may come from `path`, or a job be reading it
        try:
            self.write_features(partial, feedback)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)

    def write_features(self, path: Path, feedback: QgsProcessingFeedback) -> None:
        assert self.features is not None
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerOptions = ["FID=sitehazard_fid"]  # a column named fid may repeat, as after a split or a merge
        writer = QgsVectorFileWriter.create(str(path), self.features.fields(), self.features.wkbType(),
                                            self.features.sourceCrs(), QgsCoordinateTransformContext(), options)
        written = 0
        # The program repairs invalid outlines, and says so. To skip them would lose sites.
        for feature in self.features.getFeatures(QgsFeatureRequest(),
                                                 QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
            if feedback.isCanceled():
                raise sitehazard.Cancelled("The work was cancelled.")
            if not writer.addFeature(feature):
                raise QgsProcessingException(f"'{self.name}' could not be copied to {path}: {writer.errorMessage()}")
            written += 1
        del writer  # which commits, and reports no failure
        copy = QgsVectorLayer(str(path), "", "ogr")
        if not copy.isValid() or copy.featureCount() != written:
            raise QgsProcessingException(f"'{self.name}' could not be copied to {path.parent}. Is that disk full?")


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


def quoted(value: str) -> str:
    return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"


def stored_at(layer: QgsMapLayer) -> Table:
    """The path, and the layer within it, of a file or a PostGIS table. Empty for any other source."""
    provider = layer.providerType()
    if provider == "postgres":
        uri = QgsDataSourceUri(layer.source())
        parts = {"service": uri.service(), "host": uri.host(), "port": uri.port(), "dbname": uri.database(),
                 "user": uri.username()}
        if (ssl_mode := QgsDataSourceUri.encodeSslMode(uri.sslMode())) != "prefer":
            parts["sslmode"] = ssl_mode
        if uri.table().startswith("("):  # a query
            return {}
        return {"path": "PG:" + " ".join(f"{key}={quoted(value)}" for key, value in parts.items() if value),
                "layer": f"{uri.schema() or 'public'}.{uri.table()}({uri.geometryColumn()})"}
    if provider not in ("ogr", "gdal"):
        return {}
    parts = QgsProviderRegistry.instance().decodeUri(provider, layer.source())
    if not parts.get("path") or any(parts.get(key) for key in ("layerId", "geometryType", "openOptions")):
        return {}
    if "|layerid=" in layer.source() and len(layer.dataProvider().subLayers()) > 1:  # the first, which has no name here
        return {}
    prefix = parts.get("vsiPrefix") or ""
    path = parts["path"] if prefix or not Path(parts["path"]).exists() else str(Path(parts["path"]).absolute())
    return {"path": prefix + path + (parts.get("vsiSuffix") or ""), "layer": parts.get("layerName") or None}


def with_own_crs(keys: Table, layer: QgsMapLayer) -> Table:
    """A CRS that the user has set on the layer outranks its file's."""
    differs = layer.crs().isValid() and layer.crs() != layer.dataProvider().crs()
    return {**keys, "crs": crs_text(layer.crs())} if differs else keys


def raster_source(layer: QgsRasterLayer) -> Source:
    keys = stored_at(layer)
    if not keys:
        raise QgsProcessingException(f"'{layer.name()}' is not a raster file. Export it as a GeoTIFF, and choose that.")
    gaps = layer.dataProvider().userNoDataValues(1)
    if len(gaps) > 1 or any(gap.min() != gap.max() for gap in gaps):
        raise QgsProcessingException(f"'{layer.name()}' has several values set as no data, and a job takes one. Export "
                                     "it as a GeoTIFF, and choose that.")
    return Source(layer.name(), {**with_own_crs(keys, layer), "nodata": gaps[0].min() if gaps else None})


def differs_from_its_store(layer: QgsVectorLayer) -> bool:
    """By unsaved edits, or by joined or calculated fields."""
    return bool(layer.isModified() or layer.fields().names() != layer.dataProvider().fields().names())


def vector_source(layer: QgsVectorLayer | None, features: QgsProcessingFeatureSource, chosen: object) -> Source:
    """`chosen` is the parameter's value, which says whether only some features were asked for."""
    is_part = isinstance(chosen, QgsProcessingFeatureSourceDefinition) and (
        chosen.selectedFeaturesOnly or chosen.featureLimit != -1 or getattr(chosen, "filterExpression", ""))
    if layer is None or is_part or differs_from_its_store(layer):
        return Source(features.sourceName(), features=features)
    keys, where = stored_at(layer), layer.subsetString().strip()
    # QGIS and the program would each choose their own columns of a text table, or their own layers of a KML file.
    is_plain = layer.storageType() in ("GPKG", "ESRI Shapefile", "FlatGeobuf", "GeoJSON", "OpenFileGDB", "MapInfo File")
    if not keys or where.lower().startswith("select") or not (is_plain or layer.providerType() == "postgres"):
        return Source(layer.name(), features=features)
    uri = QgsDataSourceUri(layer.source())
    return Source(layer.name(), {**with_own_crs(keys, layer), "where": where or None}, features,
                  layer.providerType() == "postgres" and bool(uri.password() or uri.authConfigId()))
