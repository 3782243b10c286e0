"""Times commands in turns, so that a busy spell on the machine falls on all of them."""

import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

Command = list[str | Path]


@dataclass
class Timing:
    seconds: float  # the median
    megabytes: float  # the greatest

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run_once(command: Command, log: Path) -> Timing:
    result = subprocess.run(["/usr/bin/time", "--output", log, "--format", "%e %M", *command], capture_output=True,
                            text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
    seconds, kilobytes = log.read_text().split()
    return Timing(float(seconds), float(kilobytes) / 1024)


def in_turns(commands: list[Command], rounds: int, folder: Path) -> list[Timing]:
    turns = [[run_once(command, folder / "time.txt") for command in commands] for _ in range(rounds)]
    return [Timing(statistics.median(one.seconds for one in series), max(one.megabytes for one in series))
            for series in zip(*turns)]
