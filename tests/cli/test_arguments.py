"""The option table, its parser and the checks on values."""

import dataclasses
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from lpsolve import OptionError, Options, registry
from lpsolve.flags.reference import reference_page
from lpsolve.flags.request import Request
from lpsolve.flags.settings import settle
from lpsolve.flags.spellings import Translation
from lpsolve.flags.table import DEFAULTS, GROUPS, OPTIONS, value_of
from lpsolve.flags.table.row import Form
from lpsolve.options import BranchingMode, Degeneracy, Improve, PricingMode, ScalingMode
from support.command import lp_solve, needs_original, original

CHOICES = [(option, choice) for option in OPTIONS for choice in option.choices]
FLAGS = [flag for option in OPTIONS for flag in (*option.flags.split(), option.long_flag)]
FLAGS += [flag for _, choice in CHOICES for flag in choice.flags.split()]


def test_each_field_and_each_flag_is_defined_once():
    fields = [field for option in OPTIONS for field in option.field.split()]
    assert sorted([*fields, "files", "idle_parameters"]) == sorted(DEFAULTS)
    assert len(DEFAULTS) == len(Request._fields) + len(dataclasses.fields(Options))
    assert len(set(FLAGS)) == len(FLAGS)


def test_every_mode_has_a_flag():
    for option in OPTIONS:
        if option.form is Form.MODES:
            assert {choice.value for choice in option.choices} == set(type(DEFAULTS[option.field]))


def test_every_choice_of_a_plugin_is_installed():
    fields = ("format", "pricing", "presolve", "scaling", "crash", "branching")
    kinds = {field: registry.Kind[field.upper()] for field in fields}
    kinds["node_selection"] = registry.Kind.NODES
    for option, choice in CHOICES:
        if option.field in kinds and choice.value is not None:
            assert registry.find(kinds[option.field], choice.value)


def test_each_choice_is_made_by_its_flags_and_by_its_name():
    for option, choice in CHOICES:
        for words in ([option.long_flag, choice.name], *([f] for f in choice.flags.split())):
            job, options = settle(words)
            value = value_of(option, job._asdict() | vars(options))
            is_one_of_many = option.form is Form.PLUGINS or words == ["-degen"]
            assert choice.value in value if is_one_of_many else choice.value == value, words


@pytest.mark.parametrize(
    ("flags", "fields"),
    [
        ("", {}),
        ("-S4 -time -i", {}),
        (
            "-e 0.25 -ga 2 -gr .5",
            {"integer_tolerance": 0.25, "absolute_gap": 2, "relative_gap": 0.5},
        ),
        ("-e1e-3 -g3 -depth-7", {"integer_tolerance": 1e-3, "absolute_gap": 3, "depth_limit": -7}),
        ("-b -5 -o -2.5", {"objective_bound": -5, "stop_at_value": -2.5}),
        ("-o0", {"objective_in_matrix": False}),
        ("-o 0", {"stop_at_value": 0}),
        ("-o5", {"stop_at_value": 5}),
        ("-v", {"verbosity": 4}),
        ("-v 5", {"verbosity": 5}),
        ("-v9", {"verbosity": 6}),
        ("-timeout 0 -r 0", {}),
        ("--timeout=1.5 -r 20 -n 2", {"timeout": 1.5, "max_updates": 20, "solution_number": 2}),
        ("-trej 1e-3 -epsd 1e-4", {"pivot_threshold": 1e-3, "reduced_cost_zero": 1e-4}),
        ("-epsb 1e-5 -epsel 1e-6", {"rhs_zero": 1e-5, "value_zero": 1e-6}),
        ("-epsp 1e-2 -ac 1e-3 --seed 4", {"perturbation": 1e-2, "accuracy": 1e-3, "seed": 4}),
        ("-piv1", {"pricing": "dantzig", "pricing_modes": PricingMode(0)}),
        ("-piva -piv 1", {"pricing": "dantzig"}),
        ("--pricing Mine", {"pricing": "Mine"}),
        ("-Bw -Bf", {"branching_modes": BranchingMode.WEIGHT_REVERSE | BranchingMode.DEPTH_FIRST}),
        ("-s", {"scaling": "mean", "scaling_modes": ScalingMode(0), "scale_limit": 5.03}),
        ("-s 9 -si -se", {"scaling": "mean", "scale_limit": 9.03}),
        ("-s2 7.5 -si -se", {"scaling": "curtis_reid", "scale_limit": 7.5}),
        ("-C3", {"crash": "least_degenerate"}),
        ("-improve0", {"improve": Improve(0)}),
        ("-improve1 -improve 12", {"improve": Improve(13)}),
        ("-degenc -degen", {"degeneracy": Degeneracy.COLUMN_CHECK | Degeneracy.PERTURB}),
        ("-presolvel -presolve -presolverow", {"presolve": ("l", "row", "col")}),
        ("--presolve-pass mine -presolvel", {"presolve": ("l", "mine")}),
        ("-bfp 'my dir/lu.py'", {"factorization": "my dir/lu.py"}),
        ("--no-cuts --no-heuristics", {"cuts": False, "heuristics": False}),
        ("--no-propagation -noint", {"propagation": False, "ignore_integers": True}),
    ],
)
def test_flags_set_just_their_fields(flags, fields):
    assert Options.from_flags(flags) == Options(**fields)


def test_spellings_become_long_flags():
    line = Translation(["-S3", "-piv1", "<a.lp", "-e1e-6", "-s2", "9", "--compare", "-v", "-v"])
    assert " ".join(line.words) == (
        "--detail 3 --pricing dantzig --integer-tolerance 1e-6 --scale-limit 9 "
        "--scaling curtis_reid --compare -v --verbosity 4 -- a.lp"
    )


def test_parsing_does_not_import_pydantic():
    script = (
        "import sys; from lpsolve.flags.settings import settle;"
        "settle('-S3 -time -wxli csv out plan.lp'.split());"
        "print('pydantic' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_flags_override_fast_wherever_they_stand():
    fast = Options.fast()
    assert Options.from_flags("--fast") == fast
    wanted = dataclasses.replace(fast, pricing="first", phase1="primal", phase2="primal")
    assert Options.from_flags("--pricing first --fast -prim") == wanted
    assert Options.from_flags("-presolvel --fast").presolve == ("l",)
    assert Options.from_flags("--fast --presolve-pass mine").presolve == (*fast.presolve, "mine")
    assert Options.from_flags("--presolve-pass none --fast").presolve == ()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-presolv", "unknown flag '-presolv'; did you mean -presolve?"),
        ("-parseonly", "did you mean -parse_only?"),
        ("--jsno", "did you mean --json?"),
        ("-fast", "did you mean --fast?"),
        ("-piv7", "unknown flag '-piv7'; there are -piv0, -piv1, -piv2, -piv3"),
        ("-S3x", "-S must be a whole number from 0 to 7, not '3x'"),
        ("-e 0.7", "-e must be a number above 0 and below 0.5, not '0.7'"),
        ("-e 0,1", "write a decimal point"),
        ("-timeout soon", "-timeout must be a number of seconds"),
        ("-timeout nan", "-timeout must be"),
        ("-depth 1e99", "-depth must be a whole number"),
        ("-n 0", "-n must be a whole number from 1"),
        ("-n 0 -nothing", "-n must be"),
        ("-n 0 -n 1", "-n must be"),
        ("-improve16", "-improve must be from 0 to 15"),
        ("-wlp", "-wlp must be followed by FILE"),
        ("-wxli csv", "-wxli must be followed by NAME FILE"),
        ("--json=1", "--json takes no value"),
        ("--branch-direction flor", "did you mean floor?"),
        ("--digits 0", "--digits must be a whole number from 1 to 17"),
        ("--csv x", "need --compare"),
        ("a.lp b.lp", "expected one model, not both 'a.lp' and 'b.lp'"),
        ("missing.lp", "cannot read missing.lp"),
        ("-mps -rxli CPLEX a.lp", "-rxli cannot be combined"),
    ],
)
def test_bad_usage_gets_one_line(flags, message):
    code, stdout, stderr = lp_solve(flags)
    assert (code, stdout, stderr.count("\n")) == (255, "", 1)
    assert message in stderr


@pytest.mark.parametrize("flags", ["model.lp", "-max", "-wlp out.lp", "-rbas b", "'-piv1"])
def test_from_flags_refuses_what_it_would_have_to_drop(flags):
    with pytest.raises(OptionError):
        Options.from_flags(flags)


@pytest.mark.parametrize(
    "fields",
    [
        {"timeout": -1},
        {"timeout": "5"},
        {"seed": 1.5},
        {"verbosity": True},
        {"integer_tolerance": math.nan},
        {"presolve": "row"},
        {"pricing": 3},
        {"pricing_modes": Degeneracy.PERTURB},
        {"phase1": "barrier"},
        {"cuts": "no"},
        {"depth_limit": 2**40},
    ],
)
def test_options_refuse_bad_values(fields):
    with pytest.raises(OptionError, match=next(iter(fields))):
        Options(**fields)


def test_options_take_numpy_numbers_and_lists():
    options = Options(seed=np.int64(3), timeout=np.float32(2), cuts=np.False_, presolve=["row"])
    assert options == Options.from_flags("--seed 3 -timeout 2 --no-cuts -presolverow")


def test_help_lists_every_flag():
    short, long = lp_solve("-h"), lp_solve("--help")
    assert short.code == long.code == 0
    for flag in FLAGS:
        assert flag in long.stdout
        assert flag.startswith("--") or flag in short.stdout
    for text in (short.stdout, long.stdout):
        titles = [line for line in text.splitlines() if line.endswith(":") and line[0] != " "]
        assert titles[-len(GROUPS) :] == [f"{group.title}:" for group in GROUPS]


@needs_original
def test_every_flag_of_the_original_is_known():
    lines = [line.split() for line in original("-h").stdout.splitlines()]
    theirs = {words[0].rstrip(":") for words in lines if words and words[0].startswith("-")}
    assert len(theirs) > 150
    for flag in theirs - {"-H", *FLAGS}:  # -H is a value of -rparopt
        settle([flag])


def test_the_reference_page_is_current():
    page = Path(__file__).parents[2] / "docs/options.md"
    assert page.read_text() == reference_page(), "see the docstring of lpsolve.flags.reference"
