"""Completion in the shell, by the script that --show-completion prints."""

import os
import shlex
import shutil
import subprocess

import pytest

from support.command import OURS, lp_solve
from support.plugin_packages import install  # noqa: F401

# Each loads the script, and prints what Tab would offer at the end of $LINE.
PRESS_TAB = {
    "bash": "source script; COMP_WORDS=($LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
    '$(complete -p lp_solve | cut -d" " -f5) lp_solve; echo "${COMPREPLY[@]}"',
    "zsh": "compdef() { complete=$1 }; _arguments() { echo $@ }; source ./script;"
    "words=(${=LINE}); CURRENT=$#words; $complete",
    "fish": "source script; complete --do-complete $LINE",
}


@pytest.fixture
def offers(monkeypatch):
    """The words that bash is given for the end of a line."""

    def ask(line):
        monkeypatch.setenv("_LP_SOLVE_COMPLETE", "complete_bash")
        monkeypatch.setenv("COMP_WORDS", f"lp_solve {line}")
        monkeypatch.setenv("COMP_CWORD", str(line.count(" ") + 1))
        code, stdout, stderr = lp_solve()
        assert (code, stderr) == (0, "")
        return sorted(stdout.split())

    return ask


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--no-c", "--no-column-names --no-crossover --no-cuts"),
        ("-pivl", "-pivla -pivll"),
        ("-S3 -e1e-6 plan.lp -piv1 --nod", "--node-limit --nodes"),
        ("-v --pricing d", "dantzig devex"),
        ("--nodes best", "best_bound best_estimate"),
        ("--method si", "sifting simplex"),
        ("-bfp lu", "lusol"),
        ("-C l", "least_degenerate"),
        ("-s cu", "curtis_reid"),
        ("-wxli CP", "CPLEX"),
        ("--disable mir --disable go", "gomory"),
        ("--set plunging.g", "plunging.gap_share="),
        ("--pricing-modes adaptive,r", "adaptive,randomize"),
        ("--branch-direction ", "auto ceiling floor"),
        ("-wlp ", ""),  # with nothing from us, the shell offers files
        ("-S3 pl", ""),
    ],
)
def test_flags_and_names_are_completed(offers, line, words):
    assert offers(line) == words.split()


def test_a_new_package_is_offered_and_a_broken_one_is_silent(offers, install):  # noqa: F811
    install("new", "@hookimpl\ndef lpsolve_pricing_rules(): return [Plugin('mine', 'new:Rule')]")
    install("broken", "import no_such_module")
    assert offers("--pricing m") == ["mine"]


@pytest.mark.parametrize("shell", PRESS_TAB)
def test_in_the_shell_itself(shell, tmp_path):
    if shutil.which(shell) is None:
        pytest.skip(f"{shell} is not installed")
    (tmp_path / "script").write_text(lp_solve("--show-completion", shell).stdout)
    program = tmp_path / "lp_solve"
    program.write_text(f'#!/bin/sh\nexec {shlex.join(OURS)} "$@"\n')
    program.chmod(0o755)
    environment = os.environ | {
        "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(tmp_path),
        "LINE": "lp_solve -S3 --nodes best_",
    }
    command = [shell, "-c", PRESS_TAB[shell]]
    shown = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True, timeout=60)
    assert "best_bound" in shown and "best_estimate" in shown and "plunging" not in shown
