"""Propagates special ordered sets: once a member cannot be zero, those far from it must be."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.mip.domain.conflict import ConflictAnalysis
    from lpsolve.mip.domain.reasons import EXPLAINED
    from lpsolve.native.bounds import bound_of, column_of, is_upper_bound
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEAR
else:
    from cython.cimports.lpsolve.mip.domain.reasons import EXPLAINED
    from cython.cimports.lpsolve.native.bounds import bound_of, column_of, is_upper_bound
    from cython.cimports.lpsolve.native.tolerances import NEAR


@cython.final
@cython.cclass
class OrderedSets:
    if TYPE_CHECKING:
        domain: Domain
        analysis: ConflictAnalysis
        places: SparseMatrix
        has_started: bool
        because: vector[cython.int]

    def __init__(self, analysis: ConflictAnalysis) -> None:
        self.domain, self.analysis = analysis.domain, analysis
        numbered: SparseMatrix = SparseMatrix(self.domain.problem.sets.to_matrix())
        for entry in range(numbered.value.size()):
            numbered.value[entry] = entry
        self.places = SparseMatrix()
        numbered.transpose_into(self.places)

    def propagate(self, first: cython.int) -> cython.bint:
        domain = self.domain
        end: cython.int = domain.trail_bound.size()
        if not self.has_started:
            self.has_started = True
            for bound in range(2 * domain.problem.num_columns):
                _follow(self, bound)
        for position in range(first, end):
            _follow(self, domain.trail_bound[position])
        return cython.cast(cython.int, domain.trail_bound.size()) > end and not domain.infeasible


@cython.cfunc
def _follow(sets: OrderedSets, bound: cython.int) -> cython.void:
    domain, places, members = sets.domain, sets.places, sets.domain.problem.sets
    if not domain.holds(bound, -NEAR if is_upper_bound(bound) else NEAR):
        return
    for k in range(places.start[column_of(bound)], places.start[column_of(bound) + 1]):
        number, own = places.index[k], cython.cast(cython.int, places.value[k])
        order = domain.problem.set_orders[number]
        domain.work += members.start[number + 1] - members.start[number]
        for entry in range(members.start[number], members.start[number + 1]):
            if entry - own >= order or own - entry >= order:
                _hold_at_zero(sets, members.index[entry], bound)


@cython.cfunc
def _hold_at_zero(sets: OrderedSets, column: cython.int, cause: cython.int) -> cython.void:
    for side in range(2):
        bound = bound_of(column, side == 1)
        if not (sets.domain.infeasible or sets.domain.holds(bound, 0.0)):
            sets.because.assign(1, cause)
            sets.analysis.note_explanation(sets.because)
            sets.domain.tighten(bound, 0.0, EXPLAINED)
