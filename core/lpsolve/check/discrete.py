"""The discrete side of a solution: integers, semi-continuous columns, sets and indicators."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.model import Bools, Floats, Model, indicator_arrays

# How far a value may lie from the whole number, or the zero, that it is taken for. The rows are
# checked with the exact value in its place, so nothing can leak through this tolerance.
SNAP_DISTANCE = 1e-6


def relaxation(model: Model) -> Model:
    """The LP without the discrete restrictions.

    A semi-continuous column's range takes in zero, and a row with an indicator is free.
    """
    semi = model.semicontinuous
    return _as_lp(
        _with_rows_decided(model, holding=False) if model.indicators else model,
        np.where(semi, np.minimum(model.column_lower, 0.0), model.column_lower),
        np.where(semi, np.maximum(model.column_upper, 0.0), model.column_upper),
    )


def switched(model: Model, x: Floats) -> Model:
    """The model with no indicators: their binaries are fixed as in `x`, and idle rows free."""
    if not model.indicators:
        return model
    _, columns, whens = indicator_arrays(model)
    lower, upper = model.column_lower.copy(), model.column_upper.copy()
    lower[columns] = upper[columns] = values = np.rint(x[columns])
    plain = _with_rows_decided(model, holding=values == whens)
    return replace(plain, column_lower=lower, column_upper=upper)


def rows_off(model: Model, x: Floats) -> Bools:
    """The rows whose indicators are switched off at `x`."""
    rows, columns, whens = indicator_arrays(model)
    is_off = np.zeros(model.num_rows, np.bool_)
    is_off[rows] = np.rint(x[columns]) != whens
    return is_off


def switch_columns(model: Model) -> Bools:
    """The columns that are the indicator of some row."""
    return np.isin(np.arange(model.num_columns), indicator_arrays(model)[1])


def fixed_lp(model: Model, x: Floats) -> Model:
    """The LP that is left when the discrete choices of `x` are fixed.

    Integers keep their values. Semi-continuous columns that are off, and members of sets that
    are zero, stay zero. A row whose indicator is off is free.
    """
    model = switched(model, x)
    values = np.where(model.integer, np.rint(x), 0.0)
    fixed = model.integer | _is_off(model, x)
    if model.sos:
        members = np.concatenate([np.array(sos.columns, np.intp) for sos in model.sos])
        fixed[members[x[members] == 0]] = True
    lower = np.where(fixed, values, model.column_lower)
    return _as_lp(model, lower, np.where(fixed, values, model.column_upper))


def snapped(model: Model, x: Floats) -> Floats:
    """`x` with exact integers, and exact zeros where its restrictions call for them."""
    whole = np.rint(x)
    exact = model.integer | _is_off(model, x)
    for sos in model.sos:
        members = np.array(sos.columns, np.intp)
        if _span(x[members] != 0) > sos.order:
            exact[members[whole[members] == 0]] = True
    return np.where(exact & (np.abs(x - whole) <= SNAP_DISTANCE), whole, x)


def discrete_fault(model: Model, x: Floats) -> str:
    """The first discrete restriction that a snapped `x` breaks, in words; empty if none."""
    fractional = model.integer & (x != np.rint(x))
    outside = _distance_from_range(model, x) > SNAP_DISTANCE
    for faulty, cause in (
        (fractional, "is not a whole number"),
        (_is_off(model, x) & (x != 0), "is neither zero nor within its bounds"),
        (outside & ~(model.semicontinuous & (x == 0)), "is outside its bounds"),
    ):
        if faulty.any():
            column = int(faulty.argmax())
            return f"column {model.column_name(column)} = {x[column]:.12g} {cause}"
    return broken_set(model, x != 0)


def broken_set(model: Model, nonzero: Bools) -> str:
    """The first special ordered set that these nonzero columns break, in words; empty if none."""
    for sos in model.sos:
        if _span(nonzero[list(sos.columns)]) > sos.order:
            return f"the nonzero members of set {sos.name} are more than {sos.order} adjacent ones"
    return ""


def _with_rows_decided(model: Model, holding: Bools | bool) -> Model:
    """`holding` says, by indicator, whether its row stays."""
    rows = indicator_arrays(model)[0]
    lower, upper = model.row_lower.copy(), model.row_upper.copy()
    lower[rows] = np.where(holding, lower[rows], -np.inf)
    upper[rows] = np.where(holding, upper[rows], np.inf)
    return replace(model, row_lower=lower, row_upper=upper, indicators=())


def _as_lp(model: Model, lower: Floats, upper: Floats) -> Model:
    none = np.zeros(model.num_columns, np.bool_)
    return replace(
        model, column_lower=lower, column_upper=upper, integer=none, semicontinuous=none, sos=()
    )


def _distance_from_range(model: Model, x: Floats) -> Floats:
    return np.maximum(model.column_lower - x, x - model.column_upper)


def _is_off(model: Model, x: Floats) -> Bools:
    """The semi-continuous columns that are nearer to zero than to their range."""
    return model.semicontinuous & (np.abs(x) < _distance_from_range(model, x))


def _span(nonzero: Bools) -> int:
    places = np.flatnonzero(nonzero)
    return int(places[-1] - places[0]) + 1 if len(places) else 0
