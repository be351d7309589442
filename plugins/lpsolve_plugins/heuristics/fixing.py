"""The steps that several heuristics share: fixing columns with propagation, and finishing off."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search import SearchView
    from lpsolve.native.arrays import load_doubles, load_ints
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.arrays import load_doubles, load_ints

COMPLETION_ITERATIONS = 10_000
COLUMNS_BETWEEN_CHECKS = cython.declare(cython.int, 64)
# What the numpy calls around a round of fixing cost, in the units of `work`.
CALL_WORK = cython.declare(cython.int, 50_000)
CALL_WORK_PER_COLUMN = cython.declare(cython.int, 60)


def fix_in_order(view: SearchView, columns: ArrayLike, targets: ArrayLike) -> bool:
    """Fix each integer column as near to its target as is left, or else one step beside that.

    False if neither will do for some column; those before it stay fixed.
    """
    return not fix_past_conflicts(view, columns, targets, 1)


def fix_past_conflicts(
    view: SearchView, columns: ArrayLike, targets: ArrayLike, most: cython.int
) -> list[int]:
    """The same, but it passes over the columns that fail, until `most` have. Returns those.

    The column at which the budget runs out counts as failed.
    """
    order = cython.declare(vector[cython.int])
    wanted = cython.declare(vector[cython.double])
    load_ints(order, columns)
    load_doubles(wanted, targets)
    view.work += CALL_WORK + CALL_WORK_PER_COLUMN * order.size()
    bounds = view.local_bounds
    failed: list[int] = []
    for k in range(order.size()):
        column = order[k]
        if k % COLUMNS_BETWEEN_CHECKS == 0 and view.should_stop():
            return [*failed, column]
        lower, upper = bounds.lower[column], bounds.upper[column]
        value = min(max(wanted[k], lower), upper)
        if lower < upper and not _try(view, column, value):
            beside = value + 1 if value < upper else value - 1
            if not _try(view, column, beside):
                failed.append(column)
                if len(failed) == most:
                    break
    return failed


@cython.cfunc
def _try(view: SearchView, column: cython.int, value: cython.double) -> cython.bint:
    mark = view.mark()
    if view.restrict(column, value, value):
        return True
    view.backtrack(mark)
    return False


def complete(view: SearchView) -> bool:
    """With all integer columns fixed, find the others and submit. True for a new incumbent."""
    if np.all(view.problem.model.integer):
        return view.submit(view.get_local_bounds()[0])
    if not view.solve_lp(COMPLETION_ITERATIONS):
        return False
    return view.submit(view.get_values()[: view.problem.num_columns])
