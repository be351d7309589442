"""lpsolve: a mixed integer linear programming solver."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lpsolve.adapters.scipy_linprog import linprog as linprog
    from lpsolve.adapters.scipy_milp import milp as milp
    from lpsolve.analysis.explanation import Explanation as Explanation
    from lpsolve.analysis.explanation import explain as explain
    from lpsolve.analysis.objectives import Compromise as Compromise
    from lpsolve.analysis.objectives import Objective as Objective
    from lpsolve.analysis.objectives import solve_objectives as solve_objectives
    from lpsolve.analysis.repair import Repair as Repair
    from lpsolve.analysis.repair import relax as relax
    from lpsolve.analysis.restrictions import Conflict as Conflict
    from lpsolve.analysis.restrictions import Restriction as Restriction
    from lpsolve.analysis.sensitivity import Sensitivity as Sensitivity
    from lpsolve.analysis.sensitivity import sensitivity as sensitivity
    from lpsolve.engine.batch import solve_many as solve_many
    from lpsolve.engine.pipeline import solve as solve
    from lpsolve.engine.solver import Solver as Solver
    from lpsolve.errors import FileError as FileError
    from lpsolve.errors import LpSolveError as LpSolveError
    from lpsolve.errors import LpSolveWarning as LpSolveWarning
    from lpsolve.errors import ModelError as ModelError
    from lpsolve.errors import OptionError as OptionError
    from lpsolve.errors import ParseError as ParseError
    from lpsolve.errors import PluginError as PluginError
    from lpsolve.events import Incumbent as Incumbent
    from lpsolve.events import Progress as Progress
    from lpsolve.files import read as read
    from lpsolve.files import write as write
    from lpsolve.hookspecs import Plugin as Plugin
    from lpsolve.hookspecs import hookimpl as hookimpl
    from lpsolve.model import Indicator as Indicator
    from lpsolve.model import Matrix as Matrix
    from lpsolve.model import Model as Model
    from lpsolve.model import RowKind as RowKind
    from lpsolve.model import SosSet as SosSet
    from lpsolve.modeling.block import Block as Block
    from lpsolve.modeling.builder import ModelBuilder as ModelBuilder
    from lpsolve.modeling.expression import Constraint as Constraint
    from lpsolve.modeling.expression import Expression as Expression
    from lpsolve.modeling.expression import Variable as Variable
    from lpsolve.modeling.expression import variables_of as variables_of
    from lpsolve.options import Options as Options
    from lpsolve.parameters import Parameter as Parameter
    from lpsolve.result import Basis as Basis
    from lpsolve.result import BasisStatus as BasisStatus
    from lpsolve.result import Residuals as Residuals
    from lpsolve.result import Result as Result
    from lpsolve.result import Status as Status
    from lpsolve.result import Work as Work
else:
    # Each name is imported on first use. So a run pays only for what it needs, and the command
    # is in control, of Ctrl-C for one, before numpy loads.
    _NAMES_BY_MODULE = {
        "adapters.scipy_linprog": "linprog",
        "adapters.scipy_milp": "milp",
        "analysis.explanation": "Explanation explain",
        "analysis.objectives": "Compromise Objective solve_objectives",
        "analysis.repair": "Repair relax",
        "analysis.restrictions": "Conflict Restriction",
        "analysis.sensitivity": "Sensitivity sensitivity",
        "engine.batch": "solve_many",
        "errors": (
            "FileError LpSolveError LpSolveWarning ModelError OptionError ParseError PluginError"
        ),
        "events": "Incumbent Progress",
        "files": "read write",
        "hookspecs": "Plugin hookimpl",
        "model": "Indicator Matrix Model RowKind SosSet",
        "modeling.block": "Block",
        "modeling.builder": "ModelBuilder",
        "modeling.expression": "Constraint Expression Variable variables_of",
        "options": "Options",
        "engine.pipeline": "solve",
        "parameters": "Parameter",
        "result": "Basis BasisStatus Residuals Result Status Work",
        "engine.solver": "Solver",
    }
    _HOMES = {name: home for home, names in _NAMES_BY_MODULE.items() for name in names.split()}
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name == "adapters":
            return importlib.import_module("lpsolve.adapters")
        if name not in _HOMES:
            raise AttributeError(f"module 'lpsolve' has no attribute {name!r}")
        found = getattr(importlib.import_module(f"lpsolve.{_HOMES[name]}"), name)
        globals()[name] = found
        return found

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
