"""Decides when each heuristic runs, and how much work it may do."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lpsolve import registry
from lpsolve.interfaces.heuristic import Heuristic, Timing

if TYPE_CHECKING:
    from lpsolve.mip.lp.state import SearchState

KIND = registry.Kind.HEURISTIC
# A run is not worth starting with less work than this: a millisecond or two, more on a large model.
LEAST_BUDGET = 1_000_000
LEAST_BUDGET_PER_ENTRY = 100
# At the root a heuristic gets its effort, times this, of the work done so far.
ROOT_FACTOR = 8
RESTART_FACTOR = 4
# There it runs again for as long as each run closes this share of the gap.
WORTHWHILE_SHARE = 0.1
# Without any solution, finding one matters this much more.
URGENCY = 3.0
# A heuristic's effort shrinks with each run, and grows with each success, by these weights.
RUN_WEIGHT, SUCCESS_WEIGHT = 0.5, 2.0
LEAST_FACTOR, LARGEST_FACTOR = 0.05, 3.0


@dataclass
class Account:
    heuristic: Heuristic
    name: str
    runs: int = 0
    successes: int = 0
    last_cost: int = 0
    last_run: int = 0  # the tree's work at that time

    def share(self, has_incumbent: bool) -> float:
        factor = (1 + SUCCESS_WEIGHT * self.successes) / (1 + RUN_WEIGHT * self.runs)
        factor = min(max(factor, LEAST_FACTOR), LARGEST_FACTOR)
        return self.heuristic.effort * factor * (1.0 if has_incumbent else URGENCY)

    def due(self, has_incumbent: bool) -> float:
        """The tree's work at which its last run is paid off."""
        cost = max(self.last_cost, self.heuristic.least_cost)
        return self.last_run + cost / self.share(has_incumbent)


class Schedule:
    def __init__(self, state: SearchState, is_restart: bool) -> None:
        self.state = state
        self.is_restart = is_restart
        self.has_incumbent = False
        heuristics = registry.create_active(
            KIND, Heuristic, state.options, state.options.heuristics
        )
        self.accounts = [
            Account(heuristic, registry.name_of(KIND, heuristic))
            for heuristic in heuristics
            if heuristic.effort > 0 and (heuristic.runs_nested or not state.nested)
        ]
        self.spent = 0
        self.least_budget = LEAST_BUDGET + LEAST_BUDGET_PER_ENTRY * state.problem.model.num_nonzeros

    def run_at_root(self, timing: Timing) -> None:
        factor = RESTART_FACTOR if self.is_restart else ROOT_FACTOR
        for account in self._accounts(timing):
            budget = factor * account.heuristic.effort * self._own_work()
            while self._run(account, budget) >= WORTHWHILE_SHARE and timing == Timing.ROOT:
                pass

    def run_in_tree(self) -> None:
        for account in self._accounts(Timing.TREE):
            if account.due(self.has_incumbent) <= self._own_work():
                self._run_while_lucky(account, account.heuristic.effort * self._own_work())

    def next_due(self) -> int | None:
        """The total work at which to call `run_in_tree`."""
        found = self.has_incumbent
        dues = [account.due(found) for account in self._accounts(Timing.TREE)]
        return int(min(dues)) + self.spent + 1 if dues else None

    def get_records(self) -> list[tuple[int, int]]:
        return [(account.runs, account.successes) for account in self.accounts]

    def set_records(self, records: list[tuple[int, int]]) -> None:
        """Start from what another search has found out about the same heuristics."""
        for account, record in zip(self.accounts, records, strict=False):
            account.runs, account.successes = record

    def _accounts(self, timing: Timing) -> list[Account]:
        return [account for account in self.accounts if timing in account.heuristic.timing]

    def _own_work(self) -> int:
        return self.state.total_work() - self.spent

    def _run_while_lucky(self, account: Account, budget: float) -> None:
        """A new incumbent has new neighbours, so a cheap success is followed up at once."""
        limit = self.spent + budget
        while self._run(account, budget) > 0 and self.spent < limit:
            pass

    def _run(self, account: Account, budget: float) -> float:
        """Returns the share of the gap that the run has closed."""
        state = self.state
        if state.should_stop() or (state.has_lp_solution and state.objective > state.cutoff):
            return 0.0
        work, cutoff, started = state.total_work(), state.cutoff, state.monitor.seconds()
        with state.monitor.ledger.crediting(account.name):
            state.run_heuristic(account.heuristic, int(max(budget, self.least_budget)))
        cost = state.total_work() - work
        self.spent += cost
        account.last_run = self._own_work()
        # One that had nothing to try has not failed, but it need not be asked again at once.
        account.runs += cost > 0
        account.last_cost = cost or LEAST_BUDGET
        account.successes += state.cutoff < cutoff
        seconds = state.monitor.seconds() - started
        state.monitor.ledger.record(KIND.noun, account.name, seconds, int(state.cutoff < cutoff))
        if state.cutoff >= cutoff:
            return 0.0
        if not state.nested:
            state.monitor.log(5, f"The heuristic {account.name} found a solution")
        if Timing.AFTER_SUCCESS not in account.heuristic.timing:
            for polisher in self._accounts(Timing.AFTER_SUCCESS):
                self._run(polisher, 0.0)
        gap = cutoff - state.best_bound
        return (cutoff - state.cutoff) / gap if 0 < gap < math.inf else 1.0
