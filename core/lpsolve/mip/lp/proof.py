"""Safe bounds: what an LP's multipliers prove about a node, however inexact they are.

For any y, with b the row bounds that its signs select and d = c - y A, every solution has
    objective  >=  constant + y b + the sum over the columns of the least d[j] x[j] in their bounds.
With c = 0 the same sum is a proof of infeasibility once it is above zero. Only y comes from the
LP. The rest is summed from the unscaled rows, less a bound on each rounding error (Neumaier and
Shcherbina, "Safe bounds in linear and mixed-integer linear programming", 2004).

A reduced cost of the wrong sign counts over its column's whole range, or as far as the rows let
the column reach. If that costs too much, `sharpen` refines y and sums in twice the precision.
One thing is trusted: on a column with no bound at all, a d[j] that cancels is taken for zero.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.mip.domain.reach import Reach
    from lpsolve.native import sums
    from lpsolve.native.basis_status import BASIC
    from lpsolve.native.decimals import as_written, plus_written
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.native.tolerances import (
        CANCELLED,
        EXACT_WHOLE,
        NEAR,
        ROUNDING,
        ROUNDOFF,
        SUM_ERROR,
        VANISHED,
    )
    from lpsolve.simplex.corrections import solve_for_duals
    from lpsolve.simplex.resident_lp import ResidentLp
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.mip.domain.reach import Reach
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.basis_status import BASIC
    from cython.cimports.lpsolve.native.decimals import as_written, plus_written
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve.native.tolerances import (
        CANCELLED,
        EXACT_WHOLE,
        NEAR,
        ROUNDING,
        ROUNDOFF,
        SUM_ERROR,
        VANISHED,
    )
    from cython.cimports.lpsolve.simplex.corrections import solve_for_duals
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp

REFINEMENTS = cython.declare(cython.int, 2)
# What a term of a sum in twice the precision costs, in the units of `work`.
PRECISE_WORK = cython.declare(cython.int, 8)


@cython.final
@cython.cclass
class Proof:
    if TYPE_CHECKING:
        view: SearchView
        reach: Reach
        has_objective: bool
        least: float
        multipliers: vector[sums.Sum]
        rates: vector[cython.double]
        errors: vector[cython.double]
        sizes: vector[cython.double]
        precise_rates: vector[sums.Sum]
        residuals: vector[cython.double]
        farkas: SparseVector

    def __init__(self, view: SearchView, reach: Reach) -> None:
        self.view = view
        self.reach = reach
        self.farkas = SparseVector()
        self.errors.resize(view.problem.num_columns)

    def from_duals(self, lp: ResidentLp) -> cython.double:
        self.has_objective = True
        _load(self, lp, lp.reduced_costs.data() + lp.num_columns, 1.0 / lp.cost_scale)
        return _sum_quickly(self, lp.values.data())

    def from_farkas(self, lp: ResidentLp) -> cython.double:
        self.has_objective = False
        lp.farkas_multipliers(self.farkas)
        _load(self, lp, self.farkas.values.data(), _largest_scaled(lp, self.farkas))
        return _sum_quickly(self, lp.values.data())

    def sharpen(self, lp: ResidentLp) -> cython.double:
        unit = 1.0 / lp.cost_scale if self.has_objective else _largest_scaled(lp, self.farkas)
        if not lp.simplex.state.has_factors:
            lp.simplex.catch_up()
        _price_precisely(self)
        for _ in range(REFINEMENTS):
            if not _refine(self, lp, unit):
                break
            _price_precisely(self)
        if _sum_precisely(self, lp.values.data()) > -INFINITY:
            return self.least
        # Multipliers that only the rounding of the data keeps from zero can spoil a column
        # that has no bound and no other terms.
        _load_again(self, lp, SUM_ERROR * unit)
        _price_precisely(self)
        return _sum_precisely(self, lp.values.data())

    def sure_rate(self, column: cython.int) -> cython.double:
        rate, error = self.rates[column], self.errors[column]
        return sums.add_down(rate, -error) if rate > 0 else sums.add_up(rate, error)


# The multipliers. Any will do, so those that are of no use, or are noise, become zero. Noise is
# judged in the LP's scaling, against a `unit` that is the size of a usual multiplier there.


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _side(proof: Proof, row: cython.int, multiplier: cython.double) -> cython.double:
    return proof.view.lp_row_lower[row] if multiplier > 0 else proof.view.lp_row_upper[row]


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _keep(
    proof: Proof, lp: ResidentLp, row: cython.int, multiplier: sums.Sum, noise: cython.double
) -> cython.void:
    scaled = fabs(multiplier.high) * lp.scale[lp.num_columns + row]
    is_useful: cython.bint = noise < scaled < INFINITY
    if not is_useful or isinf(_side(proof, row, multiplier.high)):
        multiplier = sums.sum_of(0.0)
    proof.multipliers[row] = multiplier


@cython.cfunc
def _load(
    proof: Proof, lp: ResidentLp, multipliers: cython.p_const_double, unit: cython.double
) -> cython.void:
    proof.multipliers.resize(lp.num_rows)
    noise = SUM_ERROR * unit
    for row in range(lp.num_rows):
        _keep(proof, lp, row, sums.sum_of(multipliers[row]), noise)


@cython.cfunc
def _load_again(proof: Proof, lp: ResidentLp, noise: cython.double) -> cython.void:
    for row in range(lp.num_rows):
        _keep(proof, lp, row, proof.multipliers[row], noise)


@cython.cfunc
def _largest_scaled(lp: ResidentLp, multipliers: SparseVector) -> cython.double:
    largest = 0.0
    for k in range(multipliers.count):
        row = multipliers.indices[k]
        largest = max(largest, fabs(multipliers.values[row]) * lp.scale[lp.num_columns + row])
    return largest


@cython.cfunc
def _refine(proof: Proof, lp: ResidentLp, unit: cython.double) -> cython.bint:
    """Correct the multipliers so that the basic columns cancel. False if there is nothing to do."""
    proof.residuals.assign(lp.num_rows, 0.0)
    for position in range(lp.num_rows):
        column = lp.basic_variable(position)
        if column < lp.num_columns:
            rate = sums.nearest(proof.precise_rates[column])
            # In a proof of infeasibility, the columns that are out of bounds do not cancel.
            if proof.has_objective or fabs(rate) * lp.scale[column] <= NEAR * unit:
                proof.residuals[position] = rate
    if not solve_for_duals(lp, proof.residuals.data()):
        return False
    for row in range(lp.num_rows):
        if lp.status(lp.num_columns + row) != BASIC:
            multiplier = sums.corrected(proof.multipliers[row], proof.residuals[row])
            _keep(proof, lp, row, multiplier, VANISHED * unit)
    return True


# The sum in plain doubles, with a running bound on its error.


@cython.cfunc
def _sum_quickly(proof: Proof, values: cython.p_const_double) -> cython.double:
    view, problem = proof.view, proof.view.problem
    rows = view.lp_rows
    if proof.has_objective:
        proof.rates = problem.cost
    else:
        proof.rates.assign(problem.num_columns, 0.0)
    proof.sizes.assign(problem.num_columns, 0.0)
    rates, sizes, errors = proof.rates.data(), proof.sizes.data(), proof.errors.data()
    start, columns, coefficients = rows.start.data(), rows.index.data(), rows.value.data()
    total = problem.constant if proof.has_objective else 0.0
    terms = partial_sums = 0.0  # the sizes of each, which bound the error of the total
    for row in range(rows.num_lines):
        multiplier = proof.multipliers[row].high
        if multiplier == 0:
            continue
        term = multiplier * _side(proof, row, multiplier)
        total += term
        terms += fabs(term)
        partial_sums += fabs(total)
        for entry in range(start[row], start[row + 1]):
            column, term = columns[entry], multiplier * coefficients[entry]
            rate = rates[column] = rates[column] - term
            sizes[column] += fabs(term) + fabs(rate)
        view.work += start[row + 1] - start[row]

    lower, upper = view.local_bounds.lower.data(), view.local_bounds.upper.data()
    loss = 0.0
    for column in range(problem.num_columns):
        rate, size = rates[column], sizes[column]
        errors[column] = 2 * ROUNDOFF * size  # once more for the rounding of the data
        place = lower[column] if rate > 0 else upper[column]
        if fabs(rate) > CANCELLED * size and fabs(place) < INFINITY:
            if place == 0:
                continue
            term = rate * place
            loss += errors[column] * fabs(place)
        else:
            term = _least_anywhere(proof, column, values[column])
        total += term
        terms += fabs(term)
        partial_sums += fabs(total)
    view.work += problem.num_columns
    loss += ROUNDING * terms + 2 * ROUNDOFF * partial_sums
    return _conclude(proof, total - loss)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _least_anywhere(proof: Proof, column: cython.int, value: cython.double) -> cython.double:
    """A term's least value in any solution, for a rate that is noise or has no local bound."""
    rate, error = proof.rates[column], proof.errors[column]
    proof.rates[column] = proof.errors[column] = 0.0
    if rate == 0 and error == 0:
        return 0.0
    base = proof.view.global_bounds
    lower = max(base.lower[column], proof.reach.lower[column])
    upper = min(base.upper[column], proof.reach.upper[column])
    if fabs(rate) <= CANCELLED * proof.sizes[column]:
        # The trusted case: the column counts only as far as the LP has taken it.
        lower = lower if lower >= -EXACT_WHOLE else min(-fabs(value), upper)
        upper = upper if upper <= EXACT_WHOLE else max(fabs(value), lower)
    elif rate > 0:
        upper = lower
    else:
        lower = upper
    if isinf(lower) or isinf(upper):
        return -INFINITY
    return min(rate * lower - error * fabs(lower), rate * upper - error * fabs(upper))


@cython.cfunc
@cython.exceptval(check=False)
def _conclude(proof: Proof, least: cython.double) -> cython.double:
    proof.least = least if isfinite(least) else -INFINITY
    return proof.least


# The sum in twice the precision.


@cython.cfunc
def _price_precisely(proof: Proof) -> cython.void:
    view, rows = proof.view, proof.view.lp_rows
    proof.precise_rates.resize(view.problem.num_columns)
    rates, sizes = proof.precise_rates.data(), proof.sizes.data()
    for column in range(view.problem.num_columns):
        cost = view.problem.cost[column] if proof.has_objective else 0.0
        rates[column], sizes[column] = as_written(cost), fabs(cost)
    for row in range(rows.num_lines):
        multiplier = proof.multipliers[row]
        if multiplier.high == 0:
            continue
        for entry in range(rows.start[row], rows.start[row + 1]):
            column, coefficient = rows.index[entry], rows.value[entry]
            rates[column] = _plus_term(proof, rates[column], row, -coefficient, multiplier)
            sizes[column] += fabs(coefficient * multiplier.high)
        view.work += PRECISE_WORK * (rows.start[row + 1] - rows.start[row])


@cython.cfunc
def _sum_precisely(proof: Proof, values: cython.p_const_double) -> cython.double:
    view, bounds = proof.view, proof.view.local_bounds
    total = sums.sum_of(view.problem.constant if proof.has_objective else 0.0)
    for row in range(view.lp_rows.num_lines):
        multiplier = proof.multipliers[row]
        if multiplier.high != 0:
            total = _plus_term(proof, total, row, _side(proof, row, multiplier.high), multiplier)
    for column in range(view.problem.num_columns):
        precise = proof.precise_rates[column]
        rate = proof.rates[column] = sums.nearest(precise)
        error = proof.errors[column] = sums.error_of(precise)
        place = bounds.lower[column] if rate > 0 else bounds.upper[column]
        if fabs(rate) > error and fabs(place) <= EXACT_WHOLE:
            total = sums.plus_multiple(total, place, precise)
        else:
            term = _least_anywhere(proof, column, values[column])
            total = sums.plus(total, term - ROUNDING * fabs(term))
    view.work += PRECISE_WORK * view.problem.num_columns
    doubt = 0.0 if proof.has_objective else _data_doubt(proof, values)
    return _conclude(proof, sums.at_least(sums.plus(total, -doubt)))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _plus_term(
    proof: Proof, total: sums.Sum, row: cython.int, number: cython.double, multiplier: sums.Sum
) -> sums.Sum:
    """The problem's own numbers count as the decimals that were written; a cut's as they are."""
    if row < proof.view.problem.num_rows:
        return plus_written(total, number, multiplier)
    return sums.plus_multiple(total, number, multiplier)


@cython.cfunc
def _data_doubt(proof: Proof, values: cython.p_const_double) -> cython.double:
    """What the rounding of decimals may add to the sum: 0.1 + 0.2 = 0.3 must stay feasible."""
    rows, bounds = proof.view.lp_rows, proof.view.local_bounds
    size = 0.0
    for row in range(rows.num_lines):
        multiplier = proof.multipliers[row].high
        if multiplier == 0:
            continue
        size += fabs(multiplier) * _inexact_size(_side(proof, row, multiplier))
        for entry in range(rows.start[row], rows.start[row + 1]):
            size += fabs(multiplier * values[rows.index[entry]]) * _inexact_size(rows.value[entry])
    for column in range(proof.view.problem.num_columns):
        rate = proof.rates[column]
        if rate != 0:
            place = bounds.lower[column] if rate > 0 else bounds.upper[column]
            size += fabs(rate) * _inexact_size(place)
    return 2 * ROUNDOFF * size


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _inexact_size(number: cython.double) -> cython.double:
    return 0.0 if sums.is_exact(number) else fabs(number)
