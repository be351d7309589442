"""Executors are plugins, chosen by what they serve."""

import sys

import pytest

from lpsolve import OptionError, Options, Status
from support.random_mips import knapsacks
from support.searches import BARE, assert_agrees, optimum_by_highs, search

MODEL = knapsacks(3, rows=6, columns=32)
OPTIMUM = Status.OPTIMAL, MODEL.objective @ optimum_by_highs(MODEL)
THREADS = """
from concurrent.futures import ThreadPoolExecutor
from lpsolve.interfaces.executor import Executor

closed = []

class ThreadCrew:
    def __init__(self, count, setup):
        self.count, self.setup, self.executor = count, setup, ThreadPoolExecutor(count)
        setup.begin()

    def size(self):
        return self.count

    def is_loss(self, error):
        return False

    def close(self):
        self.executor.shutdown()
        self.setup.end()
        closed.append(self.count)

class Threads(Executor):
    def serves(self, options):
        return options.workers == 3 or options.cluster == "threads"

    def hire(self, options, setup):
        return ThreadCrew(options.workers, setup)

@hookimpl
def lpsolve_executors():
    return [Plugin("threads", Threads)]
"""


@pytest.mark.parametrize(("workers", "is_served"), [(3, True), (2, False)])
def test_an_executor_gets_the_searches_that_it_serves(
    workers, is_served, install, eager, reports, caplog
):
    install("threaded", THREADS)
    assert_agrees(search(MODEL, BARE, workers=workers), OPTIMUM)
    assert reports and not caplog.messages
    assert bool(sys.modules["threaded"].closed) == is_served


def test_only_a_cluster_that_is_left_to_dask_needs_it(install, monkeypatch):
    install("threaded", THREADS)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert Options(cluster="threads").cluster == "threads"
    with pytest.raises(OptionError, match="needs Dask"):
        Options(cluster="another")


def test_without_an_executor_the_search_goes_on_alone(eager, monkeypatch, caplog):
    monkeypatch.setattr("lpsolve.registry.executors.create_all", lambda kind, base: [])
    assert_agrees(search(MODEL, BARE, workers=2), OPTIMUM)
    assert caplog.messages == [
        "The search goes on without workers: no installed executor serves local workers"
    ]
