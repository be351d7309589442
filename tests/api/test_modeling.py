import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

import lpsolve
from lpsolve import Model, ModelBuilder, ModelError
from support.models import INF, to_scipy

ROWS = [[1, 0, 2], [0, 3, 4]]


@pytest.fixture
def m():
    return ModelBuilder()


@pytest.mark.parametrize(
    "convert",
    [list, np.array, scipy.sparse.csr_array, scipy.sparse.csc_matrix, scipy.sparse.dok_array],
)
def test_from_arrays(convert):
    model = Model.from_arrays([1, 2, 3], convert(ROWS), row_upper=[5, 6], integer=[0, 1, 0])
    assert to_scipy(model.matrix).toarray().tolist() == ROWS
    assert model.row_lower.tolist() == [-INF, -INF]
    assert model.column_lower.tolist() == [0, 0, 0]
    assert model.integer.tolist() == [False, True, False]


def test_from_arrays_sums_repeats_and_copies():
    costs = np.ones(2)
    entries = scipy.sparse.coo_array(([1, 2, 5, -5], ([0, 0, 0, 0], [1, 1, 0, 0])), shape=(1, 2))
    model = Model.from_arrays(costs, entries)
    costs[0] = 7
    assert (model.objective[0], model.matrix.value.tolist(), entries.nnz) == (1, [3], 4)


def test_sparse_input_stays_sparse():
    size = 300_000
    assert Model.from_arrays(np.ones(size), scipy.sparse.identity(size)).num_nonzeros == size


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1, 2], ROWS), "rows of 2 entries"),
        (([1, 2, 3], [1, 2, 3]), "rows of 3 entries"),
        (([1, 2, 3], ROWS, [1, 2, 3]), "row_lower must be one number, or 2"),
        ((["a"],), "objective must hold real numbers"),
        (([1j],), "complex"),
        (([1], [[np.nan]]), "not finite"),
    ],
)
def test_from_arrays_refuses(arguments, words):
    with pytest.raises(ModelError, match=words):
        Model.from_arrays(*arguments)


def test_built_model(m):
    x, y = m.variable("x", upper=4), m.variable("y", -1, integer=True)
    assert m.add(3 * x + 2 * y + 1 <= 12 - x, name="cap") == 0
    m.add(2 <= y - x / 4)  # noqa: SIM300
    m.add((x + y + 1).between(0, 9))
    m.add(x - x + y == 3)
    m.maximize(5 - (x - y))
    model = m.build()
    assert to_scipy(model.matrix).toarray().tolist() == [[4, 2], [-0.25, 1], [1, 1], [0, 1]]
    assert model.row_lower.tolist() == [-INF, 2, -1, 3]
    assert model.row_upper.tolist() == [11, INF, 8, 3]
    assert (model.objective.tolist(), model.objective_constant) == ([-1, 1], 5)
    assert model.maximize
    assert list(model.row_names) == ["cap", "R2", "R3", "R4"]
    assert (model.column_lower.tolist(), model.integer.tolist()) == ([0, -1], [False, True])


def test_a_built_model_stays_as_it_was(m):
    x = m.variable("x")
    m.add(x <= 1)
    first = m.build()
    m.add(x + m.variable("y") <= 2)
    assert (first.num_rows, first.num_columns, len(first.column_names)) == (1, 1, 1)
    assert to_scipy(m.build().matrix).toarray().tolist() == [[1, 0], [1, 1]]


def test_expressions_are_values(m):
    x, y, z = (m.variable(name) for name in "xyz")
    base = x + y
    longer, other, alias = base + z, base - z, base
    alias += 2 * x
    assert [repr(e) for e in (base, longer, other, alias)] == [
        "x + y",
        "x + y + z",
        "x + y - z",
        "3 x + y",
    ]


def test_a_long_sum_copies_nothing(m):
    columns = list(m.variables("x", range(1000)).values())
    start = columns[0] + columns[1]
    total = start
    for k, column in enumerate(columns[2:]):
        total = total + column if k % 2 else 2 * column + total + 1
    assert total._terms is start._terms
    assert len(total.terms()) == 1000


def test_a_recurrence_does_not_blow_up(m):
    a, b = m.variable("a"), m.variable("b")
    for _ in range(70):
        a, b = b, a + b
    assert a.terms() == {0: 117669030460994, 1: 190392490709135}


def test_numbers_of_any_kind(m):
    x, y = m.variable("x"), m.variable("y")
    assert repr(np.float64(2) * x + Fraction(1, 2) * y + Decimal(3)) == "2 x + 0.5 y + 3"
    assert repr(np.int64(4) >= np.array([1, 2]) @ np.array([x, y])) == "x + 2 y <= 4"


def test_1e30_is_infinite(m):
    m.maximize(m.variable("x", upper=1e30))
    for model in (m.build(), Model.from_arrays([1], [[1]], -1e30, column_lower=-1e30)):
        assert lpsolve.solve(model).status == lpsolve.Status.UNBOUNDED


def test_empty_model(m):
    m.minimize(3)
    assert lpsolve.solve(m.build()).objective == lpsolve.Solver(m.build()).solve().objective == 3


def test_variables_by_key(m):
    ship = m.variables("ship", [("a", 1), "b"], upper=1)
    assert [variable.name for variable in ship.values()] == ["ship[a][1]", "ship[b]"]


def test_mistakes_are_caught_where_they_are_made(m):
    x, stranger = m.variable("x"), ModelBuilder().variable("x")
    for error, words, mistake in [
        (TypeError, "between", lambda: 1 <= x <= 2),
        (TypeError, "not linear", lambda: x * x),
        (TypeError, "strict", lambda: x < 1),
        (TypeError, "unsupported", lambda: x + "1"),
        (ModelError, "different builders", lambda: x + stranger),
        (ModelError, "another builder", lambda: m.add(stranger <= 1)),
        (ModelError, "already a column named", lambda: m.variable("x")),
        (ModelError, "neither side has a variable", lambda: m.add(sum([]) <= 1)),
        (ModelError, "must be a number", lambda: x <= np.nan),
        (ModelError, "coefficient for column x", lambda: m.add(x / 1e-200 / 1e-200 <= 1)),
        (ModelError, "no number lies", lambda: m.variable("y", INF)),
        (ModelError, "must be variables", lambda: m.add_sos([2 * x])),
    ]:
        with pytest.raises(error, match=words):
            mistake()
    assert (m.build().num_rows, m.build().num_columns) == (0, 1)


def test_sets_and_semicontinuous_columns(m):
    a, b, c = (m.variable(name, upper=1) for name in "abc")
    batch = m.variable("batch", 4, 9, semicontinuous=True)
    m.add_sos([a, b, c], order=2)
    m.add(batch <= 3)
    m.maximize(5 * a + b + 4 * c + batch)
    assert lpsolve.solve(m.build()).values() == {"a": 1, "b": 1, "c": 0, "batch": 0}


def test_a_builder_pickles_with_its_variables(m):
    m, x = pickle.loads(pickle.dumps((m, m.variable("x"))))
    m.add(2 * x <= 1)
    assert m.build().num_nonzeros == 1


def test_a_made_up_name_gives_way_to_the_users():
    m = lpsolve.ModelBuilder()
    x = m.variable("x")
    m.add(x <= 1)
    m.add(x <= 2, name="R1")
    assert m.build().row_names == ("R1_", "R1")
    with pytest.raises(lpsolve.ModelError, match="already a row"):
        m.add(x <= 3, name="R1")
