"""The pool of conflict constraints, propagated by two watched members each.

A clause can imply something only when all its members but one hold. So it watches two that do
not, and sleeps until one of them comes to hold (Moskewicz et al., "Chaff", 2001).
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

import cython
from cython.cimports.libcpp.algorithm import nth_element
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.mip.domain.reasons import FIRST_CLAUSE
    from lpsolve.native.bounds import column_of, is_upper_bound, opposite
    from lpsolve.native.sparse_matrix import SparseMatrix

    Positions: TypeAlias = "vector[cython.int]"
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.mip.domain.reasons import FIRST_CLAUSE
    from cython.cimports.lpsolve.native.bounds import column_of, is_upper_bound, opposite
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# The pool holds a clause for every so many entries of the model, within these limits. More would
# slow each node by more than they prune.
LEAST_CAPACITY, LARGEST_CAPACITY = 3000, 20_000
ENTRIES_PER_CLAUSE = 4


@cython.final
@cython.cclass
class Clauses:
    if TYPE_CHECKING:
        domain: Domain
        members: SparseMatrix
        watchers: vector[vector[cython.int]]
        last_used: vector[cython.longlong]
        capacity: int
        attached: int
        clock: int
        deductions: int

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.members = SparseMatrix()
        wanted = domain.problem.model.num_nonzeros // ENTRIES_PER_CLAUSE
        self.capacity = min(max(wanted, LEAST_CAPACITY), LARGEST_CAPACITY)
        self.watchers.resize(2 * domain.problem.num_columns)

    def add(self, trail_positions: Positions) -> None:
        """Forbid these changes, latest first, to hold together. It acts after a backtrack."""
        for k in range(trail_positions.size()):
            position = trail_positions[k]
            bound = self.domain.trail_bound[position]
            self.members.add_entry(bound, self.domain.trail_value[position])
        self.members.end_line()
        self.clock += 1
        self.last_used.push_back(self.clock)

    def propagate(self) -> None:
        domain = self.domain
        while self.attached < self.members.num_lines and not domain.infeasible:
            _attach(self, self.attached)
            self.attached += 1
        while True:
            domain.propagate()
            size: cython.int = domain.trail_bound.size()
            if domain.infeasible or domain.seen_by_clauses == size:
                return
            while domain.seen_by_clauses < size and not domain.infeasible:
                _wake(self, domain.trail_bound[domain.seen_by_clauses])
                domain.seen_by_clauses += 1

    def is_full(self) -> cython.bint:
        return self.members.num_lines >= self.capacity

    def forget_stale(self) -> None:
        """Keep the half that was used last."""
        count = self.members.num_lines
        stamps: vector[cython.longlong] = self.last_used
        nth_element(stamps.begin(), stamps.begin() + count // 2, stamps.end())
        oldest = stamps[count // 2]
        old = self.members
        self.members = SparseMatrix()
        for clause in range(count):
            if self.last_used[clause] < oldest:
                continue
            self.last_used[self.members.num_lines] = self.last_used[clause]
            for entry in range(old.start[clause], old.start[clause + 1]):
                self.members.add_entry(old.index[entry], old.value[entry])
            self.members.end_line()
        self.last_used.resize(self.members.num_lines)
        for entry in range(old.start[count]):
            self.watchers[old.index[entry]].clear()
        self.attached = 0


@cython.cfunc
@cython.exceptval(check=False)
def _attach(clauses: Clauses, clause: cython.int) -> cython.void:
    """Start to watch a clause, which has two members or more."""
    members = clauses.members
    first = members.start[clause]
    for watched in range(first, first + 2):
        if _holds(clauses, watched):
            _replace(clauses, watched, watched + 1, members.start[clause + 1])
        clauses.watchers[members.index[watched]].push_back(clause)
    if _holds(clauses, first):
        _deny(clauses, clause, first + 1)
    elif _holds(clauses, first + 1):
        _deny(clauses, clause, first)


@cython.cfunc
@cython.exceptval(check=False)
def _wake(clauses: Clauses, bound: cython.int) -> cython.void:
    """Visit the clauses that watch a bound which has just been tightened."""
    members, domain = clauses.members, clauses.domain
    count: cython.int = clauses.watchers[bound].size()
    watchers = clauses.watchers[bound].data()
    kept: cython.int = 0
    for k in range(count):
        clause = watchers[k]
        first = members.start[clause]
        woken: cython.int = first + (members.index[first] != bound)
        other: cython.int = 2 * first + 1 - woken
        if not domain.infeasible and _holds(clauses, woken) and not _is_denied(clauses, other):
            if _replace(clauses, woken, first + 2, members.start[clause + 1]):
                clauses.watchers[members.index[woken]].push_back(clause)
                continue
            _deny(clauses, clause, other)
        watchers[kept] = clause
        kept += 1
    clauses.watchers[bound].resize(kept)
    domain.work += 8 * count


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _holds(clauses: Clauses, entry: cython.int) -> cython.bint:
    bound, value = clauses.members.index[entry], clauses.members.value[entry]
    if is_upper_bound(bound):
        return clauses.domain.upper[column_of(bound)] <= value
    return clauses.domain.lower[column_of(bound)] >= value


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_denied(clauses: Clauses, entry: cython.int) -> cython.bint:
    bound, value = clauses.members.index[entry], clauses.members.value[entry]
    if is_upper_bound(bound):
        return clauses.domain.lower[column_of(bound)] > value
    return clauses.domain.upper[column_of(bound)] < value


@cython.cfunc
@cython.exceptval(check=False)
def _replace(
    clauses: Clauses, watched: cython.int, first: cython.int, last: cython.int
) -> cython.bint:
    """Swap a watched member for one among `first` to `last` that does not hold, if there is one."""
    bounds, values = clauses.members.index.data(), clauses.members.value.data()
    for entry in range(first, last):
        if not _holds(clauses, entry):
            bounds[watched], bounds[entry] = bounds[entry], bounds[watched]
            values[watched], values[entry] = values[entry], values[watched]
            clauses.domain.work += 2 * (entry - first)
            return True
    clauses.domain.work += 2 * (last - first)
    return False


@cython.cfunc
@cython.exceptval(check=False)
def _deny(clauses: Clauses, clause: cython.int, entry: cython.int) -> cython.void:
    """All the other members hold, so this one must not."""
    if _is_denied(clauses, entry):
        return
    domain = clauses.domain
    clauses.clock += 1
    clauses.deductions += 1
    clauses.last_used[clause] = clauses.clock
    if _holds(clauses, entry):
        domain.infeasible = True
        domain.failure = FIRST_CLAUSE - clause
    else:
        bound, value = clauses.members.index[entry], clauses.members.value[entry]
        domain.tighten(
            opposite(bound),
            value + 1 if is_upper_bound(bound) else value - 1,
            FIRST_CLAUSE - clause,
        )
