"""The base class of pricing rules.

A dual iteration calls `choose_leaving`, `accept_leaving` and `update_dual`; a primal iteration
calls `choose_entering` and `update_primal`. An iteration may be abandoned before its update, and
a primal one that only moves a variable to its other bound has none. In a tree search the basis
and the number of rows also change between iterations.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.interfaces.simplex_state import SimplexState
    from lpsolve.options import Options
else:
    from cython.cimports.lpsolve.interfaces.simplex_state import SimplexState


@cython.cclass
class PricingRule:
    """Chooses pivots. Override the choices, or keep the weights that the default ones divide by."""

    def configure(self, options: Options) -> None:
        """Take settings from the options of the solve."""

    def start_dual(self, state: SimplexState) -> None:
        """Begin dual iterations from a new basis. All of `state.rows.weights` are one."""

    def choose_leaving(self, state: SimplexState) -> cython.int:
        """A position whose `state.rows.violations` is positive, or -1 if there is none."""
        return state.rows.best()

    def accept_leaving(self, state: SimplexState) -> cython.bint:
        """With `state.inverse_row` known, return False to choose again."""
        return True

    def update_dual(self, state: SimplexState) -> None:
        """Follow the pivot that `state` describes. The basis is still the old one."""

    def start_primal(self, state: SimplexState) -> None:
        """Begin primal iterations from a new basis. All of `state.columns.weights` are one."""

    def choose_entering(self, state: SimplexState) -> cython.int:
        """A variable whose `state.columns.violations` is positive, or -1 if there is none."""
        return state.columns.best()

    def update_primal(self, state: SimplexState) -> None:
        """Follow the pivot that `state` describes. The basis is still the old one."""
