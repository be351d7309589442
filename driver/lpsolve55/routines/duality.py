"""Replacing an LP by its dual."""

import math

from lpsolve55.constants import EQ, GE, LE
from lpsolve55.dispatch import routine
from lpsolve55.errors import RefusedError
from lpsolve55.lines import Column, Line, Row
from lpsolve55.problem import Draft, Problem


@routine()
def dualize_lp(lp: Problem) -> bool:
    """Column i is the dual of row i. Those of ranges and of nonzero bounds follow."""
    primal = lp.draft
    columns = primal.columns.all
    if primal.sets or any(column.is_integer or column.is_semicontinuous for column in columns):
        raise RefusedError("a model with integers, semi-continuous columns or sets has no dual")
    dual = Draft(name=primal.name, maximize=not primal.maximize, infinity=primal.infinity)
    dual.objective.upper = primal.objective.rhs
    for column in columns:
        row = dual.rows.add(Row(), column.name)
        row.restate(_kind_of_dual_row(column, primal), primal.objective.entries.get(column, 0.0))
    for row in primal.rows.all:
        multiplier = _add_multiplier(dual, row.entries, row.kind or LE, row.rhs)
        dual.columns.rename(multiplier, row.name)
    for line in primal.lines():
        entries = {line: 1.0} if isinstance(line, Column) else primal.row(line.number).entries
        for kind, bound in _other_bounds(line):
            _add_multiplier(dual, entries, kind, bound)
    lp.draft, lp.answer = dual, None
    return True


def _kind_of_dual_row(column: Column, primal: Draft) -> int:
    """A bound of zero needs no multiplier of its own: that is the row's slack."""
    if column.lower != 0 and column.upper != 0:
        return EQ
    return LE if (column.lower == 0) != primal.maximize else GE


def _other_bounds(line: Line) -> list[tuple[int, float]]:
    """The finite bounds that neither a row's own multiplier nor a dual row's slack stands for."""
    bounds = {GE: line.lower, LE: line.upper}
    if isinstance(line, Row):
        if line.kind == EQ:
            return []
        del bounds[line.kind or LE]
    elif 0 in (line.lower, line.upper):
        del bounds[GE if line.lower == 0 else LE]
    return [(kind, bound) for kind, bound in bounds.items() if math.isfinite(bound)]


def _add_multiplier(dual: Draft, entries: dict[Column, float], kind: int, rhs: float) -> Column:
    multiplier = dual.columns.add(Column(-math.inf, math.inf))
    if math.isinf(rhs):
        if kind == EQ or (rhs > 0) == (kind == GE):
            raise RefusedError("a bound asks for an infinite value")
        multiplier.lower = multiplier.upper = rhs = 0.0  # the row is free
    elif kind != EQ and (kind == GE) == dual.maximize:
        multiplier.lower = 0.0
    elif kind != EQ:
        multiplier.upper = 0.0
    dual.objective.set_entry(multiplier, rhs)
    for column, value in entries.items():
        dual.rows.at(column.number).entries[multiplier] = value
    return multiplier
