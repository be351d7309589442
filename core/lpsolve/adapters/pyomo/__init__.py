"""Solvers for Pyomo. Import this package, and both of Pyomo's factories find "lpsolve"."""

# mypy: disable-error-code="import-untyped"

import pyomo.environ as pyo
from pyomo.version import version_info

from lpsolve.adapters.pyomo.classic import LpSolve

__all__ = ["LpSolve"]

# Up to this release, the names in pyomo.contrib.solver kept changing.
_FIRST_WITH_PERSISTENT = (6, 11)

pyo.SolverFactory.register(LpSolve.name, doc="The lpsolve MILP solver, in this process")(LpSolve)

if version_info >= _FIRST_WITH_PERSISTENT:
    from pyomo.contrib.solver.common.factory import SolverFactory

    from lpsolve.adapters.pyomo.persistent import LpSolvePersistent

    __all__ += ["LpSolvePersistent"]
    SolverFactory.register(
        LpSolve.name, legacy_name="lpsolve_v2", doc="The lpsolve MILP solver, kept warm"
    )(LpSolvePersistent)
