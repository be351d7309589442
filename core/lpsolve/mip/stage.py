"""One stage of a search: the state of its compiled loops, and the services that they call back."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lpsolve.interfaces.domain.holes import switches, within
from lpsolve.interfaces.domain.tightening import objective_step
from lpsolve.interfaces.search_problem import Problem
from lpsolve.mip.job import SearchJob
from lpsolve.mip.limits import NEVER
from lpsolve.mip.lp.state import SearchState
from lpsolve.mip.nesting import for_nested_search
from lpsolve.mip.prepare.reduction import Reduction
from lpsolve.mip.solutions.incumbents import NestedIncumbents, Offer
from lpsolve.mip.solutions.witness import describe_bound
from lpsolve.mip.tree.schedule import Schedule
from lpsolve.mip.tree.search import Search
from lpsolve.model import Floats, Ints, Model
from lpsolve.options import BranchingMode

if TYPE_CHECKING:
    from lpsolve.mip.cuts.loop import CutLoop
    from lpsolve.mip.lazy_rows import LazyRows

# What the Python side of a call costs, in the units of `work`.
VERIFICATION_WORK = 100_000
VERIFICATION_WORK_PER_ENTRY = 20
SETUP_WORK = 2_000_000
SETUP_WORK_PER_ENTRY = 300
# The search for symmetries may take this much, and a share of the work so far, up to a limit that
# also bounds their memory.
SYMMETRY_WORK_PER_ENTRY = 1000
SYMMETRY_SHARE = 0.1
MOST_SYMMETRY_WORK = 300_000_000
# A heuristic that also runs in the searches it starts would start them for ever.
DEEPEST_NESTING = 2
# A ray's entry below this share of its largest does not take a column away from zero.
RAY_ZERO = 1e-11


class SearchStage:
    """The `Host` of its state."""

    def __init__(self, job: SearchJob, model: Model) -> None:
        self.job = job
        self.model = model
        self.step = objective_step(model)
        self.state = SearchState(Problem(model), job.options, job.monitor, job.witness, job.nested)
        self.state.host = self
        self.state.set_best_bound(job.best_bound)
        if job.history is not None and job.history_columns is not None:
            self.state.history.inherit(job.history, job.history_columns)
        self.schedule = Schedule(self.state, job.restarts > 0)
        self.cut_loop: CutLoop | None = None
        self.search: Search | None = None
        self.with_heuristics = False
        self.has_rejected = False
        self.lazy_rows: LazyRows | None = None
        if job.incumbents.enforcer is not None:
            from lpsolve.mip import lazy_rows

            self.lazy_rows = lazy_rows.LazyRows(job.incumbents.enforcer, job, self.state)
        self.origin: Floats | None = None  # the last solution that was found for a ray
        self.distinct: Ints | None = None
        if job.incumbents.distinct is not None:
            numbers = job.column_numbers()[job.incumbents.distinct]
            self.distinct = numbers[numbers >= 0]
        self.follow_incumbent()
        self.state.start_propagators()

    @property
    def has_incumbent(self) -> bool:
        return self.job.incumbents.best is not None

    def start_search(self, with_heuristics: bool) -> Search:
        self.with_heuristics = with_heuristics
        self.search = Search(self.state, self.job.depth_limit)
        self.search.enumerates = self.job.enumerates
        if with_heuristics and self.job.may_use("symmetry"):
            self._use_symmetry(self.search)
        tree = self.search.tree
        self.job.count_open_nodes_by(lambda: tree.open_nodes)
        self._steer_search()
        self._plan_calls()
        return self.search

    def _use_symmetry(self, search: Search) -> None:
        from lpsolve.mip.symmetry.generators import find_symmetries

        state, monitor = self.state, self.job.monitor
        started = monitor.seconds()
        budget = SYMMETRY_WORK_PER_ENTRY * self.model.num_nonzeros
        budget += int(SYMMETRY_SHARE * state.total_work())
        permutations, work = find_symmetries(state.problem, min(budget, MOST_SYMMETRY_WORK))
        state.work += work
        if permutations.num_columns:
            self.job.log(5, f"Found {permutations.num_columns} symmetries")
            search.use_symmetries(permutations)
        monitor.ledger.record("search", "symmetry", monitor.seconds() - started, 0, 0)

    def end_cuts(self) -> None:
        """Add no more cuts in this search."""
        self.cut_loop = None
        self._plan_calls()

    def end_search(self) -> None:
        if self.search is not None:
            self.job.count_open_nodes_by(None)
            self.search.clear()
            self.search = None

    def close(self) -> None:
        """Hand the totals to the job, and break the cycles that would keep the LP alive."""
        self.end_search()
        job, state = self.job, self.state
        job.work += state.total_work() + SETUP_WORK + SETUP_WORK_PER_ENTRY * self.model.num_nonzeros
        job.nodes += state.nodes
        state.record_work()
        shares = np.array([state.look_ahead_work, self.schedule.spent]) / (state.total_work() + 1)
        job.log(5, f"Looking ahead took {shares[0]:.0%} of the work, heuristics {shares[1]:.0%}")
        job.best_bound = state.best_bound
        job.keep_history(state.history, self.model.num_columns)
        state.release()
        del self.state, self.schedule, self.cut_loop, self.lazy_rows

    # Solutions.

    def submit(self, x: Floats) -> bool:
        best = self.job.incumbents.best
        self.offer(x)
        return self.job.incumbents.best is not best

    def solutions(self) -> list[Floats]:
        return [self.job.reduce(x) for _, x in self.job.incumbents.elite]

    def verify_node(self) -> float:
        state = self.state
        x = np.clip(state.get_values()[: self.model.num_columns], *state.get_local_bounds())
        offer = self.offer(x)
        self.has_rejected = offer.is_rejected
        return offer.objective - offer.resolution if offer.objective < math.inf else math.inf

    def add_broken_rows(self) -> bool:
        return self.lazy_rows is not None and self.lazy_rows.add_broken()

    def column_to_split(self) -> int | None:
        assert self.lazy_rows is not None
        return self.lazy_rows.open_column()

    def column_to_vary(self) -> int | None:
        if self.distinct is None:
            return None
        lower, upper = self.state.get_local_bounds()
        columns = self.distinct[lower[self.distinct] < upper[self.distinct]]
        # Holding a column away from its lower bound tends to fix many others.
        is_raised = self.state.get_values()[columns] > lower[columns] + 0.5
        return int(columns[is_raised.argmax()]) if len(columns) else -1

    def add_rows_at_root(self) -> bool:
        """Whether the root's LP has gained lazy rows, so that it must be solved again."""
        state = self.state
        if self.lazy_rows is None:
            return False
        if not state.has_lp_solution:
            if state.lp.solution().ray is None or switches(self.model).any():
                return False
            ray = self.find_ray()
            if self.add_rows_against(ray):
                return True
            return not self.rule_out_ray(ray) and self.add_rows_against(ray)
        if len(state.get_fractional()):
            return self.lazy_rows.separate()
        self.verify_node()
        return self.add_broken_rows()

    def solve_carefully(self) -> None:
        from lpsolve.mip.lp.careful import solve_carefully

        state, monitor = self.state, self.job.monitor
        started = monitor.seconds()
        solve_carefully(state)
        state.work += SETUP_WORK + SETUP_WORK_PER_ENTRY * self.model.num_nonzeros
        is_closed = state.bound > state.cutoff or state.bound == math.inf
        monitor.ledger.record("search", "careful LP", monitor.seconds() - started, is_closed)

    def settle_leaf(self) -> bool:
        # After presolve, the node's points need not all stand for the same choices there.
        if not all(type(step) is Reduction for step in self.job.steps):
            return False
        lower, upper = self.state.get_local_bounds()
        # Each member of a set that may be nonzero must be seen to be.
        offer = self.offer(np.clip(np.where(upper > 0, 1.0, -1.0), lower, upper))
        return offer.bound >= min(offer.objective - offer.resolution, self.state.cutoff)

    def offer(self, x: Floats) -> Offer:
        incumbents = self.job.incumbents
        best = incumbents.best
        offer = incumbents.offer(self.job.restore(x))
        entries = incumbents.model.num_nonzeros
        self.state.work += VERIFICATION_WORK + VERIFICATION_WORK_PER_ENTRY * entries
        if incumbents.best is not best or incumbents.is_satisfied:
            self.follow_incumbent()
        elif (cutoff := self._cutoff()) < self.state.cutoff:
            # A pool's falls too often to sweep the tree each time; its nodes go as they come up.
            self.state.set_cutoff(cutoff)
            self.state.fix_by_root_duals()
        return offer

    def _cutoff(self) -> float:
        return self.job.incumbents.cutoff(self.step, self.model.objective_constant)

    def follow_incumbent(self) -> None:
        incumbents, state = self.job.incumbents, self.state
        state.set_cutoff(self._cutoff())
        state.halted = incumbents.is_satisfied
        self.schedule.has_incumbent = self.has_incumbent
        if incumbents.best is not None and incumbents.best.x is not None:
            state.set_incumbent(self.job.reduce(incumbents.best.x))
            state.fix_by_root_duals()
        self._steer_search()

    def _steer_search(self) -> None:
        if self.search is None or not self.has_incumbent:
            return
        self.search.tree.note_incumbent(self.state.cutoff)
        if BranchingMode.DYNAMIC in self.job.options.branching_modes:
            self.search.selection.favours_familiar = False

    # Calls from the node loop.

    def separate_at_node(self) -> bool:
        if self.lazy_rows is not None and self.lazy_rows.separate():
            return True
        loop = self.cut_loop
        changed = loop is not None and self.state.nodes >= loop.next_node and loop.node_round()
        self._plan_calls()
        return changed

    def run_heuristics_at_node(self) -> None:
        self.schedule.run_in_tree()
        self._plan_calls()

    def _plan_calls(self) -> None:
        assert self.search is not None
        self.search.next_cut_node = NEVER if self.cut_loop is None else self.cut_loop.next_node
        if self.lazy_rows is not None:
            self.search.next_cut_node = 0
        if self.with_heuristics:
            self.search.next_heuristic_work = self.schedule.next_due() or NEVER

    def trace_node(self, branching: list[tuple[int, float]]) -> None:
        state = self.state
        found = "no LP optimum within the cutoff"
        if state.has_lp_solution:
            found = f"LP {state.objective:.12g}, {len(state.get_fractional())} fractional"
        changes = ", ".join(
            describe_bound(bound, value, self.job.column_name) for bound, value in branching
        )
        action = f"branch on {changes}" if branching else "closed"
        state.monitor.trace(f"node {state.monitor.nodes}, depth {state.depth}: {found}; {action}")

    # Nested searches.

    def solve_subproblem(self, lower: Floats, upper: Floats, node_limit: int, budget: int) -> bool:
        return self.solve_variant(within(self.model, lower, upper), node_limit, budget)

    def solve_variant(self, model: Model, node_limit: int, budget: int) -> bool:
        if self.job.nesting >= DEEPEST_NESTING:
            return False
        is_same_goal = np.array_equal(model.objective, self.model.objective)
        is_same_goal &= model.objective_constant == self.model.objective_constant
        model = within(model, *self.state.get_global_bounds())
        cutoff = self.state.cutoff if is_same_goal else math.inf
        job = self._run_nested(model, cutoff, node_limit, budget)
        best = job.incumbents.best
        if best is not None and best.x is not None:
            self.offer(best.x)
        return job.is_complete

    def find_ray(self) -> Floats:
        ray = self.state.lp.solution().ray
        assert ray is not None
        is_noise = np.abs(ray) <= RAY_ZERO * np.abs(ray).max()
        return np.where(is_noise & switches(self.model), 0.0, ray)

    def add_rows_against(self, ray: Floats) -> bool:
        return self.lazy_rows is not None and self.lazy_rows.add_blocking(ray)

    def rule_out_ray(self, ray: Floats) -> bool:
        lower, upper = self.state.get_local_bounds()
        x = self.origin
        if x is None or (x < lower).any() or (x > upper).any():
            job = self._search_aimlessly(within(self.model, lower, upper))
            if job.incumbents.best is None or job.incumbents.best.x is None:
                return job.is_complete
            x = self.origin = job.incumbents.best.x
        if self.lazy_rows is None or self.lazy_rows.accepts_ray(x, ray):
            restore = self.job.restore
            self.job.unbounded = restore(x), restore(ray) - restore(np.zeros_like(ray))
            self.state.halted = True
        return False

    def _search_aimlessly(self, model: Model) -> SearchJob:
        """Unlike a heuristic's, this search has no end of its own, so its nodes count."""
        monitor = self.job.monitor
        aimless = replace(model, objective=np.zeros_like(model.objective))
        job = self._run_nested(aimless, math.inf, monitor.nodes_left(), NEVER)
        monitor.nodes += job.nodes
        if job.incumbents.best is None and not job.is_complete and monitor.nodes_left() <= 0:
            monitor.reach("node_limit")
        return job

    def _run_nested(self, model: Model, cutoff: float, node_limit: int, budget: int) -> SearchJob:
        outer = self.job
        options = for_nested_search(outer.options)
        enforcer = None if self.lazy_rows is None else self.lazy_rows.enforcer
        incumbents = NestedIncumbents(model, options, outer.monitor, cutoff, enforcer)
        job = SearchJob(incumbents, options, outer.monitor, outer.run_nested, nested=True)
        job.nesting = outer.nesting + 1
        job.node_limit, job.work_limit, job.depth_limit = node_limit, budget, outer.depth_limit
        job.keep_history(self.state.history, model.num_columns)
        outer.run_nested(job)
        self.state.work += job.work + SETUP_WORK
        return job
