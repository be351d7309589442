"""The ranges of costs and bounds within which an optimal basis stays optimal."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.check.discrete import fixed_lp, rows_off
from lpsolve.engine.pipeline import as_minimisation
from lpsolve.errors import LpSolveError, ModelError
from lpsolve.model import Floats, Model, RowKind
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.places import variable_bounds
from lpsolve.registry import Kind
from lpsolve.result import Basis, BasisStatus, Result
from lpsolve.validation import as_solved

if TYPE_CHECKING:
    from lpsolve.analysis.sensitivity_tableau import RangingTableau

NO_RANGES_WITH_HANDLERS = "there is no sensitivity analysis of what a constraint handler enforces"


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The ranges in which one number of the model can move, all others staying as they are.

    While a column's cost is from `cost_from` till `cost_till`, the solution stays optimal.
    While a row's right-hand side is from `rhs_from` till `rhs_till`, the duals stay the same.
    That is the bound that holds the row, or else the one that it was stated with; both bounds of
    an equation move together. `bound_from` and `bound_till` say the same of the bound that holds
    a column, or else of its lower bound. At a degenerate optimum the ranges may be too narrow.
    """

    cost_from: Floats
    cost_till: Floats
    rhs_from: Floats
    rhs_till: Floats
    bound_from: Floats
    bound_till: Floats


def sensitivity(result: Result, options: Options | None = None) -> Sensitivity:
    """The ranges of a solution. A MIP's are those of its LP with the discrete choices fixed.

    A row whose indicator is off may have any right-hand side.

    `options` should be those of the solve; their time limit applies afresh.
    """
    if not result.has_solution:
        raise ModelError(f"there is no solution to analyse: the status is {result.status.name}")
    if has_handlers(result):
        raise ModelError(NO_RANGES_WITH_HANDLERS)
    ranges = sensitivity_within_limit(result, options or Options())
    if ranges is None:
        raise LpSolveError("the sensitivity analysis was stopped by the time limit, or failed")
    return ranges


def has_handlers(result: Result) -> bool:
    return any(work.kind == Kind.HANDLER.noun for work in result.work)


def sensitivity_within_limit(result: Result, options: Options) -> Sensitivity | None:
    """As `sensitivity`, but None if time runs out."""
    model = _final_lp(result, options)
    analysis = Analysis(model, options, result.basis)
    steps = analysis.steps() if analysis.solve() else None
    if steps is None:
        return None
    tableau, columns = analysis.tableau, model.num_columns
    statuses, values = tableau.statuses(), tableau.values()
    lower, upper = variable_bounds(model)
    is_basic, is_fixed = statuses == BasisStatus.BASIC, lower == upper
    is_upper = statuses == BasisStatus.AT_UPPER
    is_upper[columns:] |= is_basic[columns:] & (model.row_kinds != RowKind.AT_LEAST)
    # A bound that does not hold its variable may move up to it, and away from it for ever.
    is_loose = is_basic | (statuses == BasisStatus.AT_ZERO)
    fall = np.where(is_loose, np.where(is_upper | is_fixed, 0.0, np.inf), steps.fall)
    rise = np.where(is_loose, np.where(is_upper & ~is_fixed, np.inf, 0.0), steps.rise)
    # One that does cannot pass the variable's other bound.
    start = np.maximum(values - fall, np.where(is_upper & ~is_fixed, lower, -np.inf))
    end = np.minimum(values + rise, np.where(is_upper | is_fixed, np.inf, upper))
    off = columns + np.flatnonzero(rows_off(result.model, result.x))
    start[off], end[off] = -np.inf, np.inf
    cost_from, cost_till = analysis.cost_range(steps)
    return Sensitivity(
        cost_from, cost_till, start[columns:], end[columns:], start[:columns], end[:columns]
    )


def final_tableau(result: Result, options: Options) -> RangingTableau | None:
    analysis = Analysis(_final_lp(result, options), options, result.basis)
    return analysis.tableau if analysis.solve() else None


def _final_lp(result: Result, options: Options) -> Model:
    model = as_solved(result.model, options)
    return model if model.is_lp else fixed_lp(model, result.x)


class Steps(NamedTuple):
    """See `RangingTableau.steps`."""

    fall: Floats
    rise: Floats
    cost_fall: Floats
    cost_rise: Floats


class Analysis:
    """An LP of either direction, and the tableau of its minimisation."""

    def __init__(self, model: Model, options: Options, basis: Basis | None) -> None:
        from lpsolve.analysis.sensitivity_tableau import RangingTableau

        self.model = model
        self.lower, self.upper = variable_bounds(model)
        quiet = replace(options, verbosity=min(options.verbosity, 3), trace_pivots=False)
        problem, quiet = as_minimisation(model, quiet)
        self._monitor = Monitor(quiet)
        self.tableau = RangingTableau(problem, quiet, self._monitor, basis)

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self.lower[column], self.upper[column] = lower, upper
        self.tableau.set_bounds(column, lower, upper)

    def set_column_bounds(self, lower: Floats, upper: Floats) -> None:
        columns = slice(self.model.num_columns)
        changed = (lower != self.lower[columns]) | (upper != self.upper[columns])
        for column in np.flatnonzero(changed).tolist():
            self.set_bounds(column, lower[column], upper[column])

    def column_values(self) -> Floats:
        return self.tableau.values()[: self.model.num_columns]

    def basis(self) -> Basis:
        statuses, columns = self.tableau.statuses(), self.model.num_columns
        return Basis(columns=statuses[:columns], rows=statuses[columns:])

    def solve(self, basis: Basis | None = None) -> bool:
        """Whether an optimum was reached, from a basis or else from the last one."""
        if basis is not None:
            self.tableau.set_basis(basis)
        is_optimal = self.tableau.solve()
        self._pass_on_interrupt()
        return is_optimal

    def steps(self) -> Steps | None:
        steps = self.tableau.steps()
        self._pass_on_interrupt()
        return None if steps is None else Steps(*steps)

    def cost_range(self, steps: Steps) -> tuple[Floats, Floats]:
        """The costs between which the basis stays optimal, in the model's own direction."""
        columns = slice(self.model.num_columns)
        statuses, reduced = self.tableau.statuses(), self.tableau.reduced_costs()
        can_enter = (statuses != BasisStatus.BASIC) & (self.lower < self.upper)
        can_rise = can_enter & (statuses != BasisStatus.AT_UPPER)
        can_fall = can_enter & (statuses != BasisStatus.AT_LOWER)
        fall = np.where(can_rise, np.maximum(reduced, 0.0), steps.cost_fall)[columns]
        rise = np.where(can_fall, np.maximum(-reduced, 0.0), steps.cost_rise)[columns]
        if self.model.maximize:
            fall, rise = rise, fall
        return self.model.objective - fall, self.model.objective + rise

    def _pass_on_interrupt(self) -> None:
        if self._monitor.saw_keyboard_interrupt:
            raise KeyboardInterrupt
