"""Solves a model that has integer columns, semi-continuous ones or special ordered sets."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.domain.holes import normalised, switches, within
from lpsolve.interfaces.domain.tightening import objective_step
from lpsolve.mip.driver import Team, run_job
from lpsolve.mip.job import SearchJob
from lpsolve.mip.limits import STEP_MARGIN, allowed_gap, depth_limit
from lpsolve.mip.nesting import for_nested_search
from lpsolve.mip.solutions.incumbents import Incumbents, NestedIncumbents, Ties
from lpsolve.mip.solutions.pool import Pool
from lpsolve.mip.solutions.witness import Witness
from lpsolve.mip.stage import SearchStage
from lpsolve.mip.tree.search import Search
from lpsolve.model import Floats, Ints, Model
from lpsolve.monitor import Monitor
from lpsolve.native.tolerances import RESOLUTION
from lpsolve.options import Options
from lpsolve.result import Basis, Status
from lpsolve.solution import Solution

if TYPE_CHECKING:
    from lpsolve.mip.solutions.enforcer import Enforcer

# The search for the values that a starting solution leaves open has this many nodes.
COMPLETION_NODES = 1000


def solve_mip(
    model: Model,
    options: Options,
    monitor: Monitor,
    basis: Basis | None = None,
    start: Floats | None = None,
    *,
    known_optimum: Floats | None = None,
    enforcer: Enforcer | None = None,
    distinct: Ints | None = None,
) -> Solution:
    """Minimise `model`. `start` has NaN for values not given; for `known_optimum` see `Witness`.

    With `distinct`, the search fills the pool that the options ask for, with solutions that differ
    in those integer columns.
    """
    model = normalised(model)
    if distinct is None:
        incumbents = Incumbents(model, options, monitor, enforcer)
    else:
        incumbents = Pool(model, options, monitor, enforcer, distinct)
    # Whichever optimum -n asks for, the first must be the same one. `_find_tie` finds the others.
    first = options if options.solution_number <= 1 else replace(options, solution_number=1)
    job = SearchJob(incumbents, first, monitor, run_job, depth_limit=depth_limit(model, options))
    job.basis, job.enumerates = basis, distinct is not None
    if known_optimum is not None:
        objective = float(model.objective @ known_optimum) + model.objective_constant
        job.witness = Witness(known_optimum, objective, incumbents)
    if start is not None:
        with monitor.ledger.crediting("start"):
            _use_start(job, start)
    run_job(job, _form_team)
    if job.unbounded is not None:
        return Solution(Status.UNBOUNDED, x=job.unbounded[0], ray=job.unbounded[1])
    if incumbents.best is None:
        return Solution(_status_without_solution(job), best_bound=job.best_bound, doubt=_doubt(job))
    best = replace(incumbents.best, others=incumbents.others())
    if not job.is_complete:
        bound = min(job.best_bound, _proven_bound(job))
        return replace(best, status=Status.SUBOPTIMAL, best_bound=bound, doubt=_doubt(job))
    monitor.bound = _proven_bound(job)
    best = best if options.solution_number <= 1 else _find_tie(job)
    return replace(best, best_bound=_proven_bound(job))


def _form_team(stage: SearchStage, search: Search) -> Team:
    from lpsolve.mip.parallel import team

    return team.Team(stage, search)


def _proven_bound(job: SearchJob) -> float:
    """What a complete search proves: the objective, less what is left of the allowed gap."""
    incumbents, objective = job.incumbents, job.incumbents.objective
    gap = min(allowed_gap(objective, incumbents.options), objective - job.best_bound)
    noise = RESOLUTION * max(1.0, abs(objective))
    if gap > noise and (step := objective_step(incumbents.model)):
        gap = min(gap, step * math.floor((gap + noise) / step + STEP_MARGIN))
    return objective - (gap if gap > noise else 0.0)


def _doubt(job: SearchJob) -> str:
    """The cause, if part of the tree was left although the search was not stopped."""
    if job.has_failed and job.is_exhausted and not job.is_complete:
        return "the search gave up: rounding errors left part of it without a proof"
    return ""


def _status_without_solution(job: SearchJob) -> Status:
    if job.is_complete:
        is_limited = job.options.objective_bound is not None and job.restarts > 0
        return Status.NO_SOLUTION_FOUND if is_limited else Status.INFEASIBLE
    if job.monitor.stop_status is not None:
        return job.monitor.stop_status
    return Status.ACCURACY if job.has_failed else Status.NO_SOLUTION_FOUND


def _find_tie(first: SearchJob) -> Solution:
    """The optimum that `options.solution_number` asks for; the last one, if there are fewer."""
    ties = Ties(first.incumbents)
    # Each wanted optimum must turn up at the same point, however many are wanted.
    options = replace(first.options, heuristics=False, solution_number=2)
    job = SearchJob(
        ties, options, first.monitor, run_job, enumerates=True, depth_limit=first.depth_limit
    )
    run_job(job)
    if not ties.is_satisfied:
        ending = "exist" if job.is_complete else "were found"
        first.monitor.log(3, f"Only {len(ties.seen)} optimal solutions {ending}; this is the last")
    assert ties.best is not None
    return ties.best


def _use_start(job: SearchJob, start: Floats) -> None:
    """Keep the discrete choices that the start gives, and search briefly for the others."""
    incumbents, model = job.incumbents, job.incumbents.model
    given = ~np.isnan(start)
    if given.all():
        may_be_unbounded = incumbents.offer(start).bound == -math.inf
    else:
        fixed = given & model.integer
        is_off = given & ~model.integer & (start == 0) & switches(model)
        lower = np.where(fixed | is_off, np.rint(start), -math.inf)
        upper = np.where(fixed | is_off, np.rint(start), math.inf)
        options = for_nested_search(job.options)
        found = NestedIncumbents(
            within(model, lower, upper), options, job.monitor, math.inf, incumbents.enforcer
        )
        completion = SearchJob(
            found, options, job.monitor, run_job, nested=True, node_limit=COMPLETION_NODES
        )
        run_job(completion)
        may_be_unbounded = completion.unbounded is not None
        if found.best is not None and found.best.x is not None:
            incumbents.offer(found.best.x)
    if incumbents.best is None and not (may_be_unbounded or job.monitor.stop_status):
        job.monitor.log(3, "The starting solution leads to no feasible one, and is ignored")
