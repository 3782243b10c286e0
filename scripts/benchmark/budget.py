"""The commands whose memory could grow with the sites, each under a budget."""

import shutil
from pathlib import Path

from timing import Command

MEGABYTES = 512


def commands(program: Path, result: Path, folder: Path) -> dict[str, Command]:
    """To be run in order, in an empty folder. The refresh screens every site again, and finds most of them changed."""
    for file in result.parent.glob(f"{result.name}*"):
        if file.is_file():
            shutil.copy(file, folder)
    refreshed = folder / result.name
    named: dict[str, Command] = {
        "run --refresh": ["run", result.with_name("job.toml"), "--output", refreshed, "--refresh", "--force",
                          "--set", "height=15", "--threads", "2"],
        "diff": ["diff", result, refreshed, "--output", folder / "changes.gpkg"],
        "report": ["report", refreshed, "--html", folder / "page.html", "--list", folder / "lists.csv"],
        "export": ["export", refreshed, "--output", folder / "public.fgb", "--columns", "public"],
        "check": ["check", result.with_name("job.toml")]}
    return {name: [program, *words, "--memory", f"{MEGABYTES}M"] for name, words in named.items()}
