"""Every flag that configures a solve changes what the solver does, on an LP and on a MIP.

Two solves differ if their answers, counts, traces or plugins' successes do. Each flag is tried on a
series of models until one shows a difference. The trials come from the option table, so a new flag
fails here until it has an effect, or a reason for having none.
"""

import functools
import itertools
import logging
from dataclasses import replace
from pathlib import Path
from shlex import quote
from unittest import mock

import numpy as np
import pytest

from lpsolve import Options, registry, solve
from lpsolve.flags.table import OPTIONS, presolve, search, simplex
from lpsolve.flags.table.row import Form
from lpsolve.interfaces.factorization import Factorization
from lpsolve.testing import presolve_models
from lpsolve.testing._samples import planted_lp
from support.methods import INTERIOR_POINT
from support.models import make_model, random_lp
from support.random_mips import knapsacks, random_tree_mip
from support.searches import search as run_search

pytestmark = pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")

GROUPS = (presolve.PRESOLVE, presolve.SCALING, simplex.SIMPLEX, simplex.PRICING, search.BRANCHING)
BARE = "--no-cuts --no-heuristics --no-propagation"
MODEL = knapsacks(5, rows=4, columns=11, upper=4)
FAULTY_LU = quote(str(Path(__file__).with_name("faulty_lu.py")))
SOLVE_OPTIONS = [each for each in OPTIONS if each.field.split()[0] in Options.__dataclass_fields__]
SEARCH_OPTIONS = search.LIMITS.options + search.BRANCHING.options

# The value that is tried for a flag with no choices.
VALUES = {
    "--timeout": "1e-9",
    "--node-limit": "1",
    "--iteration-limit": "1",
    "--seed": "1",
    "--verbosity": "5",
    "--stop-at-value": "-1",
    "--objective-bound": "-1e6",
    "--depth-limit": "2",
    "--integer-tolerance": "0.3",
    "--absolute-gap": "50",
    "--relative-gap": "0.2",
    "--solution-number": "2",
    "--pool": "3",
    "--pool-gap": "0.02",
    "--method": quote(str(INTERIOR_POINT)),
    "--factorization": "dense",
    "--max-updates": "2",
    "--pivot-threshold": "0.3",
    "--reduced-cost-zero": "0.1",
    "--rhs-zero": "0.1",
    "--value-zero": "0.01",
    "--perturbation": "0.01",
    "--primal-tolerance": "0.1",
    "--dual-tolerance": "0.1",
    "--accuracy": "1e-30",
    "--scale-limit": "1",
    "--set": "lusol.max_updates=2",
    "--enable": "rows",
    "--disable": "rows",
}
# What else it takes for a flag to have a say. Both solves get these.
SETTINGS = {
    "--seed": "-pivr",
    "--perturbation": "-degen",
    "--disable": "-presolve",
    "--no-crossover": "--method interior",
    "--method simplex": "--set auto.simplex_share=0",
    "--method auto": "--set auto.simplex_share=0",
    "-pivf": "-prim --pricing steepest_edge",
    "-pivh": "-prim --primal-tolerance 0.1",
    "-degenf": "-prim",
    "-degenc": "-prim",
    "-degenr": "-prim",
    "-Bd": "-Bf",
    "-improve1": f"-bfp {FAULTY_LU}:Drifting",
    "-improve4": f"-bfp {FAULTY_LU}:Drifting",
    "-degenn": f"-bfp {FAULTY_LU}:Erring",
    "-degenl": f"-prim -r 1 -bfp {FAULTY_LU}:Blind",
    "-piva": "-prim --pricing dantzig --scaling none --degeneracy none",
}
# The flags not tried on an LP, or at all, and why. Nor is any of SEARCH_OPTIONS on an LP.
NOT_ON_LP = {
    "--no-integers": "it has none",
    "-si": "it has no integer column to scale",
    **{f"-presolve{letter}": "the pass is for integer columns" for letter in "gcbks"},
    "-improve8": "it has no nodes",
    "-degenb": "it has no nodes",
    "--trace-search": "it has no nodes",
}
NOT_ON_MIP = {"--no-crossover": "the search needs a basis"}
NOT_TRIED = {
    "-sd": "documented: every solve computes its factors afresh",
    "--workers": "needs processes; see tests/parallel",
    "--cluster": "needs a scheduler; see tests/parallel",
}


def assignment(size=20):
    """So degenerate that the simplex method stalls."""
    rows = np.vstack((np.kron(np.eye(size), np.ones(size)), np.tile(np.eye(size), size)))
    return make_model(np.random.default_rng(0).integers(0, 2, size * size), rows, 1, 1)


def cycling():
    """Hall and McKinnon's example, closed by a row."""
    rows = [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4], [1, 1, 1, 1]]
    return make_model([-2.3, -2.15, 13.55, 0.4], rows, row_upper=(0, 0, 1))


def lps():
    yield from (planted_lp(seed, 30, 45, 0.4)[0] for seed in range(4))
    yield from (presolve_models.random_lp(seed) for seed in range(40))
    yield from (random_lp(seed, 25, 25) for seed in range(20))
    yield from (assignment(), cycling())
    yield make_model([-1, 1], [[1, -2], [1, 0]], row_upper=(1, 5))  # Blind overshoots its first row


def mips():
    yield MODEL
    yield from (random_tree_mip(seed) for seed in range(8))
    yield from (presolve_models.random_mip(seed) for seed in range(60))
    for model in lps():
        yield replace(model, integer=np.arange(model.num_columns) == model.num_columns - 1)
    yield knapsacks(1, rows=5, columns=40)  # outlasts the short search that comes before the cuts


MODELS = {"lp": list(lps()), "mip": [model for model in mips() if not model.is_lp]}


def effects(model, flags):
    """All that can be seen of a solve, but for its times. A plugin counts only if it succeeds."""
    logger, lines = logging.getLogger("lpsolve"), []
    handler, level = logging.Handler(), logger.level
    handler.emit = lambda record: lines.append(record.getMessage())
    handler.addFilter(lambda record: record.levelno == logging.DEBUG)  # a remark is no effect
    logger.setLevel(logging.DEBUG)
    try:
        with mock.patch.multiple(logger, handlers=[handler], propagate=False):
            result = solve(model, Options.from_flags(flags))
    finally:
        logger.setLevel(level)
    counts = result.status, result.iterations, result.nodes, result.factorizations, result.fill
    work = [(each.name, each.successes) for each in result.work if each.successes]
    return hash((counts, result.x.tobytes(), result.duals.tobytes(), *work, *lines))


@functools.cache
def effects_on(kind, number, flags):
    return effects(MODELS[kind][number], flags)


def differ(kind, one, other):
    if "--trace" not in one:
        one, other = f"-t -d {one}", f"-t -d {other}"
    numbers = range(len(MODELS[kind]))
    return any(effects_on(kind, n, one) != effects_on(kind, n, other) for n in numbers)


def trials(option):
    """A flag, the words that use it, and those of each solve that it must differ from."""
    flag = option.long_flag
    if not option.choices:
        yield flag, f"{flag} {VALUES.get(flag, '')}", [""]
    for choice in option.choices:
        name = choice.flags.partition(" ")[0] or f"{flag} {choice.name}"
        if option.form in (Form.MODES, Form.PLUGINS):
            yield name, f"{flag} none {name}", [f"{flag} none"]
        else:
            others = [f"{flag} {other.name}" for other in option.choices if other != choice]
            yield name, f"{flag} {choice.name}", others


def all_trials():
    for option, kind in itertools.product(SOLVE_OPTIONS, MODELS):
        left_out = NOT_TRIED | (NOT_ON_LP if kind == "lp" else NOT_ON_MIP)
        for name, words, others in trials(option):
            if name not in left_out and not (kind == "lp" and option in SEARCH_OPTIONS):
                yield pytest.param(kind, name, words, others, id=f"{name} {kind}")


@pytest.mark.parametrize(("kind", "name", "words", "others"), list(all_trials()))
def test_a_flag_has_an_effect(kind, name, words, others):
    setting = SETTINGS.get(name, "")
    for other in others:
        assert differ(kind, f"{words} {setting}", f"{other} {setting}"), f"the same as {other!r}"


@pytest.mark.parametrize("kind", MODELS)
def test_a_flag_with_no_effect_is_seen_to_have_none(kind):
    assert not differ(kind, "--scaling-modes none -sd", "--scaling-modes none")


def test_each_flag_sets_options_of_its_own():
    for option in (option for group in GROUPS for option in group.options):
        flags = [choice.flags.split()[0] for choice in option.choices if choice.flags]
        chosen = {Options.from_flags(flag) for flag in flags}
        assert len(chosen) == len(flags), option.field


def test_improve8_factorizes_afresh_at_each_node():
    plain, checked = (run_search(MODEL, Options.from_flags(f"{BARE} -improve{n}")) for n in (6, 14))
    assert plain.monitor.factorizations < plain.monitor.nodes / 2
    assert checked.monitor.factorizations >= checked.monitor.nodes
    assert checked.objective == pytest.approx(plain.objective)


def test_degenb_perturbs_the_nodes_and_not_the_root(caplog):
    def pivots(flags):
        caplog.clear()
        with caplog.at_level(logging.DEBUG, "lpsolve"):
            options = Options.from_flags(f"{BARE} -t -epsp 1e-3 -degenf -degens {flags}")
            return run_search(MODEL, options).objective, list(caplog.messages)

    (optimum, plain), (found, perturbed) = pivots(""), pivots("-degenb")
    assert plain != perturbed and found == pytest.approx(optimum)
    assert pivots("-noint")[1][0] == perturbed[0]


@pytest.mark.parametrize(("name", "interval"), [("lusol", 250), ("dense", 42), ("etaPFI", 42)])
def test_the_default_interval_between_refactorizations(name, interval):
    plugin = registry.create(registry.Kind.FACTORIZATION, name, Factorization)
    assert plugin.default_max_updates == interval
