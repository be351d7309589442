"""Starts with the simplex method, and turns to the interior point method if that takes long.

Only the interior point method's work can be predicted. So the simplex method has a share of that
work in which to finish, and the first choice never costs much more than the better one.
"""

from __future__ import annotations

import os

from lpsolve import Model, Status
from lpsolve.interfaces.method import LpMethod, MethodContext, Rival, Solution
from lpsolve.parameters import Parameter

SIMPLEX_SHARE = Parameter(
    "auto.simplex_share",
    float,
    0.5,
    "The work that the simplex method gets first, over that predicted for the other",
    least=0.0,
)
# No interior solve takes less than this work, and this for each entry, row and column.
LEAST_WORK, ENTRY_WORK, LINE_WORK = 10_000_000, 250, 1500


class Auto(LpMethod):
    parameters = (SIMPLEX_SHARE,)

    def rival(self, model: Model, context: MethodContext) -> Rival:
        options = context.options
        # Workers could not keep to a limit on the iterations of both methods together.
        if options.workers > 1 and options.iteration_limit is None:
            from lpsolve_plugins.methods.race import Race

            return Race(model, context)
        return _Takeover(model, context)


class _Takeover(Rival):
    def __init__(self, model: Model, context: MethodContext) -> None:
        self._model, self._context = model, context
        self._share = SIMPLEX_SHARE.value(context.options)
        lines = model.num_rows + model.num_columns
        self._due = self._share * (LEAST_WORK + ENTRY_WORK * model.num_nonzeros + LINE_WORK * lines)
        self._attempt = None

    def answer(self, work: int) -> Solution | None:
        if work < self._due:
            return None
        from lpsolve_plugins.methods.interior.method import Attempt, StoppedError

        try:
            if self._attempt is None:
                self._attempt = Attempt(self._model, self._context)
                if self._attempt.plan is not None:
                    self._due = self._share * (LEAST_WORK + self._attempt.plan.work)
                    return None
            self._due = float("inf")
            attempt, self._attempt = self._attempt, None
            return attempt.run(self._context.options.workers)
        except StoppedError:
            return Solution(Status.INTERRUPTED)
