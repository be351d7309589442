"""Times long runs of alternating edits to a `Solver`. The time for each edit should not grow."""

import argparse
import time
from collections.abc import Callable

import numpy as np

from lpsolve import Model, Solver

COLUMNS = 100


def add_and_bound(solver: Solver, step: int) -> None:
    row = solver.add_row({step % COLUMNS: 1.0, (step + 1) % COLUMNS: 2.0})
    solver.set_row_bounds(row, upper=step + 1.0)


def add_and_price(solver: Solver, step: int) -> None:
    solver.set_cost(solver.add_column(0.0, {0: 1.0}), step)


def add_and_change(solver: Solver, step: int) -> None:
    solver.set_coefficient(solver.add_row({0: 1.0}), step % COLUMNS, 3.0)


def add_and_delete(solver: Solver, step: int) -> None:
    """The model still grows: every other step deletes a row, from the middle."""
    row = solver.add_row({step % COLUMNS: 1.0})
    if step % 2:
        solver.delete_rows(row // 2)
    else:
        solver.set_row_bounds(row // 2, upper=step)


def seconds_for(pair: Callable[[Solver, int], None], edits: int) -> float:
    """CPU time, with that of making the edited model."""
    solver = Solver(Model.from_arrays(np.ones(COLUMNS), np.ones((1, COLUMNS)), 1.0))
    solver.solve()
    began = time.process_time()
    for step in range(edits // 2):
        pair(solver, step)
    _ = solver.model
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=100_000)
    most = parser.parse_args().edits
    sizes = [most // 16, most // 4, most]
    print(f"{'microseconds an edit':<22}" + "".join(f"{size:>10,}" for size in sizes))
    for pair in (add_and_bound, add_and_price, add_and_change, add_and_delete):
        times = (1e6 * seconds_for(pair, size) / size for size in sizes)
        print(f"{pair.__name__:<22}" + "".join(f"{each:>10.1f}" for each in times))


if __name__ == "__main__":
    main()
