"""Solving, and how the solve went."""

import time
from typing import Annotated, TypeAlias

from lpsolve55 import constants, words
from lpsolve55.dispatch import routine
from lpsolve55.errors import error
from lpsolve55.problem import Problem
from lpsolve55.run import Run

StatusCode: TypeAlias = Annotated[int, words.STATUSES]

# Scripts compare these, so they are the strings that the library returns.
STATUS_TEXTS = {
    constants.NOMEMORY: "Not enough memory available",
    constants.NOTRUN: "Model has not been optimized",
    constants.OPTIMAL: "OPTIMAL solution",
    constants.SUBOPTIMAL: "SUB-OPTIMAL solution",
    constants.INFEASIBLE: "Model is primal INFEASIBLE",
    constants.UNBOUNDED: "Model is primal UNBOUNDED",
    constants.DEGENERATE: "DEGENERATE situation",
    constants.NUMFAILURE: "NUMERIC FAILURE encountered",
    constants.USERABORT: "User-requested termination",
    constants.TIMEOUT: "Termination due to timeout",
    constants.RUNNING: "lp_solve is currently running",
    constants.PRESOLVED: "Model solved by presolve",
    constants.PROCFAIL: "B&B routine failed",
    constants.PROCBREAK: "B&B routine terminated",
    constants.FEASFOUND: "Feasible B&B solution found",
    constants.NOFEASFOUND: "No feasible B&B solution found",
    constants.ACCURACYERROR: "No answer passed the check of accuracy",
}


@routine()
def solve(lp: Problem) -> StatusCode:
    if lp.status == constants.RUNNING:
        raise error("a callback cannot solve the model that is being solved")
    lp.in_row_mode = False
    if lp.draft.columns:
        Run(lp).solve()
    else:
        lp.status, lp.answer = constants.NOTRUN, None
    return lp.status


@routine()
def get_status(lp: Problem) -> StatusCode:
    return lp.status


@routine()
def get_statustext(lp: Problem, status: StatusCode) -> str:
    return STATUS_TEXTS.get(status, f"No status has the code {status}")


@routine()
def get_total_iter(lp: Problem) -> int:
    return lp.iterations


@routine()
def get_total_nodes(lp: Problem) -> int:
    return lp.nodes


@routine()
def get_max_level(lp: Problem) -> int:
    return lp.level


@routine()
def time_elapsed(lp: Problem) -> float:
    return time.monotonic() - lp.started if lp.status == constants.RUNNING else lp.seconds


@routine()
def unscale(lp: Problem) -> None:
    """Only a solve's own copy is ever scaled, so just the factors of print_scales are left."""
    lp.is_scaled = False
