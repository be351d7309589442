"""Making, copying, finding and deleting models, and the driver's own routines."""

import copy

from lpsolve55.constants import RUNNING
from lpsolve55.dispatch import routine
from lpsolve55.errors import error
from lpsolve55.lines import Column, Row
from lpsolve55.problem import Problem
from lpsolve55.session import SESSION

VERSION = "5.5.2.5"  # of the lp_solve that we stand in for
MOST_LINES = 2**31 - 1


@routine()
def make_lp(rows: int, columns: int) -> int:
    if not (0 <= rows <= MOST_LINES and 0 <= columns <= MOST_LINES):
        raise error(f"make_lp: a model cannot have {rows} rows and {columns} columns")
    lp = Problem()
    for _ in range(rows):
        lp.draft.rows.add(Row())
    for _ in range(columns):
        lp.draft.columns.add(Column())
    return SESSION.open(lp)


@routine()
def copy_lp(lp: Problem) -> int:
    return SESSION.open(Problem(copy.deepcopy(lp.draft), copy.deepcopy(lp.settings), xli=lp.xli))


@routine("delete_lp", "free_lp")
def delete_lp(lp: Problem) -> None:
    if lp.status == RUNNING:
        raise error("a callback cannot delete the model that is being solved")
    if lp.output is not None:
        lp.output.close()
    SESSION.close(lp)


@routine()
def get_handle(name: str) -> int:
    return SESSION.handle_of(name)


@routine()
def print_handle() -> list[int]:
    return sorted(SESSION.problems)


@routine("return_constants")
def get_return_constants() -> bool:
    return SESSION.spells_constants


@routine()
def return_constants(as_strings: bool) -> bool:
    SESSION.spells_constants = as_strings
    return as_strings


@routine()
def lp_solve_version() -> str:
    return VERSION
