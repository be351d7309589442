"""Lets a pass propagate bounds as the tree search does, on a copy of the workspace."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.interfaces.search_problem import Problem
    from lpsolve.native import sums
    from lpsolve.native.arrays import doubles_array
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.interfaces.search_problem import Problem
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.arrays import doubles_array
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A contradiction must exceed the doubt and the tolerance by this factor.
CLEAR_FACTOR = cython.declare(cython.double, 10.0)
# Presolve propagates seldom, so it can follow smaller gains than the search does.
WORTHWHILE_SHARE = cython.declare(cython.double, 0.95)
LARGEST_NEW_BOUND = cython.declare(cython.double, 1e7)
# A domain counts about this much work for each entry that it looks at; a workspace counts one.
WORK_PER_ENTRY = cython.declare(cython.longlong, 4)
# Rows can tighten each other's columns for ever, so a propagation ends after this many sweeps.
MOST_SWEEPS = cython.declare(cython.longlong, 20)


def domain_of(workspace: Workspace) -> Domain:
    lower = doubles_array(workspace.lower.data(), workspace.num_columns)
    upper = doubles_array(workspace.upper.data(), workspace.num_columns)
    domain: Domain = Domain(_constraints_of(workspace), lower, upper, True)
    domain.worthwhile_share = WORTHWHILE_SHARE
    domain.is_precise = True  # whole data must give whole bounds, which become coefficients
    domain.most_work = MOST_SWEEPS * WORK_PER_ENTRY * (workspace.nonzeros + workspace.num_rows + 1)
    for side in range(2 * workspace.num_rows):
        if isfinite(domain.limit[side]):
            # Earlier reductions have left errors in the row that the domain knows nothing of.
            doubt = workspace.rounding_error(side % workspace.num_rows, side >= workspace.num_rows)
            domain.limit[side] = sums.add_up(domain.limit[side], doubt)
            domain.tolerance[side] = CLEAR_FACTOR * (workspace.tolerance + doubt)
    return domain


@cython.cfunc
def _constraints_of(workspace: Workspace) -> Problem:
    """Only the fields that a domain reads: a snapshot would cost more than the propagation."""
    problem: Problem = Problem.__new__(Problem)
    problem.num_rows, problem.num_columns = workspace.num_rows, workspace.num_columns
    problem.row_lower, problem.row_upper = workspace.row_lower, workspace.row_upper
    for row in range(workspace.num_rows):
        if not workspace.row_alive[row]:
            problem.row_lower[row], problem.row_upper[row] = -INFINITY, INFINITY
    problem.integer = workspace.integer
    problem.cost.resize(workspace.num_columns)
    problem.hole_lower = problem.hole_upper = problem.cost
    problem.discrete.resize(workspace.num_columns)
    problem.columns = SparseMatrix()
    columns, copy = workspace.columns, problem.columns
    copy.index.reserve(workspace.nonzeros)
    copy.value.reserve(workspace.nonzeros)
    for column in range(workspace.num_columns):
        if workspace.guarded[column]:
            problem.integer[column] = False
        for entry in range(columns.start[column], columns.end[column]):
            copy.add_entry(columns.index[entry], columns.value[entry])
        copy.end_line()
    return problem


def keep_integer_bounds(workspace: Workspace, domain: Domain) -> None:
    if domain.infeasible:
        workspace.declare_infeasible()
        return
    for column in range(workspace.num_columns):
        if workspace.column_alive[column] and domain.problem.integer[column]:
            lower, upper = domain.lower[column], domain.upper[column]
            lower = lower if fabs(lower) <= LARGEST_NEW_BOUND else workspace.lower[column]
            upper = upper if fabs(upper) <= LARGEST_NEW_BOUND else workspace.upper[column]
            workspace.set_column_bounds(column, lower, upper + 0.0)


def spend_work_of(workspace: Workspace, domain: Domain) -> cython.bint:
    work, domain.work = domain.work, 0
    return workspace.spend(1 + work // WORK_PER_ENTRY)
