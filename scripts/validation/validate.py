"""Compares the program with other people's maps and measurements, and prints the tables of docs/validation.md.

Exit codes: 0 every target is met; 1 one is missed; 2 a comparison could not be made.
"""

import argparse
import sys
from pathlib import Path

import askervein
import auckland
import flags
import rays
import soil
import straight_hills
import wellington
from trial import Trial, TrialError

COMPARISONS = {
    "council": wellington.against_council,
    "auckland": auckland.unedited,
    "askervein": askervein.against_masts,
    "straight": straight_hills.against_hand,
    "rays": rays.measure,
    "resolution": wellington.fine_against_coarse,
    "soil": soil.against_geonet,
    "flags": flags.shares,
    "z": flags.z_against_map,
    "hillsides": flags.hillside_soil,
    "map": wellington.draw_zones,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of real data")
    parser.add_argument("comparisons", nargs="*", help=f"any of {', '.join(COMPARISONS)} (default: all)")
    parser.add_argument("--program", type=Path, required=True)
    parser.add_argument("--folder", type=Path, required=True, help="for the tables, pictures, jobs and results")
    arguments = parser.parse_args()
    for name in arguments.comparisons:
        if name not in COMPARISONS:
            parser.error(f"there is no comparison '{name}'. Choose from {', '.join(COMPARISONS)}.")

    trial = Trial(arguments.program.resolve(), arguments.data.resolve(), arguments.folder.resolve())
    unmade = False
    for name in arguments.comparisons or COMPARISONS:
        trial.say(f"## {name}")
        try:
            COMPARISONS[name](trial)
        except (TrialError, OSError) as error:
            trial.say(f"NOT MADE: {error}")
            unmade = True
    if trial.targets:
        trial.say("## targets")
        trial.table(["Target", "Found", "Met"],
                    [(wanted, found, "yes" if met else "NO") for wanted, found, met in trial.targets])
    trial.folder.mkdir(parents=True, exist_ok=True)
    (trial.folder / "tables.md").write_text("\n\n".join(trial.text) + "\n", "utf-8")
    if unmade:
        return 2
    return 0 if all(met for _, _, met in trial.targets) else 1


if __name__ == "__main__":
    sys.exit(main())
