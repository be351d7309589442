"""Presolve as the pipeline sees it: a smaller model, and the way back from its solutions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from lpsolve.errors import LpSolveError, PluginError
from lpsolve.presolve.names import KeptNames
from lpsolve.result import Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import Workspace
    from lpsolve.model import Floats, Ints, Model
    from lpsolve.monitor import Monitor
    from lpsolve.options import Options
    from lpsolve.presolve.loop import Observer
    from lpsolve.result import Basis


@dataclass(frozen=True, eq=False)
class Presolved:
    """`model` is the original itself if nothing changed, or if `status` is set.

    `status` is None, INFEASIBLE, or UNBOUNDED, which here means "infeasible or unbounded".
    The reduced model may have no rows or no columns. Its objective has the original's values.
    """

    model: Model
    status: Status | None = None
    workspace: Workspace | None = None
    kept_columns: Ints | None = None

    def postsolve(self, solution: Solution) -> Solution:
        """The solution for the original model, without a certificate or a ray.

        Duals and a basis come back only for an optimum of a model that was an LP.
        """
        if self.workspace is None:
            return solution
        bare = Solution(solution.status, best_bound=solution.best_bound)
        if solution.x is None:
            return bare
        has_basis = solution.duals is not None and solution.basis is not None
        if not (has_basis and self.workspace.is_lp and solution.status == Status.OPTIMAL):
            return replace(bare, x=self.restore(solution.x))
        x, duals, basis = _undo(self.workspace, solution.x, solution.duals, solution.basis)
        return Solution(solution.status, x, duals, basis, best_bound=solution.best_bound)

    def restore(self, x: Floats) -> Floats:
        """The values of the original columns, for any feasible point of the reduced model."""
        return x if self.workspace is None else _undo(self.workspace, x, None, None)[0]

    def reduce(self, x: Floats) -> Floats:
        """The values of the reduced model's columns, for a point of the original.

        Presolve may discard feasible points, so check the result. With a `solution_number`
        above one it discards no optimum.
        """
        if self.workspace is None or self.kept_columns is None:
            return x
        return self.workspace._redo_all(x)[self.kept_columns]


def presolve(
    model: Model, options: Options, monitor: Monitor, observer: Observer | None = None
) -> Presolved:
    """Run the passes of `options.presolve` on a minimisation.

    `observer` is called after each run of a pass that changed something, with the pass's name
    and the result so far. That result is good only during the call.
    """
    if not options.presolve:
        return Presolved(model)
    # A solve without presolve should not pay for these imports.
    from lpsolve.interfaces.presolve import Outcome, Workspace
    from lpsolve.presolve.loop import Loop
    from lpsolve.presolve.relaxation import SimplexRelaxation

    workspace = Workspace(model, options, monitor, lambda lp: SimplexRelaxation(lp, monitor))
    loop = Loop(workspace, options.presolve, monitor)
    if observer is not None:
        loop.after_change = lambda name: observer(name, _reduced(model, workspace))
    monitor.phase = "presolve"
    outcome = loop.run()
    if outcome is Outcome.INFEASIBLE:
        return Presolved(model, Status.INFEASIBLE)
    if outcome is Outcome.UNBOUNDED:
        return Presolved(model, Status.UNBOUNDED)
    return _reduced(model, workspace) if workspace.changes else Presolved(model)


def _reduced(original: Model, workspace: Workspace) -> Presolved:
    model, rows, columns, _ = workspace.snapshot()
    named = replace(
        model,
        name=original.name,
        objective_name=original.objective_name,
        row_names=KeptNames(original.row_name, original.num_rows, rows, "presolve_row"),
        column_names=KeptNames(
            original.column_name, original.num_columns, columns, "presolve_column"
        ),
    )
    return Presolved(named, None, workspace, columns)


def _undo(
    workspace: Workspace, x: Floats, duals: Floats | None, basis: Basis | None
) -> tuple[Floats, Floats, Basis]:
    if len(x) != workspace.columns_left:
        raise ValueError(f"expected {workspace.columns_left} values, not {len(x)}")
    try:
        return workspace._undo_all(x, duals, basis)
    except (LpSolveError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(f"an undo record of a presolve pass failed: {error!r}") from error
