"""Reports, on stdout or in the file of set_outputfile."""

from lpsolve import classic
from lpsolve55.conversion import model_of
from lpsolve55.dispatch import routine
from lpsolve55.output import show, show_objective, show_values
from lpsolve55.problem import Problem
from lpsolve55.routines.files import refusing_failures
from lpsolve55.routines.solutions import answer_of, get_constraints, get_objective, get_variables


@routine()
def set_outputfile(lp: Problem, path: str) -> bool:
    """An empty name goes back to stdout."""
    with refusing_failures(lp):
        # It stays open until the next call of this, or the end of the handle.
        file = open(path, "w", encoding="utf-8") if path else None  # noqa: SIM115
    if lp.output is not None:
        lp.output.close()
    lp.output = file
    return True


@routine()
def print_str(lp: Problem, text: str) -> None:
    show(lp, [text])


@routine()
def print_lp(lp: Problem) -> None:
    show(lp, classic.model_table(model_of(lp.draft)))


@routine()
def print_objective(lp: Problem) -> None:
    show_objective(lp, get_objective(lp))


@routine()
def print_solution(lp: Problem, per_line: int = 1) -> None:
    names = [lp.draft.columns.name_of(column) for column in lp.draft.columns.all]
    show_values(lp, "variables", names, get_variables(lp)[0], per_line)


@routine()
def print_constraints(lp: Problem, per_line: int = 1) -> None:
    names = [lp.draft.rows.name_of(row) for row in lp.draft.rows.all]
    show_values(lp, "constraints", names, get_constraints(lp)[0], per_line)


@routine()
def print_duals(lp: Problem) -> None:
    answer = answer_of(lp)
    show(lp, classic.duals_table(answer.model, answer.sensitivity))


@routine()
def print_scales(lp: Problem) -> None:
    if lp.is_scaled:
        show(lp, classic.scale_table(model_of(lp.draft), lp.settings.options()))


@routine()
def print_tableau(lp: Problem) -> None:
    answer = answer_of(lp)
    show(lp, classic.tableau_table(answer.final, answer.options))


@routine()
def print_debugdump(lp: Problem, path: str) -> bool:
    with refusing_failures(lp):
        classic.write_dump(path, model_of(lp.draft), lp.settings.options())
    return True
