"""Node selectors, propagators, constraint handlers, single switches and parameters."""

import itertools
import logging
from dataclasses import replace

import numpy as np
import pytest

import lpsolve
from lpsolve import ModelError, OptionError, Options, Parameter, PluginError, Status
from lpsolve.interfaces.constraint_handler import ConstraintHandler
from lpsolve.interfaces.heuristic import Heuristic
from lpsolve.interfaces.node_selector import NodeSelector
from lpsolve.interfaces.propagator import Propagator, lower_of
from support.models import make_model

BARE = Options(cuts=False, heuristics=False, propagation=False)
SETTINGS = [Options(), Options.fast(), BARE]


def knapsacks(seed, size=20, rows=4):
    rng = np.random.default_rng(seed)
    weights = rng.integers(5, 60, (rows, size))
    profits = weights.mean(axis=0).round() + rng.integers(0, 15, size)
    return make_model(
        profits, weights, -np.inf, weights.sum(axis=1) // 2, 0, 1, True, maximize=True
    )


def work_of(result, name):
    return next((work for work in result.work if work.name == name and work.calls), None)


def test_each_order_of_the_nodes_takes_its_own_way_to_the_optimum():
    names = ("plunging", "depth_first", "best_bound", "best_estimate")
    results = [lpsolve.solve(knapsacks(0), replace(BARE, node_selection=name)) for name in names]
    assert len({result.objective for result in results}) == 1
    assert len({result.nodes for result in results}) == len(names)
    assert all(work_of(result, name) for result, name in zip(results, names, strict=True))


@pytest.mark.parametrize(
    ("members", "fault"),
    [({"rank": lambda *_: np.nan}, "rank NaN"), ({"select": lambda *_: 7}, "selected 7")],
)
def test_a_selector_that_talks_nonsense_is_named(members, fault):
    selector = type("Confused", (NodeSelector,), members)
    with pytest.raises(PluginError, match=f"'Confused'.*{fault}"):
        lpsolve.solve(knapsacks(0), replace(BARE, node_selection=selector))


class Fitting(Propagator):
    """What does not fit beside the items that are packed stays out."""

    def start(self, view):
        model = view.problem.model
        self.weights = np.zeros((model.num_rows, model.num_columns))
        self.weights[model.matrix.index, model.matrix.entry_columns()] = model.matrix.value
        self.capacities = model.row_upper

    def propagate(self, view, deductions):
        lower, upper = view.get_local_bounds()
        because = self.reason(np.flatnonzero(lower))
        room = self.capacities - self.weights @ lower
        if (room < 0).any():
            return deductions.infeasible(because)
        for column in np.flatnonzero((lower < upper) & (room < self.weights.T).any(axis=1)):
            deductions.at_most(column, 0, because)
        return None

    def reason(self, packed):
        return [lower_of(column) for column in packed]


def test_a_propagator_saves_nodes():
    plain = lpsolve.solve(knapsacks(1), BARE)
    helped = lpsolve.solve(knapsacks(1), replace(BARE, enable=(Fitting,)))
    assert helped.objective == plain.objective and helped.nodes < plain.nodes
    assert work_of(helped, "Fitting").successes > 0


class NoNeighbours(Propagator):
    """No two neighbouring items. Here the search keeps all columns, so the numbers agree."""

    def __init__(self, explains):
        self.explains = explains

    def propagate(self, view, deductions):
        for column in np.flatnonzero(view.get_local_bounds()[0]):
            for other in {max(column - 1, 0), min(column + 1, view.problem.num_columns - 1)}:
                if other != column:
                    deductions.at_most(other, 0, self.explains(column))


def test_conflict_analysis_follows_a_propagators_reasons():
    """A reason that leaves out its cause turns a local deduction into a wrong global one."""

    def objectives(explains):
        options = Options(cuts=False, heuristics=False, enable=(NoNeighbours(explains),))
        return [lpsolve.solve(knapsacks(seed, 30), options).objective for seed in range(6)]

    assert objectives(lambda column: [lower_of(column)]) != objectives(lambda _: [])


class EvenCount(ConstraintHandler):
    """Of the first five columns an even number is chosen."""

    def columns(self, model):
        return range(5)

    def check(self, x, rows):
        return bool(x[:5].sum() % 2 == 0)


class EvenCountByRows(EvenCount):
    def check(self, x, rows):
        if not super().check(x, rows):
            rows.add(range(5), 2 * x[:5] - 1, upper=x[:5].sum() - 1)
        return not rows.rows


@pytest.mark.parametrize("options", SETTINGS)
@pytest.mark.parametrize("handler", [EvenCount, EvenCountByRows])
def test_a_handler_agrees_with_enumeration(handler, options):
    points = np.array(list(itertools.product((0, 1), repeat=10)))
    rejections = 0
    for seed in range(25):
        model, seen = knapsacks(seed, 10, 2), []
        weights = model.matrix.value.reshape(10, 2)
        allowed = (points @ weights <= model.row_upper).all(axis=1) & (
            points[:, :5].sum(1) % 2 == 0
        )
        result = lpsolve.solve(model, replace(options, enable=(handler,)), on_incumbent=seen.append)
        assert result.objective == (points[allowed] @ model.objective).max()
        assert all(incumbent.x[:5].sum() % 2 == 0 for incumbent in seen)
        rejections += work_of(result, handler.__name__).successes
    assert rejections > 25


class Disc(ConstraintHandler):
    def check(self, x, rows):
        if np.hypot(*x) > 1 + 1e-6:
            rows.add([0, 1], x / np.hypot(*x), upper=1)
        return not rows.rows


@pytest.mark.parametrize("options", SETTINGS)
def test_a_handler_may_cut_continuous_columns_of_an_lp(options):
    model = make_model([3, 4], [[1, 1]], -np.inf, 9, 0, 5, maximize=True)
    result = lpsolve.solve(model, replace(options, enable=(Disc,)))
    assert result.status == Status.OPTIMAL and result.objective == pytest.approx(5, abs=1e-5)
    assert len(result.row_values) == 1
    unbounded = make_model([-1, -1], [[1, -1]], row_upper=1)
    result = lpsolve.solve(unbounded, replace(options, enable=(Disc,)))
    assert result.objective == pytest.approx(-(2**0.5), abs=1e-5)


def test_bare_rejections_cannot_bound_a_relaxation():
    handler = type("Small", (ConstraintHandler,), {"check": lambda self, x, rows: bool(x[0] < 9)})
    with pytest.raises(ModelError, match="relaxation is unbounded"):
        lpsolve.solve(make_model([-1], [[1]], 0, integer=True), enable=(handler,))


def test_a_handler_forbids_passes_by_name():
    handler = type("Strict", (EvenCount,), {"forbids": ("gcd",)})
    for each, runs in ((EvenCount, True), (handler, False)):
        options = Options(presolve=("gcd", "rows"), heuristics=False, enable=(each,))
        assert bool(work_of(lpsolve.solve(knapsacks(0, 10), options), "gcd")) == runs


@pytest.mark.parametrize(
    ("check", "fault"),
    [
        (lambda self, x, rows: None, "neither True nor False"),
        (lambda self, x, rows: bool(rows.add([0], 1, upper=5)), "meets the rows which it added"),
        (lambda self, x, rows: bool(rows.add([7], 1, upper=-1)), "did not list"),
        (lambda self, x, rows: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_faulty_handler_is_named(check, fault):
    handler = type("Faulty", (EvenCount,), {"check": check})
    with pytest.raises(PluginError, match=f"'Faulty'.*{fault}"):
        lpsolve.solve(knapsacks(0, 10), Options(enable=(handler,)))


def test_single_plugins_are_switched():
    model = knapsacks(2, 30)
    only = lpsolve.solve(model, replace(BARE, enable=("gomory", "gcd")))
    kinds = ("separator", "presolve pass")
    assert {work.name for work in only.work if work.kind in kinds} == {"gomory", "gcd"}
    others = lpsolve.solve(
        model, replace(Options.fast(), enable=("mir",), disable=("gomory", "gcd"))
    )
    assert work_of(others, "mir") and not (work_of(others, "gomory") or work_of(others, "gcd"))
    assert others.objective == only.objective
    for field in ("enable", "disable"):
        with pytest.raises(PluginError, match="did you mean gomory"):
            lpsolve.solve(model, Options(**{field: ("gomery",)}))


class Counting(Heuristic):
    parameters = (Parameter("counting.start", int, 1, "Where to count from", least=0),)

    def run(self, view):
        self.seen = self.parameters[0].value(view.options)


def test_parameters_reach_their_plugins():
    model, heuristic = knapsacks(2), Counting()
    lpsolve.solve(model, replace(BARE, enable=(heuristic,), parameters={"counting.start": "7"}))
    assert heuristic.seen == 7
    for rows, finds in ((0, False), (500, True)):
        options = replace(BARE, enable=("gomory",), parameters={"gomory.max_rows": rows})
        assert (work_of(lpsolve.solve(model, options), "gomory").successes > 0) == finds
    for values, fault in (
        ({"gomory.maxrows": 1}, "did you mean gomory.max_rows"),
        ({"gomory.max_rows": 1.5}, "must be a whole number, at least 0"),
    ):
        with pytest.raises(OptionError, match=fault):
            lpsolve.solve(model, Options(parameters=values))


def test_the_table_of_work_is_logged(caplog):
    with caplog.at_level(logging.DEBUG, "lpsolve"):
        result = lpsolve.solve(knapsacks(2), Options(verbosity=5, enable=("gomory",)))
    gomory = work_of(result, "gomory")
    line = next(
        line.split()
        for line in caplog.messages
        if line.startswith("separator  ") and "gomory" in line
    )
    assert (int(line[2]), int(line[4])) == (gomory.calls, gomory.successes)


class Without(ConstraintHandler):
    parameters = (Parameter("without.column", int, 0, "The column that must be zero"),)

    def configure(self, options):
        self.column = self.parameters[0].value(options)

    def columns(self, model):
        return [self.column]

    def check(self, x, rows):
        return bool(x[self.column] == 0)


def test_a_bare_rejection_splits_only_the_handlers_columns():
    model = knapsacks(3, 22)
    plain = lpsolve.solve(model)
    column = int(plain.x.argmax())
    options = Options(enable=(Without, Without), parameters={"without.column": column})
    result = lpsolve.solve(model, options)
    upper = np.where(np.arange(22) == column, 0.0, 1.0)
    assert result.objective == lpsolve.solve(replace(model, column_upper=upper)).objective
    assert result.nodes < 20 * plain.nodes + 1000
    with pytest.raises(ModelError, match="constraint handler"):
        lpsolve.sensitivity(result)


def test_a_heuristic_that_starts_itself_comes_to_an_end():
    class Nesting(Heuristic):
        def run(self, view):
            view.solve_subproblem(*view.get_local_bounds(), 10)

    result = lpsolve.solve(knapsacks(0), replace(BARE, enable=(Nesting,)))
    assert result.objective == lpsolve.solve(knapsacks(0)).objective
