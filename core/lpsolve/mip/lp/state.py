"""The view that plugins get: strong branching, heuristics' trials and reduced-cost fixing.

Each excursion saves the LP once, changes bounds on the domain's trail, and takes it all back.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, ceil, fabs, floor, isinf, isnan, rint
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import PluginError
from lpsolve.options import BranchingMode
from lpsolve.validation import validate_model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.heuristic import Heuristic
    from lpsolve.interfaces.search_problem import Problem
    from lpsolve.mip.domain.reasons import DECIDED, DEDUCED
    from lpsolve.mip.lp.host import Host
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.mip.solutions.witness import Witness
    from lpsolve.model import Floats, Model
    from lpsolve.monitor import Monitor
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from lpsolve.native.bounds import (
        bound_moved_by,
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        rounds_up,
        upper_bound,
    )
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.native.sums import add_up
    from lpsolve.native.tolerances import EXACT_WHOLE
    from lpsolve.options import Options
    from lpsolve.simplex.outcome import CUT_OFF, INFEASIBLE, ITERATION_LIMIT, OPTIMAL
else:
    from cython.cimports.lpsolve.interfaces.search_problem import Problem
    from cython.cimports.lpsolve.mip.domain.reasons import DECIDED, DEDUCED
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from cython.cimports.lpsolve.native.bounds import (
        bound_moved_by,
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        rounds_up,
        upper_bound,
    )
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve.native.sums import add_up
    from cython.cimports.lpsolve.native.tolerances import EXACT_WHOLE
    from cython.cimports.lpsolve.simplex.outcome import (
        CUT_OFF,
        INFEASIBLE,
        ITERATION_LIMIT,
        OPTIMAL,
    )

# A smaller reduced cost, or entry of the tableau, may be noise.
SMALLEST_ENTRY = cython.declare(cython.double, 1e-7)
# A node's proven bound is good enough within this share of its LP's objective, or of one.
TOLERABLE_LOSS = cython.declare(cython.double, 1e-7)
# An estimate from one pivot counts for this share of an observed gain.
ESTIMATE_WEIGHT = cython.declare(cython.double, 0.1)


@cython.final
@cython.cclass
class SearchState(NodeLp):
    if TYPE_CHECKING:
        host: Host
        halted: bool
        lp_is_saved: bool
        forced: vector[pair[cython.int, cython.double]]
        tableau: SparseVector
        in_trial: bool
        trial_may_solve: bool
        trial_has_solved: bool
        trial_mark: int
        trial_work_limit: int
        node_objective: float
        node_bound: float
        node_values: vector[cython.double]
        node_reduced_costs: vector[cython.double]
        node_fractional: vector[cython.int]
        fixes_by_reduced_cost: bool
        root_objectives: vector[cython.double]
        root_costs: vector[cython.double]
        root_values: vector[cython.double]

    def __init__(
        self,
        problem: Problem,
        options: Options,
        monitor: Monitor,
        witness: Witness | None,
        nested: cython.bint,
    ) -> None:
        super().__init__(problem, options, monitor, witness)
        self.nested = nested
        self.tableau = SparseVector()
        wanted = BranchingMode.REDUCED_COST_FIXING in options.branching_modes
        self.fixes_by_reduced_cost = wanted and options.propagation
        self.root_objectives.assign(2 * problem.num_columns, -INFINITY)
        self.root_costs.assign(2 * problem.num_columns, 0.0)
        self.root_values.assign(2 * problem.num_columns, 0.0)

    def set_incumbent(self, values: Floats) -> None:
        load_doubles(self.incumbent, values)

    def set_best_bound(self, bound: cython.double) -> None:
        self.best_bound = max(self.best_bound, bound)
        if not self.nested:
            self.monitor.bound = self.best_bound

    def solve_root(self, is_first: cython.bint) -> bool:
        """Solve the root, and fix columns globally while that goes on. False if it is closed."""
        while self.return_to_root():
            outcome = self.solve_afresh() if is_first else self.solve()
            if outcome != OPTIMAL:
                return outcome not in (INFEASIBLE, CUT_OFF)
            is_first = False
            self.prove_objective()
            if self.bound > self.cutoff:
                return False
            self.set_best_bound(self.bound)
            _note_root_duals(self)
            self.fix_by_root_duals()
            if self.pending_bounds.empty() or self.should_stop():
                return True
        return False

    def prove_objective(self) -> None:
        self.prove_bound(self.objective - TOLERABLE_LOSS * max(1.0, fabs(self.objective)))

    def should_stop(self) -> cython.bint:
        if self.halted or (self.in_trial and self.total_work() > self.trial_work_limit):
            return True
        return self.monitor.should_stop()

    # Branching.

    def look_ahead(self, column: cython.int, iteration_limit: cython.int) -> None:
        self.check_column(column)
        if self.in_trial or not self.has_lp_solution or not self.problem.integer[column]:
            raise PluginError("look_ahead is for a branching rule's candidates")
        value = self.values[column]
        if value == floor(value):
            raise PluginError(f"column {column} is not fractional")
        started = self.total_work()
        if not self.lp_is_saved:
            self.lp.save()
            self.lp_is_saved = True
        self.down_gain = 0.0
        self.up_gain = _try_branch(self, 2 * column + 1, ceil(value), iteration_limit)
        if not isinf(self.up_gain):
            self.down_gain = _try_branch(self, 2 * column, floor(value), iteration_limit)
        if isinf(self.up_gain):
            _force(self, upper_bound(column), floor(value))
        elif isinf(self.down_gain):
            _force(self, lower_bound(column), ceil(value))
        self.look_ahead_work += self.total_work() - started

    def estimate_gains(self, column: cython.int) -> None:
        """Give a basic column's unseen branches the gain of their first dual pivot (Driebeek)."""
        if self.lp.status(column) != BASIC:
            return
        self.lp.tableau_row(self.lp.simplex.state.position[column], self.tableau)
        down = up = INFINITY
        for k in range(self.tableau.count):
            variable = self.tableau.indices[k]
            entry = self.tableau.values[variable]
            if fabs(entry) < SMALLEST_ENTRY or self.lp.lower(variable) == self.lp.upper(variable):
                continue
            status = self.lp.status(variable)
            ratio = fabs(self.reduced_costs[variable] / entry)
            if status != (AT_UPPER if entry > 0 else AT_LOWER):
                down = min(down, ratio)
            if status != (AT_LOWER if entry > 0 else AT_UPPER):
                up = min(up, ratio)
        gains = self.history.gains
        for branch in range(2 * column, 2 * column + 2):
            gain = up if rounds_up(branch) else down
            if gains.counts[branch] == 0:
                gains.record(branch, gains.overall_mean if isinf(gain) else gain, ESTIMATE_WEIGHT)

    # Heuristics.

    def run_heuristic(self, heuristic: Heuristic, budget: cython.longlong) -> None:
        self.in_trial = True
        self.trial_may_solve = self.has_lp_solution
        self.trial_has_solved = False
        self.trial_mark = self.domain.trail_bound.size()
        self.trial_work_limit = self.total_work() + budget
        try:
            heuristic.run(self)
        finally:
            self.in_trial = False
        self.domain.backtrack(self.trial_mark)
        if self.trial_has_solved:
            _return_to_node(self)

    def mark(self) -> cython.int:
        return self.domain.trail_bound.size()

    def restrict(
        self, column: cython.int, lower: cython.double, upper: cython.double
    ) -> cython.bint:
        _check_in_trial(self)
        self.check_column(column)
        if isnan(lower) or isnan(upper) or lower == INFINITY or upper == -INFINITY:
            raise PluginError(f"{lower} to {upper} is not a range for a column")
        if self.problem.integer[column]:
            lower, upper = ceil(lower), floor(upper)
        self.domain.shared[column] = True
        self.domain.tighten(lower_bound(column), lower, DECIDED)
        self.domain.tighten(upper_bound(column), upper, DECIDED)
        return self.propagate()

    def backtrack(self, mark: cython.int) -> None:
        _check_in_trial(self)
        if not self.trial_mark <= mark <= self.mark():
            raise PluginError(f"{mark} is not a mark that this heuristic can return to")
        self.domain.backtrack(mark)

    def solve_lp(self, iteration_limit: cython.int) -> cython.bint:
        if not _leave_node(self) or self.domain.infeasible:
            return False
        if self.solve(max(iteration_limit, 0)) != OPTIMAL:
            return False
        return not self.has_own_objective or self.objective <= self.cutoff

    def set_lp_objective(self, costs: ArrayLike) -> None:
        array = _by_column(self, costs, True)
        if _leave_node(self):
            self.has_own_objective = self.has_lp_solution = False
            for column, cost in enumerate(array.tolist()):
                self.lp.set_cost(column, cost)

    def submit(self, values: ArrayLike) -> cython.bint:
        return self.host.submit(_by_column(self, values, True))

    def solve_subproblem(
        self, lower: ArrayLike, upper: ArrayLike, node_limit: cython.int
    ) -> cython.bint:
        _check_in_trial(self)
        bounds = _by_column(self, lower, False), _by_column(self, upper, False)
        return self.host.solve_subproblem(bounds[0], bounds[1], node_limit, self.work_left())

    def solve_variant(self, model: Model, node_limit: int) -> bool:
        validate_model(model)
        if model.maximize or model.num_columns != self.problem.num_columns:
            raise PluginError("a variant is a minimisation with the columns of the problem")
        return self.host.solve_variant(model, node_limit, self.work_left())

    def get_solutions(self) -> list[Floats]:
        return self.host.solutions()

    def work_left(self) -> int:
        _check_in_trial(self)
        return self.trial_work_limit - self.total_work()

    # Reduced-cost fixing: a column can move only as far as the gap pays for. A rounded quotient
    # never falls below a whole number that the exact one reaches, so `floor` is safe.

    def fix_by_reduced_costs(self) -> None:
        gap = add_up(self.cutoff, -self.proof.least)
        if not (self.fixes_by_reduced_cost and gap < INFINITY):
            return
        domain, columns = self.domain, self.problem.integer_columns.data()
        lower, upper, rates = domain.lower.data(), domain.upper.data(), self.proof.rates.data()
        for k in range(self.problem.integer_columns.size()):
            column = columns[k]
            if fabs(rates[column]) * (upper[column] - lower[column]) > gap:
                rate = self.proof.sure_rate(column)
                room = floor(gap / fabs(rate))
                if not room < EXACT_WHOLE:
                    continue
                if rate > 0:
                    domain.tighten(upper_bound(column), lower[column] + room, DEDUCED)
                else:
                    domain.tighten(lower_bound(column), upper[column] - room, DEDUCED)

    def fix_by_root_duals(self) -> None:
        if not self.fixes_by_reduced_cost or isinf(self.cutoff):
            return
        base = self.global_bounds
        for bound in range(2 * self.problem.num_columns):
            if self.root_costs[bound] == 0:
                continue
            room = floor(add_up(self.cutoff, -self.root_objectives[bound]) / self.root_costs[bound])
            if not room < EXACT_WHOLE:
                continue
            value = self.root_values[bound] + (-room if is_upper_bound(bound) else room)
            if (
                value > base.lower[column_of(bound)]
                if is_upper_bound(bound)
                else value < base.upper[column_of(bound)]
            ):
                self.tighten_globally(opposite(bound), value)


@cython.cfunc
def _note_root_duals(state: SearchState) -> cython.void:
    least = state.proof.least
    for k in range(state.problem.integer_columns.size()):
        column = state.problem.integer_columns[k]
        rate = state.proof.sure_rate(column)
        bound: cython.int = bound_of(column, rate < 0)
        best = state.root_objectives[bound] + state.root_costs[bound]
        if fabs(rate) > SMALLEST_ENTRY and least + fabs(rate) > best:
            state.root_objectives[bound] = least
            state.root_costs[bound] = fabs(rate)
            state.root_values[bound] = state.domain.value_of(bound)


@cython.cfunc
def _force(state: SearchState, bound: cython.int, value: cython.double) -> cython.void:
    state.forced.push_back(pair[cython.int, cython.double](bound, value))


@cython.cfunc
def _try_branch(
    state: SearchState, branch: cython.int, value: cython.double, iteration_limit: cython.int
) -> cython.double:
    """The objective's rise in one child; infinite if that child is closed."""
    domain, history = state.domain, state.history
    mark: cython.int = domain.trail_bound.size()
    domain.tighten(bound_moved_by(branch), value, DECIDED)
    gain = INFINITY
    if state.propagate():
        history.inferences.record(branch, state.mark() - mark - 1, 1.0)
        outcome = state.run_simplex(max(iteration_limit, 0))
        rise = 0.0
        if outcome in (OPTIMAL, ITERATION_LIMIT, CUT_OFF):
            rise = max(state.lp.objective - state.objective, 0.0)
            history.gains.record(branch, rise / fabs(value - state.values[column_of(branch)]), 1.0)
        if outcome not in (INFEASIBLE, CUT_OFF) or not state.confirm(outcome):
            gain = rise
        if outcome == OPTIMAL:
            _submit_if_whole(state)
        domain.backtrack(mark)
        state.update_lp_bounds()
        state.lp.restore()
    else:
        domain.backtrack(mark)
    history.closures.record(branch, isinf(gain), 1.0)
    return gain


@cython.cfunc
def _submit_if_whole(state: SearchState) -> cython.void:
    # One of the node's fractional columns nearly always still is, which saves looking at all.
    tableau = state.lp.simplex.state
    for k in range(state.fractional.size()):
        column = state.fractional[k]
        if tableau.status[column] == BASIC:
            value = tableau.basic_value[tableau.position[column]] * state.lp.scale[column]
            if fabs(value - rint(value)) > state.integer_tolerance:
                return
    state.lp.load_solution()
    values = state.lp.values.data()
    for k in range(state.problem.integer_columns.size()):
        value = values[state.problem.integer_columns[k]]
        if fabs(value - rint(value)) > state.integer_tolerance:
            return
    state.submit(doubles_array(values, state.problem.num_columns))


@cython.cfunc
def _check_in_trial(state: SearchState) -> cython.int:
    if not state.in_trial:
        raise PluginError("only a running heuristic may change the node")
    return 0


@cython.cfunc
def _leave_node(state: SearchState) -> cython.bint:
    """Put the node's LP aside before a heuristic changes it. False if there is none yet."""
    _check_in_trial(state)
    if state.trial_may_solve and not state.trial_has_solved:
        state.trial_has_solved = True
        state.lp.save()
        state.node_objective, state.node_bound = state.objective, state.bound
        state.node_values = state.values
        state.node_reduced_costs = state.reduced_costs
        state.node_fractional = state.fractional
    return state.trial_may_solve


@cython.cfunc
def _return_to_node(state: SearchState) -> cython.void:
    if not state.has_own_objective:
        for column in range(state.problem.num_columns):
            state.lp.set_cost(column, state.problem.cost[column])
        state.has_own_objective = True
    state.update_lp_bounds()
    state.lp.restore()
    state.objective, state.bound = state.node_objective, state.node_bound
    state.values.swap(state.node_values)
    state.reduced_costs.swap(state.node_reduced_costs)
    state.fractional.swap(state.node_fractional)
    state.has_lp_solution = True


@cython.cfunc
def _by_column(state: SearchState, values: ArrayLike, finite: cython.bint) -> Floats:
    array = np.array(values, np.float64)
    if array.shape != (state.problem.num_columns,):
        raise PluginError(f"expected {state.problem.num_columns} values, not shape {array.shape}")
    if not np.isfinite(array).all() if finite else np.isnan(array).any():
        raise PluginError("a value is not a finite number")
    return array
