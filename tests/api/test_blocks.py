"""Blocks must compute what numpy and pandas compute from the values of their variables."""

import os
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose

import lpsolve
from lpsolve import ModelBuilder, ModelError, Options, Solver
from support.models import INF, to_scipy

pd = pytest.importorskip("pandas")

MODELS = int(os.environ.get("LPSOLVE_BLOCK_MODELS", "25"))
LANES = pd.DataFrame(
    {"cost": [4.0, 1, 2, 3], "limit": [9.0, 5, 9, 9]},
    pd.MultiIndex.from_tuples(
        [("west", "b"), ("east", "b"), ("west", "a"), ("east", "c")], names=["plant", "shop"]
    ),
)
SUPPLY = pd.Series({"west": 20.0, "east": 10.0}).rename_axis("plant")
DEMAND = pd.Series({"c": 2.0, "a": 3.0, "b": 7.0}).rename_axis("shop")
MATRIX = np.array([[1.0, 0, 2], [0, 3, 4]])


@pytest.fixture
def m():
    return ModelBuilder()


def fixed(m, values, name="x"):
    keys = values.index if isinstance(values, pd.Series) else values.shape
    return m.block(name, keys, values, values)


def value_of(m, expression):
    return lpsolve.solve(m.build()).value(expression)


def transport():
    m = ModelBuilder()
    ship = m.block("ship", LANES, upper=LANES["limit"], cost=LANES["cost"])
    supply = m.add(ship.sum(by="plant") <= SUPPLY, name="supply")
    demand = m.add(ship.sum(by="shop") >= DEMAND, name="demand")
    return m, ship, supply, demand


@pytest.mark.parametrize(
    "formula",
    [
        lambda x, y: 2 * x - y / 4 + 1,
        lambda x, y: MATRIX - x * MATRIX + y[::-1],
        lambda x, y: x[:, [2, 0]] + x[1, 1],
        lambda x, y: x[MATRIX > 1] - y.sum(),
        lambda x, y: (x + y).sum(axis=0) - (x - 1).sum(axis=-1)[1],
        lambda x, y: (3 - x).sum(axis=(0, 1)) + np.sum(y) + sum(y),
        lambda x, y: MATRIX @ (y + x[0] + 1) + (y + 2) @ MATRIX.T,
        lambda x, y: scipy.sparse.csr_array(MATRIX) @ y - scipy.sparse.csc_matrix(MATRIX) @ x[1],
        lambda x, y: y @ scipy.sparse.coo_array(MATRIX.T) + MATRIX[0] @ y + y @ [1, 2, 3],
        lambda x, y: MATRIX * y[0] + (MATRIX - y[1]) + (y[2] - MATRIX) + y[0] / (MATRIX + 1),
        lambda x, y: y[0] - x + (y[1] + x)[0],
        lambda x, y: (x + y)[:0].sum(axis=0),
    ],
)
def test_blocks_compute_as_numpy_does(m, formula):
    x, y = np.arange(6.0).reshape(2, 3) ** 2, np.array([7.0, -1, 3])
    value = value_of(m, formula(fixed(m, x), fixed(m, y, "y")))
    assert np.shape(value) == np.shape(formula(x, y))
    assert_allclose(value, formula(x, y))


def test_labels_decide_and_fewer_levels_are_repeated(m):
    values = LANES["cost"]
    x, plants = fixed(m, values), fixed(m, SUPPLY, "plants")
    backwards = values.iloc[::-1].swaplevel()
    region = pd.Series({"a": "north", "b": "south", "c": "north"}, name="region")
    table = pd.DataFrame({"once": 1.0, "cost": backwards})
    for block, expected in [
        (backwards * x - backwards + x.reindex(backwards), values**2),
        (SUPPLY * x + plants, values.mul(SUPPLY, level=0).add(SUPPLY, level=0)),
        (plants - x / DEMAND, (-values.div(DEMAND, level=1)).add(SUPPLY, level=0)),
        (plants * values, values.mul(SUPPLY, level=0)),
        (x["west"] + 1, values["west"] + 1),
        (x[:, "b"] * SUPPLY, values[:, "b"] * SUPPLY[["west", "east"]]),
        (x[LANES["limit"] > 5], values[LANES["limit"] > 5]),
        (DEMAND * x["east", "c"], DEMAND * 3),
        (x["east"].reindex(DEMAND), pd.Series([3.0, 0, 1], DEMAND.index)),
        (x.sum(by=region.rename_axis("shop")), pd.Series({"north": 5, "south": 5})),
        (x @ table, pd.Series({"once": 10, "cost": 30})),
    ]:
        assert value_of(m, block).to_dict() == pytest.approx(expected.to_dict())
    assert value_of(m, x @ backwards) == 30


@pytest.mark.parametrize("kind", [int, str, "category", "datetime64[s]", "missing"])
def test_groups_are_those_of_pandas(m, kind):
    rng = np.random.default_rng(0)
    keys = pd.DataFrame(rng.integers(0, 9, (60, 3)), columns=list("abc")).drop_duplicates()
    keys["a"] = keys["a"].where(keys["a"] > 0) if kind == "missing" else keys["a"].astype(kind)
    values = pd.Series(rng.random(len(keys)), pd.MultiIndex.from_frame(keys))
    x = fixed(m, values)
    for by in ["a", ["c", "a"], ["a", "b", "c"], ["b", keys["c"].to_numpy() % 2]]:
        expected = (values + 1).groupby(by, dropna=False, observed=True).sum()
        found = value_of(m, (x + 1).sum(by=by))
        assert found.index.names == expected.index.names
        assert str(found.index.tolist()) == str(expected.index.tolist())
        assert_allclose(found, expected)


@pytest.mark.parametrize("options", [Options(), Options.fast()], ids=["defaults", "fast"])
def test_random_tables_give_the_model_that_loops_give(options):
    solved = 0
    for seed in range(MODELS):
        rng = np.random.default_rng(seed)
        grid = pd.MultiIndex.from_product([list("pqr"), range(4)], names=["plant", "shop"])
        lanes = pd.DataFrame(rng.integers(1, 9, (12, 2)), grid, ["cost", "limit"])
        lanes = lanes.sample(9, random_state=rng)
        rent = pd.Series(rng.integers(1, 30, 3), pd.Index(list("rpq"), name="plant"))
        need = pd.Series(rng.integers(0, 5, 4), pd.Index(rng.permutation(4), name="shop"))

        m = ModelBuilder()
        x, used = m.block("x", lanes, cost=lanes["cost"]), m.block("used", rent, binary=True)
        m.add(x <= lanes["limit"] * used, name="link")
        m.add(x.sum(by="shop").reindex(need).between(need, need + 2), name="need")
        m.minimize(used @ rent)

        n = ModelBuilder()
        y = {key: n.variable(f"x[{key[0]}][{key[1]}]") for key in lanes.index}
        opened = n.variables("used", rent.index, 0, 1, integer=True)
        for (plant, shop), limit in lanes["limit"].items():
            n.add(y[plant, shop] <= limit * opened[plant], name=f"link[{plant}][{shop}]")
        for shop, least in need.items():
            total = sum((y[key] for key in y if key[1] == shop), n.constant())
            n.add(total.between(least, least + 2), name=f"need[{shop}]")
        costs = sum(cost * y[key] for key, cost in lanes["cost"].items())
        n.minimize(costs + sum(rent[plant] * opened[plant] for plant in opened))

        ours, plain = m.build(), n.build()
        assert (to_scipy(ours.matrix) != to_scipy(plain.matrix)).nnz == 0
        for field in vars(plain).keys() - {"matrix"}:
            assert np.array_equal(getattr(ours, field), getattr(plain, field)), (seed, field)
        result = lpsolve.solve(ours, options)
        if result.has_solution:
            solved += 1
            paid = result.value(x) @ lanes["cost"] + result.value(used) @ rent
            assert paid == pytest.approx(lpsolve.solve(plain).objective)
    assert solved > MODELS / 2


def test_answers_come_back_with_the_index():
    m, ship, supply, demand = transport()
    result = pickle.loads(pickle.dumps(lpsolve.solve(m.build())))
    same = pd.testing.assert_series_equal
    same(result.value(ship), pd.Series([2.0, 5, 3, 2], LANES.index))
    same(result.reduced_cost(ship), pd.Series([0.0, -3, 0, 0], LANES.index))
    same(result.dual(demand), pd.Series([2.0, 4, 3], DEMAND.index.sort_values()))
    same(result.row_value(row=supply), pd.Series([7.0, 5], SUPPLY.index.sort_values()))
    assert result.dual(demand["b"]) == result.dual("demand[b]") == pytest.approx(4)
    assert_allclose(result.x[ship["west"].columns], [2, 3])


def test_matrix_rows_and_their_duals_are_arrays(m):
    x = m.block("x", 3, upper=[1, INF, INF])
    rows = m.add(scipy.sparse.csr_array(MATRIX) @ x <= [4, 12])
    m.maximize(np.array([5, 3, 1]) @ x)
    result = lpsolve.solve(m.build())
    assert (rows.tolist(), result.model.row_names) == ([0, 1], ("R1", "R2"))
    assert_allclose(result.value(x), [1, 4, 0])
    assert_allclose(result.dual(rows), [0, 1])


def test_variables_by_key_take_a_value_for_each(m):
    x = m.variables("x", "ab", [1, 0], {"b": 5, "a": 4}, cost=pd.Series({"b": 2, "a": 1}))
    flag = m.variable("flag", -5, cost=3, binary=True)
    m.block("on", 2, upper=[0, 7], cost=1, binary=True)
    m.maximize(flag)
    model = m.build()
    assert model.column_lower.tolist() == [1, 0, 0, 0, 0]
    assert model.column_upper.tolist() == [4, 5, 1, 0, 1]
    assert model.objective.tolist() == m.build().objective.tolist() == [1, 2, 4, 1, 1]
    assert model.integer.tolist() == [False, False, True, True, True]
    assert lpsolve.solve(model).value(x) == {"a": 4, "b": 5}


def test_a_solver_takes_blocks_and_aligns_series():
    m, ship, _, demand = transport()
    solver = Solver(m.build())
    assert solver.solve().objective == pytest.approx(25)
    solver.set_row_bounds(demand, lower=DEMAND + 1)
    solver.set_cost(ship, 2 * LANES["cost"].iloc[::-1])
    assert solver.solve().objective == pytest.approx(68)
    solver.delete_rows(demand["a"])
    solver.delete_columns(ship["west", "a"])
    caps = solver.add(ship["east"] <= 4, name="cap")
    assert solver.solve().dual(caps).to_dict() == pytest.approx({"b": -6, "c": 0})
    solver.delete_rows("cap[b]")
    assert solver.solve().objective == pytest.approx(52)


def test_a_long_sum_stays_a_value(m):
    x, y = m.block("x", 1500), m.variable("y")
    first = second = x.sum()
    for _ in range(60):
        first, second = second, first + second
    m.add((2 * x.sum() + y + 1 - x[3]) / 2 <= 5)
    m.minimize(y + first)
    model = pickle.loads(pickle.dumps(m)).build()
    assert model.matrix.value.tolist() == [1, 1, 1, 0.5] + [1] * 1496 + [0.5]
    assert model.row_upper[0] == 4.5
    assert model.objective.tolist() == [2504730781961] * 1500 + [1]


def test_a_recurrence_does_not_blow_up(m):
    state = m.block("x", 2)
    for _ in range(60):
        state = np.full((2, 2), 0.5) @ state
    for _ in range(60):
        state = (state + state) / 2
    assert state[0].terms() == {0: 0.5, 1: 0.5}


def test_names_are_spelled_late_and_still_kept_apart(m, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("lpsolve.engine.names.subscript", None)
        x = m.block("x", (2, 1))
        m.block("day", pd.date_range("2030-01-01", periods=1))
        m.add(x <= 1)
        early = m.build()
        assert lpsolve.solve(early).objective == 0
    m.add(x[0, 0] <= 1, name="R2")
    m.add(x <= 2)
    m.block("x", pd.Index(["new"]))
    for mistake in (lambda: m.variable("x[1][0]"), lambda: m.block("x[0]", 1)):
        with pytest.raises(ModelError, match="already a column"):
            mistake()
    assert early.column_names == ("x[0][0]", "x[1][0]", "day[2030-01-01]")
    assert early.row_names == ("R1", "R2")
    assert m.build().row_names == ("R1", "R2_", "R2", "R4", "R5")


@pytest.mark.parametrize("keys", [[1, 1], [1, "1"], [("a][b", "c"), ("a", "b][c")]])
def test_keys_that_are_spelled_alike_are_refused(m, keys):
    with pytest.raises(ModelError, match="two columns would be named"):
        m.block("x", pd.Index(keys))


def test_late_names_are_written(tmp_path):
    model = transport()[0].build()
    lpsolve.write(model, tmp_path / "model.lp")
    assert list(lpsolve.read(tmp_path / "model.lp").column_names) == list(model.column_names)


def test_a_variable_of_another_builder_is_an_error():
    (m, ship, *_), stranger = transport(), transport()[1]
    one, model = stranger["west", "a"], replace(m.build(), name="copy")
    result, solver = lpsolve.solve(model), Solver(model)
    for mistake in [
        lambda: result.value(stranger),
        lambda: result.value(2 * one),
        lambda: result.reduced_cost([one]),
        lambda: lpsolve.solve(model, start={one: 1}),
        lambda: solver.set_bounds(stranger, 0),
        lambda: solver.add(stranger <= 1),
        lambda: m.add(stranger <= 1),
        lambda: ship + stranger,
        lambda: one - ship,
    ]:
        with pytest.raises(ModelError, match="builder"):
            mistake()


def test_operators_for_a_model_without_a_builder():
    model = lpsolve.Model.from_arrays([2, 1], column_upper=5, maximize=True)
    x, solver = lpsolve.variables_of(model), Solver(model)
    solver.add(x["C1"] + x["C2"] <= 6)
    assert solver.solve().value(x) == pytest.approx({"C1": 5, "C2": 1})


def test_mistakes_are_caught_where_they_are_made():
    m, ship, *_ = transport()
    x, result = m.block("x", 3), lpsolve.solve(m.build())
    crossed = LANES["cost"].rename_axis(["shop", "other"])
    for error, words, mistake in [
        (ModelError, "nothing for 'a'; reindex", lambda: ship["east"] >= DEMAND),
        (ModelError, "nothing for 'c'", lambda: ship["east"] + ship["west"]),
        (ModelError, "nothing for 'east'", lambda: ship * SUPPLY[:1]),
        (ModelError, "label 'west' twice", lambda: ship * pd.concat([SUPPLY, SUPPLY])),
        (ModelError, "do not fit", lambda: ship * SUPPLY.rename_axis("site")),
        (ModelError, "do not fit", lambda: ship * crossed),
        (ModelError, "do not fit", lambda: x + ship),
        (ModelError, "do not fit", lambda: x @ [1]),
        (ModelError, "rows of 3 entries", lambda: np.eye(2) @ x),
        (ModelError, "NaN for 'east'", lambda: m.block("y", SUPPLY, SUPPLY.where(SUPPLY > 10))),
        (ModelError, "nothing for 'b'", lambda: m.variables("y", "ab", cost={"a": 1})),
        (ModelError, "use `variables`", lambda: m.block("y", ["a"])),
        (ModelError, r"bounds of y\[1\]", lambda: m.block("y", 2, [0, INF])),
        (ModelError, r"column x\[1\] is inf", lambda: m.add(x * [1, INF, 1] - x <= x * 0)),
        (ModelError, "among the levels", lambda: ship.sum(by="day")),
        (ModelError, "pandas index", lambda: x.sum(by="day")),
        (ModelError, "no axis", lambda: x.sum(axis=1)),
        (ModelError, "sum", lambda: m.minimize(x)),
        (ModelError, "block of variables", lambda: result.reduced_cost(2 * x)),
        (ModelError, "mask", lambda: result.dual(np.array([True, False]))),
        (TypeError, "not linear", lambda: x * x),
        (TypeError, "not linear", lambda: x[0] * x),
        (TypeError, "strict", lambda: x < 1),
        (TypeError, "between", lambda: 0 <= x <= 1),
        (TypeError, "numpy.dot", lambda: np.dot(MATRIX, x)),
        (ZeroDivisionError, "zero", lambda: x / [1, 0, 1]),
    ]:
        with pytest.raises(error, match=words):
            mistake()
    assert (m.build().num_rows, m.build().num_columns) == (5, 7)


def test_blocks_show_their_first_lines(m):
    x = m.block("x", SUPPLY)
    assert repr(2 * x + 1) == "<Block of shape (2,)>\n  west: 2 x[west] + 1\n  east: 2 x[east] + 1"
    assert [repr(each) for each in x <= SUPPLY] == ["x[west] <= 20", "x[east] <= 10"]
    assert repr(m.block("y", 99) >= 1).endswith("y[5] >= 1\n  ...")


def test_arrays_do_not_import_pandas():
    code = """
import sys, lpsolve
m = lpsolve.ModelBuilder()
x = m.block("x", 2, cost=1)
rows = m.add([[1, 2]] @ x >= 4, name="need")
result = lpsolve.Solver(m.build()).solve()
print(result.value(x), result.dual(rows), "pandas" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", code]) == b"[0. 2.] [0.5] False\n"
