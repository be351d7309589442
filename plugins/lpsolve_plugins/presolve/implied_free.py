"""-presolvef: releases the bounds of a continuous column when the rows imply both of them.

A free column enters the basis once and never leaves it. In an LP, a column that could be zero
strictly between its bounds keeps one of them, so that it has a bound to rest on.
"""

from __future__ import annotations

import math

import numpy as np

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage, Workspace

OPERATIONS_PER_CALL = 50  # what a call from Python costs, in the workspace's units


class ImpliedFree(PresolvePass):
    # Other passes learn less from a column without bounds.
    stage = Stage.FINAL

    def run(self, workspace: Workspace) -> Outcome:
        model, _, columns, protected = workspace.snapshot()
        bounded = np.isfinite(model.column_lower) | np.isfinite(model.column_upper)
        # One at a time: a released bound can no longer imply another.
        for column in columns[bounded & ~model.integer & ~protected].tolist():
            if workspace.spend(OPERATIONS_PER_CALL):
                break
            if workspace.is_upper_implied(column) and workspace.is_lower_implied(column):
                lower, upper = workspace.column_bounds(column)
                if not (workspace.is_lp and lower < 0 < upper):
                    workspace.release_bounds(column)
                elif math.isfinite(lower):
                    workspace.set_column_bounds(column, lower, math.inf)
        return workspace.outcome()
