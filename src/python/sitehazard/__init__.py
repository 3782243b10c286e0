"""Site criteria for New Zealand and Australia. Each function drives the sitehazard program, which must be installed."""

from .commands import Outcome, assess, diff, map, report, run, site
from .frames import screen
from .jobs import write_job
from .program import (Cancelled, Event, JobError, ProgramNotFound, RunError, SiteHazardError, SiteHazardWarning,
                      find_program)

__version__ = "0.2.0"
__all__ = ["Cancelled", "Event", "JobError", "Outcome", "ProgramNotFound", "RunError", "SiteHazardError",
           "SiteHazardWarning", "assess", "diff", "find_program", "map", "report", "run", "screen", "site", "write_job"]
