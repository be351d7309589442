"""The plugin: sparse LU factors of the basis, and the decisions on when to make new ones.

`factorize` takes the singletons (pivots.py), eliminates the nucleus (nucleus.py, dense_kernel.py)
and assembles L and U (factors.py), which then serve the solves and take the updates.

`save` copies nothing. `restore` undoes the updates since, and a `factorize` in between works on a
second set of factors.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

from lpsolve.options import Options
from lpsolve.parameters import Parameter

if TYPE_CHECKING:
    from lpsolve.interfaces.factorization import Factorization
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve_bfp_lusol.dense_kernel import DenseKernel
    from lpsolve_bfp_lusol.factors import Factors
    from lpsolve_bfp_lusol.invariants import broken_invariant, reproduces
    from lpsolve_bfp_lusol.nucleus import Nucleus
    from lpsolve_bfp_lusol.work_vector import Packed
else:
    from cython.cimports.lpsolve.interfaces.factorization import Factorization
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector
    from cython.cimports.lpsolve_bfp_lusol.dense_kernel import DenseKernel
    from cython.cimports.lpsolve_bfp_lusol.factors import Factors
    from cython.cimports.lpsolve_bfp_lusol.invariants import broken_invariant, reproduces
    from cython.cimports.lpsolve_bfp_lusol.nucleus import Nucleus
    from cython.cimports.lpsolve_bfp_lusol.work_vector import Packed

MAX_UPDATES = Parameter(
    "lusol.max_updates",
    int,
    250,  # the manual's interval for LUSOL
    "The most updates between two factorizations, unless -r is given",
    least=1,
    most=2**31 - 1,
)
# The usual compromise between fill and stability, and the strictest that still leaves a choice.
USUAL_THRESHOLD = 0.1
STRICTEST_THRESHOLD = 0.9
# The passes over the basis and its factors, in operations for each row and for each entry.
ROW_WORK = cython.declare(cython.int, 10)
ENTRY_WORK = cython.declare(cython.int, 4)
WORK_BETWEEN_POLLS = cython.declare(cython.longlong, 2_000_000)
# A fresh start costs this many times the counted work: its operations are slower than those of a
# solve, and the simplex method also recomputes its values.
RESTART_COST = cython.declare(cython.double, 3.0)


@cython.final
@cython.cclass
class Lusol(Factorization):
    parameters = (MAX_UPDATES,)

    factors: Factors
    spare: Factors
    nucleus: Nucleus
    dense_kernel: DenseKernel

    spike: Packed
    has_spike: cython.bint
    row_operation: Packed
    leaving_position: cython.int  # that `row_operation` belongs to, or negative

    saved: Factors  # one of the two, or None
    saved_updates: cython.int
    saved_burden: cython.double

    def __init__(self) -> None:
        self.default_max_updates = MAX_UPDATES.default
        self.factors, self.spare = Factors(), Factors()
        self.nucleus = Nucleus()
        self.nucleus.threshold = USUAL_THRESHOLD
        self.dense_kernel = DenseKernel()
        self.spike, self.row_operation = Packed(), Packed()

    @cython.ccall
    def configure(self, options: Options) -> cython.void:
        """Pivot more strictly as -trej rises above its default: three times for each decade."""
        caution = max(options.pivot_threshold / Options.pivot_threshold, 1.0)
        self.nucleus.threshold = min(USUAL_THRESHOLD * caution**0.5, STRICTEST_THRESHOLD)
        self.default_max_updates = MAX_UPDATES.value(options)

    @cython.ccall
    def factorize(self, basis: SparseMatrix) -> cython.void:
        if basis.num_lines != basis.width:
            raise ValueError("the basis is not square")
        assert not broken_invariant(self.factors), broken_invariant(self.factors)
        if self.factors is self.saved:
            self.factors, self.spare = self.spare, self.factors
        self._forget_iteration()
        factors, pivots, size = self.factors, self.factors.pivots, basis.num_lines
        factors.size = -1
        work: cython.longlong = basis.start[size]
        work = ENTRY_WORK * work + ROW_WORK * size
        pivots.find_singletons(basis)
        if pivots.count < size:
            self.nucleus.load(basis, pivots)
            while not self.nucleus.eliminate_while_sparse(WORK_BETWEEN_POLLS):
                self.poll()
            if self.nucleus.num_columns > 0:
                self.dense_kernel.finish(self.nucleus, self)
            work += self.nucleus.work
        if pivots.count < size:
            self._report_dependent_columns()
        else:
            factors.assemble(basis, self.nucleus.columns)
            assert not broken_invariant(factors), broken_invariant(factors)
            assert reproduces(factors, basis), "L U D is not the basis"
            self.nonzeros = factors.nonzeros
            work += ENTRY_WORK * factors.nonzeros
        factors.factorize_work = work
        self.work += work

    @cython.cfunc
    def _report_dependent_columns(self) -> cython.void:
        pivots = self.factors.pivots
        row: cython.int = 0
        for column in range(pivots.size):
            if pivots.slot_of_column[column] < 0:
                while pivots.slot_of_row[row] >= 0:
                    row += 1
                self.mark_dependent(column, row)
                row += 1

    @cython.ccall
    def ftran(self, rhs: SparseVector) -> cython.void:
        self.work += self.factors.ftran(rhs, None)

    @cython.ccall
    def ftran_entering(self, rhs: SparseVector) -> cython.void:
        self.work += self.factors.ftran(rhs, self.spike)
        self.has_spike = True

    @cython.ccall
    def btran(self, rhs: SparseVector) -> cython.void:
        self.work += self.factors.btran(rhs, None)

    @cython.ccall
    def btran_leaving(self, rhs: SparseVector) -> cython.void:
        position: cython.int = rhs.indices[0] if rhs.count == 1 else -1
        self.work += self.factors.btran(rhs, self.row_operation)
        self.leaving_position = position

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def update(self, position: cython.int, column: SparseVector) -> cython.bint:
        is_prepared: cython.bint = self.has_spike and position == self.leaving_position
        self._forget_iteration()
        if not is_prepared or position < 0 or column.size != self.factors.size:
            return False
        self.work += ENTRY_WORK * (self.spike.count + self.row_operation.count)
        return self.factors.update(
            position, column.values[position], self.spike, self.row_operation
        )

    @cython.cfunc
    @cython.exceptval(check=False)
    def _forget_iteration(self) -> cython.void:
        self.has_spike = False
        self.leaving_position = -1

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def is_worth_refactorizing(self) -> cython.bint:
        """The burden grows steadily, so the mean cost is least when it equals that of a restart."""
        return self.factors.update_burden > RESTART_COST * self.factors.factorize_work

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def save(self) -> cython.bint:
        if self.factors.size < 0:
            return False
        self.saved = self.factors
        self.saved_updates = self.factors.num_updates()
        self.saved_burden = self.factors.update_burden
        return True

    @cython.ccall
    def restore(self) -> cython.void:
        if self.saved is None:
            raise ValueError("no factors were saved")
        if self.factors is not self.saved:
            self.factors, self.spare = self.spare, self.factors
        self._forget_iteration()
        while self.factors.num_updates() > self.saved_updates:
            self.factors.undo_update()
        self.factors.update_burden = self.saved_burden
        self.nonzeros = self.factors.nonzeros
        assert not broken_invariant(self.factors), broken_invariant(self.factors)
