"""-B3: branch on the column whose value is furthest from a whole number."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class Fraction(BranchingRule):
    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        fractions = candidates.get_fractions()
        candidates.set_scores(np.minimum(fractions, 1 - fractions))
