"""The solver behind the interfaces of scipy.optimize, CVXPY, linopy, PuLP and Pyomo."""

import importlib
from types import ModuleType


def __getattr__(name: str) -> ModuleType:
    """So that `import lpsolve` is enough for `lpsolve.adapters.cvxpy.LpSolve()`."""
    if name not in ("cvxpy", "linopy", "pulp", "pyomo"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(f"{__name__}.{name}")
