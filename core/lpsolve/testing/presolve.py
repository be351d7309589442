"""The conformance suite for presolve passes. In a pytest file:

class TestMyPass(PresolveSuite):
    passes = (MyPass,)  # classes, instances or installed names
    examples = (model,)  # minimisations that it reduces, if the random ones are not enough

Each model is solved with and without the passes. For an LP, the restored answer must also meet
the optimality conditions of the original model, with a valid basis.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from lpsolve.model import Bytes, Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options, PluginChoice
from lpsolve.presolve.run import Presolved, presolve
from lpsolve.result import BasisStatus, Status
from lpsolve.solution import Solution
from lpsolve.testing.presolve_models import random_lp, random_mip, random_special_mip

__all__ = ["PresolveSuite", "assert_keeps_optimum"]

# Relative to one plus the size of the numbers compared.
TOLERANCE = 1e-6
# Beside these, a pass meets rows and columns that were removed, and bounds that moved.
COMPANIONS = ("rows", "columns", "dual_fixing", "doubletons", "substitution", "parallel_rows")


class PresolveSuite:
    passes: ClassVar[Sequence[PluginChoice]]
    examples: ClassVar[Sequence[Model]] = ()
    seeds: ClassVar[int] = 60  # random models of each kind

    def test_reduces_something(self) -> None:
        """Without this, the other tests would say nothing."""
        models = (*self.examples, *self._draw(random_lp), *self._draw(random_mip))
        assert any(_presolve(model, self.passes).model is not model for model in models), (
            "the passes change none of the models: give the suite some `examples`"
        )

    def test_examples(self) -> None:
        _check_each(self.examples, self.passes)

    def test_lps_come_back_with_an_optimal_basis(self) -> None:
        _check_each(self._draw(random_lp), self.passes)

    def test_integer_models_keep_their_optimum(self) -> None:
        _check_each(self._draw(random_mip), self.passes)

    def test_semicontinuous_and_sos_columns_keep_their_meaning(self) -> None:
        _check_each(self._draw(random_special_mip), self.passes)

    def test_beside_other_passes(self) -> None:
        models = (*self.examples, *self._draw(random_lp), *self._draw(random_mip))
        _check_each(models, (*self.passes, *COMPANIONS))

    def test_tied_optima_survive_when_asked_for(self) -> None:
        for model in (*self.examples, *self._draw(random_mip)):
            for x in _some_optima(model):
                assert_keeps_optimum(model, self.passes, x)

    def _draw(self, kind: Callable[[int], Model]) -> list[Model]:
        return [_drawn(kind, seed) for seed in range(self.seeds)]


def assert_keeps_optimum(model: Model, passes: Sequence[PluginChoice], x: Floats) -> None:
    """Fail, naming the pass, at the first run that excludes `x`, an optimum of a minimisation.

    The passes run as they do for `-n 2`, when they may not choose among tied optima.
    """

    def check(name: str, so_far: Presolved) -> None:
        point = so_far.reduce(x)
        fault = _infeasibility(so_far.model, point)
        assert not fault, f"the pass {name} excludes an optimum: {fault}"
        same_cost = _close(_objective(so_far.model, point), _objective(model, x))
        assert same_cost, f"the pass {name} changes the cost of an optimum"
        comes_back = np.allclose(so_far.restore(point), x, TOLERANCE, TOLERANCE)
        assert comes_back, f"the pass {name} excludes an optimum: postsolve gives another"

    options = Options(presolve=tuple(passes), solution_number=2)
    status = presolve(model, options, Monitor(options), check).status
    assert status is None, f"presolve calls a model with an optimum {status.name}"


def check_passes(model: Model, passes: Sequence[PluginChoice]) -> None:
    """Fail unless presolve, solve and postsolve give a right answer to a minimisation."""
    presolved = _presolve(model, passes)
    if presolved.model is model and presolved.status is None:
        return
    expected = _reference(model)
    if presolved.status is not None:
        allowed = (Status.INFEASIBLE, presolved.status)
        assert expected.status in allowed, f"{expected.status.name} became {presolved.status.name}"
        return
    reduced = solve_unchecked(presolved.model)
    assert reduced.status == expected.status, f"{expected.status.name} became {reduced.status.name}"
    if expected.status == Status.OPTIMAL:
        assert expected.x is not None
        check_restored(presolved, model, reduced, _objective(model, expected.x))


def check_restored(presolved: Presolved, model: Model, reduced: Solution, optimum: float) -> None:
    """Fail unless postsolve turns an optimum of the reduced model into one of `model`."""
    assert reduced.x is not None
    value = _objective(presolved.model, reduced.x)
    assert _close(value, optimum), f"the optimum {optimum} became {value}"
    restored = presolved.postsolve(reduced)
    for x in (restored.x, presolved.restore(reduced.x)):
        assert x is not None
        fault = _infeasibility(model, x)
        assert not fault, f"after postsolve, {fault}"
        assert _close(_objective(model, x), optimum), "postsolve changes the objective's value"
    if model.is_lp:
        _check_basis(model, restored)


def solve_unchecked(model: Model) -> Solution:
    """Without the pipeline, which would repair a bad basis and so hide it."""
    options = Options()
    if model.is_lp:
        from lpsolve.simplex.solve import solve_lp

        return solve_lp(model, options, Monitor(options))
    from lpsolve.mip.solve import solve_mip

    return solve_mip(model, options, Monitor(options))


_reference = functools.lru_cache(maxsize=1024)(solve_unchecked)


@functools.lru_cache(maxsize=1024)
def _drawn(kind: Callable[[int], Model], seed: int) -> Model:
    return replace(kind(seed), name=f"{kind.__name__}({seed})")


@functools.lru_cache(maxsize=1024)
def _some_optima(model: Model) -> list[Floats]:
    """Optima at opposite ends of the ties, found by tilting the objective slightly."""
    best = _reference(model)
    if best.status != Status.OPTIMAL or best.x is None:
        return []
    optima = [best.x]
    tilt = 1e-3 * np.random.default_rng(0).uniform(0.5, 1, model.num_columns)
    for sign in (1, -1):
        tied = solve_unchecked(replace(model, objective=model.objective + sign * tilt))
        if tied.status == Status.OPTIMAL and tied.x is not None:
            optima += [tied.x] * _close(_objective(model, tied.x), _objective(model, best.x))
    return optima


def _presolve(model: Model, passes: Sequence[PluginChoice]) -> Presolved:
    options = Options(presolve=tuple(passes))
    return presolve(model, options, Monitor(options))


def _check_each(models: Iterable[Model], passes: Sequence[PluginChoice]) -> None:
    for model in models:
        try:
            check_passes(model, passes)
        except AssertionError as failure:
            failure.add_note(f"The model is {model.name or 'an example'}.")
            raise


def _objective(model: Model, x: Floats) -> float:
    return float(model.objective @ x) + model.objective_constant


def _close(first: float, second: float) -> bool:
    return abs(first - second) <= TOLERANCE * (1 + abs(second))


def _absolute(model: Model) -> Model:
    return replace(model, matrix=replace(model.matrix, value=np.abs(model.matrix.value)))


def _infeasibility(model: Model, x: Floats) -> str:
    """What is wrong with a point, or an empty string."""
    activity = model.matrix.times(x)
    row_slack = TOLERANCE * (1 + _absolute(model).matrix.times(np.abs(x)))
    slack = TOLERANCE * (1 + np.abs(x))
    nonzero = np.abs(x) > TOLERANCE
    inside = (x >= model.column_lower - slack) & (x <= model.column_upper + slack)
    faults = {
        "row {} is violated": (activity < model.row_lower - row_slack)
        | (activity > model.row_upper + row_slack),
        "column {} is out of bounds": ~inside & (nonzero | ~model.semicontinuous),
        "column {} is not whole": model.integer & (np.abs(x - np.rint(x)) > TOLERANCE),
    }
    for fault, where in faults.items():
        if where.any():
            return fault.format(where.argmax())
    for sos in model.sos:
        places = np.flatnonzero(nonzero[list(sos.columns)])
        if len(places) and places[-1] - places[0] >= sos.order:
            return f"the set {sos.name} is violated"
    return ""


def _check_basis(model: Model, solution: Solution) -> None:
    x, duals, basis = solution.x, solution.duals, solution.basis
    assert x is not None and duals is not None and basis is not None
    absolute = _absolute(model).matrix
    reduced_costs = model.objective - model.matrix.transpose_times(duals)
    reduced_costs /= 1 + absolute.transpose_times(np.abs(duals))
    bounds, row_bounds = (
        (model.column_lower, model.column_upper),
        (model.row_lower, model.row_upper),
    )
    _check_statuses("column", basis.columns, x, np.abs(x), bounds, reduced_costs)
    activity, sizes = model.matrix.times(x), absolute.times(np.abs(x))
    _check_statuses("row", basis.rows, activity, sizes, row_bounds, duals)

    columns, rows = basis.columns == BasisStatus.BASIC, basis.rows != BasisStatus.BASIC
    assert columns.sum() == rows.sum(), "the basis has the wrong size"
    if rows.any():
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        matrix = model.matrix
        whole = csc_array((matrix.value, matrix.index, matrix.start), (len(rows), len(columns)))
        try:
            pivots = np.abs(splu(whole[:, columns][rows]).U.diagonal())
        except RuntimeError:
            pivots = np.zeros(1)
        assert pivots.min() > 1e-11, "the basis is singular"


def _check_statuses(
    kind: str,
    statuses: Bytes,
    values: Floats,
    sizes: Floats,
    bounds: tuple[Floats, Floats],
    duals: Floats,
) -> None:
    basic = statuses == BasisStatus.BASIC
    free = np.isinf(bounds[0]) & np.isinf(bounds[1])
    stated = np.choose(statuses, [values, bounds[0], bounds[1], np.where(free, 0.0, np.inf)])
    faults = {
        "is not where its status says": np.abs(values - stated) > TOLERANCE * (1 + sizes),
        "is basic, but has a dual": basic & (np.abs(duals) > TOLERANCE),
        "has a dual of the wrong sign": ((duals > TOLERANCE) & (statuses != BasisStatus.AT_LOWER))
        | ((duals < -TOLERANCE) & (statuses != BasisStatus.AT_UPPER)),
    }
    for fault, where in faults.items():
        assert not where.any(), f"after postsolve, {kind} {where.argmax()} {fault}"
