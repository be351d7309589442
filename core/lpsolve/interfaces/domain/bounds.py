"""The bounds of a node, and their propagation through the rows.

For a row  a @ x <= b  whose least activity within the bounds is m, no column can move further
than (b - m) / |a[j]| from the bound that gives that activity. Activities are updated with each
change, but only to choose which rows to visit: a visit sums its row afresh, so that rounding
errors never build up, and rounds each result outwards. See Achterberg,
"Constraint integer programming", ch. 7.

Between calls these invariants hold, and the checked build asserts them:

- No bounds cross, not even in an infeasible domain. Each change leaves an integer column's bound
  whole, and no bound inside a hole.
- Each change on the trail is a tightening. From any bound, `latest` and `trail_earlier` lead
  through all its changes, back to its value in `base`.
- `infinite_terms` is right for every side, and `activity` for every exact one.
- No column of a side can use up more slack than the side's `reach`.
- A side is marked as `queued` just if it is in the queue, where it stands once.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, floor, isinf, rint
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.sides import Sides
    from lpsolve.interfaces.search_problem import Bounds, Problem
    from lpsolve.model import Floats
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.bounds import column_of, is_upper_bound, opposite
    from lpsolve.native.tolerances import FEASIBILITY, NEGLIGIBLE, ROUNDING, ROUNDOFF
else:
    from cython.cimports.lpsolve.interfaces.domain.sides import Sides
    from cython.cimports.lpsolve.interfaces.search_problem import Bounds, Problem
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound, opposite
    from cython.cimports.lpsolve.native.tolerances import (
        FEASIBILITY,
        NEGLIGIBLE,
        ROUNDING,
        ROUNDOFF,
    )

# A continuous column's range must shrink to this share, or the change is not worth its cost.
WORTHWHILE_SHARE = cython.declare(cython.double, 0.7)
# Less will do where it may decide that a semi-continuous column or a set's member is not zero.
DISCRETE_SHARE = cython.declare(cython.double, 0.99)
# An infinite bound serves the LP better than a finite one beyond this.
LARGEST_BOUND = cython.declare(cython.double, 1e9)
# Rows can raise each other's bounds for ever. Past this length of the trail they only fix.
LONG_TRAIL = cython.declare(cython.int, 20_000)
LONG_TRAIL_PER_COLUMN = cython.declare(cython.int, 20)
UNLIMITED_WORK = cython.declare(cython.longlong, 2**62)


@cython.final
@cython.cclass
class Domain(Sides):
    if TYPE_CHECKING:
        base: Bounds
        infeasible: bool
        failure: int
        work: int
        most_work: int
        worthwhile_share: float
        is_precise: bool
        trail_bound: vector[cython.int]
        trail_reason: vector[cython.int]
        trail_earlier: vector[cython.int]
        trail_value: vector[cython.double]
        trail_old_value: vector[cython.double]
        latest: vector[cython.int]
        seen_by_clauses: int
        changed: vector[cython.int]
        is_changed: vector[cython.schar]
        shared: vector[cython.schar]
        activity: vector[cython.double]
        infinite_terms: vector[cython.int]
        reach: vector[cython.double]
        reach_side: vector[cython.int]
        reach_mark: vector[cython.int]
        reach_old: vector[cython.double]
        queue: vector[cython.int]
        queued: vector[cython.schar]

    def __init__(
        self, problem: Problem, lower: Floats, upper: Floats, every_side: bool = False
    ) -> None:
        self.problem = problem
        self.most_work, self.worthwhile_share = UNLIMITED_WORK, WORTHWHILE_SHARE
        self.base = Bounds()
        load_doubles(self.lower, lower)
        load_doubles(self.upper, upper)
        self.base.lower = self.lower
        self.base.upper = self.upper
        self.latest.assign(2 * problem.num_columns, -1)
        self.is_changed.assign(problem.num_columns, False)
        self.shared = problem.discrete

        self.load_sides(every_side)
        count = self.sides.num_lines
        self.activity.resize(count)
        self.infinite_terms.resize(count)
        self.reach.assign(count, INFINITY)
        self.queued.assign(count, False)
        for side in range(count):
            _sum_activity(self, side, self.limit[side])
            self.enqueue(side)

    def get_bounds(self) -> tuple[Floats, Floats]:
        size = self.problem.num_columns
        return doubles_array(self.lower.data(), size), doubles_array(self.upper.data(), size)

    def get_trail(self) -> list[tuple[int, float, int]]:
        """Each change's bound, value and reason."""
        return [
            (self.trail_bound[k], self.trail_value[k], self.trail_reason[k])
            for k in range(self.trail_bound.size())
        ]

    def propagate_globally(self) -> bool:
        """Propagate, and keep the result for good. False if the bounds allow no solution."""
        self.propagate()
        self.commit()
        return not self.infeasible

    def value_of(self, bound: cython.int) -> cython.double:
        return (
            self.upper[column_of(bound)] if is_upper_bound(bound) else self.lower[column_of(bound)]
        )

    def holds(self, bound: cython.int, value: cython.double) -> cython.bint:
        return (
            self.upper[column_of(bound)] <= value
            if is_upper_bound(bound)
            else self.lower[column_of(bound)] >= value
        )

    def tighten(self, bound: cython.int, value: cython.double, reason: cython.int) -> None:
        if self.infeasible or self.holds(bound, value):
            return
        column = column_of(bound)
        hole_lower, hole_upper = self.problem.hole_lower[column], self.problem.hole_upper[column]
        if hole_lower < value < hole_upper:
            near, far = (
                (hole_upper, hole_lower) if is_upper_bound(bound) else (hole_lower, hole_upper)
            )
            # A bound that barely reaches into the hole may be a rounding error.
            value = far if fabs(value - near) > NEGLIGIBLE * max(1.0, fabs(near)) else near
            if self.holds(bound, value):
                return
        if value < self.lower[column] if is_upper_bound(bound) else value > self.upper[column]:
            self.infeasible = True
            self.failure = -1
            return
        self.trail_earlier.push_back(self.latest[bound])
        self.latest[bound] = self.trail_bound.size()
        self.trail_bound.push_back(bound)
        self.trail_reason.push_back(reason)
        self.trail_value.push_back(value)
        self.trail_old_value.push_back(self.value_of(bound))
        _move(self, bound, value, True)

    def backtrack(self, mark: cython.int) -> None:
        size: cython.int = self.trail_bound.size()
        for position in range(size - 1, mark - 1, -1):
            bound = self.trail_bound[position]
            self.latest[bound] = self.trail_earlier[position]
            _move(self, bound, self.trail_old_value[position], False)
        _shorten_trail(self, min(mark, size))
        while not self.reach_mark.empty() and self.reach_mark.back() > mark:
            self.reach[self.reach_side.back()] = self.reach_old.back()
            self.reach_side.pop_back()
            self.reach_mark.pop_back()
            self.reach_old.pop_back()
        _clear_queue(self)
        self.infeasible = False

    def commit(self) -> None:
        assert self.check_invariants()
        for position in range(self.trail_bound.size()):
            bound = self.trail_bound[position]
            column = column_of(bound)
            self.latest[bound] = -1
            self.base.lower[column] = self.lower[column]
            self.base.upper[column] = self.upper[column]
            self.note_change(column)
        _shorten_trail(self, 0)
        self.reach_side.clear()
        self.reach_mark.clear()
        self.reach_old.clear()

    def set_cutoff(self, cutoff: cython.double) -> None:
        self.limit[self.sides.num_lines - 1] = sums.add_up(cutoff, -self.problem.constant)

    def propagate(self) -> None:
        """Visit the queued sides until none tightens any more, or one is violated."""
        head: cython.size_t = 0
        start = self.work
        while (
            head < self.queue.size() and not self.infeasible and self.work - start < self.most_work
        ):
            side = self.queue[head]
            head += 1
            _visit(self, side)
            self.queued[side] = False
        _clear_queue(self)

    def enqueue(self, side: cython.int) -> None:
        if self.queued[side] or self.infinite_terms[side] > 1:
            return
        slack = self.limit[side] + self.tolerance[side] - self.activity[side]
        if slack < self.reach[side] or (self.infinite_terms[side] == 1 and not isinf(slack)):
            self.queued[side] = True
            self.queue.push_back(side)

    def note_change(self, column: cython.int) -> None:
        if not self.is_changed[column]:
            self.is_changed[column] = True
            self.changed.push_back(column)

    def is_binary(self, column: cython.int) -> cython.bint:
        is_integer: cython.bint = self.problem.integer[column] != 0
        return is_integer and self.base.lower[column] == 0 and self.base.upper[column] == 1

    def slack_below(self, side: cython.int, limit: cython.double) -> cython.double:
        return _slack(self, side, limit)

    def check_invariants(self) -> cython.bint:
        assert _bounds_are_allowed(self), "a bound crosses another, is fractional, or is in a hole"
        assert _trail_leads_to_base(self), "the trail does not lead back to the global bounds"
        assert _sides_fit_bounds(self), "a side's activity or reach does not fit the bounds"
        assert _queue_is_marked(self), "the queue and its marks differ"
        return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _move(
    domain: Domain, bound: cython.int, value: cython.double, tighter: cython.bint
) -> cython.void:
    """Set a bound, and update the activities that depend on it."""
    column = column_of(bound)
    old = domain.value_of(bound)
    if is_upper_bound(bound):
        domain.upper[column] = value
    else:
        domain.lower[column] = value
    if domain.shared[column]:
        domain.note_change(column)
    first, last = domain.sides_of.start[bound], domain.sides_of.start[bound + 1]
    sides, coefficients = domain.sides_of.index.data(), domain.sides_of.value.data()
    activity = domain.activity.data()
    step = value - old
    if isinf(step):
        step = value if tighter else -old
        for entry in range(first, last):
            domain.infinite_terms[sides[entry]] += -1 if tighter else 1
    for entry in range(first, last):
        activity[sides[entry]] += coefficients[entry] * step
        if tighter:
            domain.enqueue(sides[entry])
    domain.work += 2 * (last - first) + 10


@cython.cfunc
@cython.exceptval(check=False)
def _sum_activity(domain: Domain, side: cython.int, limit: cython.double) -> cython.double:
    """Compute a side's activity afresh, and return how large its rounding error may be."""
    bounds, coefficients = domain.sides.index.data(), domain.sides.value.data()
    total = terms = partial_sums = 0.0
    infinite: cython.int = 0
    for entry in range(domain.sides.start[side], domain.sides.start[side + 1]):
        term = coefficients[entry] * domain.value_of(bounds[entry])
        if isinf(term):
            infinite += 1
        else:
            total += term
            terms += fabs(term)
            partial_sums += fabs(total)
    domain.activity[side] = total
    domain.infinite_terms[side] = infinite
    return ROUNDING * (terms + fabs(limit)) + ROUNDOFF * partial_sums


@cython.cfunc
@cython.exceptval(check=False)
def _slack(domain: Domain, side: cython.int, limit: cython.double) -> cython.double:
    error = 0.0 if domain.exact[side] else _sum_activity(domain, side, limit)
    slack = limit - domain.activity[side]
    if error <= (0.0 if domain.is_precise else NEGLIGIBLE) * fabs(slack):
        return slack + error
    # Whole numbers are exact; the others may stand for a nearby decimal.
    total = sums.sum_of(limit)
    inexact = 0.0 if sums.is_exact(total.high) else fabs(total.high)
    for entry in range(domain.sides.start[side], domain.sides.start[side + 1]):
        coefficient, value = domain.sides.value[entry], domain.value_of(domain.sides.index[entry])
        if value != 0 and not isinf(value):
            total = sums.plus_product(total, -coefficient, value)
            if not (sums.is_exact(coefficient) and sums.is_exact(value)):
                inexact += fabs(coefficient * value)
    return sums.at_most(sums.plus(total, 2 * ROUNDOFF * inexact))


@cython.cfunc
@cython.exceptval(check=False)
def _visit(domain: Domain, side: cython.int) -> cython.void:
    first, last = domain.sides.start[side], domain.sides.start[side + 1]
    domain.work += 3 * (last - first) + 10
    slack = _slack(domain, side, domain.limit[side])
    # Presolve may have left a tiny error in a limit that is not whole. A big M must not magnify it.
    if not (domain.exact[side] or domain.is_precise or sums.is_exact(domain.limit[side])):
        slack += NEGLIGIBLE * domain.tolerance[side] / FEASIBILITY
    if domain.infinite_terms[side] > 0:
        _bound_infinite_term(domain, side, slack)
        return
    loose_slack = slack + domain.tolerance[side]
    if loose_slack < 0:
        domain.infeasible = True
        domain.failure = side
        return
    bounds, coefficients = domain.sides.index.data(), domain.sides.value.data()
    lower, upper = domain.lower.data(), domain.upper.data()
    integer = domain.problem.integer.data()
    # Continuous bounds get no tolerance, or a column that must be zero would not be fixed.
    tight_slack = max(slack, 0.0)
    reach = 0.0
    for entry in range(first, last):
        column = column_of(bounds[entry])
        size = fabs(coefficients[entry])
        span = size * (upper[column] - lower[column])
        if integer[column]:
            if span > loose_slack:
                _limit_range(domain, bounds[entry], floor(loose_slack / size), side)
                span = size * (upper[column] - lower[column])
        else:
            share = DISCRETE_SHARE if domain.problem.discrete[column] else domain.worthwhile_share
            if share * span > tight_slack:
                _limit_range(domain, bounds[entry], sums.divide_up(tight_slack, size), side)
                span = size * (upper[column] - lower[column])
            span *= share
        reach = max(reach, span)
    if reach < domain.reach[side]:
        domain.reach_side.push_back(side)
        domain.reach_mark.push_back(domain.trail_bound.size())
        domain.reach_old.push_back(domain.reach[side])
        domain.reach[side] = reach


@cython.cfunc
@cython.exceptval(check=False)
def _limit_range(
    domain: Domain, anchor: cython.int, distance: cython.double, side: cython.int
) -> cython.void:
    """Bring the bound opposite to `anchor` within `distance` of it."""
    start = domain.value_of(anchor)
    value = (
        sums.add_down(start, -distance) if is_upper_bound(anchor) else sums.add_up(start, distance)
    )
    if distance == 0 or (fabs(value) <= LARGEST_BOUND and not _has_long_trail(domain)):
        domain.tighten(opposite(anchor), value, side)


@cython.cfunc
@cython.exceptval(check=False)
def _bound_infinite_term(domain: Domain, side: cython.int, slack: cython.double) -> cython.void:
    """With one infinite term, the others bound that term's column from the other end."""
    if domain.infinite_terms[side] > 1 or _has_long_trail(domain):
        return
    entry = domain.sides.start[side]
    while not isinf(domain.value_of(domain.sides.index[entry])):
        entry += 1
    bound = opposite(domain.sides.index[entry])
    size = fabs(domain.sides.value[entry])
    sign = 1.0 if is_upper_bound(bound) else -1.0
    if domain.problem.integer[column_of(bound)]:
        value = sign * floor((slack + domain.tolerance[side]) / size)
    else:
        value = sign * sums.divide_up(slack, size)
        least_gain = (1 - domain.worthwhile_share) * max(1.0, fabs(value))
        if sign * (domain.value_of(bound) - value) < least_gain:
            return
    if fabs(value) <= LARGEST_BOUND:
        domain.tighten(bound, value, side)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _has_long_trail(domain: Domain) -> cython.bint:
    length: cython.longlong = domain.trail_bound.size()
    return (length - LONG_TRAIL) // LONG_TRAIL_PER_COLUMN > domain.problem.num_columns


@cython.cfunc
@cython.exceptval(check=False)
def _shorten_trail(domain: Domain, size: cython.int) -> cython.void:
    domain.trail_bound.resize(size)
    domain.trail_reason.resize(size)
    domain.trail_earlier.resize(size)
    domain.trail_value.resize(size)
    domain.trail_old_value.resize(size)
    domain.seen_by_clauses = min(domain.seen_by_clauses, size)


@cython.cfunc
@cython.exceptval(check=False)
def _clear_queue(domain: Domain) -> cython.void:
    for k in range(domain.queue.size()):
        domain.queued[domain.queue[k]] = False
    domain.queue.clear()


@cython.cfunc
def _bounds_are_allowed(domain: Domain) -> cython.bint:
    problem = domain.problem
    for position in range(domain.trail_bound.size()):
        column, value = column_of(domain.trail_bound[position]), domain.trail_value[position]
        if (
            domain.lower[column] > domain.upper[column]
            or (problem.integer[column] and value != rint(value))
            or problem.hole_lower[column] < value < problem.hole_upper[column]
        ):
            return False
    return True


@cython.cfunc
def _trail_leads_to_base(domain: Domain) -> cython.bint:
    unvisited: cython.int = domain.trail_bound.size()
    for bound in range(2 * domain.problem.num_columns):
        value, position = domain.value_of(bound), domain.latest[bound]
        later: cython.int = domain.trail_bound.size()
        while position >= 0:
            if position >= later or domain.trail_bound[position] != bound:
                return False
            old = domain.trail_old_value[position]
            is_tighter: cython.bint = value < old if is_upper_bound(bound) else value > old
            if domain.trail_value[position] != value or not is_tighter:
                return False
            value, later, position = old, position, domain.trail_earlier[position]
            unvisited -= 1
        base, column = domain.base, column_of(bound)
        if value != (base.upper[column] if is_upper_bound(bound) else base.lower[column]):
            return False
    return unvisited == 0


@cython.cfunc
def _sides_fit_bounds(domain: Domain) -> cython.bint:
    sides = domain.sides
    for side in range(sides.num_lines):
        total = 0.0
        infinite: cython.int = 0
        for entry in range(sides.start[side], sides.start[side + 1]):
            column, size = column_of(sides.index[entry]), fabs(sides.value[entry])
            total += sides.value[entry] * domain.value_of(sides.index[entry])
            infinite += isinf(domain.value_of(sides.index[entry])) != 0
            share = 1.0 if domain.problem.integer[column] else domain.worthwhile_share
            if size * (domain.upper[column] - domain.lower[column]) * share > domain.reach[side]:
                return False
        if infinite != domain.infinite_terms[side]:
            return False
        if domain.exact[side] and total != domain.activity[side]:
            return False
    return True


@cython.cfunc
def _queue_is_marked(domain: Domain) -> cython.bint:
    marks = cython.declare(vector[cython.schar])
    marks.resize(domain.queued.size())
    for k in range(domain.queue.size()):
        marks[domain.queue[k]] += 1
    return marks == domain.queued
