"""`--cluster`, with a real Dask scheduler and two worker processes on the loopback address."""

import os
import signal
import socket
import sys
import time

import pytest

import lpsolve
from lpsolve import Options, Status
from lpsolve.mip.parallel import team, worker
from support.command import lp_solve
from support.random_mips import knapsacks
from support.searches import BARE, assert_agrees, optimum_by_highs, search

distributed = pytest.importorskip("distributed", reason="the extra [dask] is not installed")

CLUSTER = "lpsolve_plugins.executors.cluster"
MODEL = knapsacks(3, rows=6, columns=32)
OPTIMUM = Status.OPTIMAL, MODEL.objective @ optimum_by_highs(MODEL)


@pytest.fixture
def client():
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def after_some_reports(monkeypatch, reports, action):
    """Act once, while both workers have a task."""
    hand_out, done = team.Team._hand_out, []

    def act(self, capacity):
        hand_out(self, capacity)
        if len(reports) >= 6 and len(self.running) >= 2 and not done:
            done.append(action())

    monkeypatch.setattr(team.Team, "_hand_out", act)
    return done


def test_each_worker_keeps_one_search_and_drops_it(client, eager, reports, monkeypatch, tmp_path):
    def searchers():
        return client.run(lambda: [len(shop.idle) for shop in worker._workshops.values()])

    seen = after_some_reports(monkeypatch, reports, searchers)
    lpsolve.write(MODEL, tmp_path / "model.lp")
    flags = f"--no-heuristics --no-propagation --cluster {client.scheduler.address}"
    output = lp_solve(flags, tmp_path / "model.lp")
    assert (output.code, output.objective, output.stderr) == (0, pytest.approx(OPTIMUM[1]), "")
    assert [counts in ([0], [1]) for counts in seen[0].values()] == [True, True]
    for _ in range(100):  # the solve does not wait long for this
        if not any(searchers().values()):
            break
        time.sleep(0.1)
    assert list(searchers().values()) == [[], []]


@pytest.mark.parametrize("count", [1, 2])
def test_killed_workers_lose_nothing(count, client, eager, reports, monkeypatch, caplog):
    processes = list(client.run(os.getpid).values())[:count]

    def kill():
        for process in processes:
            os.kill(process, signal.SIGKILL)
        return len(reports)

    killed_after = after_some_reports(monkeypatch, reports, kill)
    assert_agrees(search(MODEL, BARE, cluster=client.scheduler.address), OPTIMUM)
    assert len(reports) > killed_after[0] + 2
    assert "without workers" not in caplog.text


def test_without_its_scheduler_the_search_goes_on_alone(
    client, eager, reports, monkeypatch, caplog
):
    monkeypatch.setattr(f"{CLUSTER}.CONNECT_SECONDS", 2.0)
    address = client.scheduler.address
    after_some_reports(monkeypatch, reports, lambda: (client.close(), client.cluster.close()))
    assert_agrees(search(MODEL, BARE, cluster=address), OPTIMUM)
    assert "The search goes on without workers" in caplog.text


@pytest.mark.parametrize(("listens", "cause"), [(False, "Timed out"), (True, "does not answer")])
def test_a_silent_address_is_a_warning(listens, cause, eager, monkeypatch, caplog):
    monkeypatch.setattr(f"{CLUSTER}.{'SILENT' if listens else 'CONNECT'}_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert_agrees(search(MODEL, BARE, cluster=address), OPTIMUM)
    (warning,) = [line for line in caplog.messages if "without workers" in line]
    assert address in warning and cause in warning


def test_the_extra_is_named_if_it_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(lpsolve.OptionError, match=r"pip install distributed"):
        Options(cluster="tcp://127.0.0.1:1")
