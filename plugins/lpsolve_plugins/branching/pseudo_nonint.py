"""-B5, the default: pseudo-costs, with a bonus for leaving fewer columns fractional."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
    from lpsolve.interfaces.search import SearchView
else:
    from cython.cimports.lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
    from cython.cimports.lpsolve.interfaces.search import SearchView

# Making every fractional column whole would raise a score by this share.
BONUS = cython.declare(cython.double, 0.1)


@cython.cclass
class PseudoNonint(BranchingRule):
    def __init__(self) -> None:
        self.uses_pseudo_costs = True

    @cython.ccall
    def score(self, view: SearchView, candidates: BranchingCandidates) -> cython.void:
        history = view.history
        for k in range(candidates.count):
            column = candidates.columns[k]
            fewer = history.settled.expected(2 * column) + history.settled.expected(2 * column + 1)
            share = min(max(fewer / (2 * candidates.count), -1.0), 1.0)
            score = history.score(column, candidates.fractions[k])
            candidates.scores[k] = score * (1 + BONUS * share)
