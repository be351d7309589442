"""Lifted flow cover inequalities, from rows read as the balance of one node in a network.

A continuous column with a variable upper bound is a flow on an arc that a switch opens. With every
arc at its capacity the row is a knapsack on the switches, and a cover of that is a flow cover
(Padberg, Van Roy and Wolsey, "Valid linear inequalities for fixed charge problems", 1985). Each arc
then enters the cut by its switch or by its flow, whichever the LP's optimum violates more. The
lifting is that of covers.py (Louveaux and Wolsey, "Lifting, superadditivity, mixed integer
rounding and single node flow sets revisited", 2003).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native.bounds import column_of, lower_bound, upper_bound
    from lpsolve_plugins.cuts import inexact
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.covers import Cover
    from lpsolve_plugins.cuts.knapsack import Knapsack
    from lpsolve_plugins.cuts.rounding import Rounding
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native.bounds import column_of, lower_bound, upper_bound
    from cython.cimports.lpsolve_plugins.cuts import inexact
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.covers import Cover
    from cython.cimports.lpsolve_plugins.cuts.knapsack import Knapsack
    from cython.cimports.lpsolve_plugins.cuts.rounding import Rounding
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables


@cython.final
@cython.cclass
class FlowCover(Separator):
    variables: Variables
    equation: Combination
    knapsack: Knapsack
    rounding: Rounding
    cover: Cover
    by_flow: vector[cython.schar]  # by member of the equation: whether its switch is left out
    in_cover: vector[cython.schar]  # by variable

    @cython.ccall
    def start(self, view: SearchView) -> cython.void:
        self.variables = Variables(view)
        self.equation = Combination(self.variables)
        self.knapsack = Knapsack(self.variables)
        self.rounding = Rounding(self.knapsack)
        self.cover = Cover(self.knapsack)
        self.in_cover.assign(view.problem.num_columns, False)

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        self.variables.refresh()
        for row in range(view.problem.num_rows):
            if self._has_arcs(row) and self.variables.invites_rounding(row):
                self._separate_side(row, 1.0, view.lp_row_upper[row], sink)
                self._separate_side(row, -1.0, view.lp_row_lower[row], sink)
        view.work += view.problem.rows.index.size()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_arc(self, column: cython.int) -> cython.bint:
        variables = self.variables
        return variables.switch[upper_bound(column)] >= 0 and not isinf(variables.lower[column])

    @cython.cfunc
    def _has_arcs(self, row: cython.int) -> cython.bint:
        rows = self.variables.view.lp_rows
        for entry in range(rows.start[row], rows.start[row + 1]):
            if self._is_arc(rows.index[entry]):
                return True
        return False

    @cython.cfunc
    def _separate_side(
        self, row: cython.int, sign: cython.double, side: cython.double, sink: CutSink
    ) -> cython.void:
        if isinf(side):
            return
        self.equation.clear()
        self.equation.add_columns_of(row, sign)
        self.equation.add_to_limit(inexact.exact(sign), inexact.datum(side))
        self.by_flow.assign(self.equation.members.size(), False)
        if not (self._load() and self.cover.find()):
            return
        self.cover.make_minimal()
        if not self.cover.prepare_lifting():
            return
        self._choose_arcs()
        if self._load():
            self.rounding.search()
            if self.cover.find():
                self.cover.make_minimal()
                self.cover.propose()
            self.knapsack.offer(sink)

    @cython.cfunc
    def _load(self) -> cython.bint:
        knapsack, equation = self.knapsack, self.equation
        knapsack.begin(equation, 1.0)
        for k in range(equation.members.size()):
            column = equation.members[k]
            if not self._is_arc(column):
                if not knapsack.add(column, equation.coefficient(column)):
                    return False
            elif self.by_flow[k]:
                knapsack.substitute(lower_bound(column), False, equation.coefficient(column))
            else:
                knapsack.substitute(upper_bound(column), True, equation.coefficient(column))
        return knapsack.finish()

    @cython.cfunc
    def _choose_arcs(self) -> cython.void:
        self._mark_cover(True)
        for k in range(self.equation.members.size()):
            column = self.equation.members[k]
            self.by_flow[k] = self._is_arc(column) and self._prefers_flow(column)
        self._mark_cover(False)

    @cython.cfunc
    def _mark_cover(self, mark: cython.bint) -> cython.void:
        for term in self.cover.members:
            self.in_cover[column_of(self.knapsack.integers[term].bound)] = mark

    @cython.cfunc
    def _prefers_flow(self, column: cython.int) -> cython.bint:
        variables, coefficient = self.variables, self.equation.values[column]
        switch, slope = (
            variables.switch[upper_bound(column)],
            variables.slope[upper_bound(column)].value,
        )
        capacity = fabs(coefficient * slope)
        opening = variables.value[switch] if slope > 0 else 1 - variables.value[switch]
        flow = fabs(coefficient) * (variables.value[column] - variables.lower[column])
        if coefficient < 0:  # an inflow, which the cover takes as closed if it holds the switch
            is_closed = self.in_cover[switch] != 0
            return is_closed and flow < min(capacity, self.cover.excess) * opening
        unused = capacity * opening - flow
        return not self.in_cover[switch] and self.cover.lifted(capacity) * opening <= unused
