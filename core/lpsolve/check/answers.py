"""Judges an answer to a minimisation by the model alone, trusting nothing that the solver says."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lpsolve.check import discrete
from lpsolve.check.audit import Audit
from lpsolve.check.verdict import Grade, Verdict, failure
from lpsolve.model import Floats, Model
from lpsolve.native.tolerances import NEAR, RESOLUTION, SUM_ERROR
from lpsolve.options import Options
from lpsolve.result import Residuals, Status
from lpsolve.solution import Solution

# An error up to this is rounding. A larger one may be the trace of a wrong answer, even within
# the user's accuracy: one unit too many in a row of twenty million is an error of 5e-8.
CLEAN_ERROR = 1e-10
# "Infeasible" and "unbounded" are not nearly true when their proofs are nearly right, so those
# are held to this, however loose the user's accuracy.
PROOF_ERROR = 1e-9
# A checked solution may be worse than the search's own version of it by this share of RESOLUTION.
CHECK_SHARE = 0.3


def check_lp(model: Model, solution: Solution, accuracy: float) -> Verdict:
    """Check an answer to `model`, leaving its discrete restrictions aside."""
    status = solution.status
    if status == Status.OPTIMAL and solution.duals is None:
        return failure(solution, "the optimum came without duals")
    if status in (Status.OPTIMAL, Status.SUBOPTIMAL):
        return _check_point(model, solution, accuracy, with_duals=status == Status.OPTIMAL)
    if status == Status.INFEASIBLE:
        return _check_infeasible(model, solution, accuracy)
    if status == Status.UNBOUNDED:
        return _check_ray(model, _check_point(model, solution, accuracy), accuracy)
    return _without_claim(solution)


def check_mip(model: Model, solution: Solution, accuracy: float) -> Verdict:
    """Check a MIP's solution and, if it has duals, that no better one makes the same choices.

    A tree search leaves no short proof, so its word is taken that there is no solution at all.
    """
    if solution.status not in (Status.OPTIMAL, Status.SUBOPTIMAL, Status.UNBOUNDED):
        return _without_claim(solution)
    if solution.x is None or not _is_vector(solution.x, model.num_columns):
        return failure(solution, "the solution's values are missing or not finite")
    x = discrete.snapped(model, solution.x)
    if fault := discrete.discrete_fault(model, x):
        return failure(solution, fault)
    with_duals = solution.duals is not None and solution.status != Status.UNBOUNDED
    verdict = _check_point(
        discrete.fixed_lp(model, x), replace(solution, x=x), accuracy, with_duals
    )
    if solution.status != Status.UNBOUNDED:
        return verdict
    verdict = _check_ray(discrete.switched(model, x), verdict, accuracy)
    ray = verdict.solution.ray
    if verdict.grade == Grade.FAILED or ray is None:
        return verdict
    fault = discrete.broken_set(model, (x != 0) | (ray != 0))
    return failure(solution, f"along the ray, {fault}") if fault else verdict


def check_search_bound(verdict: Verdict, options: Options) -> Verdict:
    """Hold a MIP's checked solution against the bound that the search claims to have proven."""
    solution = verdict.solution
    if verdict.grade == Grade.FAILED or solution.status != Status.OPTIMAL:
        return verdict
    gap = verdict.objective - solution.best_bound
    allowed = max(options.absolute_gap, options.relative_gap * (1 + abs(verdict.objective)))
    fault = f"the objective is {abs(gap):.3g} from the search's bound on it"
    slack = max(NEAR, options.accuracy) * (1 + verdict.objective_size)
    if not -slack <= gap <= allowed + slack:
        return failure(solution, fault)
    allowed += CHECK_SHARE * RESOLUTION * max(1.0, abs(verdict.objective))
    if gap <= allowed + SUM_ERROR * verdict.objective_size:
        return verdict
    # The search has pruned by a solution that was a little too good to be true.
    unproven = replace(solution, status=Status.SUBOPTIMAL, doubt=f"the search gave up: {fault}")
    return replace(verdict, solution=unproven)


def place_name(model: Model, place: int) -> str:
    """Names a column, or the number of columns plus a row."""
    if place < model.num_columns:
        return f"column {model.column_name(place)}"
    return f"row {model.row_name(place - model.num_columns)}"


def _without_claim(solution: Solution) -> Verdict:
    if solution.status == Status.ACCURACY:
        return failure(solution, solution.doubt or "the solver lost too much accuracy to go on")
    return Verdict(Solution(solution.status, best_bound=solution.best_bound), Grade.CLEAN)


def _grade(error: float, limit: float) -> Grade:
    if not error <= limit:
        return Grade.FAILED
    return Grade.CLEAN if error <= CLEAN_ERROR else Grade.PASSED


def _is_vector(values: Floats, length: int) -> bool:
    return values.shape == (length,) and bool(np.isfinite(values).all())


def _check_point(
    model: Model, solution: Solution, accuracy: float, with_duals: bool = False
) -> Verdict:
    if solution.x is None:
        return failure(solution, "the answer came without values")
    audit = Audit(model)
    duals = reduced_costs = None
    try:
        x, row_values = audit.measure_point(solution.x)
        if with_duals and solution.duals is not None:
            duals, reduced_costs = audit.measure_duals(solution.duals)
    except ValueError as cause:
        return failure(solution, f"the answer is malformed: {cause}")
    errors = (audit.primal_error, audit.dual_error, audit.objective_error)
    error = max(errors)
    grade = _grade(error, accuracy)
    return Verdict(
        replace(solution, x=x, duals=duals, farkas=None),
        grade,
        error,
        "" if grade == Grade.CLEAN else _worst_fault(model, audit, accuracy),
        Residuals(*errors) if with_duals else Residuals(audit.primal_error),
        audit.objective + model.objective_constant,
        audit.objective_size,
        row_values,
        reduced_costs,
    )


def _worst_fault(model: Model, audit: Audit, accuracy: float) -> str:
    """A broken row comes first, as it explains the other errors."""
    others = max(audit.dual_error, audit.objective_error)
    if audit.primal_error > accuracy or audit.primal_error >= others:
        error, place, fault = audit.primal_error, audit.primal_place, "{} is outside its bounds"
    elif audit.dual_error >= audit.objective_error:
        error, place, fault = audit.dual_error, audit.dual_place, "{} could improve the objective"
    else:
        error, place = audit.objective_error, audit.objective_place
        fault = "the primal and dual objectives differ, most of all through {}"
    return f"{fault.format(place_name(model, place))} (relative error {error:.2g})"


def _check_infeasible(model: Model, solution: Solution, accuracy: float) -> Verdict:
    from lpsolve.check.certificates import check_farkas, crossed_bounds

    if crossed_bounds(model) is not None:
        return Verdict(Solution(Status.INFEASIBLE), Grade.CLEAN, residuals=Residuals(dual=0.0))
    if solution.farkas is None or not _is_vector(solution.farkas, model.num_rows):
        return failure(solution, "the model seems infeasible, but the proof is missing")
    proof = check_farkas(model, solution.farkas)
    fault = "the model seems infeasible, but the proof fails"
    if proof.place is not None:
        fault += f" at {place_name(model, proof.place)} (relative error {proof.error:.2g})"
    elif proof.direction.any():
        heaviest = model.row_name(int(np.abs(proof.direction).argmax()))
        fault += f": the conflict around row {heaviest} is not beyond rounding"
    return Verdict(
        Solution(Status.INFEASIBLE, basis=solution.basis, farkas=proof.direction),
        _grade(proof.error, min(accuracy, PROOF_ERROR)),
        proof.error,
        fault,
        Residuals(dual=proof.error),
    )


def _check_ray(model: Model, point: Verdict, accuracy: float) -> Verdict:
    from lpsolve.check.certificates import check_ray

    solution = point.solution
    if point.grade == Grade.FAILED:
        return point
    if solution.ray is None or not _is_vector(solution.ray, model.num_columns):
        return failure(solution, "the model seems unbounded, but the ray is missing")
    proof = check_ray(model, solution.ray)
    cause = "does not improve the objective"
    if proof.place is not None:
        cause = f"runs into {place_name(model, proof.place)} (relative error {proof.error:.2g})"
    error = max(point.error, proof.error)
    return Verdict(
        replace(solution, ray=proof.direction),
        max(point.grade, _grade(proof.error, min(accuracy, PROOF_ERROR))),
        error,
        point.fault
        if point.error > proof.error
        else f"the model seems unbounded, but the ray {cause}",
        Residuals(primal=error),
        row_values=point.row_values,
    )
