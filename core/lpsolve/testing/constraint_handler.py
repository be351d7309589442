"""The conformance suite for constraint handlers. In a pytest file:

class TestMyHandler(ConstraintHandlerSuite):
    handler = MyHandler  # a class, an installed name or a path

    def models(self):
        return [lpsolve.read("small.lp")]

The handler's own verdicts define its constraint. The suite asks for them outside any search, and
holds the handler's rows, its columns and the answers of real solves against them.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lpsolve import registry
from lpsolve.interfaces.constraint_handler import AddedRow, ConstraintHandler, RowSink
from lpsolve.mip.solutions.enforcer import is_broken
from lpsolve.model import Bools, Floats, Model
from lpsolve.options import Options, PluginChoice
from lpsolve.registry import Kind
from lpsolve.result import Result
from lpsolve.testing._enumeration import exceeds, list_solutions
from lpsolve.testing._search import SearchSuite, Watch

__all__ = ["ConstraintHandlerSuite"]

# Of a model with more solutions, the handler is shown this many, evenly spread from best to worst.
SAMPLE = 300


class _Verdict(NamedTuple):
    accepts: bool
    rows: list[AddedRow]


class _Judge:
    """Asks about each point as if it were the first of a solve, since no row has been added."""

    def __init__(self, handler: ConstraintHandler, model: Model, options: Options) -> None:
        self.handler, self.model = handler, model
        handler.configure(options)
        handler.start(model)
        self.is_listed = np.isin(np.arange(model.num_columns), handler.columns(model))
        self.solutions = list_solutions(model)
        count = len(self.solutions.points)
        self.sample = np.linspace(0, count - 1, min(count, SAMPLE)).astype(int)

    def verdict(self, x: Floats) -> _Verdict:
        sink, point = RowSink(self.is_listed), x.copy()
        point.flags.writeable = False
        self.handler.start(self.model)
        answer = self.handler.check(point, sink)
        assert isinstance(answer, bool | np.bool_), f"`check` gave {answer!r}, not True or False"
        cuts_off = any(is_broken(row, x) for row in sink.rows)
        assert answer or cuts_off or not sink.rows, f"{x} is rejected, but meets the added rows"
        return _Verdict(bool(answer) and not cuts_off, sink.rows)

    def accepted(self) -> Floats:
        points: Floats = self.solutions.points[self.sample]
        return points.compress([self.verdict(x).accepts for x in points], axis=0)

    def twins(self, columns: Bools) -> Iterator[tuple[Floats, Floats]]:
        """Pairs of different solutions that agree in these columns."""
        points, rng = self.solutions.points, np.random.default_rng(0)
        groups = np.unique(points * columns, axis=0, return_inverse=True)[1].ravel()
        for number in self.sample:
            others = np.flatnonzero(groups == groups[number])
            if len(others) > 1:
                yield points[number], points[rng.choice(others[others != number])]


class ConstraintHandlerSuite(SearchSuite[ConstraintHandler]):
    handler: ClassVar[PluginChoice]

    _kind, _base, _attribute = Kind.HANDLER, ConstraintHandler, "handler"
    _no_effect = "rejected no solution"
    _is_reused = True

    def test_accepts_some_solution(self) -> None:
        assert any(next(self._acceptable(model), None) for model in self.models())

    def test_its_rows_exclude_no_point_that_it_accepts(self) -> None:
        for judge in self._judges():
            accepted = judge.accepted()
            for x in judge.solutions.points[judge.sample]:
                _check_rows(judge.verdict(x).rows, accepted)

    def test_looks_only_at_the_columns_that_it_lists(self) -> None:
        for judge in self._judges():
            for x, twin in judge.twins(judge.is_listed):
                assert judge.verdict(x).accepts == judge.verdict(twin).accepts, (
                    f"{x} and {twin} get different verdicts, but agree in all of `columns`"
                )

    def test_a_rejection_without_rows_rests_on_whole_values(self) -> None:
        for judge in self._judges():
            for x, twin in judge.twins(judge.model.integer):
                verdict = judge.verdict(x)
                assert verdict.accepts or verdict.rows or not judge.verdict(twin).accepts, (
                    f"rejecting {x} without a row also rejects {twin}, which it accepts"
                )

    def test_forbids_only_presolve_passes(self) -> None:
        forbids = self._create().forbids
        assert isinstance(forbids, tuple | list), "`forbids` must be a tuple of names"
        for name in forbids:
            registry.find(Kind.PRESOLVE, name)

    def _judges(self) -> Iterator[_Judge]:
        return (
            _Judge(self._create(), model, Options(parameters=self.parameters))
            for model in self.models()
        )

    def _acceptable(self, model: Model) -> Iterator[tuple[Floats, float]]:
        judge = _Judge(self._create(), model, Options(parameters=self.parameters))
        listed = zip(judge.solutions.points, judge.solutions.costs, strict=True)
        return ((x, cost) for x, cost in listed if judge.verdict(x).accepts)

    def _run(
        self,
        model: Model,
        options: Options,
        start: Floats | None = None,
        choice: PluginChoice | None = None,
    ) -> tuple[Watch, Result]:
        watch, result = super()._run(model, options, start, choice)
        if result.has_solution:
            assert (
                _Judge(self._create(), model, Options(parameters=self.parameters))
                .verdict(result.x)
                .accepts
            ), f"it accepted the answer {result.x} in the search, and rejects it when asked anew"
        return watch, result

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[ConstraintHandler]:
        plugin = self._create(choice)

        class Watcher(ConstraintHandler):
            def configure(self, options: Options) -> None:
                plugin.configure(options)

            def start(self, model: Model) -> None:
                plugin.start(model)
                self.forbids = plugin.forbids

            def columns(self, model: Model) -> ArrayLike:
                return plugin.columns(model)

            def check(self, x: Floats, rows: RowSink) -> bool:
                answer = plugin.check(x, rows)
                watch.answers.append((x.tolist(), answer, repr(rows.rows)))
                watch.effects += not answer or any(is_broken(row, x) for row in rows.rows)
                return answer

        return Watcher


def _check_rows(rows: list[AddedRow], accepted: Floats) -> None:
    for row in rows:
        activities = accepted[:, row.columns] @ row.coefficients
        lost = accepted[exceeds(activities, row.upper) | exceeds(-activities, -row.lower)]
        assert not len(lost), f"{row} excludes {lost[0]}, which the handler accepts"
