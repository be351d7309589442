"""-S7: the final simplex tableau, in lp_solve's layout but in the model's own units.

Column j is variable j, and the slack of row i is variable num_columns + i, counting from 1. A
number is negative for a column at its upper bound, and for the slack of a <= row. Each line is
a basic variable: how fast it falls as each nonbasic one leaves its bound, and then its value.
The last line is the rate at which the objective improves, and then the objective.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lpsolve.analysis.sensitivity import final_tableau
from lpsolve.model import Floats, Ints, RowKind
from lpsolve.options import Options
from lpsolve.result import BasisStatus, Result


def tableau_table(result: Result, options: Options) -> Iterator[str]:
    model = result.model
    tableau = final_tableau(result, options) if result.has_solution and model.num_rows else None
    if tableau is None:
        return
    statuses, values = tableau.statuses(), tableau.values()
    is_at_least = model.row_kinds == RowKind.AT_LEAST
    rhs = np.where(is_at_least, model.row_lower, model.row_upper)
    origin = np.concatenate([np.zeros(model.num_columns), np.where(np.isfinite(rhs), rhs, 0.0)])
    sense = np.concatenate([np.ones(model.num_columns), np.where(is_at_least, 1.0, -1.0)])
    way = np.where(statuses == BasisStatus.AT_UPPER, -1.0, 1.0)
    labels = np.arange(1, len(statuses) + 1) * np.where(statuses == BasisStatus.BASIC, sense, way)
    # Slacks come first.
    order = np.roll(np.arange(len(statuses)), model.num_rows)
    nonbasic = order[statuses[order] != BasisStatus.BASIC]
    yield f"\nTableau at iter {result.iterations}:\n"
    yield "".join(f"{label:15.0f}" for label in labels[nonbasic].tolist()) + "\n"
    basics = tableau.basic_variables()
    for position in _line_order(basics, model.num_columns):
        basic = basics[position]
        rates = sense[basic] * (way * tableau.row(position))[nonbasic]
        yield _line(f"{labels[basic]:3.0f}", rates, sense[basic] * (values[basic] - origin[basic]))
    yield _line("   ", -(way * tableau.reduced_costs())[nonbasic], result.objective)


def _line_order(basics: Ints, num_columns: int) -> list[int]:
    """A basic slack keeps the line of its row, and the basic columns fill the others."""
    positions = np.argsort(basics)
    is_slack = basics[positions] >= num_columns
    has_slack = np.zeros(len(basics), np.bool_)
    has_slack[basics[positions[is_slack]] - num_columns] = True
    order = np.empty_like(positions)
    order[has_slack], order[~has_slack] = positions[is_slack], positions[~is_slack]
    return [int(position) for position in order]


def _line(label: str, rates: Floats, value: float) -> str:
    numbers = (np.round(np.append(rates, value), 7) + 0.0).tolist()
    return label + "%15.7f" * len(numbers) % tuple(numbers) + "\n"
