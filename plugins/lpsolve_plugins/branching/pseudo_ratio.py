"""-B6: branch for the best expected rise of the objective per fractional column left."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView

# The weaker child decides how large the subtree gets; the other counts for this much.
BETTER_CHILD_WEIGHT = 1 / 6


class PseudoRatio(BranchingRule):
    def __init__(self) -> None:
        self.uses_pseudo_costs = True

    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        columns, fractions = candidates.get_columns(), candidates.get_fractions()
        distances = np.column_stack([fractions, 1 - fractions])
        gains = view.history.gains.to_numpy()[0][columns] * distances
        left = np.maximum(candidates.count - view.history.settled.to_numpy()[0][columns], 1.0)
        ratios = gains / left
        candidates.set_scores(ratios.min(axis=1) + BETTER_CHILD_WEIGHT * ratios.max(axis=1))
