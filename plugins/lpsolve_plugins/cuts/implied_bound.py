"""Implied bound cuts: what probing has learnt about a binary column, as a row.

If a literal y implies  x <= b,  and x is at most u in any case, then  x <= u - (u - b) y.  So too
for lower bounds (Savelsbergh, "Preprocessing and probing techniques", 1994).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.native import sums
    from lpsolve.native.bounds import column_of, is_upper_bound, value_in
    from lpsolve_plugins.cuts import inexact
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound, value_in
    from cython.cimports.lpsolve_plugins.cuts import inexact

LEAST_VIOLATION = cython.declare(cython.double, 1e-6)
# With a larger step u - b, the rounding errors in the cut would come near the LP's tolerance.
LARGEST_STEP = cython.declare(cython.double, 1e8)


@cython.final
@cython.cclass
class ImpliedBound(Separator):
    columns: vector[cython.int]
    coefficients: vector[cython.double]

    @cython.ccall
    def separate(self, view: SearchView, sink: CutSink) -> cython.void:
        table = view.implications
        self.columns.resize(2)
        self.coefficients.resize(2)
        for column in view.fractional:
            for literal in range(2 * column, 2 * column + 2):
                for entry in range(table.start[literal], table.start[literal + 1]):
                    self._offer(view, literal, table.index[entry], table.value[entry], sink)
                view.work += 1 + 4 * (table.start[literal + 1] - table.start[literal])

    @cython.cfunc
    def _offer(
        self,
        view: SearchView,
        literal: cython.int,
        bound: cython.int,
        implied: cython.double,
        sink: CutSink,
    ) -> cython.void:
        switch, column = column_of(literal), column_of(bound)
        sign = 1.0 if is_upper_bound(bound) else -1.0
        simple = (
            view.global_bounds.upper[column]
            if is_upper_bound(bound)
            else view.global_bounds.lower[column]
        )
        if not 0 < sign * (simple - implied) <= LARGEST_STEP:
            return
        at_zero = inexact.highest(inexact.datum(sign * (simple if value_in(literal) else implied)))
        at_one = inexact.highest(inexact.datum(sign * (implied if value_in(literal) else simple)))
        slope, limit = sums.add_down(at_zero, -at_one), at_zero
        violation = sign * view.values[column] + slope * view.values[switch] - limit
        if violation > LEAST_VIOLATION * max(1.0, fabs(limit)):
            self.columns[0], self.columns[1] = column, switch
            self.coefficients[0], self.coefficients[1] = sign, slope
            sink.add_cut(self.columns.data(), self.coefficients.data(), 2, limit)
