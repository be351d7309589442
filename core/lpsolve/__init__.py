"""lpsolve: a mixed integer linear programming solver."""

from lpsolve.errors import (
    FileError,
    LpSolveError,
    LpSolveWarning,
    ModelError,
    OptionError,
    ParseError,
    PluginError,
)
from lpsolve.hookspecs import Plugin, hookimpl
from lpsolve.model import Matrix, Model, RowKind, SosSet
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus, Result, Status

__all__ = [
    "Basis",
    "BasisStatus",
    "FileError",
    "LpSolveError",
    "LpSolveWarning",
    "Matrix",
    "Model",
    "ModelError",
    "OptionError",
    "Options",
    "ParseError",
    "Plugin",
    "PluginError",
    "Result",
    "RowKind",
    "SosSet",
    "Status",
    "hookimpl",
]
