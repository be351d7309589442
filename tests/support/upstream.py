"""Runs the tests that ship inside another package, in a pytest of their own.

A plugin from this folder puts our adapter in the place of that package's solvers.
"""

import fnmatch
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest


def run_upstream(plugin, targets, folder):
    """The number of tests that passed. Any failure fails the caller."""
    (folder / "pytest.ini").write_text("[pytest]\n")
    command = [sys.executable, "-m", "pytest", "-q", "--noconftest", "--tb=short", "-c"]
    command += ["pytest.ini", "-p", plugin, "-p", "no:cacheprovider", "--junitxml=report.xml"]
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
    environment.pop("PYTEST_ADDOPTS", None)
    run = subprocess.run(
        [*command, "--disable-warnings", "--pyargs", *targets],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-20_000:] + run.stderr
    counts = ElementTree.parse(folder / "report.xml").find("testsuite").attrib
    return int(counts["tests"]) - int(counts["skipped"])


def is_among(item, patterns):
    """Patterns are for "Class::test[parameters]", or for a function's name."""
    name = item.nodeid.partition("::")[2]
    return any(fnmatch.fnmatchcase(name, pattern) for pattern in patterns)


def leave_out(items, patterns_by_reason):
    for item in items:
        for reason, patterns in patterns_by_reason.items():
            if is_among(item, patterns):
                item.add_marker(pytest.mark.skip(reason=reason))
