"""Steepest-edge pricing: exact squared edge lengths, kept up with one more solve an iteration.

In the dual method a weight is the squared norm of a row of the basis inverse. In the primal
method it is the squared length of an edge, projected on the variables that were nonbasic at the
start, so that all weights start at one. See Forrest and Goldfarb, "Steepest-edge simplex
algorithms for linear programming", 1992.

`minds_cost` is one addition. In a basis much like a network's, the entries of the inverse are
near one, so a row's weight is also its number of nonzeros, and thus the cost of its iteration.
While the chosen rows bear that out, long rows are put off in favour of short ones.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

from lpsolve.options import Options, PricingMode
from lpsolve.parameters import Parameter

if TYPE_CHECKING:
    from lpsolve.interfaces.simplex_state import SimplexState
    from lpsolve_plugins.pricing.devex import Devex
else:
    from cython.cimports.lpsolve.interfaces.simplex_state import SimplexState
    from cython.cimports.lpsolve_plugins.pricing.devex import Devex

MINDS_COST = Parameter(
    "steepest_edge.minds_cost", bool, False, "Put off rows whose iteration would cost much"
)
FALLS_BACK = Parameter(
    "steepest_edge.falls_back", bool, False, "Turn to Devex if the extra solve is most of the work"
)
# Devex takes about twice the iterations, so it pays where the extra solve is this share of the work
# over this many iterations.
UNPROFITABLE_SHARE = cython.declare(cython.double, 0.75)
REVIEW_ITERATIONS = cython.declare(cython.int, 1000)
# Cancellation can drive an updated weight to zero or below.
MIN_WEIGHT = cython.declare(cython.double, 1e-4)
# A row whose weight proves to be below this share of the true one was chosen by mistake.
TRUSTED_SHARE = cython.declare(cython.double, 0.25)
# From this many rows on, the cost of an iteration can vary enough to matter.
PRICED_FROM = cython.declare(cython.int, 2000)
# A row of this many nonzeros doubles the cost of an iteration.
COSTLY_LENGTH = cython.declare(cython.double, 100.0)
# The likeness of a row's weight and its count is the smaller over the larger. Weights stand for
# counts once its running mean is above the first figure, and until it is below the second.
ALIKE = cython.declare(cython.double, 0.8)
UNLIKE = cython.declare(cython.double, 0.4)
NEWEST_SHARE = cython.declare(cython.double, 0.01)


@cython.cclass
class SteepestEdge(Devex):
    """Devex is the fallback, and shares its reference set."""

    parameters = (MINDS_COST, FALLS_BACK)

    uses_devex_in_primal: cython.bint
    minds_cost: cython.bint
    likeness: cython.double
    falls_back: cython.bint
    uses_devex_in_dual: cython.bint
    reviewed: cython.int
    solve_work: cython.double
    work_at_review: cython.longlong

    @cython.ccall
    def configure(self, options: Options) -> cython.void:
        Devex.configure(self, options)
        self.uses_devex_in_primal = PricingMode.PRIMAL_FALLBACK in options.pricing_modes
        self.minds_cost = MINDS_COST.value(options)
        self.falls_back = FALLS_BACK.value(options)

    @cython.ccall
    def start_dual(self, state: SimplexState) -> cython.void:
        self.uses_devex_in_dual = False
        # Weights of one are exact for a basis of rows. For another they are put right one by
        # one, as each row is chosen.
        if self.starts_with_true_norms:
            self.compute_row_norms(state)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def accept_leaving(self, state: SimplexState) -> cython.bint:
        if self.uses_devex_in_dual:
            return True
        estimate = state.rows.weight[state.leaving_position]
        exact = max(state.inverse_row.squared_norm(), MIN_WEIGHT)
        state.rows.weight[state.leaving_position] = exact
        if self.minds_cost and state.num_rows >= PRICED_FROM:
            self._review_price(state, exact)
        return estimate >= TRUSTED_SHARE * exact

    @cython.cfunc
    @cython.exceptval(check=False)
    def _review_price(self, state: SimplexState, weight: cython.double) -> cython.void:
        count: cython.double = state.inverse_row.count
        self.likeness += NEWEST_SHARE * (min(weight, count) / max(weight, count) - self.likeness)
        is_alike: cython.bint = self.likeness > (UNLIKE if state.rows.weight_price > 0 else ALIKE)
        if is_alike != (state.rows.weight_price > 0):
            state.rows.weight_price = 1.0 / COSTLY_LENGTH if is_alike else 0.0
            state.rows.note_all_changed()

    @cython.cfunc
    def _review_solve(self, state: SimplexState, work: cython.longlong) -> cython.void:
        total = state.work + state.factorization.work
        self.solve_work += work
        self.reviewed += 1
        if self.reviewed < REVIEW_ITERATIONS:
            return
        share = self.solve_work / max(total - self.work_at_review, 1.0)
        self.solve_work, self.work_at_review, self.reviewed = 0.0, total, 0
        if share > UNPROFITABLE_SHARE:
            state.monitor.log(5, f"iteration {state.iterations}: steepest edge gives way to Devex")
            self.uses_devex_in_dual = True
            self.dual_reference.clear()

    @cython.ccall
    def update_dual(self, state: SimplexState) -> cython.void:
        if self.uses_devex_in_dual:
            Devex.update_dual(self, state)
            return
        products = self.work_vector(state)  # of each row of the inverse with the leaving one
        products.copy_from(state.inverse_row)
        before = state.factorization.work
        state.factorization.ftran(products)
        if self.falls_back:
            self._review_solve(state, state.factorization.work - before)
        product = products.values.data()
        weight = state.rows.weight.data()
        positions = state.pivot_column.indices.data()
        column = state.pivot_column.values.data()
        new_length = weight[state.leaving_position] / (state.pivot * state.pivot)
        cross = -2.0 / state.pivot
        for k in range(state.pivot_column.count):
            position = positions[k]
            entry = column[position]
            updated = weight[position] + entry * (new_length * entry + cross * product[position])
            weight[position] = max(updated, MIN_WEIGHT)
        weight[state.leaving_position] = max(new_length, MIN_WEIGHT)
        state.work += state.pivot_column.count

    @cython.ccall
    def update_primal(self, state: SimplexState) -> cython.void:
        if self.uses_devex_in_primal:
            Devex.update_primal(self, state)
            return
        reference = self.primal_reference.data()
        edge = self.work_vector(state)
        edge.clear()
        for k in range(state.pivot_column.count):
            position = state.pivot_column.indices[k]
            if reference[state.basic[position]] != 0.0:
                edge.insert(position, state.pivot_column.values[position])
        state.factorization.btran(edge)
        length = self.entering_length(state)
        weight = state.columns.weight.data()
        for k in range(state.row_count):
            variable = state.row_variables[k]
            ratio = state.row_entries[k] / state.pivot
            product = state.dot_column(variable, edge.values.data())
            updated = weight[variable] + ratio * (ratio * length - 2.0 * product)
            floor = reference[variable] + reference[state.entering] * ratio * ratio
            weight[variable] = max(updated, floor, MIN_WEIGHT)
        weight[state.leaving] = max(length / (state.pivot * state.pivot), MIN_WEIGHT)
        state.work += 4 * state.row_count
