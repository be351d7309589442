"""Makes a model feasible with the least violation, and then optimises its own objective."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import numpy as np

from lpsolve.analysis.elastic import Change, Elastic, repaired
from lpsolve.analysis.fewest import Fewest
from lpsolve.analysis.penalties import Only, Selector, penalties
from lpsolve.analysis.sensitivity import has_handlers
from lpsolve.analysis.stages import Goal, Stages
from lpsolve.check.discrete import fixed_lp
from lpsolve.display import counted
from lpsolve.engine.observers import OnIncumbent, OnProgress, require_callable
from lpsolve.errors import OptionError
from lpsolve.events import Incumbent
from lpsolve.files.messages import printable
from lpsolve.model import Floats, Model
from lpsolve.native.decimals import tidy, tidy_all
from lpsolve.option_rules import has_pool, with_keywords
from lpsolve.options import Options
from lpsolve.places import resized_basis
from lpsolve.result import Basis, Result, Status
from lpsolve.validation import as_options, as_solved, as_start, validate_model

if TYPE_CHECKING:
    from lpsolve.engine.pipeline import Start

Measure: TypeAlias = Literal["count", "count-sum", "sum"]

ENDLESS = "the objective is unbounded if so few may give without limit, so they give the least"


@dataclass(frozen=True, eq=False)
class Repair:
    """Print it for what gives way.

    `violation` is the weighted sum or count of the `changes`, and NaN if no repair was found.
    `is_least` says whether it is proven that no less will do. `result` is that of the repaired
    model, which is `result.model`. If no repair exists, that holds just what may not give way.
    """

    by: Measure
    violation: float
    is_least: bool
    changes: tuple[Change, ...]
    result: Result

    @property
    def violations(self) -> dict[str, float]:
        """How far each row, and each column's bounds, give way. Those that hold are left out."""
        amounts: dict[str, float] = {}
        for change in self.changes:
            amounts[change.name] = amounts.get(change.name, 0.0) + change.amount
        return amounts

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def _lines(self) -> Iterator[str]:
        if self.result.status == Status.INFEASIBLE:
            yield "No repair exists: what may not give way is infeasible by itself."
        elif math.isnan(self.violation):
            yield "No repair was found before the solve ended."
        elif not self.changes:
            yield "The model is feasible: nothing has to give way."
        else:
            measure = "sum" if self.by == "sum" else "count"
            yield (
                f"The model is feasible after {counted(len(self.changes), 'change')}, "
                f"with a weighted {measure} of {self.violation:.12g}:"
            )
            for change in self.changes:
                yield (
                    f"  {change.kind} {change.name}: {change.side} bound {change.old:.12g} "
                    f"gives way by {change.amount:.12g}, to {change.new:.12g}"
                )
            if not self.is_least:
                yield "A smaller repair may exist: the search for one was cut short."


def relax(
    model: Model,
    options: Options | None = None,
    *,
    by: Measure = "sum",
    weights: Mapping[Selector, float] | None = None,
    hard: Selector = (),
    only: Only | None = None,
    start: Start | None = None,
    on_progress: OnProgress | None = None,
    on_incumbent: OnIncumbent | None = None,
    **changes: Any,
) -> Repair:
    """Let rows and bounds give way as little as will do, and then optimise the model's objective.

    `by` measures that as the "sum" of the amounts, as their "count", or as the count and then the
    sum. `weights` and `hard` take names, patterns such as "cover[*]", indices of rows, and
    variables. With `only`, just the "rows" or just the "bounds" may give.

    The limits of the options hold for all stages together. `on_incumbent` sees the stage that has
    the model's own objective. The other arguments are `solve`'s.
    """
    stages = Stages(with_keywords(as_options(options), changes), on_progress)
    validate_model(model)
    if by not in get_args(Measure):
        raise OptionError(f"by must be 'sum', 'count' or 'count-sum', not {by!r}")
    require_callable(on_incumbent=on_incumbent)
    repairer = Repairer(model, penalties(model, weights, hard, only), by, stages, on_incumbent)
    repair = repairer.run(start=None if start is None else as_start(start, model))
    if stages.interrupted:
        raise KeyboardInterrupt
    return repair


class Repairer:
    """The stages of one repair. Ctrl-C ends them in order, with the best repair so far."""

    def __init__(
        self,
        model: Model,
        prices: Floats,
        by: Measure,
        stages: Stages,
        on_incumbent: OnIncumbent | None,
    ) -> None:
        self._model = model
        self._by = by
        self._stages = stages
        self._on_incumbent = on_incumbent
        if has_pool(stages.options):
            raise OptionError("a repair has no pool; ask for the pool of the repaired model")
        self._elastic = elastic = Elastic(as_solved(model, stages.options), prices)
        # The columns that count the violations must stay whole.
        stages.options = replace(stages.options, ignore_integers=False)
        self._own = Goal("objective", model.objective, model.objective_constant, model.maximize)
        self._sum = Goal("violation", np.append(np.zeros(model.num_columns), elastic.weights))
        self._is_least = False
        self._best_bound = math.inf if model.maximize else -math.inf
        self._note = ""

    def run(self, basis: Basis | None = None, start: Floats | None = None) -> Repair:
        elastic, stages = self._elastic, self._stages
        model = self._sum.set_in(elastic.model)
        if start is not None:
            start = np.append(start, np.full(model.num_columns - len(start), np.nan))
        # For a count, any repair will do as a start.
        is_rough = self._by != "sum" or stages.options.stop_at_first
        last = stages.solve(model, resized_basis(basis, model), start, stop_at_first=is_rough)
        if not last.has_solution:
            return self._without_repair(last)
        if self._by == "sum" or not elastic.amounts(last.x).any():
            self._is_least = stages.judged(last).status == Status.OPTIMAL
            last = self._as_it_is(last) or self._optimised(last)
        else:
            last = self._by_count(last)
        if last.model is self._model:
            return Repair(self._by, 0.0, True, (), stages.overall(last))
        return self._repair_at(last) if len(last.x) else self._without_repair(last)

    def _by_count(self, known: Result) -> Result:
        stages, fewest = self._stages, Fewest(self._elastic, self._stages)
        last = fewest.solve(known)
        self._is_least = stages.is_proven
        if (plain := self._as_it_is(last)) is not None:
            return plain
        if self._by == "count":
            best = self._optimised(last)
            if best.has_solution:
                # The count does not mind how far they give, so they may give more than they need.
                return stages.follow(fewest.with_choice_fixed(best), self._sum)
            if best.status != Status.UNBOUNDED:
                return best
            self._note = ENDLESS
        return self._optimised(stages.follow(last, self._sum))

    def _as_it_is(self, last: Result) -> Result | None:
        """If nothing gives way at `last`, the result of the model itself."""
        stages, model = self._stages, self._elastic.original
        if stages.has_ended or self._elastic.amounts(last.x).any():
            return None
        stages.is_proven = True  # no violation is less than none
        start = None if model.is_lp else last.x[: model.num_columns]
        result = stages.solve(model, None, start, self._on_incumbent, has_targets=True)
        return replace(result, model=self._model) if len(result.x) else None

    def _optimised(self, last: Result) -> Result:
        def on_better(found: Incumbent) -> object:
            assert self._on_incumbent is not None
            return self._on_incumbent(replace(found, x=found.x[: self._model.num_columns]))

        listener = None if self._on_incumbent is None else on_better
        result = self._stages.follow(last, self._own, on_incumbent=listener, has_targets=True)
        if result is not last:
            self._best_bound = result.best_bound
        return result

    def _repair_at(self, last: Result) -> Repair:
        elastic, point = self._elastic, last.x.copy()
        result = self._restated(last, repaired(self._model, elastic.changes(point)))
        if last.has_solution and not has_handlers(last):
            # The repaired model's own LP checks the point, and gives it duals and a basis.
            model = repaired(elastic.original, elastic.changes(point))
            lp = model if model.is_lp else fixed_lp(model, result.x)
            final = self._stages.solve_briefly(lp, elastic.original_basis(last.basis))
            if final.status == Status.OPTIMAL:
                result = replace(final, best_bound=self._best_bound)
                point[: model.num_columns] = final.x
        changes, amounts = elastic.changes(point), elastic.amounts(point)
        violation = tidy(
            math.fsum(elastic.weights * (amounts if self._by == "sum" else amounts > 0))
        )
        note = self._note if result.has_solution else ""
        result = replace(result, model=repaired(self._model, changes), message=note)
        is_least = self._is_least or not changes
        return Repair(self._by, violation, is_least, changes, self._stages.overall(result))

    def _without_repair(self, last: Result) -> Repair:
        model = self._model
        if last.status == Status.INFEASIBLE:
            model = self._elastic.without_soft_sides(model)
        result = self._stages.overall(self._restated(last, model))
        return Repair(self._by, math.nan, False, (), result)

    def _restated(self, last: Result, model: Model) -> Result:
        """A stage's result, without the rows and columns that `model` does not have."""
        x, none = last.x[: model.num_columns], np.empty(0)
        return replace(
            last,
            model=model,
            objective=self._own.value(x) if last.has_solution else math.nan,
            best_bound=self._best_bound,
            x=x,
            row_values=tidy_all(model.matrix.times(x)) if len(last.x) else none,
            duals=none,
            reduced_costs=none,
            basis=None,
            farkas=None if last.farkas is None else last.farkas[: model.num_rows],
            ray=None if last.ray is None else last.ray[: model.num_columns],
        )
