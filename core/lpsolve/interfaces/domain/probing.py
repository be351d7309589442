"""Sets each binary column to zero and to one, and propagates.

A value that fails fixes the column, and a bound that both values imply is global. See Savelsbergh,
"Preprocessing and probing techniques for mixed integer programming problems" (1994).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from collections.abc import Iterable

    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.native.bounds import bound_moved_by, negation, value_in
else:
    from cython.cimports.lpsolve.native.bounds import bound_moved_by, negation, value_in

# The reason of a change that no side implied.
NO_SIDE = cython.declare(cython.int, -1)


@cython.cclass
class ProbingLoop:
    if TYPE_CHECKING:
        domain: Domain
        zero_bounds: vector[pair[cython.int, cython.double]]
        learnt: vector[pair[cython.int, cython.double]]

    def probe_all(self, columns: Iterable[int]) -> cython.bint:
        for column in columns:
            if self.should_stop():
                break
            if self.is_candidate(column):
                _probe(self, column)
                if not self.settle():
                    return False
        return True

    def should_stop(self) -> cython.bint:
        return False

    def is_candidate(self, column: cython.int) -> cython.bint:
        return self.domain.is_binary(column)

    def assume(self, literal: cython.int) -> cython.bint:
        self.domain.tighten(bound_moved_by(literal), value_in(literal), NO_SIDE)
        self.domain.propagate()
        return not self.domain.infeasible

    def learn(self, bound: cython.int, value: cython.double) -> None:
        self.learnt.push_back(pair[cython.int, cython.double](bound, value))

    def settle(self) -> cython.bint:
        for k in range(self.learnt.size()):
            self.domain.tighten(self.learnt[k].first, self.learnt[k].second, NO_SIDE)
        self.learnt.clear()
        self.domain.propagate()
        if not self.domain.trail_bound.empty():
            self.domain.commit()
        return not self.domain.infeasible


@cython.cfunc
def _probe(loop: ProbingLoop, column: cython.int) -> cython.void:
    for literal in range(2 * column, 2 * column + 2):
        if not loop.assume(literal):
            loop.learn(bound_moved_by(negation(literal)), value_in(negation(literal)))
            break
        _compare_probes(loop, literal)
        loop.domain.backtrack(0)
    loop.domain.backtrack(0)


@cython.cfunc
def _compare_probes(loop: ProbingLoop, literal: cython.int) -> cython.void:
    """Learn the weaker of each two bounds that a column's zero and one imply."""
    domain = loop.domain
    if value_in(literal) == 0:
        loop.zero_bounds.clear()
        for position in range(1, domain.trail_bound.size()):
            bound, value = domain.trail_bound[position], domain.trail_value[position]
            loop.zero_bounds.push_back(pair[cython.int, cython.double](bound, value))
        return
    for k in range(loop.zero_bounds.size()):
        bound, value = loop.zero_bounds[k].first, loop.zero_bounds[k].second
        if domain.latest[bound] >= 0:
            loop.learn(bound, value if domain.holds(bound, value) else domain.value_of(bound))
