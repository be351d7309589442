"""Solves again, with more care, until an answer passes the check.

Every retry works on the original model, without presolve. An answer that passed, but not
cleanly, gets only the cheap retries, which start from its basis; a failed one gets them all.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from lpsolve.check.answers import CLEAN_ERROR, check_lp, check_mip, check_search_bound
from lpsolve.check.discrete import fixed_lp, relaxation
from lpsolve.check.verdict import Grade, Verdict, failure
from lpsolve.journal import STEPS_VERBOSITY
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.options import Degeneracy, Options, ScalingMode
from lpsolve.registry.presets import other_scaling
from lpsolve.result import Basis, Status
from lpsolve.solution import Solution

TIGHT_TOLERANCE = 1e-10
TIGHTEST_TOLERANCE = 1e-13
# After a time-out or Ctrl-C, the time that may still go into the duals of a MIP's solution.
GRACE_SECONDS = 0.3
# With fewer columns left to move, the LP for a MIP's choices is quick without presolve.
PRESOLVED_COLUMNS = 1000


def settle_lp(model: Model, verdict: Verdict, options: Options, monitor: Monitor) -> Verdict:
    """The best verdict on an LP that retries can reach from the first one."""
    if verdict.grade == Grade.CLEAN:
        return verdict
    from lpsolve.check.certificates import against_empty_row
    from lpsolve.simplex.solve import solve_lp

    basis, x, duals = verdict.solution.basis, verdict.solution.x, verdict.solution.duals
    point = None if basis is not None or x is None or duals is None else (x, duals)
    # No scaling can enlarge an empty row, so a small miss there stays below every tolerance.
    if not _is_tolerated(verdict, options) and (farkas := against_empty_row(model)) is not None:
        proof = Solution(Status.INFEASIBLE, basis=basis, farkas=farkas)
        verdict = better(verdict, check_lp(model, proof, options.accuracy), monitor)
    for remedy, careful, warm in _lp_remedies(options):
        good_enough = Grade.CLEAN if warm else Grade.PASSED
        if verdict.grade <= good_enough or monitor.should_stop():
            break
        monitor.log(STEPS_VERBOSITY, f"Check: {verdict.fault}. Solving again with {remedy}.")
        solution = solve_lp(model, careful, monitor, basis if warm else None, point=point)
        point = None
        basis = solution.basis or basis
        again = check_lp(model, solution, options.accuracy)
        if again.solution.status == Status.INFEASIBLE and _is_tolerated(verdict, options):
            break
        verdict = better(verdict, again, monitor)
    return verdict


def settle_mip(
    model: Model, solution: Solution, options: Options, monitor: Monitor, basis: Basis | None
) -> Verdict:
    """The best verdict on a MIP that retries can reach from a search's answer."""
    from lpsolve.mip.solve import solve_mip

    verdict, stands = polish(model, solution, options, monitor)
    for remedy, careful, mild in () if stands else mip_remedies(options):
        stands = stands or _is_tolerated(verdict, options)
        if stands or (verdict.grade != Grade.FAILED and not mild) or monitor.should_stop():
            break
        cause = verdict.solution.doubt or verdict.fault
        monitor.log(STEPS_VERBOSITY, f"Check: {cause}. Searching again with {remedy}.")
        again, stands = polish(model, solve_mip(model, careful, monitor, basis), options, monitor)
        verdict = better(verdict, again, monitor)
    return with_depth_note(verdict, options, monitor)


def with_depth_note(verdict: Verdict, options: Options, monitor: Monitor) -> Verdict:
    """Names the one limit that can cut a search short although the user has set none."""
    solution = verdict.solution
    has_goal = options.stop_at_value is not None or options.objective_bound is not None
    has_limit = has_goal or options.stop_at_first or options.depth_limit != Options.depth_limit
    is_unfinished = solution.status in (Status.SUBOPTIMAL, Status.NO_SOLUTION_FOUND)
    if is_unfinished and not (has_limit or solution.doubt or monitor.stop_status):
        return replace(verdict, note="the search met its default depth limit; -depth 0 lifts it")
    return verdict


def _is_tolerated(verdict: Verdict, options: Options) -> bool:
    """A user who has loosened the accuracy wants a solution that meets it, exact or not."""
    is_loosened = options.accuracy > Options.accuracy
    return is_loosened and verdict.grade == Grade.PASSED and verdict.solution.x is not None


def better(old: Verdict, new: Verdict, monitor: Monitor) -> Verdict:
    cut_short = monitor.stop_status is not None and new.solution.status != Status.OPTIMAL
    if cut_short and old.grade != Grade.FAILED:
        return old
    return _overruling(old, new) if new.beats(old) else old


def _overruling(old: Verdict, new: Verdict) -> Verdict:
    """Data rounded to a few digits are often infeasible by so little that other solvers pass it."""
    was_solved = old.grade == Grade.PASSED and old.solution.x is not None
    if not (was_solved and new.solution.status == Status.INFEASIBLE):
        return new
    note = f"the model is nearly feasible: at the best point found, {old.fault}"
    return replace(new, note=f"{note}. -ac 1e-6 accepts it")


def polish(
    model: Model, solution: Solution, options: Options, monitor: Monitor
) -> tuple[Verdict, bool]:
    """Check a search's answer, and mend it in the LP with its discrete choices fixed.

    Also says whether the answer stands, or calls for another search.
    """
    first = verdict = check_mip(model, solution, options.accuracy)
    x = first.solution.x
    has_evidence = first.solution.duals is not None or solution.status == Status.UNBOUNDED
    is_complete = first.grade == Grade.CLEAN and has_evidence
    is_disproved = False
    # A verdict without row values failed on the discrete choices themselves.
    if not is_complete and x is not None and first.row_values is not None:
        fixed = _solve_fixed(model, x, solution.basis, options, monitor)
        if fixed.grade == Grade.FAILED:
            verdict = first if has_evidence else failure(solution, fixed.fault)
        else:
            verdict = check_mip(model, _mended(solution, fixed.solution), options.accuracy)
            is_disproved = fixed.solution.status == Status.INFEASIBLE
        # A proof that does not rest on the choices rules out all others too.
        if (
            is_disproved
            and not _is_tolerated(first, options)
            and _holds_for(relaxation(model), fixed, options)
        ):
            return _overruling(first, fixed), True
    verdict = check_search_bound(verdict, options)
    if verdict.grade == first.grade == Grade.FAILED:
        return first, False
    # The search's tolerance may have let in choices that break a row by very little.
    is_suspect = is_disproved or verdict.residuals.primal > CLEAN_ERROR
    is_good = verdict.grade <= (Grade.CLEAN if is_suspect else Grade.PASSED)
    return verdict, is_good and not verdict.solution.doubt


def _holds_for(model: Model, verdict: Verdict, options: Options) -> bool:
    return check_lp(model, verdict.solution, options.accuracy).grade == Grade.CLEAN


def _mended(searched: Solution, fixed: Solution) -> Solution:
    """The search's answer, with what the LP for its discrete choices has to say."""
    if fixed.status == Status.OPTIMAL:
        return replace(
            fixed, status=searched.status, best_bound=searched.best_bound, doubt=searched.doubt
        )
    if fixed.status == Status.UNBOUNDED:
        return fixed
    return replace(searched, duals=None, basis=None)


def _solve_fixed(
    model: Model, x: Floats, basis: Basis | None, options: Options, monitor: Monitor
) -> Verdict:
    from lpsolve.simplex.solve import solve_lp

    fixed = fixed_lp(model, x)
    with _grace(monitor) as patient:
        start = basis or _basis_by_presolve(fixed, options, patient)
        solution = solve_lp(fixed, options, patient, start, settles=True)
        return settle_lp(fixed, check_lp(fixed, solution, options.accuracy), options, patient)


def _basis_by_presolve(fixed: Model, options: Options, monitor: Monitor) -> Basis | None:
    """An optimal one. A search's own is lost in postsolve, as integer reductions have no duals."""
    if not options.presolve or (fixed.column_lower < fixed.column_upper).sum() < PRESOLVED_COLUMNS:
        return None
    from lpsolve.presolve.run import presolve
    from lpsolve.simplex.solve import solve_lp

    presolved = presolve(fixed, options, monitor)
    if presolved.status is not None:
        return None
    solution = solve_lp(presolved.model, options, monitor)
    return presolved.postsolve(solution).basis if solution.status == Status.OPTIMAL else None


@contextlib.contextmanager
def _grace(monitor: Monitor) -> Iterator[Monitor]:
    """A monitor that lets an LP run after the search was stopped, within the iteration limit."""
    if monitor.stop_status is None:
        yield monitor
        return
    left = monitor.options.timeout - monitor.seconds() if monitor.limit == "node_limit" else 0.0
    patient = Monitor(replace(monitor.options, timeout=max(left, GRACE_SECONDS)))
    patient.iteration_limit = monitor.iterations_left()
    yield patient
    monitor.iterations += patient.iterations


def _tightened(options: Options, tolerance: float) -> Options:
    """Also takes back whatever the user loosened."""
    usual = Options()
    return replace(
        options,
        primal_tolerance=min(options.primal_tolerance, tolerance),
        dual_tolerance=min(options.dual_tolerance, tolerance),
        reduced_cost_zero=min(options.reduced_cost_zero, tolerance / 100),
        rhs_zero=min(options.rhs_zero, tolerance / 100),
        value_zero=min(options.value_zero, tolerance / 1000),
        pivot_threshold=min(usual.pivot_threshold, tolerance * 100),
        integer_tolerance=min(options.integer_tolerance, usual.integer_tolerance / 100),
        improve=options.improve | usual.improve,
    )


def _rescaled(options: Options) -> Options:
    """Thorough scaling, by powers of two so that it adds no rounding of its own."""
    modes = ScalingMode.INTEGERS | ScalingMode.POWER_OF_TWO
    return replace(options, scaling=other_scaling(options), scaling_modes=modes, scale_limit=20)


def _lp_remedies(options: Options) -> Iterator[tuple[str, Options, bool]]:
    """Each remedy's description, its options, and whether it starts from the last basis."""
    # A dual phase 1, or perturbed costs, would lead far away from a basis that is all but optimal.
    degeneracy = options.degeneracy & ~Degeneracy.PERTURB
    near = replace(options, phase1="dual", phase2="primal", degeneracy=degeneracy)
    tight, tightest = _tightened(near, TIGHT_TOLERANCE), _tightened(near, TIGHTEST_TOLERANCE)
    yield "tighter tolerances", tight, True
    yield "other scaling", _rescaled(tight), True
    yield "the tightest tolerances", _rescaled(tightest), True
    yield "no scaling", replace(tight, scaling="none"), True
    primal = replace(tight, phase1="primal", phase2="primal", crash=None)
    dual = replace(tight, phase1="dual", phase2="dual", crash=None)
    yield "the primal method, from the start", _rescaled(primal), False
    yield "the dual method, from the start", _rescaled(dual), False
    yield "the primal method and no scaling", replace(primal, scaling="none"), False
    yield "the dual method and no scaling", replace(dual, scaling="none"), False


def mip_remedies(options: Options) -> Iterator[tuple[str, Options, bool]]:
    """Each remedy's description, its options, and whether an answer that passed gets it too."""
    tight = _tightened(options, TIGHT_TOLERANCE)
    yield "tighter tolerances", tight, True
    tight = replace(tight, propagation=False)
    yield "no propagation", tight, True
    plain = replace(tight, cuts=False, heuristics=False)
    yield "other scaling, and no cuts or heuristics", _rescaled(plain), False
    yield "no scaling", replace(plain, scaling="none"), False
