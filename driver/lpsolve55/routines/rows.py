"""Constraints: their kinds, right-hand sides and ranges."""

import math
from typing import Annotated, TypeAlias

from lpsolve55 import words
from lpsolve55.constants import EQ, FR, GE, LE
from lpsolve55.dispatch import RowOrObjective, routine
from lpsolve55.errors import RefusedError
from lpsolve55.lines import Row
from lpsolve55.problem import Problem
from lpsolve55.routines.matrix import entries_of
from lpsolve55.values import as_vector

Kind: TypeAlias = Annotated[int, words.ROW_KINDS]


def _require_operator(kind: int) -> None:
    if kind not in (LE, GE, EQ):
        raise RefusedError(f"a constraint is LE, GE or EQ, not {kind}")


@routine("add_constraint", "add_constraintex")
def add_constraint(lp: Problem, values: object, kind: Kind, rhs: float) -> bool:
    row = Row(entries=entries_of(lp, values))
    _require_operator(kind)
    lp.draft.rows.add(row).restate(kind, lp.draft.inward(rhs))
    return True


@routine()
def del_constraint(lp: Problem, row: Row) -> bool:
    lp.draft.rows.remove(row)
    return True


@routine("get_constr_type", "get_constr_types", vector=True, refused=-1)
def get_constr_type(lp: Problem, row: Row) -> Kind:
    return row.kind


@routine()
def is_constr_type(lp: Problem, row: Row, kind: Kind) -> bool:
    return row.kind == kind


@routine(vector=True)
def set_constr_type(lp: Problem, row: Row, kind: Kind) -> bool:
    """The row loses its range, and a free one its right-hand side too."""
    if kind == FR:
        row.restate(LE, math.inf)
    else:
        _require_operator(kind)
        row.restate(kind, row.rhs)
    return True


@routine(vector=True)
def get_rh(lp: Problem, row: RowOrObjective) -> float:
    return lp.draft.outward(row.rhs)


@routine(vector=True)
def set_rh(lp: Problem, row: RowOrObjective, value: float) -> bool:
    row.restate(row.kind, lp.draft.inward(value), row.range)
    return True


@routine()
def set_rh_vec(lp: Problem, values: object) -> None:
    rows = lp.draft.rows.all
    for row, value in zip(rows, as_vector(values, len(rows)).tolist(), strict=True):
        set_rh(lp, row, value)


@routine(vector=True)
def get_rh_range(lp: Problem, row: Row) -> float:
    return lp.draft.outward(row.range)


@routine(vector=True)
def set_rh_range(lp: Problem, row: Row, width: float) -> bool:
    """An equation opens upward for a positive width, and downward for a negative one."""
    kind = row.kind
    if width == 0:
        kind = EQ
    elif kind == EQ:
        kind = GE if width > 0 else LE
    row.restate(kind, row.rhs, abs(lp.draft.inward(width)))
    return True
