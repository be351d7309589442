"""Conflict constraints and branching records, which one search can take over from another.

Workers that each learnt only from their own nodes would need many more of them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

from lpsolve.mip.parallel.messages import Findings, Observations

if TYPE_CHECKING:
    from lpsolve.interfaces.search_history import Averages
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.mip.lp.retired_cuts import copy_line
    from lpsolve.model import Floats
    from lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.interfaces.search_history import Averages
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.mip.lp.retired_cuts import copy_line
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles, load_ints
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# A longer conflict seldom applies outside the subtree that it came from.
LONGEST_CONFLICT = cython.declare(cython.int, 12)
# A smaller rise of a count is rounding.
LEAST_COUNT = 1e-6


@cython.final
@cython.cclass
class Notebook:
    """Gives what a search has learnt since the last call of `begin`; at first, all of it."""

    state: NodeLp
    pool: SparseMatrix  # the conflicts; it is replaced when the stale ones are forgotten
    pool_size: cython.int
    totals: list[tuple[Floats, Floats]]

    def __init__(self, state: NodeLp) -> None:
        self.state = state
        self.pool = state.clauses.members
        nothing = np.zeros(2 * state.problem.num_columns)
        self.totals = [(nothing, nothing) for _ in self._records()]

    def begin(self) -> None:
        self.pool = self.state.clauses.members
        self.pool_size = self.pool.num_lines
        self.totals = [_totals(record) for record in self._records()]

    def findings(self, origin: str) -> Findings:
        observations = []
        for record, (old_sums, old_counts) in zip(self._records(), self.totals, strict=True):
            sums, counts = _totals(record)
            branches = np.flatnonzero(counts > old_counts + LEAST_COUNT)
            weights = (counts - old_counts)[branches]
            means = (sums - old_sums)[branches] / weights
            observations.append(Observations(branches, means, weights))
        return Findings(origin, self._new_conflicts().to_matrix(), observations)

    def take_over(self, findings: Findings) -> None:
        """At the root. The conflicts act from the next propagation on."""
        clauses = self.state.clauses
        conflicts: SparseMatrix = SparseMatrix()
        conflicts.load(findings.conflicts)
        for line in range(conflicts.num_lines):
            if clauses.is_full():
                clauses.forget_stale()
            copy_line(conflicts, line, clauses.members)
            clauses.clock += 1
            clauses.last_used.push_back(clauses.clock)
        for record, observations in zip(self._records(), findings.observations, strict=True):
            _observe(record, observations)

    @cython.cfunc
    def _new_conflicts(self) -> SparseMatrix:
        pool = self.state.clauses.members
        # Forgetting keeps the order, and a good half of a full pool.
        first: cython.int = self.pool_size if pool is self.pool else self.pool.num_lines // 2
        conflicts: SparseMatrix = SparseMatrix()
        conflicts.reset(2 * self.state.problem.num_columns)
        for line in range(first, pool.num_lines):
            if pool.start[line + 1] - pool.start[line] <= LONGEST_CONFLICT:
                copy_line(pool, line, conflicts)
        return conflicts

    @cython.cfunc
    def _records(self) -> list[Averages]:
        history = self.state.history
        return [history.gains, history.inferences, history.closures, history.settled]


@cython.cfunc
def _totals(record: Averages) -> tuple[Floats, Floats]:
    """The sum and the number of the observations of each branch."""
    counts = doubles_array(record.counts.data(), record.counts.size())
    return doubles_array(record.means.data(), record.means.size()) * counts, counts


@cython.cfunc
def _observe(record: Averages, observations: Observations) -> cython.void:
    branches = cython.declare(vector[cython.int])
    means = cython.declare(vector[cython.double])
    counts = cython.declare(vector[cython.double])
    load_ints(branches, observations.branches)
    load_doubles(means, observations.means)
    load_doubles(counts, observations.counts)
    for k in range(branches.size()):
        record.record(branches[k], means[k], counts[k])
