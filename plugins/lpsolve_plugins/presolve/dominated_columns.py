"""-presolvecold: columns that another column beats.

One column dominates another if it costs no more, and is no worse in any row. Trading the worse
for the better then never hurts, so the worse goes to its lower bound if the better has no upper
bound. For binary columns it is enough that only one of the two can be one, or that the better
one, at one, leaves the worse nothing to do.

Gamrath, Koch, Martin, Miltenberger and Weninger, "Progress in presolving for mixed integer
programming", Math. Programming Computation 7 (2015).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import isfinite, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.workspace import Workspace
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace

WORK_PER_NONZERO = cython.declare(cython.longlong, 30)


class DominatedColumns(PresolvePass):
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        budget = workspace.work + WORK_PER_NONZERO * workspace.nonzeros
        pairs: ColumnPairs = ColumnPairs(workspace)
        for column in range(workspace.num_columns):
            if workspace.spend(1) or workspace.work > budget:
                break
            if workspace.columns.size(column) == 0 or workspace.guarded[column]:
                continue
            if isfinite(workspace.lower[column]) and pairs.is_beaten(column):
                workspace.pin_column(column, workspace.lower[column])
        return workspace.outcome()


@cython.final
@cython.cclass
class ColumnPairs:
    workspace: Workspace
    # By column, a bit for each row, modulo 64, that objects to its rising, and to its falling.
    hurts: vector[cython.ulonglong]
    helps: vector[cython.ulonglong]
    dense: vector[cython.double]  # the column at hand
    helped_rows: cython.int

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.dense.resize(workspace.num_rows)
        self.hurts.resize(workspace.num_columns)
        self.helps.resize(workspace.num_columns)
        columns = workspace.columns
        for column in range(workspace.num_columns):
            for entry in range(columns.start[column], columns.end[column]):
                row, value = columns.index[entry], columns.value[entry]
                bit: cython.ulonglong = 1
                bit <<= row % 64
                self.hurts[column] |= bit if workspace.locks(row, value, True) else 0
                self.helps[column] |= bit if workspace.locks(row, value, False) else 0

    @cython.cfunc
    def is_beaten(self, worse: cython.int) -> cython.bint:
        workspace, rows, columns = self.workspace, self.workspace.rows, self.workspace.columns
        # A better column stands in every row that the worse one helps, so search the shortest.
        anchor: cython.int = -1
        self.helped_rows = 0
        for entry in range(columns.start[worse], columns.end[worse]):
            row: cython.int = columns.index[entry]
            self.dense[row] = columns.value[entry]
            if workspace.locks(row, columns.value[entry], False):
                self.helped_rows += 1
                if anchor < 0 or rows.size(row) < rows.size(anchor):
                    anchor = row
        beaten: cython.bint = False
        for entry in range(columns.start[worse], columns.end[worse]):
            if not beaten and (anchor < 0 or anchor == columns.index[entry]):
                beaten = self.search_row(columns.index[entry], worse)
        for entry in range(columns.start[worse], columns.end[worse]):
            self.dense[columns.index[entry]] = 0.0
        return beaten

    @cython.cfunc
    def search_row(self, row: cython.int, worse: cython.int) -> cython.bint:
        workspace, rows = self.workspace, self.workspace.rows
        workspace.work += rows.size(row)
        for entry in range(rows.start[row], rows.end[row]):
            better: cython.int = rows.index[entry]
            if self.hurts[better] & ~self.hurts[worse] or self.helps[worse] & ~self.helps[better]:
                continue
            saving = workspace.cost[worse] - workspace.cost[better]
            if saving < 0.0 or (saving == 0.0 and workspace.keep_ties) or better == worse:
                continue
            if workspace.guarded[better] or workspace.integer[better] > workspace.integer[worse]:
                continue
            has_room: cython.bint = isinf(workspace.upper[better])
            if not (has_room or (workspace.is_binary(better) and workspace.is_binary(worse))):
                continue
            if self.dominates(better) and (has_room or self.never_needs_both(better, worse)):
                return True
        return False

    @cython.cfunc
    def dominates(self, better: cython.int) -> cython.bint:
        workspace, columns = self.workspace, self.workspace.columns
        workspace.work += columns.size(better)
        matched: cython.int = 0
        for entry in range(columns.start[better], columns.end[better]):
            row: cython.int = columns.index[entry]
            change = columns.value[entry] - self.dense[row]
            if change != 0.0 and workspace.locks(row, change, True):
                return False
            matched += self.dense[row] != 0.0 and workspace.locks(row, self.dense[row], False)
        return matched == self.helped_rows

    @cython.cfunc
    def never_needs_both(self, better: cython.int, worse: cython.int) -> cython.bint:
        workspace, columns = self.workspace, self.workspace.columns
        cost: cython.double = workspace.cost[worse]
        is_idle: cython.bint = cost > 0.0 or (cost == 0.0 and not workspace.keep_ties)
        for entry in range(columns.start[better], columns.end[better]):
            row, value = columns.index[entry], columns.value[entry]
            if value * self.dense[row] <= 0.0:
                continue
            # Mirrored where the coefficients are negative. Both columns are at zero in the gaps.
            rising: cython.bint = value > 0.0
            sign = 1.0 if rising else -1.0
            excess = sign * (workspace.gap(row, not rising, rising).high + value + self.dense[row])
            if workspace.is_clear_violation(row, excess, workspace.peak[2 * row + (not rising)]):
                return True
            spare = doubts.difference(
                workspace.gap(row, not rising, not rising), doubts.stated(-value)
            )
            is_idle = is_idle and sign * spare.high + doubts.slip(value) >= spare.doubt
        return is_idle
