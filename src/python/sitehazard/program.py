"""Finds the program, runs it without a shell, follows its log, and turns its exit codes into exceptions."""

from __future__ import annotations

import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Callable, Iterator, Mapping, Sequence, Union

PathLike = Union[str, "os.PathLike[str]"]

DONE, WRONG_REQUEST, SOME_SITES_FAILED = 0, 2, 3
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_TO_STOP = 10


class SiteHazardError(Exception):
    """The program's own message, with its exit code if it gave one."""

    def __init__(self, message: str, exit_code: int | None = None) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class JobError(SiteHazardError):
    """The arguments or the job are wrong. Trying again will not help."""


class RunError(SiteHazardError):
    """The program could not finish. Any earlier result is as it was."""


class Cancelled(SiteHazardError):
    """The caller stopped the work. The same call to `run` or `map` goes on from there."""


class ProgramNotFound(SiteHazardError):
    """The program is not installed, or not where it was said to be."""


class SiteHazardWarning(UserWarning):
    """Something that holds for a whole job, or that some sites failed."""


@dataclass(frozen=True)
class Event:
    """One line of the program's log. `kind` is "step", "progress", "notice", "summary" or "error"."""

    kind: str
    message: str
    facts: Mapping[str, Any] = field(default_factory=dict)

    @property
    def fraction(self) -> float | None:
        """How much of the work is done, from 0 to 1, if this event says."""
        return self.facts["done"] / self.facts["total"] if self.kind == "progress" and self.facts["total"] else None


Progress = Callable[[Event], object]
Cancel = Union[threading.Event, Callable[[], bool]]


@dataclass(frozen=True)
class Answer:
    exit_code: int
    printed: str
    events: list[Event]

    def json(self) -> dict[str, Any]:
        parsed: dict[str, Any] = json.loads(self.printed)
        return parsed


def find_program(program: PathLike | None = None) -> Path:
    """The one named, else that of the variable SITEHAZARD_PROGRAM, else the first on the path."""
    named = os.fspath(program or os.environ.get("SITEHAZARD_PROGRAM") or "sitehazard")
    found = shutil.which(os.path.expanduser(named))
    if found is None:
        where = "on the path" if named == "sitehazard" else f"at {named}"
        raise ProgramNotFound(
            f"The sitehazard program is not {where}. On Debian or Ubuntu, make its package with scripts/package in its "
            "source folder, and install that with: sudo apt install ./build/sitehazard_*.deb. If it is installed "
            "somewhere else, set the variable SITEHAZARD_PROGRAM to its path.")
    return Path(found).absolute()


def environment_for(program: Path) -> dict[str, str]:
    """A Python with its own GDAL, such as conda's, points to data and drivers that do not suit the system's."""
    own = Path(sys.prefix).resolve()
    if own == Path("/usr") or own in program.resolve().parents:
        return dict(os.environ)
    return {name: value for name, value in os.environ.items()
            if name not in ("PROJ_DATA", "PROJ_LIB", "GDAL_DATA", "GDAL_DRIVER_PATH")
            or own not in Path(value).resolve().parents}


def event_of(line: str) -> Event:
    try:
        facts = json.loads(line)
        return Event(facts.pop("event"), facts.pop("message"), facts)
    except (ValueError, KeyError, TypeError, AttributeError):
        return Event("step", line)


def lines_of(stream: IO[bytes]) -> Iterator[str]:
    """Each line as it comes, and an empty one whenever none has come for a moment."""
    lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def read() -> None:
        with stream:
            for line in stream:
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = lines.get(timeout=SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            line = b""
        if line is None:
            return
        yield line.decode("utf-8", "replace").rstrip()


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def failure_of(exit_code: int, events: Sequence[Event]) -> SiteHazardError:
    said = [event.message for event in events if event.kind == "error"]
    if not said:
        plain = [event.message for event in events if not event.facts]
        first = next((i for i, line in enumerate(plain) if line.startswith("sitehazard: ")), 0)
        said = [line.replace("sitehazard: ", "", 1) if i == 0 else line for i, line in enumerate(plain[first:])]
    if exit_code < 0:
        said.insert(0, f"The program was ended by signal {-exit_code}.")
    message = "\n".join(said) or f"The program ended with exit code {exit_code}."
    return (JobError if exit_code == WRONG_REQUEST else RunError)(message, exit_code)


def call(arguments: Sequence[str], progress: Progress | None = None, cancel: Cancel | None = None,
         program: PathLike | None = None) -> Answer:
    """Runs the program to its end. However this returns or raises, the program is no longer running."""
    found = find_program(program)
    is_cancelled = cancel.is_set if isinstance(cancel, threading.Event) else cancel or (lambda: False)
    events = []
    with tempfile.TemporaryFile() as printed:
        try:
            process = subprocess.Popen([str(found), *arguments], stdin=subprocess.DEVNULL, stdout=printed,
                                       stderr=subprocess.PIPE, env=environment_for(found))
        except OSError as error:
            raise RunError(f"{found} could not be started: {error.strerror}.") from error
        try:
            assert process.stderr is not None
            is_in_place = False  # once it has given its summary, it is too late to cancel
            for line in lines_of(process.stderr):
                if line:
                    events.append(event_of(line))
                    is_in_place |= events[-1].kind == "summary"
                    if progress is not None:
                        progress(events[-1])
                if is_cancelled() and not is_in_place:
                    raise Cancelled("The work was cancelled.")
            process.wait()
        finally:
            stop(process)
        if process.returncode not in (DONE, SOME_SITES_FAILED):
            raise failure_of(process.returncode, events)
        printed.seek(0)
        return Answer(process.returncode, printed.read().decode("utf-8", "replace"), events)
