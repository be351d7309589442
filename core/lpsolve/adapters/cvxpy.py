"""A solver for CVXPY: `problem.solve(solver=LpSolve())`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

try:
    from cvxpy import settings as keys
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers import utilities
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}. This adapter needs CVXPY: pip install cvxpy", name=error.name
    ) from None

from lpsolve.adapters.array_solving import COLD, WarmStart, relative_gap, representable, solve_with
from lpsolve.adapters.highs_settings import Settings
from lpsolve.files import write
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.result import Result, Status
from lpsolve.validation import as_options

NAME = "LPSOLVE"
# Any other status comes of a limit.
STATUSES = {
    Status.OPTIMAL: keys.OPTIMAL,
    Status.INFEASIBLE: keys.INFEASIBLE,
    Status.UNBOUNDED: keys.UNBOUNDED,
}
CITATION = "@misc{lpsolve,\n  title = {lpsolve: a mixed integer linear programming solver}\n}\n"


class LpSolve(ConicSolver):
    """Solves problems that reduce to an LP or a MIP, in this process.

    `options` take the place of `Options.fast()`. Keywords change them, here or in `problem.solve`.
    After a solve, `problem.solver_stats.extra_stats["result"]` is the `lpsolve.Result`.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def __init__(self, options: Options | None = None, **keywords: Any) -> None:
        super().__init__()
        first = Settings() if options is None else Settings(as_options(options))
        self._settings = first.changed(keywords)

    def __eq__(self, other: object) -> bool:
        """CVXPY keeps its compiled problem and the warm start only for an equal solver."""
        return type(other) is type(self) and self._settings == other._settings

    def __hash__(self) -> int:
        return hash(NAME)

    def name(self) -> str:
        return NAME

    def import_solver(self) -> None:
        """Nothing is left to import."""

    def cite(self, data: Mapping[str, Any]) -> str:
        return CITATION

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)  # type: ignore[no-untyped-call]
        data[keys.BOOL_IDX] = [int(place[0]) for place in problem.x.boolean_idx]
        data[keys.INT_IDX] = [int(place[0]) for place in problem.x.integer_idx]
        data[keys.OFFSET] = inverse_data[keys.OFFSET]  # a relative gap depends on it
        return data, inverse_data

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, Any] | None,
        solver_cache: dict[str, WarmStart] | None = None,
    ) -> Result:
        given = dict(solver_opts or {})
        given.pop("use_quad_obj", None)  # CVXPY's own, which it has heeded
        for group in ("highs_options", "scipy_options"):
            nested = given.pop(group, {})
            given = dict(**given, **nested)  # a TypeError for an option that is given twice
        model_file = given.pop("write_model_file", None)
        settings = replace(self._settings, to_console=verbose or self._settings.to_console)
        settings = settings.changed(given)
        model, variables = _as_model(data), data[keys.PARAM_PROB].variables
        if model_file is not None:
            write(replace(model, column_names=_column_names(variables)), model_file)
        cache = {} if solver_cache is None else solver_cache
        start = (cache.get(NAME) or _from_values(variables)) if warm_start else COLD
        result = solve_with(model, settings, start)
        if result.has_solution or result.basis is not None:
            cache[NAME] = WarmStart.left_by(result)
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Solution:
        result, model = solution, solution.model
        if result.status == Status.ACCURACY:
            raise SolverError(f"{NAME} found no answer that passed its check: {result.message}")
        status = STATUSES.get(result.status, keys.USER_LIMIT)
        statistics = _statistics(result)
        # As with CVXPY's other solvers, a MIP has no duals, and those of an infeasible LP prove it.
        multipliers = result.duals if result.has_solution else result.farkas
        duals = {}
        if model.is_lp and multipliers is not None and len(multipliers):
            rows = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(0.0 - multipliers, utilities.extract_dual_value, rows)
        if status not in keys.SOLUTION_PRESENT:
            return failure_solution(status, statistics, duals)
        # CVXPY wants values with the status of a limit, even if there are none.
        x = result.x if result.has_solution else np.full(model.num_columns, np.nan)
        return Solution(status, result.objective, {inverse_data[self.VAR_ID]: x}, duals, statistics)


def _as_model(data: Mapping[str, Any]) -> Model:
    """The rows are A @ x == b for the zero cone, which comes first, and then A @ x <= b."""
    costs, sides = data[keys.C], data[keys.B]
    is_equation = np.arange(len(sides)) < data[ConicSolver.DIMS].zero
    lower = _bounds(data[keys.LOWER_BOUNDS], -np.inf, len(costs))
    upper = _bounds(data[keys.UPPER_BOUNDS], np.inf, len(costs))
    binary = data[keys.BOOL_IDX]
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    lower, upper = representable(lower, upper)
    integer = np.zeros(len(costs), bool)
    integer[binary + data[keys.INT_IDX]] = True
    return Model.from_arrays(
        costs,
        data[keys.A],
        *representable(np.where(is_equation, sides, -np.inf), sides),
        column_lower=lower,
        column_upper=upper,
        integer=integer,
        objective_constant=float(data[keys.OFFSET]),
    )


def _bounds(given: Floats | None, default: float, length: int) -> Floats:
    return np.full(length, default) if given is None else np.array(given, np.float64)


def _column_names(variables: list[Any]) -> tuple[str, ...]:
    """CVXPY lays a variable out with its first index running fastest."""
    return tuple(
        variable.name() + "".join(f"[{index}]" for index in reversed(place))
        for variable in variables
        for place in np.ndindex(variable.shape[::-1])
    )


def _from_values(variables: list[Any]) -> WarmStart:
    """A start from the values that the user has given to variables."""
    values = utilities.stack_vals(variables, np.nan) if variables else np.empty(0)
    is_given = np.isfinite(values)
    return WarmStart(values=np.where(is_given, values, np.nan)) if is_given.any() else COLD


def _statistics(result: Result) -> dict[str, object]:
    extra: dict[str, object] = {"result": result}
    if not result.model.is_lp:
        extra["mip_node_count"], extra["mip_dual_bound"] = result.nodes, result.best_bound
        extra["mip_gap"] = relative_gap(result)
    return {
        keys.SOLVE_TIME: result.seconds,
        keys.NUM_ITERS: result.iterations,
        keys.EXTRA_STATS: extra,
    }
