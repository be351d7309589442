"""A branching rule: take the column that weighs most in the rows that are tight at the node.

    lp_solve --branching examples/extending/active_rows.py MODEL

That moves the LP's solution far, which tends to reach a first solution early. It needs no
objective, so it also serves where pseudo-costs say nothing (Patel and Chinneck, "Active-constraint
variable ordering for faster feasibility of mixed integer linear programs", 2007).
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
from lpsolve.interfaces.search import SearchView

TIGHT = 1e-6


class ActiveRows(BranchingRule):
    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        count = view.problem.num_columns
        rows, lower, upper = view.get_lp_rows()  # each column of this matrix is a row of the LP
        activities = view.get_values()[count:]
        is_tight = np.minimum(activities - lower, upper - activities) < TIGHT

        # Each tight row has one vote, which its columns share by the sizes of their coefficients.
        row_of, sizes = rows.entry_columns(), np.abs(rows.value)
        shares = sizes / np.bincount(row_of, sizes)[row_of]
        votes = np.bincount(rows.index, shares * is_tight[row_of], count)
        candidates.set_scores(votes[candidates.get_columns()])
        view.work += 10 * len(sizes)
