"""Our passes pass the conformance suite, and passes that are broken on purpose fail it."""

import re
from pathlib import Path

import numpy as np
import pytest

from lpsolve import BasisStatus
from lpsolve.interfaces.presolve import Outcome, PresolvePass, Undo
from lpsolve.testing.presolve import PresolveSuite
from support.models import make_model
from support.presolving import ALL_PASSES

PACKING = make_model([-1, -2, -3, -1], [[1, 1, 1, 1]], row_upper=1, upper=1, integer=True)


@pytest.mark.parametrize("name", ALL_PASSES)
class TestEachPass(PresolveSuite):
    examples = (PACKING,)
    seeds = 30

    @pytest.fixture(autouse=True)
    def _choose(self, name):
        self.passes = (name,)


class TestAllPasses(PresolveSuite):
    passes = ALL_PASSES
    seeds = 100


class ByColumn(PresolvePass):
    def run(self, workspace):
        while (column := workspace.next_column()) >= 0:
            if not workspace.is_protected(column):
                self.visit(workspace, column, *workspace.column_bounds(column))
        return workspace.outcome()


class RestoreColumn(Undo):
    def __init__(self, column, value, cost, status):
        self.arguments = column, value, cost, status

    def undo(self, answer):
        answer.set_column(*self.arguments)


class EmptyColumns(ByColumn):
    """A right pass, with an undo record of its own. The broken ones each change one thing."""

    status = BasisStatus.AT_LOWER
    error = 0.0

    def applies(self, workspace, cost):
        return cost > 0 or (cost == 0 and not workspace.keep_ties)

    def visit(self, workspace, column, lower, upper):
        cost = workspace.column_cost(column)
        is_empty = len(workspace.column(column)[0]) == 0
        if is_empty and np.isfinite(lower) and self.applies(workspace, cost):
            workspace.push(RestoreColumn(column, lower - self.error, cost, self.status))
            workspace.add_to_objective(cost * lower)
            workspace.delete_column(column)


class TestPlainPythonPass(PresolveSuite):
    passes = (EmptyColumns,)


def test_the_example_in_the_docs_conforms():
    page = (Path(__file__).parents[2] / "docs" / "presolve-plugins.md").read_text()
    names = {}
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, names)
    suite = names["TestCostlyEmptyColumns"]()
    suite.test_reduces_something()
    suite.test_lps_come_back_with_an_optimal_basis()


class WrongValue(EmptyColumns):
    error = 1.0


class WrongStatus(EmptyColumns):
    status = BasisStatus.BASIC


class WrongBound(EmptyColumns):
    def applies(self, workspace, cost):
        return True


class DiscardsTies(EmptyColumns):
    def applies(self, workspace, cost):
        return cost >= 0


class ForgetsDuals(PresolvePass):
    """Turns singleton rows into bounds, rightly, but with no undo."""

    def run(self, workspace):
        while (row := workspace.next_row()) >= 0:
            columns, values = workspace.row(row)
            if len(columns) == 1 and not workspace.is_protected(columns[0]):
                least, most = sorted(np.array(workspace.row_bounds(row)) / values[0])
                lower, upper = workspace.column_bounds(columns[0])
                workspace.remove_row(row)
                workspace.set_column_bounds(columns[0], max(lower, least), min(upper, most))
        return workspace.outcome()


class IgnoresSemicontinuity(PresolvePass):
    """Judges rows by the stated bounds, although a semi-continuous column may also be zero."""

    def run(self, workspace):
        model, rows, _, _ = workspace.snapshot()
        for place, row in enumerate(rows):
            values = model.matrix.transpose_times(np.eye(len(rows))[place])
            used = values != 0
            ends = values[used] * [model.column_lower[used], model.column_upper[used]]
            least, most = ends.min(axis=0).sum(), ends.max(axis=0).sum()
            if model.row_lower[place] <= least and most <= model.row_upper[place]:
                workspace.remove_row(row)
        return workspace.outcome()


class CriesWolf(PresolvePass):
    def run(self, workspace):
        return Outcome.INFEASIBLE


class Idle(PresolvePass):
    def run(self, workspace):
        return workspace.outcome()


@pytest.mark.parametrize(
    ("broken", "test", "message"),
    [
        (WrongValue, "lps_come_back_with_an_optimal_basis", "out of bounds"),
        (WrongStatus, "lps_come_back_with_an_optimal_basis", "basic, but has a dual|wrong size"),
        (ForgetsDuals, "lps_come_back_with_an_optimal_basis", "not where its status|wrong sign"),
        (WrongBound, "integer_models_keep_their_optimum", "became"),
        (CriesWolf, "integer_models_keep_their_optimum", "became INFEASIBLE"),
        (DiscardsTies, "tied_optima_survive_when_asked_for", "DiscardsTies excludes"),
        (IgnoresSemicontinuity, "semicontinuous_and_sos_columns_keep_their_meaning", "became|row"),
        (Idle, "reduces_something", "change none"),
    ],
)
def test_the_suite_fails_a_broken_pass(broken, test, message):
    suite = PresolveSuite()
    suite.passes = (broken,)
    with pytest.raises(AssertionError, match=message):
        getattr(suite, f"test_{test}")()
