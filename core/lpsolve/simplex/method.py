"""The base class of the dual and the primal simplex method."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import cython

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from lpsolve.interfaces.candidates import Candidates
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.simplex.degeneracy import StallWatch
    from lpsolve.simplex.tableau import Tableau

# After this many numerical troubles in one solve, the factorization pivots more strictly.
TROUBLES_BEFORE_STRICTNESS = cython.declare(cython.int, 5)
STRICT_PIVOT_THRESHOLD = 1e-5
# A solve gives up after this many, plus one for each row.
MAX_TROUBLES = cython.declare(cython.int, 200)


@cython.cclass
class Method:
    def __init__(self, tableau: Tableau, pricing: PricingRule) -> None:
        self.tableau = tableau
        self.pricing = pricing
        self.watch = StallWatch(tableau.settings)
        self.weights_iteration = -1

    def checked_choice(self, choice: cython.int, candidates: Candidates) -> cython.int:
        """A wrong choice must neither reach memory nor end the solve early."""
        if 0 <= choice < candidates.size and candidates.violation[choice] > 0.0:
            return choice
        if choice == -1 and candidates.first(cython.NULL) < 0:
            return choice
        name = type(self.pricing).__name__
        fault = "chose nothing, though there are candidates" if choice == -1 else f"chose {choice}"
        raise PluginError(f"the pricing rule {name} {fault}; it must choose one with a violation")

    def note_trouble(self, kind: str) -> None:
        """Have the basis factorized afresh."""
        tableau = self.tableau
        tableau.has_factors = False
        tableau.troubles += 1
        tableau.monitor.log(5, f"iteration {tableau.iterations}: {kind}")
        if tableau.troubles == TROUBLES_BEFORE_STRICTNESS:
            options = tableau.monitor.options
            threshold = max(options.pivot_threshold, STRICT_PIVOT_THRESHOLD)
            tableau.factorization.configure(replace(options, pivot_threshold=threshold))
        if tableau.settings.perturbs_on_trouble:
            self.watch.wants_perturbation = True

    def must_give_up(self) -> cython.bint:
        return (
            self.watch.is_hopeless or self.tableau.troubles > MAX_TROUBLES + self.tableau.num_rows
        )
