"""A sparse sum of rows that keeps track of its own rounding errors.

Beside each coefficient it holds the magnitudes that went into it. A coefficient that is noise
next to those has cancelled. What cancellation may have cost is added to a cut's right-hand side.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.separator import CutSink
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# The relative error of a few operations in double precision.
ROUNDING = cython.declare(cython.double, 1e-15)
# A sum below this share of its terms has cancelled.
CANCELLED = cython.declare(cython.double, 1e-13)
# For the error estimate, a variable without a tighter bound is taken to reach this far.
FARTHEST = cython.declare(cython.double, 1e4)
# Keeps the size of a member above zero.
SMALLEST = cython.declare(cython.double, 1e-300)


@cython.final
@cython.cclass
class Combination:
    if TYPE_CHECKING:
        variables: Variables
        members: vector[cython.int]
        values: vector[cython.double]
        sizes: vector[cython.double]
        limit: float
        limit_size: float
        packed: vector[cython.double]

    def __init__(self, variables: Variables) -> None:
        self.variables = variables

    def clear(self) -> None:
        for variable in self.members:
            self.values[variable] = 0.0
            self.sizes[variable] = 0.0
        self.members.clear()
        self.values.resize(self.variables.size, 0.0)
        self.sizes.resize(self.variables.size, 0.0)
        self.limit = 0.0
        self.limit_size = 0.0

    def add(self, variable: cython.int, coefficient: cython.double) -> None:
        if self.sizes[variable] == 0:
            self.members.push_back(variable)
        self.values[variable] += coefficient
        self.sizes[variable] += fabs(coefficient) + SMALLEST

    def add_to_limit(self, amount: cython.double) -> None:
        self.limit += amount
        self.limit_size += fabs(amount)

    def add_columns_of(self, row: cython.int, multiplier: cython.double) -> None:
        rows = self.variables.view.lp_rows
        columns, values = rows.index.data(), rows.value.data()
        for entry in range(rows.start[row], rows.start[row + 1]):
            self.add(columns[entry], multiplier * values[entry])
        self.variables.view.work += 2 * (rows.start[row + 1] - rows.start[row])

    def add_equation(self, row: cython.int, multiplier: cython.double) -> None:
        self.add_columns_of(row, multiplier)
        self.add(self.variables.num_columns + row, -multiplier)

    def drop_cancelled(self) -> None:
        kept = 0
        for variable in self.members:
            value, size = fabs(self.values[variable]), self.sizes[variable]
            if value > CANCELLED * size:
                self.members[kept] = variable
                kept += 1
            else:
                self.limit_size += (size + value / ROUNDING) * _reach(self.variables, variable)
                self.values[variable] = 0.0
                self.sizes[variable] = 0.0
        self.members.resize(kept)

    def rounding_error(self) -> cython.double:
        total = self.limit_size
        for variable in self.members:
            lost = self.sizes[variable] - fabs(self.values[variable])
            if lost > 0:
                total += lost * _reach(self.variables, variable)
        return ROUNDING * total

    def offer(self, sink: CutSink) -> cython.bint:
        self.drop_cancelled()
        self.variables.view.work += 4 * self.members.size()
        limit = self.limit + self.rounding_error()
        activity = 0.0
        self.packed.clear()
        for column in self.members:
            self.packed.push_back(self.values[column])
            activity += self.values[column] * self.variables.value[column]
        if not activity > limit:
            return False
        sink.add_cut(self.members.data(), self.packed.data(), self.members.size(), limit)
        return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _reach(variables: Variables, variable: cython.int) -> cython.double:
    bounded = max(fabs(variables.lower[variable]), fabs(variables.upper[variable]))
    return min(bounded, max(FARTHEST, fabs(variables.value[variable])))
