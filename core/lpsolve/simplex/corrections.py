"""The solves of iterative refinement.

A residual is tiny, and a factorization drops what is tiny. So it is magnified to about one for
the solve.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isfinite

if TYPE_CHECKING:
    from lpsolve.simplex.resident_lp import ResidentLp
else:
    from cython.cimports.lpsolve.simplex.resident_lp import ResidentLp


def solve_for_values(lp: ResidentLp, residuals: cython.p_double) -> cython.bint:
    tableau = lp.simplex.state
    for row in range(lp.num_rows):
        residuals[row] /= lp.scale[lp.num_columns + row]
    size = _load_magnified(lp, residuals)
    if size == 0:
        return False
    tableau.factorization.ftran(tableau.scratch)
    for position in range(lp.num_rows):
        scale = size * lp.scale[tableau.basic[position]]
        residuals[position] = tableau.scratch.values[position] * scale
    return True


def solve_for_duals(lp: ResidentLp, residuals: cython.p_double) -> cython.bint:
    tableau = lp.simplex.state
    for position in range(lp.num_rows):
        residuals[position] *= lp.scale[tableau.basic[position]]
    size = _load_magnified(lp, residuals)
    if size == 0:
        return False
    tableau.factorization.btran(tableau.scratch)
    for row in range(lp.num_rows):
        residuals[row] = tableau.scratch.values[row] * size / lp.scale[lp.num_columns + row]
    return True


@cython.cfunc
def _load_magnified(lp: ResidentLp, residuals: cython.p_const_double) -> cython.double:
    """Returns what they were divided by; zero if there is nothing to solve, or nothing to use."""
    tableau = lp.simplex.state
    largest = 0.0
    for k in range(lp.num_rows):
        largest = max(largest, fabs(residuals[k]))
    if largest == 0 or not isfinite(largest) or not tableau.has_factors:
        return 0.0
    for k in range(lp.num_rows):
        tableau.scratch.values[k] = residuals[k] / largest
    tableau.scratch.reindex(0.0)
    return largest
