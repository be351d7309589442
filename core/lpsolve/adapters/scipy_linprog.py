"""`linprog`, with the arguments and the result of the function of that name in scipy.optimize."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve.adapters.array_solving import WarmStart, solve_with
from lpsolve.adapters.highs_settings import METHODS
from lpsolve.adapters.scipy_common import OptimizeResult, as_model, as_settings, common_fields, warn
from lpsolve.adapters.scipy_guess import basis_at
from lpsolve.errors import ModelError, OptionError
from lpsolve.model import Floats, Matrix
from lpsolve.model_arrays import as_matrix, is_sparse, stacked
from lpsolve.result import Result

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

BAD_GUESS = {"status": 6, "message": "x0 is not a feasible point."}


def linprog(
    c: ArrayLike,
    A_ub: object = None,  # noqa: N803
    b_ub: ArrayLike | None = None,
    A_eq: object = None,  # noqa: N803
    b_eq: ArrayLike | None = None,
    bounds: object = (0, None),
    method: str = "highs",
    callback: Callable[[OptimizeResult], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult:
    """Minimise c @ x subject to A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds.

    `bounds` is one pair (min, max), or a pair for each variable, with None for no bound.
    `integrality` is as for `milp`. The result's `marginals` are duals and reduced costs.
    """
    method = method.lower()
    if method not in METHODS:
        raise OptionError(f"unknown method {method!r}; choose one of {', '.join(METHODS)}")
    if c is None:
        raise TypeError("c must hold numbers, not None")
    costs = _vector("c", c)
    if not len(costs):
        raise ModelError("c must not be empty")
    at_most, limits = _rows("ub", A_ub, b_ub, len(costs))
    equal, targets = _rows("eq", A_eq, b_eq, len(costs))
    column_bounds = _column_bounds(bounds, len(costs))
    guess = None if x0 is None else _vector("x0", x0, len(costs))
    if guess is not None and method != "revised simplex":
        warn("x0 is ignored: as in scipy, it needs the method 'revised simplex'", stacklevel=2)
        guess = None
    if method != "highs" and integrality is not None and np.any(integrality):
        warn("integrality is ignored: as in scipy, it needs the method 'highs'", stacklevel=2)
        integrality = None
    if not method.startswith("highs"):
        warnings.warn(f"scipy has deprecated the method {method!r}", DeprecationWarning, 2)
    elif callback is not None:
        raise NotImplementedError(f"the method {method!r} takes no callback; lpsolve.solve does")
    row_bounds = np.append(np.full(len(limits), -np.inf), targets), np.append(limits, targets)
    matrix = stacked([at_most, equal], len(costs))
    model = as_model(costs, matrix, row_bounds, column_bounds, integrality)
    settings = as_settings(options, method)
    basis = None if guess is None else basis_at(model, guess)
    if guess is not None and basis is None:
        nothing = dict.fromkeys(("x", "fun", "slack", "con"))
        return OptimizeResult(BAD_GUESS, success=False, nit=0, **nothing)
    report = _report(solve_with(model, settings, WarmStart(basis)), len(limits))
    if callback is not None and report.x is not None:
        callback(OptimizeResult(report, phase=2, complete=True))
    return report


def _numbers(name: str, values: object) -> Floats:
    """Here scipy raises TypeError for what is no array of numbers."""
    try:
        return np.array(values, np.float64)
    except ValueError as error:
        raise TypeError(f"{name} must be an array of numbers: {error}") from None


def _vector(name: str, values: object, length: int | None = None) -> Floats:
    vector = np.atleast_1d(_numbers(name, values).squeeze())
    if vector.ndim != 1 or length not in (None, len(vector)):
        wanted = "one dimension" if length is None else f"length {length}"
        raise ModelError(f"{name} must have {wanted}, but has shape {vector.shape}")
    if not np.isfinite(vector).all():
        raise ModelError(f"{name} must be finite")
    return vector


def _rows(kind: str, entries: object, sides: object, num_columns: int) -> tuple[Matrix, Floats]:
    name = f"A_{kind}"
    if entries is not None and not is_sparse(entries):
        entries = _numbers(name, entries)
        if entries.ndim != 2:
            raise ModelError(f"{name} must have two dimensions, but has shape {entries.shape}")
    matrix = as_matrix(name, entries, num_columns)
    return matrix, _vector(f"b_{kind}", [] if sides is None else sides, matrix.num_rows)


def _column_bounds(bounds: object, length: int) -> tuple[Floats, Floats]:
    try:
        pairs = np.array([] if bounds is None else bounds, np.float64)
    except ValueError as error:
        raise ModelError(f"bounds must be pairs of numbers or None: {error}") from None
    if pairs.shape in ((0,), (1, 0)):
        pairs = np.array([0.0, np.inf])
    if pairs.shape not in ((length, 2), (2,), (1, 2), (2, 1)):
        raise ModelError(f"bounds must be one pair, or {length}, but has shape {pairs.shape}")
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (length, 2)).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)


def _report(result: Result, num_inequalities: int) -> OptimizeResult:
    model = result.model
    residuals: list[Floats | None] = [None] * 4
    marginals: list[Floats | None] = [None] * 4
    if result.has_solution:
        slack = model.row_upper - result.row_values
        to_bounds = result.x - model.column_lower, model.column_upper - result.x
        residuals = [*np.split(slack, [num_inequalities]), *to_bounds]
    if len(result.reduced_costs):
        of_bounds = np.maximum(result.reduced_costs, 0.0), np.minimum(result.reduced_costs, 0.0)
        marginals = [*np.split(result.duals, [num_inequalities]), *of_bounds]
    report = common_fields(result)
    pushes = sum(each.successes for each in result.work if each.name == "crossover")
    report.update(slack=residuals[0], con=residuals[1], nit=result.iterations, crossover_nit=pushes)
    for k, name in enumerate(("ineqlin", "eqlin", "lower", "upper")):
        report[name] = OptimizeResult(residual=residuals[k], marginals=marginals[k])
    if result.has_solution and model.is_lp:
        report.update(mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
    return report
