"""A script's say in the branching: weights, directions and two callbacks."""

from __future__ import annotations

import math

from lpsolve.classic import GuidedRule
from lpsolve55.constants import BRANCH_AUTOMATIC, BRANCH_CEILING, BRANCH_DEFAULT
from lpsolve55.problem import Problem
from lpsolve55.values import as_whole

INTEGER_COLUMNS = 1  # the kind of column that the node callback is asked for


class Guide(GuidedRule):
    def __init__(self, lp: Problem, rule: object) -> None:
        self._lp = lp
        self._columns = list(lp.draft.columns.all)
        self.has_say = bool(
            lp.draft.weights
            or lp.callbacks.keys() & {"node", "branch"}
            or any(column.branch != BRANCH_DEFAULT for column in self._columns)
        )
        super().__init__(rule, self.has_say)

    def column(self, fractional: list[int]) -> int | None:
        number = self._lp.call_back("node", INTEGER_COLUMNS)
        if number is not None and (wanted := as_whole(number) - 1) in fractional:
            return wanted
        if weights := self._lp.draft.weights:
            return min(fractional, key=lambda j: weights.get(self._columns[j], math.inf))
        return None

    def goes_up(self, column: int, value: float) -> bool | None:
        if "branch" in self._lp.callbacks:
            return not self._lp.call_back("branch", column + 1)
        branch = self._columns[column].branch
        if branch == BRANCH_AUTOMATIC:
            return bool(value % 1 > 0.5)
        return None if branch == BRANCH_DEFAULT else branch == BRANCH_CEILING
