"""Presets, and what `Options.tuned` stands for."""

import pickle
from dataclasses import replace

import pytest

from lpsolve import OptionError, Options, PluginError, Solver, solve
from lpsolve.engine.settings import settled_options
from lpsolve.interfaces.preset import Preset
from lpsolve.mip.nesting import for_nested_search
from lpsolve.registry.parameters import check_parameters
from lpsolve.registry.presets import other_scaling, passes_for_lp
from lpsolve.testing._samples import planted_lp
from lpsolve_plugins.presets.fast import FAST_LP_PASSES, Fast

FAST = Options.fast()
LP = planted_lp(3, 60, 90, 0.2)[0]
OWN_PLUGINS = """
from lpsolve.interfaces.preset import Preset
from lpsolve.interfaces.presolve import Outcome, PresolvePass

class Primal(Preset):
    fields = {"phase1": "primal", "parameters": {"lusol.max_updates": 9}}

class Idle(PresolvePass):
    def run(self, workspace):
        return workspace.outcome()
"""


@pytest.fixture
def own_plugins(tmp_path):
    (tmp_path / "own.py").write_text(OWN_PLUGINS)
    return tmp_path / "own.py"


def test_a_preset_is_chosen_by_name_path_class_or_object(own_plugins):
    assert all(Options.from_preset(each) == FAST for each in ("fast", Fast, Fast()))
    expected = Options(phase1="primal", parameters={"lusol.max_updates": 9})
    assert Options.from_preset(own_plugins) == expected


def test_a_bad_preset_is_a_clear_error():
    with pytest.raises(PluginError, match="fast"):
        Options.from_preset("fastest")
    with pytest.raises(PluginError, match=r"preset.*colour"):
        Options.from_preset(type("Odd", (Preset,), {"fields": {"colour": 1}}))


def test_fast_stores_no_parameters_so_that_it_equals_older_pickles():
    assert FAST.tuned and not FAST.parameters


def test_each_tuned_value_is_for_a_declared_parameter():
    check_parameters(Options(parameters=Fast.parameter_values))


def test_the_users_own_values_win():
    settled = settled_options(replace(FAST, parameters={"lusol.max_updates": 7}))
    assert settled.parameters == {**Fast.parameter_values, "lusol.max_updates": 7}
    assert not settled_options(Options()).parameters


@pytest.mark.parametrize("run", [solve, lambda *given: Solver(*given).solve()])
def test_a_parameter_takes_effect_with_and_without_tuned(run):
    for tuned in (False, True):
        often = Options(tuned=tuned, parameters={"lusol.max_updates": 1})
        assert run(LP, often).factorizations > 5 * run(LP, Options(tuned=tuned)).factorizations
    with pytest.raises(OptionError, match=r"did you mean lusol\.max_updates"):
        run(LP, replace(FAST, parameters={"lusol.max_update": 1}))


def test_settling_twice_changes_nothing(own_plugins):
    switched = replace(FAST, enable=(own_plugins, "probing"), disable=("gcd",))
    for options in (FAST, switched, replace(FAST, parameters={"lusol.max_updates": 7})):
        settled = settled_options(options)
        assert settled_options(settled) == settled


def test_a_solver_with_a_pass_from_a_file_can_be_pickled(own_plugins):
    solver = pickle.loads(pickle.dumps(Solver(LP, Options(enable=(own_plugins,)))))
    assert solver.solve().objective == pytest.approx(solve(LP).objective)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, FAST_LP_PASSES),
        ({"disable": ("gcd",)}, FAST_LP_PASSES),
        ({"disable": ("rows",)}, FAST_LP_PASSES[1:]),
        ({"enable": ("dependent_rows",)}, (*FAST_LP_PASSES, "dependent_rows")),
        ({"presolve": (*FAST.presolve, "bounds")}, (*FAST_LP_PASSES, "bounds")),
        ({"presolve": ("gcd", "rows")}, ("gcd", "rows")),
        ({"tuned": False}, FAST.presolve),
    ],
)
def test_the_passes_for_an_lp(changes, expected):
    assert passes_for_lp(settled_options(replace(FAST, **changes))) == expected


def test_a_nested_search_leaves_out_disabled_passes():
    usual = for_nested_search(Options()).presolve
    assert for_nested_search(Options(disable=(usual[0],))).presolve == usual[1:]


def test_a_retry_gets_another_scaling():
    other = other_scaling(Options())
    assert other != Options.scaling == other_scaling(Options(scaling=other))
