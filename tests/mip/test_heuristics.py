"""Each heuristic finds solutions by itself, outside the tree."""

import logging
from dataclasses import replace

import numpy as np
import pytest

import lpsolve
from lpsolve import Options, PluginError
from lpsolve.interfaces.heuristic import Heuristic, Timing
from lpsolve.mip.solutions import incumbents, verification
from lpsolve_plugins.heuristics import jump, lns
from lpsolve_plugins.heuristics.vicinity import distances
from support.models import make_model
from support.random_mips import knapsacks
from support.searches import optimum_by_highs, search, skip_short_search, use_heuristics


def covering(seed):
    rng = np.random.default_rng(seed)
    rows = rng.random((60, 40)) < 0.12
    rows[np.arange(60), rng.integers(0, 40, 60)] = True
    return make_model(rng.integers(8, 12, 40), rows, row_lower=1, upper=1, integer=True)


@pytest.mark.parametrize("name", ["rounding", "repair", "diving", "jump", "pump", "rens"])
@pytest.mark.parametrize("model", [knapsacks(4), covering(1)], ids=["knapsacks", "covering"])
def test_a_first_solution_comes_before_any_node(monkeypatch, name, model):
    skip_short_search(monkeypatch)
    use_heuristics(monkeypatch, name)
    found = search(model, cuts=False, stop_at_first=True)
    assert [incumbent.nodes for incumbent in found.incumbents] == [0]


def facilities(seed, sites=6, clients=10):
    """Which sites to open, and then the continuous share of each client that each one serves."""
    rng = np.random.default_rng(seed)
    served = np.hstack([np.zeros((clients, sites)), np.tile(np.eye(clients), sites)])
    loads = np.kron(np.eye(sites), rng.integers(3, 9, clients))
    capacities = np.hstack([-np.diag(rng.integers(15, 30, sites)), loads])
    return make_model(
        np.append(rng.integers(20, 40, sites), rng.integers(1, 15, sites * clients)),
        np.vstack([served, capacities]),
        row_lower=[1] * clients + [-np.inf] * sites,
        row_upper=[np.inf] * clients + [0] * sites,
        upper=1,
        integer=np.arange(sites * (clients + 1)) < sites,
    )


def at_root(function):
    return type("Custom", (Heuristic,), {"run": staticmethod(function), "runs_nested": False})


def root_objectives(monkeypatch, model, *heuristics, **changes):
    skip_short_search(monkeypatch)
    use_heuristics(monkeypatch, *heuristics)
    found = search(model, cuts=False, node_limit=1, **changes)
    return [incumbent.objective for incumbent in found.incumbents if incumbent.nodes == 0]


@pytest.mark.parametrize("heuristic", ["rins", "jump", "one_opt", lns.Mutation])
def test_a_poor_start_is_improved(monkeypatch, heuristic):
    model = knapsacks(4)
    objectives = root_objectives(monkeypatch, model, heuristic, start=np.zeros(30))
    assert objectives[0] == 0 and objectives[-1] < 0.5 * model.objective @ optimum_by_highs(model)


def test_one_opt_follows_a_success_and_shifts_the_dearest_column_first(monkeypatch):
    model = make_model([-3, -7], [[2, 5], [4, 1]], row_upper=[23.5, 17], upper=9, integer=True)
    zeros = at_root(lambda view: view.submit([0, 0]))
    zeros.timing = Timing.FIRST_LP
    assert root_objectives(monkeypatch, model, zeros, "one_opt")[:2] == [0, -31]


def columns_after(monkeypatch, neighbourhood, *known):
    """The columns at one after a single search, in knapsacks with these sets as solutions."""
    found = []

    def run(view):
        if not found:
            for columns in known:
                view.submit(np.isin(np.arange(30), columns))
            neighbourhood().run(view)
            found.append(np.flatnonzero(view.get_incumbent()).tolist())

    root_objectives(monkeypatch, knapsacks(4), at_root(run), propagation=False)
    return found[0]


def test_crossover_combines_solutions(monkeypatch):
    assert columns_after(monkeypatch, lns.Crossover, [0, 1, 2], [7, 8, 9]) == [0, 1, 2, 7, 8, 9]


def test_local_branching_changes_few_columns(monkeypatch):
    assert len(columns_after(monkeypatch, lns.LocalBranching, [])) == lns.LEAST_RADIUS


def test_proximity_takes_the_shortest_way_to_a_better_solution(monkeypatch):
    assert len(columns_after(monkeypatch, lns.Proximity, [])) == 1


def test_jump_mends_a_near_miss(monkeypatch):
    class Stuck:
        def __init__(self, *arguments):
            self.run = lambda work: False
            self.nearest_miss = lambda: (np.zeros(10), np.array([0, 1]))

    rng = np.random.default_rng(0)
    rows = rng.integers(1, 10**4, (2, 10))
    sums = rows @ (np.arange(10) % 2)
    model = make_model(-np.ones(10), rows, sums, sums, upper=1, integer=True)
    monkeypatch.setattr(jump.Jump, "free_share", 1.0)
    monkeypatch.setattr(jump, "Walk", Stuck)
    assert root_objectives(monkeypatch, model, "jump", propagation=False) == [-5]


def test_the_best_solutions_are_kept_in_order_and_once_each(monkeypatch):
    model, kept = knapsacks(4), []

    def run(view):
        for x in np.tile(np.eye(30), (2, 1)):
            view.submit(x)
        kept.append([model.objective @ x for x in view.get_solutions()])

    root_objectives(monkeypatch, model, at_root(run), propagation=False)
    assert kept[0] == sorted(model.objective)[: incumbents.ELITE_SIZE]


def test_a_variant_with_other_costs_is_not_cut_off(monkeypatch):
    model = knapsacks(4)

    def run(view):
        own = view.problem.model
        view.solve_variant(replace(own, objective_constant=1e6), 100)

    assert root_objectives(monkeypatch, model, at_root(run), start=np.zeros(30))[-1] < 0


@pytest.mark.parametrize("variant", [covering(1), replace(knapsacks(4), maximize=True)])
def test_a_variant_must_fit_the_problem(monkeypatch, variant):
    with pytest.raises(PluginError, match="a variant is"):
        root_objectives(monkeypatch, knapsacks(4), at_root(lambda v: v.solve_variant(variant, 5)))


def test_distances_follow_the_rows(monkeypatch):
    chain = np.eye(5, 7) + np.eye(5, 7, 1)
    rows = np.vstack([chain, np.eye(7)[0] + np.eye(7)[2]])
    model = make_model([-3] * 3 + [-1] * 4, rows, row_upper=1, upper=1, integer=True)
    found = []
    run = at_root(lambda view: found.append(distances(view, [5])))
    root_objectives(monkeypatch, model, run, propagation=False)
    assert 0 == found[0][5] < found[0][4] < found[0][3] < found[0][2] < found[0][1] < np.inf
    assert found[0][6] == np.inf


def test_a_feasible_point_of_a_large_model_counts_without_an_lp(monkeypatch):
    monkeypatch.setattr(incumbents, "SLOW_LP_ENTRIES", 0)
    monkeypatch.setattr(verification.Verifier, "solve", None)
    found = root_objectives(monkeypatch, facilities(0), "jump", stop_at_first=True)
    assert len(found) == 1


@pytest.mark.parametrize("seed", range(8))
def test_such_points_leave_the_optimum_and_its_duals(monkeypatch, seed):
    model = facilities(seed)
    monkeypatch.setattr(incumbents, "SLOW_LP_ENTRIES", 0)
    skip_short_search(monkeypatch)
    result = lpsolve.solve(model)
    assert result.status == lpsolve.Status.OPTIMAL and result.duals is not None
    assert result.objective == pytest.approx(model.objective @ optimum_by_highs(model), rel=1e-9)


def test_no_heuristics_leaves_every_solution_to_the_tree(monkeypatch, caplog):
    skip_short_search(monkeypatch)
    with caplog.at_level(logging.DEBUG, "lpsolve"):
        found = search(knapsacks(4), Options(heuristics=False, verbosity=5))
    assert found.incumbents[0].nodes > 0 and "found a solution" not in caplog.text


def test_a_run_is_repeatable():
    first, second = (search(knapsacks(2, rows=4, columns=26)).monitor for _ in range(2))
    assert (first.nodes, first.iterations) == (second.nodes, second.iterations)
