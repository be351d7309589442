"""A solution, which stays readable while the script changes the model."""

from __future__ import annotations

import bisect
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from lpsolve import Model, Options, Result, solve
from lpsolve.classic import ClassicSensitivity, classic_sensitivity
from lpsolve55.errors import RefusedError
from lpsolve55.lines import Line


@dataclass(eq=False)
class Answer:
    """Its arrays run over `lines`: the rows and then the columns, as they were when solved."""

    model: Model
    options: Options
    lines: list[Line]
    objective: float
    x: NDArray[np.float64]
    result: Result | None = None  # None until the solve has ended

    def of(self, lines: Iterable[Line], array: NDArray[np.float64]) -> list[float]:
        """An array that is shorter than `self.lines` is by column. A newer line has zero."""
        places, skipped = self._places, len(self.lines) - len(array)
        return [
            array.item(places[line] - skipped) + 0.0 if line in places else 0.0 for line in lines
        ]

    @cached_property
    def _places(self) -> dict[Line, int]:
        return {line: place for place, line in enumerate(self.lines)}

    @property
    def final(self) -> Result:
        if self.result is None:
            raise RefusedError("the solve has not ended")
        return self.result

    @cached_property
    def values(self) -> NDArray[np.float64]:
        rows = self.model.matrix.times(self.x) if self.result is None else self.result.row_values
        return np.concatenate([rows, self.x])

    @cached_property
    def duals(self) -> NDArray[np.float64]:
        if self.model.is_lp and len(self.final.reduced_costs):
            return np.concatenate([self.final.duals, self.final.reduced_costs])
        return self.sensitivity.dual

    @cached_property
    def sensitivity(self) -> ClassicSensitivity:
        figures = classic_sensitivity(self.final, self.options)
        if figures is None:
            raise RefusedError("the sensitivity analysis was not finished")
        return figures

    @cached_property
    def equal_solutions(self) -> int:
        """Up to the number asked for. Past the last optimum, each number gives that one again."""
        most = self.options.solution_number
        if most == 1 or self.model.is_lp:
            return 1

        @cache
        def solution(number: int) -> Sequence[float]:
            options = replace(self.options, solution_number=number, verbosity=0, presolve=())
            return tuple(solve(self.model, options).x.tolist())

        numbers = range(1, most + 1)
        return 1 + bisect.bisect_left(numbers, True, key=lambda k: solution(k) == solution(most))

    @property
    def accuracy(self) -> float:
        residual = self.final.residuals.primal
        return 0.0 if math.isnan(residual) else residual
