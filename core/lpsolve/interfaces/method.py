"""The base class of LP methods, and what the core lends them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model
    from lpsolve.options import Options
    from lpsolve.result import Basis

__all__ = ["LpMethod", "MethodContext", "Rival", "Solution"]


class LpMethod:
    """Solves one LP from start to end. Override `solve`."""

    def solve(self, model: Model, context: MethodContext) -> Solution:
        """Minimise `model`, which is unscaled, has no discrete restrictions, and must not change.

        It may have no rows or no columns, free rows, and bounds that cross. Return one of:

            Solution(Status.OPTIMAL, x, duals)        with `basis=` if x is its vertex
            Solution(Status.INFEASIBLE, farkas=y)     no `farkas` is needed if bounds cross
            Solution(Status.UNBOUNDED, x, ray=ray)    with a feasible x
            Solution(Status.INTERRUPTED)              once `context.should_stop()` is true
            Solution(Status.ACCURACY, doubt="why")    to give up

        `Result` defines duals and certificates. The answer is checked. If the method gives up,
        or its errors are more than rounding, the simplex method finishes the solve.
        """
        raise NotImplementedError

    def rival(self, model: Model, context: MethodContext) -> Rival | None:
        """Override this instead of `solve` to let the simplex method start, and take over later."""
        return None


class Rival:
    """Watches the simplex method at work on an LP."""

    def answer(self, work: int) -> Solution | None:
        """An answer as `LpMethod.solve` gives it, or None to let the simplex method go on.

        It is asked about every millisecond, and may take as long as it likes. `work` counts the
        simplex method's operations so far, each of about two nanoseconds. The simplex method
        crosses over from an optimum without a basis, unless the options say otherwise, and goes on
        from the `basis` of an answer that gives up.
        """
        raise NotImplementedError

    def close(self) -> None:
        """The LP is done with, one way or another."""


class MethodContext:
    """A method's link to the solve that it is part of. It is good for one call."""

    options: Options
    basis: Basis | None  # the user's, to start from; a method may ignore it

    def should_stop(self) -> bool:
        """Whether time is up or the user has interrupted. Ask in every iteration; it is cheap."""
        raise NotImplementedError

    def count_iteration(self, objective: float = math.nan) -> None:
        """Add one to `Result.iterations`. Progress reports show `objective`."""
        raise NotImplementedError

    def log(self, level: int, message: str) -> None:
        """Write to the log, if the verbosity is `level` or more."""
        raise NotImplementedError

    def simplex(self, model: Model, basis: Basis | None = None) -> Solution:
        """Minimise any LP by the simplex method, from `basis` or else from the crash basis.

        It mends a basis that is singular, or has too many or too few basic variables. It keeps
        to the options and the time limit, and counts its own iterations.
        """
        raise NotImplementedError

    def basis_near(self, model: Model, x: Floats, duals: Floats) -> Basis:
        """A guess at the optimal basis, from a nearly optimal point: a start for `simplex`."""
        raise NotImplementedError

    def crossover(self, model: Model, x: Floats, duals: Floats) -> Solution:
        """As `simplex`, from a nearly optimal point. The nearer it is, the less work that takes."""
        raise NotImplementedError

    def holds(self, model: Model, answer: Solution) -> bool:
        """Whether an optimum or a certificate passes the check, with no error beyond rounding."""
        raise NotImplementedError
