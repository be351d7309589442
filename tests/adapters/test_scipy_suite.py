"""scipy's own tests of `linprog` and `milp`. support/scipy_plugin.py lists those left out."""

from support.upstream import run_upstream


def test_scipys_own_tests_pass(tmp_path):
    modules = ["scipy.optimize.tests.test_linprog", "scipy.optimize.tests.test_milp"]
    assert run_upstream("support.scipy_plugin", modules, tmp_path) > 750
