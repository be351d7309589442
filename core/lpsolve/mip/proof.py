"""Turns the multipliers of an infeasible or cut-off LP into one inequality that shows why.

For any multipliers y, with b the row bounds that their signs select, every solution meets
    -(y A) x <= -y b                        and, if it is within the cutoff,
    (c - y A) x <= cutoff - constant - y b.
Both are summed here from the rows themselves, so they hold however inexact y is.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.native.sparse_vector import SparseVector
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector

# A sum this small against its terms is a zero that rounding has disturbed.
CANCELLED = cython.declare(cython.double, 1e-11)
# The limit is loosened by this share of the size of the terms, for the same errors.
ROUNDING = cython.declare(cython.double, 1e-12)


@cython.final
@cython.cclass
class Proof:
    if TYPE_CHECKING:
        bounds: vector[cython.int]
        coefficients: vector[cython.double]
        limit: float
        excess: float
        sums: vector[cython.double]
        sizes: vector[cython.double]

    def from_farkas(self, view: SearchView, multipliers: SparseVector) -> cython.bint:
        self.sums.assign(view.problem.num_columns, 0.0)
        self.limit = 0.0
        return _combine(self, view, multipliers.values.data())

    def from_duals(self, view: SearchView, duals: cython.p_const_double) -> cython.bint:
        self.sums = view.problem.cost
        self.limit = view.cutoff - view.problem.constant
        return _combine(self, view, duals)


@cython.cfunc
def _combine(proof: Proof, view: SearchView, multipliers: cython.p_const_double) -> cython.bint:
    rows = view.lp_rows
    proof.sizes.assign(view.problem.num_columns, 0.0)
    sums, sizes = proof.sums.data(), proof.sizes.data()
    columns, values = rows.index.data(), rows.value.data()
    size = fabs(proof.limit)
    for row in range(rows.num_lines):
        multiplier = multipliers[row]
        side = view.lp_row_lower[row] if multiplier > 0 else view.lp_row_upper[row]
        if multiplier == 0 or isinf(side):
            continue
        proof.limit -= multiplier * side
        size += fabs(multiplier * side)
        for entry in range(rows.start[row], rows.start[row + 1]):
            term = multiplier * values[entry]
            sums[columns[entry]] -= term
            sizes[columns[entry]] += fabs(term)
        view.work += 2 * (rows.start[row + 1] - rows.start[row])
    return _collect(proof, view, size)


@cython.cfunc
def _collect(proof: Proof, view: SearchView, size: cython.double) -> cython.bint:
    lower, upper = view.local_bounds.lower.data(), view.local_bounds.upper.data()
    proof.bounds.clear()
    proof.coefficients.clear()
    view.work += 4 * view.problem.num_columns
    activity = 0.0
    for column in range(view.problem.num_columns):
        coefficient = proof.sums[column]
        if fabs(coefficient) <= CANCELLED * proof.sizes[column]:
            continue
        term = coefficient * (lower[column] if coefficient > 0 else upper[column])
        activity += term
        size += fabs(term)
        proof.bounds.push_back(2 * column + (coefficient < 0))
        proof.coefficients.push_back(coefficient)
    proof.limit += ROUNDING * size
    proof.excess = activity - proof.limit
    return proof.excess > 0
