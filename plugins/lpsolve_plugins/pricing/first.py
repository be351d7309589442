"""The first-index rule: whichever candidate is the variable of lowest index."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.interfaces.simplex_state import SimplexState
else:
    from cython.cimports.lpsolve.interfaces.pricing import PricingRule
    from cython.cimports.lpsolve.interfaces.simplex_state import SimplexState


@cython.cclass
class FirstIndex(PricingRule):
    @cython.ccall
    @cython.exceptval(-2, check=True)
    def choose_leaving(self, state: SimplexState) -> cython.int:
        return state.rows.first(state.basic.data())

    @cython.ccall
    @cython.exceptval(-2, check=True)
    def choose_entering(self, state: SimplexState) -> cython.int:
        return state.columns.first(cython.NULL)
