"""The columns that are interchangeable at a node, for orbital branching and fixing.

A node's solutions are those of the model that meet its decisions. A symmetry maps them to each
other if, for each decision on a column, the same bound holds for that column's image. So either
a column is above some value, or without loss its whole orbit is not (Ostrowski, Linderoth, Rossi
and Smriglio, "Orbital branching", 2011).

That is a decision too, and never a deduction. Conflicts, cuts and global bounds thus stay true of
every solution, which in turn is what lets this module ignore them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.mip.domain.reasons import DECIDED
    from lpsolve.model import Matrix
    from lpsolve.native.bounds import bound_of
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.mip.domain.reasons import DECIDED
    from cython.cimports.lpsolve.native.bounds import bound_of


@cython.final
@cython.cclass
class Orbits:
    if TYPE_CHECKING:
        domain: Domain
        permutations: SparseMatrix
        moves: SparseMatrix
        orbit: vector[cython.int]
        calls: int
        successes: int
        is_member: vector[cython.longlong]
        is_usable: vector[cython.longlong]
        is_useless: vector[cython.longlong]

    def __init__(self, domain: Domain, permutations: Matrix) -> None:
        self.domain = domain
        self.permutations = SparseMatrix(permutations)
        self.moves = SparseMatrix()
        self.permutations.transpose_into(self.moves)
        self.is_member.assign(self.moves.num_lines, 0)
        self.is_usable.assign(self.permutations.num_lines, 0)
        self.is_useless.assign(self.permutations.num_lines, 0)

    def find(self, column: cython.int) -> None:
        moves = self.moves
        self.calls += 1
        self.orbit.assign(1, column)
        self.is_member[column] = self.calls
        head: cython.size_t = 0
        while head < self.orbit.size():
            member = self.orbit[head]
            head += 1
            self.domain.work += moves.start[member + 1] - moves.start[member]
            for entry in range(moves.start[member], moves.start[member + 1]):
                image = cython.cast(cython.int, moves.value[entry])
                if self.is_member[image] != self.calls and _is_usable(self, moves.index[entry]):
                    self.is_member[image] = self.calls
                    self.orbit.push_back(image)
        self.successes += self.orbit.size() > 1


@cython.cfunc
@cython.exceptval(check=False)
def _is_usable(orbits: Orbits, number: cython.int) -> cython.bint:
    if orbits.is_usable[number] != orbits.calls and orbits.is_useless[number] != orbits.calls:
        if _respects_decisions(orbits, number):
            orbits.is_usable[number] = orbits.calls
        else:
            orbits.is_useless[number] = orbits.calls
    return orbits.is_usable[number] == orbits.calls


@cython.cfunc
@cython.exceptval(check=False)
def _respects_decisions(orbits: Orbits, number: cython.int) -> cython.bint:
    domain, permutations = orbits.domain, orbits.permutations
    for entry in range(permutations.start[number], permutations.start[number + 1]):
        domain.work += 3
        image = cython.cast(cython.int, permutations.value[entry])
        for side in range(2):
            is_upper: cython.bint = side == 1
            position = domain.latest[bound_of(permutations.index[entry], is_upper)]
            while position >= 0 and domain.trail_reason[position] != DECIDED:
                position = domain.trail_earlier[position]
            if position >= 0 and not domain.holds(
                bound_of(image, is_upper), domain.trail_value[position]
            ):
                return False
    return True
