"""Runs the two simplex methods to a confirmed outcome.

Either method may work on perturbed or artificial costs and bounds. `settle` puts the true ones
back, recomputes values and duals, and lets the dual method mend what is infeasible and the primal
method what is not optimal, until nothing is left to mend.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY
from cython.cimports.libcpp.vector import vector

from lpsolve.registry import Kind, create
from lpsolve.registry.presets import with_tuned_parameters

if TYPE_CHECKING:
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.monitor import Monitor
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.options import Options
    from lpsolve.simplex import basis, degeneracy, outcome, proofs, recompute
    from lpsolve.simplex.dual import DualSimplex
    from lpsolve.simplex.primal import PrimalSimplex
    from lpsolve.simplex.ratio_terms import dual_excess
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.interfaces.factorization import Factorization
    from cython.cimports.lpsolve.interfaces.pricing import PricingRule
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.simplex import basis, degeneracy, outcome, proofs, recompute
    from cython.cimports.lpsolve.simplex.ratio_terms import dual_excess

# The methods hand over to each other at most this often.
MAX_ROUNDS = cython.declare(cython.int, 30)
# From this round on, the primal method takes every other turn at infeasibility too.
ROUNDS_BEFORE_ALTERNATING = cython.declare(cython.int, 6)
# Factors with fewer updates than this are accurate enough to confirm an outcome with.
TRUSTED_UPDATES = cython.declare(cython.int, 10)
# With more columns to bring in than both of these allow, the dual method's phase 1 is worth its
# price: a primal iteration, which weighs every edge of its row, costs several dual ones.
FEW_GAINS = cython.declare(cython.double, 200.0)
GAINS_PER_ROW = cython.declare(cython.double, 0.02)


@cython.final
@cython.cclass
class Simplex:
    if TYPE_CHECKING:
        changed: vector[cython.int]
        is_changed: vector[cython.schar]
        is_current: bool
        has_crossed_bounds: bool

    def __init__(self, matrix: SparseMatrix, options: Options, monitor: Monitor) -> None:
        options = with_tuned_parameters(options)
        factorization: Factorization = create(
            Kind.FACTORIZATION, options.factorization, Factorization
        )
        pricing: PricingRule = create(Kind.PRICING, options.pricing, PricingRule)
        factorization.configure(options)
        pricing.configure(options)
        self.state = Tableau(matrix, factorization, options, monitor)
        self.dual = DualSimplex(self.state, pricing)
        self.primal = PrimalSimplex(self.state, pricing)
        self.phase1, self.phase2 = options.phase1, options.phase2

    def set_bounds(self, variable: cython.int, lower: cython.double, upper: cython.double) -> None:
        self.state.true_lower[variable] = lower
        self.state.true_upper[variable] = upper
        if not self.is_changed[variable]:
            self.is_changed[variable] = True
            self.changed.push_back(variable)

    def forget_changes(self) -> None:
        tableau = self.state
        self.is_current = False
        self.changed.clear()
        self.is_changed.assign(tableau.num_variables, False)
        for variable in range(tableau.num_variables):
            if _is_empty(tableau, variable):
                self.set_bounds(
                    variable, tableau.true_lower[variable], tableau.true_upper[variable]
                )

    def forget_weights(self) -> None:
        self.dual.weights_iteration = self.primal.weights_iteration = -1

    def catch_up(self) -> cython.bint:
        tableau = self.state
        self.has_crossed_bounds = False
        for variable in self.changed:
            self.has_crossed_bounds |= _is_empty(tableau, variable)
        if self.has_crossed_bounds:
            return False
        is_intact: cython.bint = (
            self.is_current and tableau.has_factors and not tableau.bounds_are_modified
        )
        self.is_current = False  # stays so if a plugin raises
        if is_intact and tableau.costs_are_modified:
            recompute.restore_costs(tableau)
            recompute.compute_duals(tableau)
            tableau.objective = recompute.compute_objective(tableau, tableau.cost.data())
        for variable in self.changed:
            self.is_changed[variable] = False
            if is_intact:
                self._apply_bound_change(variable)
        self.changed.clear()
        if is_intact:
            tableau.apply_moves()
        else:
            self._recompute()
        self.is_current = True
        return True

    def _apply_bound_change(self, variable: cython.int) -> None:
        tableau = self.state
        was_fixed: cython.bint = tableau.lower[variable] >= tableau.upper[variable]
        lower = tableau.lower[variable] = tableau.true_lower[variable]
        upper = tableau.upper[variable] = tableau.true_upper[variable]
        status: cython.int = tableau.status[variable]
        if status == BASIC:
            position = tableau.position[variable]
            tableau.basic_lower[position] = lower
            tableau.basic_upper[position] = upper
            tableau.update_violation(position)
            return
        if was_fixed:
            if variable < tableau.num_columns:
                tableau.reduced_cost[variable] = recompute.reduced_cost_of(tableau, variable)
            reduced_cost = tableau.reduced_cost[variable]
            tolerance = tableau.settings.dual_tolerance
            stays_up: cython.bint = tableau.value[variable] >= upper and reduced_cost <= tolerance
            status = AT_UPPER if stays_up or reduced_cost < -tolerance else AT_LOWER
        tableau.shift(variable, status)

    def _recompute(self) -> None:
        """Values and duals from scratch, for the true costs and bounds."""
        tableau = self.state
        recompute.restore_costs(tableau)
        recompute.restore_bounds(tableau)
        if not tableau.has_factors:
            basis.factorize(tableau)
        recompute.compute_duals(tableau)
        recompute.compute_values(tableau)
        recompute.note_recomputed(tableau)

    def solve(self) -> cython.int:
        if not self.catch_up():
            return outcome.INFEASIBLE
        tableau = self.state
        tableau.troubles = 0
        result = self._run_preferred_methods()
        if result == outcome.INFEASIBLE and tableau.settings.perturbs_on_infeasible:
            # A second opinion, from the other side and with all ties broken.
            self._recompute()
            degeneracy.perturb_bounds(tableau)
            result = self._run_primal(True)
        if result == outcome.UNBOUNDED:
            return self._confirm_unbounded()
        return self.settle() if result == outcome.OPTIMAL or result == outcome.FAILED else result

    def _run_preferred_methods(self) -> cython.int:
        tableau = self.state
        primal_first: cython.bint = self.phase1 == "primal"
        primal_second: cython.bint = self.phase2 == "primal"
        if self.phase1 == "auto":
            primal_first = self._prefers_primal()
        if self.phase2 == "auto":
            primal_second = primal_first
        is_feasible = recompute.is_primal_feasible(tableau)
        if is_feasible and recompute.is_dual_feasible(tableau):
            return outcome.OPTIMAL
        if (
            not primal_first
            and tableau.settings.flips_at_start
            and not self._needs_dual_phase_one()
        ):
            # Flips alone give dual feasibility, and the dual method keeps it.
            is_feasible = False
        if not (is_feasible or primal_first):
            result = self._run_dual(not primal_second)
            if result != outcome.OPTIMAL or not primal_second:
                return result
        elif not (is_feasible or primal_second):
            result = self._run_primal(True)
            if result != outcome.OPTIMAL:
                return result
            self._recompute()
        return self._run_primal(False) if primal_second else self._run_dual(True)

    def _prefers_primal(self) -> cython.bint:
        """A feasible basis is a head start only on a small LP, or if little is left to gain."""
        tableau = self.state
        if not recompute.is_primal_feasible(tableau):
            return False
        return 0 < self._count_unboxed_gains() <= max(FEW_GAINS, GAINS_PER_ROW * tableau.num_rows)

    def _needs_dual_phase_one(self) -> cython.bint:
        return self._count_unboxed_gains() > 0

    def _count_unboxed_gains(self) -> cython.int:
        """The reduced costs of the wrong sign that no flip can mend."""
        tableau = self.state
        count: cython.int = 0
        for variable in range(tableau.num_variables):
            excess = dual_excess(
                tableau.status[variable], tableau.move[variable], tableau.reduced_cost[variable]
            )
            is_boxed: cython.bint = tableau.upper[variable] - tableau.lower[variable] < INFINITY
            count += excess > tableau.settings.dual_tolerance and not is_boxed
        return count

    def _run_dual(self, with_phase_one: cython.bint) -> cython.int:
        tableau = self.state
        may_flip = tableau.settings.flips_at_start
        if tableau.settings.perturbs_at_start:
            degeneracy.perturb_costs(tableau)
        if with_phase_one and self._needs_dual_phase_one():
            if self.dual.run_phase_one() == outcome.STOPPED:
                return outcome.STOPPED
            may_flip = True
        self.dual.force_dual_feasibility(may_flip)
        return self.dual.run(INFINITY, outcome.NO_ITERATION_LIMIT)

    def _run_primal(self, only_phase_one: cython.bint) -> cython.int:
        tableau = self.state
        if tableau.settings.perturbs_at_start and self.phase1 == "primal":
            degeneracy.perturb_bounds(tableau)
        result = self.primal.run(only_phase_one)
        if result == outcome.INFEASIBLE and not proofs.farkas_is_proof(tableau):
            return outcome.FAILED
        return result

    def resolve(self, cutoff: cython.double, iteration_limit: cython.int) -> cython.int:
        if not self.catch_up():
            return outcome.INFEASIBLE
        tableau = self.state
        tableau.troubles = 0
        self.dual.force_dual_feasibility(True)
        if tableau.settings.perturbs_in_search:
            degeneracy.perturb_costs(tableau)
        result = self.dual.run(cutoff, iteration_limit)
        if result == outcome.OPTIMAL and tableau.costs_are_modified:
            recompute.restore_costs(tableau)
            recompute.compute_duals(tableau)
        if not tableau.costs_are_modified:
            tableau.objective = recompute.compute_objective(tableau, tableau.cost.data())
        if result != outcome.OPTIMAL:
            return self.settle() if result == outcome.FAILED else result
        if recompute.is_primal_feasible(tableau) and proofs.rows_hold(tableau):
            if recompute.is_dual_feasible(tableau):
                return result
            result = self.primal.run(False)
            if result == outcome.STOPPED:
                return result
        else:
            tableau.has_factors = False
        return self.settle()

    def settle(self) -> cython.int:
        tableau = self.state
        for turn in range(MAX_ROUNDS):
            if tableau.updates >= TRUSTED_UPDATES or (turn > 0 and tableau.updates > 0):
                tableau.has_factors = False
            self._recompute()
            is_feasible = recompute.is_primal_feasible(tableau)
            if is_feasible and recompute.is_dual_feasible(tableau):
                return outcome.OPTIMAL
            before = tableau.iterations
            if is_feasible or (turn >= ROUNDS_BEFORE_ALTERNATING and turn % 2 == 0):
                result = self.primal.run(False)
                if result == outcome.INFEASIBLE and not proofs.farkas_is_proof(tableau):
                    continue
                is_unchanged: cython.bint = tableau.iterations == before
                if result == outcome.OPTIMAL and is_feasible and is_unchanged:
                    # The columns, which are more accurate, showed the gains to be rounding.
                    return result
            else:
                self.dual.force_dual_feasibility(False)
                result = self.dual.run(INFINITY, outcome.NO_ITERATION_LIMIT)
            if result == outcome.UNBOUNDED:
                return self._confirm_unbounded()
            if result == outcome.INFEASIBLE or result == outcome.STOPPED:
                return result
        return outcome.FAILED

    def _confirm_unbounded(self) -> cython.int:
        """A ray holds whatever the bounds were perturbed to, but the point must be feasible."""
        tableau = self.state
        for _ in range(MAX_ROUNDS):
            self._recompute()
            if recompute.is_primal_feasible(tableau):
                return outcome.UNBOUNDED
            self.dual.force_dual_feasibility(False)
            result = self.dual.run(INFINITY, outcome.NO_ITERATION_LIMIT)
            if result != outcome.OPTIMAL:
                return result
        return outcome.FAILED


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_empty(tableau: Tableau, variable: cython.int) -> cython.bint:
    """Whether no value lies within the bounds. Crossing by a rounding error counts as fixed."""
    span = tableau.true_upper[variable] - tableau.true_lower[variable]
    return not span >= -0.5 * tableau.settings.primal_tolerance
