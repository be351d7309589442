"""Starts with the simplex method, and turns to another if that takes long.

Only the interior point method's work can be predicted. So the simplex method has a share of that
work in which to finish, and the first choice never costs much more than the better one. An LP that
is very wide or very tall is sifted first. If neither helps, the simplex method goes on.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from lpsolve import Model, Status
from lpsolve.interfaces.method import LpMethod, MethodContext, Rival, Solution
from lpsolve.parameters import Parameter

SIMPLEX_SHARE = Parameter(
    "auto.simplex_share",
    float,
    0.6,
    "The work that the simplex method gets first, over that predicted for the interior method",
    least=0.0,
)
# No interior solve takes less than this work, and this for each entry, and each row or column.
LEAST_WORK, ENTRY_WORK, LINE_WORK = 20_000_000, 250, 1500
# Sifting is for an LP with one side this many times the other, after this share of that work.
LOPSIDED, SHARE_BEFORE_SIFTING = 80, 0.3
# It is going badly after so many rounds.
SIFTING_ROUNDS = 40


class Auto(LpMethod):
    parameters = (SIMPLEX_SHARE,)

    def rival(self, model: Model, context: MethodContext) -> Rival:
        options, takeover = context.options, _Takeover(model, context)
        # Two processes could not keep to a limit on their iterations together.
        if options.workers == 1 or options.iteration_limit is not None:
            return takeover
        from lpsolve_plugins.methods.race import Race

        return Race(model, context, takeover)


class _Takeover(Rival):
    def __init__(self, model: Model, context: MethodContext) -> None:
        self._share = SIMPLEX_SHARE.value(context.options)
        self._steps = _steps(model, context)
        self._due = self._share * LEAST_WORK

    def answer(self, work: int) -> Solution | None:
        while work >= self._due:
            try:
                self._due = self._share * next(self._steps)
            except StopIteration as end:
                self._due = float("inf")
                answer: Solution | None = end.value
                return answer
        return None


def _steps(model: Model, context: MethodContext) -> Generator[float, None, Solution | None]:
    """Before each step it yields the work that the simplex method's share is counted from."""
    rows, columns = model.num_rows, model.num_columns
    least = LEAST_WORK + ENTRY_WORK * model.num_nonzeros + LINE_WORK * (rows + columns)
    # Columns with two bounds do not count: the dual method flips many of those in one iteration.
    open_columns = np.isinf(model.column_upper - model.column_lower).sum()
    if (open_columns >= LOPSIDED * rows or rows >= LOPSIDED * columns) and context.basis is None:
        yield SHARE_BEFORE_SIFTING * least
        from lpsolve_plugins.methods.sifting import Sieve

        sieve = Sieve(model, context)
        if sieve.sift(SIFTING_ROUNDS):
            return Solution(Status.ACCURACY, basis=sieve.basis)
    yield least
    from lpsolve_plugins.methods.interior.method import Attempt
    from lpsolve_plugins.methods.interior.plan import StoppedError

    try:
        attempt = Attempt(model, context)
        yield LEAST_WORK + attempt.work
        return attempt.run(context.options.workers)
    except StoppedError:
        return Solution(Status.INTERRUPTED)
