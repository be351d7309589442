"""What a solve returns."""

from __future__ import annotations

import enum
from dataclasses import dataclass

from lpsolve.model import Bytes, Floats, Model


class Status(enum.IntEnum):
    """How a solve ended. The values are the command's exit codes."""

    OPTIMAL = 0
    SUBOPTIMAL = 1  # a limit or an interrupt ended the search after it found a solution
    INFEASIBLE = 2
    UNBOUNDED = 3
    INTERRUPTED = 6  # stopped on request, with no solution
    TIMEOUT = 7  # out of time, with no solution
    NO_SOLUTION_FOUND = 13  # a search limit cut off all that was left, with no solution
    ACCURACY = 25  # no answer passed the check


class BasisStatus(enum.IntEnum):
    """Where a column's value, or a row's activity, stands in a basis."""

    BASIC = 0
    AT_LOWER = 1
    AT_UPPER = 2
    AT_ZERO = 3  # nonbasic with no finite bound


@dataclass(frozen=True, eq=False)
class Basis:
    """A `BasisStatus` for each column and each row."""

    columns: Bytes
    rows: Bytes


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The answer for `model`. Arrays are empty, and `objective` is NaN, where there is none.

    A dual or a reduced cost is the change of the objective for a unit increase of the bound
    that holds its row or column: reduced_costs = model.objective - duals @ matrix.
    """

    model: Model
    status: Status
    objective: float
    x: Floats
    row_values: Floats
    duals: Floats
    reduced_costs: Floats
    basis: Basis | None
    best_bound: float
    iterations: int
    nodes: int
