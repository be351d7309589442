"""From a nearly optimal point inside its bounds to an optimal basis.

Each variable is either "inside" its bounds with a reduced cost of zero, or "held" on a bound. The
first basis takes as many inside variables as are independent. Each other one is then pushed to a
bound, and each held variable in the basis has its reduced cost pushed to zero. A push keeps the
point optimal; where something blocks it, one pivot ends it. See Megiddo, "On finding primal- and
dual-optimal bases", 1991, and Bixby and Saltzman, "Recovering an optimal LP basis from an interior
point solution", 1994. The simplex method mends whatever the point's errors leave.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model
    from lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from lpsolve.simplex import basis, recompute
    from lpsolve.simplex.outcome import STOPPED
    from lpsolve.simplex.resident_lp import ResidentLp
    from lpsolve.simplex.tableau import Tableau
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from cython.cimports.lpsolve.native.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from cython.cimports.lpsolve.simplex import basis, recompute
    from cython.cimports.lpsolve.simplex.outcome import STOPPED
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp
    from cython.cimports.lpsolve.simplex.tableau import Tableau

# A smaller entry blocks no push: the errors that it causes are for the simplex method to mend.
SMALLEST_PIVOT = cython.declare(cython.double, 1e-7)
# An inside variable displaces a held one only by a pivot of this share of its column's largest.
DISPLACING_SHARE = cython.declare(cython.double, 1e-5)
# A push may overstep a bound by this share of the tolerance, to reach a larger pivot.
OVERSTEP = cython.declare(cython.double, 0.1)


def cross_over(lp: ResidentLp, model: Model, x: Floats, duals: Floats) -> None:
    """Leave `lp` at an optimal basis or near one, unless the monitor stops it."""
    scale = doubles_array(lp.scale.data(), lp.scale.size())
    values = np.concatenate([x, model.matrix.times(x)]) / scale
    costs = np.concatenate([model.objective - model.matrix.transpose_times(duals), duals])
    crossover: _Crossover = _Crossover(lp.simplex.state, values, costs * scale * lp.cost_scale)
    lp.simplex.forget_weights()
    monitor = lp.simplex.state.monitor
    started = monitor.seconds()
    lp.stoppably(lambda: lp.simplex.settle() if crossover.run() else STOPPED)
    monitor.ledger.record("LP", "crossover", monitor.seconds() - started, crossover.pushes)


@cython.final
@cython.cclass
class _Crossover:
    tableau: Tableau
    # By variable. Those in the tableau are for nonbasic variables on their bounds.
    value: vector[cython.double]
    cost: vector[cython.double]
    is_inside: vector[cython.schar]
    inside: vector[cython.int]  # the furthest inside first
    pushes: cython.int

    def __init__(self, tableau: Tableau, values: Floats, costs: Floats) -> None:
        self.tableau = tableau
        recompute.restore_costs(tableau)
        recompute.restore_bounds(tableau)
        load_doubles(self.value, values)
        load_doubles(self.cost, costs)
        self.is_inside.resize(tableau.num_variables)
        room = cython.declare(vector[cython.double])
        room.resize(tableau.num_variables)
        for variable in range(tableau.num_variables):
            room[variable] = self._classify(variable)
        rooms = doubles_array(room.data(), room.size())
        inside = np.flatnonzero(rooms)
        load_ints(self.inside, inside[np.argsort(-rooms[inside], kind="stable")])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _classify(self, variable: cython.int) -> cython.double:
        """Make the value or the reduced cost exact, and return the room to the nearest bound."""
        tableau, cost = self.tableau, self.cost[variable]
        below = self.value[variable] - tableau.lower[variable]
        above = tableau.upper[variable] - self.value[variable]
        is_fixed: cython.bint = tableau.lower[variable] >= tableau.upper[variable]
        is_lower: cython.bint = below <= above
        pressure = max(cost if is_lower else -cost, 0.0)
        tableau.place(variable, AT_LOWER if is_lower else AT_UPPER)
        room = min(below, above)
        if room > max(pressure, OVERSTEP * tableau.settings.primal_tolerance) and not is_fixed:
            self.is_inside[variable], self.cost[variable] = True, 0.0
            return room
        self.value[variable] = tableau.value[variable]
        if pressure == 0.0 and not is_fixed:
            self.cost[variable] = 0.0
        return 0.0

    @cython.cfunc
    def run(self) -> cython.bint:
        """False if it was stopped."""
        self._choose_basis()
        if not (self._push_values() and self._push_costs()):
            return False
        self.tableau.monitor.log(5, f"Crossover: {self.pushes} pushes")
        return True

    @cython.cfunc
    def _choose_basis(self) -> cython.void:
        """Of too many inside variables, those come first that cover a row which no other does."""
        tableau, column = self.tableau, self.tableau.pivot_column
        chosen, others = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
        is_covered = cython.declare(vector[cython.schar])
        is_covered.assign(tableau.num_rows, False)
        for variable in self.inside:
            if variable >= tableau.num_columns:
                is_covered[variable - tableau.num_columns] = True
                chosen.push_back(variable)
        for variable in self.inside:
            if variable < tableau.num_columns:
                tableau.load_column(variable, column)
                place: cython.int = 0
                while place < column.count and is_covered[column.indices[place]]:
                    place += 1
                if place < column.count:
                    is_covered[column.indices[place]] = True
                    chosen.push_back(variable)
                else:
                    others.push_back(variable)
        for variable in others:
            chosen.push_back(variable)
        count: cython.int = min(cython.cast(cython.int, chosen.size()), tableau.num_rows)
        basis.complete(tableau, chosen.data(), count)

    @cython.cfunc
    def _is_ready(self) -> cython.bint:
        if self.tableau.should_stop() or not self.tableau.monitor.may_iterate():
            return False
        if not self.tableau.has_factors:
            basis.factorize(self.tableau)
        return True

    @cython.cfunc
    def _push_values(self) -> cython.bint:
        tableau = self.tableau
        for rank in range(cython.cast(cython.int, self.inside.size()) - 1, -1, -1):
            variable = self.inside[rank]
            while tableau.status[variable] != BASIC and self.is_inside[variable]:
                if not self._is_ready():
                    return False
                tableau.compute_pivot_column(variable)
                position = self._held_position()
                if position < 0:
                    self._push_value(variable)
                elif self._is_sound(position):
                    self._exchange(self._nearest_side(tableau.leaving))
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _held_position(self) -> cython.int:
        """Where the entering variable can displace a held one, or -1."""
        tableau, column = self.tableau, self.tableau.pivot_column
        chosen: cython.int = -1
        largest, best = 1.0, 0.0
        for k in range(column.count):
            position = column.indices[k]
            size = fabs(column.values[position])
            largest = max(largest, size)
            if size > best and not self.is_inside[tableau.basic[position]]:
                chosen, best = position, size
        return chosen if best > DISPLACING_SHARE * largest else -1

    @cython.cfunc
    def _push_value(self, variable: cython.int) -> cython.void:
        tableau, column = self.tableau, self.tableau.pivot_column
        side = self._nearest_side(variable)
        tableau.place(variable, side)
        step = tableau.value[variable] - self.value[variable]
        position = self._blocking_position(step)
        if position >= 0:
            if not self._is_sound(position):
                return
            rate = column.values[position] * step
            side = AT_LOWER if rate > 0.0 else AT_UPPER
            step *= max(self._room(tableau.leaving, rate), 0.0) / fabs(rate)
        for k in range(column.count):
            moved = tableau.basic[column.indices[k]]
            self.value[moved] -= step * column.values[column.indices[k]] * self.is_inside[moved]
        self.value[variable] += step
        self.pushes += 1
        if position >= 0:
            self._exchange(side)
        else:
            self.is_inside[variable] = False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _blocking_position(self, step: cython.double) -> cython.int:
        """Harris's ratio test over the inside variables, or -1 if the whole step can be taken."""
        tableau, column = self.tableau, self.tableau.pivot_column
        slack = OVERSTEP * tableau.settings.primal_tolerance
        share = 1.0
        for k in range(column.count):
            entry, variable = column.values[column.indices[k]], tableau.basic[column.indices[k]]
            if fabs(entry) > SMALLEST_PIVOT and self.is_inside[variable]:
                room = max(self._room(variable, entry * step), 0.0) + slack
                if room < share * fabs(entry * step):
                    share = room / fabs(entry * step)
        chosen: cython.int = -1
        largest = SMALLEST_PIVOT
        for k in range(column.count if share < 1.0 else 0):
            entry, variable = column.values[column.indices[k]], tableau.basic[column.indices[k]]
            is_better: cython.bint = fabs(entry) > largest and self.is_inside[variable] != 0
            if is_better and self._room(variable, entry * step) <= share * fabs(entry * step):
                chosen, largest = column.indices[k], fabs(entry)
        return chosen

    @cython.cfunc
    @cython.exceptval(check=False)
    def _room(self, variable: cython.int, fall: cython.double) -> cython.double:
        if fall > 0.0:
            return self.value[variable] - self.tableau.lower[variable]
        return self.tableau.upper[variable] - self.value[variable]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _nearest_side(self, variable: cython.int) -> cython.int:
        return AT_LOWER if self._room(variable, 1.0) <= self._room(variable, -1.0) else AT_UPPER

    @cython.cfunc
    def _push_costs(self) -> cython.bint:
        tableau = self.tableau
        negligible = OVERSTEP * tableau.settings.dual_tolerance
        for variable in range(tableau.num_variables):
            while tableau.status[variable] == BASIC and fabs(self.cost[variable]) > negligible:
                if not self._is_ready():
                    return False
                if tableau.status[variable] == BASIC:  # a repair of the basis may have expelled it
                    self._push_cost(variable)
        return True

    @cython.cfunc
    def _push_cost(self, variable: cython.int) -> cython.void:
        tableau, step = self.tableau, self.cost[variable]
        tableau.compute_inverse_row(tableau.position[variable])
        tableau.compute_pivot_row(tableau.inverse_row)
        place = self._blocking_place(step)
        if place >= 0:
            entering, entry = tableau.row_variables[place], tableau.row_entries[place]
            tableau.compute_pivot_column(entering)
            if not self._pivots_agree(entry, variable):
                return
            share = self.cost[entering] / (entry * step)
            step *= min(max(share, 0.0), 1.0)
        for k in range(tableau.row_count):
            self.cost[tableau.row_variables[k]] -= step * tableau.row_entries[k]
        self.cost[variable] -= step
        self.pushes += 1
        if place >= 0:
            self.cost[tableau.entering] = 0.0
            self._exchange(self._nearest_side(variable))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _blocking_place(self, step: cython.double) -> cython.int:
        """Harris's ratio test over the pivot row, or -1 if the whole step can be taken."""
        tableau = self.tableau
        variables, entries = tableau.row_variables.data(), tableau.row_entries.data()
        slack = OVERSTEP * tableau.settings.dual_tolerance
        share = 1.0
        for k in range(tableau.row_count):
            fall = self._fall(variables[k], entries[k] * step)
            room = max(tableau.move[variables[k]] * self.cost[variables[k]], 0.0) + slack
            if room < share * fall and fabs(entries[k]) > SMALLEST_PIVOT:
                share = room / fall
        chosen: cython.int = -1
        largest = SMALLEST_PIVOT
        for k in range(tableau.row_count if share < 1.0 else 0):
            fall = self._fall(variables[k], entries[k] * step)
            room = tableau.move[variables[k]] * self.cost[variables[k]]
            if fabs(entries[k]) > largest and fall > 0.0 and room <= share * fall:
                chosen, largest = k, fabs(entries[k])
        return chosen

    @cython.cfunc
    @cython.exceptval(check=False)
    def _fall(self, variable: cython.int, change: cython.double) -> cython.double:
        """How far a reduced cost goes toward its wrong side, if `change` is taken from it."""
        if self.tableau.status[variable] == AT_ZERO:
            return fabs(change)
        return self.tableau.move[variable] * change

    @cython.cfunc
    def _is_sound(self, position: cython.int) -> cython.bint:
        tableau = self.tableau
        tableau.compute_inverse_row(position)
        entry = tableau.dot_column(tableau.entering, tableau.inverse_row.values.data())
        return self._pivots_agree(entry, tableau.entering)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _pivots_agree(self, from_row: cython.double, pushed: cython.int) -> cython.bint:
        """If not, the push is tried again with fresh factors, or left to the simplex method."""
        tableau = self.tableau
        if tableau.pivots_agree(from_row):
            return True
        if tableau.updates > 0:
            tableau.has_factors = False
        else:
            self.is_inside[pushed], self.cost[pushed] = False, 0.0
        return False

    @cython.cfunc
    def _exchange(self, leaving_side: cython.int) -> cython.void:
        tableau = self.tableau
        tableau.exchange(self.value[tableau.entering], leaving_side)
        self.value[tableau.leaving] = tableau.value[tableau.leaving]
        self.is_inside[tableau.leaving] = False
        tableau.count_iteration("crossover", 0.0)
