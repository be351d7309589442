"""Columns: their bounds, their types, their sets, and how they are branched on."""

import math
from typing import Annotated, TypeAlias

from lpsolve55 import words
from lpsolve55.constants import BRANCH_DEFAULT
from lpsolve55.dispatch import routine
from lpsolve55.errors import RefusedError, error
from lpsolve55.lines import Column
from lpsolve55.problem import OrderedSet, Problem
from lpsolve55.values import as_vector, as_whole

Branch: TypeAlias = Annotated[int, words.BRANCHES]


@routine()
def get_infinite(lp: Problem) -> float:
    return lp.draft.infinity


@routine()
def set_infinite(lp: Problem, value: float) -> None:
    if value == 0:
        raise error("set_infinite: zero cannot stand for infinity")
    lp.draft.infinity = abs(value)


@routine()
def is_infinite(lp: Problem, value: float) -> bool:
    return math.isinf(lp.draft.inward(value))


@routine()
def get_bounds_tighter(lp: Problem) -> bool:
    return lp.draft.only_tightens


@routine()
def set_bounds_tighter(lp: Problem, only_tighten: bool) -> None:
    lp.draft.only_tightens = only_tighten


@routine(vector=True)
def get_lowbo(lp: Problem, column: Column) -> float:
    return lp.draft.outward(column.lower)


@routine(vector=True)
def get_upbo(lp: Problem, column: Column) -> float:
    return lp.draft.outward(column.upper)


@routine(vector=True)
def set_lowbo(lp: Problem, column: Column, value: float) -> bool:
    if not lp.draft.only_tightens:
        column.lower = lp.draft.inward(value)
    elif value > column.lower or value < 0:  # lp_solve lets any negative one replace the default
        return set_bounds(lp, column, value, column.upper)
    return True


@routine(vector=True)
def set_upbo(lp: Problem, column: Column, value: float) -> bool:
    if not lp.draft.only_tightens:
        column.upper = lp.draft.inward(value)
    elif value < column.upper:
        return set_bounds(lp, column, column.lower, value)
    return True


@routine(vector=True)
def set_bounds(lp: Problem, column: Column, lower: float, upper: float) -> bool:
    if lower > upper:
        raise RefusedError(f"the bounds of column {column.number} would cross")
    column.lower, column.upper = lp.draft.inward(lower), lp.draft.inward(upper)
    return True


@routine("set_unbounded", "set_free")
def set_unbounded(lp: Problem, column: Column) -> bool:
    return set_bounds(lp, column, -math.inf, math.inf)


@routine("is_unbounded", "is_free", vector=True)
def is_unbounded(lp: Problem, column: Column) -> bool:
    return -column.lower >= lp.draft.infinity <= column.upper


@routine(vector=True)
def is_negative(lp: Problem, column: Column) -> bool:
    return column.lower < 0 and column.upper <= 0


@routine("is_int", "get_int", vector=True)
def is_int(lp: Problem, column: Column) -> bool:
    return column.is_integer


@routine(vector=True)
def set_int(lp: Problem, column: Column, is_integer: bool) -> bool:
    column.is_integer = is_integer
    return True


@routine(vector=True)
def is_binary(lp: Problem, column: Column) -> bool:
    return column.is_integer and (column.lower, column.upper) == (0, 1)


@routine(vector=True)
def set_binary(lp: Problem, column: Column, is_binary: bool) -> bool:
    column.is_integer = is_binary
    return not is_binary or set_bounds(lp, column, 0.0, 1.0)


@routine(vector=True)
def is_semicont(lp: Problem, column: Column) -> bool:
    return column.is_semicontinuous


@routine(vector=True)
def set_semicont(lp: Problem, column: Column, is_semicontinuous: bool) -> bool:
    column.is_semicontinuous = is_semicontinuous
    return True


@routine("add_SOS")
def add_sos(
    lp: Problem, name: str, order: int, priority: int, columns: object, weights: object
) -> int:
    members = [lp.draft.columns.at(as_whole(number)) for number in as_vector(columns).tolist()]
    places = as_vector(range(1, len(members) + 1) if weights is None else weights, len(members))
    if order < 1:
        raise RefusedError(f"the type of a set is 1 or more, not {order}")
    if len(set(members)) < len(members):
        raise RefusedError("the set names a column twice")
    by_member = dict(zip(members, places.tolist(), strict=True))
    lp.draft.sets.append(OrderedSet(name, order, priority, by_member))
    return len(lp.draft.sets)


@routine("is_SOS_var")
def is_in_set(lp: Problem, column: Column) -> bool:
    return any(column in each.weights for each in lp.draft.sets)


@routine("is_SOS_var")
def are_in_sets(lp: Problem) -> list[int]:
    members = {column for each in lp.draft.sets for column in each.weights}
    return [int(column in members) for column in lp.draft.columns.all]


@routine(vector=True)
def get_var_branch(lp: Problem, column: Column) -> Branch:
    is_default = column.branch == BRANCH_DEFAULT
    return int(lp.settings.get("bb_floorfirst")) if is_default else column.branch


@routine(vector=True)
def set_var_branch(lp: Problem, column: Column, mode: Branch) -> bool:
    words.BRANCHES.words(mode)  # refuses any other number
    column.branch = mode
    return True


@routine()
def set_var_weights(lp: Problem, weights: object) -> bool:
    columns = lp.draft.columns.all
    lp.draft.weights = dict(zip(columns, as_vector(weights, len(columns)).tolist(), strict=True))
    return True


@routine("get_var_priority")
def get_var_priorities(lp: Problem) -> list[int]:
    """As in lp_solve, these are the columns in the order in which they are branched on."""
    weights = lp.draft.weights
    ordered = sorted(lp.draft.columns.all, key=lambda column: weights.get(column, math.inf))
    return [column.number for column in ordered]


@routine()
def get_var_priority(lp: Problem, column: Column) -> int:
    return get_var_priorities(lp)[column.number - 1] if lp.draft.weights else column.number
