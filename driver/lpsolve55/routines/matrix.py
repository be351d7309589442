"""The coefficients, the objective, and the size of the model."""

import math
from typing import Any

from lpsolve55.dispatch import RowOrObjective, routine
from lpsolve55.errors import RefusedError, error
from lpsolve55.lines import Column, Row
from lpsolve55.problem import Problem
from lpsolve55.values import as_vector, matrix_nonzeros, nonzeros

SAME_COEFFICIENT = 1e-12  # for column_in_lp


def entries_of(lp: Problem, values: object) -> dict[Column, float]:
    columns = lp.draft.columns.all
    return {columns[place]: value for place, value in nonzeros(values, len(columns))}


def _dense_row(lp: Problem, row: Row) -> list[float]:
    return [row.entries.get(column, 0.0) for column in lp.draft.columns.all]


@routine("get_Nrows", "get_Norig_rows", "get_no_rows")
def count_rows(lp: Problem) -> int:
    return len(lp.draft.rows)


@routine("get_Ncolumns", "get_Norig_columns", "get_no_cols")
def count_columns(lp: Problem) -> int:
    return len(lp.draft.columns)


@routine()
def get_nonzeros(lp: Problem) -> int:
    return sum(len(row.entries) for row in lp.draft.rows.all)


@routine("get_lp_index", "get_orig_index")
def get_lp_index(lp: Problem, index: int) -> int:
    """Presolve leaves the script's model as it is, so no index ever moves."""
    return lp.draft.line(index).number if index else 0


@routine()
def resize_lp(lp: Problem, rows: int, columns: int) -> bool:
    """It only ever shrinks a model."""
    if min(rows, columns) < 0:
        raise RefusedError("a size cannot be negative")
    for row in reversed(lp.draft.rows.all[rows:]):
        lp.draft.rows.remove(row)
    lp.draft.remove_columns(lp.draft.columns.all[columns:])
    return True


@routine()
def set_add_rowmode(lp: Problem, turn_on: bool) -> bool:
    was_on, lp.in_row_mode = lp.in_row_mode, turn_on
    return was_on != turn_on


@routine()
def is_add_rowmode(lp: Problem) -> bool:
    return lp.in_row_mode


@routine("get_mat", "mat_elm")
def get_entry(lp: Problem, row: RowOrObjective, column: Column) -> float:
    return row.entries.get(column, 0.0)


@routine("get_mat", "mat_elm")
def get_matrix(lp: Problem) -> list[Any]:
    return [[_dense_row(lp, row) for row in lp.draft.rows.all], 1]


@routine("set_mat")
def set_entry(lp: Problem, row: RowOrObjective, column: Column, value: float) -> bool:
    if math.isinf(value):
        raise error("a coefficient must be finite")
    row.set_entry(column, value)
    return True


@routine("set_mat")
def set_matrix(lp: Problem, matrix: object) -> bool:
    rows, columns = lp.draft.rows.all, lp.draft.columns.all
    triplets = matrix_nonzeros(matrix, len(rows), len(columns))
    for row in rows:
        row.entries.clear()
    for i, j, value in triplets:
        rows[i].entries[columns[j]] = value
    return True


@routine("get_row", "get_rowex", refused=[[], 0])
def get_row(lp: Problem, row: RowOrObjective) -> list[Any]:
    return [_dense_row(lp, row), 1]


@routine("set_row", "set_rowex")
def set_row(lp: Problem, row: RowOrObjective, values: object) -> bool:
    row.entries = entries_of(lp, values)
    return True


@routine("get_column", "get_columnex", refused=[[], 0])
def get_column(lp: Problem, column: Column) -> list[Any]:
    return [[row.entries.get(column, 0.0) for row in lp.draft.every_row()], 1]


@routine("set_column", "set_columnex")
def set_column(lp: Problem, column: Column, values: object) -> bool:
    given = dict(nonzeros(values, 1 + len(lp.draft.rows)))
    for row in lp.draft.every_row():
        row.set_entry(column, given.get(row.number, 0.0))
    return True


@routine("add_column", "add_columnex")
def add_column(lp: Problem, values: object) -> bool:
    given = nonzeros(values, 1 + len(lp.draft.rows))
    column = lp.draft.columns.add(Column())
    for number, value in given:
        lp.draft.row(number).entries[column] = value
    return True


@routine()
def del_column(lp: Problem, column: Column) -> bool:
    lp.draft.remove_columns([column])
    return True


@routine()
def column_in_lp(lp: Problem, values: object) -> int:
    rows = lp.draft.every_row()
    wanted = list(zip(rows, as_vector(values, len(rows)).tolist(), strict=True))
    for column in lp.draft.columns.all:
        if all(
            abs(row.entries.get(column, 0) - value) <= SAME_COEFFICIENT for row, value in wanted
        ):
            return column.number
    return 0


@routine("get_obj_fn", "get_obj_fun")
def get_obj_fn(lp: Problem) -> list[Any]:
    return get_row(lp, lp.draft.objective)


@routine("set_obj_fn", "set_obj_fnex", "set_obj")
def set_obj_fn(lp: Problem, values: object) -> bool:
    return set_row(lp, lp.draft.objective, values)


@routine()
def set_obj(lp: Problem, column: Column, value: float) -> bool:
    return set_entry(lp, lp.draft.objective, column, value)


@routine()
def set_sense(lp: Problem, maximize: bool) -> None:
    lp.draft.maximize = maximize


@routine()
def set_maxim(lp: Problem) -> None:
    set_sense(lp, True)


@routine()
def set_minim(lp: Problem) -> None:
    set_sense(lp, False)


@routine()
def is_maxim(lp: Problem) -> bool:
    return lp.draft.maximize
