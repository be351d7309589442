"""Devex pricing: edge lengths measured in a reference set of variables, and updated roughly.

A weight only ever grows, to the length that the last pivot alone would give it. The true length
of the chosen edge comes free with the pivot; when the estimate has strayed far from it, the
reference set starts afresh. See Harris, "Pivot selection methods of the Devex LP code", 1973.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

from lpsolve.options import Options, PricingMode

if TYPE_CHECKING:
    from lpsolve.interfaces.pricing import PricingRule
    from lpsolve.interfaces.simplex_state import SimplexState
    from lpsolve.native.sparse_vector import SparseVector

# The reference set is reset when a squared length is overestimated by this factor.
MAX_OVERESTIMATE = cython.declare(cython.double, 9.0)


@cython.cclass
class Devex(PricingRule):
    if TYPE_CHECKING:
        dual_reference: vector[cython.double]
        primal_reference: vector[cython.double]

    def __cinit__(self) -> None:
        self.solved = SparseVector()

    def configure(self, options: Options) -> None:
        self.starts_with_true_norms = PricingMode.TRUE_NORM_INIT in options.pricing_modes

    def start_dual(self, state: SimplexState) -> None:
        self.reset_dual_reference(state)
        if self.starts_with_true_norms:
            # The rows of the inverse are the tableau's entries under the rows' variables.
            for variable in range(state.num_variables):
                self.dual_reference[variable] = variable >= state.num_columns
            self.compute_row_norms(state)

    def update_dual(self, state: SimplexState) -> None:
        if cython.cast(cython.int, self.dual_reference.size()) != state.num_variables:
            self.reset_dual_reference(state)
        reference = self.dual_reference.data()
        variables = state.row_variables.data()
        entries = state.row_entries.data()
        length = reference[state.leaving]
        for k in range(state.row_count):
            length += reference[variables[k]] * entries[k] * entries[k]
        length = max(length, 1.0)
        weight = state.rows.weight.data()
        if weight[state.leaving_position] > MAX_OVERESTIMATE * length:
            self.reset_dual_reference(state)
            self.dual_reference[state.leaving] = 0.0
            self.dual_reference[state.entering] = 1.0
            return
        new_length = length / (state.pivot * state.pivot)
        positions = state.pivot_column.indices.data()
        column = state.pivot_column.values.data()
        for k in range(state.pivot_column.count):
            position = positions[k]
            entry = column[position]
            weight[position] = max(weight[position], new_length * entry * entry)
        weight[state.leaving_position] = max(new_length, 1.0)
        state.work += state.row_count + state.pivot_column.count

    def start_primal(self, state: SimplexState) -> None:
        self.reset_primal_reference(state)
        if self.starts_with_true_norms:
            self.compute_column_norms(state)

    def update_primal(self, state: SimplexState) -> None:
        length = max(self.entering_length(state), 1.0)
        weight = state.columns.weight.data()
        if weight[state.entering] > MAX_OVERESTIMATE * length:
            self.reset_primal_reference(state)
            self.primal_reference[state.entering] = 0.0
            self.primal_reference[state.leaving] = 1.0
            return
        new_length = length / (state.pivot * state.pivot)
        variables = state.row_variables.data()
        entries = state.row_entries.data()
        for k in range(state.row_count):
            variable = variables[k]
            weight[variable] = max(weight[variable], new_length * entries[k] * entries[k])
        weight[state.leaving] = max(new_length, 1.0)
        state.work += state.row_count + state.pivot_column.count

    def entering_length(self, state: SimplexState) -> cython.double:
        """The entering edge's squared length in the reference set."""
        reference = self.primal_reference.data()
        basic = state.basic.data()
        positions = state.pivot_column.indices.data()
        column = state.pivot_column.values.data()
        length = reference[state.entering]
        for k in range(state.pivot_column.count):
            position = positions[k]
            length += reference[basic[position]] * column[position] * column[position]
        return length

    def reset_dual_reference(self, state: SimplexState) -> None:
        self.dual_reference.assign(state.num_variables, 0.0)
        for position in range(state.num_rows):
            self.dual_reference[state.basic[position]] = 1.0
        state.rows.reset_weights()

    def reset_primal_reference(self, state: SimplexState) -> None:
        self.primal_reference.assign(state.num_variables, 1.0)
        for position in range(state.num_rows):
            self.primal_reference[state.basic[position]] = 0.0
        state.columns.reset_weights()

    def compute_row_norms(self, state: SimplexState) -> None:
        row = self.work_vector(state)
        for position in range(state.num_rows):
            row.clear()
            row.insert(position, 1.0)
            state.factorization.btran(row)
            state.rows.weight[position] = row.squared_norm()
            if state.monitor.should_stop():
                break
        state.rows.note_all_changed()

    def compute_column_norms(self, state: SimplexState) -> None:
        """Puts every variable in the reference set."""
        self.primal_reference.assign(state.num_variables, 1.0)
        column = self.work_vector(state)
        for variable in range(state.num_variables):
            if state.position[variable] < 0:
                state.load_column(variable, column)
                state.factorization.ftran(column)
                state.columns.weight[variable] = 1.0 + column.squared_norm()
                if state.monitor.should_stop():
                    break
        state.columns.note_all_changed()

    def work_vector(self, state: SimplexState) -> SparseVector:
        if self.solved.size != state.num_rows:
            self.solved.resize(state.num_rows)
        return self.solved
