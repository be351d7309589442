"""-B0: branch on the lowest-numbered fractional column."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class First(BranchingRule):
    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        candidates.set_scores(np.arange(candidates.count, 0, -1))
