"""Saves and restores the simplex method's state, so that a trial costs only its own pivots."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.basis_status import BASIC
    from lpsolve.simplex import basis, recompute
    from lpsolve.simplex.simplex import Simplex
else:
    from cython.cimports.lpsolve.native.basis_status import BASIC
    from cython.cimports.lpsolve.simplex import basis, recompute


@cython.final
@cython.cclass
class Checkpoint:
    if TYPE_CHECKING:
        basic: vector[cython.int]
        status: vector[cython.schar]

    def save(self, simplex: Simplex) -> None:
        tableau = simplex.state
        self.is_complete = simplex.catch_up()
        self.has_weights = simplex.dual.weights_iteration == tableau.iterations
        self.basic = tableau.basic
        self.status = tableau.status
        self.lower = tableau.true_lower
        self.upper = tableau.true_upper
        self.reduced_cost = tableau.reduced_cost
        self.basic_value = tableau.basic_value
        self.weight = tableau.rows.weight
        self.objective = tableau.objective
        self.updates = tableau.updates
        self.has_factors = tableau.has_factors and tableau.factorization.save()

    def restore(self, simplex: Simplex) -> None:
        tableau = simplex.state
        if self.status.size() != tableau.status.size():
            raise ValueError("the rows have changed since the state was saved")
        is_complete: cython.bint = self.is_complete and simplex.is_current
        if tableau.costs_are_modified:
            recompute.restore_costs(tableau)
        self._restore_variables(simplex)
        self._restore_positions(simplex)
        tableau.reduced_cost = self.reduced_cost
        tableau.objective = self.objective
        tableau.is_recomputed = False
        simplex.dual.weights_iteration = tableau.iterations if self.has_weights else -1
        simplex.primal.weights_iteration = -1
        if self.has_factors:
            tableau.factorization.restore()
            tableau.has_factors = True
            tableau.updates = self.updates
        elif basis.factorize(tableau):
            is_complete = False
        simplex.is_current = is_complete

    def _restore_variables(self, simplex: Simplex) -> None:
        """True bounds that differ from the saved ones are left as changes for the next solve."""
        tableau = simplex.state
        replaces_all = tableau.bounds_are_modified
        tableau.bounds_are_modified = False
        for variable in range(tableau.num_variables):
            status = self.status[variable]
            lower = self.lower[variable]
            upper = self.upper[variable]
            true_lower = tableau.true_lower[variable]
            true_upper = tableau.true_upper[variable]
            if lower != true_lower or upper != true_upper:
                simplex.set_bounds(variable, true_lower, true_upper)
            if (
                status == tableau.status[variable]
                and lower == tableau.lower[variable]
                and upper == tableau.upper[variable]
                and not replaces_all
            ):
                continue
            tableau.lower[variable] = lower
            tableau.upper[variable] = upper
            if status == BASIC:
                tableau.mark_basic(variable)
            else:
                tableau.position[variable] = -1
                tableau.place(variable, status)
        tableau.work += tableau.num_variables

    def _restore_positions(self, simplex: Simplex) -> None:
        tableau = simplex.state
        tableau.basic = self.basic
        tableau.basic_value = self.basic_value
        tableau.rows.weight = self.weight
        for position in range(tableau.num_rows):
            tableau.position[self.basic[position]] = position
        tableau.update_all_violations()
