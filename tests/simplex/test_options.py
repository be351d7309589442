"""Each simplex option makes its own visible difference, and the optimum stays."""

import logging

import numpy as np
import pytest

from lpsolve import Status
from lpsolve.interfaces.pricing import PricingRule
from lpsolve.options import Degeneracy, Improve, PricingMode
from lpsolve_bfp_dense.dense import DenseLu
from support.models import INF, make_model
from support.optimality import assert_proven, run_simplex

PRIMAL = {"phase1": "primal", "phase2": "primal"}
NO_DEFENCE = {"degeneracy": Degeneracy(0), "pricing_modes": PricingMode(0)}


@pytest.fixture
def pivots(caplog):
    """Solves a model, proves the answer, and gives the lines of its trace."""

    def trace(model, status=Status.OPTIMAL, **settings):
        caplog.clear()
        with caplog.at_level(logging.DEBUG, "lpsolve"):
            settings = {"scaling": "none", "trace_pivots": True} | settings
            solution, _ = run_simplex(model, **settings)
        assert solution.status == status
        assert_proven(model, solution)
        return list(caplog.messages)

    return trace


def mixed_lp(seed=1, size=14):
    """Neither primal nor dual feasible at the start."""
    rng = np.random.default_rng(seed)
    rows = rng.integers(1, 9, (size, size)) * (rng.random((size, size)) < 0.6)
    activity = rows @ rng.uniform(0.5, 2, size)
    return make_model(rng.integers(-9, 9, size), rows, activity - 3, activity + 3)


def assignment(size=20, seed=0, lowest=1.0):
    """Degenerate on both sides: the costs tie, and half of each basis is zero."""
    rows = np.vstack((np.kron(np.eye(size), np.ones(size)), np.tile(np.eye(size), size)))
    costs = np.random.default_rng(seed).integers(0, 2, size * size)
    return make_model(costs, rows, lowest, 1.0)


def methods(trace):
    names = [line.split()[0] for line in trace]
    return [name for k, name in enumerate(names) if names[k - 1 : k] != [name]]


@pytest.mark.parametrize("first", ["primal", "dual"])
@pytest.mark.parametrize("second", ["primal", "dual"])
def test_the_phases_use_the_methods_asked_for(pivots, first, second):
    trace = pivots(mixed_lp(seed=2, size=30), phase1=first, phase2=second)
    assert methods(trace) == list(dict.fromkeys((first, second)))


@pytest.mark.parametrize("method", ["primal", "dual"])
def test_the_four_rules_take_four_paths(pivots, method):
    rules = ("first", "dantzig", "devex", "steepest_edge")
    model = mixed_lp(size=30)
    paths = {tuple(pivots(model, pricing=rule, phase1=method, phase2=method)) for rule in rules}
    assert len(paths) == len(rules)


def leaving_rows(trace):
    return [int(line.split("row ")[1].split()[0]) for line in trace]


@pytest.mark.parametrize(
    ("needs", "settings", "order"),
    [
        ((2, 1, 4, 3), {"pricing": "first"}, [1, 2, 3, 4]),
        ((2, 1, 4, 3), {"pricing": "dantzig"}, [3, 4, 1, 2]),
        ((1, 1, 1, 1), {}, [1, 2, 3, 4]),
        ((1, 1, 1, 1), {"pricing_modes": PricingMode.LOOP_LEFT}, [4, 3, 2, 1]),
        ((1, 1, 1, 1), {"pricing_modes": PricingMode.LOOP_ALTERNATE}, [1, 4, 2, 3]),
        ((2, 1, 4, 3), {"pricing": "first", "pricing_modes": PricingMode.LOOP_LEFT}, [4, 3, 2, 1]),
    ],
)
def test_the_order_of_independent_rows(pivots, needs, settings, order):
    assert leaving_rows(pivots(make_model(np.ones(4), np.eye(4), needs), **settings)) == order


def test_multiple_pricing_takes_the_runner_up_without_a_new_scan(pivots):
    """The first pivot makes row 3 the worst, but row 2 was second before it."""
    model = make_model(np.ones(3), [[1, 0, 0], [0, 1, 0], [-2, 0, 1]], (5, 4, 1))
    assert leaving_rows(pivots(model, pricing="dantzig")) == [1, 3, 2]
    multiple = pivots(model, pricing="dantzig", pricing_modes=PricingMode.MULTIPLE)
    assert leaving_rows(multiple) == [1, 2, 3]


def test_random_pricing_follows_the_seed(pivots):
    model = make_model(np.ones(8), np.eye(8), 1)
    runs = [pivots(model, pricing_modes=PricingMode.RANDOMIZE, seed=seed) for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


def test_primal_fallback_is_devex(pivots):
    model = mixed_lp(size=30)
    fallback = {"pricing": "steepest_edge", "pricing_modes": PricingMode.PRIMAL_FALLBACK}
    assert pivots(model, **fallback, **PRIMAL) == pivots(model, pricing="devex", **PRIMAL)


@pytest.mark.parametrize("rule", ["devex", "steepest_edge"])
def test_true_norms_see_the_long_edge_from_the_start(pivots, rule):
    model = make_model([-2, -1], [[10, 1]], row_upper=10)
    assert "column 1 enters" in pivots(model, pricing=rule, **PRIMAL)[0]
    true_norms = pivots(model, pricing=rule, pricing_modes=PricingMode.TRUE_NORM_INIT, **PRIMAL)
    assert "column 2 enters" in true_norms[0]


def test_the_full_harris_window_reaches_a_larger_pivot(pivots):
    model = make_model([-1], [[1], [8]], row_upper=(1, 8 * (1 + 6e-8)))
    assert leaving_rows(pivots(model, **PRIMAL)) == [1]
    assert leaving_rows(pivots(model, pricing_modes=PricingMode.HARRIS_TWO_PASS, **PRIMAL)) == [2]


def test_fixed_variables_leave_first(pivots):
    model = make_model([-1, 0], [[3, -1], [1, -1]], row_lower=(-INF, 0), row_upper=0)
    assert leaving_rows(pivots(model, degeneracy=Degeneracy(0), **PRIMAL))[0] == 1
    assert leaving_rows(pivots(model, degeneracy=Degeneracy.FIXED_VARIABLES, **PRIMAL))[0] == 2


def test_the_column_check_passes_over_an_idle_pivot(pivots):
    model = make_model([-2, -1], [[1, -1], [1, 1]], row_upper=(0, 4))
    assert "column 1 enters" in pivots(model, **PRIMAL)[0]
    assert "column 2 enters" in pivots(model, degeneracy=Degeneracy.COLUMN_CHECK, **PRIMAL)[0]


def test_limited_bound_flips_need_a_pivot_for_each_item(pivots):
    model = make_model([1, 2, 3, 4], [[1, 1, 1, 1]], 3.5, upper=1)
    assert len(pivots(model)) == 1
    assert len(pivots(model, degeneracy=Degeneracy.BOUND_FLIP)) == 4


def idle_prefix(trace):
    """How many pivots pass before the first one that moves."""
    steps = [float(line.split()[-1]) for line in trace]
    return next((k for k, step in enumerate(steps) if step != 0), len(steps))


def test_each_trigger_of_perturbation_has_its_own_moment(pivots):
    triggers = (Degeneracy.PERTURB, Degeneracy.DYNAMIC, Degeneracy.STALLING, Degeneracy(0))
    moments = [idle_prefix(pivots(assignment(), degeneracy=trigger)) for trigger in triggers]
    assert moments[0] == 0
    assert moments == sorted(set(moments))


def test_the_size_of_the_perturbation(pivots):
    small, large = (
        float(pivots(assignment(), degeneracy=Degeneracy.PERTURB, perturbation=size)[0].split()[-1])
        for size in (1e-5, 1e-3)
    )
    assert large == pytest.approx(100 * small, rel=1e-4)


def test_bounds_are_perturbed_at_a_refactorization(pivots):
    chain = np.eye(12) - np.eye(12, k=1)
    model = make_model(-np.arange(12, 0, -1), chain, row_upper=np.arange(12) == 11)
    plain = pivots(model, max_updates=2, degeneracy=Degeneracy(0), **PRIMAL)
    perturbed = pivots(model, max_updates=2, degeneracy=Degeneracy.RHS_PERTURB, **PRIMAL)
    assert idle_prefix(perturbed) == 2 < idle_prefix(plain)


def test_infeasibility_gets_a_second_opinion(pivots):
    model = make_model([1, 1], np.eye(2), (4, 1), upper=(1, INF))
    assert pivots(model, Status.INFEASIBLE) == []
    checked = pivots(model, Status.INFEASIBLE, degeneracy=Degeneracy.INFEASIBLE)
    assert methods(checked) == ["primal"]


# Hall and McKinnon's example ("The simplest examples where the simplex method cycles", 2004):
# Dantzig's rule with the largest pivot among ties returns to its start every six pivots.
CYCLING = make_model(
    [-2.3, -2.15, 13.55, 0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], row_upper=0
)


def test_a_cycle_ends_with_no_defence_and_sooner_with_adaptive_pricing(pivots):
    settings = {"status": Status.UNBOUNDED, "pricing": "dantzig", **PRIMAL, **NO_DEFENCE}
    assert len(pivots(CYCLING, **settings)) > 100
    assert len(pivots(CYCLING, **settings | {"pricing_modes": PricingMode.ADAPTIVE})) < 30


def test_the_pivot_threshold_prefers_another_column(pivots):
    model = make_model([1e-4, 1], [[1e-3, 1]], 1)
    assert "column 1 enters" in pivots(model)[0]
    assert "column 2 enters" in pivots(model, pivot_threshold=1e-2)[0]


def test_small_reduced_costs_count_as_zero():
    model = make_model([-1e-4, 1e4], [[1, 1]], row_upper=1)
    assert run_simplex(model, scaling="none")[0].x[0] == 1
    assert run_simplex(model, scaling="none", reduced_cost_zero=1e-3)[0].x[0] == 0


def test_small_right_hand_sides_count_as_zero():
    model = make_model([1], [[1]], 1e-4)
    assert run_simplex(model)[0].x[0] == pytest.approx(1e-4)
    assert run_simplex(model, rhs_zero=1e-3)[0].x[0] == 0


def test_small_entries_are_dropped_from_the_pivot_row():
    class Watching(PricingRule):
        def update_dual(self, state):
            self.entries = np.count_nonzero(state.pivot_row())

    model = make_model([1, 1], [[1, 1e-9]], 1)
    for zero, entries in ((1e-12, 2), (1e-8, 1)):
        run_simplex(model, pricing=(rule := Watching()), scaling="none", value_zero=zero)
        assert rule.entries == entries


def test_the_interval_between_refactorizations():
    for interval in (1, 4):
        _, monitor = run_simplex(mixed_lp(), max_updates=interval)
        assert monitor.iterations // interval < monitor.factorizations
        assert monitor.factorizations <= monitor.iterations // interval + 3


def test_initial_flips_spare_the_primal_method(pivots):
    model = make_model([-3, -2, -1], [[1, 1, 1]], 0.5, 2.5, upper=1)
    assert methods(pivots(model)) == ["dual"]
    assert "primal" in methods(pivots(model, improve=Improve(0)))


class Faulty(DenseLu):
    """Counts its solves, and spoils the entering column of one iteration by a relative `error`."""

    def __init__(self, error=0.0, iteration=3):
        super().__init__()
        self.error, self.countdown = error, iteration
        self.ftrans = self.btrans = 0

    def ftran(self, rhs):
        self.ftrans += 1
        super().ftran(rhs)

    def btran(self, rhs):
        self.btrans += 1
        super().btran(rhs)

    def ftran_entering(self, rhs):
        super().ftran(rhs)
        self.countdown -= 1
        if self.countdown == 0:
            rhs.assign(rhs.to_numpy() * (1 + self.error))


def test_separate_objective_storage_solves_for_the_duals_in_each_iteration():
    model = mixed_lp()
    _, monitor = run_simplex(model, factorization=(updated := Faulty()))
    run_simplex(model, factorization=(separate := Faulty()), objective_in_matrix=False)
    assert separate.btrans >= updated.btrans + monitor.iterations


def test_refinement_takes_a_second_solve():
    model = make_model([1], [[1]], row_upper=1)
    run_simplex(model, factorization=(plain := Faulty()), improve=Improve(0))
    run_simplex(model, factorization=(refined := Faulty()), improve=Improve.SOLUTION)
    assert refined.ftrans == 2 * plain.ftrans > 0


def test_accuracy_monitoring_notices_drift(pivots):
    def notices(improve):
        trace = pivots(mixed_lp(), factorization=Faulty(1e-5), improve=improve, verbosity=5)
        return any("differs by row and by column" in line for line in trace)

    assert notices(Improve.PIVOT_ACCURACY)
    assert not notices(Improve(0))


def test_numerical_trouble_triggers_perturbation(pivots):
    def idle(degeneracy):
        return idle_prefix(pivots(assignment(8), factorization=Faulty(0.1), degeneracy=degeneracy))

    assert idle(Degeneracy.NUMERIC_FAILURE) == 2 < idle(Degeneracy(0))


def test_lost_feasibility_is_forgiven_until_the_end(pivots):
    class Blind(Faulty):
        """Hides row 2 from the first ratio test, so the step overshoots it."""

        def ftran_entering(self, rhs):
            super().ftran_entering(rhs)
            self.work += 10**6  # so much that each refactorization recomputes the values
            if self.countdown == 2:
                rhs.assign(rhs.to_numpy() * [1, 0])

    model = make_model([-1, 1], [[1, 0], [1, -2]], row_upper=(5, 1))
    settings = {"max_updates": 1, **PRIMAL}
    assert methods(pivots(model, factorization=Blind(), **settings)) == ["primal"]
    forgiven = pivots(
        model, factorization=Blind(), degeneracy=Degeneracy.LOST_FEASIBILITY, **settings
    )
    assert methods(forgiven) == ["primal", "dual"]
