"""Hides rows of a model in a callback, and holds a pool against all solutions."""

import dataclasses

import numpy as np
import pytest

from lpsolve import Status, solve
from support.models import to_matrix, to_scipy
from support.searches import assert_feasible


class Hidden:
    """`model` lacks some rows of `full`. A call returns those that x breaks, or only the first."""

    def __init__(self, full, seed, share=0.6):
        rng = np.random.default_rng([seed, 5])
        is_hidden = rng.random(full.num_rows) < share
        dense = to_scipy(full.matrix).toarray()
        self.full, self.most = full, rng.choice([1, full.num_rows])
        self.rows = dense[is_hidden], full.row_lower[is_hidden], full.row_upper[is_hidden]
        self.model = dataclasses.replace(
            full,
            matrix=to_matrix(dense[~is_hidden]),
            row_lower=full.row_lower[~is_hidden],
            row_upper=full.row_upper[~is_hidden],
            row_kinds=full.row_kinds[~is_hidden],
        )
        self.accepted, self.rejections = [], 0

    def broken(self, x):
        return [
            (dict(enumerate(row)), lower, upper)
            for row, lower, upper in zip(*self.rows, strict=True)
            if not lower - 1e-6 <= row @ x <= upper + 1e-6
        ][: self.most]

    def __call__(self, x):
        assert (x == np.rint(x))[self.full.integer].all()
        rows = self.broken(x)
        self.rejections += bool(rows)
        self.accepted += [] if rows else [x]
        return rows

    def has_accepted(self, x):
        return any(np.allclose(x, point, rtol=1e-12, atol=1e-9) for point in self.accepted)

    def solve(self, options, expected, **keywords):
        """Asserts the status and the objective, and that all was accepted before it counted."""

        def on_incumbent(incumbent):
            assert self.has_accepted(incumbent.x)

        result = solve(self.model, options, lazy=self, on_incumbent=on_incumbent, **keywords)
        assert result.status == expected[0]
        if result.status == Status.OPTIMAL:
            assert result.objective == pytest.approx(expected[1], rel=1e-7, abs=1e-5)
        if len(result.x):
            assert self.has_accepted(result.x)
            assert_feasible(self.full, result.x)
        return result


def assert_is_pool(result, model, objectives, size=None, gap=None):
    """`objectives` has the best one for each choice of the integer columns."""
    expected = sorted(objectives.values())
    if gap is not None and expected:
        edge = expected[0] + gap * max(1, abs(expected[0]))
        expected = [value for value in expected if value <= edge + 1e-9 * max(1, abs(edge))]
    assert result.status == (Status.OPTIMAL if expected else Status.INFEASIBLE)
    assert [each.objective for each in result.solutions] == pytest.approx(expected[:size], abs=1e-5)
    keys = [tuple(each.x[model.integer]) for each in result.solutions]
    assert len(set(keys)) == len(keys)
    for key, each in zip(keys, result.solutions, strict=True):
        assert_feasible(model, each.x)
        assert model.objective @ each.x + model.objective_constant == pytest.approx(each.objective)
        assert each.objective == pytest.approx(objectives[key], abs=1e-5)
