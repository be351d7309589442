"""Reads what a plugin has written into fields that only compiled code can see."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from lpsolve.interfaces.branching import BranchingCandidates
    from lpsolve.interfaces.separator import CutSink
    from lpsolve.model import Floats, Matrix
    from lpsolve.native.arrays import doubles_array
else:
    from cython.cimports.lpsolve.interfaces.branching import BranchingCandidates
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve.native.arrays import doubles_array


def cuts_in(sink: CutSink) -> tuple[Matrix, Floats]:
    """The cuts, as the columns of a matrix, and their upper bounds."""
    count: cython.size_t = sink.upper.size()
    return sink.rows.to_matrix(), doubles_array(sink.upper.data(), count)


def scores_of(candidates: BranchingCandidates) -> Floats:
    return doubles_array(candidates.scores.data(), candidates.scores.size())
