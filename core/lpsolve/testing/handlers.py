"""The conformance suite of constraint handlers. In a pytest file:

class TestMyHandler(ConstraintHandlerSuite):
    plugin = MyHandler  # a class, an installed name or a path

    def models(self): ...

The handler is asked about every solution of each model, so all columns must be integer, and few.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pytest

from lpsolve.engine.pipeline import solve
from lpsolve.interfaces.constraint_handler import AddedRow, ConstraintHandler, RowSink
from lpsolve.mip.solutions.enforcer import is_broken
from lpsolve.model import Bools, Floats, Model
from lpsolve.native.tolerances import NEGLIGIBLE
from lpsolve.options import Options
from lpsolve.registry import Kind
from lpsolve.result import Status
from lpsolve.testing.search import BARE, SearchSuite
from lpsolve.testing.search_models import knapsacks, stable_set

__all__ = ["ConstraintHandlerSuite"]

MOST_POINTS = 2**17


@dataclass(frozen=True, eq=False)
class Poll:
    """What a handler says of all solutions of a model."""

    points: Floats
    is_accepted: Bools
    is_listed: Bools  # by column
    rows: list[AddedRow]


class ConstraintHandlerSuite(SearchSuite):
    kind, base = Kind.HANDLER, ConstraintHandler

    def models(self) -> Iterable[Model]:
        return [family(seed, 9) for seed in range(3) for family in (knapsacks, stable_set)]

    def test_keeps_the_optimum(self) -> None:
        """The best point that it accepts, however much presolve and the heuristics do."""
        rejections = 0
        for number, model in enumerate(self.models()):
            poll = self._poll(model)
            rejections += int(np.count_nonzero(~poll.is_accepted))
            values = poll.points[poll.is_accepted] @ model.objective + model.objective_constant
            for options in (BARE, Options(), Options.fast()):
                result = solve(model, replace(options, enable=(self._factory(),)))
                assert result.status == (Status.OPTIMAL if len(values) else Status.INFEASIBLE)
                if len(values):
                    best = values.max() if model.maximize else values.min()
                    assert result.objective == pytest.approx(best), f"model {number}"
        assert rejections > 0, "it accepts everything; `models` should give it something to reject"

    def test_its_rows_exclude_nothing_that_it_accepts(self) -> None:
        for number, model in enumerate(self.models()):
            poll = self._poll(model)
            for row, x in itertools.product(poll.rows, poll.points[poll.is_accepted]):
                assert not is_broken(row, x), f"model {number}: {row} excludes {x}"

    def test_looks_only_at_the_columns_that_it_lists(self) -> None:
        for number, model in enumerate(self.models()):
            poll, verdicts = self._poll(model), dict[bytes, bool]()
            for x, verdict in zip(poll.points, poll.is_accepted.tolist(), strict=True):
                first = verdicts.setdefault(x[poll.is_listed].tobytes(), verdict)
                assert verdict == first, f"model {number}: another column decides on {x}"

    def _poll(self, model: Model) -> Poll:
        handler: ConstraintHandler = self._create()
        handler.start(model)
        is_listed = np.isin(np.arange(model.num_columns), handler.columns(model))
        points, verdicts, rows = _solutions(model), [], dict[str, AddedRow]()
        for x in points:
            sink = RowSink(is_listed)
            answer = handler.check(x, sink)
            verdicts.append(answer and not any(is_broken(row, x) for row in sink.rows))
            rows |= {repr(row): row for row in sink.rows}
        return Poll(points, np.array(verdicts, bool), is_listed, list(rows.values()))


def _solutions(model: Model) -> Floats:
    lower, upper = np.ceil(model.column_lower), np.floor(model.column_upper)
    is_plain = model.integer.all() and not (model.sos or model.semicontinuous.any())
    if not (is_plain and math.prod((upper - lower + 1).tolist()) <= MOST_POINTS):
        pytest.fail(f"each model needs plain integer columns, with at most {MOST_POINTS} points")
    points = np.array(list(itertools.product(*map(np.arange, lower, upper + 1))))
    rows = np.zeros((model.num_rows, model.num_columns))
    rows[model.matrix.index, model.matrix.entry_columns()] = model.matrix.value
    activities = points @ rows.T
    misses = np.maximum(model.row_lower - activities, activities - model.row_upper)
    solutions: Floats = points[(misses <= NEGLIGIBLE).all(axis=1)]
    return solutions
