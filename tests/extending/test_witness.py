"""`search_with_witness` takes the user's own model, and names the step that loses its optimum."""

from dataclasses import replace

import pytest

import lpsolve
from lpsolve import Model, ModelError, Options, Status
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.interfaces.propagator import Propagator
from lpsolve.interfaces.separator import Separator
from lpsolve.testing import OptimumExcludedError, search_with_witness
from lpsolve.testing._enumeration import list_solutions
from lpsolve.testing._search_models import search_models

BARE = Options(cuts=False, heuristics=False, propagation=False)
# The LP takes b and c, and a part of a. The optimum leaves a out.
TRIP = Model.from_arrays(
    [10, 9, 8],
    [[14, 12, 9]],
    row_upper=22,
    column_upper=1,
    integer=True,
    maximize=True,
    objective_constant=5,
    column_names=["a", "b", "c"],
)
BEST = [0, 1, 1]


@pytest.mark.parametrize("options", [None, Options.fast(), BARE, Options(relative_gap=0.5)])
def test_a_right_search_keeps_the_optimum(options):
    for model in search_models()[:-1]:
        optimum = list_solutions(model).points[0]
        result = search_with_witness(model, optimum, options)
        assert result.status == Status.OPTIMAL
        assert result.objective == pytest.approx(lpsolve.solve(model).objective)


class WrongCut(Separator):
    def separate(self, view, sink):
        sink.add([2], [1], 0)


class WrongBound(Propagator):
    def propagate(self, view, deductions):
        deductions.at_most(2, 0)


class WrongRow(ConstraintHandler):
    def check(self, x, rows):
        rows.add([2], 1, upper=0)
        return True


@pytest.mark.parametrize(
    ("plugin", "step"), [(WrongCut, "the cut"), (WrongBound, "x2 <= 0"), (WrongRow, "the cut")]
)
def test_a_wrong_step_is_named(plugin, step):
    options = replace(BARE, enable=(plugin,))
    assert lpsolve.solve(TRIP, options).objective == 15
    with pytest.raises(OptimumExcludedError, match=f"{step}.*excludes the known optimum"):
        search_with_witness(TRIP, BEST, options)


def test_an_innocent_caller_is_not_blamed():
    class LateBound(Propagator):
        def propagate(self, view, deductions):
            if view.get_local_bounds()[0][1]:
                deductions.at_most(2, 0)

    class PacksB(Heuristic):
        timing = Timing.FIRST_LP

        def run(self, view):
            view.restrict(1, 1, 1)

    with pytest.raises(OptimumExcludedError):
        search_with_witness(TRIP, BEST, replace(BARE, enable=(LateBound, PacksB)))


def test_the_optimum_may_be_given_by_name_and_with_another_solvers_noise():
    result = search_with_witness(TRIP, {"a": 1e-8, "b": 1, "c": 1 - 1e-7})
    assert (result.objective, list(result.x)) == (22, BEST)


@pytest.mark.parametrize(
    ("optimum", "fault"),
    [
        ([1, 1, 1], "no solution of the model"),
        ([0, 0.5, 1], "no solution of the model"),
        ({"a": 0, "c": 1}, "no value for b"),
        ([0, 1], "must have length 3"),
    ],
)
def test_what_is_no_solution_is_refused(optimum, fault):
    with pytest.raises(ModelError, match=fault):
        search_with_witness(TRIP, optimum)
