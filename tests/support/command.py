"""Runs the command: ours in this process, which is cheap, and Debian's as an oracle."""

import contextlib
import io
import os
import shlex
import subprocess
import sys
from typing import NamedTuple
from unittest import mock

import pytest

from lpsolve.cli.app import run

ORIGINAL = "/usr/bin/lp_solve"
OURS = [sys.executable, "-m", "lpsolve"]  # for tests that need a process of their own

needs_original = pytest.mark.skipif(
    not os.path.exists(ORIGINAL), reason="Debian's lp-solve is not installed"
)


class Output(NamedTuple):
    code: int
    stdout: str
    stderr: str

    @property
    def objective(self):
        """The last objective value that was printed."""
        return float(self.stdout.rpartition("Value of objective function:")[2].split()[0])

    def section(self, title):
        """The numbers after each name, in the last section whose title has these words."""
        assert title in self.stdout, self
        lines = self.stdout.rpartition(title)[2].split("\n\n")[0].splitlines()[1:]
        rows = [line.split() for line in lines if not line.startswith(" ")]
        return {name: [float(number) for number in numbers] for name, *numbers in rows}

    @property
    def variables(self):
        return {name: value for name, (value,) in self.section("of the variables").items()}


def _words(arguments):
    """Text is split as a shell would; a path is one word."""
    groups = (shlex.split(each) if isinstance(each, str) else [str(each)] for each in arguments)
    return [word for group in groups for word in group]


def _stream(data=b""):
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", write_through=True)


def lp_solve(*arguments, stdin=""):
    """Our command, as in lp_solve("-S3 -piv1", path) or lp_solve("-S3", stdin="max: x; x<=1;")."""
    stdout, stderr = _stream(), _stream()
    given = _stream(stdin.encode() if isinstance(stdin, str) else stdin)
    with (
        mock.patch.object(sys, "stdin", given),
        contextlib.redirect_stdout(stdout),
        contextlib.redirect_stderr(stderr),
    ):
        code = run(_words(arguments))
    output = Output(code, stdout.buffer.getvalue().decode(), stderr.buffer.getvalue().decode())
    assert "internal error" not in output.stderr, output.stderr
    return output


def unsanitized():
    """The environment for other people's programs, whose faults the checked build would report."""
    return {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}


def original(*arguments, stdin=""):
    """Debian's lp_solve 5.5.2.5. Its -wpar renames the file, so never give that a device."""
    command = [ORIGINAL, *_words(arguments)]
    done = subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=30, env=unsanitized()
    )
    return Output(done.returncode, done.stdout, done.stderr)
