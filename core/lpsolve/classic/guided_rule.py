"""A branching rule whose choices a program can overrule, in the terms of its own model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lpsolve import registry
from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.mip.job import SearchJob
    from lpsolve.options import PluginChoice


class GuidedRule(BranchingRule):
    """Stands for another rule as `Options.branching`. Override `column`, `goes_up`, or both.

    Columns are numbered as in the model that the search is given: the user's, without presolve.
    """

    def __init__(self, rule: PluginChoice, is_asked: bool = True) -> None:
        """Unless it `is_asked`, it only keeps `depth`."""
        self._rule = registry.create(registry.Kind.BRANCHING, rule, BranchingRule)
        self._is_asked = is_asked
        self.uses_pseudo_costs = self._rule.uses_pseudo_costs
        self.depth = 0  # of the deepest node that a split of an integer column has made

    def column(self, fractional: list[int]) -> int | None:
        """The column to branch on. Any that is not among these leaves the choice to the rule."""
        return None

    def goes_up(self, column: int, value: float) -> bool | None:
        """Whether the child that rounds up comes first. None leaves that to the options."""
        return None

    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        self._rule.score(view, candidates)

    def overrule(self, state: Any, chosen: int) -> tuple[int, bool | None]:
        """The search calls this with the rule's choice, in its own numbering."""
        self.depth = max(self.depth, state.depth + 1)
        if not self._is_asked:
            return chosen, None
        job: SearchJob = state.host.job
        present = {job.first_column(j): j for j in state.get_fractional().tolist()}
        present.pop(-1, None)
        wanted = self.column(list(present)) if present else None
        chosen = chosen if wanted is None else present.get(wanted, chosen)
        column = job.first_column(chosen)
        return chosen, None if column < 0 else self.goes_up(column, state.get_values()[chosen])
