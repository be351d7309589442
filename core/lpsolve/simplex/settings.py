"""The options that the simplex method reads, resolved once into plain fields."""

from __future__ import annotations

import cython

from lpsolve.options import Degeneracy, Improve, Options, PricingMode

# The share of the feasibility tolerance by which the primal ratio test may overstep a bound to
# reach a larger pivot. With -pivh it uses all of it, as Harris does.
NARROW_HARRIS_SHARE = 0.25


@cython.final
@cython.cclass
class Settings:
    def __init__(self, options: Options, default_max_updates: int) -> None:
        # How far a value may lie outside its bounds, and a reduced cost on the wrong side of zero.
        # What counts as zero cannot count as a violation.
        self.primal_tolerance = max(options.primal_tolerance, options.rhs_zero)
        self.dual_tolerance = max(options.dual_tolerance, options.reduced_cost_zero)
        # A smaller pivot is taken only when nothing else is left.
        self.pivot_threshold = options.pivot_threshold
        # Smaller reduced costs, basic values and pivot row entries are rounded to zero.
        self.reduced_cost_zero = options.reduced_cost_zero
        self.rhs_zero = options.rhs_zero
        self.value_zero = options.value_zero
        self.perturbation = options.perturbation

        self.max_updates = options.max_updates or default_max_updates
        self.objective_in_matrix = options.objective_in_matrix
        self.traces_pivots = options.trace_pivots

        self.refines_values = Improve.SOLUTION in options.improve
        self.flips_at_start = Improve.DUAL_FEASIBILITY in options.improve
        self.compares_pivots = Improve.PIVOT_ACCURACY in options.improve

        is_wide = PricingMode.HARRIS_TWO_PASS in options.pricing_modes
        self.harris_share = 1.0 if is_wide else NARROW_HARRIS_SHARE
        self.breaks_cycles_at_once = PricingMode.ADAPTIVE in options.pricing_modes

        degeneracy = options.degeneracy
        self.checks_columns = Degeneracy.COLUMN_CHECK in degeneracy
        self.expels_fixed = Degeneracy.FIXED_VARIABLES in degeneracy
        self.takes_long_steps = Degeneracy.BOUND_FLIP not in degeneracy
        self.perturbs_at_start = Degeneracy.PERTURB in degeneracy
        self.perturbs_on_stall = Degeneracy.STALLING in degeneracy
        self.perturbs_on_share = Degeneracy.DYNAMIC in degeneracy
        self.perturbs_on_trouble = Degeneracy.NUMERIC_FAILURE in degeneracy
        self.perturbs_on_lost_feasibility = Degeneracy.LOST_FEASIBILITY in degeneracy
        self.perturbs_on_infeasible = Degeneracy.INFEASIBLE in degeneracy
        self.perturbs_in_search = Degeneracy.DURING_SEARCH in degeneracy
        self.perturbs_on_refactorization = Degeneracy.RHS_PERTURB in degeneracy
