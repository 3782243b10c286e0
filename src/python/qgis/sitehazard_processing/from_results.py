"""The algorithms that read results."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (QgsProcessing, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
                       QgsProcessingOutputNumber, QgsProcessingParameterFileDestination,
                       QgsProcessingParameterVectorDestination, QgsProcessingParameterVectorLayer, QgsVectorLayer)

from .algorithm import Algorithm, Control, Values, style_when_loaded
from .bundled import sitehazard
from .choices import number
from .sources import stored_at


def result_parameter(name: str, title: str) -> QgsProcessingParameterVectorLayer:
    return QgsProcessingParameterVectorLayer(name, title, [QgsProcessing.SourceType.TypeVector])


def result_at(layer: QgsVectorLayer | None, feedback: QgsProcessingFeedback) -> str:
    """A result is read where it is stored, since its record lies beside it."""
    if layer is None:
        raise QgsProcessingException("A result could not be opened. Choose it again.")
    keys = stored_at(layer)
    if not keys:
        raise QgsProcessingException(f"'{layer.name()}' is not a result as it was written. Choose the file or table "
                                     "that Screen sites, or sitehazard run, made.")
    if layer.subsetString() or layer.isModified():
        feedback.pushWarning(f"All of '{layer.name()}' is read, as it is saved: without its filter or unsaved edits.")
    if layer.providerType() == "ogr" and keys["layer"] not in (None, "sites", Path(keys["path"]).stem):
        feedback.pushWarning(f"The result in {keys['path']} is read, which may not be its layer '{keys['layer']}'.")
    if layer.providerType() == "postgres":
        return f"{keys['path']} tables={keys['layer'].partition('(')[0]}"
    return str(keys["path"])


class DistrictReport(Algorithm):
    """Writes the district page of a result: one file with a map, a search by address, and the lists of sites to look at
    first. It can also write those lists as a layer.
    """

    key = "districtreport"
    title = "District report"

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.addParameter(result_parameter("RESULT", "Screened sites"))
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Report", "HTML files (*.html)"))
        self.addParameter(QgsProcessingParameterVectorDestination("LIST", "Sites to look at first", optional=True,
                                                                  createByDefault=False))

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        self.result = result_at(self.parameterAsVectorLayer(values, "RESULT", context), feedback)

    def work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path,
             control: Control) -> Values:
        page = self.parameterAsFileOutput(values, "OUTPUT", context)
        lists = self.parameterAsOutputLayer(values, "LIST", context)
        sitehazard.report(self.result, page, list=lists or None, overwrite=True, **control)
        style_when_loaded(context, lists)
        return {"OUTPUT": page, "LIST": lists or None}


class CompareResults(Algorithm):
    """Lists the sites that were added, removed or changed between two results, each with its cause. Those whose zone or
    class fell come first.
    """

    key = "compare"
    title = "Compare two results"
    counts = ("added", "removed", "changed", "lowered", "raised")

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.addParameter(result_parameter("OLD", "The earlier result"))
        self.addParameter(result_parameter("NEW", "The later result"))
        self.addParameter(number("TOLERANCE", "Largest change of speed to pass over, m/s (0.1 if not set)", 0, 50))
        self.addParameter(QgsProcessingParameterVectorDestination("OUTPUT", "Changes"))
        for count in self.counts:
            self.addOutput(QgsProcessingOutputNumber(count.upper(), f"Sites {count}"))

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        self.old, self.new = (result_at(self.parameterAsVectorLayer(values, name, context), feedback)
                              for name in ("OLD", "NEW"))

    def work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path,
             control: Control) -> Values:
        output = self.parameterAsOutputLayer(values, "OUTPUT", context)
        tolerance = self.parameterAsString(values, "TOLERANCE", context)
        summary = sitehazard.diff(self.old, self.new, output, tolerances=[tolerance] if tolerance else [],
                                  overwrite=True, **control)
        feedback.pushInfo(", ".join(f"{summary[count]} {count}" for count in self.counts) + ".")
        for cause, sites in summary["causes"].items():
            feedback.pushInfo(f"Cause: {cause} ({sites})")
        for notice in summary["notices"]:
            feedback.pushWarning(notice["text"])
        style_when_loaded(context, output)
        return {"OUTPUT": output, **{count.upper(): summary[count] for count in self.counts}}
