"""An equation of the LP, relaxed to a mixed knapsack on variables that are at least zero.

Each variable is replaced by its distance from a bound. For a continuous one that may be a variable
bound, which moves weight to the integer switch (Marchand and Wolsey, "Aggregation and mixed integer
rounding to solve MIPs", 2001).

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
    from lpsolve_plugins.cuts import terms
    from lpsolve_plugins.cuts.combination import Combination
    from lpsolve_plugins.cuts.variables import Variables
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve_plugins.cuts import terms
    from cython.cimports.lpsolve_plugins.cuts.combination import Combination
    from cython.cimports.lpsolve_plugins.cuts.variables import Variables

# Values this close to a bound, or to a whole number, are on it.
NEAR = cython.declare(cython.double, 1e-6)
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
        cut_share: float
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
            if not self.add(variable, sign * equation.values[variable]):
                return False
        return self.finish()

    def begin(self, equation: Combination, sign: cython.double) -> None:
        self.scratch.clear()
        self.scratch.add_to_limit(sign * equation.limit + equation.rounding_error())
        self.integers.clear()
        self.continuous.clear()
        self.free.clear()
        self.continuous_activity = 0.0
        self.continuous_squared_norm = 0.0
        self.efficacy = 0.0
        self.variables.view.work += 10 * equation.members.size()

    def add(self, variable: cython.int, coefficient: cython.double) -> cython.bint:
        variables = self.variables
        lower, upper = variables.lower[variable], variables.upper[variable]
        if lower == upper:
            self.scratch.add_to_limit(-coefficient * lower)
            return True
        if variables.integer[variable]:
            self.scratch.add(variable, coefficient)
            return True
        value = variables.value[variable]
        below, above = variables.gap[2 * variable], variables.gap[2 * variable + 1]
        if isinf(below) and isinf(above):
            return False
        is_upper = above < below if fabs(above - below) > NEAR else coefficient < 0
        bound = 2 * variable + is_upper
        is_switched = variables.switch[bound] >= 0
        if is_switched and is_upper == (coefficient > 0):
            # The distance stays in the cut, so the simple bound is better unless it is looser.
            is_switched = (upper - value if is_upper else value - lower) > min(below, above) + NEAR
        self.substitute(bound, is_switched, coefficient)
        return True

    def substitute(
        self, bound: cython.int, is_switched: cython.bint, coefficient: cython.double
    ) -> None:
        variables, variable = self.variables, bound >> 1
        if is_switched:
            switch, origin = variables.switch[bound], variables.offset[bound]
            self.scratch.add(switch, coefficient * variables.slope[bound])
            position = origin + variables.slope[bound] * variables.value[switch]
        else:
            origin = variables.upper[variable] if bound & 1 else variables.lower[variable]
            position = origin
        self.scratch.add_to_limit(-coefficient * origin)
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
            value, coefficient = variables.value[variable], scratch.values[variable]
            is_upper = upper - value < value - lower
            origin = upper if is_upper else lower
            if isinf(origin):
                origin = 0.0
                self.free.push_back(self.integers.size())
            scratch.add_to_limit(-coefficient * origin)
            term = _make_term(variables, 2 * variable + is_upper, coefficient, origin)
            self.integers.push_back(term)
            is_fractional = is_fractional or fabs(value - rint(value)) > NEAR
        self.capacity = scratch.limit + scratch.rounding_error()
        self.magnitude = scratch.limit_size
        self.trial.resize(self.integers.size())
        return is_fractional

    def complement(self, term: cython.int) -> None:
        item = cython.address(self.integers[term])
        self.capacity -= item[0].weight * item[0].span
        self.magnitude += fabs(item[0].weight) * item[0].span
        self.cut_limit -= item[0].cut * item[0].span
        item[0].bound ^= 1
        item[0].weight = -item[0].weight
        item[0].cut = -item[0].cut
        item[0].value = item[0].span - item[0].value

    def propose(self, share: cython.double, limit: cython.double) -> cython.bint:
        items, trial = self.integers.data(), self.trial.data()
        violation = share * self.continuous_activity - limit
        squared_norm = share * share * self.continuous_squared_norm
        for k in range(self.integers.size()):
            violation += trial[k] * items[k].value
            squared_norm += trial[k] * trial[k] * items[k].squared_norm
        self.variables.view.work += 2 * self.integers.size()
        norm = sqrt(squared_norm)
        if norm == 0 or violation <= max(self.efficacy, LEAST_EFFICACY) * norm:
            return False
        for k in range(self.integers.size()):
            items[k].cut = trial[k]
        self.cut_share, self.cut_limit = share, limit
        self.efficacy = violation / norm
        return True

    def offer(self, sink: CutSink) -> cython.bint:
        if self.efficacy == 0:
            return False
        self.scratch.clear()
        self.scratch.add_to_limit(self.cut_limit)
        for term in self.integers:
            _restore(self, term, term.cut)
        for term in self.continuous:
            _restore(self, term, self.cut_share * term.weight)
        return self.scratch.offer(sink)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _make_term(
    variables: Variables, bound: cython.int, coefficient: cython.double, position: cython.double
) -> terms.Term:
    variable = bound >> 1
    direction = -1.0 if bound & 1 else 1.0
    term = cython.declare(terms.Term)
    term.bound = bound
    term.is_switched = False
    term.weight = direction * coefficient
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
    variables, cut, variable = knapsack.variables, knapsack.scratch, term.bound >> 1
    if term.bound & 1:
        coefficient = -coefficient
    if term.is_switched:
        origin = variables.offset[term.bound]
        cut.add(variables.switch[term.bound], -coefficient * variables.slope[term.bound])
    else:
        origin = variables.upper[variable] if term.bound & 1 else variables.lower[variable]
    if not isinf(origin):  # a free integer is measured from zero
        cut.add_to_limit(coefficient * origin)
    if variable < variables.num_columns:
        cut.add(variable, coefficient)
    else:
        cut.add_columns_of(variable - variables.num_columns, coefficient)
