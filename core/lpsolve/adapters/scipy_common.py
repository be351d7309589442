"""What `milp` and `linprog` share: kinds of variable, options, statuses and the result type."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from lpsolve.adapters.array_solving import relative_gap, representable
from lpsolve.adapters.highs_settings import METHODS, Settings, is_known
from lpsolve.adapters.settings import is_parameter
from lpsolve.errors import ModelError, OptionError
from lpsolve.model import Floats, Matrix, Model
from lpsolve.model_arrays import as_floats, is_sparse
from lpsolve.registry.parameters import check_parameters
from lpsolve.result import Result, Status

# The bits of scipy's `integrality`.
INTEGER, SEMICONTINUOUS = 1, 2
# Programs test how a message opens, so these open as scipy's do.
STATUSES = {
    Status.OPTIMAL: (0, "Optimization terminated successfully."),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
    Status.ACCURACY: (4, "No answer passed the check."),
}
LIMIT_REACHED = 1
LIMITS = {
    "timeout": "Time limit reached.",
    "iteration_limit": "Iteration limit reached.",
    "node_limit": "Iteration limit reached. It is the limit on nodes.",
    None: "The search ended early.",
}


class OptimizeResult(dict[str, Any]):
    """A dict whose keys are attributes too, like the class of this name in scipy.optimize."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: object) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)


def broadcast(name: str, values: object, length: int) -> Floats:
    if is_sparse(values):
        raise ModelError(f"{name} must be dense")
    array = as_floats(name, values)
    if array.shape not in ((), (1,), (length,)):
        raise ModelError(f"{name} must be one value, or {length}, but has shape {array.shape}")
    return np.broadcast_to(array, length)


def as_model(
    costs: Floats,
    matrix: Matrix,
    row_bounds: tuple[Floats, Floats],
    column_bounds: tuple[Floats, Floats],
    integrality: object,
) -> Model:
    kinds = broadcast("integrality", 0 if integrality is None else integrality, len(costs))
    if not ((kinds >= 0) & (kinds < 4)).all():
        raise ModelError("integrality must hold 0, 1, 2 or 3")
    lower, upper = representable(*column_bounds)
    return Model.from_arrays(
        costs,
        matrix,
        *representable(*row_bounds),
        column_lower=lower,
        column_upper=upper,
        integer=kinds.astype(np.int8) & INTEGER,
        semicontinuous=kinds.astype(np.int8) & SEMICONTINUOUS,
    )


def as_settings(options: Mapping[str, Any] | None, method: str = "highs") -> Settings:
    """scipy answers a bad option with a warning, and goes on without it."""
    given = dict(options or {})
    if unknown := {name: given.pop(name) for name in list(given) if not is_known(name)}:
        warn(f"Unrecognized options detected: {unknown}. They are ignored.", stacklevel=3)
    settings = Settings().changed(METHODS[method])
    for name in sorted(given, key=lambda name: (name != "flags", is_parameter(name))):
        try:
            changed = settings.changed({name: given[name]})
            if is_parameter(name):  # these come last, since another option may choose the plugin
                check_parameters(changed.options)
            settings = changed
        except OptionError as error:
            warn(f"The option {name} is ignored: {error}", stacklevel=3)
    return settings


def warn(message: str, stacklevel: int) -> None:
    from lpsolve.adapters.scipy_warning import IgnoredArgumentWarning

    warnings.warn(message, IgnoredArgumentWarning, stacklevel + 1)


def common_fields(result: Result) -> OptimizeResult:
    status, message = STATUSES.get(result.status, (LIMIT_REACHED, LIMITS[result.limit]))
    searched = result.has_solution and not result.model.is_lp
    return OptimizeResult(
        status=status,
        success=status == 0,
        message=f"{message} {result.message}".strip(),
        x=result.x if result.has_solution else None,
        fun=result.objective if result.has_solution else None,
        mip_node_count=result.nodes if searched else None,
        mip_dual_bound=result.best_bound if searched else None,
        mip_gap=relative_gap(result) if searched else None,
    )
