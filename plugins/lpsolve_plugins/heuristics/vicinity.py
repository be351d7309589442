"""Finds the columns that the rows tie most closely to some others."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, sqrt
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.queue import priority_queue
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats
    from lpsolve.native.arrays import doubles_array, load_ints
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_ints

WORK_PER_ENTRY = 30


def distances(view: SearchView, sources: ArrayLike) -> Floats:
    """By column: the shortest way from a source through rows; infinite if there is none.

    A long row ties its columns loosely, so it counts as a long way. Some noise varies the answers.
    """
    rows, columns = view.problem.rows, view.problem.columns
    starts = cython.declare(vector[cython.int])
    found = cython.declare(vector[cython.double])
    is_passed = cython.declare(vector[cython.schar])
    queue = cython.declare(priority_queue[pair[cython.double, cython.int]])  # by negated distance
    load_ints(starts, sources)
    found.assign(columns.num_lines, INFINITY)
    is_passed.assign(rows.num_lines, False)
    for k in range(starts.size()):
        found[starts[k]] = 0.0
        queue.push(pair[cython.double, cython.int](0.0, starts[k]))
    while not queue.empty():
        column: cython.int = queue.top().second
        queue.pop()
        for entry in range(columns.start[column], columns.start[column + 1]):
            row = columns.index[entry]
            if is_passed[row]:
                continue
            is_passed[row] = True
            first, last = rows.start[row], rows.start[row + 1]
            distance = found[column] + sqrt(last - first) * (0.5 + view.random.fraction())
            for other in range(first, last):
                if distance < found[rows.index[other]]:
                    found[rows.index[other]] = distance
                    queue.push(pair[cython.double, cython.int](-distance, rows.index[other]))
    view.work += WORK_PER_ENTRY * rows.index.size()
    return doubles_array(found.data(), found.size())
