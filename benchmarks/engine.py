"""Times symrel's engine beside its peers on the same models, checks that the answers agree, and prints Markdown tables.

Times are in milliseconds of processor time. A heading gives its target in brackets, and a miss is in bold. “>” marks a
peer that was stopped, and so a lower bound. Needs Linux and the `benchmarks` extra: pip install '.[benchmarks]'
The family `scram` also needs the program of that name.
"""

import argparse
import os
from pathlib import Path

FAMILIES = ("symbolic", "numeric", "systems", "trees", "scram", "growth", "commands", "start-up")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="a folder of Open-PSA fault trees, such as Aralia's")
    parser.add_argument("--only", nargs="+", choices=FAMILIES, default=FAMILIES, help="the families to run")
    parser.add_argument("--limit", type=float, default=1.0, help="the seconds that a peer usually gets")
    arguments = parser.parse_args()
    if arguments.folder and not any(arguments.folder.glob("*.xml")):
        parser.error(f"{arguments.folder} holds no .xml file")
    # One thread for everyone; this must be set before numpy is loaded.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    import engine_chains
    import engine_growth
    import engine_scram
    import engine_structures

    limit, folder = arguments.limit, arguments.folder
    runs = {
        "symbolic": lambda: engine_chains.symbolic(limit),
        "numeric": lambda: engine_chains.numeric(limit),
        "systems": lambda: engine_structures.systems(limit),
        "trees": lambda: engine_structures.trees(limit, folder) if folder else print("\nNo folder of trees was given."),
        "scram": lambda: engine_scram.beside_scram(folder) if folder else print("\nNo folder of trees was given."),
        "growth": lambda: engine_growth.growth(folder),
        "commands": engine_growth.commands,
        "start-up": engine_growth.start_up,
    }
    for family in arguments.only:
        runs[family]()


if __name__ == "__main__":
    main()
