"""Values, duals and ranges. Without a solution, vectors are zeros and the return code is 0."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpsolve55.answer import Answer
from lpsolve55.constants import IMPORTANT
from lpsolve55.dispatch import RowOrObjective, routine
from lpsolve55.errors import RefusedError
from lpsolve55.lines import Column, Line
from lpsolve55.output import log
from lpsolve55.problem import Problem
from lpsolve55.values import as_vector


def answer_of(lp: Problem) -> Answer:
    if lp.answer is None:
        raise RefusedError("there is no solution")
    return lp.answer


def _vectors(
    lp: Problem, lines: Sequence[Line], *figures: Callable[[Answer], NDArray[np.float64]]
) -> list[Any]:
    """A vector for each figure, and then the return code."""
    try:
        answer, infinity = answer_of(lp), lp.draft.infinity
        arrays = [np.clip(figure(answer), -infinity, infinity) for figure in figures]
    except RefusedError as cause:
        log(lp, IMPORTANT, str(cause))
        return [*([0.0] * len(lines) for _ in figures), 0]
    return [*(answer.of(lines, array) for array in arrays), 1]


@routine("get_objective", "get_working_objective")
def get_objective(lp: Problem) -> float:
    return float(answer_of(lp).objective)


@routine()
def get_variables(lp: Problem) -> list[Any]:
    return _vectors(lp, lp.draft.columns.all, lambda answer: answer.values)


@routine()
def get_constraints(lp: Problem) -> list[Any]:
    return _vectors(lp, lp.draft.rows.all, lambda answer: answer.values)


@routine()
def get_primal_solution(lp: Problem) -> list[Any]:
    values, found = _vectors(lp, lp.draft.lines(), lambda answer: answer.values)
    return [[get_objective(lp) if found else 0.0, *values], found]


@routine("get_dual_solution", "get_reduced_costs")
def get_dual_solution(lp: Problem) -> list[Any]:
    return _vectors(lp, lp.draft.lines(), lambda answer: answer.duals)


@routine()
def get_solution(lp: Problem) -> list[Any]:
    x, has_values = get_variables(lp)
    duals, has_duals = _vectors(lp, lp.draft.rows.all, lambda answer: answer.duals)
    return [get_objective(lp) if has_values else 0.0, x, duals, has_duals]


@routine()
def get_var_primalresult(lp: Problem, index: int) -> float:
    answer = answer_of(lp)
    return answer.of([lp.draft.line(index)], answer.values)[0] if index else get_objective(lp)


@routine()
def get_var_dualresult(lp: Problem, index: int) -> float:
    answer = answer_of(lp)
    return answer.of([lp.draft.line(index)], answer.duals)[0] if index else get_objective(lp)


@routine("get_sensitivity_rhs", "get_sensitivity_rhsex")
def get_sensitivity_rhs(lp: Problem) -> list[Any]:
    return _vectors(
        lp,
        lp.draft.lines(),
        lambda answer: answer.sensitivity.dual,
        lambda answer: answer.sensitivity.dual_from,
        lambda answer: answer.sensitivity.dual_till,
    )


@routine("get_sensitivity_obj", "get_sensitivity_objex")
def get_sensitivity_obj(lp: Problem) -> list[Any]:
    return _vectors(
        lp,
        lp.draft.columns.all,
        lambda answer: answer.sensitivity.cost_from,
        lambda answer: answer.sensitivity.cost_till,
        lambda answer: answer.sensitivity.from_value,
        lambda answer: np.zeros_like(answer.x),  # lp_solve computes no "till value" either
    )


@routine()
def get_solutioncount(lp: Problem) -> int:
    return 0 if lp.answer is None or lp.answer.result is None else lp.answer.equal_solutions


@routine()
def get_accuracy(lp: Problem) -> float:
    return 0.0 if lp.answer is None else lp.answer.accuracy


@routine()
def get_constr_value(lp: Problem, row: RowOrObjective, x: object = None) -> float:
    if x is None:
        answer = answer_of(lp)
        values = answer.of(row.entries, answer.x)
    else:
        point = as_vector(x, len(lp.draft.columns))
        values = [point.item(column.number - 1) for column in row.entries]
    constant = row.rhs if row is lp.draft.objective else 0.0
    return sum((a * value for a, value in zip(row.entries.values(), values, strict=True)), constant)


@routine("is_feasible")
def is_feasible_by_default(lp: Problem, values: object) -> bool:
    return is_feasible(lp, values, lp.settings.get("epsint"))


@routine()
def is_feasible(lp: Problem, values: object, threshold: float) -> bool:
    """Whether the values of the rows, and then of the columns, are within their bounds."""
    lines = lp.draft.lines()
    return all(
        line.lower - threshold <= value <= line.upper + threshold
        or (isinstance(line, Column) and line.is_semicontinuous and abs(value) <= threshold)
        for line, value in zip(lines, as_vector(values, len(lines)).tolist(), strict=True)
    )
