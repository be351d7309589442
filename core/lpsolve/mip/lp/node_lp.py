"""The LP relaxation of the present node, kept in step with the node's bounds and with the cuts.

The LP is told the local bounds of discrete columns only. Those of continuous columns follow from
its rows anyway, and would only make it more degenerate.

Nothing that the LP says closes a node. It only lends its multipliers to a `Proof`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, rint
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import PluginError
from lpsolve.interfaces.domain.holes import relaxed
from lpsolve.mip.nesting import for_relaxation
from lpsolve.options import Improve

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.search_problem import Problem
    from lpsolve.mip.domain.clauses import Clauses
    from lpsolve.mip.domain.conflict import ConflictAnalysis
    from lpsolve.mip.domain.reach import Reach
    from lpsolve.mip.domain.reasons import DEDUCED
    from lpsolve.mip.domain.sets import OrderedSets
    from lpsolve.mip.lp.proof import Proof
    from lpsolve.mip.lp.propagators import Propagators
    from lpsolve.mip.lp.retired_cuts import RetiredCuts, copy_line
    from lpsolve.mip.solutions.witness import Witness
    from lpsolve.model import Floats, Ints, Matrix
    from lpsolve.monitor import Monitor
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles, load_ints
    from lpsolve.native.bounds import is_upper_bound, opposite
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.native.tolerances import NEAR
    from lpsolve.options import Options
    from lpsolve.simplex.outcome import CUT_OFF, FAILED, INFEASIBLE, OPTIMAL, UNBOUNDED
    from lpsolve.simplex.resident_lp import ResidentLp
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.search_problem import Problem
    from cython.cimports.lpsolve.mip.domain.clauses import Clauses
    from cython.cimports.lpsolve.mip.domain.conflict import ConflictAnalysis
    from cython.cimports.lpsolve.mip.domain.reach import Reach
    from cython.cimports.lpsolve.mip.domain.reasons import DEDUCED
    from cython.cimports.lpsolve.mip.domain.sets import OrderedSets
    from cython.cimports.lpsolve.mip.lp.proof import Proof
    from cython.cimports.lpsolve.mip.lp.propagators import Propagators
    from cython.cimports.lpsolve.mip.lp.retired_cuts import RetiredCuts, copy_line
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native.arrays import (
        doubles_array,
        ints_array,
        load_doubles,
        load_ints,
    )
    from cython.cimports.lpsolve.native.bounds import is_upper_bound, opposite
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve.native.tolerances import NEAR
    from cython.cimports.lpsolve.simplex.outcome import (
        CUT_OFF,
        FAILED,
        INFEASIBLE,
        OPTIMAL,
        UNBOUNDED,
    )
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp

# Plugins and rows can tighten each other's bounds for ever.
MOST_PLUGIN_ROUNDS = cython.declare(cython.int, 20)


@cython.cclass
class NodeLp(SearchView):
    if TYPE_CHECKING:
        lp: ResidentLp
        domain: Domain
        monitor: Monitor
        witness: Witness | None
        clauses: Clauses
        analysis: ConflictAnalysis
        sets: OrderedSets | None
        propagators: Propagators | None
        proof: Proof
        reach: Reach
        reach_is_stale: bool
        largest_stray: float
        sharpenings: int
        sharp_seconds: float
        sharp_closures: int
        bound: float
        propagates: bool
        checks_every_node: bool
        has_own_objective: bool
        integer_tolerance: float
        cut_ids: vector[cython.int]
        next_cut_id: int
        retired: RetiredCuts
        recalls: int
        statuses: vector[cython.schar]
        pending_bounds: vector[cython.int]
        pending_values: vector[cython.double]

    def __init__(
        self, problem: Problem, options: Options, monitor: Monitor, witness: Witness | None = None
    ) -> None:
        super().__init__(problem, options)
        model = relaxed(problem.model)
        self.lp = ResidentLp(model, for_relaxation(options, model), monitor)
        self.domain = Domain(problem, model.column_lower, model.column_upper)
        self.local_bounds = self.domain
        self.global_bounds = self.domain.base
        self.monitor = monitor
        self.witness = witness
        self.clauses = Clauses(self.domain)
        self.analysis = ConflictAnalysis(self.clauses, self.history)
        self.sets = OrderedSets(self.analysis) if problem.sets.num_lines else None
        self.reach = Reach(self.domain)
        self.reach_is_stale = True
        self.proof = Proof(self, self.reach)
        self.retired = RetiredCuts()
        self.propagates = options.propagation
        self.checks_every_node = Improve.NODE_FEASIBILITY in options.improve
        self.has_own_objective = True
        self.integer_tolerance = options.integer_tolerance
        self.cutoff = INFINITY
        self.bound = self.best_bound = -INFINITY

    def start_propagators(self) -> None:
        """Once the view is complete."""
        propagators: Propagators = Propagators(self, self.analysis, self.monitor)
        self.propagators = propagators if propagators.plugins else None

    def record_work(self) -> None:
        """Enter the totals in the ledger. A conflict succeeds each time that it implies a bound."""
        successes, calls = self.clauses.deductions, self.analysis.attempts
        self.monitor.ledger.record(
            "search", "conflict analysis", self.analysis.seconds, successes, calls
        )
        successes, calls = self.sharp_closures, self.sharpenings
        self.monitor.ledger.record("search", "refined bound", self.sharp_seconds, successes, calls)
        if self.recalls:
            self.monitor.ledger.record("search", "recalled cuts", 0.0, self.recalls)

    def release(self) -> None:
        """Break the cycle that would keep the LP alive."""
        self.proof = None  # type: ignore[assignment]

    def total_work(self) -> cython.longlong:
        return self.work + self.domain.work + self.lp.work()

    def should_stop(self) -> cython.bint:
        return self.monitor.should_stop()

    def basis_status(self, variable: cython.int) -> cython.int:
        _check_index(self, variable, self.lp.num_columns + self.lp.num_rows)
        return self.lp.status(variable)

    def basic_variable(self, position: cython.int) -> cython.int:
        _check_index(self, position, self.lp.num_rows)
        return self.lp.basic_variable(position)

    def basis_inverse_row(self, position: cython.int, result: SparseVector) -> None:
        _check_index(self, position, self.lp.num_rows)
        self.lp.basis_inverse_row(position, result)

    def tableau_row(self, position: cython.int, result: SparseVector) -> None:
        _check_index(self, position, self.lp.num_rows)
        self.lp.tableau_row(position, result)

    def propagate(self) -> cython.bint:
        domain = self.domain
        if self.propagates and not domain.infeasible:
            domain.enqueue(domain.sides.num_lines - 1)  # the cutoff may have moved
            _propagate_model(self)
        if self.propagators is not None:
            for _ in range(MOST_PLUGIN_ROUNDS):
                if not self.propagators.run(self):
                    break
                if self.propagates:
                    _propagate_model(self)
        if self.witness is not None:
            self.witness.check_trail(domain.get_trail())
        if not domain.infeasible:
            return True
        if self.witness is not None and domain.failure != -1:
            self.witness.check_closed(self, "propagation")
        if self.propagates and self.analysis.is_due():
            started = self.monitor.seconds()
            if self.analysis.explain_failure():
                _keep_conflict(self)
            self.analysis.seconds += self.monitor.seconds() - started
        return False

    def tighten_globally(self, bound: cython.int, value: cython.double) -> None:
        if self.witness is not None:
            self.witness.check_global_bound(bound, value)
        self.pending_bounds.push_back(bound)
        self.pending_values.push_back(value)

    def return_to_root(self) -> cython.bint:
        domain = self.domain
        if not domain.trail_bound.empty():
            domain.backtrack(0)
        self.depth = 0
        if self.clauses.is_full():
            self.clauses.forget_stale()
        for k in range(self.pending_bounds.size()):
            domain.tighten(self.pending_bounds[k], self.pending_values[k], DEDUCED)
        self.pending_bounds.clear()
        self.pending_values.clear()
        feasible = self.propagate()
        domain.commit()
        return feasible

    def set_cutoff(self, cutoff: cython.double) -> None:
        self.cutoff = cutoff
        self.reach_is_stale = True
        self.domain.set_cutoff(cutoff)

    def update_lp_bounds(self) -> None:
        domain = self.domain
        for k in range(domain.changed.size()):
            column = domain.changed[k]
            domain.is_changed[column] = False
            if domain.shared[column]:
                lower, upper = domain.lower[column], domain.upper[column]
            else:
                lower, upper = domain.base.lower[column], domain.base.upper[column]
            if lower != self.lp.lower(column) or upper != self.lp.upper(column):
                self.lp.set_bounds(column, lower, upper)
        domain.changed.clear()

    def run_simplex(self, iteration_limit: cython.int) -> cython.int:
        self.update_lp_bounds()
        cutoff = self.cutoff if self.has_own_objective else INFINITY
        outcome = self.lp.resolve(cutoff, iteration_limit)
        return CUT_OFF if outcome == OPTIMAL and self.lp.objective > cutoff else outcome

    def solve(self, iteration_limit: cython.int = 2**31 - 1) -> cython.int:
        outcome = self.run_simplex(iteration_limit)
        doubtful: cython.bint = outcome in (FAILED, UNBOUNDED) or self.checks_every_node
        if doubtful or (outcome in (INFEASIBLE, CUT_OFF) and not self.confirm(outcome)):
            return self.solve_afresh()
        self.adopt(outcome)
        return self.solve_afresh() if outcome == OPTIMAL and _has_stray(self) else outcome

    def solve_afresh(self) -> cython.int:
        self.update_lp_bounds()
        if self.checks_every_node:
            self.lp.simplex.state.has_factors = False
        outcome = self.lp.solve()
        if outcome == INFEASIBLE and not self.confirm(INFEASIBLE):
            outcome = FAILED
        elif outcome == OPTIMAL and self.has_own_objective and self.lp.objective > self.cutoff:
            outcome = CUT_OFF if self.confirm(CUT_OFF) else OPTIMAL
        return self.adopt(outcome)

    def adopt(self, outcome: cython.int) -> cython.int:
        """Show the LP's solution in the view, if it has one."""
        self.bound = -INFINITY
        self.has_lp_solution = outcome == OPTIMAL
        if outcome == OPTIMAL:
            self.lp.load_solution()
            self.objective = self.lp.objective
            self.values = self.lp.values
            self.reduced_costs = self.lp.reduced_costs
            self.work += 4 * self.values.size()
        _list_fractional(self)
        return outcome

    def show(self, x: Floats | None) -> None:
        """Put another LP's optimum in the view, for a branching that needs no more than that."""
        if x is not None:
            load_doubles(self.values, x)
            self.objective = float(self.problem.model.objective @ x) + self.problem.constant
            self.has_lp_solution = True
            _list_fractional(self)

    def confirm(self, claim: cython.int) -> cython.bint:
        aim = 0.0 if claim == INFEASIBLE else self.cutoff
        self.lp.load_solution()
        if _prove(self, self.lp, claim, aim) <= aim:
            return False
        if self.witness is not None:
            self.witness.check_closed(self, "the LP")
        if self.propagates and self.analysis.is_due():
            started = self.monitor.seconds()
            rates, errors = self.proof.rates.data(), self.proof.errors.data()
            if self.analysis.explain_proof(rates, errors, self.proof.least - aim):
                _keep_conflict(self)
            self.analysis.seconds += self.monitor.seconds() - started
        return True

    def prove_bound(self, aim: cython.double) -> None:
        self.bound = max(self.bound, _prove(self, self.lp, OPTIMAL, aim))

    def is_cut_off(self) -> cython.bint:
        if self.bound <= self.cutoff < self.objective:
            self.lp.load_solution()  # a heuristic may have had the LP since
            self.prove_bound(self.cutoff)
        return self.bound > self.cutoff

    def prove_by(self, lp: ResidentLp) -> None:
        """Raise `bound` by the last solve of another LP with the same rows and columns."""
        lp.load_solution()
        if lp.outcome == OPTIMAL:
            self.bound = max(self.bound, _prove(self, lp, OPTIMAL, INFINITY))
        elif lp.outcome == INFEASIBLE and _prove(self, lp, INFEASIBLE, 0.0) > 0:
            self.bound = INFINITY

    def add_cuts(self, rows: SparseMatrix, upper: cython.p_const_double) -> None:
        ids = cython.declare(vector[cython.int])
        for _ in range(rows.num_lines):
            ids.push_back(self.next_cut_id)
            self.next_cut_id += 1
        self.add_cuts_as(rows, upper, ids.data())

    def add_cuts_as(
        self, rows: SparseMatrix, upper: cython.p_const_double, ids: cython.p_const_int
    ) -> None:
        if self.witness is not None:
            self.witness.check_cuts(rows.to_matrix(), doubles_array(upper, rows.num_lines))
        first = self.lp_rows.num_lines
        for row in range(rows.num_lines):
            copy_line(rows, row, self.lp_rows)
            self.lp_row_lower.push_back(-INFINITY)
            self.lp_row_upper.push_back(upper[row])
            self.cut_ids.push_back(ids[row])
        self.lp.add_rows(rows, self.lp_row_lower.data() + first, upper)
        self.has_lp_solution = False

    def add_rows(self, matrix: Matrix, upper: Floats, ids: list[int]) -> None:
        """`add_cuts` for plain Python: one in each column, under ids of the caller's own."""
        rows: SparseMatrix = SparseMatrix()
        rows.load(matrix)
        limits = cython.declare(vector[cython.double])
        load_doubles(limits, upper)
        numbers = cython.declare(vector[cython.int])
        load_ints(numbers, ids)
        self.add_cuts_as(rows, limits.data(), numbers.data())

    def get_cut_ids(self) -> Ints:
        return ints_array(self.cut_ids.data(), self.cut_ids.size())

    def remove_cuts(self, doomed: cython.p_const_schar) -> None:
        _retire(self, doomed)
        self.lp.delete_rows(doomed)
        rows = self.lp_rows
        first_cut = kept = self.problem.num_rows
        end = first = rows.start[kept]
        for row in range(first_cut, rows.num_lines):
            last = rows.start[row + 1]
            if not doomed[row]:
                for entry in range(first, last):
                    rows.index[end], rows.value[end] = rows.index[entry], rows.value[entry]
                    end += 1
                self.lp_row_upper[kept] = self.lp_row_upper[row]
                self.cut_ids[kept - first_cut] = self.cut_ids[row - first_cut]
                kept += 1
                rows.start[kept] = end
            first = last
        rows.num_lines = kept
        rows.start.resize(kept + 1)
        rows.index.resize(end)
        rows.value.resize(end)
        self.lp_row_lower.resize(kept)
        self.lp_row_upper.resize(kept)
        self.cut_ids.resize(kept - first_cut)
        self.has_lp_solution = False


@cython.cfunc
def _check_index(relaxation: NodeLp, index: cython.int, size: cython.int) -> cython.int:
    if not relaxation.has_lp_solution:
        raise PluginError("the LP has no optimal basis at this point")
    if not 0 <= index < size:
        raise PluginError(f"{index} is not between 0 and {size - 1}")
    return 0


@cython.cfunc
def _retire(relaxation: NodeLp, doomed: cython.p_const_schar) -> cython.void:
    """Constraint handlers keep their own rows, which have higher ids."""
    if relaxation.depth == 0:
        return
    for cut in range(relaxation.cut_ids.size()):
        row, cut_id = relaxation.problem.num_rows + cut, relaxation.cut_ids[cut]
        if doomed[row] and cut_id < relaxation.next_cut_id:
            relaxation.retired.keep(cut_id, relaxation.lp_rows, row, relaxation.lp_row_upper[row])


@cython.cfunc
def _propagate_model(relaxation: NodeLp) -> cython.void:
    """Its rows, its conflicts and its sets."""
    while True:
        unseen = relaxation.domain.seen_by_clauses
        relaxation.clauses.propagate()
        if relaxation.sets is None or not relaxation.sets.propagate(unseen):
            return


@cython.cfunc
def _list_fractional(relaxation: NodeLp) -> cython.void:
    relaxation.fractional.clear()
    if not relaxation.has_lp_solution:
        return
    values, columns = relaxation.values.data(), relaxation.problem.integer_columns.data()
    lower, upper = relaxation.domain.lower.data(), relaxation.domain.upper.data()
    relaxation.largest_stray = 0.0
    for k in range(relaxation.problem.integer_columns.size()):
        column = columns[k]
        value = values[column]
        if not lower[column] < value < upper[column]:
            stray = max(lower[column] - value, value - upper[column])
            relaxation.largest_stray = max(relaxation.largest_stray, stray)
        elif fabs(value - rint(value)) > relaxation.integer_tolerance:
            relaxation.fractional.push_back(column)


@cython.cfunc
@cython.exceptval(check=False)
def _has_stray(relaxation: NodeLp) -> cython.bint:
    """Whether scaling has let an integer column leave its bounds, as seen in its own units."""
    tolerance = relaxation.lp.simplex.state.settings.primal_tolerance
    return relaxation.largest_stray > max(NEAR, tolerance)


@cython.cfunc
def _prove(
    relaxation: NodeLp, lp: ResidentLp, claim: cython.int, aim: cython.double
) -> cython.double:
    """The proof's bound. It is sharpened unless it is above `aim` at once."""
    proof = relaxation.proof
    if relaxation.reach_is_stale:
        relaxation.reach.update()
        relaxation.reach_is_stale = False
    if (proof.from_farkas(lp) if claim == INFEASIBLE else proof.from_duals(lp)) <= aim:
        relaxation.sharpenings += 1
        started = relaxation.monitor.seconds()
        relaxation.sharp_closures += proof.sharpen(lp) > aim
        relaxation.sharp_seconds += relaxation.monitor.seconds() - started
    return proof.least


@cython.cfunc
def _keep_conflict(relaxation: NodeLp) -> cython.void:
    domain, analysis = relaxation.domain, relaxation.analysis
    if relaxation.witness is not None:
        members = [(domain.trail_bound[k], domain.trail_value[k]) for k in analysis.conflict]
        relaxation.witness.check_conflict(members)
    if analysis.conflict.size() == 1:
        position = analysis.conflict[0]
        bound, value = domain.trail_bound[position], domain.trail_value[position]
        relaxation.tighten_globally(
            opposite(bound), value + 1 if is_upper_bound(bound) else value - 1
        )
    elif analysis.conflict.size() > 1 and not relaxation.clauses.is_full():
        relaxation.clauses.add(analysis.conflict)
