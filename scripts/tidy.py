"""Runs clang-tidy on C++ sources, several to a translation unit.

Most of clang-tidy's time goes on library headers, so a batch costs little more than one of its files. A batch whose
files clash, say in a file-local name, is halved until they do not.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BATCH_SIZE = 24
# The static analyser's default of 225,000 steps a function is spent inside GoogleTest's and the library's branches.
ANALYSER_BUDGET = ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=15000"]


def compiler_flags() -> list[str]:
    """The include paths and definitions of every target together."""
    flags: dict[str, None] = {"-std=c++20": None}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        for word in shlex.split(entry["command"].replace("-isystem ", "-isystem")):
            if word.startswith(("-I", "-isystem", "-D")):
                flags[word] = None
    return list(flags)


def run_tidy(source: Path, flags: list[str]) -> "subprocess.CompletedProcess[str]":
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(source), "--", *flags,
               *ANALYSER_BUDGET]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def findings(files: list[Path], flags: list[str]) -> str:
    if len(files) == 1:
        result = run_tidy(files[0], flags)
    else:
        with tempfile.TemporaryDirectory() as folder:
            # The static analyser follows included sources only from a file with this name.
            unit = Path(folder) / "UnifiedSource.cpp"
            unit.write_text("".join(f'#include "{file}" // NOLINT(bugprone-suspicious-include)\n' for file in files))
            compiles = subprocess.run(["clang++-14", "-fsyntax-only", "-w", *flags, str(unit)], capture_output=True,
                                      check=False).returncode == 0
            if not compiles:
                half = len(files) // 2
                return findings(files[:half], flags) + findings(files[half:], flags)
            result = run_tidy(unit, flags)
    return "" if result.returncode == 0 else result.stdout or result.stderr or f"clang-tidy failed on {files[0]}\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    files = sorted(file.resolve() for file in arguments.files if file.suffix == ".cpp")
    # Highway includes its kernels' file again for each instruction set, so that file stands alone.
    batches = [[file] for file in files if "foreach_target.h" in file.read_text()]
    for top in ("tests", "src"):
        rest = [file for file in files if file.is_relative_to(ROOT / top) and [file] not in batches]
        batches += [rest[start:start + BATCH_SIZE] for start in range(0, len(rest), BATCH_SIZE)]
    flags = compiler_flags()
    clean = True
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for text in pool.map(lambda batch: findings(batch, flags), batches):
            print(text, end="", flush=True)
            clean = clean and not text
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
