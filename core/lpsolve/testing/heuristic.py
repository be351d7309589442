"""The conformance suite for heuristics. In a pytest file:

class TestMyHeuristic(HeuristicSuite):
    heuristic = MyHeuristic  # a class, an installed name or a path

No clock is read. How long a run takes is told by its work, and by the calls that it makes.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from types import FrameType
from typing import ClassVar

import numpy as np

from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.search import SearchView
from lpsolve.mip.root import QUICK_LP_ENTRIES
from lpsolve.mip.tree.schedule import LEAST_BUDGET
from lpsolve.model import Model
from lpsolve.model_arrays import as_matrix
from lpsolve.options import PluginChoice
from lpsolve.registry import Kind
from lpsolve.testing._enumeration import dense_rows
from lpsolve.testing._search import ALONE, FEW_MODELS, SearchSuite, Watch

__all__ = ["HeuristicSuite"]

# On models this small, a run that goes on for this many calls, or this much work, has not returned
# "soon". The work allows for a nested search, whose setting up costs two least budgets and more.
SPARE_CALLS = 20_000
SPARE_WORK = 10 * LEAST_BUDGET
CALLS_BETWEEN_CHECKS = 500
# The calls below these are those of an import or of the core, and not the heuristic's own.
FOREIGN = ("_find_and_load", "submit", "solve_subproblem", "solve_variant")


class HeuristicSuite(SearchSuite[Heuristic]):
    heuristic: ClassVar[PluginChoice]

    _kind, _base, _attribute = Kind.HEURISTIC, Heuristic, "heuristic"
    _no_effect = "found no better solution"
    _has_no_budget = False

    def test_says_when_it_runs(self) -> None:
        heuristic = self._create()
        assert isinstance(heuristic.timing, Timing) and heuristic.timing, "it has no `timing`"
        assert 0 < heuristic.effort < math.inf, "`effort` must be a positive share"

    def test_returns_soon_when_its_budget_is_spent(self) -> None:
        self._has_no_budget = True
        try:
            list(self._watches())
        finally:
            self._has_no_budget = False

    def test_needs_no_lp_solution_if_it_runs_before_one(self) -> None:
        list(self._watches_before_lp())

    def _watches(self) -> Iterator[Watch]:
        yield from super()._watches()
        yield from self._watches_before_lp()

    def _watches_before_lp(self) -> Iterator[Watch]:
        if Timing.BEFORE_LP in self._create().timing:
            for model in self.models()[:FEW_MODELS]:
                yield self._run(_enlarged(model), replace(ALONE, stop_at_first=True))[0]

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[Heuristic]:
        create, has_no_budget = self._create, self._has_no_budget

        class Watcher(Heuristic):
            effort = 1.0  # or a small tree would end before its turn

            def __init__(self) -> None:
                self.plugin = create(choice)
                self.timing, self.runs_nested = self.plugin.timing, self.plugin.runs_nested

            def run(self, view: SearchView) -> None:
                watch.guard(view.problem.model)
                while has_no_budget and not view.should_stop():
                    view.work += LEAST_BUDGET
                cutoff, meter = view.cutoff, _Meter(view)
                meter.run(self.plugin)
                watch.answers.append((view.cutoff, view.total_work()))
                watch.effects += view.cutoff < cutoff and not view.nested

        return Watcher


class _Meter:
    """Counts the calls of one run, and breaks it off if it would not end by itself."""

    def __init__(self, view: SearchView) -> None:
        self.view = view
        self.first_work = view.total_work()
        self.calls = self.foreign_depth = 0
        self.stop: tuple[int, int] | None = None  # the calls and work when it should have stopped

    def run(self, heuristic: Heuristic) -> None:
        self._check()
        previous = sys.getprofile()
        sys.setprofile(self._count)
        try:
            heuristic.run(self.view)
        finally:
            sys.setprofile(previous)
        self._check()

    def _count(self, frame: FrameType, event: str, _: object) -> None:
        if frame.f_code.co_name in FOREIGN:
            self.foreign_depth += (event == "call") - (event == "return")
        elif not self.foreign_depth and event in ("call", "c_call"):
            self.calls += 1
            if self.calls % CALLS_BETWEEN_CHECKS == 0:
                self._check()

    def _check(self) -> None:
        work = self.view.total_work()
        if self.stop is None and self.view.should_stop():
            self.stop = self.calls, work
        if self.stop and (
            self.calls > self.stop[0] + SPARE_CALLS or work > self.stop[1] + SPARE_WORK
        ):
            raise AssertionError("the heuristic goes on long after `view.should_stop()` is true")
        if work < self.first_work or self.calls > SPARE_CALLS + work - self.first_work:
            raise AssertionError("the heuristic does not add its operations to `view.work`")


def _enlarged(model: Model) -> Model:
    """The same model with its rows repeated, as only a large one has heuristics before its LP."""
    copies = 2 * QUICK_LP_ENTRIES // max(model.num_nonzeros, 1) + 1
    return replace(
        model,
        matrix=as_matrix("matrix", np.tile(dense_rows(model), (copies, 1)), model.num_columns),
        row_lower=np.tile(model.row_lower, copies),
        row_upper=np.tile(model.row_upper, copies),
        row_kinds=np.tile(model.row_kinds, copies),
        row_names=(),
    )
