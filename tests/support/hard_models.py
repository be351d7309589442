"""Seeded models that tempt a floating-point solver into a wrong answer, with the right ones.

All data are short decimals. A family returns a `Trial`: the model, and a twin with the same
status and `unit` times less objective, which an oracle solves in its place.
"""

from dataclasses import dataclass, replace

import numpy as np

from lpsolve import Model, SosSet, Status
from support.exact import solve_exactly
from support.models import INF, make_model, random_lp, to_scipy


@dataclass
class Trial:
    model: Model
    twin: Model | None = None
    unit: float = 1.0
    small: bool = True

    def truth(self):
        if self.small:
            status, objective = solve_exactly(self.twin or self.model)
        else:
            from support.highs import solve_with_highs

            status, objective = solve_with_highs(self.twin or self.model)
        return status, None if objective is None else float(objective) * self.unit


def decimal(values):
    """Undo the rounding of products of short decimals."""
    values = np.asarray(values, float)
    return np.array([float(f"{value:.14g}") for value in values.flat]).reshape(values.shape)


def degenerate(rng, size=7):
    model = random_lp(rng.integers(2**62), size, size)
    if rng.random() < 0.5:
        model = replace(model, objective=-model.objective, maximize=True)
    return Trial(_with_integers(rng, model, 6) if rng.random() < 0.4 else model)


def badly_scaled(rng):
    return _rescaled(rng, degenerate(rng))


def uneven(rng):
    """Each coefficient has a size of its own, so no scaling evens them out."""
    model = degenerate(rng, 6).model
    rows = to_scipy(model.matrix).toarray()
    rows = decimal(rows * 10.0 ** rng.integers(-2, 4, rows.shape))
    point = np.clip(rng.integers(-2, 5, model.num_columns), model.column_lower, model.column_upper)
    activity = np.round(rows @ point, 2)
    below, above = rng.integers(0, 3, (2, model.num_rows)) * 10.0 ** rng.integers(-2, 3)
    return Trial(
        _with_rows(
            replace(model, objective=decimal(model.objective * 10.0 ** rng.integers(-2, 3))),
            rows,
            np.where(np.isfinite(model.row_lower), np.round(activity - below, 2), -INF),
            np.where(np.isfinite(model.row_upper), np.round(activity + above, 2), INF),
        )
    )


def big_m(rng):
    """Products with set-up costs, and rows that a binary switches off."""
    products, shared, switched = rng.integers(1, 5), rng.integers(1, 4), rng.integers(0, 3)
    n = 2 * products + switched
    big = 10.0 ** rng.integers(4, 13)
    rows = np.zeros((shared + products + 2 * switched, n))
    lower, upper = np.full(len(rows), -INF), np.zeros(len(rows))
    rows[:shared, :products] = rng.integers(0, 7, (shared, products))
    upper[:shared] = rng.integers(1, 30, shared) * 10.0 ** rng.integers(0, 3)
    if rng.random() < 0.3:
        lower[0], upper[0] = upper[0], INF
    for j in range(products):
        rows[shared + j, [j, products + j]] = 1, -big
    for k in range(switched):
        either, other = shared + products + 2 * k + np.arange(2)
        rows[[either, other], :products] = rng.integers(-2, 6, (2, products))
        rows[[either, other], 2 * products + k] = -big, big
        upper[[either, other]] = rng.integers(-3, 60), big + rng.integers(-3, 60)
    set_up = rng.integers(0, 40, n - products) * 10.0 ** rng.integers(0, 3)
    objective = np.concatenate([rng.integers(-10, 60, products), -set_up])
    binary = np.arange(n) >= products
    # Without a cap of their own, some products would run up to the big M.
    cap = np.where(binary, 1, np.where(rows[:shared].any(axis=0) & (lower[0] < 0), INF, 5000))
    return Trial(make_model(objective, rows, lower, upper, 0, cap, binary, maximize=True))


def nearly_infeasible(rng):
    """A row demands an objective just short of the optimum, or just beyond it."""
    status = None
    while status != Status.OPTIMAL:
        model = degenerate(rng, 6).model
        model = replace(model, objective_constant=0.0, maximize=False)
        status, optimum = solve_exactly(model)
    margin = rng.choice([-1, 1]) * 10.0 ** -rng.integers(2, 8) * max(1.0, abs(float(optimum)))
    trial = Trial(
        _with_rows(
            replace(model, objective=rng.integers(-9, 10, model.num_columns).astype(float)),
            np.vstack([to_scipy(model.matrix).toarray(), model.objective]),
            np.append(model.row_lower, -INF),
            np.append(model.row_upper, float(f"{float(optimum) + margin:.12g}")),
        )
    )
    return _rescaled(rng, trial) if rng.random() < 0.3 else trial


def discrete(rng):
    """Semi-continuous columns and overlapping special ordered sets."""
    model = degenerate(rng, 6).model
    n = model.num_columns
    semi = (rng.random(n) < 0.3) & (model.column_lower >= 0) & np.isfinite(model.column_upper)
    sets = []
    for k in range(rng.integers(0, 3)):
        columns = tuple(rng.permutation(n)[: rng.integers(2, 5)].tolist())
        weights = tuple(float(weight + 1) for weight in range(len(columns)))
        sets.append(SosSet(f"s{k}", int(rng.integers(1, 4)), columns, weights))
    trial = Trial(replace(model, semicontinuous=semi, sos=tuple(sets)))
    return _rescaled(rng, trial) if rng.random() < 0.3 else trial


def larger(rng):
    """HiGHS solves the well-scaled twin, where it can be trusted."""
    model = random_lp(rng.integers(2**62), 60, 60)
    if rng.random() < 0.25:
        model = _with_integers(rng, model, 8)
    trial = Trial(model, small=False)
    return _rescaled(rng, trial) if rng.random() < 0.6 else trial


FAMILIES = (degenerate, badly_scaled, uneven, big_m, nearly_infeasible, discrete, larger)


def _with_integers(rng, model, most):
    integer = rng.random(model.num_columns) < min(0.6, most / model.num_columns)
    return replace(
        model,
        integer=integer,
        column_lower=np.where(integer, np.maximum(model.column_lower, -6), model.column_lower),
        column_upper=np.where(integer, np.minimum(model.column_upper, 8), model.column_upper),
    )


def _with_rows(model, rows, lower, upper):
    shape = make_model(model.objective, rows, lower, upper)
    fields = ("matrix", "row_lower", "row_upper", "row_kinds")
    return replace(model, **{field: getattr(shape, field) for field in fields})


def _rescaled(rng, trial):
    """The same model in other units, up to a million times larger or smaller."""
    model, spread = trial.model, rng.integers(2, 7)
    rows = 10.0 ** rng.integers(-spread, spread + 1, model.num_rows)
    columns = 10.0 ** rng.integers(-spread, spread + 1, model.num_columns)
    columns[model.integer] = 1
    unit = 10.0 ** rng.integers(-3, 4)
    matrix = model.matrix
    entries = matrix.value * rows[matrix.index] * columns[matrix.entry_columns()]
    scaled = replace(
        model,
        objective=decimal(model.objective * columns * unit),
        objective_constant=float(decimal(model.objective_constant * unit)),
        matrix=replace(matrix, value=decimal(entries)),
        row_lower=decimal(model.row_lower * rows),
        row_upper=decimal(model.row_upper * rows),
        column_lower=decimal(model.column_lower / columns),
        column_upper=decimal(model.column_upper / columns),
    )
    return Trial(scaled, model, unit, trial.small)
