"""-B4: branch on the column whose two children are expected to raise the objective most in sum."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView


class PseudoCost(BranchingRule):
    def __init__(self) -> None:
        self.uses_pseudo_costs = True

    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        gains = view.history.gains.to_numpy()[0][candidates.get_columns()]
        fractions = candidates.get_fractions()
        candidates.set_scores(gains[:, 0] * fractions + gains[:, 1] * (1 - fractions))
