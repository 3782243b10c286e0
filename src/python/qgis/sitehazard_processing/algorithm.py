"""What the algorithms share: the program's log in the dialog, its errors, and results loaded with their styles."""

from __future__ import annotations

import inspect
import tempfile
from pathlib import Path
from typing import Any, Callable, Dict, TypedDict

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (QgsMapLayer, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface)

from .bundled import sitehazard

PROGRAM_SETTING = "SITEHAZARD_PROGRAM"
Values = Dict[str, Any]


class Control(TypedDict):
    """The keywords that tie a call of the package to a dialog."""

    progress: Callable[[sitehazard.Event], None]
    cancel: Callable[[], bool]
    program: Path


class OwnStyle(QgsProcessingLayerPostProcessorInterface):
    """Processing loads a result without the style that is stored in or beside it."""

    alive: list[OwnStyle] = []  # without a reference, Python's half of each would be collected before it is called

    def postProcessLayer(self, layer: QgsMapLayer, _context: QgsProcessingContext,
                         _feedback: QgsProcessingFeedback) -> None:
        layer.loadDefaultStyle()
        layer.loadDefaultMetadata()
        layer.triggerRepaint()


def style_when_loaded(context: QgsProcessingContext, path: str) -> None:
    if context.willLoadLayerOnCompletion(path):
        OwnStyle.alive.append(OwnStyle())
        context.layerToLoadOnCompletionDetails(path).setPostProcessor(OwnStyle.alive[-1])


def program() -> Path:
    try:
        return sitehazard.find_program(ProcessingConfig.getSetting(PROGRAM_SETTING) or None)
    except sitehazard.ProgramNotFound as error:
        raise QgsProcessingException(
            f"{error} Or give its path under Settings > Options > Processing > Providers > sitehazard.") from error


class Algorithm(QgsProcessingAlgorithm):
    """A subclass's docstring is its help."""

    key = ""
    title = ""

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        paragraphs = [*inspect.cleandoc(self.__doc__ or "").split("\n\n"), "Results are for screening, not for design."]
        return "\n".join(paragraph.replace("\n", " ") for paragraph in paragraphs)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def prepareAlgorithm(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        self.program = program()
        self.prepare_work(values, context, feedback)
        return True

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        def show(event: sitehazard.Event) -> None:
            if event.fraction is not None:
                feedback.setProgress(100 * event.fraction)
            elif event.kind == "notice":
                feedback.pushWarning(event.message)
            elif event.kind != "error":
                feedback.pushInfo(event.message)

        try:
            with tempfile.TemporaryDirectory(prefix="sitehazard-") as folder:
                control = Control(progress=show, cancel=feedback.isCanceled, program=self.program)
                return self.work(values, context, feedback, Path(folder), control)
        except sitehazard.Cancelled:
            return {}
        except (sitehazard.SiteHazardError, OSError) as error:
            raise QgsProcessingException(str(error)) from error

    def prepare_work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        """Reads what is needed of the chosen layers, which only the main thread may touch."""
        raise NotImplementedError

    def work(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path,
             control: Control) -> Values:
        """Runs in the background. `folder` is for working files."""
        raise NotImplementedError
