"""The names of the model, its rows and its columns."""

from lpsolve55.dispatch import RowOrObjective, routine
from lpsolve55.lines import Column
from lpsolve55.problem import Problem


@routine("get_lp_name", "get_problem_name")
def get_lp_name(lp: Problem) -> str:
    return lp.draft.name


@routine()
def set_lp_name(lp: Problem, name: str) -> bool:
    lp.draft.name = name
    return True


@routine("get_col_name", "get_origcol_name", "get_col_names", vector=True)
def get_col_name(lp: Problem, column: Column) -> str:
    return lp.draft.columns.name_of(column)


@routine(vector=True)
def set_col_name(lp: Problem, column: Column, name: str) -> bool:
    lp.draft.columns.rename(column, name)
    return True


@routine("get_row_name", "get_origrow_name", "get_row_names", vector=True)
def get_row_name(lp: Problem, row: RowOrObjective) -> str:
    return lp.draft.rows.name_of(row)


@routine(vector=True)
def set_row_name(lp: Problem, row: RowOrObjective, name: str) -> bool:
    lp.draft.rows.rename(row, name)
    return True


@routine()
def get_objective_name(lp: Problem) -> str:
    return get_row_name(lp, lp.draft.objective)


@routine()
def get_nameindex(lp: Problem, name: str, is_row: bool) -> int:
    return (lp.draft.rows if is_row else lp.draft.columns).number_of(name)


@routine()
def is_use_names(lp: Problem, is_row: bool) -> bool:
    return (lp.draft.rows if is_row else lp.draft.columns).uses_names


@routine()
def set_use_names(lp: Problem, is_row: bool, use_names: bool) -> None:
    if is_row:
        lp.draft.rows.uses_names = use_names
    else:
        lp.draft.columns.uses_names = use_names
