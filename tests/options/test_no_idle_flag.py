"""No two flags set the same options, and those that span the simplex and the search take effect."""

import logging

import pytest

from lpsolve import Options, registry
from lpsolve.flags.table import presolve, search, simplex
from lpsolve.interfaces.factorization import Factorization
from support.random_mips import knapsacks
from support.searches import search as run_search

GROUPS = (presolve.PRESOLVE, presolve.SCALING, simplex.SIMPLEX, simplex.PRICING, search.BRANCHING)
BARE = "--no-cuts --no-heuristics --no-propagation"
MODEL = knapsacks(5, rows=4, columns=11, upper=4)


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
