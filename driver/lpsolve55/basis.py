"""A draft's basis, as a `Basis` and as lp_solve's vector of signed indices."""

from __future__ import annotations

import math

import numpy as np

from lpsolve import Basis, BasisStatus
from lpsolve55.constants import GE
from lpsolve55.errors import RefusedError
from lpsolve55.lines import Line, Row
from lpsolve55.problem import Draft


def basic_lines(draft: Draft) -> list[Line]:
    """One for each row. The newest rows make up for what was added or deleted since."""
    kept = [line for line in draft.basic or () if line in draft.rows or line in draft.columns]
    taken, missing = set(kept), len(draft.rows) - len(kept)
    if missing > 0:
        kept += [row for row in draft.rows.all if row not in taken][-missing:]
    return kept[: len(draft.rows)]


def basis_of(draft: Draft) -> Basis:
    basic = set(basic_lines(draft))
    statuses = [BasisStatus.BASIC if line in basic else _rest(line) for line in draft.lines()]
    rows, columns = np.split(np.array(statuses, np.int8), [len(draft.rows)])
    return Basis(columns=columns, rows=rows)


def vector_of(draft: Draft, basis: Basis) -> list[int]:
    """The basic variables and then the others, each negative unless it is at its far bound."""
    statuses = basis.rows.tolist() + basis.columns.tolist()
    signed = [
        index if _is_far(line, status) else -index
        for index, (line, status) in enumerate(zip(draft.lines(), statuses, strict=True), 1)
    ]
    is_basic = [status == BasisStatus.BASIC for status in statuses]
    # A basic row keeps its own place, and the basic columns fill the others.
    rows = len(draft.rows)
    columns = (signed[k] for k in range(rows, len(signed)) if is_basic[k])
    basic = [signed[k] if is_basic[k] else next(columns) for k in range(rows)]
    return basic + [index for index, taken in zip(signed, is_basic, strict=True) if not taken]


def take_vector(draft: Draft, vector: list[int]) -> None:
    """The nonbasic variables may be left out, and then rest at their near bounds."""
    lines = [draft.line(abs(index)) for index in vector]
    if len(set(lines)) < len(lines):
        raise RefusedError("the basis names a variable twice")
    for line in draft.lines():
        line.is_far = False
    for line, index in zip(lines, vector, strict=True):
        line.is_far = index > 0
    draft.basic = lines[: len(draft.rows)]


def _starts_at_upper(line: Line) -> bool:
    return isinstance(line, Row) and line.kind != GE


def _is_far(line: Line, status: int) -> bool:
    far = BasisStatus.AT_LOWER if _starts_at_upper(line) else BasisStatus.AT_UPPER
    return status == far and line.lower < line.upper


def _rest(line: Line) -> BasisStatus:
    has_lower, has_upper = math.isfinite(line.lower), math.isfinite(line.upper)
    if has_upper and (line.is_far != _starts_at_upper(line) or not has_lower):
        return BasisStatus.AT_UPPER
    return BasisStatus.AT_LOWER if has_lower else BasisStatus.AT_ZERO
