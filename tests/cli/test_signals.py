"""What a scheduler does to the command: SIGTERM, SIGHUP and SIGKILL, to it or to its group."""

import contextlib
import json
import os
import signal
import subprocess
import time

import psutil
import pytest

from lpsolve import files
from lpsolve.engine import interrupts
from support.command import OURS, Output, lp_solve

PATIENCE = 120  # seconds; only a hang takes this long
SLOW_PRICING = """
import sys, time
from lpsolve.interfaces.pricing import PricingRule

class Slow(PricingRule):
    def __init__(self):
        print("pricing", file=sys.stderr, flush=True)
        while True:
            time.sleep(0.01)
"""


@pytest.fixture(autouse=True)
def hangups_are_not_ignored():
    """Under `nohup` the command would inherit an ignored SIGHUP. A handler is not inherited."""
    before = signal.getsignal(signal.SIGHUP)
    if before == signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: None)
    yield
    signal.signal(signal.SIGHUP, before)


@contextlib.contextmanager
def running(*words, prefix=()):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [*prefix, *OURS, *map(str, words), "-timeout", str(PATIENCE)]
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(text, process):
    assert any(text in line for line in process.stderr)


def ending(process):
    stdout, stderr = process.communicate(timeout=PATIENCE)
    assert "Traceback" not in stderr and "lost" not in stderr and "Warning" not in stderr, stderr
    return Output(process.returncode, stdout, stderr)


def assert_all_end(processes):
    def is_alive(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    deadline = time.monotonic() + PATIENCE
    while any(map(is_alive, processes)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def busy_children(process):
    """All that the command has started, once two of them are workers that have begun."""
    children = psutil.Process(process.pid).children
    while sum(child.num_threads() > 1 for child in children()) < 2:
        assert process.poll() is None
        time.sleep(0.05)
    return children(recursive=True)


@pytest.mark.parametrize(
    ("number", "workers", "send"),
    [
        (signal.SIGTERM, 1, os.kill),
        (signal.SIGTERM, 2, os.kill),
        (signal.SIGTERM, 2, os.killpg),
        (signal.SIGHUP, 2, os.killpg),
    ],
    ids=["alone", "workers", "group", "hangup"],
)
def test_a_signal_leaves_the_solution_and_no_process(endless, tmp_path, number, workers, send):
    solution = tmp_path / "solution.json"
    with running(endless, "-R", "--workers", workers, "-wxlisol", "json", solution) as process:
        wait_for(" * ", process)
        children = busy_children(process) if workers > 1 else []
        for _ in range(2):  # as `timeout` does
            send(process.pid, number)
            time.sleep(0.005)
        output = ending(process)
    assert output.code == 1 and output.stdout.startswith("Suboptimal solution\n")
    assert len(output.variables) == 67 and "interrupted" in output.stderr
    assert json.loads(solution.read_text())["objective"] == pytest.approx(output.objective)
    assert_all_end(children)


def test_sigterm_in_an_lp_writes_the_file(farm, tmp_path):
    (tmp_path / "slow.py").write_text(SLOW_PRICING)
    with running(farm, "--pricing", "./slow.py", "-wxlisol", "json", "out.json") as process:
        wait_for("pricing", process)
        process.terminate()
        assert ending(process)[:2] == (6, "User aborted\n")
    assert json.loads((tmp_path / "out.json").read_text())["status"] == "interrupted"


def test_ignored_signals_stay_ignored_and_sigterm_still_works(endless):
    """As for `nohup lp_solve &` in a script."""
    with running(endless, "-R", prefix=["sh", "-c", 'trap "" HUP INT; exec "$@"', "sh"]) as process:
        wait_for(" * ", process)
        process.send_signal(signal.SIGHUP)
        wait_for("tree search", process)
        process.terminate()
        assert ending(process).code == 1


def test_a_killed_search_is_resumed(endless, tmp_path):
    flags = "--start", tmp_path / "best.json", "--save", tmp_path / "best.json"
    with running(endless, "-R", *flags) as process:
        for _ in range(3):
            wait_for(" * ", process)
        process.kill()
        assert process.wait(PATIENCE) == -signal.SIGKILL
    saved = json.loads((tmp_path / "best.json").read_text())
    resumed = lp_solve(endless, "-R -f", *flags)
    assert "* start" in resumed.stderr and resumed.objective == pytest.approx(saved["objective"])
    assert resumed.variables == {each["name"]: each["value"] for each in saved["columns"]}


@pytest.mark.parametrize("workers", [1, 2])
def test_sigterm_ends_a_batch(farm, endless, workers):
    words = "--batch", "-R", "--workers", workers, farm, endless, endless, endless
    with running(*words) as process:
        wait_for(" * " if workers == 1 else "OPTIMAL", process)
        children = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        output = ending(process)
    assert output.code == 6 and "6315.625" in output.stdout
    assert output.stdout.count("Suboptimal solution") == (workers == 1)
    assert f"interrupted after {2 if workers == 1 else 1} of 4 files" in output.stderr
    assert_all_end(children)


@pytest.fixture
def terminations():
    before = [signal.signal(number, signal.SIG_DFL) for number in interrupts.TERMINATIONS]
    interrupts.take_terminations_for_interrupts()
    yield
    for number, handler in zip(interrupts.TERMINATIONS, before, strict=True):
        signal.signal(number, handler)


def test_a_signal_while_the_files_are_written_loses_nothing(farm, terminations, monkeypatch):
    def disturbed(*arguments, **keywords):
        signal.raise_signal(signal.SIGTERM)
        write_solution(*arguments, **keywords)

    write_solution = files.write_solution
    monkeypatch.setattr(files, "write_solution", disturbed)
    assert lp_solve(farm, "-wxlisol json out.json") == lp_solve(farm)
    assert json.loads(farm.with_name("out.json").read_text())["status"] == "optimal"


def test_an_ignored_hangup_gets_no_handler(terminations):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    interrupts.take_terminations_for_interrupts()
    assert signal.getsignal(signal.SIGHUP) == signal.SIG_IGN


def test_a_later_second_signal_is_not_put_off(terminations, monkeypatch):
    monkeypatch.setattr(interrupts, "ECHO_SECONDS", 0.0)
    noted = []
    with pytest.raises(KeyboardInterrupt), interrupts.deferred(lambda: noted.append(True)):
        signal.raise_signal(signal.SIGTERM)
        signal.raise_signal(signal.SIGHUP)
    assert noted == [True]
