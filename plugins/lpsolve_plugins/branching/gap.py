"""-B1: branch on the column whose value is furthest from the nearer of its present bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView

# An infinite bound counts as this far away.
FAR = 1e30


class Gap(BranchingRule):
    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        columns = candidates.get_columns()
        lower, upper = view.get_local_bounds()
        values = view.get_values()[columns]
        distances = np.minimum(values - lower[columns], upper[columns] - values)
        candidates.set_scores(np.clip(distances, 0.0, FAR))
