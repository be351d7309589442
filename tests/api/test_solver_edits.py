"""Seeded sequences of edits, made both to a `Solver` and to a plain dense copy of its model."""

import os
import pickle
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse

import lpsolve
from lpsolve import Model, ModelBuilder, ModelError, Options, Solver, SosSet, Status
from lpsolve.engine import pipeline
from lpsolve.engine.axis import Gaps
from lpsolve.model import Indicator
from support.models import INF, to_scipy

SEQUENCES = int(os.environ.get("LPSOLVE_EDIT_SEQUENCES", "40"))
FIELDS = ["objective", "row_lower", "row_upper", "column_lower", "column_upper", "integer"]


class Twin:
    """Each `edit_` method makes one random edit to both."""

    def __init__(self, seed, options):
        self.rng = np.random.default_rng(seed)
        self.whole_share = self.rng.choice([0, 0, 0.4])
        self.matrix = self.numbers((4, 5))
        self.rows = [self.new_row(f"r{k}") for k in range(4)]
        self.columns = [self.new_column(f"c{k}") for k in range(5)]
        self.maximize, self.constant, self.serial = False, 0, 0
        self.solver = Solver(self.model(), options)

    def model(self):
        def gather(records, key):
            return [record[key] for record in records]

        return Model.from_arrays(
            gather(self.columns, "cost"),
            self.matrix,
            gather(self.rows, "lower"),
            gather(self.rows, "upper"),
            column_lower=gather(self.columns, "lower"),
            column_upper=gather(self.columns, "upper"),
            integer=gather(self.columns, "integer"),
            maximize=self.maximize,
            objective_constant=self.constant,
            row_names=gather(self.rows, "name"),
            column_names=gather(self.columns, "name"),
        )

    def numbers(self, shape=None):
        return self.rng.integers(-4, 6, shape) * (self.rng.random(shape) < 0.7) * 1.0

    def new_name(self):
        self.serial += 1
        return f"n{self.serial}"

    def new_row(self, name=""):
        lower, upper = self.rng.choice([-INF, -INF, -9, 0, 1]), self.rng.choice([1, 7, 20, INF])
        return {"name": name or self.new_name(), "lower": lower, "upper": upper}

    def new_column(self, name=""):
        """Only an LP has free columns, as the search may not end on an unbounded MIP."""
        far = 9 if self.whole_share else INF
        return {
            "name": name or self.new_name(),
            "lower": self.rng.choice([-far, -3, 0, 0, 0]),
            "upper": self.rng.choice([0, 2, 5, 7, far]),
            "cost": self.numbers(),
            "integer": self.rng.random() < self.whole_share,
        }

    def pick(self, records, count=None):
        """Some places, the way to name them, and a way to pass a field of as many records."""
        is_single = count is None and self.rng.random() < 0.5
        places = self.rng.permutation(len(records))[: 1 if is_single else count or 2]
        names = [records[place]["name"] for place in places]
        keys = [places, places.tolist(), names][self.rng.integers(3)]
        if is_single:
            return places, keys[0], lambda new, field: new[0][field]
        return places, keys, lambda new, field: [record[field] for record in new]

    def change(self, records, make, setter, *fields):
        if records:
            places, keys, passed = self.pick(records)
            new = [make() for _ in places]
            for place, record in zip(places, new, strict=True):
                records[place] |= {field: record[field] for field in fields}
            setter(keys, *(passed(new, field) for field in fields))

    def edit_bounds(self):
        self.change(self.columns, self.new_column, self.solver.set_bounds, "lower", "upper")

    def edit_one_side(self):
        self.change(self.rows, self.new_row, self.solver.set_row_bounds, "lower")

    def edit_row_bounds(self):
        self.change(self.rows, self.new_row, self.solver.set_row_bounds, "lower", "upper")

    def edit_costs(self):
        self.change(self.columns, self.new_column, self.solver.set_cost, "cost")

    def edit_integrality(self):
        self.change(self.columns, self.new_column, self.solver.set_integer, "integer")

    def edit_direction(self):
        self.maximize = not self.maximize
        (self.solver.maximize if self.maximize else self.solver.minimize)()

    def edit_coefficients(self):
        if count := min(*self.matrix.shape, 3):
            rows, row_keys, _ = self.pick(self.rows, count)
            columns, column_keys, _ = self.pick(self.columns, count)
            values = self.matrix[rows, columns] = self.numbers(count)
            self.solver.set_coefficient(row_keys[1:], column_keys[1:], values[1:])
            self.solver.set_coefficient(row_keys[0], column_keys[0], values[0])

    def edit_add_rows(self):
        new, block = [self.new_row(), self.new_row()], self.numbers((2, len(self.columns)))
        names, lower, upper = zip(*(row.values() for row in new), strict=True)
        if self.rng.random() < 0.5:
            added = self.solver.add_rows(scipy.sparse.csr_array(block), lower, upper, names=names)
        else:
            added = [
                self.solver.add_row(dict(enumerate(block[k])), lower[k], upper[k], name=names[k])
                for k in range(2)
            ]
        assert list(added) == [len(self.rows), len(self.rows) + 1]
        self.rows, self.matrix = self.rows + new, np.vstack([self.matrix, block])

    def edit_add_columns(self):
        new, block = [self.new_column(), self.new_column()], self.numbers((len(self.rows), 2))
        names, lower, upper, costs, whole = zip(*(each.values() for each in new), strict=True)
        if self.rng.random() < 0.5:
            added = self.solver.add_columns(costs, block, lower, upper, integer=whole, names=names)
        else:
            added = [
                self.solver.add_column(
                    costs[k],
                    dict(enumerate(block[:, k])),
                    lower[k],
                    upper[k],
                    integer=whole[k],
                    name=names[k],
                )
                for k in range(2)
            ]
        assert list(added) == [len(self.columns), len(self.columns) + 1]
        self.columns, self.matrix = self.columns + new, np.hstack([self.matrix, block])

    def delete(self, records, deleter, axis):
        if records:
            places, keys, _ = self.pick(records)
            deleter(keys)
            records[:] = [record for k, record in enumerate(records) if k not in places]
            self.matrix = np.delete(self.matrix, places, axis)

    def edit_delete_rows(self):
        self.delete(self.rows, self.solver.delete_rows, 0)

    def edit_delete_columns(self):
        self.delete(self.columns, self.solver.delete_columns, 1)

    def edit_nothing_but_pickle(self):
        if self.rng.random() < 0.2:
            self.solver = pickle.loads(pickle.dumps(self.solver))


@pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["defaults", "fast"])
def test_random_edits_agree_with_a_fresh_solve(options):
    edits, seen = [name for name in vars(Twin) if name.startswith("edit_")], Counter()
    for seed in range(SEQUENCES):
        twin = Twin(seed, options)
        for _ in range(10):
            for edit in twin.rng.choice(edits, twin.rng.choice([1, 1, 2, 9])):
                getattr(twin, edit)()
            warm, model = twin.solver.solve(), twin.model()
            for field in [*FIELDS, "row_kinds", "row_names", "column_names", "maximize"]:
                assert np.array_equal(getattr(warm.model, field), getattr(model, field)), seed
            assert np.array_equal(to_scipy(warm.model.matrix).toarray(), twin.matrix), seed
            fresh = lpsolve.solve(model)
            assert warm.status == fresh.status, seed
            assert not fresh.has_solution or warm.objective == pytest.approx(fresh.objective), seed
            seen[model.is_lp, warm.status] += 1
    assert seen[True, Status.OPTIMAL] > SEQUENCES and seen[False, Status.OPTIMAL] > SEQUENCES
    assert seen[True, Status.INFEASIBLE] and seen[True, Status.UNBOUNDED]


def test_gaps_find_the_slot_of_each_index():
    gaps, alive, rng = Gaps(), list(range(70)), np.random.default_rng(0)
    while alive:
        assert [gaps.slot_of(index) for index in range(len(alive))] == alive
        gaps.slots.append(alive.pop(rng.integers(len(alive))))


def test_no_edit_rebuilds_the_model(monkeypatch):
    solver = Solver(Model.from_arrays([1, 1], [[1, 1]], 1))
    solver.solve()
    with monkeypatch.context() as patch:
        patch.delattr("lpsolve.engine.draft.from_triplets")
        for k in range(50):
            row = solver.add_row({0: 1})
            solver.set_row_bounds(row, lower=k)
            solver.set_coefficient(row, 1, 2)
            solver.delete_rows(0)
    assert solver.solve().objective == 24.5
    assert solver.model.row_names == ("R51",)


def workshop():
    m = ModelBuilder()
    spare, x, y = (m.variable(name, upper=9) for name in ("spare", "x", "y"))
    m.add(x + y + spare <= 10, name="cap")
    m.maximize(2 * x + y)
    return Solver(m.build()), spare, x, y


def test_operators_follow_columns_that_have_moved():
    solver, spare, x, y = workshop()
    solver.delete_columns(spare)
    assert solver.add(x + 1 <= y + 3, name="near") == 1
    assert solver.solve().values() == pytest.approx({"x": 6, "y": 4})
    solver.minimize(7 - y)
    assert solver.solve().objective == pytest.approx(-2)
    with pytest.raises(ModelError, match="no column is named 'spare'"):
        solver.add(spare <= 1)


def test_a_refused_edit_changes_nothing():
    solver, _, x, y = workshop()
    before, stranger = solver.model, workshop()[2]
    for words, mistake in [
        ("another builder", lambda: solver.add(stranger <= 1)),
        ("another builder", lambda: solver.set_cost([x, stranger], 1)),
        ("another builder", lambda: solver.minimize(stranger)),
        ("must be a number", lambda: solver.minimize("x")),
        ("use add", lambda: solver.add_row(x <= 1)),
        ("expected a constraint", lambda: solver.add(x)),
        ("NaN at place 1", lambda: solver.set_bounds([x, y], [1, np.nan])),
        ("bounds of y", lambda: solver.set_bounds([x, y], [1, 1e30])),
        ("shape", lambda: solver.set_cost([x, y], [1, 2, 3])),
        ("finite", lambda: solver.set_cost([x, y], [1, INF])),
        ("column y is inf", lambda: solver.set_coefficient(0, [x, y], [5, INF])),
        ("cannot pair", lambda: solver.set_coefficient([0], [x, y], 1)),
        ("not the name or index", lambda: solver.delete_columns(np.array([0, -1]))),
        ("a mask", lambda: solver.delete_columns([True, False, True])),
        ("rows of 3 entries", lambda: solver.add_rows([[1, 2]])),
        ("column x is nan", lambda: solver.add_rows([[1, np.nan, 1]])),
        ("already a row", lambda: solver.add_rows(np.eye(3), names=["a", "cap", "b"])),
        ("two rows", lambda: solver.add_rows(np.eye(3), names=["a", "b", "a"])),
        ("list of 3 names", lambda: solver.add_rows(np.eye(3), names="abc")),
        ("must have 1 rows", lambda: solver.add_columns([1], [[1], [2]])),
        ("length 3", lambda: solver.solve(start=[1])),
    ]:
        with pytest.raises(ModelError, match=words):
            mistake()
        assert solver.model is before


def test_a_mask_picks_columns_and_sets_lose_their_members():
    sets = [SosSet("a", 1, (0, 2, 3), (1, 2, 3)), SosSet("b", 1, (1,), (1,))]
    solver = Solver(Model.from_arrays([9, 9, 1, 2], column_upper=1, sos=sets, maximize=True))
    solver.delete_columns(solver.solve().model.objective > 5)
    assert solver.model.sos == (SosSet("a", 1, (0, 1), (2, 3)),)
    assert solver.solve().values() == {"C3": 0, "C4": 1}


def test_a_start_is_the_first_incumbent():
    model = Model.from_arrays(
        [5, 4, 3], [[2, 3, 1]], row_upper=4, column_upper=1, integer=True, maximize=True
    )
    found = []
    result = Solver(model).solve(start=[0, 1, 1], on_incumbent=found.append)
    assert (found[0].objective, result.objective) == (7, 8)


def test_a_keyword_of_solve_holds_for_that_call_and_keeps_the_basis():
    model = Model.from_arrays([1], [[2]], row_upper=3, integer=True, maximize=True)
    solver = Solver(model, ignore_integers=True)
    assert solver.solve().objective == 1.5
    assert solver.solve(timeout=60).iterations == 0
    assert solver.solve(ignore_integers=False).objective == 1
    assert solver.solve().objective == 1.5


def test_a_search_starts_from_the_basis_of_its_relaxation():
    rng = np.random.default_rng(0)
    sums = np.vstack([np.kron(np.eye(12), np.ones(12)), np.tile(np.eye(12), 12)])
    solver = Solver(Model.from_arrays(rng.random(144), sums, 1, 1))
    relaxed = solver.solve()
    solver.set_integer(range(144))
    whole = solver.solve()
    assert whole.objective == pytest.approx(relaxed.objective)
    assert whole.iterations == 0 < relaxed.iterations


def test_indicators_and_marks_follow_their_rows_and_columns():
    switches = [Indicator(1, 2), Indicator(2, 1, 0)]
    model = Model.from_arrays([1, 1, 1], np.ones((4, 3)), column_upper=1, integer=True)
    solver = Solver(replace(model, indicators=switches, lazy_rows=(0, 3)))
    for mistake in (
        lambda: solver.delete_columns([0, 1]),
        lambda: solver.set_integer([0, 1], False),
        lambda: solver.set_bounds(1, upper=2),
        lambda: solver.set_bounds([0, 1], lower=-1),
    ):
        with pytest.raises(ModelError, match="C2 is the indicator of row R3"):
            mistake()
    solver.set_bounds(2, lower=1)
    solver.delete_rows([0, 2])
    solver.delete_columns(1)
    assert (solver.model.indicators, solver.model.lazy_rows) == ((Indicator(0, 1),), (1,))
    with pytest.raises(ModelError, match="C3 is the indicator of row R2"):
        solver.delete_columns(1)


def test_lazy_constraints_hold_for_one_call():
    solver, _, x, y = workshop()
    assert solver.solve().objective == pytest.approx(19)
    lazily = solver.solve(lazy=lambda at: [x <= y] if at[1] > at[2] + 1e-6 else [])
    assert (lazily.objective, solver.solve().objective) == pytest.approx((15, 19))


def test_the_last_solution_is_a_start_also_where_an_indicator_is_off(monkeypatch):
    model = Model.from_arrays([0, 1], [[0, 1]], 5, column_upper=[1, 4], integer=True, maximize=True)
    solver = Solver(replace(model, indicators=(Indicator(0, 0),)))
    assert solver.solve().x.tolist() == [0, 4]
    solver.set_bounds(1, upper=9)
    starts, solve = [], pipeline.solve
    monkeypatch.setattr(
        pipeline, "solve", lambda *a, **k: starts.append(k["start"]) or solve(*a, **k)
    )
    assert (solver.solve().objective, starts[0].tolist()) == (9, [0, 4])
