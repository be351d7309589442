"""Brings the rows of an enforcer into a stage's LP, once its solution or its ray breaks them."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.interfaces.domain.holes import switches
from lpsolve.mip.job import SearchJob
from lpsolve.mip.lp.state import SearchState
from lpsolve.mip.solutions.added_rows import NO_ROWS, Rows
from lpsolve.mip.solutions.enforcer import Enforcer, Reduced
from lpsolve.model import Bools, Floats, Matrix
from lpsolve.native.tolerances import NEGLIGIBLE

# A row's id in the LP is this plus its number, so that a basis means the same to every worker.
FIRST_ID = 2**30
# How often the user is asked for cuts: at the root of a stage, and at any other node.
ROOT_ROUNDS, NODE_ROUNDS = 200, 3
# An enforcer judges only points, so it is shown a ray as points this far along it. At the last
# distances its own rounding may make it object, so acceptance at the third one is enough.
DISTANCES = (1.0, 2.0**10, 2.0**20, 2.0**30, 2.0**40)
CONVINCING_DISTANCE = DISTANCES[2]
# The entries of a ray in integer columns are taken for fractions with a denominator up to this.
LARGEST_DENOMINATOR = 10**6


class LazyRows:
    """The job's steps must be reductions, which only leave out columns that are fixed."""

    def __init__(self, enforcer: Enforcer, job: SearchJob, state: SearchState) -> None:
        self.state = state
        fixed_values = job.restore(np.zeros(state.problem.num_columns))
        self.enforcer = Reduced(enforcer, job.column_numbers(), fixed_values, job.restore)
        self._known: tuple[int, int] | None = None  # the counts that the next two were made for
        self._waiting, self._waiting_ids = NO_ROWS, np.empty(0, np.intp)
        self._asked_at, self._rounds = -1, 0

    def add_broken(self) -> bool:
        """Whether the LP has changed, as for the next two."""
        rows = self._not_in_lp()
        return len(rows) > 0 and self._add(rows.broken(self.state.get_values()))

    def add_blocking(self, ray: Floats) -> bool:
        return self._add(self._not_in_lp().blocking(ray))

    def separate(self) -> bool:
        """At a fractional point: the known rows that it breaks, or else the user's cuts."""
        state = self.state
        if self.add_broken():
            return True
        if state.nested or not self.enforcer.has_cuts:
            return False
        node = state.nodes if state.depth else 0
        self._asked_at, self._rounds = node, self._rounds + 1 if node == self._asked_at else 1
        if self._rounds > (NODE_ROUNDS if state.depth else ROOT_ROUNDS):
            return False
        x = state.get_values()[: state.problem.num_columns]
        self.enforcer.separate(np.clip(x, *state.get_local_bounds()))
        return self.add_broken()

    def accepts_ray(self, origin: Floats, ray: Floats) -> bool:
        """Whether solutions go on for ever from an accepted one. If not, a row blocks them."""
        state, integer = self.state, self.state.problem.model.integer
        step, furthest = _whole_step(ray, integer), 0.0
        for distance in DISTANCES:
            x = origin + math.ceil(distance / np.abs(step).max()) * step
            x = np.clip(np.where(integer, np.rint(x), x), *state.get_local_bounds())
            if self.enforcer.judge(x, is_exact=False):
                furthest = distance
            if self._not_in_lp().blocking(ray).any() or state.monitor.should_stop():
                return False
        if furthest < CONVINCING_DISTANCE:
            raise ModelError(
                "the relaxation is unbounded, and its distant solutions are rejected without a "
                "row that bounds it: give the columns bounds"
            )
        return True

    def open_column(self) -> int | None:
        """See `Host.column_to_split`."""
        model, (lower, upper) = self.state.problem.model, self.state.get_local_bounds()
        watched = self.enforcer.protected
        watched = watched[lower[watched] < upper[watched]]
        integers = watched[model.integer[watched]]
        if len(integers):
            return int(integers[0])
        return None if switches(model)[watched].any() else -1

    def _not_in_lp(self) -> Rows:
        """At the root, the cut loop takes slack rows out of the LP again."""
        rows = self.enforcer.all_rows()
        ids = self.state.get_cut_ids()
        present = ids[ids >= FIRST_ID] - FIRST_ID
        if self._known != (len(rows), len(present)):
            is_waiting = np.ones(len(rows), bool)
            is_waiting[present] = False
            self._known = len(rows), len(present)
            self._waiting = rows.chosen(is_waiting)
            self._waiting_ids = FIRST_ID + np.flatnonzero(is_waiting)
        self.state.work += len(self._waiting.values)
        return self._waiting

    def _add(self, is_chosen: Bools) -> bool:
        if not is_chosen.any():
            return False
        rows = self._waiting.chosen(is_chosen)
        start = np.append(0, np.cumsum(rows.lengths)).astype(np.int32)
        matrix = Matrix(self.state.problem.num_columns, start, rows.columns, rows.values)
        self.state.add_rows(matrix, rows.upper, self._waiting_ids[is_chosen].tolist())
        self._known = None
        return True


def _whole_step(ray: Floats, integer: Bools) -> Floats:
    """A multiple of the ray that is whole in the integer columns, if a modest one is."""
    step: Floats = ray / np.abs(ray).max()
    sizes = np.abs(step[integer])
    multiple = 1
    for size in np.unique(sizes[sizes > NEGLIGIBLE] / sizes.max(initial=NEGLIGIBLE)).tolist():
        denominator = Fraction(size).limit_denominator(LARGEST_DENOMINATOR).denominator
        multiple = min(math.lcm(multiple, denominator), LARGEST_DENOMINATOR)
    return step * multiple / sizes.max() if (sizes > NEGLIGIBLE).any() else step
