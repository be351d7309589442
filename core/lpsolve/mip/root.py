"""The root's LP: its first solve, its rounds of cuts, and the global fixing between them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from lpsolve.interfaces.domain.holes import switches
from lpsolve.interfaces.heuristic import Timing
from lpsolve.mip.cuts.probing import Prober
from lpsolve.registry import Kind
from lpsolve.simplex.methods import starting

if TYPE_CHECKING:
    from lpsolve.mip.stage import SearchStage
    from lpsolve.mip.tree.search import Search

# An LP with more entries than this may take long, so the heuristics that need none go first.
QUICK_LP_ENTRIES = 30_000
PROBING_WORK = 3_000_000
PROBING_WORK_PER_ENTRY = 300
# What the short search has observed, on the LP without cuts, then counts for this much.
MEMORY_AFTER_CUTS = 0.1
# A tree that seems well on its way has this many times as long to end before deep cuts are tried.
LATE_TREE_GRACE = 4


class Root:
    """A root that is neither closed nor fractional is left to the tree search to deal with."""

    def __init__(self, stage: SearchStage) -> None:
        self.stage = stage
        self.state = stage.state
        self.is_closed = False

    @property
    def is_live(self) -> bool:
        return not self.is_closed and self.state.has_lp_solution and not self.state.should_stop()

    @property
    def is_fractional(self) -> bool:
        return self.is_live and len(self.state.get_fractional()) > 0

    @property
    def may_branch(self) -> bool:
        return self.is_fractional or (self.is_live and bool(switches(self.stage.model).any()))

    def solve_first(self) -> None:
        job, state = self.stage.job, self.state
        job.enter_phase("root LP")
        self.is_closed = not state.return_to_root()
        if self.is_closed:
            return
        if job.basis is not None:
            state.lp.set_basis(job.basis)
        if job.basis is not None or job.nested:
            self._solve_from_start()
        else:
            with starting(state.lp, self.stage.model, job.options, job.monitor):
                self._solve_from_start()
        self._add_lazy_rows()
        if state.has_lp_solution:
            job.log_row("root bound")

    def _solve_from_start(self) -> None:
        if self.stage.model.num_nonzeros > QUICK_LP_ENTRIES and not self.stage.has_incumbent:
            self.stage.schedule.run_at_root(Timing.BEFORE_LP)
        if not self.state.halted:
            self.is_closed = not self.state.solve_root(True)

    def settle(self) -> None:
        """Apply the global changes that are waiting, and solve again."""
        self.is_closed = self.is_closed or not self.state.solve_root(False)
        self._add_lazy_rows()

    def _add_lazy_rows(self) -> None:
        while not (self.is_closed or self.state.should_stop()) and self.stage.add_rows_at_root():
            self.is_closed = not self.state.solve_root(False)

    def run_heuristics(self, timing: Timing) -> None:
        if self.is_fractional:
            self.stage.schedule.run_at_root(timing)
            self.settle()

    def probe(self) -> None:
        """Without propagation, this only takes the cliques from the rows."""
        if self.is_fractional:
            work = PROBING_WORK + PROBING_WORK_PER_ENTRY * self.stage.model.num_nonzeros
            self.is_closed = not Prober(self.state).run(work * self.state.options.propagation)
            self.settle()

    def review_cuts(self) -> None:
        """Let the cut loop think again, now that the heuristics have shown how wide the gap is."""
        loop = self.stage.cut_loop
        if self.is_fractional and loop is not None and loop.review_root():
            self.settle()

    def cut_deeper(self, search: Search, is_early: bool) -> bool:
        """If that is due, give the cuts more work. Whether the search should plant a new tree."""
        loop, state = self.stage.cut_loop, self.state
        work = state.total_work() / (1 if is_early else LATE_TREE_GRACE)
        if loop is None or work < loop.deepening_work or not search.suspend():
            return False
        self.settle()
        if self.is_fractional:
            self.stage.job.enter_phase("cuts")
            loop.deepen()
            while self.is_fractional and loop.root_round():
                self.settle()
        if self.is_fractional and not loop.finish_deepening():
            return False
        self.settle()
        return not state.should_stop()

    def separate(self, is_needless: Callable[[], bool]) -> None:
        job = self.stage.job
        if not (self.is_fractional and (job.options.cuts or job.enables(Kind.SEPARATOR))):
            return
        from lpsolve.mip.cuts.loop import CutLoop

        job.enter_phase("cuts")
        before = self.state.objective
        loop = self.stage.cut_loop = CutLoop(self.state)
        while self.is_fractional and not is_needless() and loop.root_round():
            self.settle()
        if self.is_fractional and loop.finish_root():
            self.settle()
        if self.state.objective > before:
            self.state.history.distrust_gains(MEMORY_AFTER_CUTS)
        job.log_row("root bound after cuts")
