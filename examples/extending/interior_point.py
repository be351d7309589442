"""An LP method for small models: a dense interior point method, which returns no basis.

    lp_solve --method examples/extending/interior_point.py examples/farm.lp -S3

All bounds and rows become G x >= h. The homogeneous model of Ye, Todd and Mizuno (1994) then leads
to an optimum, or to a proof that there is none:

    G' y = c tau,    G x - h tau = s,    h' y - c' x = kappa,    y, s, tau, kappa >= 0
"""

from __future__ import annotations

import numpy as np

from lpsolve import Model, Parameter, Status
from lpsolve.interfaces.method import LpMethod, MethodContext, Solution
from lpsolve.model import Floats

MAX_ITERATIONS = Parameter("interior_point.max_iterations", int, 100, "When to give up", least=1)
CENTERING = 0.1  # each step aims at this share of the present gap
STEP_SHARE = 0.95  # of the way to the boundary
ROUNDING = 1e-11
CLEARLY = 1e-7  # the margin of a proof


class InteriorPoint(LpMethod):
    parameters = (MAX_ITERATIONS,)

    def solve(self, model: Model, context: MethodContext) -> Solution:
        answer = _minimise(model, model.objective, context)
        if answer.status != Status.UNBOUNDED:
            return answer
        start = _minimise(model, np.zeros(model.num_columns), context)  # a ray needs a point
        return start if start.x is None else Solution(Status.UNBOUNDED, start.x, ray=answer.ray)


def _minimise(model: Model, c: Floats, context: MethodContext) -> Solution:
    m, n = model.num_rows, model.num_columns
    lines = np.vstack([np.zeros((m, n)), np.eye(n)])
    np.add.at(lines, (model.matrix.index, model.matrix.entry_columns()), model.matrix.value)
    sides = np.r_[model.row_lower, model.column_lower, -model.row_upper, -model.column_upper]
    signs = np.vstack([np.eye(m + n), -np.eye(m + n)])[np.isfinite(sides)]
    g, h, to_rows = signs @ lines, sides[np.isfinite(sides)], signs[:, :m]
    upper = np.zeros((n + len(h) + 1,) * 2)
    upper[:n, n:-1], upper[:-1, -1] = -g.T, np.r_[c, -h]
    system = upper - upper.T  # times (x, y, tau), it is (0, s, kappa)
    point, slack = np.r_[np.zeros(n), np.ones(len(h) + 1)], np.ones(len(h) + 1)

    for _ in range(MAX_ITERATIONS.value(context.options)):
        if context.should_stop():
            return Solution(Status.INTERRUPTED)
        positive, gap = point[n:], point[n:] @ slack / len(slack)
        pull = CENTERING * gap / positive - slack
        residual = system @ point - np.r_[np.zeros(n), slack]
        newton = system + np.diag(np.r_[np.full(n, ROUNDING), slack / positive])
        move = np.linalg.solve(newton, np.r_[np.zeros(n), pull] - (1 - CENTERING) * residual)
        slack_move = pull - slack / positive * move[n:]
        step = STEP_SHARE / max(STEP_SHARE, *(-move[n:] / positive), *(-slack_move / slack))
        point, slack = point + step * move, slack + step * slack_move
        context.count_iteration(c @ point[:n] / point[-1] + model.objective_constant)

        # Guess which inequalities end up tight, and see whether that gives an exact answer.
        is_tight, tau = point[n:-1] > slack[:-1], float(point[-1] > slack[-1])
        guess, y = point / (point[-1] if tau else slack[-1]), np.zeros(len(h))
        x = _projected(guess[:n], g[is_tight], tau * h[is_tight])
        y[is_tight] = _projected(guess[n:-1][is_tight], g[is_tight].T, tau * c)
        excess, miss = g @ x - tau * h, np.abs(y @ g - tau * c)
        x_holds = _is_rounding(np.where(is_tight, np.abs(excess), -excess), x)
        y_holds = _is_rounding(np.r_[-y, miss], y)
        if tau and x_holds and y_holds:
            return Solution(Status.OPTIMAL, x, y @ to_rows)
        if not tau and y_holds and h @ y > CLEARLY:
            return Solution(Status.INFEASIBLE, farkas=y @ to_rows)
        if not tau and x_holds and c @ x < -CLEARLY:
            return Solution(Status.UNBOUNDED, ray=x)
        if gap < ROUNDING**2:
            break
    return Solution(Status.ACCURACY, doubt="it did not converge")


def _projected(guess: Floats, matrix: Floats, target: Floats) -> Floats:
    """The nearest vector that `matrix` maps to `target`, without its specks of rounding."""
    nearest = guess + np.linalg.lstsq(matrix, target - matrix @ guess, rcond=None)[0]
    return np.where(np.abs(nearest) > ROUNDING, nearest, 0.0)


def _is_rounding(errors: Floats, values: Floats) -> bool:
    return bool(errors.max(initial=0) <= ROUNDING * np.abs(values).max(initial=1))
