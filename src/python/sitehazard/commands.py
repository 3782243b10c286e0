"""The program's commands, as functions.

Keywords that a function does not name are inputs, imposed on every site as `--set` does: `height=10`, `soil_class="D"`.
`progress` is called with each `Event` of the log. `cancel` is a `threading.Event`, or a function that says whether to
stop. `program` is the path of the program, if it is not to be looked for.
"""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any, Iterable, Mapping, Sequence, Union

from .program import Answer, Cancel, PathLike, Progress, RunError, call

Input = Union[str, float, None]


@dataclass(frozen=True)
class Outcome:
    """How a run or a map ended. For a map, the sites are its cells."""

    output: str
    sites: int
    ok: int
    partial: int
    failed: int
    notices: Mapping[str, str]
    """What holds for the whole job, by code. Read these: they say what was assumed."""
    summary: Mapping[str, Any]
    """All that the log's summary gives, such as `replaced` and `changed` after a refresh."""


def outcome_of(answer: Answer) -> Outcome:
    summary = next((event.facts for event in answer.events if event.kind == "summary"), None)
    if summary is None:
        raise RunError("The program ended with no summary. Is it the same version as this package?", answer.exit_code)
    notices: dict[str, str] = {}
    for event in answer.events:
        if event.kind == "notice":
            code = event.facts["code"]
            notices[code] = f"{notices[code]} {event.message}" if code in notices else event.message
    return Outcome(summary["output"], summary["sites"], summary["ok"], summary["partial"], summary["failed"], notices,
                   summary)


def text_of(value: object) -> str:
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, str) or not isinstance(value, Iterable):
        return str(value)
    return ",".join(text_of(item) for item in value)


def words(command: str, operands: Sequence[PathLike], inputs: Mapping[str, Input], **options: object) -> list[str]:
    """A command line in which no value can be taken for an option. A mapping repeats its option, as KEY=VALUE."""
    line = [command]
    for name, value in dict(options, set=inputs).items():
        option = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            line += [f"{option}={key}={item}" for key, item in value.items() if item is not None]
        elif value is True:
            line.append(option)
        elif value is not None and value is not False:
            text = text_of(value)
            line += [f"{option}={text}"] if text else [option, ""]
    return line + [os.path.join(".", path) if path.startswith("-") else path
                   for path in (os.fspath(operand) for operand in operands)]


def run(job: PathLike, output: PathLike | None = None, *, sites: PathLike | None = None, sites_layer: str | None = None,
        set_from: Mapping[str, str] | None = None, columns: str | Sequence[str] | None = None, overwrite: bool = False,
        refresh: bool = False, force: bool = False, history: bool = False, threads: int | None = None,
        memory: str | None = None, progress: Progress | None = None, cancel: Cancel | None = None,
        program: PathLike | None = None, **inputs: Input) -> Outcome:
    """Screens the job's sites, or those of the file `sites`, to a table or layer.

    `set_from` takes inputs from the sites' columns: `{"height": "roof_height"}`. A site that fails raises nothing: it
    is counted in `failed`, and its row says why.
    """
    line = words("run", [job], inputs, output=output, sites=sites, sites_layer=sites_layer, set_from=set_from,
                 columns=columns, overwrite=overwrite, refresh=refresh, force=force, history=history, threads=threads,
                 memory=memory, log_format="json")
    return outcome_of(call(line, progress, cancel, program))


def site(job: PathLike, id: str | int | None = None, *, at: Sequence[float] | None = None, find: str | None = None,
         html: PathLike | None = None, pdf: PathLike | None = None, overwrite: bool = False,
         progress: Progress | None = None, cancel: Cancel | None = None, program: PathLike | None = None,
         **inputs: Input) -> dict[str, Any]:
    """One site, by its id, its address (`find`) or a longitude and latitude (`at`).

    Gives its columns under "result" and its working under "working". `html` also writes its full report, and `pdf` its
    one-page statement. A site that fails raises nothing: its "status" and "message" say so.
    """
    def ask(**options: object) -> Answer:
        return call(words("site", [job], inputs, id=id, at=at, find=find, **options), progress, cancel, program)

    answer = ask(json=True).json()
    for kind, path in (("html", html), ("pdf", pdf)):
        if path is not None:
            ask(overwrite=overwrite, **{kind: path})
    return answer


def map(job: PathLike, output: PathLike | None = None, *, resolution: float | None = None, crs: str | None = None,
        extent: Sequence[float] | None = None, mask: PathLike | None = None, layers: Sequence[str] | None = None,
        min_area: float | None = None, scale: int | None = None, never_lower: bool = False, pictures: bool = True,
        overwrite: bool = False, threads: int | None = None, memory: str | None = None,
        progress: Progress | None = None, cancel: Cancel | None = None, program: PathLike | None = None,
        **inputs: Input) -> Outcome:
    """Screens a grid, to a folder of rasters, zone polygons and pictures. `extent` is XMIN, YMIN, XMAX, YMAX."""
    line = words("map", [job], inputs, output=output, resolution=resolution, crs=crs, extent=extent, mask=mask,
                 layers=layers, min_area=min_area, scale=scale, never_lower=never_lower, no_pictures=not pictures,
                 overwrite=overwrite, threads=threads, memory=memory, log_format="json")
    return outcome_of(call(line, progress, cancel, program))


def diff(old: PathLike, new: PathLike, output: PathLike | None = None, *, tolerances: Sequence[str | float] = (),
         overwrite: bool = False, progress: Progress | None = None, cancel: Cancel | None = None,
         program: PathLike | None = None) -> dict[str, Any]:
    """Counts the sites that differ between two results, by cause. `output` lists them.

    Each tolerance is as on the command line: 0.5 for speeds, "2%" for other values, or "mt_n=0.05".
    """
    line = words("diff", [old, new], {}, output=output, overwrite=overwrite, json=True)
    return call(line + [f"--tolerance={tolerance}" for tolerance in tolerances], progress, cancel, program).json()


def report(result: PathLike, html: PathLike | None = None, *, list: PathLike | None = None, overwrite: bool = False,
           progress: Progress | None = None, cancel: Cancel | None = None, program: PathLike | None = None) -> None:
    """Writes a result's district page, or its ranked lists as a table or layer, or both."""
    call(words("report", [result], {}, html=html, list=list, overwrite=overwrite), progress, cancel, program)


def assess(case: PathLike, *, html: PathLike | None = None, overwrite: bool = False, progress: Progress | None = None,
           cancel: Cancel | None = None, program: PathLike | None = None) -> dict[str, Any]:
    """Works one building calculation, and gives every value unrounded. `html` also writes its sheet."""
    answer = call(words("assess", [case], {}, json=True), progress, cancel, program).json()
    if html is not None:
        call(words("assess", [case], {}, html=html, overwrite=overwrite), progress, cancel, program)
    return answer
