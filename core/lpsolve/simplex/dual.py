"""The bounded dual simplex method.

It keeps every reduced cost on the right side of zero, and drives out one basic variable at a time
that lies outside its bounds. An iteration is `_iterate`. Phase 1 runs the same loop on an LP with
small artificial boxes, whose optimum is dual feasible for the real one if any basis is. See
Koberstein, "The dual simplex method, techniques for a fast and stable implementation", 2005.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs

if TYPE_CHECKING:
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER
    from lpsolve.native.tolerances import NOISE
    from lpsolve.simplex import basis, degeneracy, outcome, proofs, recompute
    from lpsolve.simplex.chains import ChainWatch
    from lpsolve.simplex.dual_ratio import DualRatioTest
    from lpsolve.simplex.invariants import broken_invariant
    from lpsolve.simplex.method import Method
    from lpsolve.simplex.ratio_terms import dual_excess
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.interfaces.pricing import PricingRule
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER
    from cython.cimports.lpsolve.native.tolerances import NOISE
    from cython.cimports.lpsolve.simplex import basis, degeneracy, outcome, proofs, recompute
    from cython.cimports.lpsolve.simplex.invariants import broken_invariant
    from cython.cimports.lpsolve.simplex.ratio_terms import dual_excess
    from cython.cimports.lpsolve.simplex.tableau import Tableau

# The costs are perturbed after this many degenerate pivots in a row.
STALL_LIMIT = cython.declare(cython.int, 10)
# A pivot is degenerate if the entering reduced cost is below this.
DEGENERATE_COST = cython.declare(cython.double, 1e-10)
# The smallest pivot that is taken when the alternative is an unproven claim of infeasibility.
LAST_RESORT_PIVOT = cython.declare(cython.double, 1e-11)
# In phase 1 a free variable gets a wide box, which hurries it into the basis.
FREE_BOX = cython.declare(cython.double, 1000.0)
# A pricing rule may turn down this many of its own choices in a row.
MAX_REJECTIONS = cython.declare(cython.int, 50)
# After a cutoff that the true costs did not confirm, the next check waits this many iterations.
CUTOFF_CHECK_INTERVAL = cython.declare(cython.int, 20)


@cython.final
@cython.cclass
class DualSimplex(Method):
    if TYPE_CHECKING:
        next_cutoff_check: int

    def __init__(self, tableau: Tableau, pricing: PricingRule) -> None:
        Method.__init__(self, tableau, pricing)
        self.ratio_test = DualRatioTest(tableau)
        self.chains = ChainWatch(tableau)

    def run(self, cutoff: cython.double, iteration_limit: cython.longlong) -> cython.int:
        tableau = self.tableau
        self.cutoff = cutoff
        self.last_iteration = tableau.iterations + iteration_limit
        self.next_cutoff_check = tableau.iterations
        self.watch.start(tableau.num_variables, STALL_LIMIT)
        if self.weights_iteration != tableau.iterations:
            tableau.rows.reset_weights()
            self.pricing.start_dual(tableau)
        assert not broken_invariant(tableau), broken_invariant(tableau)
        result: cython.int = outcome.RUNNING
        while result == outcome.RUNNING:
            if not tableau.has_factors:
                self._refactorize(False)
            if self.watch.wants_perturbation:
                degeneracy.perturb_costs(tableau)
                self.watch.note_perturbed()
            if tableau.objective > self.cutoff and self._is_cut_off():
                result = outcome.CUT_OFF
            elif tableau.should_stop():
                result = outcome.STOPPED
            elif self.must_give_up():
                result = outcome.FAILED
            else:
                result = self._iterate()
        self.chains.release()
        assert not broken_invariant(tableau), broken_invariant(tableau)
        self.weights_iteration = tableau.iterations
        return result

    def _iterate(self) -> cython.int:
        tableau = self.tableau
        position = self._choose_leaving()
        if position < 0:
            return outcome.RUNNING if self.chains.release() else outcome.OPTIMAL
        if not self.watch.wants_first_index and self.chains.puts_off():
            return outcome.RUNNING
        if tableau.iterations >= self.last_iteration:
            return outcome.ITERATION_LIMIT
        value = tableau.basic_value[position]
        is_above: cython.bint = value > tableau.basic_upper[position]
        bound = tableau.basic_upper[position] if is_above else tableau.basic_lower[position]

        tableau.compute_pivot_row(tableau.inverse_row)
        entering = self._choose_entering(value - bound)
        if entering < 0:
            return self._without_entering()
        if not tableau.monitor.may_iterate():
            return outcome.STOPPED
        tableau.compute_pivot_column(entering)
        if tableau.pivots_agree(self.ratio_test.row_entry):
            self._pivot(AT_UPPER if is_above else AT_LOWER)
        elif tableau.updates > 0:
            self.note_trouble("the pivot differs by row and by column")
            self._refactorize(True)
        else:
            # Even fresh factors cannot tell this pivot from error: try the other rows first.
            tableau.troubles += 1
            tableau.rows.violation[position] = 0.0
        return outcome.RUNNING

    def _choose_leaving(self) -> cython.int:
        """Also computes the chosen position's row of the inverse."""
        tableau = self.tableau
        position: cython.int = -1
        for _ in range(MAX_REJECTIONS):
            if self.watch.wants_first_index:
                position = tableau.rows.first(tableau.basic.data())
            else:
                position = self.checked_choice(self.pricing.choose_leaving(tableau), tableau.rows)
            if position < 0:
                break
            tableau.compute_inverse_row(position)
            if self.pricing.accept_leaving(tableau):
                break
        return position

    def _choose_entering(self, excess: cython.double) -> cython.int:
        tableau = self.tableau
        first_index = self.watch.wants_first_index
        entering = self.ratio_test.choose(excess, tableau.settings.pivot_threshold, first_index)
        if entering >= 0:
            return entering
        tableau.farkas.copy_from(tableau.inverse_row)
        if excess < 0.0:
            for k in range(tableau.farkas.count):
                tableau.farkas.values[tableau.farkas.indices[k]] *= -1.0
        if tableau.updates > 0 or proofs.farkas_is_proof(tableau):
            return -1
        return self.ratio_test.choose(excess, LAST_RESORT_PIVOT, first_index)

    def _without_entering(self) -> cython.int:
        tableau = self.tableau
        if (tableau.updates == 0 and tableau.is_recomputed) or proofs.farkas_is_proof(tableau):
            return outcome.INFEASIBLE
        self._refactorize(True)
        return outcome.RUNNING

    def _pivot(self, leaving_status: cython.int) -> None:
        tableau = self.tableau
        entering = tableau.entering
        position = tableau.leaving_position
        self.pricing.update_dual(tableau)

        for variable in self.ratio_test.flips:
            tableau.shift(variable, AT_UPPER if tableau.move[variable] > 0 else AT_LOWER)
        tableau.apply_moves()

        reduced_cost = tableau.reduced_cost[entering]
        dual_step = reduced_cost / self.ratio_test.row_entry
        if dual_step < 0.0 if leaving_status == AT_UPPER else dual_step > 0.0:
            # Harris's tolerance let this reduced cost cross zero; the step must not go backwards.
            if fabs(reduced_cost) > NOISE:
                tableau.cost[entering] -= reduced_cost
                tableau.objective -= reduced_cost * tableau.value[entering]
                tableau.costs_are_modified = True
            reduced_cost = dual_step = 0.0
        tableau.update_reduced_costs(dual_step)
        tableau.reduced_cost[tableau.leaving] = -dual_step

        is_above: cython.bint = leaving_status == AT_UPPER
        bound = tableau.basic_upper[position] if is_above else tableau.basic_lower[position]
        primal_step = (tableau.basic_value[position] - bound) / tableau.pivot
        tableau.update_values(tableau.pivot_column, primal_step)
        tableau.objective += reduced_cost * primal_step

        tableau.exchange(tableau.value[entering] + primal_step, leaving_status)
        tableau.count_iteration("dual", dual_step)
        self.watch.record(fabs(reduced_cost) > DEGENERATE_COST, entering, tableau.leaving)
        if not tableau.settings.objective_in_matrix and tableau.has_factors:
            recompute.compute_duals(tableau)

    def _refactorize(self, must_recompute: cython.bint) -> None:
        tableau = self.tableau
        assert not broken_invariant(tableau), broken_invariant(tableau)
        if basis.factorize(tableau) or must_recompute or recompute.is_recompute_due(tableau):
            recompute.compute_duals(tableau)
            recompute.compute_values(tableau)
            self.force_dual_feasibility(True)
            recompute.note_recomputed(tableau)

    def _is_cut_off(self) -> cython.bint:
        """The working objective has passed the cutoff. Does the true one? The caller proves it."""
        tableau = self.tableau
        if tableau.iterations < self.next_cutoff_check:
            return False
        if tableau.costs_are_modified:
            recompute.restore_costs(tableau)
            recompute.compute_duals(tableau)
        if proofs.dual_bound(tableau) > self.cutoff:
            return True
        self._refactorize(True)
        self.next_cutoff_check = tableau.iterations + CUTOFF_CHECK_INTERVAL
        return False

    def force_dual_feasibility(self, may_flip: cython.bint) -> None:
        tableau = self.tableau
        status = tableau.status.data()
        move = tableau.move.data()
        reduced_cost = tableau.reduced_cost.data()
        tolerance = tableau.settings.dual_tolerance
        for variable in range(tableau.num_variables):
            excess = dual_excess(status[variable], move[variable], reduced_cost[variable])
            if excess <= tolerance:
                continue
            if may_flip and tableau.upper[variable] - tableau.lower[variable] < INFINITY:
                tableau.shift(variable, AT_UPPER if move[variable] > 0 else AT_LOWER)
                continue
            wanted = move[variable] * degeneracy.cost_perturbation(tableau, variable)
            change = wanted - reduced_cost[variable]
            tableau.cost[variable] += change
            tableau.objective += change * tableau.value[variable]
            reduced_cost[variable] = wanted
            tableau.costs_are_modified = True
        tableau.work += tableau.num_variables
        tableau.apply_moves()

    def run_phase_one(self) -> cython.int:
        tableau = self.tableau
        for variable in range(tableau.num_variables):
            has_lower: cython.bint = tableau.true_lower[variable] > -INFINITY
            has_upper: cython.bint = tableau.true_upper[variable] < INFINITY
            box = 1.0 if has_lower or has_upper else FREE_BOX
            tableau.lower[variable] = 0.0 if has_lower else -box
            tableau.upper[variable] = 0.0 if has_upper else box
        tableau.bounds_are_modified = True
        recompute.place_nonbasic(tableau)
        recompute.compute_values(tableau)
        self.force_dual_feasibility(True)
        result = self.run(INFINITY, outcome.NO_ITERATION_LIMIT)
        recompute.restore_bounds(tableau)
        recompute.compute_duals(tableau)
        recompute.compute_values(tableau)
        return result
