"""What scripts do: both forms of a routine, names, string constants, arrays and the two helpers."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from lp_maker import lp_maker
from lp_solve import lp_solve
from lpsolve55 import EQ, GE, LE, NOTRUN, OPTIMAL, SCALE_MEAN, Infinite, error, lpsolve

MATRIX = [[1.0, 2.0, 1.0], [1.0, -1.0, 0.0]]


@pytest.mark.parametrize("module", ["lpsolve55", "lp_maker", "lp_solve"])
def test_a_star_import_brings_the_function_and_the_constants(module):
    names = {}
    exec(f"from {module} import *", names)
    assert names["lpsolve"] is lpsolve and names["IMPORTANT"] == 3 and names["Infinite"] == 1e30
    assert callable(names[module.removesuffix("55")]) and "np" not in names


@pytest.mark.parametrize("function", [lpsolve, lp_maker, lp_solve])
def test_a_call_without_arguments_prints_the_usage(function, capsys):
    assert function() is None
    assert f"{function.__name__}(" in capsys.readouterr().out


def test_the_shapes_of_a_solution(shop):
    assert lpsolve("get_variables", shop) == [[0, 0, 0], 0]
    assert lpsolve("solve", shop) == OPTIMAL
    assert lpsolve("get_variables", shop) == [approx([3, 1, 0]), 1]
    assert lpsolve("get_primal_solution", shop) == [approx([21, 5, 2, 3, 1, 0]), 1]
    assert lpsolve("get_reduced_costs", shop) == [approx([1, 0, 2, 0, -2]), 1]
    assert lpsolve("get_solution", shop) == [approx(21), approx([3, 1, 0]), approx([1, 0]), 1]
    assert lpsolve("get_sensitivity_obj", shop)[:2] == [approx([1, 0, -1e30]), approx([1e30, 6, 1])]
    x = lpsolve("get_variables", shop)[0]
    assert np.dot(lpsolve("get_mat", shop)[0], x) == approx(lpsolve("get_constraints", shop)[0])
    assert np.dot(lpsolve("get_obj_fn", shop)[0], x) + 10 == approx(21)
    assert lpsolve("get_constr_value", shop, 0) == approx(21)
    assert lpsolve("get_constr_value", shop, 2) == approx(2)
    assert lpsolve("get_accuracy", shop) < 1e-12 < lpsolve("time_elapsed", shop)
    assert lpsolve("get_total_iter", shop) > 0 == lpsolve("get_total_nodes", shop)


def test_a_solution_follows_its_columns_through_changes(shop):
    lpsolve("solve", shop)
    lpsolve("del_column", shop, 1)
    lpsolve("add_column", shop, [1, 1, 1])
    assert lpsolve("get_variables", shop) == [approx([1, 0, 0]), 1]


@pytest.mark.parametrize(
    ("setter", "getter", "values"),
    [
        ("set_lowbo", "get_lowbo", [-Infinite, 1, 2]),
        ("set_upbo", "get_upbo", [4, Infinite, 5]),
        ("set_int", "get_int", [1, 0, 1]),
        ("set_binary", "is_binary", [0, 1, 0]),
        ("set_semicont", "is_semicont", [0, 1, 1]),
        ("set_var_branch", "get_var_branch", [0, 1, 2]),
        ("set_col_name", "get_col_names", ["a", "b", "c"]),
        ("set_row_name", "get_row_name", ["p", "q"]),
        ("set_constr_type", "get_constr_types", [EQ, LE]),
        ("set_rh", "get_rh", [7, 8]),
        ("set_rh_vec", "get_rh", [7, 8]),
        ("set_rh_range", "get_rh_range", [2, 3]),
    ],
)
@pytest.mark.parametrize("container", [list, tuple, np.array, lambda v: np.array([v]).T])
def test_the_vector_forms(shop, setter, getter, values, container):
    lpsolve(setter, shop, container(values))
    assert lpsolve(getter, shop) == values
    with pytest.raises(error, match="invalid vector"):
        lpsolve(setter, shop, container(values[1:]))


def test_the_other_vector_forms(shop):
    assert lpsolve("set_bounds", shop, [-Infinite, -4, 0], [np.inf, -1, 1]) == 1
    assert lpsolve("is_free", shop) == [1, 0, 0] and lpsolve("is_negative", shop) == [0, 1, 0]
    assert lpsolve("set_obj", shop, [1, 0, 2]) == 1
    assert lpsolve("get_obj_fun", shop) == [[1, 0, 2], 1]
    assert lpsolve("add_SOS", shop, "s", 1, 1, [3, 1], [2, 1]) == 1
    assert lpsolve("is_SOS_var", shop) == [1, 0, 1]
    assert lpsolve("column_in_lp", shop, [0, 2, -1]) == 2


@pytest.mark.parametrize("kind", [list, np.array, sparse.csr_matrix, sparse.coo_array])
def test_matrices_and_rows_of_each_kind(kind):
    lp = lpsolve("make_lp", 2, 3)
    assert lpsolve("set_mat", lp, kind(MATRIX)) == 1
    assert lpsolve("add_constraintex", lp, kind([[0, 0, 4]]), GE, np.float32(1)) == 1
    assert lpsolve("add_columnex", lp, kind([[9], [0], [5], [0]])) == 1
    assert lpsolve("get_mat", lp) == [[[1, 2, 1, 0], [1, -1, 0, 5], [0, 0, 4, 0]], 1]
    assert lpsolve("mat_elm", lp, np.int64(0), 4.0) == 9


def test_a_sparse_row_costs_nothing_for_its_zeros():
    class NeverDense(sparse.csr_matrix):
        toarray = None

    lp = lpsolve("make_lp", 0, 3)
    lpsolve("add_constraint", lp, NeverDense([[0, 2, 0]]), LE, 1)
    assert lpsolve("get_row", lp, 1) == [[0, 2, 0], 1]


def test_handles_by_name_and_their_reuse(shop):
    lpsolve("set_lp_name", shop, "shop")
    copy = lpsolve("copy_lp", "shop")
    lpsolve("set_lp_name", copy, "bigger")
    lpsolve("set_rh", "bigger", 1, 7)
    for name, objective in ("shop", 21), ("bigger", 23):
        assert lpsolve("solve", name) == OPTIMAL
        assert lpsolve("get_objective", name) == approx(objective)
    assert (lpsolve("get_handle", "bigger"), lpsolve("print_handle")) == (1, [0, 1])
    lpsolve("free_lp", "shop")
    assert lpsolve("get_handle", "shop") == -1
    assert [lpsolve("make_lp", 0, 0) for _ in range(2)] == [0, 2]
    assert lpsolve("solve", 0) == NOTRUN


def test_constants_as_strings(shop):
    lpsolve("set_constr_type", shop, ["=", "le"])
    lpsolve("set_scaling", shop, "scale_mean | SCALE_INTEGERS")
    assert lpsolve("get_scaling", shop) == 131
    assert lpsolve("return_constants", 1) == lpsolve("return_constants") == 1
    assert lpsolve("get_scaling", shop) == "SCALE_MEAN|SCALE_INTEGERS"
    assert lpsolve("get_constr_type", shop) == ["EQ", "LE"]
    assert lpsolve("get_presolve", shop) == "PRESOLVE_NONE"
    assert lpsolve("get_anti_degen", shop) == "ANTIDEGEN_FIXEDVARS|ANTIDEGEN_STALLING"
    assert lpsolve("solve", shop) == "OPTIMAL"
    assert lp_solve([1], [[1]], [2], [-1])[0] == approx(2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("set_verbose", 0, "loud"), "LOUD: Unknown"),
        (("set_verbose", 0, "EQ"), "EQ: Not allowed here"),
        (
            ("set_scaling", 0, "SCALE_RANGE|SCALE_MEAN"),
            "SCALE_MEAN cannot be combined with SCALE_R",
        ),
        (("set_scaling", 0, 5), "5 is not made of constants"),
        (("set_epsint", 0, 2), "epsint must be"),
        (("slove", 0), "did you mean solve"),
        ((3,), "name of a routine"),
        (("solve", 9), "no model has"),
        (("solve", "nobody"), "no model has"),
        (("set_upbo", 0), r"lpsolve\('set_upbo', lp, column, value\) or .*\[value\]"),
        (("set_upbo", 0, 1.5, 2), "whole number"),
        (("set_upbo", 0, 1, np.nan), "expected a number"),
        (("set_upbo", 0, [1, 2, "3"]), "expected a number"),
        (("set_obj_fn", 0, [1, 2j, 3]), "real numbers"),
        (("set_obj_fn", 0, [1, None, 3]), "real numbers"),
        (("set_obj_fn", 0, [1, np.inf, 3]), "finite"),
        (("set_mat", 0, [[1, 2, 3], [4]]), "real numbers"),
        (("set_mat", 0, np.ones((3, 2))), "invalid matrix"),
        (("set_col_name", 0, 1, 5), "expected a string"),
        (("put_logfunc", 0, "print", 0), "must be a function"),
        (("make_lp", -1, 2), "cannot have"),
        (("read_lp", "missing.lp"), "missing.lp"),
    ],
)
def test_a_bad_call_is_a_clear_error_and_changes_nothing(shop, call, message):
    with pytest.raises(error, match=message):
        lpsolve(*call)
    assert lpsolve("solve", shop) == OPTIMAL and lpsolve("get_objective", shop) == approx(21)


def test_a_refusal_is_logged(shop, capsys):
    assert lpsolve("set_upbo", shop, 4, 1) == 0
    assert capsys.readouterr().err == "set_upbo: there is no column 4\n"


def test_sets_and_semi_continuous_columns_bind(shop):
    lpsolve("add_SOS", shop, "one", 1, 1, [1, 2, 3], None)
    lpsolve("solve", shop)
    assert lpsolve("get_variables", shop)[0] == approx([3, 0, 0])
    lpsolve("del_column", shop, 3)
    lpsolve("set_bounds", shop, 1, 6, 8)
    lpsolve("set_semicont", shop, 1, True)
    lpsolve("solve", shop)
    assert lpsolve("get_variables", shop)[0] == approx([0, 1])
    assert lpsolve("is_feasible", shop, [2, -1, 0, 1]) == 1
    assert lpsolve("is_feasible", shop, [2, -1.1, 0, 1]) == 0
    assert lpsolve("is_feasible", shop, [2, -1.1, 0, 1], 0.2) == 1


def test_another_infinity(shop):
    lpsolve("set_infinite", shop, 1e6)
    lpsolve("set_rh", shop, 1, 1e6)
    lpsolve("set_rh", shop, 2, -1e6)
    assert lpsolve("get_upbo", shop) == [3, 1e6, 1e6]
    assert lpsolve("get_statustext", shop, lpsolve("solve", shop)).endswith("UNBOUNDED")


def test_lp_maker():
    arguments = [3, 2, -1], MATRIX, [5, -1], [-2, 1]
    lp = lp_maker(*arguments, [0, 0, -Infinite], np.array([3, 9, 0.5]), [2], SCALE_MEAN, 1)
    assert lpsolve("get_constr_type", lp) == [LE, GE] and lpsolve("is_int", lp) == [0, 1, 0]
    assert lpsolve("get_scaling", lp) == SCALE_MEAN
    assert lpsolve("solve", lp) == OPTIMAL and lpsolve("get_objective", lp) == approx(-0.5)
    with pytest.raises(error, match="xint holds 4"):
        lp_maker(*arguments, [], [], [4])
    assert lpsolve("print_handle") == [lp]


def test_lp_solve():
    answer = lp_solve([3, 2, -1], MATRIX, [5, -1], [-1, 1], None, [3, Infinite, Infinite])
    assert answer == [approx(11), approx([3, 1, 0]), approx([1, 0])]
    assert lp_solve([1], [[2]], [3], [-1], xint=[1])[:2] == [1, [1]]
    assert lpsolve("print_handle") == []
    assert lp_solve([1], [[2]], [3], [0], xint=[1], keep=1) == [[], [], []]
    assert lpsolve("print_handle") == [0]


@pytest.mark.parametrize("seed", range(40))
def test_the_dual_has_the_same_optimum(seed):
    random = np.random.default_rng(seed)
    bounds = [(0, 4), (-3, 0), (-2, 5), (1, 3), (0, 0), (0, Infinite), (-Infinite, Infinite)]
    lower, upper = np.array(bounds).T
    matrix = np.vstack([random.uniform(-3, 3, (3, 7)), np.eye(7)[5:]])
    rhs, signs = matrix @ [1, -1, 0, 2, 0, 1, -1], [*random.integers(-1, 2, 3), -1, 1]
    lp = lp_maker(random.normal(size=7), matrix, rhs, signs, lower, upper, setminim=seed % 2)
    lpsolve("set_rh_range", lp, 5, 3)
    lpsolve("set_rh", lp, 0, 2.5)
    if seed % 3 == 0:
        lpsolve("set_constr_type", lp, 1, "FR")
    assert lpsolve("solve", lp) == OPTIMAL
    objective, _, duals, _ = lpsolve("get_solution", lp)
    assert lpsolve("dualize_lp", lp) == 1 and lpsolve("solve", lp) == OPTIMAL
    assert lpsolve("get_objective", lp) == approx(objective)
    assert lpsolve("get_variables", lp)[0][:3] == approx(duals[:3], abs=1e-9)
    lpsolve("set_int", lp, 1, True)
    assert lpsolve("dualize_lp", lp) == 0
