"""Finds some finite bound for as many columns as possible, for the sake of safe sums.

Such a bound is only ever multiplied by a rounding error. So it may be loose or huge, where
propagation would not bother with it, and it is found with --no-propagation too.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.interfaces.search_problem import Bounds
    from lpsolve.native.bounds import column_of, is_upper_bound, lower_bound, opposite, upper_bound
    from lpsolve.native.tolerances import NEAR
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.interfaces.search_problem import Bounds
    from cython.cimports.lpsolve.native.bounds import (
        column_of,
        is_upper_bound,
        lower_bound,
        opposite,
        upper_bound,
    )
    from cython.cimports.lpsolve.native.tolerances import NEAR

# A bound within this is good enough. One beyond it is replaced by any that is this much nearer,
# so each is replaced only a few times.
FAR = cython.declare(cython.double, 1e6)
NEARER_SHARE = cython.declare(cython.double, 0.01)


@cython.final
@cython.cclass
class Reach(Bounds):
    if TYPE_CHECKING:
        domain: Domain
        queue: vector[cython.int]
        queued: vector[cython.schar]

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.lower, self.upper = domain.base.lower, domain.base.upper
        self.queued.assign(domain.sides.num_lines, False)

    def update(self) -> None:
        base = self.domain.base
        for column in range(self.domain.problem.num_columns):
            self.lower[column] = max(self.lower[column], base.lower[column])
            self.upper[column] = min(self.upper[column], base.upper[column])
            # A side bounds a column at the end opposite to the one that its activity rests on.
            if self.lower[column] < -FAR:
                _enqueue_sides_of(self, upper_bound(column))
            if self.upper[column] > FAR:
                _enqueue_sides_of(self, lower_bound(column))
        head: cython.size_t = 0
        while head < self.queue.size():
            side = self.queue[head]
            head += 1
            self.queued[side] = False
            _visit(self, side)
        self.queue.clear()


@cython.cfunc
def _enqueue_sides_of(reach: Reach, bound: cython.int) -> cython.void:
    sides_of = reach.domain.sides_of
    for entry in range(sides_of.start[bound], sides_of.start[bound + 1]):
        side = sides_of.index[entry]
        if not reach.queued[side]:
            reach.queued[side] = True
            reach.queue.push_back(side)


@cython.cfunc
@cython.exceptval(check=False)
def _value_of(reach: Reach, bound: cython.int) -> cython.double:
    return reach.upper[column_of(bound)] if is_upper_bound(bound) else reach.lower[column_of(bound)]


@cython.cfunc
def _visit(reach: Reach, side: cython.int) -> cython.void:
    domain, sides = reach.domain, reach.domain.sides
    slack = domain.limit[side] + domain.tolerance[side]
    size = fabs(slack)
    infinite_terms: cython.int = 0
    for entry in range(sides.start[side], sides.start[side + 1]):
        term = sides.value[entry] * _value_of(reach, sides.index[entry])
        if isinf(term):
            infinite_terms += 1
            if infinite_terms > 1:
                return
        else:
            slack -= term
            size += fabs(term)
    slack += NEAR * size  # far more than any rounding of the sum, or of what follows
    for entry in range(sides.start[side], sides.start[side + 1]):
        bound, coefficient = sides.index[entry], sides.value[entry]
        term = coefficient * _value_of(reach, bound)
        if isinf(term):
            _offer(reach, opposite(bound), slack / coefficient)
        elif infinite_terms == 0:
            _offer(reach, opposite(bound), (slack + term) / coefficient)


@cython.cfunc
def _offer(reach: Reach, bound: cython.int, value: cython.double) -> cython.void:
    outwards = 1.0 if is_upper_bound(bound) else -1.0
    old = outwards * _value_of(reach, bound)
    if old > FAR and outwards * value < NEARER_SHARE * old:
        (reach.upper.data() if is_upper_bound(bound) else reach.lower.data())[column_of(bound)] = (
            value
        )
        _enqueue_sides_of(reach, bound)
