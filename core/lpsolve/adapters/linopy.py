"""A solver for linopy, and so for PyPSA: `solve(model)`, or `solver_name=register()`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

try:
    import linopy
    from linopy import constants, solvers
    from linopy.common import values_to_lookup_array
    from linopy.constants import TerminationCondition
    from linopy.solvers import SolverFeature
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}. This adapter needs linopy: pip install linopy", name=error.name
    ) from None

from lpsolve.adapters.array_solving import COLD, WarmStart, relative_gap, representable, solve_with
from lpsolve.adapters.highs_settings import Settings
from lpsolve.adapters.linopy_files import read_start, write_answer
from lpsolve.model import Floats, Indicator, Model, SosSet
from lpsolve.model_arrays import as_matrix, stacked
from lpsolve.result import Result, Status

NAME = "lpsolve"
CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.optimal,
    Status.INFEASIBLE: TerminationCondition.infeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.ACCURACY: TerminationCondition.internal_solver_error,
}
LIMITS = {
    "timeout": TerminationCondition.time_limit,
    "iteration_limit": TerminationCondition.iteration_limit,
    "node_limit": TerminationCondition.terminated_by_limit,
    None: TerminationCondition.terminated_by_limit,
}


def solve(model: linopy.Model, **arguments: Any) -> tuple[str, str]:
    """Solve a model, fill in its solution and duals, and return its status and condition.

    The arguments are those of `linopy.Model.solve`, options included.
    """
    if not isinstance(model, linopy.Model):
        raise TypeError(f"model must be a linopy.Model, not {type(model).__name__}")
    return model.solve(register(), **{"io_api": "direct", **arguments})


def register() -> str:
    """Add this solver to linopy's, after the others, and return its name: "lpsolve"."""
    names = solvers.SolverName
    if LpSolve.__name__ not in names.__members__:
        # linopy has no hook for this. It finds a solver's class through an enum of names.
        member = object.__new__(names)
        member._name_, member._value_ = LpSolve.__name__, NAME
        names._member_map_[member.name] = names._value2member_map_[NAME] = member
        setattr(solvers, member.name, LpSolve)
        solvers._SOLVER_PROBE_ORDER += (NAME,)
        solvers.available_solvers.refresh()
        solvers.licensed_solvers.refresh()
    return NAME


class LpSolve(solvers.Solver[None]):
    """`solver_model` is the `lpsolve.Model`, and `result` the last `lpsolve.Result`.

    A solver that is used again, on a model of the same size, starts from that result.
    """

    display_name: ClassVar[str] = NAME
    features: ClassVar[frozenset[SolverFeature]] = frozenset(
        {
            SolverFeature.INTEGER_VARIABLES,
            SolverFeature.SEMI_CONTINUOUS_VARIABLES,
            SolverFeature.SOS_CONSTRAINTS,
            SolverFeature.INDICATOR_CONSTRAINTS,
            SolverFeature.DIRECT_API,
            SolverFeature.LP_FILE_NAMES,
            SolverFeature.SOLUTION_FILE_NOT_NEEDED,
            SolverFeature.MIP_DUAL_BOUND_REPORT,
        }
    )
    result: Result | None = None

    def __post_init__(self) -> None:
        register()
        super().__post_init__()

    @classmethod
    def is_available(cls) -> bool:  # type: ignore[override]
        return True

    def _build_file(self, **build_kwargs: Any) -> None:
        """The file is for the user to keep. The numbers come straight from the model."""
        explicit = build_kwargs.get("explicit_coordinate_names", False)
        super()._build_file(**build_kwargs)
        self._build_direct(set_names=True, explicit_coordinate_names=explicit)

    def _build_direct(self, *, set_names: bool, **build_kwargs: Any) -> None:
        assert self.model is not None
        self.solver_model, self.sense = _as_model(self.model), self.model.sense
        self._cache_model_labels(self.model)
        explicit = build_kwargs.get("explicit_coordinate_names", False)
        if set_names or explicit:
            name_columns, name_rows = linopy.io.get_printers_scalar(self.model, explicit)
            self.solver_model = replace(
                self.solver_model,
                column_names=tuple(name_columns(self._vlabels)),
                row_names=(*name_rows(self._clabels), *[""] * len(self.solver_model.indicators)),
            )

    def _run_direct(
        self,
        solution_fn: Path | None = None,
        log_fn: Path | None = None,
        warmstart_fn: Path | None = None,
        basis_fn: Path | None = None,
        **unused: Any,  # `env`, which holds other solvers' licences
    ) -> constants.Result:
        model = self.solver_model
        settings = Settings(log_file=log_fn).changed(self.options)
        start = self._last_start() if warmstart_fn is None else read_start(warmstart_fn, model)
        result = self.result = solve_with(model, settings, start)
        for path in (solution_fn, basis_fn):
            if path is not None:
                write_answer(path, result)
        solution = constants.Solution()
        if result.has_solution:
            primal = _by_label(result.x, self._vlabels, self._n_vars)
            dual = _by_label(result.duals, self._clabels, self._n_cons)
            solution = constants.Solution(primal, dual, result.objective)
        return self._make_result(_status(result), solution, model, _report(result))

    def _last_start(self) -> WarmStart:
        if self.result is None:
            return COLD
        old, new = self.result.model, self.solver_model
        fits = (old.num_rows, old.num_columns) == (new.num_rows, new.num_columns)
        return WarmStart.left_by(self.result) if fits else COLD


def _as_model(model: linopy.Model) -> Model:
    arrays = model.matrices
    is_binary = arrays.vtypes == "B"
    lower, upper = representable(
        np.where(is_binary, np.maximum(arrays.lb, 0), arrays.lb),
        np.where(is_binary, np.minimum(arrays.ub, 1), arrays.ub),
    )
    blocks = [as_matrix("A", block, len(lower)) for block in (arrays.A, arrays.indicator_A)]
    senses = np.append(arrays.sense, arrays.indicator_sense)
    sides = np.append(arrays.b, arrays.indicator_b)
    row_lower = np.where(senses == "<", -np.inf, sides)
    row_upper = np.where(senses == ">", np.inf, sides)
    switches = zip(arrays.indicator_binvar.tolist(), arrays.indicator_binval.tolist(), strict=True)
    return Model.from_arrays(
        arrays.c,
        stacked(blocks, len(lower)),
        *representable(row_lower, row_upper),
        column_lower=lower,
        column_upper=upper,
        integer=is_binary | (arrays.vtypes == "I"),
        semicontinuous=arrays.vtypes == "S",
        sos=[_as_set(k, *parts) for k, parts in enumerate(solvers._iter_sos_sets(model), 1)],
        indicators=[Indicator(row, *each) for row, each in enumerate(switches, len(arrays.b))],
        maximize=model.sense == "max",
    )


def _as_set(number: int, order: int, columns: Any, weights: Any) -> SosSet:
    return SosSet(f"SOS{number}", order, tuple(columns.tolist()), tuple(map(float, weights)))


def _by_label(values: Floats, labels: Any, size: int) -> Floats:
    """The rows of indicators come last, and have no labels."""
    return (
        values_to_lookup_array(values[: len(labels)], labels, size=size) if len(values) else values
    )


def _status(result: Result) -> constants.Status:
    status = constants.Status.from_termination_condition(
        CONDITIONS.get(result.status, LIMITS[result.limit])
    )
    if status.is_ok and not result.has_solution:  # "ok" makes PyPSA read the solution
        status.status = constants.SolverStatus.aborted
    status.legacy_status = f"{result.status.name} {result.message}".strip()
    return status


def _report(result: Result) -> constants.SolverReport:
    report = constants.SolverReport(runtime=result.seconds, simplex_iterations=result.iterations)
    if result.has_solution:
        report.mip_gap, report.dual_bound = relative_gap(result), result.best_bound
    return report
