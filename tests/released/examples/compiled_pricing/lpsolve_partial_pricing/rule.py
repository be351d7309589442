"""Partial pricing: go round the candidates, and take the best of the next few that are violated."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.interfaces.candidates import Candidates
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.interfaces.simplex_state import SimplexState
else:
    from cython.cimports.lpsolve.interfaces.candidates import Candidates
    from cython.cimports.lpsolve.interfaces.pricing import PricingRule
    from cython.cimports.lpsolve.interfaces.simplex_state import SimplexState

# Fewer make an iteration cheaper, and the choice worse.
COMPARED = cython.declare(cython.int, 20)


@cython.cclass
class PartialPricing(PricingRule):
    place: cython.int  # where the last search stopped

    # Each method repeats the exception clause that it has in lpsolve/interfaces/pricing.pxd.
    @cython.ccall
    def configure(self, options: object) -> cython.void:
        self.place = 0

    @cython.ccall
    @cython.exceptval(-2, check=True)
    def choose_leaving(self, state: SimplexState) -> cython.int:
        return self._search(state.rows)

    @cython.ccall
    @cython.exceptval(-2, check=True)
    def choose_entering(self, state: SimplexState) -> cython.int:
        return self._search(state.columns)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _search(self, candidates: Candidates) -> cython.int:
        violation = candidates.violation.data()
        chosen: cython.int = -1
        compared: cython.int = 0
        visited: cython.int = 0
        while visited < candidates.size and compared < COMPARED:
            self.place = self.place + 1 if self.place + 1 < candidates.size else 0
            visited += 1
            if violation[self.place] > 0:
                compared += 1
                if chosen < 0 or violation[self.place] > violation[chosen]:
                    chosen = self.place
        candidates.work += visited
        return chosen
