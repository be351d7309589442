"""The command as a process: signals, pipes, terminals, and the programs that call it."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from lpsolve import Progress
from lpsolve.cli import console, progress
from lpsolve.engine import pipeline
from support.command import OURS, lp_solve, unsanitized

PATIENCE = 60  # seconds; only a hang takes this long
GNUMERIC = Path(__file__).with_name("workshop.gnumeric")


def start(*words, **streams):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*OURS, *map(str, words)], text=True, **(pipes | streams))


def test_a_timeout_prints_the_best_solution_with_its_duals(endless):
    output = lp_solve("-timeout 1 -S4", endless)
    assert output.code == 1 and output.stdout.startswith("Suboptimal solution\n\nValue of")
    assert len(output.variables) == 67 and "Dual values" in output.stdout


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_timeout_ends_the_wait_for_input(flags):
    with start("-timeout", "0.1", *flags) as process:
        assert process.wait(PATIENCE) == 7
        stdout = process.stdout.read()
    assert json.loads(stdout)["status"] == "timeout" if flags else stdout == "Timeout\n"


def test_ctrl_c_prints_the_best_solution(endless):
    with start("-R", "-timeout", PATIENCE * 2, endless) as process:
        assert any(" * " in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        stdout, stderr = process.communicate(timeout=PATIENCE)
    assert process.returncode == 1 and "Traceback" not in stderr
    assert stdout.startswith("Suboptimal solution\n\nValue of objective function: ")


def test_a_closed_pipe_ends_quietly(farm):
    reader, writer = os.pipe()
    os.close(reader)
    with start(farm, stdout=writer) as process:
        os.close(writer)
        assert (process.stderr.read(), process.wait(PATIENCE)) == ("", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_a_message(farm):
    with open("/dev/full", "w") as full, start(farm, stdout=full) as process:
        assert (
            process.stderr.read() == "lp_solve: cannot write to stdout: No space left on device\n"
        )
        assert process.wait(PATIENCE) == 255


def test_out_of_memory_is_a_message(farm, monkeypatch):
    monkeypatch.setattr(pipeline, "run", lambda *_, **__: np.empty(2**58))
    assert lp_solve(farm) == (254, "", "lp_solve: out of memory\n")


def test_a_plain_run_prints_utf8_in_any_locale_and_imports_little():
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "PYTHONPROFILEIMPORTTIME": "1"}
    model = "max: café;\nc: café <= 2;\n".encode()
    done = subprocess.run(OURS, input=model, capture_output=True, env=environment, check=True)
    assert "café" in done.stdout.decode()
    imported = {line.split()[-1] for line in done.stderr.decode().splitlines()}
    assert "numpy" in imported
    assert not imported & {"scipy", "rich", "lpsolve.mip", "lpsolve.presolve"}


def test_the_live_line_and_the_hints_are_only_for_terminals(endless, monkeypatch):
    infeasible = "max: x;\nc: x <= -1;\n"
    monkeypatch.setattr(progress, "SECONDS_BEFORE_LIVE_LINE", 0.0)
    assert lp_solve("-timeout 0.3", endless).stderr == lp_solve(stdin=infeasible).stderr == ""
    monkeypatch.setattr(console, "is_terminal", lambda stream: stream is sys.stderr)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert "--explain" in lp_solve(stdin=infeasible).stderr
    output = lp_solve("-timeout 1", endless)
    assert output.stderr.count("--fast") == 1 and " bound " in output.stderr
    assert "\x1b" in output.stderr and "\x1b" not in output.stdout


def test_the_progress_line():
    line = progress.describe(Progress("search", 12.2, 9000, 1234, 110.0, 99.0))
    assert line == "12s search  1,234 nodes  best 110  bound 99  gap 10.00%"


@pytest.mark.skipif(not shutil.which("ssconvert"), reason="Gnumeric is not installed")
@pytest.mark.parametrize(
    ("workbook", "answer"),
    [
        (GNUMERIC, "3,4,0,83"),
        (Path(__file__).parents[3] / "shared/clients/farm.gnumeric", "22,52,6266"),
    ],
    ids=["workshop", "farm"],
)
def test_gnumeric_solves_through_the_command(workbook, answer, tmp_path):
    if not workbook.exists():
        pytest.skip("this workbook is kept outside the project")
    # Gnumeric must find no other solver on its PATH.
    command = tmp_path / "lp_solve"
    ours = " ".join(f'{name}="{os.environ.get(name, "")}"' for name in ("PATH", "LD_PRELOAD"))
    command.write_text(f'#!/bin/sh\n{ours} exec "{sys.executable}" -m lpsolve "$@"\n')
    command.chmod(0o755)
    subprocess.run(
        [shutil.which("ssconvert"), "--solve", workbook, tmp_path / "out.csv"],
        env=unsanitized() | {"PATH": str(tmp_path), "HOME": str(tmp_path)},
        check=True,
        timeout=PATIENCE,
    )
    assert (tmp_path / "out.csv").read_text().splitlines()[0] == answer
