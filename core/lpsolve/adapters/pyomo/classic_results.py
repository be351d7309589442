"""A `Result` as Pyomo's `SolverResults`, and the way from there into the model."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import logging
import math
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from lpsolve.adapters.pyomo.components import is_kernel
from lpsolve.adapters.pyomo.mirror import Mirror
from lpsolve.display import result_summary
from lpsolve.model import Floats
from lpsolve.result import Result, Status

STATUSES = {
    Status.OPTIMAL: (SolverStatus.ok, TerminationCondition.optimal),
    Status.SUBOPTIMAL: (SolverStatus.ok, TerminationCondition.feasible),
    Status.INFEASIBLE: (SolverStatus.warning, TerminationCondition.infeasible),
    Status.UNBOUNDED: (SolverStatus.warning, TerminationCondition.unbounded),
    Status.INTERRUPTED: (SolverStatus.aborted, TerminationCondition.userInterrupt),
    Status.TIMEOUT: (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
    Status.NO_SOLUTION_FOUND: (SolverStatus.aborted, TerminationCondition.noSolution),
    Status.ACCURACY: (SolverStatus.error, TerminationCondition.solverFailure),
}
LIMITS = {
    "timeout": TerminationCondition.maxTimeLimit,
    "node_limit": TerminationCondition.maxEvaluations,
    "iteration_limit": TerminationCondition.maxIterations,
}


def report(solver_name: str, result: Result, mirror: Mirror, with_slacks: bool) -> Any:
    results = SolverResults()
    solver = results.solver
    solver.name, solver.wallclock_time = solver_name, result.seconds
    solver.status, solver.termination_condition = STATUSES[result.status]
    if result.limit is not None:
        solver.status, solver.termination_condition = SolverStatus.aborted, LIMITS[result.limit]
    solver.termination_message = solver.message = result_summary(result).removeprefix("Result: ")
    solver.statistics.branch_and_bound.number_of_created_subproblems = result.nodes
    solver.statistics.black_box.number_of_iterations = result.iterations
    _describe(results.problem, result, mirror)
    if result.has_solution:
        solution, results._smap = _solution(result, mirror, with_slacks)
        results.solution.insert(solution)
    return results


def hand_over(results: Any, block: Any, load: bool) -> None:
    """Load the solution, or leave it in the state in which the user can."""
    has_solution = len(results.solution) > 0
    if is_kernel(block):
        if has_solution:
            results.solution(0).symbol_map = results._smap
        if load and has_solution:
            block.load_solution(results.solution(0))
        elif load:
            logging.getLogger("pyomo.solvers").error("No solution is available")
        return
    owner = recipient(block)
    for each in (block, owner):
        if not hasattr(each, "solutions"):
            each.solutions = ModelSolutions(each)
    # For an infeasible or unbounded model, loading gives Pyomo's usual warning.
    if load and (has_solution or results.solver.status == SolverStatus.warning):
        owner.solutions.load_from(results)
        results.solution.clear()


def recipient(block: Any) -> Any:
    """A part of a model that has no import suffixes of its own fills those of the whole."""
    if is_kernel(block) or import_suffixes(block) or block.parent_block() is None:
        return block
    return block.model()


def import_suffixes(block: Any) -> set[str]:
    suffixes = block.component_objects(pyo.Suffix, active=True, descend_into=False)
    return {suffix.local_name for suffix in suffixes if suffix.import_enabled()}


def _describe(problem: Any, result: Result, mirror: Mirror) -> None:
    model = result.model
    problem.name, problem.sense = model.name, pyo.maximize if model.maximize else pyo.minimize
    problem.number_of_objectives = int(mirror.objective is not None)
    problem.number_of_constraints, problem.number_of_variables = model.num_rows, model.num_columns
    problem.number_of_nonzeros = model.num_nonzeros
    binary = model.integer & (model.column_lower >= 0) & (model.column_upper <= 1)
    problem.number_of_binary_variables = int(binary.sum())
    problem.number_of_integer_variables = int(model.integer.sum())
    problem.number_of_continuous_variables = int((~model.integer).sum())
    if result.has_solution:
        problem.lower_bound, problem.upper_bound = sorted((result.objective, result.best_bound))
    elif math.isfinite(result.best_bound):
        setattr(problem, "upper_bound" if model.maximize else "lower_bound", result.best_bound)


def _solution(result: Result, mirror: Mirror, with_slacks: bool) -> tuple[Any, Any]:
    """Pyomo's `Solution`, and the map from its symbols to the components."""
    solution, symbols = Solution(), SymbolMap()
    solution.status = SolutionStatus.optimal
    if result.status != Status.OPTIMAL:
        solution.status = SolutionStatus.stoppedByLimit if result.limit else SolutionStatus.feasible
    solution.gap = abs(result.objective - result.best_bound)
    if mirror.objective is not None:
        label = mirror.new_label(mirror.objective, "o")
        symbols.addSymbol(mirror.objective, label)
        solution.objective[label] = {"Value": result.objective}
    of_columns = _entries(Value=result.x, Rc=result.reduced_costs)
    for j, (variable, label) in enumerate(mirror.columns.items()):
        if not variable.fixed:
            symbols.addSymbol(variable, label)
            solution.variable[label] = {name: values[j] for name, values in of_columns.items()}
    of_rows = _entries(Dual=result.duals, Slack=_slacks(result) if with_slacks else np.empty(0))
    for i, (constraint, label) in enumerate(mirror.rows.items()):
        symbols.addSymbol(constraint, label)
        if of_rows:
            solution.constraint[label] = {name: values[i] for name, values in of_rows.items()}
    return solution, symbols


def _entries(**arrays: Floats) -> dict[str, list[float]]:
    return {name: values.tolist() for name, values in arrays.items() if len(values)}


def _slacks(result: Result) -> Floats:
    """The bound less the activity. For a range, Pyomo's solvers take the further bound."""
    to_lower = result.model.row_lower - result.row_values
    to_upper = result.model.row_upper - result.row_values
    takes_upper = np.isinf(to_lower) | (np.isfinite(to_upper) & (to_upper > -to_lower))
    return np.where(takes_upper, to_upper, to_lower)
