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
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView

# A bound beyond this counts as missing: shifting by it would wipe out the fractions.
LARGEST_BOUND = cython.declare(cython.double, 1e10)
# Values this close to a bound, or to a whole number, are on it.
NEAR = cython.declare(cython.double, 1e-6)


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
        switch: vector[cython.int]
        offset: vector[cython.double]
        slope: vector[cython.double]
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
        return min(self.gap[2 * variable], self.gap[2 * variable + 1])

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
@cython.inline
@cython.exceptval(check=False)
def _is_whole(number: cython.double) -> cython.bint:
    return number == rint(number) and fabs(number) < LARGEST_BOUND


@cython.cfunc
def _find_implied_integer(variables: Variables, row: cython.int) -> cython.void:
    """An equation of whole numbers makes its only continuous column whole too."""
    rows = variables.view.problem.rows
    found: cython.int = -1
    for entry in range(rows.start[row], rows.start[row + 1]):
        if not variables.integer[rows.index[entry]]:
            if found >= 0:
                return
            found = entry
    if found < 0 or not _is_whole(variables.view.problem.row_upper[row] / rows.value[found]):
        return
    for entry in range(rows.start[row], rows.start[row + 1]):
        if not _is_whole(rows.value[entry] / rows.value[found]):
            return
    variables.integer[rows.index[found]] = True


@cython.cfunc
def _describe_row(variables: Variables, row: cython.int) -> cython.void:
    rows = variables.view.lp_rows
    is_whole: cython.bint = True
    squared_norm = 0.0
    for entry in range(rows.start[row], rows.start[row + 1]):
        value = rows.value[entry]
        squared_norm += value * value
        is_whole = is_whole and variables.integer[rows.index[entry]] != 0 and _is_whole(value)
    variables.integer.push_back(is_whole)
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
        if variables.integer[variable]:
            lower[variable] = ceil(lower[variable] - NEAR)
            upper[variable] = floor(upper[variable] + NEAR)
        variables.gap[2 * variable] = max(variables.value[variable] - lower[variable], 0.0)
        variables.gap[2 * variable + 1] = max(upper[variable] - variables.value[variable], 0.0)


@cython.cfunc
@cython.exceptval(check=False)
def _read_short_row(variables: Variables, row: cython.int) -> cython.void:
    problem = variables.view.problem
    rows, first = problem.rows, problem.rows.start[row]
    for own in range(2):
        column, switch = rows.index[first + own], rows.index[first + 1 - own]
        if variables.integer[switch] and not variables.is_binary(column):
            coefficient = rows.value[first + own]
            slope = -rows.value[first + 1 - own] / coefficient
            bound = 2 * column + (coefficient > 0)
            _consider(variables, bound, switch, problem.row_upper[row] / coefficient, slope)
            _consider(variables, bound ^ 1, switch, problem.row_lower[row] / coefficient, slope)


@cython.cfunc
@cython.exceptval(check=False)
def _read_implications(variables: Variables) -> cython.void:
    table = variables.view.implications
    for literal in range(table.num_lines):
        switch = literal >> 1
        if table.start[literal] == table.start[literal + 1] or not variables.is_binary(switch):
            continue
        for entry in range(table.start[literal], table.start[literal + 1]):
            bound, implied = table.index[entry], table.value[entry]
            simple = variables.upper[bound >> 1] if bound & 1 else variables.lower[bound >> 1]
            if isinf(simple) or (implied >= simple if bound & 1 else implied <= simple):
                continue
            if literal & 1:
                _consider(variables, bound, switch, simple, implied - simple)
            else:
                _consider(variables, bound, switch, implied, simple - implied)


@cython.cfunc
@cython.exceptval(check=False)
def _consider(
    variables: Variables,
    bound: cython.int,
    switch: cython.int,
    offset: cython.double,
    slope: cython.double,
) -> cython.void:
    """Keep a variable bound if it is the tightest; among equals, if its switch is fractional."""
    if fabs(offset) > LARGEST_BOUND or fabs(slope) > LARGEST_BOUND:
        return
    if variables.lower[switch] == variables.upper[switch]:
        return
    beyond = variables.value[bound >> 1] - offset - slope * variables.value[switch]
    gap = max(-beyond if bound & 1 else beyond, 0.0)
    if gap > variables.gap[bound] + NEAR:
        return
    rival = variables.switch[bound]
    if rival >= 0 and gap > variables.gap[bound] - NEAR:
        is_fractional = _is_fractional(variables, switch)
        if is_fractional == _is_fractional(variables, rival):
            if fabs(slope) >= fabs(variables.slope[bound]):
                return
        elif not is_fractional:
            return
    variables.switch[bound] = switch
    variables.offset[bound] = offset
    variables.slope[bound] = slope
    variables.gap[bound] = gap
