"""Turns a candidate into an exact solution of the user's model, or rejects it.

The integer columns are rounded and substituted out, so that no tolerance on them can leak through
a large coefficient. Semi-continuous columns and ordered sets get the bounds of their choice. The
LP that is left is solved, and its solution is measured against the rows in the model's own units.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lpsolve.analysis.check import check_lp
from lpsolve.analysis.verdict import Grade
from lpsolve.mip.holes import outer_bounds
from lpsolve.mip.nesting import for_nested_lp, for_relaxation
from lpsolve.mip.reduction import shifted_row_bounds, submodel
from lpsolve.mip.sides import row_units
from lpsolve.model import Bools, Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus, Status
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.simplex.solve import solve_lp
from lpsolve.solution import Solution

# The rounding error allowed for in a row, as a share of the size of its integer terms.
ROUNDING = 1e-14
# The same for its other terms, as a share of the primal tolerance.
CONTINUOUS_SHARE = 1e-2
# The second attempt at an LP whose solution was not good enough has this tolerance.
CAREFUL_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Choices:
    """The column bounds that a candidate's discrete choices amount to."""

    lower: Floats
    upper: Floats


class Verifier:
    def __init__(self, model: Model, options: Options, monitor: Monitor) -> None:
        self.model = model
        self.options = for_relaxation(for_nested_lp(options), model)
        self.monitor = monitor
        self.magnitudes = replace(model.matrix, value=np.abs(model.matrix.value))
        self.tolerances = options.primal_tolerance * row_units(model.matrix)
        self.columns = ~model.integer
        self.rows = self._rows_of(self.columns)
        self.lp: ResidentLp | None = None
        self.lp_bounds = np.empty((2, 0))
        self.lp_units = np.empty(0)

    def choices(self, x: Floats) -> Choices:
        """The nearest discrete choices to x. Some bounds cross if those are not allowed."""
        model = self.model
        x = np.clip(x, *outer_bounds(model))
        lower, upper = model.column_lower.copy(), model.column_upper.copy()
        nearest_own = np.minimum(np.maximum(x, lower), upper)
        is_off = model.semicontinuous & (np.abs(x) < np.abs(x - nearest_own))
        lower[is_off] = upper[is_off] = 0.0
        whole = np.rint(np.clip(x, lower, upper)) + 0.0
        lower[model.integer] = upper[model.integer] = whole[model.integer]
        sizes = np.abs(np.clip(x, lower, upper))
        for sos in model.sos:
            members = np.array(sos.columns, int)
            if len(members) > sos.order:
                first = np.convolve(sizes[members], np.ones(sos.order), "valid").argmax()
                outside = np.delete(members, np.s_[first : first + sos.order])
                lower[outside] = np.maximum(lower[outside], 0.0)
                upper[outside] = np.minimum(upper[outside], 0.0)
        return Choices(lower, upper)

    def solve(self, choices: Choices) -> Solution:
        """OPTIMAL with x, duals and a basis; INFEASIBLE; or another status if that is unknown."""
        integers = np.where(self.columns, 0.0, choices.lower)
        if (choices.lower > choices.upper).any() or not self.satisfies(integers, ~self.rows):
            return Solution(Status.INFEASIBLE)
        solution = self._expand(self._solve_warm(choices), choices, self.rows, self.columns)
        if solution.status != Status.ACCURACY:
            return solution
        # A basic column may stray from its bounds, so this time no fixed column takes part.
        columns = choices.lower < choices.upper
        rows = self._rows_of(columns)
        if not self.satisfies(np.where(columns, 0.0, choices.lower), ~rows):
            return Solution(Status.INFEASIBLE)
        tolerance = min(CAREFUL_TOLERANCE, self.options.primal_tolerance)
        careful = replace(self.options, primal_tolerance=tolerance)
        solution = solve_lp(self._fixed_lp(choices, rows, columns), careful, self.monitor)
        return self._expand(solution, choices, rows, columns)

    def satisfies(self, x: Floats, rows: Bools | slice = slice(None)) -> bool:
        model = self.model
        activity = model.matrix.times(x)
        violation = np.maximum(model.row_lower - activity, activity - model.row_upper)
        shares = np.where(model.integer, ROUNDING, CONTINUOUS_SHARE * self.options.primal_tolerance)
        allowed = self.tolerances + self.magnitudes.times(shares * np.abs(x))
        return bool((violation <= allowed)[rows].all())

    def _rows_of(self, columns: Bools) -> Bools:
        matrix = self.model.matrix
        rows = np.zeros(self.model.num_rows, bool)
        rows[matrix.index[columns[matrix.entry_columns()]]] = True
        return rows

    def _fixed_lp(self, choices: Choices, rows: Bools, columns: Bools) -> Model:
        plain = np.zeros_like(columns)
        fixed = replace(
            self.model,
            column_lower=choices.lower,
            column_upper=choices.upper,
            integer=plain,
            semicontinuous=plain,
            sos=(),
        )
        return submodel(fixed, rows, columns, np.where(columns, 0.0, choices.lower))

    def _solve_warm(self, choices: Choices) -> Solution:
        if not self.columns.any():
            nothing = np.empty(0, np.int8)
            return Solution(Status.OPTIMAL, np.empty(0), np.empty(0), Basis(nothing, nothing))
        columns, rows = self.columns, self.rows
        if self.lp is None:
            first = self._fixed_lp(choices, rows, columns)
            self.lp = ResidentLp(first, self.options, self.monitor)
            self.lp_units = row_units(first.matrix)
            self.lp_bounds = np.full((2, first.num_columns + first.num_rows), np.nan)
        integers = np.where(columns, 0.0, choices.lower)
        row_bounds = shifted_row_bounds(self.model, integers, rows, self.lp_units)
        bounds = np.hstack([(choices.lower[columns], choices.upper[columns]), row_bounds])
        changed = np.flatnonzero((bounds != self.lp_bounds).any(axis=0))
        for variable, lower, upper in zip(
            changed.tolist(), *bounds[:, changed].tolist(), strict=True
        ):
            self.lp.set_bounds(variable, lower, upper)
        self.lp_bounds = bounds
        self.lp.solve()
        return self.lp.solution()

    def _expand(self, part: Solution, choices: Choices, rows: Bools, columns: Bools) -> Solution:
        """The solution of a fixed LP in terms of the whole model, if it passes the check."""
        if part.status == Status.INFEASIBLE:
            proof = check_lp(self._fixed_lp(choices, rows, columns), part, self.options.accuracy)
            return Solution(Status.ACCURACY if proof.grade == Grade.FAILED else part.status)
        if part.status != Status.OPTIMAL:
            return Solution(part.status)
        assert part.x is not None and part.duals is not None and part.basis is not None
        x = choices.lower.copy()
        x[columns] = np.clip(part.x, choices.lower[columns], choices.upper[columns])
        if not self.satisfies(x):
            return Solution(Status.ACCURACY)
        duals = np.zeros(len(rows))
        duals[rows] = part.duals
        at_upper = (x == self.model.column_upper) & (x != self.model.column_lower)
        basis = Basis(
            np.where(at_upper, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER).astype(np.int8),
            np.full(len(rows), BasisStatus.BASIC, np.int8),
        )
        basis.columns[columns], basis.rows[rows] = part.basis.columns, part.basis.rows
        return Solution(Status.OPTIMAL, x + 0.0, duals, basis)
