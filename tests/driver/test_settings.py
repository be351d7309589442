"""Each setter reaches the options of the solve."""

from dataclasses import replace

import pytest

import lpsolve55.run
from lpsolve import LpSolveWarning, Options
from lpsolve.options import BranchingMode, Degeneracy, Improve, PricingMode, ScalingMode
from lpsolve55 import lpsolve
from lpsolve55.words import NODE_RULES, PRESOLVE_MODES

SETTERS = [
    ("set_anti_degen", "ANTIDEGEN_DYNAMIC", {"degeneracy": Degeneracy.DYNAMIC}),
    ("set_basiscrash", "CRASH_MOSTFEASIBLE", {"crash": "most_feasible"}),
    ("set_bb_depthlimit", 7, {"depth_limit": 7}),
    ("set_bb_floorfirst", "BRANCH_FLOOR", {"branch_direction": "floor"}),
    ("set_bb_rule", 1 + 512, {"branching": "gap", "branching_modes": BranchingMode.GUB}),
    ("set_BFP", "dense", {"factorization": "dense"}),
    ("set_break_at_first", True, {"stop_at_first": True}),
    ("set_break_at_value", 4.5, {"stop_at_value": 4.5}),
    ("set_break_numeric_accuracy", 1e-5, {"accuracy": 1e-5}),
    ("set_debug", 1, {"trace_search": True}),
    ("set_epsb", 1e-8, {"rhs_zero": 1e-8}),
    ("set_epsd", 1e-8, {"reduced_cost_zero": 1e-8}),
    ("set_epsel", 1e-10, {"value_zero": 1e-10}),
    ("set_epsint", 1e-3, {"integer_tolerance": 1e-3}),
    ("set_epsperturb", 1e-4, {"perturbation": 1e-4}),
    ("set_epspivot", 1e-6, {"pivot_threshold": 1e-6}),
    ("set_improve", "IMPROVE_SOLUTION", {"improve": Improve.SOLUTION}),
    ("set_maxpivot", 9, {"max_updates": 9}),
    ("set_mip_gap", (True, 0.5), {"absolute_gap": 0.5}),
    ("set_mip_gap", (False, 0.5), {"relative_gap": 0.5}),
    ("set_obj_bound", 3, {"objective_bound": 3}),
    ("set_obj_in_basis", False, {"objective_in_matrix": False}),
    ("set_pivoting", 1 + 128, {"pricing": "dantzig", "pricing_modes": PricingMode.RANDOMIZE}),
    ("set_preferdual", True, {"phase2": "dual"}),
    ("set_presolve", "PRESOLVE_ROWS|PRESOLVE_LINDEP", {"presolve": ("row", "l")}),
    ("set_scalelimit", 9, {"scale_limit": 9}),
    ("set_scaling", 7 + 32, {"scaling": "curtis_reid", "scaling_modes": ScalingMode.POWER_OF_TWO}),
    ("set_simplextype", "SIMPLEX_PRIMAL_DUAL", {"phase1": "primal", "phase2": "dual"}),
    ("set_solutionlimit", 3, {"solution_number": 3}),
    ("set_timeout", 2.5, {"timeout": 2.5}),
    ("set_trace", 1, {"trace_pivots": True}),
    ("set_verbose", "DETAILED", {"verbosity": 5}),
]


@pytest.fixture
def options_of(monkeypatch):
    seen, solve = [], lpsolve55.run.solve

    def watched(model, options, **rest):
        seen.append(options)
        return solve(model, options, **rest)

    def solved(lp):
        assert lpsolve("solve", lp) == 0
        return seen[-1]

    monkeypatch.setattr(lpsolve55.run, "solve", watched)
    return solved


@pytest.mark.parametrize(("setter", "value", "fields"), SETTERS)
def test_a_setter_changes_its_options_alone(shop, options_of, setter, value, fields):
    lpsolve(setter, shop, *(value if isinstance(value, tuple) else [value]))
    assert options_of(lpsolve("copy_lp", shop)) == replace(Options(), **fields)


@pytest.mark.parametrize(
    ("setter", "group"), [("presolve", PRESOLVE_MODES), ("bb_rule", NODE_RULES)]
)
def test_each_mode_gives_other_options(shop, options_of, setter, group):
    found = set()
    for word in group.modes:
        lpsolve(f"set_{setter}", shop, word)
        found.add(repr(options_of(shop)))
    assert len(found) == len(group.modes)


@pytest.mark.parametrize("call", [("set_pivoting", "PRICE_PARTIAL"), ("set_presolve", 1, 3)])
def test_what_has_no_counterpart_warns(shop, call):
    with pytest.warns(LpSolveWarning, match="no counterpart"):
        lpsolve(call[0], shop, *call[1:])


def test_parameters_travel_through_a_file(shop, options_of):
    lpsolve("set_scaling", shop, 3)
    lpsolve("set_epsint", shop, 1e-4)
    assert lpsolve("write_params", shop, "p.ini", "-H mine") == 1
    lpsolve("reset_params", shop)
    assert options_of(shop) == Options(verbosity=4)
    lpsolve("set_scaling", shop, 1)
    assert lpsolve("read_params", shop, "p.ini", "-H mine") == 1
    assert (lpsolve("get_scaling", shop), lpsolve("get_epsint", shop)) == (3, 1e-4)
    assert options_of(shop).scaling == "mean"
    assert lpsolve("read_params", shop, "missing.ini") == 0


def test_factorizations(shop):
    assert lpsolve("set_BFP", shop, "no_such") == 0 and lpsolve("is_nativeBFP", shop) == 1
    assert lpsolve("set_BFP", shop, "bfp_etaPFI") == 1 and lpsolve("is_nativeBFP", shop) == 0
    assert lpsolve("get_maxpivot", shop) == 42
    assert lpsolve("set_BFP", shop, None) == 1 and lpsolve("is_nativeBFP", shop) == 1
