"""Finds an irreducible infeasible set: restrictions that conflict, of which none can be spared.

The deletion filter (Chinneck and Dravnieks, 1991) takes restrictions away in turn, and puts back
those without which the rest is feasible. For an LP each test is a warm re-solve, and each proof
of infeasibility also discards all that it does not use. Every test's answer passes the check.
"""

from __future__ import annotations

import time
from dataclasses import replace
from typing import Protocol

import numpy as np

from lpsolve.analysis.restrictions import Conflict, Restrictions
from lpsolve.analysis.stages import WITHOUT_TARGETS
from lpsolve.check.certificates import combined_row, crossed_bounds
from lpsolve.check.discrete import relaxation
from lpsolve.engine import pipeline
from lpsolve.engine.solver import Solver
from lpsolve.model import Bools, Floats, Model
from lpsolve.options import Options
from lpsolve.result import Status

# With a bound gone, a search over integers may never end, so one test gets this share of the time.
TEST_SHARE_OF_TIME = 0.1
# It may also dive past solutions that lie close by, so it first looks this far from the LP's point.
BOX_RADIUS = 100


class FeasibilityTest(Protocol):
    def __call__(self, kept: Bools) -> tuple[Status, Bools]:
        """How these restrictions alone solve, and the ones that an infeasibility rests on."""


def find_conflict(
    model: Model, options: Options, seconds: float, farkas: Floats | None = None
) -> Conflict:
    """A conflict in a model that is known to be infeasible. `farkas` is the proof, for an LP."""
    deadline = time.monotonic() + seconds
    options = _for_tests(options, seconds)
    model = replace(model, objective=np.zeros(model.num_columns), maximize=False)
    restrictions = Restrictions(model)
    if (place := crossed_bounds(_always_holding(model))) is not None:
        return restrictions.conflict(restrictions.of_place(place), minimal=True)
    if farkas is None and not model.semicontinuous.any():
        farkas = pipeline.solve(relaxation(model), options).farkas
    test: FeasibilityTest
    if farkas is None:
        test = SearchTest(restrictions, options, deadline)
    else:
        # Only the rows of the proof take part, which makes each test small.
        restrictions = restrictions.within(_support(restrictions, farkas))
        test = WarmTest(restrictions, options, deadline)
    kept, minimal = _deletion_filter(restrictions.present(), test, deadline)
    return restrictions.conflict(kept, minimal)


def _always_holding(model: Model) -> Model:
    """The model without the rows that an indicator can switch off."""
    lp = relaxation(model)
    return replace(model, row_lower=lp.row_lower, row_upper=lp.row_upper)


def _deletion_filter(kept: Bools, test: FeasibilityTest, deadline: float) -> tuple[Bools, bool]:
    """Takes away blocks that grow while that succeeds. Also says if all left is proven needed."""
    settled = np.zeros_like(kept)
    block_size, minimal = 1, True
    while len(block := np.flatnonzero(kept & ~settled)[:block_size]):
        if time.monotonic() >= deadline:
            return kept, False
        trial = kept.copy()
        trial[block] = False
        status, used = test(trial)
        if status == Status.INFEASIBLE:
            kept, block_size = used, 2 * len(block)
        elif len(block) > 1:
            block_size = len(block) // 2
        else:
            settled[block] = True
            minimal = minimal and status in (Status.OPTIMAL, Status.SUBOPTIMAL)
    return kept, minimal


class WarmTest:
    """For an LP: one solver, whose bounds are switched on and off."""

    def __init__(self, restrictions: Restrictions, options: Options, deadline: float) -> None:
        self.restrictions = restrictions
        self.deadline = deadline
        self.solver = Solver(restrictions.model, replace(options, presolve=()))

    def __call__(self, kept: Bools) -> tuple[Status, Bools]:
        old, new = self.solver.model, self.restrictions.keeping(kept)
        rows = (old.row_lower != new.row_lower) | (old.row_upper != new.row_upper)
        for i in np.flatnonzero(rows).tolist():
            self.solver.set_row_bounds(i, new.row_lower[i], new.row_upper[i])
        columns = (old.column_lower != new.column_lower) | (old.column_upper != new.column_upper)
        for j in np.flatnonzero(columns).tolist():
            self.solver.set_bounds(j, new.column_lower[j], new.column_upper[j])
        result = self.solver.solve(on_progress=lambda _: time.monotonic() >= self.deadline)
        if result.farkas is None:
            return result.status, kept
        return result.status, kept & _support(self.restrictions, result.farkas)


class SearchTest:
    """For a model with discrete restrictions: a search of its own for each test."""

    def __init__(self, restrictions: Restrictions, options: Options, deadline: float) -> None:
        self.restrictions = restrictions
        self.options = options
        self.deadline = deadline

    def __call__(self, kept: Bools) -> tuple[Status, Bools]:
        left = max(self.deadline - time.monotonic(), 0.0)
        options = replace(
            self.options, timeout=min(TEST_SHARE_OF_TIME * self.options.timeout, left)
        )
        part = self.restrictions.keeping(kept)
        result = pipeline.solve(relaxation(part), options)
        if result.status == Status.INFEASIBLE and result.farkas is not None:
            sets_bounds = self.restrictions.mask(semicontinuous=True)
            sets_bounds |= self.restrictions.switched_rows()
            used = _support(self.restrictions, result.farkas) | sets_bounds
            return Status.INFEASIBLE, kept & used
        if part.is_lp:
            return result.status, kept
        if result.has_solution and (boxed := _boxed(part, result.x)) is not None:
            nearby = pipeline.solve(boxed, options)
            if nearby.has_solution:
                return nearby.status, kept
        return pipeline.solve(part, options).status, kept


def _boxed(model: Model, centre: Floats) -> Model | None:
    """The model with its missing integer bounds placed near `centre`; None if none is missing."""
    open_below = model.integer & np.isinf(model.column_lower)
    open_above = model.integer & np.isinf(model.column_upper)
    if not (open_below | open_above).any():
        return None
    return replace(
        model,
        column_lower=np.where(open_below, np.floor(centre) - BOX_RADIUS, model.column_lower),
        column_upper=np.where(open_above, np.ceil(centre) + BOX_RADIUS, model.column_upper),
    )


def _support(restrictions: Restrictions, farkas: Floats) -> Bools:
    """The rows that a proof combines, and the bounds that keep their sum from being met."""
    coefficients, _ = combined_row(restrictions.model, farkas)
    return restrictions.mask(row=farkas != 0, lower=coefficients < 0, upper=coefficients > 0)


def _for_tests(options: Options, seconds: float) -> Options:
    """Limits on the objective mean nothing here, and a log of every test would help nobody."""
    return replace(
        options,
        timeout=seconds,
        verbosity=0,
        trace_pivots=False,
        trace_search=False,
        **WITHOUT_TARGETS,
    )
