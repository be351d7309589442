"""Getting, setting and guessing the basis."""

from typing import Any

from lpsolve import classic
from lpsolve55.basis import basic_lines, take_vector, vector_of
from lpsolve55.conversion import model_of
from lpsolve55.dispatch import routine
from lpsolve55.errors import RefusedError
from lpsolve55.problem import Problem
from lpsolve55.values import as_vector, as_whole


@routine(refused=[])
def get_basis(lp: Problem, with_nonbasic: bool = False) -> list[int]:
    draft = lp.draft
    if draft.basic is None:
        raise RefusedError("there is no basis yet")
    lines = basic_lines(draft)
    if with_nonbasic:
        lines = list(dict.fromkeys(lines + draft.lines()))
    return [draft.index_of(line) * (1 if line.is_far else -1) for line in lines]


@routine()
def set_basis(lp: Problem, basis: object, with_nonbasic: bool) -> bool:
    length = len(lp.draft.rows) + len(lp.draft.columns) * with_nonbasic
    take_vector(lp.draft, [as_whole(index) for index in as_vector(basis, length).tolist()])
    lp.draft.is_basis_given = True
    return True


@routine()
def default_basis(lp: Problem) -> None:
    take_vector(lp.draft, [-row.number for row in lp.draft.rows.all])
    lp.draft.is_basis_given = False


@routine()
def set_basisvar(lp: Problem, position: int, entering: int) -> int:
    """Returns the variable that leaves."""
    draft, lines = lp.draft, basic_lines(lp.draft)
    place, line = draft.rows.at(position).number - 1, draft.line(entering)
    leaving = lines[place]
    if line is not leaving and line in lines:
        raise RefusedError(f"variable {entering} is already basic")
    lines[place] = line
    draft.basic, draft.is_basis_given = lines, True
    return draft.index_of(leaving)


@routine()
def guess_basis(lp: Problem, x: object) -> list[Any]:
    basis = classic.guess_basis(model_of(lp.draft), as_vector(x, len(lp.draft.columns)))
    return [vector_of(lp.draft, basis), 1]
