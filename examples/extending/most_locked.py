"""A branching rule: pseudo-costs, weighted by how many rows a column can break.

lp_solve --branching examples/extending/most_locked.py MODEL
"""

from __future__ import annotations

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
from lpsolve.interfaces.search import SearchView

LEAST_GAIN = 1e-6  # so that a child with no gain does not hide its sibling's


class MostLocked(BranchingRule):
    def __init__(self) -> None:
        self.uses_pseudo_costs = True

    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        columns, fractions = candidates.get_columns(), candidates.get_fractions()
        gains = view.history.gains.to_numpy()[0][columns]
        gains = np.maximum(gains * np.column_stack([fractions, 1 - fractions]), LEAST_GAIN)
        down_locks, up_locks = view.problem.locks()
        candidates.set_scores(gains.prod(axis=1) * (1 + down_locks + up_locks)[columns])
