"""An unchecked answer on its way from a solver, through postsolve, to the check."""

from __future__ import annotations

import math
from dataclasses import dataclass

from lpsolve.model import Floats
from lpsolve.result import Basis, Status


@dataclass(frozen=True, eq=False)
class Solution:
    """An answer in the units of the model that was solved, which is always a minimisation.

    OPTIMAL and SUBOPTIMAL come with `x`; an LP optimum also with `duals` and `basis`. For a
    MIP those two belong to the LP that is left when its discrete choices are fixed.
    An INFEASIBLE LP comes with `farkas`: row multipliers y such that the largest value of
    (y @ matrix) @ x within the column bounds is below the smallest value of y @ activities
    within the row bounds. It is None where some lower bound simply exceeds its upper bound.
    UNBOUNDED comes with a feasible `x` and a `ray` along which the objective falls for ever.
    """

    status: Status
    x: Floats | None = None
    duals: Floats | None = None
    basis: Basis | None = None
    farkas: Floats | None = None
    ray: Floats | None = None
    best_bound: float = -math.inf  # proven by a tree search; includes the objective constant
    doubt: str = ""  # why a search that met no limit still could not finish
    others: tuple[Floats, ...] = ()  # the rest of a search's pool, best first
