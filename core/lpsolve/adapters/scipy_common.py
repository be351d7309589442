"""What `milp` and `linprog` share: kinds of variable, options, statuses and the result type."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lpsolve.display import result_summary
from lpsolve.engine import pipeline
from lpsolve.errors import ModelError, OptionError
from lpsolve.events import Progress
from lpsolve.model import Floats, Matrix, Model
from lpsolve.model_arrays import as_floats, is_sparse
from lpsolve.option_rules import RULES
from lpsolve.options import Options
from lpsolve.result import Result, Status

# The bits of scipy's `integrality`.
INTEGER, SEMICONTINUOUS = 1, 2
INFINITE_BOUND = 1e20  # from here on, scipy takes a bound for none
STATUSES = {
    Status.OPTIMAL: (0, "The solution is optimal."),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
    Status.ACCURACY: (4, "No answer passed the check."),
}
LIMIT_REACHED = (1, "A limit on time, iterations or nodes was reached.")
# scipy's options that set a field of `Options`.
FIELDS = {
    "time_limit": "timeout",
    "mip_rel_gap": "relative_gap",
    "primal_feasibility_tolerance": "primal_tolerance",
    "dual_feasibility_tolerance": "dual_tolerance",
}
OTHER_OPTIONS = ("disp", "presolve", "node_limit", "mip_max_nodes", "maxiter")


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


def solve_arrays(
    costs: Floats,
    matrix: Matrix,
    row_bounds: tuple[Floats, Floats],
    column_bounds: tuple[Floats, Floats],
    integrality: object,
    options: Mapping[str, Any] | None,
) -> Result:
    kinds = broadcast("integrality", 0 if integrality is None else integrality, len(costs))
    if not ((kinds >= 0) & (kinds < 4)).all():
        raise ModelError("integrality must hold 0, 1, 2 or 3")
    lower, upper = _representable(*column_bounds)
    model = Model.from_arrays(
        costs,
        matrix,
        *_representable(*row_bounds),
        column_lower=lower,
        column_upper=upper,
        integer=kinds.astype(np.int8) & INTEGER,
        semicontinuous=kinds.astype(np.int8) & SEMICONTINUOUS,
    )
    given = {key: value for key, value in (options or {}).items() if _is_usable(key, value)}
    iteration_limit = _limit(given, "maxiter")
    node_limit = min(_limit(given, "node_limit"), _limit(given, "mip_max_nodes"))

    def over_limit(progress: Progress) -> bool:
        return progress.iterations >= iteration_limit or progress.nodes >= node_limit

    result = pipeline.solve(model, _as_options(given), on_progress=over_limit)
    if given.get("disp"):
        print(result_summary(result))
    return result


def common_fields(result: Result) -> OptimizeResult:
    status, message = STATUSES.get(result.status, LIMIT_REACHED)
    searched = result.has_solution and not result.model.is_lp
    return OptimizeResult(
        status=status,
        success=status == 0,
        message=f"{message} {result.message}".strip(),
        x=result.x if result.has_solution else None,
        fun=result.objective if result.has_solution else None,
        mip_node_count=result.nodes if searched else None,
        mip_dual_bound=result.best_bound if searched else None,
        mip_gap=result.gap if searched else None,
    )


def _representable(lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """scipy calls a lower bound of plus infinity infeasible, where a Model refuses it."""
    empty = (lower >= INFINITE_BOUND) | (upper <= -INFINITE_BOUND)
    lower = np.where(lower <= -INFINITE_BOUND, -np.inf, lower)
    upper = np.where(upper >= INFINITE_BOUND, np.inf, upper)
    return np.where(empty, 1.0, lower), np.where(empty, -1.0, upper)


def _is_usable(key: str, value: object) -> bool:
    """scipy answers a number that is out of range with a warning, and takes the default."""
    rule = RULES.get(FIELDS.get(key, ""))
    if rule is None or not isinstance(value, int | float) or rule.holds(value):
        return value is not None
    warnings.warn(f"the option {key} must be {rule.wanted}; it is ignored", RuntimeWarning, 5)
    return False


def _limit(given: Mapping[str, Any], key: str) -> float:
    value = given.get(key, math.inf)
    if not isinstance(value, int | float | np.number) or not value >= 0:
        raise OptionError(f"the option {key} must be a number of zero or more, not {value!r}")
    return float(value)


def _as_options(given: Mapping[str, Any]) -> Options:
    if unknown := [key for key in given if key not in FIELDS and key not in OTHER_OPTIONS]:
        message = f"these options have no meaning here, and are ignored: {unknown}"
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    changes: dict[str, Any] = {FIELDS[key]: _limit(given, key) for key in given if key in FIELDS}
    if not given.get("presolve", True):
        changes["presolve"] = ()
    return replace(Options.fast(), **changes)
