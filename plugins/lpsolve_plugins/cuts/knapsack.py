"""An equation of the LP, relaxed to a mixed knapsack on variables that are at least zero.

Each variable is replaced by its distance from a bound. For a continuous one that may be a variable
bound, which moves weight to the integer switch (Marchand and Wolsey, "Aggregation and mixed integer
rounding to solve MIPs", 2001). As a distance is never negative, its weight may be rounded down, and
the capacity up. So the knapsack holds exactly, whatever the errors of the equation.

Call order: `load`; any of the procedures of rounding.py and covers.py, which `propose` cuts; and
`offer`, which undoes the substitutions for the best of them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isinf, rint, sqrt
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.separator import CutSink
    from lpsolve.native import sums
    from lpsolve.native.bounds import (
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        upper_bound,
    )
    from lpsolve.native.tolerances import CANCELLED, NEAR
    from lpsolve_plugins.cuts import inexact, terms
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import (
        bound_of,
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        upper_bound,
    )
    from cython.cimports.lpsolve.native.tolerances import CANCELLED, NEAR
    from cython.cimports.lpsolve_plugins.cuts import inexact, terms
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

LEAST_EFFICACY = cython.declare(cython.double, 1e-6)


@cython.final
@cython.cclass
class Knapsack:
    if TYPE_CHECKING:
        variables: Variables
        integers: vector[terms.Term]
        continuous: vector[terms.Term]
        free: vector[cython.int]
        capacity: float
        magnitude: float
        continuous_activity: float
        continuous_squared_norm: float
        is_cut_mixed: bool
        cut_limit: float
        efficacy: float
        trial: vector[cython.double]
        scratch: Combination

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.scratch = Combination(variables)

    def load(self, equation: Combination, sign: cython.double) -> cython.bint:
        self.begin(equation, sign)
        for variable in equation.members:
            if not self.add(variable, inexact.signed_by(sign, equation.coefficient(variable))):
                return False
        return self.finish()

    def begin(self, equation: Combination, sign: cython.double) -> None:
        self.scratch.clear()
        self.scratch.limit = sums.plus_multiple(self.scratch.limit, sign, equation.limit)
        self.scratch.limit_size = equation.limit_size
        self.integers.clear()
        self.continuous.clear()
        self.free.clear()
        self.continuous_activity = 0.0
        self.continuous_squared_norm = 0.0
        self.efficacy = 0.0
        self.variables.view.work += 10 * equation.members.size()

    def add(self, variable: cython.int, coefficient: inexact.Inexact) -> cython.bint:
        variables = self.variables
        lower, upper = variables.lower[variable], variables.upper[variable]
        if lower == upper:
            self.scratch.add_to_limit(inexact.signed_by(-1.0, coefficient), inexact.datum(lower))
            return True
        if variables.integer[variable]:
            self.scratch.add(variable, coefficient)
            return True
        value = variables.value[variable]
        below, above = variables.gap[lower_bound(variable)], variables.gap[upper_bound(variable)]
        if isinf(below) and isinf(above):
            return False
        is_upper = above < below if fabs(above - below) > NEAR else coefficient.value < 0
        bound = bound_of(variable, is_upper)
        is_switched = variables.switch[bound] >= 0
        if is_switched and is_upper == (coefficient.value > 0):
            # The distance stays in the cut, so the simple bound is better unless it is looser.
            is_switched = (upper - value if is_upper else value - lower) > min(below, above) + NEAR
        self.substitute(bound, is_switched, coefficient)
        return True

    def substitute(
        self, bound: cython.int, is_switched: cython.bint, coefficient: inexact.Inexact
    ) -> None:
        variables, variable = self.variables, column_of(bound)
        if is_switched:
            switch, origin = variables.switch[bound], variables.offset[bound]
            self.scratch.add(switch, inexact.times(coefficient, variables.slope[bound]))
            position = origin.value + variables.slope[bound].value * variables.value[switch]
        else:
            position = (
                variables.upper[variable] if is_upper_bound(bound) else variables.lower[variable]
            )
            origin = inexact.datum(position)
        self.scratch.add_to_limit(inexact.signed_by(-1.0, coefficient), origin)
        term = _make_term(variables, bound, coefficient, position)
        if term.weight < 0:
            if is_switched:
                term.is_switched, term.span = True, INFINITY
            self.continuous.push_back(term)
            self.continuous_activity += term.weight * term.value
            self.continuous_squared_norm += term.weight * term.weight * term.squared_norm

    def finish(self) -> cython.bint:
        variables, scratch = self.variables, self.scratch
        scratch.drop_cancelled()
        is_fractional: cython.bint = False
        for variable in scratch.members:
            lower, upper = variables.lower[variable], variables.upper[variable]
            value, coefficient = variables.value[variable], scratch.coefficient(variable)
            is_upper = upper - value < value - lower
            origin = upper if is_upper else lower
            if isinf(origin):
                if variable >= variables.num_columns:
                    return False
                if coefficient.error > CANCELLED * fabs(coefficient.value):
                    return False
                # It may have either sign, so no rounding of its weight is safe.
                scratch.limit.doubt += coefficient.error * variables.reach(variable)
                origin, coefficient = 0.0, inexact.exact(coefficient.value)
                self.free.push_back(self.integers.size())
            scratch.add_to_limit(inexact.signed_by(-1.0, coefficient), inexact.exact(origin))
            term = _make_term(variables, bound_of(variable, is_upper), coefficient, origin)
            self.integers.push_back(term)
            is_fractional = is_fractional or fabs(value - rint(value)) > NEAR
        self.capacity = sums.at_most(scratch.limit)
        self.magnitude = scratch.limit_size + scratch.limit.doubt
        self.trial.resize(self.integers.size())
        return is_fractional

    def complement(self, term: cython.int) -> None:
        item = cython.address(self.integers[term])
        shift = inexact.multiple_up(-item[0].weight, item[0].span)
        self.capacity = sums.add_up(self.capacity, shift)
        self.magnitude += fabs(item[0].weight) * item[0].span
        if item[0].cut != 0:
            shift = inexact.multiple_up(-item[0].cut, item[0].span)
            self.cut_limit = sums.add_up(self.cut_limit, shift)
        item[0].bound = opposite(item[0].bound)
        item[0].weight = -item[0].weight
        item[0].cut = -item[0].cut
        item[0].value = item[0].span - item[0].value

    def propose(self, is_mixed: cython.bint, limit: cython.double) -> cython.bint:
        items, trial = self.integers.data(), self.trial.data()
        violation = (self.continuous_activity if is_mixed else 0.0) - limit
        squared_norm = self.continuous_squared_norm if is_mixed else 0.0
        for k in range(self.integers.size()):
            violation += trial[k] * items[k].value
            squared_norm += trial[k] * trial[k] * items[k].squared_norm
        self.variables.view.work += 2 * self.integers.size()
        norm = sqrt(squared_norm)
        if norm == 0 or violation <= max(self.efficacy, LEAST_EFFICACY) * norm:
            return False
        for k in range(self.integers.size()):
            items[k].cut = trial[k]
        self.is_cut_mixed, self.cut_limit = is_mixed, limit
        self.efficacy = violation / norm
        return True

    def offer(self, sink: CutSink) -> cython.bint:
        if self.efficacy == 0:
            return False
        self.scratch.clear()
        self.scratch.limit = sums.sum_of(self.cut_limit)
        for term in self.integers:
            _restore(self, term, term.cut)
        if self.is_cut_mixed:
            for term in self.continuous:
                _restore(self, term, term.weight)
        return self.scratch.offer(sink)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _make_term(
    variables: Variables, bound: cython.int, coefficient: inexact.Inexact, position: cython.double
) -> terms.Term:
    variable = column_of(bound)
    direction = -1.0 if is_upper_bound(bound) else 1.0
    term = cython.declare(terms.Term)
    term.bound = bound
    term.is_switched = False
    term.weight = inexact.lowest(inexact.signed_by(direction, coefficient))
    term.value = direction * (variables.value[variable] - position)
    term.span = variables.upper[variable] - variables.lower[variable]
    term.squared_norm = variables.squared_norm[variable]
    term.cut = 0.0
    return term


@cython.cfunc
@cython.exceptval(check=False)
def _restore(knapsack: Knapsack, term: terms.Term, coefficient: cython.double) -> cython.void:
    """Add a multiple of a term to the cut, in terms of the columns."""
    if coefficient == 0:
        return
    variables, cut, variable = knapsack.variables, knapsack.scratch, column_of(term.bound)
    if is_upper_bound(term.bound):
        coefficient = -coefficient
    if term.is_switched:
        origin = variables.offset[term.bound]
        on_switch = inexact.times(inexact.exact(-coefficient), variables.slope[term.bound])
        cut.add(variables.switch[term.bound], on_switch)
    else:
        simple = (
            variables.upper[variable] if is_upper_bound(term.bound) else variables.lower[variable]
        )
        origin = inexact.datum(0.0 if isinf(simple) else simple)  # as a free integer is measured
    cut.add_to_limit(inexact.exact(coefficient), origin)
    if variable < variables.num_columns:
        cut.add(variable, inexact.exact(coefficient))
    else:
        cut.add_columns_of(variable - variables.num_columns, coefficient)
