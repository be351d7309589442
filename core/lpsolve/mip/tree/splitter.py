"""Splits a node on an integer column, a clique, a semi-continuous column or an ordered set.

A set of order k is split at a place r: either its nonzeros end by r, or they start after
r - k + 1 (Beale and Tomlin, 1970). Every split leaves each child with fewer choices.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, floor, rint
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.mip.tree.nodes import Node
    from lpsolve.native.bounds import column_of, lower_bound, upper_bound, value_in
    from lpsolve.native.tolerances import NEAR, NEGLIGIBLE
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.mip.tree.nodes import Node
    from cython.cimports.lpsolve.native.bounds import column_of, lower_bound, upper_bound, value_in
    from cython.cimports.lpsolve.native.tolerances import NEAR, NEGLIGIBLE

# From here on, not every whole number is a double.
LARGEST_WHOLE = cython.declare(cython.double, 2.0**53)


@cython.final
@cython.cclass
class Splitter:
    if TYPE_CHECKING:
        view: SearchView
        down: Node
        up: Node
        lean: float
        sizes: vector[cython.double]
        priorities: vector[cython.double]

    def __init__(self, view: SearchView) -> None:
        self.view = view
        matrix = view.problem.columns
        for column in range(matrix.num_lines):
            size = fabs(view.problem.cost[column])
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                size = max(size, fabs(matrix.value[entry]))
            self.sizes.push_back(size)
        for priority in sorted([sos.priority for sos in view.problem.model.sos]):
            self.priorities.push_back(priority)

    def split_integer(self, column: cython.int, value: cython.double) -> None:
        bounds = self.view.local_bounds
        below = min(max(floor(value), bounds.lower[column]), bounds.upper[column] - 1)
        _split_column(self, column, below, below + 1, value)

    def split_clique(self, column: cython.int) -> cython.bint:
        """Halve, by LP value, the longest clique in which the column shares the LP's favour."""
        view = self.view
        cliques, memberships = view.cliques, view.cliques_of
        best: cython.int = -1
        longest: cython.int = 2
        for entry in range(memberships.start[2 * column], memberships.start[2 * column + 2]):
            clique = memberships.index[entry]
            length = cliques.start[clique + 1] - cliques.start[clique]
            if length > longest and _used_members(self, clique) > 1:
                best, longest = clique, length
        if best < 0:
            return False
        _begin(self, 0.5)
        unseen: cython.int = _used_members(self, best)
        half = unseen // 2
        for entry in range(cliques.start[best], cliques.start[best + 1]):
            literal = cliques.index[entry]
            child = self.down if unseen > half else self.up
            child.add_change(literal, 1 - (value_in(literal)))
            unseen -= _truth(self, literal) > NEAR
        return True

    def split_hole(self, tolerance: cython.double) -> cython.bint:
        problem = self.view.problem
        best: cython.int = -1
        best_score = -1.0
        for k in range(problem.holed_columns.size()):
            column = problem.holed_columns[k]
            low, high = problem.hole_lower[column], problem.hole_upper[column]
            value = _value(self, column)
            if low + tolerance < value < high - tolerance and _has_open_hole(self, column):
                score = self.view.history.score(column, (value - low) / (high - low))
                if score > best_score:
                    best, best_score = column, score
        if best >= 0:
            _split_at_hole(self, best)
        return best >= 0

    def split_set(self, tolerance: cython.double) -> cython.bint:
        """Of the broken sets of the first priority: the best score, and then the largest values."""
        sets = self.view.problem.sets
        best: cython.int = -1
        best_first = best_last = best
        best_score = best_total = best_centre = 0.0
        for number in range(sets.num_lines):
            if best >= 0 and self.priorities[number] > self.priorities[best]:
                break
            first: cython.int = -1
            last: cython.int = -1
            total = moment = 0.0
            for entry in range(sets.start[number], sets.start[number + 1]):
                size = fabs(_value(self, sets.index[entry]))
                if size > tolerance:
                    first, last = entry if first < 0 else first, entry
                    total += size
                    moment += size * entry
            if last - first < self.view.problem.set_orders[number]:
                continue
            score = self.view.history.score(sets.index[last], 0.5)
            if best < 0 or score > best_score or (score == best_score and total > best_total):
                best, best_first, best_last = number, first, last
                best_score, best_total, best_centre = score, total, moment / total
        self.view.work += sets.index.size()
        if best >= 0:
            _split_span(self, best, best_first, best_last, best_centre)
            _learn_as(self, sets.index[best_last], 0.5)
        return best >= 0

    def split_leak(self) -> cython.bint:
        problem = self.view.problem
        best: cython.int = -1
        largest = NEGLIGIBLE  # rounding that moves no row or cost by more explains no failure
        for k in range(problem.integer_columns.size()):
            column = problem.integer_columns[k]
            value = self.view.values[column]
            leak = fabs(value - rint(value)) * self.sizes[column]
            if leak > largest and _has_choice(self, column):
                best, largest = column, leak
        if best < 0:
            return self.split_hole(0.0) or self.split_set(0.0)
        self.split_integer(best, self.view.values[best])
        return True

    def split_undecided(self) -> cython.bint:
        problem = self.view.problem
        best: cython.int = -1
        for k in range(problem.integer_columns.size()):
            column = problem.integer_columns[k]
            if _has_choice(self, column) and (best < 0 or self.sizes[column] > self.sizes[best]):
                best = column
        if best < 0:
            return self.split_along(cython.NULL)
        self.split_integer(best, rint(_value(self, best)))
        return True

    def split_along(self, ray: cython.p_const_double) -> cython.bint:
        """A null ray touches everything."""
        problem, bounds = self.view.problem, self.view.local_bounds
        for k in range(problem.holed_columns.size()):
            column = problem.holed_columns[k]
            if _has_open_hole(self, column) and (ray == cython.NULL or ray[column] != 0):
                _split_at_hole(self, column)
                return True
        for number in range(problem.sets.num_lines):
            first: cython.int = -1
            last: cython.int = -1
            touched: cython.bint = ray == cython.NULL
            for entry in range(problem.sets.start[number], problem.sets.start[number + 1]):
                column = problem.sets.index[entry]
                if bounds.lower[column] != 0 or bounds.upper[column] != 0:
                    first, last = entry if first < 0 else first, entry
                    touched = touched or ray[column] != 0
            if touched and last - first >= problem.set_orders[number]:
                _split_span(self, number, first, last, (first + last) / 2.0)
                return True
        return False


@cython.cfunc
def _begin(splitter: Splitter, lean: cython.double) -> cython.void:
    splitter.down = Node.__new__(Node)
    splitter.up = Node.__new__(Node)
    splitter.lean = lean


@cython.cfunc
def _split_column(
    splitter: Splitter,
    column: cython.int,
    below: cython.double,
    above: cython.double,
    value: cython.double,
) -> cython.void:
    lean = min(max((value - below) / (above - below), 0.0), 1.0)
    _begin(splitter, lean)
    splitter.down.add_change(upper_bound(column), below)
    splitter.up.add_change(lower_bound(column), above)
    _learn_as(splitter, column, lean)


@cython.cfunc
def _learn_as(splitter: Splitter, column: cython.int, lean: cython.double) -> cython.void:
    """Let the children's gains count towards this column's pseudo-costs."""
    if splitter.view.has_lp_solution and NEAR < lean < 1 - NEAR:
        splitter.down.branch, splitter.down.distance = 2 * column, lean
        splitter.up.branch, splitter.up.distance = 2 * column + 1, 1 - lean


@cython.cfunc
def _split_at_hole(splitter: Splitter, column: cython.int) -> cython.void:
    low, high = splitter.view.problem.hole_lower[column], splitter.view.problem.hole_upper[column]
    _split_column(splitter, column, low, high, _value(splitter, column))


@cython.cfunc
def _split_span(
    splitter: Splitter,
    number: cython.int,
    first: cython.int,
    last: cython.int,
    centre: cython.double,
) -> cython.void:
    """Split a set so that `down` loses the entry `last`, and `up` the entry `first`."""
    sets, order = splitter.view.problem.sets, splitter.view.problem.set_orders[number]
    column, bounds = sets.index[last], splitter.view.local_bounds
    is_pair: cython.bint = sets.start[number + 1] - sets.start[number] == 2
    if is_pair and splitter.view.problem.integer[column] and bounds.lower[column] == 0:
        # As for an indicator. These children share no solution, and conflicts can name them.
        _split_column(splitter, column, 0.0, 1.0, centre - first)
        return
    place = cython.cast(cython.int, floor(centre + (order - 1) / 2.0))
    place = min(max(place, first + order - 1), last - 1)
    _begin(splitter, (centre - first) / (last - first))
    for entry in range(sets.start[number], sets.start[number + 1]):
        if place - order + 1 < entry <= place:
            continue
        child = splitter.down if entry > place else splitter.up
        column = sets.index[entry]
        if bounds.lower[column] < 0:
            child.add_change(lower_bound(column), 0.0)
        if bounds.upper[column] > 0:
            child.add_change(upper_bound(column), 0.0)


@cython.cfunc
@cython.exceptval(check=False)
def _value(splitter: Splitter, column: cython.int) -> cython.double:
    """The column's LP value, or else zero, brought within its bounds."""
    view = splitter.view
    value = view.values[column] if view.has_lp_solution else 0.0
    return min(max(value, view.local_bounds.lower[column]), view.local_bounds.upper[column])


@cython.cfunc
@cython.exceptval(check=False)
def _has_choice(splitter: Splitter, column: cython.int) -> cython.bint:
    bounds = splitter.view.local_bounds
    is_free: cython.bint = bounds.lower[column] < bounds.upper[column]
    return is_free and fabs(_value(splitter, column)) < LARGEST_WHOLE


@cython.cfunc
@cython.exceptval(check=False)
def _has_open_hole(splitter: Splitter, column: cython.int) -> cython.bint:
    problem, bounds = splitter.view.problem, splitter.view.local_bounds
    return (
        bounds.lower[column] <= problem.hole_lower[column]
        and bounds.upper[column] >= problem.hole_upper[column]
    )


@cython.cfunc
@cython.exceptval(check=False)
def _truth(splitter: Splitter, literal: cython.int) -> cython.double:
    """A literal's LP value; zero once its column is fixed."""
    if not _has_choice(splitter, column_of(literal)):
        return 0.0
    value = _value(splitter, column_of(literal))
    return value if value_in(literal) else 1 - value


@cython.cfunc
@cython.exceptval(check=False)
def _used_members(splitter: Splitter, clique: cython.int) -> cython.int:
    cliques = splitter.view.cliques
    count: cython.int = 0
    for entry in range(cliques.start[clique], cliques.start[clique + 1]):
        count += _truth(splitter, cliques.index[entry]) > NEAR
    return count
