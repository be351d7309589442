"""The LP of a node, built afresh for when the resident one leaves the node undecided.

It has the same rows and columns, so that its multipliers serve the same proofs. But each column
is measured from its nearer bound, the fixed ones are emptied, and what is left is scaled by
itself. So no big M that is already decided takes part. Its optimum is then refined.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.mip.nesting import for_careful_lp
from lpsolve.model import Bools, Floats, Matrix, Model, row_kinds_from_bounds
from lpsolve.native.products import dot
from lpsolve.native.shifting import shift_rows
from lpsolve.result import Status
from lpsolve.simplex.refinement import Refinement
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.simplex.vertex import Vertex

if TYPE_CHECKING:
    from lpsolve.mip.lp.node_lp import NodeLp


@dataclass(frozen=True, eq=False)
class Restated:
    model: Model
    origins: Floats  # what each column is measured from


def solve_carefully(relaxation: NodeLp) -> None:
    """Raise the relaxation's bound as far as can be proven, and show any optimum in the view."""
    node = _restate(relaxation)
    lp = ResidentLp(node.model, for_careful_lp(relaxation.options), relaxation.monitor)
    lp.solve()
    solution = lp.solution()
    relaxation.prove_by(lp)
    if solution.status == Status.OPTIMAL and relaxation.bound <= relaxation.cutoff:
        refined = Refinement(Vertex(lp, node.model)).solution()
        solution = refined if refined.status == Status.OPTIMAL else solution
        relaxation.prove_by(lp)
    relaxation.show(None if solution.x is None else solution.x + node.origins)


def _restate(relaxation: NodeLp) -> Restated:
    model = relaxation.problem.model
    by_row, row_lower, row_upper = relaxation.get_lp_rows()
    lower, upper = relaxation.get_local_bounds()
    is_open = lower < upper
    origins = np.where(model.integer | ~is_open, np.clip(0.0, lower, upper), 0.0)
    matrix = _transposed(by_row, np.ones_like(is_open))
    row_lower, row_upper, _ = shift_rows(matrix, row_lower, row_upper, origins)
    plain = np.zeros_like(model.integer)
    restated = replace(
        model,
        objective=np.where(is_open, model.objective, 0.0),
        objective_constant=dot(model.objective, origins, model.objective_constant),
        matrix=_transposed(by_row, is_open),
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=row_kinds_from_bounds(row_lower, row_upper),
        row_names=(),
        column_lower=lower - origins,
        column_upper=upper - origins,
        integer=plain,
        semicontinuous=plain,
        sos=(),
    )
    return Restated(restated, origins)


def _transposed(by_row: Matrix, is_kept: Bools) -> Matrix:
    """The rows as a matrix by columns, in which those that are not kept are empty."""
    entries = np.flatnonzero(is_kept[by_row.index])
    entries = entries[np.argsort(by_row.index[entries], kind="stable")]
    lengths = np.bincount(by_row.index[entries], minlength=by_row.num_rows)
    start = np.append(0, np.cumsum(lengths)).astype(np.int32)
    return Matrix(by_row.num_columns, start, by_row.entry_columns()[entries], by_row.value[entries])
