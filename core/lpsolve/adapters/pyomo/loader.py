"""A `Result` as the `Results` of pyomo.contrib.solver."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.contrib.solver.common.util import NoDualsError, NoReducedCostsError, NoSolutionError

from lpsolve.adapters.pyomo.mirror import Mirror
from lpsolve.result import Result, Status

CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.SUBOPTIMAL: TerminationCondition.interrupted,  # by a flag such as -f, or by a plugin
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.INTERRUPTED: TerminationCondition.interrupted,
    Status.TIMEOUT: TerminationCondition.maxTimeLimit,
    Status.NO_SOLUTION_FOUND: TerminationCondition.interrupted,
    Status.ACCURACY: TerminationCondition.error,
}
LIMITS = {
    "timeout": TerminationCondition.maxTimeLimit,
    "node_limit": TerminationCondition.iterationLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
}
SOLUTION_STATUSES = {
    Status.OPTIMAL: SolutionStatus.optimal,
    Status.SUBOPTIMAL: SolutionStatus.feasible,
}


def report(result: Result, mirror: Mirror, block: Any) -> Any:
    results = Results()
    results.solution_loader = Loader(result, mirror, block)
    results.termination_condition = (
        LIMITS[result.limit] if result.limit else CONDITIONS[result.status]
    )
    results.solution_status = SOLUTION_STATUSES.get(result.status, SolutionStatus.noSolution)
    if mirror.objective is not None:
        results.incumbent_objective = result.objective if result.has_solution else None
        no_bound = math.inf if result.model.maximize else -math.inf
        results.objective_bound = no_bound if math.isnan(result.best_bound) else result.best_bound
    results.extra_info.result = result
    return results


class Loader(SolutionLoader):  # type: ignore[misc]
    """It stays valid when the model is changed or solved again."""

    def __init__(self, result: Result, mirror: Mirror, block: Any) -> None:
        self._pyomo_model = block
        self._result = result
        self._columns, self._rows = ComponentMap(mirror.columns), dict(mirror.rows)
        self._fixed = ComponentSet(each for each in self._columns if each.fixed)
        self._has_duals = len(result.duals) + len(result.reduced_costs) > 0

    def get_number_of_solutions(self) -> int:
        return int(self._result.has_solution)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self._result.has_solution:
            raise NoSolutionError
        labels = _selected(self._columns, vars_to_load, NoSolutionError)
        values, place = self._result.x.tolist(), self._result.model.column_index
        return ComponentMap((each, values[place(label)]) for each, label in labels)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        if not self._has_duals:
            raise NoDualsError
        labels = _selected(self._rows, cons_to_load, NoDualsError)
        return {each: self._result.dual(label) for each, label in labels}

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self._has_duals:
            raise NoReducedCostsError
        # A fixed variable is a number in the rows, so its column says nothing of its worth.
        unfixed = ComponentMap(item for item in self._columns.items() if item[0] not in self._fixed)
        labels = _selected(unfixed, vars_to_load, NoReducedCostsError)
        return ComponentMap((each, self._result.reduced_cost(label)) for each, label in labels)

    def load_import_suffixes(self) -> None:
        """A solve that gives no duals leaves the suffixes empty, and does not fail."""
        if self._has_duals:
            super().load_import_suffixes()
        else:
            self._collect_and_clear_import_suffixes()


def _selected(
    labels: Any, wanted: Sequence[Any] | None, error: type[Exception]
) -> list[tuple[Any, str]]:
    if wanted is None:
        return list(labels.items())
    selected = [(each, labels.get(each)) for each in wanted]
    for each, label in selected:
        if label is None:
            raise error(f"{each.name} was fixed, or no part of the model that was solved")
    return selected
