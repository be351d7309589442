"""What the separators know of the LP's variables: global bounds, integrality, variable bounds.

A variable bound is  x <= offset + slope * y  or its mirror image, for an integer column y. They
come from the rows with two entries, and from the implications that probing has found.

Semi-continuous columns and members of sets count as ordinary ones within their outer bounds.
That only adds solutions, so each cut stays valid.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor, isinf, rint
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.native import sums
    from lpsolve.native.bounds import (
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        upper_bound,
        value_in,
    )
    from lpsolve.native.tolerances import NEAR
    from lpsolve_plugins.cuts import inexact
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import (
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        upper_bound,
        value_in,
    )
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve_plugins.cuts import inexact

# A bound beyond this counts as missing: shifting by it would wipe out the fractions.
LARGEST_BOUND = cython.declare(cython.double, 1e10)


@cython.final
@cython.cclass
class Variables:
    if TYPE_CHECKING:
        view: SearchView
        num_columns: int
        size: int
        lower: vector[cython.double]
        upper: vector[cython.double]
        value: vector[cython.double]
        integer: vector[cython.schar]
        squared_norm: vector[cython.double]
        has_whole_entries: vector[cython.schar]
        switch: vector[cython.int]
        offset: vector[inexact.Inexact]
        slope: vector[inexact.Inexact]
        gap: vector[cython.double]
        short_rows: vector[cython.int]

    def __init__(self, view: SearchView) -> None:
        problem = view.problem
        self.view = view
        self.num_columns = problem.num_columns
        self.integer = problem.integer
        self.squared_norm.assign(self.num_columns, 1.0)
        for row in range(problem.num_rows):
            if problem.row_lower[row] == problem.row_upper[row]:
                _find_implied_integer(self, row)
            if problem.rows.start[row + 1] - problem.rows.start[row] == 2:
                self.short_rows.push_back(row)
        for row in range(problem.num_rows):
            _describe_row(self, row)

    def refresh(self) -> None:
        view = self.view
        self.size = self.num_columns + view.lp_rows.num_lines
        self.value = view.values
        self.integer.resize(self.num_columns + view.problem.num_rows)
        self.squared_norm.resize(self.integer.size())
        self.has_whole_entries.resize(view.problem.num_rows)
        for row in range(view.problem.num_rows, view.lp_rows.num_lines):
            _describe_row(self, row)
        _load_bounds(self)
        self.switch.assign(2 * self.size, -1)
        self.offset.resize(2 * self.size)
        self.slope.resize(2 * self.size)
        for row in self.short_rows:
            _read_short_row(self, row)
        if not view.implications.index.empty():
            _read_implications(self)
        view.work += 6 * self.size + 2 * view.implications.index.size()

    def distance(self, variable: cython.int) -> cython.double:
        return min(self.gap[lower_bound(variable)], self.gap[upper_bound(variable)])

    def reach(self, column: cython.int) -> cython.double:
        """Its largest size. The LP's value stands in for an infinite bound, which is no proof."""
        bounds, value = self.view.global_bounds, fabs(self.value[column])
        lower, upper = fabs(bounds.lower[column]), fabs(bounds.upper[column])
        return max(value if isinf(lower) else lower, value if isinf(upper) else upper)

    def has_far_bound(self, column: cython.int) -> cython.bint:
        bounds = self.view.global_bounds
        lower, upper = fabs(bounds.lower[column]), fabs(bounds.upper[column])
        return LARGEST_BOUND < lower < INFINITY or LARGEST_BOUND < upper < INFINITY

    def is_binary(self, column: cython.int) -> cython.bint:
        return self.integer[column] != 0 and self.lower[column] == 0 and self.upper[column] == 1

    def invites_rounding(self, row: cython.int) -> cython.bint:
        rows = self.view.lp_rows
        for entry in range(rows.start[row], rows.start[row + 1]):
            column = rows.index[entry]
            if _is_fractional(self, column):
                return True
            for bound in range(2 * column, 2 * column + 2):
                if self.switch[bound] >= 0 and _is_fractional(self, self.switch[bound]):
                    return True
        return False


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_fractional(variables: Variables, column: cython.int) -> cython.bint:
    value = variables.value[column]
    return variables.integer[column] != 0 and fabs(value - rint(value)) > NEAR


@cython.cfunc
def _find_implied_integer(variables: Variables, row: cython.int) -> cython.void:
    """An equation makes its only continuous column whole, if that entry divides its numbers."""
    rows = variables.view.problem.rows
    found: cython.int = -1
    for entry in range(rows.start[row], rows.start[row + 1]):
        if not variables.integer[rows.index[entry]]:
            if found >= 0:
                return
            found = entry
    side = variables.view.problem.row_upper[row]
    if found < 0 or inexact.ratio(side, rows.value[found]).error > 0:
        return
    for entry in range(rows.start[row], rows.start[row + 1]):
        if inexact.ratio(rows.value[entry], rows.value[found]).error > 0:
            return
    variables.integer[rows.index[found]] = True


@cython.cfunc
def _describe_row(variables: Variables, row: cython.int) -> cython.void:
    rows = variables.view.lp_rows
    is_whole: cython.bint = True
    is_on_integers: cython.bint = True
    squared_norm = 0.0
    for entry in range(rows.start[row], rows.start[row + 1]):
        value = rows.value[entry]
        squared_norm += value * value
        is_whole = is_whole and inexact.is_whole(value)
        is_on_integers = is_on_integers and variables.integer[rows.index[entry]] != 0
    variables.has_whole_entries.push_back(is_whole)
    variables.integer.push_back(is_whole & is_on_integers)
    variables.squared_norm.push_back(squared_norm)
    variables.view.work += rows.start[row + 1] - rows.start[row]


@cython.cfunc
def _load_bounds(variables: Variables) -> cython.void:
    view = variables.view
    variables.lower = view.global_bounds.lower
    variables.upper = view.global_bounds.upper
    for row in range(view.lp_rows.num_lines):
        variables.lower.push_back(view.lp_row_lower[row])
        variables.upper.push_back(view.lp_row_upper[row])
    variables.gap.resize(2 * variables.size)
    lower, upper = variables.lower.data(), variables.upper.data()
    for variable in range(variables.size):
        if fabs(lower[variable]) > LARGEST_BOUND:
            lower[variable] = -INFINITY
        if fabs(upper[variable]) > LARGEST_BOUND:
            upper[variable] = INFINITY
        if variables.integer[variable]:  # NEAR can only widen the range
            lower[variable] = ceil(lower[variable] - NEAR)
            upper[variable] = floor(upper[variable] + NEAR)
        variables.gap[lower_bound(variable)] = max(variables.value[variable] - lower[variable], 0.0)
        variables.gap[upper_bound(variable)] = max(upper[variable] - variables.value[variable], 0.0)


@cython.cfunc
@cython.exceptval(check=False)
def _read_short_row(variables: Variables, row: cython.int) -> cython.void:
    problem = variables.view.problem
    rows, first = problem.rows, problem.rows.start[row]
    for own in range(2):
        column, switch = rows.index[first + own], rows.index[first + 1 - own]
        if variables.integer[switch] and not variables.is_binary(column):
            coefficient = rows.value[first + own]
            slope = inexact.ratio(-rows.value[first + 1 - own], coefficient)
            bound = bound_of(column, coefficient > 0)
            offset = inexact.ratio(problem.row_upper[row], coefficient)
            _consider(variables, bound, switch, offset, slope)
            offset = inexact.ratio(problem.row_lower[row], coefficient)
            _consider(variables, opposite(bound), switch, offset, slope)


@cython.cfunc
@cython.exceptval(check=False)
def _read_implications(variables: Variables) -> cython.void:
    table = variables.view.implications
    for literal in range(table.num_lines):
        switch = column_of(literal)
        if table.start[literal] == table.start[literal + 1] or not variables.is_binary(switch):
            continue
        for entry in range(table.start[literal], table.start[literal + 1]):
            bound, implied = table.index[entry], table.value[entry]
            simple = (
                variables.upper[column_of(bound)]
                if is_upper_bound(bound)
                else variables.lower[column_of(bound)]
            )
            if isinf(simple) or (implied >= simple if is_upper_bound(bound) else implied <= simple):
                continue
            at_zero = inexact.datum(simple if value_in(literal) else implied)
            at_one = inexact.datum(implied if value_in(literal) else simple)
            step = at_one.value - at_zero.value
            error = 2 * fabs(sums.addition_error(at_one.value, -at_zero.value, step))
            slope = inexact.within(step, error + at_zero.error + at_one.error)
            _consider(variables, bound, switch, at_zero, slope)


@cython.cfunc
@cython.exceptval(check=False)
def _consider(
    variables: Variables,
    bound: cython.int,
    switch: cython.int,
    offset: inexact.Inexact,
    slope: inexact.Inexact,
) -> cython.void:
    """Keep a variable bound if it is the tightest; among equals, if its switch is fractional."""
    if fabs(offset.value) > LARGEST_BOUND or fabs(slope.value) > LARGEST_BOUND:
        return
    if variables.lower[switch] == variables.upper[switch]:
        return
    beyond = (
        variables.value[column_of(bound)] - offset.value - slope.value * variables.value[switch]
    )
    gap = max(-beyond if is_upper_bound(bound) else beyond, 0.0)
    if gap > variables.gap[bound] + NEAR:
        return
    rival = variables.switch[bound]
    if rival >= 0 and gap > variables.gap[bound] - NEAR:
        is_fractional = _is_fractional(variables, switch)
        if is_fractional == _is_fractional(variables, rival):
            if fabs(slope.value) >= fabs(variables.slope[bound].value):
                return
        elif not is_fractional:
            return
    variables.switch[bound] = switch
    variables.offset[bound] = offset
    variables.slope[bound] = slope
    variables.gap[bound] = gap
