"""Solves one LP from start to end."""

from __future__ import annotations

from lpsolve.model import Model
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Basis
from lpsolve.simplex.crash import crash_basis
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.solution import Solution


def solve_lp(
    model: Model, options: Options, monitor: Monitor, basis: Basis | None = None
) -> Solution:
    """Minimise, ignoring integer, semi-continuous and SOS restrictions."""
    monitor.phase = "simplex"
    lp = ResidentLp(model, options, monitor)
    start = basis or crash_basis(model, options)
    if start is not None:
        lp.set_basis(start)
    lp.solve()
    return lp.solution()
