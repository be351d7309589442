"""The methods interior, sifting and auto, as users meet them."""

import collections
import logging
from dataclasses import replace

import numpy as np
import psutil
import pytest
import threadpoolctl

import lpsolve
from benchmarks.generators import linear
from lpsolve import Options, Status, solve
from lpsolve.interfaces.method import LpMethod, Rival, Solution
from lpsolve.testing import MethodSuite
from lpsolve.testing._samples import INF, dense_model, planted_lp
from lpsolve_plugins.executors import processes
from lpsolve_plugins.methods import race
from support import stress
from support.command import lp_solve
from support.models import make_model, random_lp
from support.public_models import for_each, public_models

pytestmark = pytest.mark.filterwarnings("ignore::lpsolve.LpSolveWarning")

SLOW_FOR_SIMPLEX = linear.l1_regression(60_000)
AT_ONCE = {"auto.simplex_share": 0.0}


class TestInterior(MethodSuite):
    method = "interior"


class TestSifting(MethodSuite):
    method = "sifting"


class TestAuto(MethodSuite):
    method = "auto"


@pytest.fixture
def logged(caplog):
    """Solves, and gives the result and the log."""

    def run(model, options=None, **changes):
        caplog.clear()
        with caplog.at_level(logging.DEBUG, "lpsolve"):
            return solve(model, options, verbosity=5, **changes), caplog.text

    return run


def assert_same(result, expected):
    assert result.status == expected.status
    if expected.status == Status.OPTIMAL:
        assert result.objective == pytest.approx(expected.objective, rel=1e-7, abs=1e-7)


@for_each(public_models("netlib"))
def test_netlib_is_solved_on_the_path(public, logged):
    model = lpsolve.read(public.path)
    for options in (Options(), Options.fast(), Options(crossover=False)):
        result, log = logged(model, options, method="interior")
        assert result.objective == pytest.approx(public.objective, rel=1e-7)
        assert "Crossover:" in log or result.basis is None


@for_each(public_models("infeasible"))
def test_the_infeasible_set(public):
    result = solve(lpsolve.read(public.path), method="interior")
    assert result.status == Status.INFEASIBLE and result.farkas is not None


@pytest.mark.parametrize("flags", ["--method interior", "--method interior --no-crossover"])
def test_hard_models(flags):
    reports = [stress.judge(seed, flags) for seed in range(400)]
    assert [str(report) for report in reports if report.outcome != stress.RIGHT] == []


def test_the_path_itself_finds_each_kind_of_answer(caplog):
    caplog.set_level(logging.DEBUG, "lpsolve")
    unaided = collections.Counter()
    for model in map(random_lp, range(400)):
        expected = solve(model)
        caplog.clear()
        result = solve(model, method="interior", trace_pivots=True)
        assert_same(result, expected)
        if result.iterations and not any(m.startswith(("primal", "dual")) for m in caplog.messages):
            unaided[result.status] += 1
    assert unaided[Status.OPTIMAL] > 150 and unaided[Status.INFEASIBLE] > 10
    assert unaided[Status.UNBOUNDED] > 10


def test_without_crossover_the_optimum_is_inside_its_face():
    model = dense_model([1, 1], [[1, 1]], (2, INF))
    inner, vertex = (solve(model, method="interior", crossover=each) for each in (False, True))
    assert inner.x == pytest.approx([1, 1]) and inner.basis is None
    assert sorted(vertex.x) == [0, 2] and vertex.basis is not None


def test_the_report_and_the_basis_file_are_those_of_the_simplex_method(tmp_path):
    path = tmp_path / "model.mps"
    lpsolve.write(linear.l1_regression(300), path, "fmps")
    simplex = lp_solve("-fmps", path, "-S4", "-wbas", tmp_path / "simplex.bas")
    interior = lp_solve("-fmps", path, "-S4 --method interior -wbas", tmp_path / "interior.bas")
    assert interior.variables == simplex.variables
    assert interior.stdout.count("\n") == simplex.stdout.count("\n")
    again = lp_solve("-fmps", path, "-S3 -v4 -rbas", tmp_path / "interior.bas")
    assert " 0 iterations" in again.stderr


def test_factors_that_would_not_fit_are_refused(logged):
    model, optimum = planted_lp(0, 60, 80, 0.0)
    result, log = logged(model, method="interior", parameters={"interior.max_megabytes": 0.001})
    assert "the simplex method goes on" in log and "Interior   1" not in log
    assert result.objective == pytest.approx(optimum)


@pytest.mark.parametrize("method", ["interior", "auto"])
def test_the_iteration_limit_is_exact_in_every_phase(method):
    model, options = planted_lp(0, 30, 40, 0.7)[0], Options(method=method, parameters=AT_ONCE)
    for limit in range(solve(model, options).iterations):
        result = solve(model, options, iteration_limit=limit)
        assert (result.iterations, result.limit) == (limit, "iteration_limit")


@pytest.mark.parametrize("workers", [1, 2])
def test_blas_has_a_thread_for_each_worker(workers, caplog):
    seen = set()

    def note(record):
        if record.getMessage().startswith("Interior   1"):
            libraries = threadpoolctl.ThreadpoolController().select(user_api="blas").info()
            seen.update(each["num_threads"] for each in libraries if "scipy" in each["filepath"])
        return True

    caplog.set_level(logging.DEBUG, "lpsolve")
    caplog.handler.addFilter(note)
    solve(planted_lp(0, 30, 40, 0.0)[0], method="interior", workers=workers, verbosity=5)
    caplog.handler.removeFilter(note)
    assert seen == {workers}


def lopsided(seed, is_wide):
    """Some are infeasible or unbounded."""
    rng = np.random.default_rng(seed)
    rows = rng.integers(-1, 6, (12, 1200)) * (rng.random((12, 1200)) < 0.5)
    costs, sides = rng.integers(seed % 3 == 0, 30, 1200) - (seed % 5 == 0), rng.integers(1, 50, 12)
    rows[0] *= -np.sign(rows[0]) if seed % 4 == 0 else 1
    if is_wide:
        return make_model(costs, rows, sides)
    return make_model(-sides, rows.T, row_upper=costs)


@pytest.mark.parametrize("is_wide", [True, False])
def test_sifting_agrees_with_the_simplex_method(is_wide, logged):
    statuses, rounds = set(), 0
    for seed in range(40):
        model = lopsided(seed, is_wide)
        result, log = logged(model, method="sifting")
        assert_same(result, solve(model))
        statuses.add(result.status)
        rounds += log.count("Sifting:")
    assert len(statuses) == 3 and rounds > 40


def test_auto_turns_only_when_the_simplex_method_is_slow(logged):
    quick, quick_log = logged(planted_lp(0, 30, 40, 0.0)[0], Options.fast())
    assert quick.status == Status.OPTIMAL and "Interior" not in quick_log
    slow, slow_log = logged(SLOW_FOR_SIMPLEX, Options.fast())
    assert "Crossover:" in slow_log
    assert_same(slow, solve(SLOW_FOR_SIMPLEX, Options.fast(method="simplex")))
    again = solve(SLOW_FOR_SIMPLEX, Options.fast())
    assert again.iterations == slow.iterations and np.array_equal(again.x, slow.x)


def test_auto_sifts_a_very_wide_lp(logged):
    model = lopsided(1, is_wide=True)
    result, log = logged(model, method="auto", parameters=AT_ONCE)
    assert "Sifting:" in log and "Interior" not in log
    assert_same(result, solve(model))


def test_auto_goes_back_to_the_simplex_method(logged):
    model, optimum = planted_lp(0, 60, 80, 0.0)
    parameters = AT_ONCE | {"interior.max_megabytes": 0.001}
    result, log = logged(model, method="auto", parameters=parameters)
    assert log.count("the simplex method goes on") == 1
    assert result.objective == pytest.approx(optimum)


def test_the_root_of_a_search_turns_too(logged):
    for seed in range(20):
        model = planted_lp(seed, 20, 30, 0.3)[0]
        model = replace(model, integer=np.arange(30) % 2 == 0, objective=model.objective + 0.3)
        result, log = logged(model, method="auto", parameters=AT_ONCE, crossover=False)
        assert "Interior   1" in log
        assert_same(result, solve(model))


@pytest.mark.slow
def test_the_first_answer_wins_a_race(logged, monkeypatch):
    monkeypatch.setattr(race, "HEAD_START_WORK", 0)
    expected = solve(SLOW_FOR_SIMPLEX, Options.fast())
    crawling = Options.fast(workers=2, pricing="first", max_updates=1)
    result, log = logged(SLOW_FOR_SIMPLEX, crawling)
    assert "has finished first" in log and result.basis is not None
    assert_same(result, expected)
    model, optimum = planted_lp(0, 30, 40, 0.0)
    result, log = logged(model, method="auto", workers=2)
    assert "joins the race" in log and "has finished first" not in log
    assert result.objective == pytest.approx(optimum)
    assert not [p for p in psutil.Process().children() if "LokyProcess" in " ".join(p.cmdline())]


def test_a_race_without_processes_goes_on_in_one(logged, monkeypatch):
    def refuse(*_):
        raise OSError("no more processes")

    monkeypatch.setattr(race, "HEAD_START_WORK", 0)
    monkeypatch.setattr(processes, "Processes", refuse)
    result, log = logged(SLOW_FOR_SIMPLEX, Options.fast(workers=2))
    assert "in one process: no more processes" in log and "Crossover:" in log
    assert result.status == Status.OPTIMAL


@pytest.mark.parametrize("given", [Solution(Status.ACCURACY), Solution(Status.INFEASIBLE)])
def test_a_rival_that_gives_up_or_is_wrong_does_no_harm(given):
    closed = []

    class Hasty(LpMethod, Rival):
        def rival(self, model, context):
            return self

        def answer(self, work):
            return given

        def close(self):
            closed.append(True)

    model, optimum = planted_lp(0, 30, 40, 0.0)
    assert solve(model, method=Hasty).objective == pytest.approx(optimum) and closed == [True]
