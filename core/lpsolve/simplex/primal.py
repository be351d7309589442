"""The bounded primal simplex method.

It brings in one variable at a time whose reduced cost promises a gain, as far as the bounds of
the basic variables allow. An iteration is `_iterate`. While some basic variables lie outside
their bounds it is in phase 1, and the objective is the sum of those distances. See Maros,
"Computational techniques of the simplex method", 2003, chapter 9.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.native.tolerances import NOISE
    from lpsolve.simplex import basis, degeneracy, outcome, recompute
    from lpsolve.simplex.invariants import broken_invariant
    from lpsolve.simplex.method import Method
    from lpsolve.simplex.primal_ratio import PrimalRatioTest
    from lpsolve.simplex.ratio_terms import dual_excess, squared_beyond
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.interfaces.pricing import PricingRule
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER
    from cython.cimports.lpsolve.native.tolerances import NOISE
    from cython.cimports.lpsolve.simplex import basis, degeneracy, outcome, recompute
    from cython.cimports.lpsolve.simplex.invariants import broken_invariant
    from cython.cimports.lpsolve.simplex.ratio_terms import dual_excess, squared_beyond
    from cython.cimports.lpsolve.simplex.tableau import Tableau

# The bounds are perturbed after this many degenerate pivots in a row.
STALL_LIMIT = cython.declare(cython.int, 30)
# A pivot is degenerate if the leaving variable moves less than this.
DEGENERATE_MOVE = cython.declare(cython.double, 1e-10)
# -degenc turns down this many columns in a row whose pivot would be degenerate.
MAX_DEGENERATE_REFUSALS = cython.declare(cython.int, 3)
# Feasibility that is lost by less than this many tolerances is regained by widening the bound.
SLIGHT_LOSS = cython.declare(cython.double, 100.0)


@cython.final
@cython.cclass
class PrimalSimplex(Method):
    if TYPE_CHECKING:
        ray: vector[cython.double]
        in_phase_one: bool
        num_infeasible: int
        set_aside: vector[cython.int]
        degenerate_refusals: int
        takes_any_pivot: bool

    def __init__(self, tableau: Tableau, pricing: PricingRule) -> None:
        Method.__init__(self, tableau, pricing)
        self.ratio_test = PrimalRatioTest(tableau)
        self.cost_changes = SparseVector()

    def run(self, only_phase_one: cython.bint) -> cython.int:
        tableau = self.tableau
        self.cost_changes.resize(tableau.num_rows)
        self.watch.start(tableau.num_variables, STALL_LIMIT)
        self.takes_any_pivot = False
        self._set_costs()
        if self.weights_iteration != tableau.iterations:
            tableau.columns.reset_weights()
            self.pricing.start_primal(tableau)
        assert not broken_invariant(tableau), broken_invariant(tableau)
        result: cython.int = outcome.RUNNING
        while result == outcome.RUNNING:
            if not tableau.has_factors:
                self._refactorize(False)
            if self.watch.wants_perturbation:
                degeneracy.perturb_bounds(tableau)
                self.watch.note_perturbed()
                if self.in_phase_one:
                    self._set_costs()
            if only_phase_one and not self.in_phase_one:
                result = outcome.OPTIMAL
            elif tableau.should_stop():
                result = outcome.STOPPED
            elif self.must_give_up():
                result = outcome.FAILED
            else:
                result = self._iterate()
        assert not broken_invariant(tableau), broken_invariant(tableau)
        self.weights_iteration = tableau.iterations
        return result

    def _iterate(self) -> cython.int:
        tableau = self.tableau
        first_index = self.watch.wants_first_index
        if first_index:
            entering = tableau.columns.first(cython.NULL)
        else:
            entering = self.checked_choice(self.pricing.choose_entering(tableau), tableau.columns)
        if entering < 0:
            return self._without_entering()
        tableau.compute_pivot_column(entering)
        if not self._is_still_attractive():
            return outcome.RUNNING
        direction = 1.0 if tableau.reduced_cost[entering] < 0.0 else -1.0

        while True:
            self.ratio_test.choose(direction, self.in_phase_one, first_index)
            if self.ratio_test.step == INFINITY:
                return self._without_leaving(direction)
            if not tableau.monitor.may_iterate():
                return outcome.STOPPED
            if self.ratio_test.position < 0:
                self._flip(direction)
                break
            if self._should_set_aside():
                self.set_aside.push_back(entering)
                tableau.columns.violation[entering] = 0.0
                return outcome.RUNNING
            tableau.compute_inverse_row(self.ratio_test.position)
            if tableau.pivots_agree(self._row_entry()):
                self._pivot(direction)
                break
            if tableau.updates > 0:
                self.note_trouble("the pivot differs by row and by column")
                self._refactorize(True)
                return outcome.RUNNING
            # Even fresh factors cannot tell this entry from error, so it blocks nothing.
            tableau.troubles += 1
            tableau.pivot_column.values[self.ratio_test.position] = 0.0

        self.takes_any_pivot = False
        if self.degenerate_refusals > 0:
            self.degenerate_refusals = 0
            self._update_candidates(self.set_aside.data(), self.set_aside.size())
            self.set_aside.clear()
        if self.in_phase_one:
            self._update_phase_one_costs()
        return outcome.RUNNING

    def _without_entering(self) -> cython.int:
        tableau = self.tableau
        if not self.set_aside.empty():
            self._refactorize(True)
            self.takes_any_pivot = True
            return outcome.RUNNING
        if not self.in_phase_one:
            return outcome.OPTIMAL
        if not tableau.is_recomputed:
            self._refactorize(True)
            return outcome.RUNNING
        for position in range(tableau.num_rows):
            tableau.farkas.values[position] = tableau.cost[tableau.basic[position]]
        tableau.farkas.reindex(0.0)
        tableau.factorization.btran(tableau.farkas)
        return outcome.INFEASIBLE

    def _is_still_attractive(self) -> cython.bint:
        """Replace the entering reduced cost by the more accurate one from the pivot column."""
        tableau = self.tableau
        entering: cython.int = tableau.entering
        positions = tableau.pivot_column.indices.data()
        entries = tableau.pivot_column.values.data()
        cost = tableau.cost.data()
        basic = tableau.basic.data()
        reduced_cost = cost[entering]
        for k in range(tableau.pivot_column.count):
            reduced_cost -= cost[basic[positions[k]]] * entries[positions[k]]
        tableau.reduced_cost[entering] = reduced_cost
        self._update_candidates(cython.address(entering), 1)
        return tableau.columns.violation[entering] > 0.0

    def _should_set_aside(self) -> cython.bint:
        """Whether to try other columns first: the pivot is too small or, for -degenc, idle."""
        tableau = self.tableau
        if self.takes_any_pivot:
            return False
        pivot = fabs(tableau.pivot_column.values[self.ratio_test.position])
        if pivot < tableau.settings.pivot_threshold:
            return True
        if not tableau.settings.checks_columns or self.watch.wants_first_index:
            return False
        if self.ratio_test.step * pivot > DEGENERATE_MOVE:
            return False
        self.degenerate_refusals += 1
        return self.degenerate_refusals <= MAX_DEGENERATE_REFUSALS

    def _row_entry(self) -> cython.double:
        tableau = self.tableau
        return tableau.dot_column(tableau.entering, tableau.inverse_row.values.data())

    def _flip(self, direction: cython.double) -> None:
        tableau = self.tableau
        entering = tableau.leaving = tableau.entering
        tableau.update_values(tableau.pivot_column, direction * self.ratio_test.step)
        tableau.place(entering, AT_UPPER if direction > 0.0 else AT_LOWER)
        tableau.columns.violation[entering] = 0.0
        tableau.count_iteration("primal", self.ratio_test.step)
        self.watch.record(True, entering, entering)

    def _pivot(self, direction: cython.double) -> None:
        tableau = self.tableau
        entering = tableau.entering
        leaving: cython.int = tableau.leaving
        step = self.ratio_test.step
        tableau.compute_pivot_row(tableau.inverse_row)
        self.pricing.update_primal(tableau)

        dual_step = tableau.reduced_cost[entering] / tableau.pivot
        tableau.update_reduced_costs(dual_step)
        tableau.reduced_cost[leaving] = -dual_step
        if self.in_phase_one and tableau.cost[leaving] != 0.0:
            tableau.reduced_cost[leaving] -= tableau.cost[leaving]
            tableau.cost[leaving] = 0.0
            self.num_infeasible -= 1

        tableau.update_values(tableau.pivot_column, direction * step)
        leaving_value = tableau.basic_value[tableau.leaving_position]
        entering_value = tableau.value[entering] + direction * step
        tableau.exchange(entering_value, self.ratio_test.leaving_status)
        if step == 0.0 and fabs(leaving_value - tableau.value[leaving]) > NOISE:
            # It had overstepped its bound. Putting it back would take a step backwards.
            tableau.value[leaving] = leaving_value
            tableau.bounds_are_modified = True

        tableau.count_iteration("primal", step)
        self.watch.record(step * fabs(tableau.pivot) > DEGENERATE_MOVE, entering, leaving)
        if tableau.settings.objective_in_matrix or not tableau.has_factors:
            tableau.columns.violation[entering] = 0.0
            self._update_candidates(tableau.row_variables.data(), tableau.row_count)
            self._update_candidates(cython.address(leaving), 1)
        else:
            recompute.compute_duals(tableau)
            self._update_all_candidates()

    def _without_leaving(self, direction: cython.double) -> cython.int:
        tableau = self.tableau
        if tableau.updates > 0 or not tableau.is_recomputed:
            self._refactorize(True)
            return outcome.RUNNING
        if self.in_phase_one:
            # A sum of distances cannot fall for ever: this column's gain is only rounding.
            tableau.columns.violation[tableau.entering] = 0.0
            return outcome.RUNNING
        self.ray.assign(tableau.num_variables, 0.0)
        self.ray[tableau.entering] = direction
        for position in range(tableau.num_rows):
            entry = tableau.pivot_column.values[position]
            self.ray[tableau.basic[position]] = -direction * entry
        return outcome.UNBOUNDED

    def _refactorize(self, must_recompute: cython.bint) -> None:
        tableau = self.tableau
        assert not broken_invariant(tableau), broken_invariant(tableau)
        if basis.factorize(tableau) or must_recompute or recompute.is_recompute_due(tableau):
            self._recompute()
        if tableau.settings.perturbs_on_refactorization and not must_recompute:
            self.watch.wants_perturbation = True

    def _recompute(self) -> None:
        recompute.compute_values(self.tableau)
        if not self.in_phase_one:
            self._widen_violated_bounds()
        self._set_costs()
        recompute.note_recomputed(self.tableau)

    def _widen_violated_bounds(self) -> None:
        """Stay in phase 2 after a slight loss of feasibility, or with -degenl after any."""
        tableau = self.tableau
        tolerance = tableau.settings.primal_tolerance
        forgives_all = tableau.settings.perturbs_on_lost_feasibility
        for position in range(tableau.num_rows):
            value = tableau.basic_value[position]
            variable = tableau.basic[position]
            excess = max(tableau.lower[variable] - value, value - tableau.upper[variable])
            if excess > tolerance and (forgives_all or excess < SLIGHT_LOSS * tolerance):
                margin = tolerance * (1.0 + tableau.random.fraction())
                tableau.lower[variable] = min(tableau.lower[variable], value - margin)
                tableau.upper[variable] = max(tableau.upper[variable], value + margin)
                tableau.basic_lower[position] = tableau.lower[variable]
                tableau.basic_upper[position] = tableau.upper[variable]
                tableau.bounds_are_modified = True

    def _set_costs(self) -> None:
        """Choose the phase by the values, and compute the duals of its costs."""
        tableau = self.tableau
        self.num_infeasible = 0
        self.in_phase_one = not recompute.is_primal_feasible(tableau)
        if not self.in_phase_one:
            recompute.restore_costs(tableau)
        else:
            tableau.cost.assign(tableau.num_variables, 0.0)
            tableau.costs_are_modified = True
            for position in range(tableau.num_rows):
                cost = _phase_one_cost(tableau, position)
                tableau.cost[tableau.basic[position]] = cost
                self.num_infeasible += cost != 0.0
        recompute.compute_duals(tableau)
        self._update_all_candidates()

    def _update_phase_one_costs(self) -> None:
        """Follow the basic variables that crossed a bound in the last step."""
        tableau = self.tableau
        if not tableau.has_factors:
            self._refactorize(True)
            return
        changes = self.cost_changes
        changes.clear()
        for k in range(tableau.pivot_column.count):
            position = tableau.pivot_column.indices[k]
            variable = tableau.basic[position]
            before = tableau.cost[variable]
            cost = _phase_one_cost(tableau, position)
            if cost != before:
                tableau.cost[variable] = cost
                changes.insert(position, cost - before)
                self.num_infeasible += (cost != 0.0) - (before != 0.0)
        if self.num_infeasible == 0:
            self._set_costs()
        elif changes.count > 0:
            tableau.factorization.btran(changes)
            tableau.compute_pivot_row(changes)
            tableau.update_reduced_costs(1.0)
            self._update_candidates(tableau.row_variables.data(), tableau.row_count)

    def _update_candidates(self, variables: cython.p_const_int, count: cython.int) -> None:
        tableau = self.tableau
        status = tableau.status.data()
        move = tableau.move.data()
        reduced_cost = tableau.reduced_cost.data()
        violation = tableau.columns.violation.data()
        tolerance = tableau.settings.dual_tolerance
        for k in range(count):
            variable: cython.int = variables[k]
            excess = dual_excess(status[variable], move[variable], reduced_cost[variable])
            violation[variable] = squared_beyond(excess, tolerance)
        tableau.columns.note_changes(variables, count)
        tableau.work += count

    def _update_all_candidates(self) -> None:
        tableau = self.tableau
        tolerance = tableau.settings.dual_tolerance
        for variable in range(tableau.num_variables):
            excess = dual_excess(
                tableau.status[variable], tableau.move[variable], tableau.reduced_cost[variable]
            )
            tableau.columns.violation[variable] = squared_beyond(excess, tolerance)
        tableau.columns.note_all_changed()
        self.set_aside.clear()


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _phase_one_cost(tableau: Tableau, position: cython.int) -> cython.double:
    value = tableau.basic_value[position]
    tolerance = tableau.settings.primal_tolerance
    if value > tableau.basic_upper[position] + tolerance:
        return 1.0
    return -1.0 if value < tableau.basic_lower[position] - tolerance else 0.0
