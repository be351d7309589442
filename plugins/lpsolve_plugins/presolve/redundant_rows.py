"""-presolver: removes inequalities that the simplex method shows no feasible point to reach.

Phase 1 gives a feasible point. Each row that is slack there is then pushed as far towards its
bound as the LP allows; each point on the way clears the rows that it reaches. The feasible set is
convex, so the rows that none of it touches can all go at once. In an integer model the duals
must prove that a row is not reached; an LP's answer is proven on the original model anyway.
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage, Workspace
from lpsolve.model import Floats

# A row must stay clear of its bound by this share of its size: far more than an LP's error.
CLEARANCE = 1e-4
# Each row costs an LP, so on a large model only the first rows are examined.
MOST_WORK = 30_000_000
LARGEST_MODEL = 200_000  # in nonzeros; beyond it, phase 1 alone would exceed the budget


class RedundantRows(PresolvePass):
    stage = Stage.FINAL

    def run(self, workspace: Workspace) -> Outcome:
        if workspace.nonzeros > LARGEST_MODEL:
            return Outcome.DID_NOT_RUN
        model, rows, _, _ = workspace.snapshot()
        # Two lines: the rows, and the rows negated, so that each bound is an upper one.
        signs = np.array([[1.0], [-1.0]])
        bounds = np.array([model.row_upper, -model.row_lower])
        unproven = np.isfinite(bounds) & (model.row_lower != model.row_upper)
        if not (unproven.any() and model.num_columns):
            return Outcome.FOUND_NOTHING
        sizes = np.bincount(model.matrix.index, np.abs(model.matrix.value), model.num_rows)
        limits = bounds - CLEARANCE * (sizes + np.abs(np.where(unproven, bounds, 0.0)))
        reached = model.row_lower == model.row_upper
        relaxation = workspace.relax(model)

        def visit(costs: Floats) -> bool:
            x = relaxation.minimize(costs)
            if x is not None:
                reached[np.any(signs * model.matrix.times(x) >= limits, axis=0)] = True
            return x is not None

        if not visit(np.zeros(model.num_columns)):
            return Outcome.FOUND_NOTHING
        for place, side in np.argwhere(unproven.T).tolist():
            if relaxation.work > MOST_WORK or workspace.spend(1):
                break
            if not reached[place]:
                weights = np.zeros(model.num_rows)
                # A power of two, so that the costs are exactly a multiple of the row.
                scale = 2.0 ** -np.frexp(sizes[place])[1]
                weights[place] = -signs[side, 0] * scale
                costs = model.matrix.transpose_times(weights)
                if visit(costs) and not reached[place]:
                    unproven[side, place] = not workspace.is_lp and (
                        relaxation.proven_minimum(costs) <= -scale * bounds[side, place]
                    )
        for row in rows[~reached & ~unproven.any(axis=0)].tolist():
            workspace.remove_row(row)
        return workspace.outcome()
