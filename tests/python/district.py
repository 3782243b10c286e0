"""A small synthetic district for each class of tests. CTest names the build folder in SITEHAZARD_BUILD."""

import csv
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SITEHAZARD_BUILD", ROOT / "build"))
PROGRAM = BUILD / "sitehazard"
PARCELS = 60
os.environ["SITEHAZARD_PROGRAM"] = str(PROGRAM)


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class InDistrict(unittest.TestCase):
    folder: Path
    job: Path
    expected: dict[str, dict[str, str]]
    """The rows that the command line gives, by id."""

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name).resolve() / "Ōtaki's [$HOME] `district`"
        cls.job = cls.folder / "job.toml"
        subprocess.run([BUILD / "synthetic-district", cls.folder, str(PARCELS)], check=True, capture_output=True)
        cls.expected = cls.by_command_line()

    @classmethod
    def by_command_line(cls, *options: str) -> dict[str, dict[str, str]]:
        result = cls.folder / "expected.csv"
        subprocess.run([PROGRAM, "run", cls.job, "--output", result, "--overwrite", *options], check=True,
                       capture_output=True)
        return {row["site_id"]: row for row in rows_of(result)}
