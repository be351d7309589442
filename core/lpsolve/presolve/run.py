"""Presolve as the pipeline sees it: a smaller model, and the way back from its solutions."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.errors import LpSolveError, PluginError
from lpsolve.presolve.names import KeptNames
from lpsolve.registry.presets import passes_for_lp, with_tuned_parameters
from lpsolve.result import Basis, BasisStatus, Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import Snapshot, Workspace
    from lpsolve.interfaces.presolve.undo import Trail
    from lpsolve.model import Bytes, Floats, Ints, Model
    from lpsolve.monitor import Monitor
    from lpsolve.options import Options
    from lpsolve.presolve.loop import Observer

# Beside this, any cost or bound is lost in rounding, yet no product overflows.
FAR = 2.0**200


class _WayBack(NamedTuple):
    trail: Trail
    left: Snapshot
    original: Model


@dataclass(frozen=True, eq=False)
class Presolved:
    """`model` is the original itself if nothing changed, or if `status` is set.

    `status` is None, INFEASIBLE, or UNBOUNDED, which here means "infeasible or unbounded".
    The reduced model may have no rows or no columns. Its objective has the original's values.
    """

    model: Model
    status: Status | None = None
    _way_back: _WayBack | None = None

    @property
    def kept_columns(self) -> Ints | None:
        """The original number of each column, -1 for one that a pass added; None if no change."""
        if self._way_back is None:
            return None
        columns = self._way_back.left.columns.copy()
        columns[columns >= self._way_back.original.num_columns] = -1
        return columns

    def postsolve(self, solution: Solution) -> Solution:
        """The solution for the original model, without a certificate or a ray.

        Duals, and a basis if it has one, come back only for an optimum of a model that was an LP.
        """
        if self._way_back is None:
            return solution
        trail, left, original = self._way_back
        x, duals, basis = solution.x, solution.duals, solution.basis
        if x is None or duals is None or not original.is_lp:
            x = None if x is None else self.restore(x)
            return Solution(
                solution.status, x, best_bound=solution.best_bound, doubt=solution.doubt
            )
        if basis is None:
            from lpsolve.simplex.points import Point

            # The records need to know only which bounds hold, not that the rest is a basis.
            basis = Point(left.model, x, duals).statuses()
        with _blaming_records(x, left.model):
            x, duals, restored = trail.restore_optimum(left, x, duals, basis, original)
        basis = None if solution.basis is None else restored
        return Solution(solution.status, x, duals, basis, best_bound=solution.best_bound)

    def certificate(self, solution: Solution) -> Solution:
        """An LP's proof of infeasibility, or its ray, for the original model. Check it.

        A direction is what a point or its duals tend to as they grow beyond all of the data.
        """
        if self._way_back is None:
            return solution
        trail, left, original = self._way_back
        if solution.x is not None and solution.ray is not None:
            ray = self.restore(_far_along(solution.ray)) / FAR
            return Solution(solution.status, self.restore(solution.x), ray=ray)
        if solution.farkas is None:
            return solution
        model, duals = left.model, _far_along(solution.farkas)
        costs = model.objective - model.matrix.transpose_times(duals)
        # The proof takes each column and row at the bound where it helps the most.
        bounds = np.where(costs > 0, model.column_lower, model.column_upper)
        x = np.where(
            np.isfinite(bounds), bounds, np.clip(0.0, model.column_lower, model.column_upper)
        )
        basis = Basis(_held(costs * np.isfinite(bounds)), _held(duals))
        with _blaming_records(x, model):
            duals = trail.restore_optimum(left, x, duals, basis, original)[1]
        return Solution(solution.status, farkas=duals / FAR)

    def restore(self, x: Floats) -> Floats:
        """The values of the original columns, for any feasible point of the reduced model."""
        if self._way_back is None:
            return x
        trail, left, original = self._way_back
        with _blaming_records(x, left.model):
            return trail.restore(left.columns, x)[: original.num_columns]

    def reduce(self, x: Floats) -> Floats:
        """The values of the reduced model's columns, for a point of the original.

        Presolve may discard feasible points, so check the result. With a `solution_number`
        above one it discards no optimum.
        """
        if self._way_back is None:
            return x
        trail, left, original = self._way_back
        with _blaming_records(x, original):
            return trail.reduce(x)[left.columns]


def presolve(
    model: Model,
    options: Options,
    monitor: Monitor,
    observer: Observer | None = None,
    protected: Ints | None = None,
) -> Presolved:
    """Run the passes of `options.presolve` on a minimisation.

    `observer` is called after each run of a pass that changed something, with the pass's name
    and the result so far. That result is good only during the call. The `protected` columns
    stay as they are.
    """
    if not options.presolve:
        return Presolved(model)
    # A solve without presolve should not pay for these imports.
    from lpsolve.interfaces.presolve import Outcome, Workspace
    from lpsolve.presolve.loop import Loop
    from lpsolve.presolve.relaxation import SimplexRelaxation

    options = with_tuned_parameters(options)
    workspace = Workspace(model, options, monitor, lambda lp: SimplexRelaxation(lp, monitor))
    if protected is not None:
        workspace._protect(protected)
    choices = passes_for_lp(options) if workspace.is_lp else options.presolve
    loop = Loop(workspace, choices, monitor)
    if observer is not None:
        loop.after_change = lambda name: observer(name, _reduced(model, workspace))
    monitor.phase = "presolve"
    outcome = loop.run()
    if outcome is Outcome.INFEASIBLE:
        return Presolved(model, Status.INFEASIBLE)
    if outcome is Outcome.UNBOUNDED:
        return Presolved(model, Status.UNBOUNDED)
    return _reduced(model, workspace) if workspace.changes else Presolved(model)


def _far_along(direction: Floats) -> Floats:
    return direction * (FAR / (float(np.abs(direction).max(initial=0.0)) or 1.0))


def _held(duals: Floats) -> Bytes:
    sides = np.where(duals > 0, BasisStatus.AT_LOWER, BasisStatus.AT_UPPER)
    return np.where(duals == 0, BasisStatus.BASIC, sides).astype(np.int8)


def _reduced(original: Model, workspace: Workspace) -> Presolved:
    left = workspace.snapshot()
    model, rows, columns, _ = left
    named = replace(
        model,
        name=original.name,
        objective_name=original.objective_name,
        row_names=KeptNames(original.row_name, original.num_rows, rows, "presolve_row"),
        column_names=KeptNames(
            original.column_name, original.num_columns, columns, "presolve_column"
        ),
    )
    return Presolved(named, None, _WayBack(workspace._trail(), left, original))


@contextlib.contextmanager
def _blaming_records(x: Floats, model: Model) -> Iterator[None]:
    """Once the values fit their model, any failure is that of an undo record."""
    if len(x) != model.num_columns:
        raise ValueError(f"expected {model.num_columns} values, not {len(x)}")
    try:
        yield
    except (LpSolveError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(f"an undo record of a presolve pass failed: {error!r}") from error
