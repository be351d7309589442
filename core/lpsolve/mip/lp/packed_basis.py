"""A basis of the node LP in a compact form, which outlives changes to the cuts."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

import cython
from cython.cimports.libcpp.algorithm import binary_search, sort
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.mip.lp.retired_cuts import copy_line
    from lpsolve.native.basis_status import AT_UPPER, BASIC
    from lpsolve.native.sparse_matrix import SparseMatrix

    Words: TypeAlias = "vector[cython.int]"
else:
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.mip.lp.retired_cuts import copy_line
    from cython.cimports.lpsolve.native.basis_status import AT_UPPER, BASIC
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A packed basis has two bits for each status, and leaves the sign bit of each word alone.
STATUSES_PER_WORD = cython.declare(cython.int, 15)


def pack_basis(relaxation: NodeLp, packed: Words) -> None:
    """The statuses of the problem's own variables, and then the tight cuts' ids, sorted."""
    relaxation.lp.store_basis(relaxation.statuses)
    own = relaxation.problem.num_columns + relaxation.problem.num_rows
    packed.assign(own // STATUSES_PER_WORD + 1, 0)
    statuses = relaxation.statuses.data()
    for word in range(own // STATUSES_PER_WORD + 1):
        first = word * STATUSES_PER_WORD
        bits: cython.int = 0
        for k in range(min(STATUSES_PER_WORD, own - first)):
            bits |= statuses[first + k] << 2 * k
        packed[word] = bits
    for cut in range(relaxation.cut_ids.size()):
        if statuses[own + cut] != BASIC:
            packed.push_back(relaxation.cut_ids[cut])
    sort(packed.data() + own // STATUSES_PER_WORD + 1, packed.data() + packed.size())


def unpack_basis(relaxation: NodeLp, packed: Words) -> None:
    own = relaxation.problem.num_columns + relaxation.problem.num_rows
    tight, end = packed.data() + own // STATUSES_PER_WORD + 1, packed.data() + packed.size()
    _recall(relaxation, tight, end - tight)
    relaxation.statuses.assign(own + relaxation.cut_ids.size(), BASIC)
    statuses = relaxation.statuses.data()
    for word in range(own // STATUSES_PER_WORD + 1):
        first = word * STATUSES_PER_WORD
        for k in range(min(STATUSES_PER_WORD, own - first)):
            statuses[first + k] = packed[word] >> 2 * k & 3
    for cut in range(relaxation.cut_ids.size()):
        if binary_search(tight, end, relaxation.cut_ids[cut]):
            statuses[own + cut] = AT_UPPER
    relaxation.lp.load_basis(relaxation.statuses)


@cython.cfunc
def _recall(relaxation: NodeLp, wanted: cython.p_const_int, count: cython.int) -> cython.void:
    """Bring back the retired cuts among these ids."""
    retired = relaxation.retired
    if retired.ids.empty():
        return
    present: vector[cython.int] = relaxation.cut_ids
    sort(present.begin(), present.end())
    rows: SparseMatrix = SparseMatrix()
    upper = cython.declare(vector[cython.double])
    ids = cython.declare(vector[cython.int])
    for k in range(count):
        line = retired.find(wanted[k])
        if line >= 0 and not binary_search(present.begin(), present.end(), wanted[k]):
            copy_line(retired.rows, line, rows)
            upper.push_back(retired.upper[line])
            ids.push_back(wanted[k])
    if rows.num_lines > 0:
        relaxation.recalls += rows.num_lines
        relaxation.add_cuts_as(rows, upper.data(), ids.data())
