"""Callbacks, hooks, Ctrl-C and other threads, on solves that would run for a long time."""

import signal
import threading
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse

import lpsolve
from lpsolve import Model, Options, Solver, Status, registry
from lpsolve.engine import pipeline

# No test waits for this; it only ends a test that has failed.
PATIENT = Options(timeout=60)


def market_split():
    """Solutions are easy to find, and optimality takes millions of nodes to prove."""
    weights = np.random.default_rng(0).integers(0, 100, (6, 50))
    targets = weights.sum(axis=1) // 2
    binary = np.arange(62) < 50
    return Model.from_arrays(
        np.where(binary, 0, -1),
        np.hstack([weights, np.eye(6), -np.eye(6)]),
        targets,
        targets,
        column_upper=np.where(binary, 1, np.inf),
        integer=binary,
        maximize=True,
    )


def long_lp(size=4000):
    rng = np.random.default_rng(0)
    places = (rng.integers(size, size=10 * size), np.arange(10 * size) % size)
    matrix = scipy.sparse.coo_array((rng.uniform(1, 2, 10 * size), places), shape=(size, size))
    return Model.from_arrays(rng.uniform(1, 2, size), matrix, row_upper=1, maximize=True)


def press_ctrl_c(_event):
    signal.raise_signal(signal.SIGINT)


def test_incumbents_come_in_the_users_terms_and_can_stop_the_search():
    model, seen = market_split(), []
    for options in (PATIENT, replace(Options.fast(), timeout=60)):
        seen.clear()
        result = lpsolve.solve(model, options, on_incumbent=lambda i: seen.append(i) or seen[1:])
        assert result.status == Status.SUBOPTIMAL
        assert seen[0].objective < seen[1].objective <= result.objective + 1e-6
        assert model.objective @ seen[1].x == pytest.approx(seen[1].objective)
        assert result.best_bound > result.objective
        assert len(result.duals) == model.num_rows


def test_progress_can_stop_an_lp():
    seen = []
    result = lpsolve.solve(long_lp(), PATIENT, on_progress=lambda p: seen.append(p) or True)
    assert result.status in (Status.INTERRUPTED, Status.SUBOPTIMAL)
    assert len(seen) == 1


def test_a_callbacks_exception_passes_through():
    with pytest.raises(ZeroDivisionError):
        lpsolve.solve(market_split(), PATIENT, on_incumbent=lambda _: 1 / 0)


def test_plugins_observe_and_stop_a_solve():
    events = []

    class Observer:
        @lpsolve.hookimpl
        def lpsolve_solve_started(self, model):
            events.append(model)

        @lpsolve.hookimpl
        def lpsolve_new_incumbent(self, incumbent):
            events.append(incumbent)

        @lpsolve.hookimpl
        def lpsolve_progress(self):
            return len(events) > 1

        @lpsolve.hookimpl
        def lpsolve_solve_finished(self, result):
            events.append(result)

    model, observer = market_split(), Observer()
    registry.plugin_manager().register(observer)
    try:
        result = lpsolve.solve(model, PATIENT)
    finally:
        registry.plugin_manager().unregister(observer)
    assert (events[0], events[-1], result.status) == (model, result, Status.SUBOPTIMAL)
    assert isinstance(events[1], lpsolve.Incumbent)
    assert result.seconds < PATIENT.timeout


def test_ctrl_c_keeps_the_best_solution_for_the_command():
    pressed = []
    run = pipeline.run(
        market_split(),
        PATIENT,
        on_incumbent=lambda event: None if pressed else pressed.append(press_ctrl_c(event)),
    )
    assert (run.interrupted, run.result.status) == (True, Status.SUBOPTIMAL)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("make_model", [market_split, long_lp])
def test_ctrl_c_raises_and_leaves_all_usable(make_model):
    model = make_model()
    with pytest.raises(KeyboardInterrupt):
        lpsolve.solve(model, PATIENT, on_progress=press_ctrl_c)
    solver = Solver(model, PATIENT)
    with pytest.raises(KeyboardInterrupt):
        solver.solve(on_progress=press_ctrl_c)
    for column in range(3, model.num_columns - 12):
        solver.set_bounds(column, upper=0)
    assert solver.solve().objective == pytest.approx(lpsolve.solve(solver.model).objective)


@pytest.mark.parametrize("make_model", [market_split, long_lp])
def test_other_threads_run_during_a_solve(make_model):
    """Between two reports only compiled code runs, so it must hand over the interpreter."""
    ticks, counts, done = [], [], threading.Event()

    def tick():
        while not done.wait(0.001):
            ticks.append(None)

    thread = threading.Thread(target=tick)
    thread.start()
    try:
        report = lambda _: counts.append(len(ticks)) or len(counts) == 4  # noqa: E731
        lpsolve.solve(make_model(), PATIENT, on_progress=report)
    finally:
        done.set()
        thread.join()
    assert counts[-1] - counts[0] > len(counts)
