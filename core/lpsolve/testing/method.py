"""The conformance suite for LP methods. In a pytest file:

class TestMyMethod(MethodSuite):
    method = MyMethod  # a class, a factory, an installed name or a path

In a real solve the simplex method takes over from a wrong answer, which would hide it. Here the
method's own answers are checked, on small models whose optima are known by construction.
"""

from __future__ import annotations

import copy
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pytest

from lpsolve import registry
from lpsolve.check.answers import check_lp
from lpsolve.check.verdict import Grade, Verdict
from lpsolve.engine.pipeline import solve
from lpsolve.interfaces.method import LpMethod
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options, PluginChoice
from lpsolve.result import Basis, BasisStatus, Status
from lpsolve.simplex.methods import solve_by_method
from lpsolve.testing._samples import INF, dense_model, planted_lp

__all__ = ["MethodSuite"]

SIZES = ((1, 1), (3, 9), (12, 5), (25, 40), (40, 30))
FREE = (-INF, INF)
# Each with its optimum.
SHAPES = {
    "nothing": (dense_model([], np.empty((0, 0)), FREE), 0),
    "no_rows": (dense_model([1, -2], np.empty((0, 2)), FREE, (1, 3)), -5),
    "no_columns": (dense_model([], np.empty((2, 0)), (-1, 1)), 0),
    "no_objective": (dense_model([0, 0], [[1, 1]], (2, 3)), 0),
    "constant": (dense_model([1, 2], [[1, 1]], (2, INF), objective_constant=5), 7),
    "free_columns": (dense_model([1, 0], [[1, 1], [1, -1]], ([-4, 2], INF), FREE), -1),
    "fixed_column": (dense_model([1, 2], [[1, 1]], (5, INF), ([3, 0], [3, INF])), 7),
    "free_row": (dense_model([1, 2], [[1, 1], [1, -1]], ([2, -INF], INF)), 2),
    "empty_lines": (dense_model([1, 0], [[1, 0], [0, 0]], ([2, -1], INF), FREE), 2),
    "dependent_rows": (dense_model([1, 2], [[1, 1], [2, 2]], ([3, 6], [3, 6])), 3),
    "many_optima": (dense_model([1, 1], [[1, 1]], (2, INF)), 2),
}
INFEASIBLE = {
    "rows": dense_model([1, 2], [[1, 1], [2, 1]], ([5, -INF], [INF, 4])),
    "equations": dense_model([1, 2], [[1, 1], [2, 2]], ([3, 7], [3, 7]), FREE),
    "bounds": dense_model([1, 2], [[1, 1]], (5, INF), (0, 2)),
    "crossed_bounds": dense_model([1, 2], [[1, 1]], (0, INF), ([0, 3], [1, 2])),
    "with_a_ray": dense_model([-1, -1], [[1, -1], [-1, 1]], (1, INF)),
}
UNBOUNDED = {
    "rows": dense_model([-1, -2], [[1, -1], [-2, 1]], (-INF, 4)),
    "far_from_zero": dense_model([1, 0], [[1, 1]], (7, 7), FREE),
    "no_rows": dense_model([1, -2], np.empty((0, 2)), FREE, (1, INF)),
}


class MethodSuite:
    method: ClassVar[PluginChoice]

    @pytest.mark.parametrize("tied_share", [0.0, 0.7], ids=["plain", "degenerate"])
    def test_reaches_the_optimum(self, tied_share: float) -> None:
        for seed, size in enumerate(SIZES):
            model, optimum = planted_lp(seed, *size, tied_share)
            verdict = self._checked(model, Status.OPTIMAL)
            assert verdict.objective == pytest.approx(optimum, rel=1e-6, abs=1e-6)

    @pytest.mark.parametrize("shape", SHAPES)
    def test_takes_every_shape_of_model(self, shape: str) -> None:
        model, optimum = SHAPES[shape]
        assert self._checked(model, Status.OPTIMAL).objective == pytest.approx(optimum, abs=1e-6)

    @pytest.mark.parametrize("cause", INFEASIBLE)
    def test_proves_infeasibility(self, cause: str) -> None:
        self._checked(INFEASIBLE[cause], Status.INFEASIBLE)

    @pytest.mark.parametrize("cause", UNBOUNDED)
    def test_proves_unboundedness(self, cause: str) -> None:
        self._checked(UNBOUNDED[cause], Status.UNBOUNDED)

    def test_a_poor_starting_basis_does_no_harm(self) -> None:
        model, _ = planted_lp(5, 12, 20, 0.2)
        columns = np.where(np.arange(20) < 12, BasisStatus.BASIC, BasisStatus.AT_UPPER)
        basis = Basis(columns.astype(np.int8), np.full(12, BasisStatus.AT_LOWER, np.int8))
        self._checked(model, Status.OPTIMAL, basis=basis)

    def test_stops_when_time_is_up(self) -> None:
        options = Options(method=self._method(), timeout=0)
        answer = solve_by_method(planted_lp(3, 25, 40, 0.0)[0], options, Monitor(options))
        assert answer.status == Status.TIMEOUT, "ask `context.should_stop()` in every iteration"

    def test_counts_its_iterations(self) -> None:
        options = Options(method=self._method())
        monitor = Monitor(options)
        solve_by_method(planted_lp(3, 25, 40, 0.0)[0], options, monitor)
        assert monitor.iterations > 0, "call `context.count_iteration()` in every iteration"

    def test_the_same_solve_gives_the_same_answer(self) -> None:
        """Also for an object that has solved another model, as a user's own may have."""
        model, other = planted_lp(1, 25, 40, 0.7)[0], planted_lp(2, 9, 60, 0.2)[0]
        used = self._method()
        self._checked(other, Status.OPTIMAL, used)
        first = self._checked(model, Status.OPTIMAL).solution.x
        again = self._checked(model, Status.OPTIMAL, used).solution.x
        assert first is not None and again is not None
        assert np.array_equal(first, again), "the method remembers an earlier solve, or has no seed"

    def test_serves_a_whole_solve_with_presolve(self) -> None:
        options = replace(Options.fast(), method=self._method())
        for seed, size in enumerate(SIZES):
            model, optimum = planted_lp(seed, *size, 0.2)
            assert solve(model, options).objective == pytest.approx(optimum, rel=1e-6, abs=1e-6)

    def _method(self) -> LpMethod:
        return registry.create(registry.Kind.METHOD, type(self).method, LpMethod)

    def _checked(
        self,
        model: Model,
        status: Status,
        method: LpMethod | None = None,
        basis: Basis | None = None,
    ) -> Verdict:
        options, lent = Options(method=method or self._method()), copy.deepcopy(model)
        answer = solve_by_method(lent, options, Monitor(options), basis)
        is_unchanged = all(map(np.array_equal, _numbers(lent), _numbers(model)))
        assert is_unchanged, "the method changed the model"
        assert answer.status == status, answer.doubt
        verdict = check_lp(model, answer, options.accuracy)
        assert verdict.grade != Grade.FAILED, verdict.fault
        return verdict


def _numbers(model: Model) -> tuple[Floats, ...]:
    bounds = model.row_lower, model.row_upper, model.column_lower, model.column_upper
    return model.objective, model.matrix.value, *bounds
