# What holds for the factors between any two calls. Only `assert` statements call these, and they
# are inline, so a build without assertions contains none of them.

from libc.math cimport fabs
from libcpp.vector cimport vector

from lpsolve.native.sparse_matrix cimport SparseMatrix
from lpsolve_bfp_lusol.factors cimport Factors
from lpsolve_bfp_lusol.pivots cimport Pivots
from lpsolve_bfp_lusol.triangle cimport Triangle


# There is a slot for each row and each update. Each row has one of the first slots. Each column has
# one live slot, and the others are retired, which a reciprocal of zero marks.
cdef inline bint slots_are_consistent(Factors factors) noexcept:
    cdef Pivots pivots = factors.pivots
    cdef int line, slot, live = 0
    cdef int slots = factors.size + factors.num_updates()
    if <int>pivots.reciprocal.size() != slots or factors.scratch.size != slots:
        return False
    for slot in range(slots):
        live += pivots.reciprocal[slot] != 0.0
    for line in range(factors.size):
        slot = pivots.slot_of_row[line]
        if not (0 <= slot < factors.size and pivots.row_of_slot[slot] == line):
            return False
        slot = pivots.slot_of_column[line]
        if not (0 <= slot < slots and pivots.column_of_slot[slot] == line):
            return False
        if pivots.reciprocal[slot] == 0.0:
            return False
    return live == factors.size


# There is a line for each slot, within its room in the pool, and all its entries are on one side
# of the diagonal.
cdef inline bint is_triangular(Triangle triangle, int slots) noexcept:
    cdef int line, entry, slot
    if <int>triangle.start.size() != slots:
        return False
    for line in range(slots):
        if not 0 <= triangle.start[line] <= triangle.end[line] <= triangle.limit[line]:
            return False
        if triangle.end[line] > triangle.used and triangle.end[line] > triangle.start[line]:
            return False
        for entry in range(triangle.start[line], triangle.end[line]):
            slot = triangle.index[entry]
            if not (line < slot < slots if triangle.ascending else 0 <= slot < line):
                return False
    return True


cdef inline bint scratch_is_zero(Factors factors) noexcept:
    cdef int slot
    for slot in range(factors.scratch.size):
        if factors.scratch.values[slot] != 0.0:
            return False
    return True


# The message of the first invariant that is broken, or None.
cdef inline str broken_invariant(Factors factors):
    cdef int slots = factors.scratch.size
    if factors.size < 0:
        return None
    if not slots_are_consistent(factors):
        return "the slots of the rows and columns disagree"
    if not (is_triangular(factors.lower, slots) and is_triangular(factors.lower_rows, slots)):
        return "L is not triangular"
    if not (is_triangular(factors.upper, slots) and is_triangular(factors.upper_rows, slots)):
        return "U is not triangular"
    if not scratch_is_zero(factors):
        return "a solve left values in the work vector"
    return None


# Multiplies `values` by a triangle, and `sizes` by its magnitudes. The lines are taken in the order
# that reads each slot before another line changes it.
cdef inline void multiply(Triangle triangle, int slots, double* values, double* sizes) noexcept:
    cdef int step, line, entry
    for step in range(slots):
        line = slots - 1 - step if triangle.ascending else step
        for entry in range(triangle.start[line], triangle.end[line]):
            values[triangle.index[entry]] += triangle.value[entry] * values[line]
            sizes[triangle.index[entry]] += fabs(triangle.value[entry]) * sizes[line]


# B = L U D for fresh factors, tried on one vector. Elimination is backward stable, so however badly
# B is conditioned, the error is a small share of |L| |U| |D|.
cdef inline bint reproduces(Factors factors, SparseMatrix basis) except -1:
    cdef double allowed_share = 1e-9
    cdef Pivots pivots = factors.pivots
    cdef vector[double] values, sizes
    cdef int slot, column, entry
    for slot in range(factors.size):
        values.push_back((1.0 + pivots.column_of_slot[slot]) / pivots.reciprocal[slot])
        sizes.push_back(fabs(values[slot]))
    multiply(factors.upper, factors.size, values.data(), sizes.data())
    multiply(factors.lower, factors.size, values.data(), sizes.data())
    for column in range(factors.size):
        for entry in range(basis.start[column], basis.start[column + 1]):
            values[pivots.slot_of_row[basis.index[entry]]] -= (1.0 + column) * basis.value[entry]
    for slot in range(factors.size):
        if fabs(values[slot]) > allowed_share * sizes[slot]:
            return False
    return True
