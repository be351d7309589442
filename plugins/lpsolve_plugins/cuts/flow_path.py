"""Flow path inequalities, which for lot sizing are the (l, S) inequalities.

Read some rows as nodes,  inflows - outflows <= demand,  on a path where each passes one outflow on
to the next. Let D_t be the demand from node t to the end. Whatever enters at t, beyond D_t, must
leave the path again. So for any set C of inflows x_j with switches y_j,

    sum over C of (x_j - D_t y_j)  <=  the sum of the outflows that leave the path

(Van Roy and Wolsey, "Valid inequalities and separation for uncapacitated fixed charge networks",
1985). From each row a path is followed backwards, along the largest inflow that has no switch.

Weights are rounded down and demands up, and a node passes on no more than the next one receives.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native import sums
    from lpsolve.native.bounds import bound_of, column_of, is_upper_bound, lower_bound, upper_bound
    from lpsolve.native.tolerances import EXACT_WHOLE, NEAR, ROUNDOFF
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.budget import work_budget
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import (
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        upper_bound,
    )
    from cython.cimports.lpsolve.native.tolerances import EXACT_WHOLE, NEAR, ROUNDOFF
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.budget import work_budget
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

LONGEST_PATH = cython.declare(cython.size_t, 16)
# A call's work, for each entry of the problem.
WORK_PER_ENTRY = cython.declare(cython.longlong, 50)


@cython.final
@cython.cclass
class FlowPath(Separator):
    variables: Variables
    cut: Combination
    ends: vector[cython.int]  # the rows that hold more than binaries
    path: vector[cython.int]  # its rows, from the end backwards
    multiplier: cython.double  # that turns the present row into a node
    link: cython.int  # the column that the present node passes on, or -1
    next_link: cython.int  # the entry of the present row that the path may follow, or -1
    demand: cython.double
    # The cut so far is that these terms, each a bound and a multiple of the distance of the column
    # from it, add up to at most zero.
    terms: vector[pair[cython.int, cython.double]]
    violation: cython.double

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.variables = Variables(view)
        self.cut = Combination(self.variables)
        rows, bounds = view.problem.rows, view.global_bounds
        for row in range(rows.num_lines):
            for entry in range(rows.start[row], rows.start[row + 1]):
                column = rows.index[entry]
                if not view.problem.integer[column] or bounds.upper[column] > 1:
                    self.ends.push_back(row)
                    break

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        work_limit = view.work + work_budget(view, sink, WORK_PER_ENTRY)
        count: cython.int = self.ends.size()
        first = view.random.below(max(count, 1))
        for k in range(count):
            row = self.ends[(first + k) % count]
            if view.work > work_limit:
                break
            self._follow_path(row, 1.0, sink)
            self._follow_path(row, -1.0, sink)

    @cython.cfunc
    def _follow_path(self, row: cython.int, sign: cython.double, sink: CutSink) -> cython.void:
        self.path.clear()
        self.terms.clear()
        self.multiplier, self.link = sign, -1
        self.demand = self.violation = 0.0
        best_violation = NEAR
        best_length: cython.size_t = 0
        while row >= 0 and self.path.size() < LONGEST_PATH and self._add_demand(row):
            self.path.push_back(row)
            self._add_flows(row)
            if self.violation > best_violation:
                best_violation, best_length = self.violation + NEAR, self.terms.size()
            row = self._step_back()
        if best_length > 0:
            self.terms.resize(best_length)
            self._offer(sink)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_switched(self, column: cython.int) -> cython.bint:
        """Whether the column is at its lower bound whenever its switch is at zero."""
        variables, bound = self.variables, upper_bound(column)
        if variables.switch[bound] < 0 or variables.lower[variables.switch[bound]] != 0:
            return False
        return variables.offset[bound].value <= variables.lower[column]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _origin(self, column: cython.int) -> cython.int:
        """The bound that a column's flow is measured from."""
        variables = self.variables
        if variables.is_binary(column):
            return bound_of(column, variables.value[column] >= variables.upper[column] - NEAR)
        return 2 * column + isinf(variables.lower[column])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _value_of(self, bound: cython.int) -> cython.double:
        return (
            self.variables.upper[column_of(bound)]
            if is_upper_bound(bound)
            else self.variables.lower[column_of(bound)]
        )

    @cython.cfunc
    @cython.exceptval(check=False)
    def _side(self, row: cython.int, multiplier: cython.double) -> cython.double:
        problem = self.variables.view.problem
        return problem.row_upper[row] if multiplier > 0 else problem.row_lower[row]

    @cython.cfunc
    def _add_demand(self, row: cython.int) -> cython.bint:
        """False if the row is no node: it lacks the side, or a column has no bound."""
        rows = self.variables.view.problem.rows
        demand = self._side(row, self.multiplier)
        size = fabs(demand)
        if isinf(size):
            return False
        is_whole: cython.bint = self.variables.has_whole_entries[row] != 0
        is_whole = is_whole and inexact.is_whole(demand)
        for entry in range(rows.start[row], rows.start[row + 1]):
            origin = self._value_of(self._origin(rows.index[entry]))
            is_whole = is_whole and inexact.is_whole(origin)
            term = rows.value[entry] * origin
            demand -= term
            size += fabs(term)
        length = rows.start[row + 1] - rows.start[row]
        self.variables.view.work += 8 * length
        if isinf(size):
            return False
        # Each addition rounds once. A term has the errors of its two factors and their product.
        error = 0.0 if is_whole and size <= EXACT_WHOLE else (length + 3) * ROUNDOFF * size
        own = inexact.times(inexact.exact(self.multiplier), inexact.within(demand, error))
        self.demand = sums.add_up(self.demand, inexact.highest(own))
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _weight(self, entry: cython.int, bound: cython.int) -> cython.double:
        """In the present node, that of the distance of the entry's column from a bound."""
        multiplier = inexact.exact(-self.multiplier if is_upper_bound(bound) else self.multiplier)
        coefficient = inexact.datum(self.variables.view.problem.rows.value[entry])
        return inexact.lowest(inexact.times(multiplier, coefficient))

    @cython.cfunc
    def _add_flows(self, row: cython.int) -> cython.void:
        variables, rows = self.variables, self.variables.view.problem.rows
        self.next_link = -1
        largest_inflow = NEAR
        for entry in range(rows.start[row], rows.start[row + 1]):
            column = rows.index[entry]
            if column == self.link:
                continue
            bound = self._origin(column)
            weight = self._weight(entry, bound)
            flow = weight * fabs(variables.value[column] - self._value_of(bound))
            if weight < 0:
                self._add_term(bound, weight, flow)
            elif self._is_switched(column) and not is_upper_bound(bound):
                switch = variables.switch[upper_bound(column)]
                needed = max(self.demand, 0.0)
                if flow > needed * variables.value[switch] + NEAR:
                    self._add_term(bound, weight, flow)
                    self._add_term(lower_bound(switch), -needed, -needed * variables.value[switch])
            elif flow > largest_inflow and not variables.is_binary(column):
                self.next_link, largest_inflow = entry, flow

    @cython.cfunc
    def _add_term(
        self, bound: cython.int, weight: cython.double, flow: cython.double
    ) -> cython.void:
        self.terms.push_back(pair[cython.int, cython.double](bound, weight))
        self.violation += flow

    @cython.cfunc
    def _step_back(self) -> cython.int:
        """The node that the largest inflow comes from, or -1: one of its tight rows, by chance."""
        if self.next_link < 0:
            return -1
        view, columns = self.variables.view, self.variables.view.problem.columns
        self.link = view.problem.rows.index[self.next_link]
        origin = self._origin(self.link)
        inflow = self._weight(self.next_link, origin)
        chosen: cython.int = -1
        count: cython.int = 0
        for entry in range(columns.start[self.link], columns.start[self.link + 1]):
            row, value = columns.index[entry], columns.value[entry]
            sign = 1.0 if (value < 0) == (is_upper_bound(origin) == 0) else -1.0
            slack = self._side(row, sign) - view.values[view.problem.num_columns + row]
            if fabs(slack) <= NEAR and not self._is_on_path(row):
                count += 1
                if view.random.below(count) == 0:
                    outflow = inexact.highest(inexact.datum(fabs(value)))
                    chosen, self.multiplier = row, sign * sums.divide_down(inflow, outflow)
        view.work += 4 * (columns.start[self.link + 1] - columns.start[self.link])
        return chosen

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_on_path(self, row: cython.int) -> cython.bint:
        for used in self.path:
            if used == row:
                return True
        return False

    @cython.cfunc
    def _offer(self, sink: CutSink) -> cython.void:
        self.cut.clear()
        for term in self.terms:
            column = column_of(term.first)
            coefficient = inexact.exact(-term.second if is_upper_bound(term.first) else term.second)
            origin = inexact.datum(self._value_of(term.first))
            if term.second > 0:  # a closed arc may let through the errors of its two bounds
                origin.error += origin.error + self.variables.offset[2 * column + 1].error
            self.cut.add(column, coefficient)
            self.cut.add_to_limit(coefficient, origin)
        self.cut.offer(sink)
