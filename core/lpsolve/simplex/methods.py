"""Solves an LP by the method that the options choose."""

from __future__ import annotations

from lpsolve.model import Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Basis
from lpsolve.simplex.solve import solve_lp
from lpsolve.solution import Solution


def solve_by_method(
    model: Model, options: Options, monitor: Monitor, basis: Basis | None = None
) -> Solution:
    return solve_lp(model, options, monitor, basis)
