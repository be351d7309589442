"""Helper columns, for the two things that not every reader of CPLEX LP takes.

    a ranged row        lower <= row <= upper   becomes   row - Rg = 0,  lower <= Rg <= upper
    objective constant  + constant              becomes   + objconst_term,  fixed at the constant

Both are exact. The writer names each helper in a comment, by which the reader knows to take it
out again. A column without that mark is the user's, whatever its name. The comment has a line of
its own, as lp_solve's XLI takes none after a bound; files that have it there are read too.
"""

from __future__ import annotations

import itertools
import re
from dataclasses import replace

import numpy as np

from lpsolve.model import Bools, Matrix, Model, renumbered, row_kinds_from_bounds

MARK = "\\ lpsolve: helper column"
CONSTANT_NAME = "objconst_term"
RANGE_PREFIX = "Rg"
_MARK_AND_NAME = re.compile(re.escape(MARK.encode()) + rb"(?: (\S+))?[ \t]*\n")
_MARKED_BOUND = re.compile(rb" (?:\S+ <= )?(\S+) <?= \S+ ")


def ranged_rows(model: Model) -> Bools:
    lower, upper = model.row_lower, model.row_upper
    is_ranged: Bools = np.isfinite(lower) & np.isfinite(upper) & (lower != upper)
    return is_ranged


def add_helper_columns(model: Model, for_constant: bool) -> Model:
    """An equivalent model with no ranged row. The constant's helper, if any, comes last."""
    is_ranged = ranged_rows(model)
    rows = np.flatnonzero(is_ranged).astype(np.int32)
    constant = [model.objective_constant] * for_constant
    no_marks = np.zeros(len(rows) + for_constant, bool)
    matrix = model.matrix
    ends = matrix.start[-1] + np.minimum(np.arange(1, len(no_marks) + 1), len(rows))
    return replace(
        model,
        objective=np.r_[model.objective, np.zeros(len(rows)), np.ones(len(constant))],
        objective_constant=0.0 if for_constant else model.objective_constant,
        matrix=Matrix(
            model.num_rows,
            np.r_[matrix.start, ends].astype(np.int32),
            np.r_[matrix.index, rows],
            np.r_[matrix.value, -np.ones(len(rows))],
        ),
        row_lower=np.where(is_ranged, 0.0, model.row_lower),
        row_upper=np.where(is_ranged, 0.0, model.row_upper),
        column_lower=np.r_[model.column_lower, model.row_lower[rows], constant],
        column_upper=np.r_[model.column_upper, model.row_upper[rows], constant],
        integer=np.r_[model.integer, no_marks],
        semicontinuous=np.r_[model.semicontinuous, no_marks],
    )


def fold_helper_columns(model: Model, text: bytes) -> Model:
    """Undo `add_helper_columns`, for each marked column that still is what the writer made it."""
    marked = _marked_names(text)
    if not marked:
        return model
    is_marked = np.array([name in marked for name in model.column_names], bool)
    is_marked &= ~(model.integer | model.semicontinuous)
    for sos in model.sos:
        is_marked[list(sos.columns)] = False
    matrix, lower, upper = model.matrix, model.column_lower, model.column_upper
    counts = np.diff(matrix.start)
    is_folded = is_marked & (counts == 0) & (model.objective == 1) & (lower == upper)
    constant = model.objective_constant + float(lower[is_folded].sum())
    row_lower, row_upper = model.row_lower.copy(), model.row_upper.copy()
    for column in np.flatnonzero(is_marked & (counts == 1) & (model.objective == 0)):
        row = matrix.index[matrix.start[column]]
        if matrix.value[matrix.start[column]] == -1 and row_lower[row] == row_upper[row] == 0:
            row_lower[row], row_upper[row] = lower[column], upper[column]
            is_folded[column] = True
    is_changed = (row_lower != model.row_lower) | (row_upper != model.row_upper)
    kinds = np.where(is_changed, row_kinds_from_bounds(row_lower, row_upper), model.row_kinds)
    return replace(
        _with_columns(model, ~is_folded),
        objective_constant=constant,
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=kinds,
    )


def _marked_names(text: bytes) -> set[str]:
    names = set()
    for mark in _MARK_AND_NAME.finditer(text):
        start = mark.start()
        if mark[1]:
            names.add(mark[1].decode())
        elif bound := _MARKED_BOUND.fullmatch(text, text.rfind(b"\n", 0, start) + 1, start):
            names.add(bound[1].decode())
    return names


def _with_columns(model: Model, is_kept: Bools) -> Model:
    matrix = model.matrix
    keeps_entry = is_kept[matrix.entry_columns()]
    start = np.r_[0, np.cumsum(np.diff(matrix.start)[is_kept])].astype(np.int32)
    new_place = np.cumsum(is_kept) - 1
    return replace(
        model,
        objective=model.objective[is_kept],
        matrix=Matrix(model.num_rows, start, matrix.index[keeps_entry], matrix.value[keeps_entry]),
        column_lower=model.column_lower[is_kept],
        column_upper=model.column_upper[is_kept],
        integer=model.integer[is_kept],
        semicontinuous=model.semicontinuous[is_kept],
        column_names=tuple(itertools.compress(model.column_names, is_kept.tolist())),
        sos=tuple(
            replace(sos, columns=tuple(new_place[list(sos.columns)].tolist())) for sos in model.sos
        ),
        **renumbered(model, np.ones(model.num_rows, bool), is_kept),
    )
