"""Times building a model row by row through lpsolve55. The time for a row should stay level.

python benchmarks/driver_rows.py
"""

import time

import numpy as np

from lpsolve55 import lpsolve

COLUMNS, ENTRIES = 100, 10
SIZES = (5_000, 20_000, 80_000)


def main() -> None:
    rng = np.random.default_rng(0)
    row = rng.permutation(np.append(rng.uniform(1, 9, ENTRIES), np.zeros(COLUMNS - ENTRIES)))
    values = row.tolist()
    for rows in SIZES:
        started = time.process_time()
        lp = lpsolve("make_lp", 0, COLUMNS)
        for number in range(1, rows + 1):
            lpsolve("add_constraint", lp, values, "LE", number)
            lpsolve("set_row_name", lp, number, f"row{number}")
        seconds = time.process_time() - started
        print(f"{rows:>6} rows: {seconds:.2f} s, {1e6 * seconds / rows:.0f} µs a row")
        lpsolve("delete_lp", lp)


if __name__ == "__main__":
    main()
