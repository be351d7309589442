"""Times presolve, with all passes on, at two sizes that are a factor of ten apart.

python -m benchmarks.presolve_scaling [--nonzeros N] [--fast] [FAMILY ...]

The cost should be near linear: a ratio near 10.
"""

from __future__ import annotations

import argparse
import time
from dataclasses import replace

import numpy as np

from benchmarks.generators import LP_FAMILIES
from lpsolve import Matrix, Model, Options, registry
from lpsolve.model import row_kinds_from_bounds
from lpsolve.monitor import Monitor
from lpsolve.presolve.run import presolve


def chain(nonzeros: int, seed: int) -> Model:
    """Each reduction enables just one more, and touches a row that holds every column.

    Row k is x[k] + x[k + 1] + x[k + 2] = 3, the first two columns are fixed, and the last row is
    the sum of all. Anything that sweeps the model, or that row, after each change is quadratic.
    """
    count = nonzeros // 4
    columns = np.arange(count)
    index = np.stack([columns - 2, columns - 1, columns, np.full(count, count - 2)], axis=1)
    present = (index >= 0) & (index < count - 2)
    present[:, -1] = True
    start = np.append(0, np.cumsum(present.sum(axis=1))).astype(np.int32)
    row_lower = np.append(np.full(count - 2, 3.0), -np.inf)
    row_upper = np.append(np.full(count - 2, 3.0), count)
    return Model(
        objective=np.random.default_rng(seed).uniform(-1, 1, count),
        matrix=Matrix(count - 1, start, index[present].astype(np.int32), np.ones(start[-1])),
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=row_kinds_from_bounds(row_lower, row_upper),
        column_lower=np.where(columns < 2, 1.0, 0.0),
        column_upper=np.where(columns < 2, 1.0, 2.0),
        integer=np.zeros(count, bool),
        semicontinuous=np.zeros(count, bool),
    )


def binary_transportation(nonzeros: int, seed: int) -> Model:
    """Every third column is binary, which sets the integer passes to work."""
    model = LP_FAMILIES["transportation"](nonzeros, seed)
    binary = np.arange(model.num_columns) % 3 == 0
    return replace(model, integer=binary, column_upper=np.where(binary, 1.0, model.column_upper))


FAMILIES = {**LP_FAMILIES, "chain": chain, "binary_transportation": binary_transportation}


def measure(model: Model, options: Options) -> tuple[float, str]:
    """The CPU seconds of presolve and postsolve, and what presolve left."""
    started = time.process_time()
    presolved = presolve(model, options, Monitor(options))
    presolved.restore(np.zeros(presolved.model.num_columns))
    seconds = time.process_time() - started
    left = f"{presolved.model.num_nonzeros / model.num_nonzeros:.0%}"
    return seconds, left if presolved.status is None else presolved.status.name.lower()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=", ".join(FAMILIES))
    parser.add_argument("--nonzeros", type=int, default=1_000_000, help="the larger size")
    parser.add_argument("--fast", action="store_true", help="only the passes of --fast")
    arguments = parser.parse_args()
    everything = tuple(plugin.name for plugin in registry.installed(registry.Kind.PRESOLVE))
    options = Options.fast() if arguments.fast else Options(presolve=everything)
    measure(chain(100, 0), options)  # imports the passes
    print("| Model | Nonzeros | Seconds at a tenth | Seconds | Ratio | Nonzeros left |")
    print("|---|---|---|---|---|---|")
    for name in arguments.families or FAMILIES:
        small, _ = measure(FAMILIES[name](arguments.nonzeros // 10, 0), options)
        model = FAMILIES[name](arguments.nonzeros, 0)
        large, left = measure(model, options)
        times = f"{small:.3f} | {large:.3f} | {large / small:.1f}"
        print(f"| {name} | {model.num_nonzeros:,} | {times} | {left} |", flush=True)


if __name__ == "__main__":
    main()
