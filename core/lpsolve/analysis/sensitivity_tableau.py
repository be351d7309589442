"""The simplex tableau of a resident LP, and the ratio tests of sensitivity analysis on it.

With a the tableau's column of nonbasic variable j, a rise of j by t lowers the basic variable at
position k by t a[k]. A rise of that basic variable's cost by t lowers j's reduced cost by t a[k].
So one pass over the columns gives both how far each nonbasic variable can move before a basic one
meets a bound, and how far each basic variable's cost can move before a reduced cost changes sign.
See Chvátal, Linear Programming (1983), chapter 10.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Bytes, Floats, Ints, Model
    from lpsolve.monitor import Monitor
    from lpsolve.native.arrays import bytes_array, doubles_array
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.options import Options
    from lpsolve.result import Basis
    from lpsolve.simplex.outcome import OPTIMAL
    from lpsolve.simplex.resident_lp import ResidentLp
else:
    from cython.cimports.lpsolve.monitor import Monitor
    from cython.cimports.lpsolve.native.arrays import bytes_array, doubles_array
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, BASIC
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve.simplex.outcome import OPTIMAL
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp

# A smaller entry of the scaled tableau is rounding error, and would give a false limit.
SMALLEST_ENTRY = cython.declare(cython.double, 1e-11)


@cython.final
@cython.cclass
class RangingTableau:
    """A minimisation LP at its optimum. Arrays are by variable: the columns, then the rows."""

    lp: ResidentLp
    monitor: Monitor
    line: SparseVector
    size: cython.int
    # By position in the basis, for the ratio tests.
    room_below: vector[cython.double]
    room_above: vector[cython.double]
    inverse_scale: vector[cython.double]
    cost_fall: vector[cython.double]
    cost_rise: vector[cython.double]
    # By variable.
    fall: vector[cython.double]
    rise: vector[cython.double]

    def __init__(self, model: Model, options: Options, monitor: Monitor, basis: Basis | None):
        self.lp = ResidentLp(model, options, monitor)
        if basis is not None:
            self.lp.set_basis(basis)
        self.monitor = monitor
        self.line = SparseVector(0)
        self.size = self.lp.num_columns + self.lp.num_rows

    def set_bounds(self, variable: cython.int, lower: cython.double, upper: cython.double) -> None:
        self.lp.set_bounds(variable, lower, upper)

    def set_basis(self, basis: Basis) -> None:
        self.lp.set_basis(basis)

    def solve(self) -> bool:
        """Whether an optimum was reached. The other methods need one."""
        if self.lp.solve() != OPTIMAL:
            return False
        self.lp.load_solution()
        return True

    def values(self) -> Floats:
        return doubles_array(self.lp.values.data(), self.size)

    def reduced_costs(self) -> Floats:
        return doubles_array(self.lp.reduced_costs.data(), self.size)

    def statuses(self) -> Bytes:
        statuses = cython.declare(vector[cython.schar])
        self.lp.store_basis(statuses)
        return bytes_array(statuses.data(), self.size)

    def basic_variables(self) -> Ints:
        return np.array([self.lp.basic_variable(k) for k in range(self.lp.num_rows)], np.int32)

    def row(self, position: cython.int) -> Floats:
        """How much the basic variable at a position falls when each nonbasic one rises by one."""
        self.lp.tableau_row(position, self.line)
        return doubles_array(self.line.values.data(), self.size)

    def steps(self) -> tuple[Floats, Floats, Floats, Floats] | None:
        """How far each nonbasic variable can fall and rise, and each basic one's cost likewise.

        The other entries are infinite. None if the monitor stopped the pass.
        """
        self.start_steps()
        variable: cython.int
        for variable in range(self.size):
            if self.lp.status(variable) != BASIC:
                if self.monitor.should_stop():
                    return None
                self.lp.tableau_column(variable, self.line)
                self.test_ratios(variable)
        cost_fall, cost_rise = np.full(self.size, np.inf), np.full(self.size, np.inf)
        basics = self.basic_variables()
        cost_fall[basics] = doubles_array(self.cost_fall.data(), self.lp.num_rows)
        cost_rise[basics] = doubles_array(self.cost_rise.data(), self.lp.num_rows)
        fall = doubles_array(self.fall.data(), self.size)
        return fall, doubles_array(self.rise.data(), self.size), cost_fall, cost_rise

    @cython.cfunc
    def start_steps(self) -> None:
        lp, rows = self.lp, self.lp.num_rows
        self.fall.assign(self.size, INFINITY)
        self.rise.assign(self.size, INFINITY)
        self.cost_fall.assign(rows, INFINITY)
        self.cost_rise.assign(rows, INFINITY)
        self.room_below.resize(rows)
        self.room_above.resize(rows)
        self.inverse_scale.resize(rows)
        position: cython.int
        for position in range(rows):
            basic = lp.basic_variable(position)
            self.room_below[position] = max(lp.values[basic] - lp.lower(basic), 0.0)
            self.room_above[position] = max(lp.upper(basic) - lp.values[basic], 0.0)
            self.inverse_scale[position] = 1.0 / lp.scale[basic]

    @cython.cfunc
    def test_ratios(self, variable: cython.int) -> None:
        """Both tests, on the tableau column of `variable` in `line`."""
        lp, status = self.lp, self.lp.status(variable)
        # How far the reduced cost can fall, and rise, before the variable would enter.
        can_fall: cython.double = INFINITY
        can_rise: cython.double = INFINITY
        if lp.lower(variable) < lp.upper(variable):
            if status != AT_UPPER:
                can_fall = max(lp.reduced_costs[variable], 0.0)
            if status != AT_LOWER:
                can_rise = max(-lp.reduced_costs[variable], 0.0)
        fall: cython.double = INFINITY
        rise: cython.double = INFINITY
        smallest = SMALLEST_ENTRY / lp.scale[variable]
        entry: cython.int
        for entry in range(self.line.count):
            position = self.line.indices[entry]
            rate = self.line.values[position]
            size = fabs(rate)
            if size * self.inverse_scale[position] <= smallest:
                continue
            below, above = self.room_below[position], self.room_above[position]
            rise = min(rise, (below if rate > 0 else above) / size)
            fall = min(fall, (above if rate > 0 else below) / size)
            cost_rise = (can_fall if rate > 0 else can_rise) / size
            cost_fall = (can_rise if rate > 0 else can_fall) / size
            self.cost_rise[position] = min(self.cost_rise[position], cost_rise)
            self.cost_fall[position] = min(self.cost_fall[position], cost_fall)
        self.fall[variable], self.rise[variable] = fall, rise
