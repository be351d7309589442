"""Saves and restores the simplex method's state, so that a trial costs only its own pivots."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.native.basis_status import BASIC
    from lpsolve.simplex import basis
    from lpsolve.simplex.simplex import Simplex
else:
    from cython.cimports.lpsolve.native.basis_status import BASIC
    from cython.cimports.lpsolve.simplex import basis


@cython.final
@cython.cclass
class Snapshot:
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
        self.iterations = tableau.iterations
        self.factorizations = tableau.monitor.factorizations
        self.has_factors = False

    def restore(self, simplex: Simplex) -> None:
        tableau = simplex.state
        if self.status.size() != tableau.status.size():
            raise ValueError("the rows have changed since the state was saved")
        is_complete: cython.bint = self.is_complete and simplex.is_current
        if tableau.costs_are_modified:
            tableau.cost = tableau.true_cost
            tableau.costs_are_modified = False
        replace_all = tableau.bounds_are_modified
        tableau.bounds_are_modified = False
        for variable in range(tableau.num_variables):
            status = self.status[variable]
            lower = self.lower[variable]
            upper = self.upper[variable]
            if lower != tableau.true_lower[variable] or upper != tableau.true_upper[variable]:
                simplex.set_bounds(
                    variable, tableau.true_lower[variable], tableau.true_upper[variable]
                )
            has_moved: cython.bint = (
                lower != tableau.lower[variable] or upper != tableau.upper[variable]
            )
            if status == tableau.status[variable] and not (has_moved or replace_all):
                continue
            tableau.lower[variable] = lower
            tableau.upper[variable] = upper
            if status != BASIC:
                tableau.position[variable] = -1
                tableau.place(variable, status)
                continue
            tableau.status[variable] = BASIC
            tableau.move[variable] = 0
            if variable < tableau.num_columns:
                tableau.priced_rows.set_priced(variable, False)
        tableau.basic = self.basic
        tableau.basic_value = self.basic_value
        tableau.reduced_cost = self.reduced_cost
        tableau.rows.weight = self.weight
        tableau.rows.note_all_changed()
        for position in range(tableau.num_rows):
            variable = self.basic[position]
            tableau.position[variable] = position
            tableau.basic_lower[position] = self.lower[variable]
            tableau.basic_upper[position] = self.upper[variable]
            tableau.update_violation(position)
        tableau.objective = self.objective
        tableau.is_recomputed = False
        tableau.work += tableau.num_variables
        simplex.dual.weights_iteration = tableau.iterations if self.has_weights else -1
        simplex.is_current = not basis.factorize(tableau) and is_complete
