"""Times `lp_solve --batch` on many small files against a shell loop over the original.

python benchmarks/batch.py [--count 1000] [--repeats 3] [--original /usr/bin/lp_solve]
"""

from __future__ import annotations

import argparse
import math
import random
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHELL_LOOP = 'for file in "$@"; do "$0" "$file"; done'
# For each set of files, every how many models has integer columns.
INTEGER_EVERY = {"LPs": 0, "1 in 4 a MIP": 4, "MIPs": 1}


def model_text(seed: int, has_integers: bool) -> str:
    """A production plan with 3 to 12 products and 2 to 8 resources."""
    chance = random.Random(seed)
    names = [f"x{column}" for column in range(chance.randint(3, 12))]

    def terms() -> str:
        return " ".join(f"+{chance.randint(1, 30)} {name}" for name in names)

    lines = [f"max: {terms()};"]
    for row in range(chance.randint(2, 8)):
        lines.append(f"r{row}: {terms()} <= {chance.randint(100, 900)};")
    return "\n".join([*lines, f"int {', '.join(names)};" * has_integers, ""])


def timed(command: list[str], folder: str) -> tuple[float, float, list[float]]:
    """The seconds on the clock, those of the CPU, and the objectives that were printed."""
    cpu, started = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - started
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu
    return seconds, cpu, [float(text) for text in re.findall(r"function: (\S+)", done.stdout)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--original", default="/usr/bin/lp_solve")
    arguments = parser.parse_args()
    files = [f"{number}.lp" for number in range(arguments.count)]
    batch = [sys.executable, "-m", "lpsolve", "--batch", *files]
    commands = {
        "shell loop over the original": ["sh", "-c", SHELL_LOOP, arguments.original, *files],
        "--batch": batch,
        "--batch --workers 2": [*batch, "--workers", "2"],
    }
    print("| Files | Command | Seconds | CPU seconds | Same optima |\n|---|---|---|---|---|")
    for title, every in INTEGER_EVERY.items():
        with tempfile.TemporaryDirectory() as folder:
            for number, file in enumerate(files):
                Path(folder, file).write_text(model_text(number, every > 0 and number % every == 0))
            reference: list[float] = []
            for name, command in commands.items():
                seconds, cpu, optima = min(timed(command, folder) for _ in range(arguments.repeats))
                reference = reference or optima
                pairs = zip(optima, reference, strict=True)
                same = sum(math.isclose(*pair, rel_tol=1e-6) for pair in pairs)
                print(f"| {title} | {name} | {seconds:.2f} | {cpu:.2f} | {same} |", flush=True)


if __name__ == "__main__":
    main()
