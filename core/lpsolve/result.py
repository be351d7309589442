"""What a solve returns."""

from __future__ import annotations

import enum
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, TypeAlias, runtime_checkable

from lpsolve.errors import LpSolveError
from lpsolve.lookup import for_many
from lpsolve.model import Bytes, Floats, Model

if TYPE_CHECKING:
    from lpsolve.model import Column, Row

Limit: TypeAlias = Literal["timeout", "node_limit", "iteration_limit"]


@runtime_checkable
class Linear(Protocol):
    """An expression in the variables of a `ModelBuilder`."""

    @property
    def constant(self) -> float: ...
    def named_terms(self) -> list[tuple[str, float]]: ...


class Status(enum.IntEnum):
    """How a solve ended. The values are the command's exit codes."""

    OPTIMAL = 0
    SUBOPTIMAL = 1  # a limit or an interrupt ended the search after it found a solution
    INFEASIBLE = 2
    UNBOUNDED = 3
    INTERRUPTED = 6  # stopped on request, with no solution
    TIMEOUT = 7  # out of time, with no solution
    NO_SOLUTION_FOUND = 13  # another limit ended the solve, with no solution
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


@dataclass(frozen=True)
class Residuals:
    """The worst relative errors that the check of an answer found; NaN where none applies."""

    primal: float = math.nan  # by how much a row or a bound is broken
    dual: float = math.nan  # by how much a dual or a reduced cost has the wrong sign
    objective: float = math.nan  # between the objective and the bound that the duals prove


class Work(NamedTuple):
    """What one plugin, or one technique of the search, did during a solve."""

    kind: str
    name: str
    calls: int
    seconds: float  # a heuristic's include those of the searches that it starts
    successes: int  # cuts that entered the LP, better solutions, edits, conflicts kept, and so on


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Result:
    """The answer for `model`. Arrays are empty, and `objective` is NaN, where there is none.

    A dual or a reduced cost is the change of the objective for a unit increase of the bound
    that holds its row or column: reduced_costs = model.objective - duals @ matrix.

    An infeasible LP has `farkas`: row multipliers y such that the largest value of
    (y @ matrix) @ x within the column bounds is below the smallest value of y @ activities
    within the row bounds. It is None where some lower bound exceeds its upper bound.
    An unbounded model has a feasible `x` and a `ray` along which the objective improves for ever.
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
    farkas: Floats | None = None
    ray: Floats | None = None
    residuals: Residuals = Residuals()
    message: str = ""  # for ACCURACY, what failed the check
    factorizations: int = 0
    fill: float = 0.0  # the largest ratio of nonzeros in the factors to those in the basis
    seconds: float = 0.0
    work: tuple[Work, ...] = ()
    limit: Limit | None = None  # the option that cut the solve short
    pool: tuple[Result, ...] = ()  # as `solutions`, but empty unless the options asked for a pool

    @property
    def solutions(self) -> tuple[Result, ...]:
        """The solutions, best first: those of the pool, or else this one, if it is one."""
        return self.pool or (self,) * self.has_solution

    @property
    def has_solution(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.SUBOPTIMAL)

    @property
    def gap(self) -> float:
        """|objective - best_bound| / max(1, |objective|); NaN without a solution."""
        return abs(self.objective - self.best_bound) / max(abs(self.objective), 1.0)

    @for_many
    def value(self, of: Column | Linear) -> float:
        """The value of a column, or of an expression in the variables of a `ModelBuilder`."""
        x = self._require(self.x, self.model.num_columns, "values")
        if isinstance(of, str) or not isinstance(of, Linear):
            return float(x[self.model.column_index(of)])
        terms = (weight * x[self.model.column_index(name)] for name, weight in of.named_terms())
        return of.constant + math.fsum(terms)

    def values(self) -> dict[str, float]:
        """Each column's value, by name."""
        x = self._require(self.x, self.model.num_columns, "values")
        return {self.model.column_name(j): value for j, value in enumerate(x.tolist())}

    @for_many
    def row_value(self, row: Row) -> float:
        row_values = self._require(self.row_values, self.model.num_rows, "values")
        return float(row_values[self.model.row_index(row)])

    @for_many
    def dual(self, row: Row) -> float:
        duals = self._require(self.duals, self.model.num_rows, "duals")
        return float(duals[self.model.row_index(row)])

    @for_many
    def reduced_cost(self, column: Column) -> float:
        costs = self._require(self.reduced_costs, self.model.num_columns, "reduced costs")
        return float(costs[self.model.column_index(column)])

    def _require(self, values: Floats, length: int, noun: str) -> Floats:
        if len(values) != length:
            raise LpSolveError(f"this result has no {noun}: its status is {self.status.name}")
        return values

    def __repr__(self) -> str:
        from lpsolve.display import result_summary

        return f"<{result_summary(self)}>"

    def _repr_html_(self) -> str:
        from lpsolve.display import result_html

        return result_html(self)
