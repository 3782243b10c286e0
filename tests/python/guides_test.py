"""Runs the commands of each guide, in the district that scripts/demo makes, and follows the manual's links."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from district import BUILD, PROGRAM, ROOT


class Guides(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        work = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.folder, cls.untouched = work / "demo", work / "untouched"
        subprocess.run([BUILD / "synthetic-district", cls.folder, "5000"], check=True, capture_output=True)
        subprocess.run([PROGRAM, "run", cls.folder / "job.toml"], check=True, capture_output=True)
        cls.folder.rename(cls.untouched)

    def follow(self, guide: str) -> str:
        """All that its commands print."""
        commands = re.findall(r"(?ms)^```sh\n(.*?)^```", (ROOT / "docs/guides" / guide).read_text("utf-8"))
        shutil.copytree(self.untouched, self.folder)
        self.addCleanup(shutil.rmtree, self.folder)
        ended = subprocess.run(["bash", "-euo", "pipefail", "-c", "".join(commands)], cwd=self.folder, text=True,
                               stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False,
                               env={**os.environ, "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"})
        self.assertEqual(ended.returncode, 0, ended.stdout)
        return ended.stdout

    def test_a_district_is_published(self) -> None:
        self.follow("district.md")
        self.assertLess((self.folder / "public.gpkg").stat().st_size, (self.folder / "sites.gpkg").stat().st_size)
        self.assertTrue((self.folder / "public.mbtiles.style.json").exists())

    def test_a_finding_reaches_the_statement(self) -> None:
        self.follow("property.md")
        text = subprocess.run(["pdftotext", self.folder / "statement.pdf", "-"], check=True, capture_output=True,
                              text=True).stdout
        self.assertIn("RC-1042", text)
        self.assertRegex(text, r"\d{8}T\d{6}Z-[0-9a-f]{8}")

    def test_a_refresh_rests_then_follows_then_refuses(self) -> None:
        self.assertRegex(self.follow("nightly.md"), "(?s)Nothing has changed.*shielding.*was not replaced.*Exit code 1")

    def test_every_link_leads_to_a_file_and_the_index_has_every_page(self) -> None:
        linked = {}
        for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
            targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
            linked[page] = {(page.parent / target).resolve() for target in targets}
            self.assertEqual([path for path in linked[page] if not path.exists()], [], page)
        pages = {*(ROOT / "docs").glob("*.md"), *(ROOT / "docs/guides").glob("*.md")}
        self.assertEqual(pages - linked[ROOT / "README.md"], set())


if __name__ == "__main__":
    unittest.main()
