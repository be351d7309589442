"""The course of a search: its root, its tree and its restarts.

    reduce -> root LP -> quick heuristics -> a short search
           -> binaries for sets -> independent parts -> probing -> cuts -> heuristics -> the tree

Easy models end in the short search, and never pay for what follows. Whenever enough integer
columns have been fixed for good, the search starts again on the smaller model. So it does
once its sets and semi-continuous columns have got binaries, or independent parts are solved.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Protocol, TypeAlias

import numpy as np

from lpsolve.interfaces.domain.holes import normalised, switches, within
from lpsolve.interfaces.heuristic import Timing
from lpsolve.mip.job import SearchJob
from lpsolve.mip.parts import Parts, SolvedParts
from lpsolve.mip.prepare.binaries import Binaries, with_binaries
from lpsolve.mip.prepare.reduction import Reduction, reduce_model
from lpsolve.mip.root import Root
from lpsolve.mip.stage import SearchStage
from lpsolve.mip.tree.search import Search
from lpsolve.model import Model
from lpsolve.options import BranchingMode
from lpsolve.registry import Kind
from lpsolve.result import Basis, Status

# The short search gets this much work, some milliseconds, and a share of its stage's so far. It
# goes on for as long again each time that it has closed the next share of its open tree.
SHORT_SEARCH_WORK = 5_000_000
SHORT_SEARCH_SHARE = 0.3
PROMISING_SHARE = 0.5
MOST_EXTENSIONS = 3
# After a root of this much work it would see few nodes, which can settle only so many columns.
DEAR_ROOT_WORK, FEW_FRACTIONAL = 200_000_000, 20
# A heuristic's search gets this multiple of the work of its first LP, if that is at most so many
# times its budget. Unless it has the third multiple, the short search is all that it does.
LEAST_LP_MULTIPLE, LARGEST_OVERRUN, ROOM_FOR_CUTS = 5, 2, 12
# A restart needs this share of the integer columns fixed: at the root, and in the tree. There it
# also needs the larger part of the tree still to be done.
ROOT_RESTART_SHARE = 0.15
TREE_RESTART_SHARE = 0.3
RESTARTABLE_SHARE = 0.3
# With this share fixed, nodes get so much cheaper that a restart pays however far the tree is.
SWEEPING_SHARE = 0.8
MOST_RESTARTS = 8
# The tree is searched in slices of work: this much, and a share of all the work before it.
SLICE_WORK = 5_000_000
SLICE_SHARE = 0.1
# No worker is started before this many seconds: an easier model would gain nothing.
SECONDS_ALONE = 1.0


class Team(Protocol):
    """Workers that share the tree of a stage."""

    def advance(self) -> bool | None:
        """Whether the search has finished; None if the caller should search on by itself."""

    def close(self) -> None: ...


FormTeam: TypeAlias = Callable[[SearchStage, Search], Team]
# The model to start again on, or a step that leads to it.
Restart: TypeAlias = Model | Binaries | SolvedParts


def run_job(job: SearchJob, form_team: FormTeam | None = None) -> None:
    """Search `job.incumbents.model`, and leave the outcome in the job."""
    model: Model | None = job.incumbents.model
    while model is not None:
        model = _prepare(job, model)
        if model is None:
            job.is_complete = True
            return
        stage = SearchStage(job, model)
        try:
            restart = _run_stage(stage, form_team)
        finally:
            stage.close()
        job.restarts += 1
        if isinstance(restart, Binaries | SolvedParts):
            job.add_step(restart)
            restart = restart.model
        model = restart


def _prepare(job: SearchJob, model: Model) -> Model | None:
    """The model to search next; None if it is infeasible."""
    reduction = reduce_model(model, job.options.propagation)
    if job.witness is not None:
        job.witness = job.witness.through(reduction)
    if reduction is None:
        return None
    job.add_step(reduction)
    job.basis = None if job.restarts else _reduced_basis(job.basis, reduction)
    # Presolve may drop all but one optimum, and cannot restore a ray. The first model has had it.
    may_presolve = (job.restarts or job.nested) and job.witness is None and not job.enumerates
    if not (may_presolve and job.options.presolve) or job.incumbents.enforcer is not None:
        return reduction.model
    from lpsolve.presolve.run import presolve

    phase = job.monitor.phase
    presolved = presolve(reduction.model, job.options, job.monitor)
    job.monitor.phase = phase
    if presolved.status == Status.INFEASIBLE:
        return None
    job.add_step(presolved)
    return normalised(presolved.model)


def _reduced_basis(basis: Basis | None, reduction: Reduction) -> Basis | None:
    if basis is None:
        return None
    return Basis(basis.columns[reduction.kept_columns], basis.rows[reduction.kept_rows])


def _run_stage(stage: SearchStage, form_team: FormTeam | None) -> Restart | None:
    job = stage.job
    root, parts = Root(stage), Parts(stage)
    root.solve_first()
    if job.nested and not job.is_part:
        _see_through(stage)
    root.run_heuristics(Timing.FIRST_LP)
    has_root_work = job.options.cuts or job.options.propagation or job.options.heuristics
    # -BG needs the cliques, and a plugin that was asked for should get its turn.
    needs_root = BranchingMode.GUB in job.options.branching_modes
    needs_root |= not job.nested and (job.enables(Kind.SEPARATOR) or job.enables(Kind.HEURISTIC))
    if root.may_branch and has_root_work and not (needs_root or _is_far_from_easy(stage)):
        if _search_briefly(stage):
            return None
        root.settle()
    if root.may_branch and (binaries := _restated(stage)):
        return binaries
    if root.may_branch and (solved := _solve_parts(parts, True)):
        return solved
    root.is_closed |= parts.is_infeasible
    if not _should_restart(stage, ROOT_RESTART_SHARE):
        root.probe()
        root.separate(lambda: _should_restart(stage, TREE_RESTART_SHARE))
    return _leave_root(root, parts, form_team)


def _is_far_from_easy(stage: SearchStage) -> bool:
    state = stage.state
    is_dear = not stage.job.nested and state.total_work() > DEAR_ROOT_WORK
    return is_dear and len(state.get_fractional()) > FEW_FRACTIONAL


def _see_through(stage: SearchStage) -> None:
    """A heuristic's search that ends soon after its first LP has wasted that."""
    job = stage.job
    if job.restarts == 0:
        wanted = LEAST_LP_MULTIPLE * stage.state.total_work()
        job.work_limit = min(max(job.work_limit, wanted), LARGEST_OVERRUN * job.work_limit)


def _solve_parts(parts: Parts, is_early: bool) -> SolvedParts | None:
    job = parts.stage.job
    may_split = job.may_use("components") and job.restarts < MOST_RESTARTS
    return parts.solve(is_early) if may_split else None


def _leave_root(root: Root, parts: Parts, form_team: FormTeam | None) -> Restart | None:
    stage = root.stage
    if not _should_restart(stage, TREE_RESTART_SHARE):
        root.run_heuristics(Timing.ROOT)
    if root.is_closed:
        stage.job.is_complete = True
        return None
    if root.is_fractional and _should_restart(stage, ROOT_RESTART_SHARE):
        # What is left is often so easy that finding the cuts again would cost more.
        is_tried = not _should_restart(stage, SWEEPING_SHARE)
        return None if is_tried and _search_briefly(stage) else _restart_model(stage)
    root.review_cuts()
    return _search_tree(root, parts, form_team)


def _search_briefly(stage: SearchStage) -> bool:
    """Whether a short search has ended the job."""
    job, state = stage.job, stage.state
    search = stage.start_search(with_heuristics=False)
    allowance = SHORT_SEARCH_WORK + int(SHORT_SEARCH_SHARE * state.total_work())
    if job.nested and job.work_limit < ROOM_FOR_CUTS * (job.work + state.total_work()):
        allowance = job.work_limit
    for _ in range(MOST_EXTENSIONS + 1):
        left = 1 - search.tree.closed_share
        finished = _advance(stage, search, allowance)
        if finished and search.lost_bound <= state.cutoff:
            break  # the cuts may yet bring the solutions within the depth limit
        if finished or _must_end(stage):
            _conclude(stage, search)
            return True
        is_promising = 1 - search.tree.closed_share <= (1 - PROMISING_SHARE) * left
        if not is_promising or _should_restart(stage, SWEEPING_SHARE):
            break
    job.log(5, f"The short search ended after {state.nodes} nodes")
    stage.end_search()
    return False


def _search_tree(root: Root, parts: Parts, form_team: FormTeam | None) -> Restart | None:
    stage, job, may_restart = root.stage, root.stage.job, root.is_fractional
    search = stage.start_search(with_heuristics=True)
    team: Team | None = None
    try:
        while not _search_a_slice(stage, search, team) and not _must_end(stage):
            is_early = search.tree.closed_share < RESTARTABLE_SHARE
            share = TREE_RESTART_SHARE if is_early else SWEEPING_SHARE
            if may_restart and _should_restart(stage, share):
                return _restart_model(stage)
            if solved := _solve_parts(parts, is_early):
                return solved
            if parts.is_infeasible:
                job.is_complete = True
                return None
            if may_restart and root.cut_deeper(search, is_early):
                stage.end_search()
                return _leave_root(root, parts, form_team)
            if team is None and form_team is not None and _is_time_to_share(stage, search):
                team = form_team(stage, search)
    finally:
        if team is not None:
            team.close()
    _conclude(stage, search)
    return None


def _search_a_slice(stage: SearchStage, search: Search, team: Team | None) -> bool:
    """Whether the search has finished."""
    if team is not None and (finished := team.advance()) is not None:
        return finished
    # Short slices notice at once when workers are due, and when they are ready.
    share = 0.0 if _may_share(stage.job) else SLICE_SHARE
    finished = _advance(stage, search, SLICE_WORK + int(share * stage.state.total_work()))
    # Only here: a limit that ends the short search still leaves the root its cuts and heuristics.
    if not (finished or stage.job.nested) and stage.job.monitor.nodes_left() <= 0:
        stage.job.monitor.reach("node_limit")
    return finished


def _may_share(job: SearchJob) -> bool:
    options = job.options
    needs_order = not job.incumbents.may_share or options.trace_search or job.witness is not None
    has_workers = options.workers > 1 or options.cluster is not None
    return has_workers and not (job.nested or needs_order or job.works_alone)


def _is_time_to_share(stage: SearchStage, search: Search) -> bool:
    is_due = _may_share(stage.job) and stage.job.monitor.seconds() >= SECONDS_ALONE
    # Below an unbounded LP the search has to settle rays, which workers do not report.
    return is_due and search.tree.open_nodes > 0 and search.open_bound() > -math.inf


def _advance(stage: SearchStage, search: Search, work: int) -> bool:
    job = stage.job
    job.enter_phase("tree search")
    work_limit = min(stage.state.total_work() + work, job.work_limit - job.work)
    return search.run(work_limit, job.node_limit - job.nodes)


def _must_end(stage: SearchStage) -> bool:
    job, state = stage.job, stage.state
    is_spent = job.work + state.total_work() > job.work_limit
    return is_spent or job.nodes + state.nodes >= job.node_limit or state.should_stop()


def _conclude(stage: SearchStage, search: Search) -> None:
    job, state = stage.job, stage.state
    bound = search.open_bound()
    job.is_complete = bound == math.inf or bound > state.cutoff
    job.has_failed = search.has_failed
    job.is_exhausted = search.is_exhausted()
    if not job.is_complete:
        state.set_best_bound(bound)


def _should_restart(stage: SearchStage, share: float) -> bool:
    job = stage.job
    if job.restarts >= MOST_RESTARTS or not job.options.propagation or _must_end(stage):
        return False
    lower, upper = stage.state.get_global_bounds()
    model = stage.model
    was_open = model.integer & (model.column_lower < model.column_upper)
    return bool(np.count_nonzero(was_open & (lower == upper)) > share * was_open.sum())


def _restated(stage: SearchStage) -> Binaries | None:
    job, model = stage.job, stage.model
    # Only once: presolve may turn the new rows back into sets.
    is_done = any(isinstance(step, Binaries) for step in job.steps)
    if is_done or not (job.may_use("binaries") and switches(model).any()):
        return None
    binaries = with_binaries(within(model, *stage.state.get_global_bounds()))
    if binaries is not None:
        job.log(4, "Restarting the search with binaries for sets and semi-continuous columns")
        job.monitor.ledger.record("search", "binaries", 0.0, 1)
    return binaries


def _restart_model(stage: SearchStage) -> Model:
    stage.job.log(4, "Restarting the search on a smaller model")
    stage.job.monitor.ledger.record("search", "restart", 0.0, 1)
    model = within(stage.model, *stage.state.get_global_bounds())
    return model if stage.cut_loop is None else stage.cut_loop.added_to(model)
