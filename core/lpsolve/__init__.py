"""lpsolve: a mixed integer linear programming solver."""

import importlib
from typing import TYPE_CHECKING

from lpsolve.errors import (
    FileError,
    LpSolveError,
    LpSolveWarning,
    ModelError,
    OptionError,
    ParseError,
    PluginError,
)
from lpsolve.events import Incumbent, Progress
from lpsolve.hookspecs import Plugin, hookimpl
from lpsolve.model import Matrix, Model, RowKind, SosSet
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus, Residuals, Result, Status

if TYPE_CHECKING:
    from lpsolve.adapters.scipy_linprog import linprog
    from lpsolve.adapters.scipy_milp import milp
    from lpsolve.analysis.explanation import Explanation, explain
    from lpsolve.analysis.restrictions import Conflict, Restriction
    from lpsolve.batch import solve_many
    from lpsolve.files import read, write
    from lpsolve.modeling.builder import ModelBuilder
    from lpsolve.modeling.expression import Constraint, Expression, Variable
    from lpsolve.pipeline import solve
    from lpsolve.solver import Solver

# These names are imported on first use, so that a run pays only for what it needs.
_HOMES = {
    "Conflict": "lpsolve.analysis.restrictions",
    "Constraint": "lpsolve.modeling.expression",
    "Explanation": "lpsolve.analysis.explanation",
    "Expression": "lpsolve.modeling.expression",
    "ModelBuilder": "lpsolve.modeling.builder",
    "Restriction": "lpsolve.analysis.restrictions",
    "Solver": "lpsolve.solver",
    "Variable": "lpsolve.modeling.expression",
    "explain": "lpsolve.analysis.explanation",
    "linprog": "lpsolve.adapters.scipy_linprog",
    "milp": "lpsolve.adapters.scipy_milp",
    "read": "lpsolve.files",
    "solve": "lpsolve.pipeline",
    "solve_many": "lpsolve.batch",
    "write": "lpsolve.files",
}

__all__ = [
    "Basis",
    "BasisStatus",
    "Conflict",
    "Constraint",
    "Explanation",
    "Expression",
    "FileError",
    "Incumbent",
    "LpSolveError",
    "LpSolveWarning",
    "Matrix",
    "Model",
    "ModelBuilder",
    "ModelError",
    "OptionError",
    "Options",
    "ParseError",
    "Plugin",
    "PluginError",
    "Progress",
    "Residuals",
    "Restriction",
    "Result",
    "RowKind",
    "Solver",
    "SosSet",
    "Status",
    "Variable",
    "explain",
    "hookimpl",
    "linprog",
    "milp",
    "read",
    "solve",
    "solve_many",
    "write",
]

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'lpsolve' has no attribute {name!r}")
        globals()[name] = found = getattr(importlib.import_module(_HOMES[name]), name)
        return found

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
