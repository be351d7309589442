"""The starting point: least-squares solutions, moved well inside their bounds.

See Mehrotra, "On the implementation of a primal-dual interior point method", 1992, section 7.
"""

from __future__ import annotations

import numpy as np

from lpsolve.model import Floats
from lpsolve_plugins.methods.interior.form import Form
from lpsolve_plugins.methods.interior.iterate import Point, Sides
from lpsolve_plugins.methods.interior.system import NewtonSystem

# The worst violation times this is added to all, which leaves each of them positive.
OVERSHOOT = 1.5
# A bound that is further off than this, and this many times any value, stands for infinity.
FAR_GAP, FAR_MULTIPLE = 1e7, 1e3
# Costs that the rows explain all but fully leave no multipliers; they get this share of the costs.
COST_SHARE = 0.1


def starting_point(form: Form, sides: Sides, system: NewtonSystem) -> Point:
    """`system` must be factorized for a D of ones."""
    x = form.origin + system.solution(np.zeros_like(form.cost), form.lack)[0]
    negated_costs, y = system.solution(form.cost, np.zeros_like(form.rhs))
    reduced_costs = -negated_costs
    if np.linalg.norm(reduced_costs) < COST_SHARE / 2 * np.linalg.norm(form.cost):
        reduced_costs += COST_SHARE * form.cost
        y *= 1 - COST_SHARE

    gap = sides.sign * (x[sides.column] - sides.bound)
    z = sides.sign * reduced_costs[sides.column]
    is_boxed = np.isfinite(form.upper - form.lower)[sides.column]
    z[is_boxed] = np.maximum(z[is_boxed], 0.0)
    gap, z = _positive(gap), _positive(z)
    is_near = gap < FAR_GAP + FAR_MULTIPLE * np.abs(x).max(initial=0.0)
    if is_near.any():
        product = float(gap[is_near] @ z[is_near])
        gap, z = gap + product / (2 * z[is_near].sum()), z + product / (2 * gap[is_near].sum())
        z[~is_near] = np.mean(gap[is_near] * z[is_near]) / gap[~is_near]
    return Point(x, y, gap, z)


def _positive(values: Floats) -> Floats:
    return values + (1.0 - OVERSHOOT * float(values.min(initial=0.0)))
