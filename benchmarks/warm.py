"""Times a warm re-solve after one bound change against highspy's, and looks for leaks.

python benchmarks/warm.py
"""

import gc
import os
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import highspy
import numpy as np

import lpsolve

ROWS, COLUMNS, DENSITY, CAP = 100, 150, 0.05, 30.0
CHANGES, ROUNDS = 1000, 5
LEAK_SOLVES = 10_000
# The allocator's own drift stays below this; a leak of 100 bytes a solve does not.
LEAK_LIMIT = 1_000_000

Resolve = Callable[[int, float], float]


def packing_model(rows: int, columns: int, integer: bool = False) -> lpsolve.Model:
    rng = np.random.default_rng(0)
    density = max(DENSITY, 3 / rows)
    matrix = rng.uniform(1, 9, (rows, columns)) * (rng.random((rows, columns)) < density)
    costs = rng.uniform(1, 20, columns)
    return lpsolve.Model.from_arrays(
        costs, matrix, row_upper=100, column_upper=CAP, integer=integer, maximize=True
    )


def bound_changes(model: lpsolve.Model, count: int) -> Iterator[tuple[int, float]]:
    """Halve a column that is in use, and free it again, so that each change needs pivots."""
    x = lpsolve.solve(model).x
    for column in np.random.default_rng(1).choice(np.flatnonzero(x), count // 2).tolist():
        yield column, float(x[column]) / 2
        yield column, CAP


def ours(model: lpsolve.Model) -> Resolve:
    solver = lpsolve.Solver(model)

    def resolve(column: int, upper: float) -> float:
        solver.set_bounds(column, 0.0, upper)
        return solver.solve().objective

    return resolve


def theirs(model: lpsolve.Model) -> Resolve:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    matrix = model.matrix
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    nothing = np.empty(0, np.int32)
    highs.addRows(ROWS, model.row_lower, model.row_upper, 0, nothing, nothing, np.empty(0))
    columns = (model.objective, model.column_lower, model.column_upper)
    highs.addCols(COLUMNS, *columns, model.num_nonzeros, matrix.start, matrix.index, matrix.value)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def resolve(column: int, upper: float) -> float:
        highs.changeColBounds(column, 0.0, upper)
        highs.run()
        return float(highs.getObjectiveValue())

    return resolve


def race(model: lpsolve.Model) -> float:
    """Our time over highspy's. Ours includes the check and a Result; theirs reads one value."""
    changes = list(bound_changes(model, CHANGES))
    solvers = {"lpsolve": ours(model), "highspy": theirs(model)}
    seconds: dict[str, list[float]] = {name: [] for name in solvers}
    for _ in range(ROUNDS):
        objectives = []
        for name, resolve in solvers.items():
            started = time.process_time()
            objectives.append([resolve(*change) for change in changes])
            seconds[name].append((time.process_time() - started) / len(changes))
        np.testing.assert_allclose(objectives[0], objectives[1], rtol=1e-8)
    medians = {name: statistics.median(times) for name, times in seconds.items()}
    for name, median in medians.items():
        print(f"{name}: {median * 1e6:.0f} microseconds a re-solve")
    return medians["lpsolve"] / medians["highspy"]


def resident_bytes() -> int:
    """Linux only. Python's own tracing would miss what the compiled code allocates."""
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def growth(name: str, solve: Callable[[int], object]) -> int:
    for k in range(LEAK_SOLVES // 10):
        solve(k)
    before = resident_bytes()
    for k in range(LEAK_SOLVES):
        solve(k)
    grown = resident_bytes() - before
    print(f"{name}: memory grew by {grown / 1000:.0f} kB in {LEAK_SOLVES} solves")
    return grown


def main() -> int:
    model = packing_model(ROWS, COLUMNS)
    ratio = race(model)
    print(f"ratio: {ratio:.2f}")
    changes, resolve = list(bound_changes(model, LEAK_SOLVES)), ours(model)
    lp, mip, fast = packing_model(10, 15), packing_model(4, 5, integer=True), lpsolve.Options.fast()
    grown = [
        growth("warm LP", lambda k: resolve(*changes[k])),
        growth("cold LP", lambda _: lpsolve.solve(lp, fast)),
        growth("MIP", lambda _: lpsolve.solve(mip, fast)),
    ]
    return int(ratio > 1 or max(grown) > LEAK_LIMIT)


if __name__ == "__main__":
    raise SystemExit(main())
