"""Files, bases and printed reports."""

from pathlib import Path

import pytest
from pytest import approx

from lpsolve55 import OPTIMAL, lpsolve


def iterations(lp):
    assert lpsolve("solve", lp) == OPTIMAL
    return lpsolve("get_total_iter", lp)


def described(lp):
    names = "get_mat get_rh get_rh_range get_constr_type get_lowbo get_upbo is_int is_SOS_var"
    return [lpsolve(name, lp) for name in [*names.split(), "get_col_name", "get_row_name"]]


@pytest.mark.parametrize("kind", ["lp", "LP", "mps", "freemps", "freeMPS"])
def test_a_model_comes_back_from_its_file(shop, kind):
    lpsolve("set_col_name", shop, ["x", "y", "z"])
    lpsolve("set_row_name", shop, 1, "cap")
    if "mps" in kind.lower():  # the LP format does not say which end of a range is the rhs
        lpsolve("set_rh_range", shop, 2, 4)
    lpsolve("set_int", shop, 2, True)
    lpsolve("add_SOS", shop, "pair", 2, 1, [1, 2, 3], [1, 2, 3])
    lpsolve("set_minim", shop)
    assert lpsolve(f"write_{kind}", shop, Path("model")) == 1
    back = lpsolve(f"read_{kind}", "model", "IMPORTANT")
    assert described(back) == described(shop) and lpsolve("get_verbose", back) == 3
    iterations(back)
    assert lpsolve("get_objective", back) == approx(5)
    assert lpsolve(f"write_{kind}", shop, "no/folder") == 0


def test_the_options_of_reading():
    Path("m.lp").write_text("max: x; c: x <= 4;")
    assert lpsolve("read_lp_file", "m.lp", 1, "named") == lpsolve("get_handle", "named")
    Path("m.mps").write_text(
        "NAME\nROWS\n N obj\nCOLUMNS\n M 'MARKER' 'INTORG'\n x obj 1\n M 'MARKER' 'INTEND'\n"
        "RHS\n RHS obj 2\nENDATA\n"
    )
    plain = lpsolve("read_freemps", "m.mps")
    other = lpsolve("read_mps", "m.mps", "CRITICAL|MPS_FREE|MPS_IBM|MPS_NEGOBJCONST")
    assert lpsolve("is_binary", plain) + lpsolve("is_binary", other) == [0, 1]
    assert lpsolve("get_rh", plain, 0) == -lpsolve("get_rh", other, 0) != 0


def test_xlis(shop):
    assert lpsolve("write_XLI", shop, "m") == lpsolve("set_XLI", shop, "no_such") == 0
    assert lpsolve("set_XLI", shop, "xli_CPLEX") == lpsolve("has_XLI", shop) == 1
    assert lpsolve("write_XLI", shop, "m") == 1
    assert lpsolve("get_mat", lpsolve("read_XLI", "xli_CPLEX", "m")) == lpsolve("get_mat", shop)
    lpsolve("set_XLI", shop, "json")
    iterations(shop)
    assert (
        lpsolve("write_XLI", shop, "s", "", True) == 1
        and "OPTIMAL" in Path("s").read_text().upper()
    )


def test_each_way_to_a_basis_spares_the_pivots(shop):
    fresh = [lpsolve("copy_lp", shop) for _ in range(4)]
    assert lpsolve("get_basis", shop) == []
    assert iterations(shop) > 0 == iterations(shop)
    basis = lpsolve("get_basis", shop, True)
    assert basis == [-4, -2, -1, 3, -5] and lpsolve("get_basis", shop) == [-4, -2]
    assert lpsolve("set_basis", fresh[0], basis, True) == 1
    assert lpsolve("guess_basis", fresh[1], [3, 1, 0]) == [basis, 1]
    lpsolve("write_basis", shop, "b.bas")
    assert lpsolve("read_basis", fresh[1], "b.bas") == [1, "Rows 2 Cols 3 Iters 0"]
    lpsolve("set_basis", fresh[2], [-1, -2, 3, -4, -5], True)
    assert lpsolve("set_basisvar", fresh[2], 1, 4) == 1
    assert [iterations(lp) for lp in fresh[:3]] == [0, 0, 0]
    lpsolve("default_basis", shop)
    assert iterations(shop) == iterations(fresh[3]) > 0
    assert lpsolve("set_basis", shop, [-1, 1], False) == lpsolve("set_basis", shop, [1, 9], 0) == 0
    assert lpsolve("read_basis", shop, "missing") == [0, ""]


def test_the_basis_follows_changes(shop):
    iterations(shop)
    lpsolve("add_constraint", shop, [1, 1, 1], "LE", 99)
    assert lpsolve("get_basis", shop) == [-5, -2, -3] and iterations(shop) == 0
    lpsolve("del_column", shop, 2)
    assert sorted(lpsolve("get_basis", shop)) == [-3, -2, -1]


def test_reports_go_to_the_output_file(shop, capsys):
    iterations(shop)
    assert lpsolve("set_outputfile", shop, "out") == 1
    lpsolve("print_str", shop, "Hello")
    for name in "objective", "constraints", "duals", "lp", "scales", "tableau":
        lpsolve(f"print_{name}", shop)
    lpsolve("set_outputfile", shop, "")
    text = Path("out").read_text()
    assert text.startswith("Hello\nValue of objective function: 21.00000000\n")
    for title in "of the constraints:", "Dual value", "Maximize", "Scale factors", "Tableau":
        assert title in text
    lpsolve("unscale", shop)
    lpsolve("print_scales", shop)
    lpsolve("print_solution", shop, 2)
    cells = [f"C{j}{value:>31}" for j, value in ((1, 3), (2, 1), (3, 0))]
    expected = "\nActual values of the variables:\n{}       {}\n{}       ".format(*cells)
    assert capsys.readouterr().out == expected
    assert lpsolve("print_debugdump", shop, "dump") == 1 and "[model]" in Path("dump").read_text()
    assert lpsolve("set_outputfile", shop, "no/folder") == 0


def test_improved_solutions_are_printed_on_request(shop, capsys):
    lpsolve("set_int", shop, 1, True)
    lpsolve("set_print_sol", shop, 2)
    iterations(shop)
    last = capsys.readouterr().out.rpartition("objective function")[2]
    assert "21.0" in last and "C2" in last and "C3" not in last
