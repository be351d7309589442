"""Several objectives for one model: in order of priority, or as one weighted sum."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve.analysis.stages import Goal, Stages
from lpsolve.errors import ModelError
from lpsolve.labels import LinearBlock, require_same_origin
from lpsolve.model import Floats, Model
from lpsolve.model_arrays import as_vector
from lpsolve.option_rules import with_keywords
from lpsolve.options import Options
from lpsolve.result import Linear, Result
from lpsolve.validation import as_number, as_options, as_start, validate_model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.engine.observers import OnIncumbent, OnPoint, OnProgress
    from lpsolve.engine.pipeline import Start
    from lpsolve.model import Column


@dataclass(frozen=True, eq=False)
class Objective:
    """`terms` is a builder's expression, a mapping of columns to costs, or an array of costs.

    Later objectives may worsen this one by `tolerance`, or by `relative_tolerance` times the size
    of its optimum, whichever is more.
    """

    terms: Linear | Mapping[Column, float] | ArrayLike
    _: KW_ONLY
    maximize: bool = False
    tolerance: float = 0.0
    relative_tolerance: float = 0.0

    def __post_init__(self) -> None:
        for name in ("tolerance", "relative_tolerance"):
            if not 0 <= (value := as_number(getattr(self, name), name)) < math.inf:
                raise ModelError(f"{name} must be finite, and zero or more, not {value:g}")


@dataclass(frozen=True, eq=False)
class Compromise:
    """The value of each objective at the solution in `result`; NaN if there is none.

    `result` is that of the last stage that ran: its model has that stage's objective, and a row
    for each earlier one.
    """

    objectives: tuple[float, ...]
    result: Result


def solve_objectives(
    model: Model,
    objectives: Iterable[Objective],
    options: Options | None = None,
    *,
    weights: ArrayLike | None = None,
    start: Start | None = None,
    on_progress: OnProgress | None = None,
    on_incumbent: OnIncumbent | None = None,
    lazy: OnPoint | None = None,
    **changes: Any,
) -> Compromise:
    """Optimise the objectives in turn, in place of the model's own; or their sum with `weights`.

    The limits of the options hold for all stages together. The other arguments are `solve`'s.
    """
    stages = Stages(with_keywords(as_options(options), changes), on_progress, lazy)
    validate_model(model)
    listed = list(objectives) if isinstance(objectives, Iterable) else []
    if not listed or not all(isinstance(each, Objective) for each in listed):
        raise ModelError("objectives must be a list of one or more lpsolve.Objective")
    goals = [_goal(each, f"objective{k}", model) for k, each in enumerate(listed, 1)]
    first, *later = goals if weights is None else [_blend(listed, goals, weights)]
    point = None if start is None else as_start(start, model)
    result = stages.solve(first.set_in(model), None, point, on_incumbent, has_targets=not later)
    stages.judged(result)
    for earlier, goal in zip(listed, later, strict=False):
        if not result.has_solution:
            break
        allowance = max(earlier.tolerance, earlier.relative_tolerance * abs(result.objective))
        result = stages.follow(result, goal, allowance, on_incumbent, has_targets=goal is later[-1])
    if stages.interrupted:
        raise KeyboardInterrupt
    values = (goal.value(result.x) if result.has_solution else math.nan for goal in goals)
    return Compromise(tuple(values), stages.overall(result))


def _goal(objective: Objective, name: str, model: Model) -> Goal:
    terms, constant = objective.terms, 0.0
    require_same_origin(terms, model.column_names)
    if isinstance(terms, LinearBlock):
        raise ModelError(f"{name} is a block of expressions, but must be one, such as its sum()")
    if isinstance(terms, Linear):
        costs, constant = _costs(terms.named_terms(), model), terms.constant
    elif hasattr(terms, "items"):  # also a pandas Series, whose labels must not be lost
        costs = _costs(terms.items(), model)
    else:
        costs = as_vector(name, terms, model.num_columns)
    if not (np.isfinite(costs).all() and math.isfinite(constant)):
        raise ModelError(f"{name} holds a number that is not finite")
    return Goal(name, costs, constant, bool(objective.maximize))


def _costs(terms: Iterable[tuple[Column, float]], model: Model) -> Floats:
    costs = np.zeros(model.num_columns)
    for column, cost in terms:
        costs[model.column_index(column)] += as_number(cost, "a cost")
    return costs


def _blend(objectives: Sequence[Objective], goals: Sequence[Goal], weights: ArrayLike) -> Goal:
    """The weighted sum, in the direction of the first. Those of the other are subtracted."""
    if any(each.tolerance or each.relative_tolerance for each in objectives):
        raise ModelError(
            "tolerances are for objectives in order of priority, not for weighted ones"
        )
    shares = as_vector("weights", weights, len(goals))
    if not (np.isfinite(shares) & (shares >= 0)).all():
        raise ModelError("weights must be finite, and zero or more; maximize= sets a direction")
    maximize = goals[0].maximize
    shares *= [1 if goal.maximize == maximize else -1 for goal in goals]
    costs = shares @ np.array([goal.costs for goal in goals])
    return Goal("weighted", costs, float(shares @ [goal.constant for goal in goals]), maximize)
