"""Turns a candidate into an exact solution of the user's model, or rejects it.

The integer columns are rounded and substituted out, so that no tolerance on them can leak through
a large coefficient. Semi-continuous columns and ordered sets get the bounds of their choice. The
LP that is left is solved and refined, and its solution is measured against the rows in the model's
own units.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from lpsolve.check.answers import check_lp
from lpsolve.check.verdict import Grade
from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.interfaces.domain.sides import row_units
from lpsolve.mip.nesting import for_careful_lp, for_nested_lp, for_relaxation
from lpsolve.mip.prepare.reduction import shifted_row_bounds, submodel
from lpsolve.model import Bools, Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.native.products import dot
from lpsolve.native.shifting import shift_rows
from lpsolve.native.tolerances import SUM_ERROR
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus, Status
from lpsolve.simplex.refinement import Refinement
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.simplex.vertex import Vertex
from lpsolve.solution import Solution

# A row may be violated by the primal tolerance, and by this multiple of it for each unit of its
# continuous terms: by default that is the check's 1e-10.
CONTINUOUS_SHARE = 1e-3


@dataclass(frozen=True, eq=False)
class Choices:
    """The column bounds that a candidate's discrete choices amount to."""

    lower: Floats
    upper: Floats


@dataclass(eq=False)
class WarmLp:
    """The LP of the continuous columns, whose bounds change from candidate to candidate."""

    lp: ResidentLp
    vertex: Vertex
    units: Floats  # of its rows
    bounds: Floats  # lower and upper, by variable


class Verifier:
    def __init__(self, model: Model, options: Options, monitor: Monitor) -> None:
        self.model = model
        self.options = for_relaxation(for_nested_lp(options), model)
        self.monitor = monitor
        self.magnitudes = replace(model.matrix, value=np.abs(model.matrix.value))
        self.tolerances = options.primal_tolerance * row_units(model.matrix)
        self.share = max(CONTINUOUS_SHARE * options.primal_tolerance, SUM_ERROR)
        self.columns = ~model.integer
        self.rows = self._rows_of(self.columns)
        self.warm: WarmLp | None = None
        self.first_basis: Basis | None = None

    def for_more_rows(self, model: Model) -> Verifier:
        """`model` has this one's rows, and then others. Its LP starts from this one's basis."""
        verifier = Verifier(model, self.options, self.monitor)
        verifier.first_basis = self.warm.lp.solution().basis if self.warm else self.first_basis
        return verifier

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
        """OPTIMAL with x, duals and a basis; INFEASIBLE; or another status if that is unknown.

        The `best_bound` of an optimum is finite if refinement has settled it.
        """
        integers = np.where(self.columns, 0.0, choices.lower)
        if (choices.lower > choices.upper).any() or not self.satisfies(integers, ~self.rows):
            return Solution(Status.INFEASIBLE)
        first = self._solve_warm(choices, integers)
        is_doubtful = first.status == Status.OPTIMAL and first.best_bound == -math.inf
        if first.status != Status.ACCURACY and not is_doubtful:
            return first
        # A basic column may stray from its bounds, so this time no fixed column takes part.
        columns = choices.lower < choices.upper
        rows = self._rows_of(columns)
        if not self.satisfies(np.where(columns, 0.0, choices.lower), ~rows):
            return first if is_doubtful else Solution(Status.INFEASIBLE)
        fixed = self._fixed_lp(choices, rows, columns)
        lp = ResidentLp(fixed, for_careful_lp(self.options), self.monitor)
        second = self._settle(lp, Vertex(lp, fixed), choices, rows, columns)
        return first if is_doubtful and second.best_bound == -math.inf else second

    def satisfies(self, x: Floats, rows: Bools | slice = slice(None)) -> bool:
        model = self.model
        room = shift_rows(model.matrix, model.row_lower, model.row_upper, x)
        violation = np.maximum(room.lower, -room.upper) - room.doubt - self.tolerances
        if (violation[rows] <= 0).all():
            return True
        allowed = self.share * self.magnitudes.times(np.where(model.integer, 0.0, np.abs(x)))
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

    def _solve_warm(self, choices: Choices, integers: Floats) -> Solution:
        columns, rows, model = self.columns, self.rows, self.model
        constant = dot(model.objective, integers, model.objective_constant)
        if not columns.any():
            none, no_status = np.empty(0), np.empty(0, np.int8)
            basis = Basis(no_status, no_status)
            nothing = Solution(Status.OPTIMAL, none, none, basis, best_bound=constant)
            return self._expand(nothing, choices, rows, columns)
        if self.warm is None:
            first = self._fixed_lp(choices, rows, columns)
            lp = ResidentLp(first, self.options, self.monitor)
            if self.first_basis is not None:
                lp.set_basis(self.first_basis)
            unset = np.full((2, first.num_columns + first.num_rows), np.nan)
            self.warm = WarmLp(lp, Vertex(lp, first), row_units(first.matrix), unset)
        warm = self.warm
        row_bounds = shifted_row_bounds(model, integers, rows, warm.units)
        bounds = np.hstack([(choices.lower[columns], choices.upper[columns]), row_bounds])
        changed = np.flatnonzero((bounds != warm.bounds).any(axis=0))
        for variable, lower, upper in zip(
            changed.tolist(), *bounds[:, changed].tolist(), strict=True
        ):
            warm.lp.set_bounds(variable, lower, upper)
        warm.bounds = bounds
        warm.vertex.set_bounds(bounds[0], bounds[1], constant)
        return self._settle(warm.lp, warm.vertex, choices, rows, columns)

    def _settle(
        self, lp: ResidentLp, vertex: Vertex, choices: Choices, rows: Bools, columns: Bools
    ) -> Solution:
        """Where refinement finds no exact solution, one within the tolerances still counts."""
        lp.solve()
        rough = lp.solution()
        if rough.status != Status.OPTIMAL:
            return self._expand(rough, choices, rows, columns)
        refined = self._expand(Refinement(vertex).solution(), choices, rows, columns)
        if refined.status == Status.OPTIMAL:
            return refined
        tolerated = self._expand(rough, choices, rows, columns)
        return tolerated if tolerated.status == Status.OPTIMAL else refined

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
        return Solution(Status.OPTIMAL, x + 0.0, duals, basis, best_bound=part.best_bound)
