import pytest

from lpsolve55 import IMPORTANT, LE, lpsolve


@pytest.fixture(autouse=True)
def fresh_session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    lpsolve("return_constants", 0)
    for handle in lpsolve("print_handle"):
        lpsolve("delete_lp", handle)


@pytest.fixture
def shop():
    """max 3 x + 2 y - z + 10, with its optimum 21 at (3, 1, 0)."""
    lp = lpsolve("make_lp", 0, 3)
    lpsolve("set_verbose", lp, IMPORTANT)
    lpsolve("set_obj_fn", lp, [3, 2, -1])
    lpsolve("set_rh", lp, 0, 10)
    lpsolve("set_maxim", lp)
    lpsolve("add_constraint", lp, [1, 2, 1], LE, 5)
    lpsolve("add_constraint", lp, [1, -1, 0], ">=", -1)
    lpsolve("set_upbo", lp, 1, 3)
    return lp
