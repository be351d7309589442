"""The conformance suite for separators. In a pytest file:

class TestMyCuts(SeparatorSuite):
    separator = MyCuts  # a class, an installed name or a path

Every cut that it offers is checked, whether or not the core would have chosen it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import ClassVar

import numpy as np

from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
from lpsolve.interfaces.search import SearchView
from lpsolve.interfaces.separator import CutSink, Separator
from lpsolve.options import Options, PluginChoice
from lpsolve.registry import Kind
from lpsolve.testing._enumeration import exceeds
from lpsolve.testing._outputs import cuts_in
from lpsolve.testing._search import ALONE, SearchSuite, Watch

__all__ = ["SeparatorSuite"]


class _SeparatingRule(BranchingRule):
    """Calls a separator in place of scoring, and drops its cuts."""

    def __init__(self, separator: Separator) -> None:
        self.separator = separator
        self.has_started = False

    def score(self, view: SearchView, candidates: BranchingCandidates) -> None:
        if not self.has_started:
            self.has_started = True
            self.separator.start(view)
        self.separator.separate(view, CutSink(view.problem.num_columns))


class SeparatorSuite(SearchSuite[Separator]):
    separator: ClassVar[PluginChoice]

    _kind, _base, _attribute = Kind.SEPARATOR, Separator, "separator"
    _no_effect = "found no cut that the LP's optimum violates"
    _runs_at_each_node = False

    def test_its_cuts_hold_for_the_whole_tree(self) -> None:
        """A search seldom separates below the root. Here it does at every node."""
        self._runs_at_each_node = True
        try:
            for model in self.models():
                self._solve(model, ALONE)
        finally:
            self._runs_at_each_node = False

    def _with(self, options: Options, watcher: PluginChoice) -> Options:
        if not self._runs_at_each_node:
            return super()._with(options, watcher)
        return replace(options, branching=_SeparatingRule(self._create(watcher)))

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[Separator]:
        create = self._create

        class Watcher(Separator):
            def start(self, view: SearchView) -> None:
                watch.guard(view.problem.model)
                self.plugin = create(choice)
                self.plugin.start(view)

            def separate(self, view: SearchView, sink: CutSink) -> None:
                self.plugin.separate(view, sink)
                _check_cuts(view, sink, watch)

        return Watcher


def _check_cuts(view: SearchView, sink: CutSink, watch: Watch) -> None:
    matrix, uppers = cuts_in(sink)
    cuts = np.zeros((len(uppers), view.problem.num_columns))
    np.add.at(cuts, (matrix.entry_columns(), matrix.index), matrix.value)
    watch.answers.append((cuts.tolist(), uppers.tolist()))
    points = watch.solutions(view, *view.get_global_bounds())
    x = view.get_values()[None, : view.problem.num_columns]
    for cut, upper in zip(cuts, uppers, strict=True):
        size = np.abs(cut).max(initial=0.0) or 1.0
        excluded = points[exceeds(points @ cut / size, upper / size)]
        if len(excluded):
            raise AssertionError(
                f"at depth {view.depth}, the cut {cut} @ x <= {upper} excludes the solution "
                f"{excluded[0]}, which is within the global bounds"
            )
        watch.effects += exceeds(x @ cut / size, upper / size).item()
