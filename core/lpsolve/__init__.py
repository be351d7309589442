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
    from lpsolve.files import read, write
    from lpsolve.pipeline import solve

# These names are imported on first use, so that a run pays only for what it needs.
_HOMES = {
    "read": "lpsolve.files",
    "solve": "lpsolve.pipeline",
    "write": "lpsolve.files",
}

__all__ = [
    "Basis",
    "BasisStatus",
    "FileError",
    "Incumbent",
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
    "Progress",
    "Residuals",
    "Result",
    "RowKind",
    "SosSet",
    "Status",
    "hookimpl",
    "read",
    "solve",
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
