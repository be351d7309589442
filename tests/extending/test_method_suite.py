"""Our LP methods pass the conformance suite, and methods that are broken on purpose fail it."""

from dataclasses import replace

import numpy as np
import pytest

from lpsolve import Basis, Options, PluginError, Status, registry, solve
from lpsolve.interfaces.method import LpMethod, Solution
from lpsolve.testing import method as suite
from support.methods import INTERIOR_POINT, altered, with_fields


class TestSimplex(suite.MethodSuite):
    method = "simplex"


class TestInteriorPoint(suite.MethodSuite):
    method = INTERIOR_POINT


class Crossover(LpMethod):
    def solve(self, model, context):
        point = registry.create(registry.Kind.METHOD, INTERIOR_POINT, LpMethod).solve(
            model, context
        )
        if point.status != Status.OPTIMAL:
            return point
        # A copy, so that the core inspects it as it would any plugin's own answer.
        return replace(context.simplex(model, context.basis_near(model, point.x, point.duals)))


class TestCrossover(suite.MethodSuite):
    method = Crossover


def test_the_example_is_short():
    assert len(INTERIOR_POINT.read_text().splitlines()) < 100


class IgnoresTheContext(LpMethod):
    def solve(self, model, context):
        result = solve(model, Options())
        return Solution(result.status, result.x, result.duals)


class ScalesInPlace(LpMethod):
    def solve(self, model, context):
        answer = context.simplex(model)
        model.objective.setflags(write=True)
        model.objective[:] *= 2
        return answer


class NeedsRows(LpMethod):
    def solve(self, model, context):
        return context.simplex(model) if model.num_rows else Solution(Status.ACCURACY)


class TrustsTheBasis(LpMethod):
    def solve(self, model, context):
        return replace(context.simplex(model), basis=context.basis)


class KeepsStateAcrossSolves(LpMethod):
    solves = 0

    def solve(self, model, context):
        self.solves += 1
        answer = context.simplex(model)
        return replace(answer, x=answer.x * (1 + 1e-14 * self.solves))


OPTIMUM = "test_reaches_the_optimum", (0.0,)
BROKEN = {
    "values": (with_fields(x=lambda x: x + 1e-3, basis=None), *OPTIMUM),
    "signs of duals": (with_fields(duals=np.negative, basis=None), *OPTIMUM),
    "no duals": (with_fields(duals=None), *OPTIMUM),
    "basis": (with_fields(basis=lambda old: Basis(old.columns[::-1], old.rows)), *OPTIMUM),
    "gives up": (altered(lambda _: Solution(Status.ACCURACY)), *OPTIMUM),
    "changes the model": (ScalesInPlace, *OPTIMUM),
    "no proof": (with_fields(farkas=None), "test_proves_infeasibility", ("rows",)),
    "proof": (with_fields(farkas=np.negative), "test_proves_infeasibility", ("rows",)),
    "ray": (with_fields(ray=np.negative), "test_proves_unboundedness", ("rows",)),
    "ray's point": (with_fields(x=np.zeros_like), "test_proves_unboundedness", ("far_from_zero",)),
    "shape": (NeedsRows, "test_takes_every_shape_of_model", ("no_rows",)),
    "start": (TrustsTheBasis, "test_a_poor_starting_basis_does_no_harm", ()),
    "clock": (IgnoresTheContext, "test_stops_when_time_is_up", ()),
    "count": (IgnoresTheContext, "test_counts_its_iterations", ()),
    "state": (KeepsStateAcrossSolves, "test_the_same_solve_gives_the_same_answer", ()),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_the_suite_fails_a_broken_method(fault):
    broken, test, arguments = BROKEN[fault]
    tests = type("Suite", (suite.MethodSuite,), {"method": broken})()
    with pytest.raises((AssertionError, PluginError)):
        getattr(tests, test)(*arguments)
