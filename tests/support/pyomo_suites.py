"""Runs the unittest cases that ship inside Pyomo as tests of ours."""

import importlib
import unittest
from types import SimpleNamespace

import pytest


class NoMarks:
    """Pyomo's marks are unknown to our pytest, which would refuse them."""

    def __getattr__(self, _name):
        return self

    def __call__(self, marked, *_arguments):
        return marked if callable(marked) else self


def cases_of(module_name):
    """The class and the name of each test, by "Class.test"."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pyomo.common.unittest.pytest", SimpleNamespace(mark=NoMarks()))
        module = importlib.import_module(module_name)
    return {
        f"{kind.__name__}.{name}": (kind, name)
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, unittest.TestCase)
        for name in unittest.defaultTestLoader.getTestCaseNames(kind)
    }


def marked(names, left_out):
    """Parameters for pytest. Those in `left_out` are skipped, with the reason given there."""
    return [
        pytest.param(name, marks=[pytest.mark.skip(left_out[name])] if name in left_out else [])
        for name in names
    ]


def run(kind, name):
    """A test that skips itself fails: only we may leave one out."""
    kind.setUpClass()
    try:
        kind(name).debug()
    except unittest.SkipTest as reason:
        pytest.fail(f"Pyomo skipped the test: {reason}")
    finally:
        kind.tearDownClass()
