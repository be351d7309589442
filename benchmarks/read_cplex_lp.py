"""Times the reading of a large CPLEX LP file, beside HiGHS.

    python benchmarks/read_cplex_lp.py [MEGABYTES]

Two models are written: one whose rows use neighbouring columns, as most real ones do, and one whose
rows use columns at random, where every look-up of a name misses the cache.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import highspy
import numpy as np

import lpsolve

ROWS_PER_MEGABYTE = 2600
TERMS_IN_A_ROW = 14
NEIGHBOURHOOD = 500


def write_model(path: Path, num_rows: int, spread: int) -> None:
    rng = np.random.default_rng(0)
    names = [f"flow_{column // 700}_{column % 700}" for column in range(2 * num_rows)]
    with path.open("w") as file:
        file.write("Minimize\n cost:")
        file.writelines(f" + {place % 997 / 10} {name}\n" for place, name in enumerate(names))
        file.write("Subject To\n")
        for row in range(num_rows):
            columns = np.unique((2 * row + rng.integers(spread, size=TERMS_IN_A_ROW)) % len(names))
            values = rng.integers(1, 99999, len(columns)) / 1000
            terms = (f"+ {v} {names[j]}" for v, j in zip(values.tolist(), columns, strict=True))
            file.write(f" row_{row}: {' '.join(terms)} <= {row % 991}\n")
        file.write("Bounds\n")
        file.writelines(f" 0 <= {name} <= 50\n" for name in names[::2])
        file.write("End\n")


def read_with_lpsolve(path: Path) -> int:
    return lpsolve.read(path, "CPLEX").num_nonzeros


def read_with_highs(path: Path) -> int:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    return highs.getNumNz()


def timed(read: Callable[[Path], int], path: Path) -> tuple[float, int]:
    started = time.process_time()
    nonzeros = read(path)
    return time.process_time() - started, nonzeros


def main(megabytes: float = 100) -> None:
    num_rows = int(megabytes * ROWS_PER_MEGABYTE)
    print(f"{'columns':8} {'MB':>5} {'lpsolve':>8} {'HiGHS':>8} {'ratio':>6}")
    for label, spread in (("nearby", NEIGHBOURHOOD), ("random", 2 * num_rows)):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "model.lp")
            write_model(path, num_rows, spread)
            ours, our_nonzeros = timed(read_with_lpsolve, path)
            theirs, their_nonzeros = timed(read_with_highs, path)
            assert our_nonzeros == their_nonzeros
            size = path.stat().st_size / 1e6
            print(f"{label:8} {size:5.0f} {ours:8.2f} {theirs:8.2f} {ours / theirs:6.2f}")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
