"""-B2: branch on the column whose present bounds are furthest apart."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView

# An infinite bound counts as this far away.
FAR = 1e30


class Range(BranchingRule):
    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        columns = candidates.get_columns()
        lower, upper = view.get_local_bounds()
        candidates.set_scores(np.minimum(upper[columns] - lower[columns], FAR))
