"""The best settings that we know."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

from lpsolve.interfaces.preset import Tuning
from lpsolve.options import BranchingMode, Degeneracy, Options

# On an LP the other passes cost more time than they save the simplex method.
FAST_LP_PASSES = (
    *("rows", "columns", "dual_fixing", "doubletons", "substitution"),
    *("duals", "slacks", "parallel_rows", "parallel_columns"),
)
FAST_PASSES = (
    *FAST_LP_PASSES,
    *("gcd", "integer_bounds", "coefficients", "implied_integers", "dominated_rows"),
    *("dominated_columns", "choices", "probing", "cliques", "dependent_rows"),
)
# A subproblem has most columns fixed, which leaves much for the simplest passes to remove.
QUICK_PASSES = (
    *("rows", "columns", "dual_fixing", "doubletons", "coefficients"),
    *("substitution", "parallel_rows", "parallel_columns"),
)
BRANCHING = {"branching": "reliability", "branching_modes": BranchingMode.REDUCED_COST_FIXING}


class Fast(Tuning):
    fields: ClassVar[Mapping[str, Any]] = {
        "tuned": True,
        "presolve": FAST_PASSES,
        "method": "auto",
        "scale_limit": 1.0,
        "crash": "most_feasible",
        "degeneracy": Options.degeneracy | Degeneracy.PERTURB,
        "pricing": "steepest_edge",
        "phase1": "auto",
        "phase2": "auto",
        **BRANCHING,
    }
    parameter_values: ClassVar[Mapping[str, Any]] = {
        "lusol.max_updates": 3000,  # so that counted work decides
        "steepest_edge.minds_cost": True,
        "steepest_edge.falls_back": True,
        "most_feasible.keeps_dual_feasibility": True,
        "least_degenerate.keeps_dual_feasibility": True,
        "slacks.keeps_dual_feasibility": True,
        "dependent_rows.work_per_nonzero": 5,
    }
    lp_passes = FAST_LP_PASSES
    nested_fields: ClassVar[Mapping[str, Any]] = {"presolve": QUICK_PASSES, **BRANCHING}
    thorough_scaling = "curtis_reid"
