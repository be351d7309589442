"""The conformance suite for branching rules. In a pytest file:

class TestMyRule(BranchingSuite):
    rule = MyRule  # a class, an installed name or a path
"""

from __future__ import annotations

from dataclasses import replace
from typing import ClassVar

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
from lpsolve.interfaces.search import SearchView
from lpsolve.options import BranchingMode, Options, PluginChoice
from lpsolve.registry import Kind
from lpsolve.testing._outputs import scores_of
from lpsolve.testing._search import ALONE, FEW_MODELS, SearchSuite, Watch

__all__ = ["BranchingSuite"]


class BranchingSuite(SearchSuite[BranchingRule]):
    rule: ClassVar[PluginChoice]

    _kind, _base, _attribute = Kind.BRANCHING, BranchingRule, "rule"
    _no_effect = "never preferred one candidate to another"

    def test_works_in_each_branching_mode(self) -> None:
        """Without any, the pseudo-costs are all zero at first."""
        for mode in (BranchingMode(0), *BranchingMode):
            for model in self.models()[:FEW_MODELS]:
                self._solve(model, replace(ALONE, branching_modes=mode))

    def _with(self, options: Options, watcher: PluginChoice) -> Options:
        return replace(options, branching=watcher)

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[BranchingRule]:
        create = self._create

        class Watcher(BranchingRule):
            def __init__(self) -> None:
                self.plugin = create(choice)
                self.uses_pseudo_costs = self.plugin.uses_pseudo_costs

            def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
                watch.guard(view.problem.model)
                self.plugin.score(view, candidates)
                scores = scores_of(candidates)
                if not (np.isfinite(scores) & (scores >= 0)).all():
                    raise AssertionError(f"scores must be finite, and zero or more: {scores}")
                watch.answers.append(scores.tolist())
                watch.effects += scores.min() < scores.max()

        return Watcher
