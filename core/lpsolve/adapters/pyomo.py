"""A solver for Pyomo. Import this module, and `SolverFactory("lpsolve")` finds it."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import importlib.metadata
import math
from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch, ComponentMap
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.repn import generate_standard_repn

from lpsolve.adapters.settings import options_for
from lpsolve.display import result_summary
from lpsolve.engine import pipeline
from lpsolve.errors import ModelError, OptionError
from lpsolve.model import Model
from lpsolve.modeling.builder import ModelBuilder
from lpsolve.modeling.expression import Expression, Variable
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
# Any other active component, such as a disjunction, would be a restriction that we do not see.
KNOWN_COMPONENTS = {
    *(pyo.Block, pyo.Var, pyo.Constraint, pyo.SOSConstraint, pyo.Objective, pyo.Expression),
    *(pyo.Param, pyo.Set, pyo.SetOf, pyo.RangeSet, pyo.Suffix, pyo.BuildAction, pyo.BuildCheck),
    pyo.Piecewise,
}


class LpSolve:
    """Solves in this process. The one option, "flags", holds lp_solve's flags as a string.

    Duals and reduced costs go to the import suffixes `dual` and `rc`.
    """

    name = "lpsolve"

    def __init__(self, options: Mapping[str, str] | None = None) -> None:
        self.options = Bunch(**(options or {}))

    def __enter__(self) -> LpSolve:
        return self

    def __exit__(self, *_exception: object) -> None:
        """There is nothing to release."""

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in importlib.metadata.version("lpsolve").split(".")[:3])

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        timelimit: float | None = None,
        load_solutions: bool = True,
        warmstart: bool = False,
        options: Mapping[str, str] | None = None,
        symbolic_solver_labels: bool = True,
    ) -> Any:
        """Return Pyomo's `SolverResults`. Rows and columns always carry the model's own names."""
        settings = {**self.options, **(options or {})}
        flags = settings.pop("flags", "")
        if settings:
            raise OptionError(f'unknown options {list(settings)}: give "flags", such as "-piv1"')
        translation = Translation(model)
        start = None
        if warmstart:
            start = [math.nan if v.value is None else v.value for v in translation.columns]
        chosen = options_for(flags, timeout=timelimit)
        result = pipeline.solve(translation.model, chosen, start=start)
        if tee:
            print(result_summary(result))
        results = _summary(result)
        if result.status == Status.SUBOPTIMAL and result.seconds >= chosen.timeout:
            results.solver.termination_condition = TerminationCondition.maxTimeLimit
        if result.has_solution:
            solution, results._smap = translation.solution(result)
            results.solution.insert(solution)
            if load_solutions:
                model.model().solutions.load_from(results)
                results.solution.clear()
        return results


class Translation:
    """A Pyomo model as a `Model`, with the way back."""

    def __init__(self, block: Any) -> None:
        if unknown := block.collect_ctypes(active=True) - KNOWN_COMPONENTS:
            kinds = ", ".join(sorted(kind.__name__ for kind in unknown))
            raise ModelError(f"components of type {kinds} must be transformed first")
        self._builder = ModelBuilder(block.name)
        self.columns = ComponentMap()
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        for constraint in self.constraints:
            left = self._linear(constraint.body, constraint.name)
            self._builder.add(
                left.between(*_with_infinities(constraint.lb, constraint.ub)), constraint.name
            )
        for sos in block.component_data_objects(pyo.SOSConstraint, active=True):
            members = sorted(sos.get_items(), key=lambda item: item[1])
            self._builder.add_sos([self._column(v) for v, _ in members], sos.level, sos.name)
        objectives = list(block.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise ModelError(f"{len(objectives)} objectives are active; deactivate all but one")
        for objective in objectives:
            maximize = objective.sense == pyo.maximize
            optimize = self._builder.maximize if maximize else self._builder.minimize
            optimize(self._linear(objective.expr, objective.name))
        self.model: Model = self._builder.build()

    def solution(self, result: Result) -> tuple[Any, Any]:
        """Pyomo's `Solution`, and the map from its symbols to the components."""
        solution, symbols = Solution(), SymbolMap()
        optimal = result.status == Status.OPTIMAL
        solution.status = SolutionStatus.optimal if optimal else SolutionStatus.feasible
        solution.gap = result.gap
        has_duals = len(result.reduced_costs) > 0
        for j, variable in enumerate(self.columns):
            symbols.addSymbol(variable, f"x{j}")
            solution.variable[f"x{j}"] = {"Value": float(result.x[j])}
            if has_duals:
                solution.variable[f"x{j}"]["Rc"] = float(result.reduced_costs[j])
        for i, constraint in enumerate(self.constraints if has_duals else ()):
            symbols.addSymbol(constraint, f"c{i}")
            solution.constraint[f"c{i}"] = {"Dual": float(result.duals[i])}
        return solution, symbols

    def _linear(self, expression: Any, owner: str) -> Expression:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise ModelError(f"{owner} is not linear")
        pairs = zip(form.linear_vars, form.linear_coefs, strict=True)
        terms = (weight * self._column(variable) for variable, weight in pairs)
        return sum(terms, self._builder.constant(form.constant))

    def _column(self, variable: Any) -> Variable:
        if variable not in self.columns:
            if not (variable.is_integer() or variable.is_continuous()):
                raise ModelError(f"the domain of {variable.name} is not a range of numbers")
            bounds = (variable.value, variable.value) if variable.fixed else variable.bounds
            self.columns[variable] = self._builder.variable(
                variable.name, *_with_infinities(*bounds), integer=variable.is_integer()
            )
        column: Variable = self.columns[variable]
        return column


def _with_infinities(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _summary(result: Result) -> Any:
    results, model = SolverResults(), result.model
    solver, problem = results.solver, results.problem
    solver.name, solver.wallclock_time = LpSolve.name, result.seconds
    solver.status, solver.termination_condition = STATUSES[result.status]
    solver.termination_message = result_summary(result)
    problem.name, problem.sense = model.name, pyo.maximize if model.maximize else pyo.minimize
    problem.number_of_constraints, problem.number_of_variables = model.num_rows, model.num_columns
    problem.number_of_nonzeros = model.num_nonzeros
    if result.has_solution:
        problem.lower_bound, problem.upper_bound = sorted((result.objective, result.best_bound))
    return results


pyo.SolverFactory.register(LpSolve.name, doc="The lpsolve MILP solver, in this process")(LpSolve)
