"""Runs the tree search alone, with no retry to hide a fault, and checks what it returns."""

import dataclasses
import logging

import numpy as np
import pytest

from lpsolve import Options, Status, registry
from lpsolve.mip import driver
from lpsolve.mip.solve import solve_mip
from lpsolve.monitor import Monitor
from lpsolve.native.products import dot
from support.highs import to_highs

BARE = Options(cuts=False, heuristics=False, propagation=False)


@dataclasses.dataclass
class Searched:
    solution: object
    monitor: Monitor
    objective: float | None
    incumbents: list

    @property
    def status(self):
        return self.solution.status


def search(model, options=None, *, start=None, basis=None, known_optimum=None, **changes):
    options = dataclasses.replace(options or Options(), **changes)
    incumbents = []
    monitor = Monitor(options, on_incumbent=incumbents.append)
    solution = solve_mip(model, options, monitor, basis, start, known_optimum=known_optimum)
    objective = None
    if solution.x is not None:
        assert_feasible(model, solution.x)
        objective = dot(model.objective, solution.x, model.objective_constant)  # rounded once
    if solution.status == Status.UNBOUNDED:
        assert model.objective @ solution.ray < 0
        assert_feasible(
            dataclasses.replace(model, integer=model.integer & (solution.ray == 0)),
            solution.x + 1e3 * solution.ray / np.abs(solution.ray).max(),
        )
        objective = None
    return Searched(solution, monitor, objective, incumbents)


def assert_feasible(model, x):
    activity = model.matrix.times(x)
    assert (activity <= model.row_upper + 1e-6).all() and (activity >= model.row_lower - 1e-6).all()
    inside = (model.column_lower <= x) & (x <= model.column_upper)
    assert (inside | (model.semicontinuous & (x == 0))).all()
    assert (x == np.rint(x))[model.integer].all()
    for sos in model.sos:
        places = np.flatnonzero(x[list(sos.columns)])
        assert not len(places) or places[-1] - places[0] < sos.order


def assert_agrees(searched, expected):
    status, objective = expected
    assert searched.status == status
    if status == Status.OPTIMAL:
        assert searched.objective == pytest.approx(objective, rel=1e-7, abs=1e-5)


def optimum_by_highs(model):
    highs = to_highs(model)
    highs.setOptionValue("mip_abs_gap", 1e-9)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    highs.run()
    x = np.array(highs.getSolution().col_value)
    return np.where(model.integer, np.rint(x), x)


def branchings(caplog, model, options=BARE, **changes):
    """The search, and what -d says that it branched on first at each node."""
    caplog.clear()
    with caplog.at_level(logging.DEBUG, "lpsolve"):
        searched = search(model, options, trace_search=True, **changes)
    lines = [line for line in caplog.messages if "branch on " in line]
    return searched, [line.split("branch on ")[1] for line in lines]


def use_heuristics(monkeypatch, *choices):
    """Let the search find only these heuristics: names or classes."""
    create_active = registry.create_active

    def chosen(kind, base, *switches):
        if kind is not registry.Kind.HEURISTIC:
            return create_active(kind, base, *switches)
        return [registry.create(kind, choice, base) for choice in choices]

    monkeypatch.setattr(registry, "create_active", chosen)


def skip_short_search(monkeypatch):
    """Small models would end in the short search, and never meet the work at the root."""
    monkeypatch.setattr(driver, "_search_briefly", lambda stage: False)
    monkeypatch.setattr(driver, "SLICE_WORK", 0)
