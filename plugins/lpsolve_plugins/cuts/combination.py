"""A sparse sum of rows that keeps track of its own rounding errors.

The true sum is that of exact arithmetic on the model's decimals. Each coefficient, and the limit,
has a bound on its distance from that. A cut pays for these errors through the global bounds.

One thing is trusted: where the bound to pay with is infinite, a remainder within CANCELLED of the
terms that left it is taken for zero.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.separator import CutSink
    from lpsolve.native import sums
    from lpsolve.native.tolerances import CANCELLED, EXACT_WHOLE, ROUNDOFF
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, EXACT_WHOLE, ROUNDOFF
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# Keeps the size of a member above zero.
SMALLEST = cython.declare(cython.double, 1e-300)


@cython.final
@cython.cclass
class Combination:
    if TYPE_CHECKING:
        variables: Variables
        members: vector[cython.int]
        values: vector[cython.double]
        errors: vector[cython.double]
        sizes: vector[cython.double]
        limit: sums.Sum
        limit_size: float
        packed: vector[cython.double]

    def __init__(self, variables: Variables) -> None:
        self.variables = variables

    def clear(self) -> None:
        for variable in self.members:
            _erase(self, variable)
        self.members.clear()
        self.values.resize(self.variables.size, 0.0)
        self.errors.resize(self.variables.size, 0.0)
        self.sizes.resize(self.variables.size, 0.0)
        self.limit = sums.sum_of(0.0)
        self.limit_size = 0.0

    def coefficient(self, variable: cython.int) -> inexact.Inexact:
        return inexact.within(self.values[variable], self.errors[variable])

    def add(self, variable: cython.int, coefficient: inexact.Inexact) -> None:
        _add(self, variable, coefficient.value, coefficient.error)

    def add_to_limit(self, factor: inexact.Inexact, amount: inexact.Inexact) -> None:
        if amount.value == 1:
            self.limit = sums.plus(self.limit, factor.value)
        elif amount.value != 0:
            self.limit = sums.plus_product(self.limit, factor.value, amount.value)
        self.limit.doubt += inexact.spread(factor, amount)
        self.limit_size += fabs(factor.value * amount.value)

    def add_columns_of(self, row: cython.int, multiplier: cython.double) -> None:
        rows = self.variables.view.lp_rows
        columns, values = rows.index.data(), rows.value.data()
        share = _error_share(self.variables, row, multiplier)
        for entry in range(rows.start[row], rows.start[row + 1]):
            term = multiplier * values[entry]
            _add(self, columns[entry], term, share * fabs(term))
        self.variables.view.work += 2 * (rows.start[row + 1] - rows.start[row])

    def add_equation(self, row: cython.int, multiplier: cython.double) -> None:
        self.add_columns_of(row, multiplier)
        self.add(self.variables.num_columns + row, inexact.exact(-multiplier))

    def drop_cancelled(self) -> None:
        kept = 0
        for variable in self.members:
            value, error = fabs(self.values[variable]), self.errors[variable]
            if value == 0 and error == 0:
                _erase(self, variable)
            elif value <= CANCELLED * self.sizes[variable] and _may_drop(self, variable):
                self.limit.doubt += (2 * value + error) * self.variables.reach(variable)
                _erase(self, variable)
            else:
                self.members[kept] = variable
                kept += 1
        self.members.resize(kept)

    def offer(self, sink: CutSink) -> cython.bint:
        self.drop_cancelled()
        self.variables.view.work += 4 * self.members.size()
        activity = 0.0
        self.packed.clear()
        for column in self.members:
            if self.errors[column] > 0 and not _settle(self, column):
                return False
            self.packed.push_back(self.values[column])
            activity += self.values[column] * self.variables.value[column]
        limit = sums.at_most(self.limit)
        if not activity > limit:
            return False
        sink.add_cut(self.members.data(), self.packed.data(), self.members.size(), limit)
        return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _add(
    total: Combination, variable: cython.int, term: cython.double, error: cython.double
) -> cython.void:
    if total.sizes[variable] == 0:
        total.members.push_back(variable)
    before = total.values[variable]
    total.values[variable] = after = before + term
    total.errors[variable] += error + 2 * fabs(sums.addition_error(before, term, after))
    total.sizes[variable] += fabs(term) + SMALLEST


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _erase(total: Combination, variable: cython.int) -> cython.void:
    total.values[variable] = total.errors[variable] = total.sizes[variable] = 0.0


@cython.cfunc
@cython.exceptval(check=False)
def _error_share(variables: Variables, row: cython.int, multiplier: cython.double) -> cython.double:
    """The relative error of a multiple of the row: one rounding, and one more for decimals."""
    if not variables.has_whole_entries[row]:
        return 2 * ROUNDOFF if row < variables.view.problem.num_rows else ROUNDOFF
    squared_size = multiplier * multiplier * variables.squared_norm[variables.num_columns + row]
    is_small: cython.bint = squared_size <= EXACT_WHOLE * EXACT_WHOLE
    return 0.0 if is_small and inexact.is_whole(multiplier) else ROUNDOFF


@cython.cfunc
@cython.exceptval(check=False)
def _may_drop(total: Combination, variable: cython.int) -> cython.bint:
    """An exact remainder is no noise, and one on a very wide column costs too much to drop."""
    if total.errors[variable] == 0 or variable >= total.variables.num_columns:
        return False
    return not total.variables.has_far_bound(variable)


@cython.cfunc
@cython.exceptval(check=False)
def _settle(cut: Combination, column: cython.int) -> cython.bint:
    """Move a coefficient to the safe end of its range, as seen from the bound nearer to zero."""
    bounds, coefficient = cut.variables.view.global_bounds, cut.coefficient(column)
    lower, upper = bounds.lower[column], bounds.upper[column]
    if isinf(lower) and isinf(upper):
        cut.limit.doubt += coefficient.error * cut.variables.reach(column)
        return coefficient.error <= CANCELLED * cut.sizes[column]
    if fabs(lower) <= fabs(upper):
        cut.values[column], beyond_zero = inexact.lowest(coefficient), max(-lower, 0.0)
    else:
        cut.values[column], beyond_zero = inexact.highest(coefficient), max(upper, 0.0)
    cut.limit.doubt += 2 * fabs(cut.values[column] - coefficient.value) * beyond_zero
    return True
