"""A pricing rule: the largest violation, discounted for variables that have often moved."""

import numpy as np

from lpsolve.interfaces.pricing import PricingRule
from lpsolve.interfaces.simplex_state import SimplexState
from lpsolve.model import Floats


class LeastUsed(PricingRule):
    def start_dual(self, state: SimplexState) -> None:
        self.moves = np.ones(state.num_variables)  # by variable, since a position changes hands

    def choose_leaving(self, state: SimplexState) -> int:
        if len(self.moves) != state.num_variables:  # a tree search has added or dropped cuts
            self.start_dual(state)
        return largest(state.rows.violations / self.moves[state.basic_variables()])

    def update_dual(self, state: SimplexState) -> None:
        self.moves[[state.entering, state.leaving]] += 1

    def start_primal(self, state: SimplexState) -> None:
        self.start_dual(state)

    def choose_entering(self, state: SimplexState) -> int:
        if len(self.moves) != state.num_variables:
            self.start_primal(state)
        return largest(state.columns.violations / self.moves)

    def update_primal(self, state: SimplexState) -> None:
        self.update_dual(state)


def largest(merits: Floats) -> int:
    return int(merits.argmax()) if merits.any() else -1
