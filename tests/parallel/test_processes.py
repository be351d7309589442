"""`--workers`, with real processes."""

import os
import signal
import subprocess
import sys
import textwrap
import time

import psutil
import pytest

import lpsolve
from lpsolve import Options, Status
from lpsolve.mip.parallel import team
from support.command import OURS, lp_solve
from support.random_mips import knapsacks
from support.searches import BARE, assert_agrees, optimum_by_highs, search

MODEL = knapsacks(3, rows=6, columns=32)
OPTIMUM = Status.OPTIMAL, MODEL.objective @ optimum_by_highs(MODEL)
PATIENCE = 120


def test_the_flag_shares_the_search(eager, reports, tmp_path):
    lpsolve.write(MODEL, tmp_path / "model.lp")
    output = lp_solve("--workers 2 -v4", tmp_path / "model.lp")
    assert (output.code, output.objective) == (0, pytest.approx(OPTIMUM[1]))
    assert "Starting 2 workers" in output.stderr and reports


def test_a_killed_worker_loses_nothing(eager, reports, monkeypatch, caplog):
    hand_out, killed = team.Team._hand_out, []

    def kill_one(self, capacity):
        hand_out(self, capacity)
        if len(reports) >= 3 and not killed:
            killed.extend(self.staffing.crew.pool._processes)
            os.kill(killed[0], signal.SIGKILL)
        losses.append(self.staffing.losses)

    losses = []
    monkeypatch.setattr(team.Team, "_hand_out", kill_one)
    assert_agrees(search(MODEL, BARE, workers=2), OPTIMUM)
    assert max(losses) == 1 and not caplog.messages
    assert not any(map(psutil.pid_exists, killed))


def test_a_script_needs_no_guard_and_its_plugin_travels(tmp_path):
    lpsolve.write(knapsacks(0, rows=30, columns=250), tmp_path / "endless.lp")
    script = """
        import os, lpsolve
        from lpsolve.interfaces.branching import BranchingRule

        class Signing(BranchingRule):
            def score(self, view, candidates):
                open(f"{os.getpid()}.pid", "w").close()

        print("once")
        options = lpsolve.Options(branching=Signing, workers=2)
        all_have_signed = lambda _: sum(name.endswith(".pid") for name in os.listdir()) == 3
        result = lpsolve.solve(lpsolve.read("endless.lp"), options, on_progress=all_have_signed)
        print(result.status.name)
    """
    (tmp_path / "script.py").write_text(textwrap.dedent(script))
    command = [sys.executable, "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.stdout, done.stderr) == ("once\nSUBOPTIMAL\n", "")


def test_ctrl_c_while_the_workers_start(tmp_path):
    lpsolve.write(knapsacks(0, rows=30, columns=250), tmp_path / "endless.lp")
    command = [*OURS, "--workers", "2", "-v4", tmp_path / "endless.lp"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        assert any("Starting 2 workers" in line for line in process.stderr)
        while len(psutil.Process(process.pid).children()) < 3:  # one tracks loky's resources
            assert process.poll() is None
        os.killpg(process.pid, signal.SIGINT)
        stdout, stderr = process.communicate(timeout=PATIENCE)
    assert process.returncode == 1 and stdout.startswith("Suboptimal solution")
    assert "Traceback" not in stderr and "without workers" not in stderr


def test_workers_end_when_the_command_is_killed(tmp_path):
    lpsolve.write(knapsacks(0, rows=30, columns=250), tmp_path / "endless.lp")
    command = [*OURS, "--workers", "2", tmp_path / "endless.lp"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=environment, **pipes) as process:
        children = psutil.Process(process.pid).children
        while sum(child.num_threads() > 1 for child in children()) < 2:
            assert process.poll() is None
            time.sleep(0.05)
        assert list(tmp_path.glob("lpsolve-*"))
        process.kill()
        process.communicate(timeout=PATIENCE)  # until no process holds stdout open
    assert not list(tmp_path.glob("lpsolve-*"))


@pytest.mark.parametrize("flags", ["--workers 0", "--workers 1e9", "--workers 2 --cluster here:1"])
def test_bad_values_are_refused(flags):
    with pytest.raises(lpsolve.OptionError, match="workers"):
        Options.from_flags(flags)
