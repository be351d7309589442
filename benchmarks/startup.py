"""Times the whole command on a tiny model, against the imports that it cannot do without.

    python benchmarks/startup.py [--runs N] [MODEL]

Run it on a quiet machine and a regular install: an editable one adds an import hook of its own.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

TINY_MODEL = Path(__file__).parents[1] / "examples" / "farm.lp"
BASELINE = (
    "import numpy, typer, pluggy; from importlib.metadata import entry_points; "
    "list(entry_points(group='lpsolve'))"
)


def seconds_for(command: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", default=TINY_MODEL)
    parser.add_argument("--runs", type=int, default=30)
    arguments = parser.parse_args()
    commands = {
        "imports": [sys.executable, "-c", BASELINE],
        "lp_solve": [sys.executable, "-m", "lpsolve", str(arguments.model)],
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    # By turns, so that both see the same machine. The first turn only warms the caches.
    for _ in range(arguments.runs + 1):
        for name, command in commands.items():
            times[name].append(seconds_for(command))
    medians = {name: statistics.median(seconds[1:]) for name, seconds in times.items()}
    for name, median in medians.items():
        print(f"{name:10} median {1000 * median:6.1f} ms, least {1000 * min(times[name]):6.1f} ms")
    print(f"ratio of the medians {medians['lp_solve'] / medians['imports']:.2f}")


if __name__ == "__main__":
    main()
