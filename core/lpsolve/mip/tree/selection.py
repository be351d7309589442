"""Chooses the integer column to branch on. The rule scores, and the -B modes adjust the scores."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, exp, fabs, floor

from lpsolve import registry
from lpsolve.errors import PluginError
from lpsolve.options import BranchingMode

if TYPE_CHECKING:
    from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
    from lpsolve.mip.lp.state import SearchState
else:
    from cython.cimports.lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
    from cython.cimports.lpsolve.mip.lp.state import SearchState

STRONG_START_ITERATIONS = cython.declare(cython.int, 100)
# With -Bs the pseudo-costs all but start again at this node, and each time the count has doubled.
FIRST_RESTART = cython.declare(cython.int, 16)
RESTART_MEMORY = cython.declare(cython.double, 1e-3)
# Keeps a column without a cost in the running when scores are weighted by cost.
LEAST_COST = cython.declare(cython.double, 1e-6)


@cython.final
@cython.cclass
class ColumnSelection:
    if TYPE_CHECKING:
        state: SearchState
        rule: BranchingRule
        candidates: BranchingCandidates
        reversed: bool
        greedy: bool
        toggled: bool
        by_ratio: bool
        randomized: bool
        ordered: bool
        strong_start: bool
        restarts: bool
        favours_familiar: bool
        favours_fresh: bool
        next_restart: int
        calls: int
        closures: int
        seconds: float

    def __init__(self, state: SearchState) -> None:
        self.state = state
        self.rule = registry.create(registry.Kind.BRANCHING, state.options.branching, BranchingRule)
        self.candidates = BranchingCandidates()
        modes = state.options.branching_modes
        self.reversed = BranchingMode.WEIGHT_REVERSE in modes
        self.greedy = BranchingMode.GREEDY in modes
        self.toggled = BranchingMode.PSEUDO_COST in modes
        self.by_ratio = BranchingMode.PSEUDO_RATIO in modes
        self.randomized = BranchingMode.RANDOMIZE in modes
        self.ordered = BranchingMode.AUTO_ORDER in modes
        self.strong_start = BranchingMode.STRONG_INIT in modes
        self.restarts = BranchingMode.RESTART in modes
        self.favours_familiar = BranchingMode.DEPTH_FIRST in modes
        self.favours_fresh = BranchingMode.BREADTH_FIRST in modes
        self.next_restart = FIRST_RESTART

    def record_work(self) -> None:
        """A rule succeeds when looking ahead closes a child, and so saves a branching."""
        kind, ledger = registry.Kind.BRANCHING, self.state.monitor.ledger
        name = registry.name_of(kind, self.rule)
        ledger.record(kind.noun, name, self.seconds, self.closures, self.calls)

    def choose(self) -> cython.int:
        state = self.state
        started = state.monitor.seconds()
        state.lp_is_saved = False
        state.forced.clear()
        if self.restarts and state.nodes >= self.next_restart:
            self.next_restart = 2 * state.nodes
            state.history.gains.fade(RESTART_MEMORY)
        _list_candidates(self)
        _meet_new_columns(self)
        if state.forced.empty():
            self.rule.score(state, self.candidates)
        self.calls += 1
        self.closures += not state.forced.empty()
        self.seconds += state.monitor.seconds() - started
        return _best_candidate(self) if state.forced.empty() else -1


@cython.cfunc
def _list_candidates(selection: ColumnSelection) -> cython.void:
    state, candidates = selection.state, selection.candidates
    candidates.count = state.fractional.size()
    candidates.columns = state.fractional
    candidates.fractions.resize(candidates.count)
    candidates.scores.assign(candidates.count, 0.0)
    for k in range(candidates.count):
        value = state.values[state.fractional[k]]
        candidates.fractions[k] = value - floor(value)
    state.work += 30 * candidates.count


@cython.cfunc
def _meet_new_columns(selection: ColumnSelection) -> cython.void:
    """Give first pseudo-costs to the candidates that have none, if a mode asks for that."""
    state = selection.state
    if not (selection.strong_start or (selection.greedy and selection.rule.uses_pseudo_costs)):
        return
    counts = state.history.gains.counts.data()
    for k in range(selection.candidates.count):
        column = selection.candidates.columns[k]
        if counts[2 * column] > 0 and counts[2 * column + 1] > 0:
            continue
        if selection.strong_start:
            state.look_ahead(column, STRONG_START_ITERATIONS)
        else:
            state.estimate_gains(column)
        if not state.forced.empty() or state.should_stop():
            return


@cython.cfunc
def _best_candidate(selection: ColumnSelection) -> cython.int:
    """The highest priority wins; then the best score; then, with -Bg, the largest cost."""
    candidates = selection.candidates
    best: cython.int = -1
    best_priority = best_score = best_cost = 0.0
    for k in range(candidates.count):
        if not 0 <= candidates.scores[k] < INFINITY:
            name = registry.describe(registry.Kind.BRANCHING, selection.rule)
            raise PluginError(f"{name} gave a column the score {candidates.scores[k]}")
        column = candidates.columns[k]
        priority = _priority(selection, column)
        score = candidates.scores[k] * _weight(selection, column, candidates.fractions[k])
        cost = fabs(selection.state.problem.cost[column]) if selection.greedy else 0.0
        wins: cython.bint = score > best_score or (score == best_score and cost > best_cost)
        if best < 0 or priority > best_priority or (priority == best_priority and wins):
            best, best_priority, best_score, best_cost = column, priority, score, cost
    return best


@cython.cfunc
@cython.exceptval(check=False)
def _priority(selection: ColumnSelection, column: cython.int) -> cython.double:
    state = selection.state
    priority = 0.0
    if selection.favours_familiar:
        priority = state.history.times_branched[column]
    elif selection.favours_fresh:
        priority = -state.history.times_branched[column]
    if selection.ordered:
        start = state.problem.columns.start.data()
        priority += (start[column + 1] - start[column]) / (state.problem.num_rows + 1.0)
    return priority


@cython.cfunc
@cython.exceptval(check=False)
def _weight(
    selection: ColumnSelection, column: cython.int, fraction: cython.double
) -> cython.double:
    state = selection.state
    weight = -1.0 if selection.reversed else 1.0
    if selection.toggled and selection.rule.uses_pseudo_costs:
        weight *= max(fabs(state.problem.cost[column]), LEAST_COST)
    elif selection.toggled:
        weight *= state.history.gains.merit(column, fraction, 1 - fraction)
    if selection.by_ratio:
        settled = state.history.settled
        fewer = (settled.expected(2 * column) + settled.expected(2 * column + 1)) / 2
        weight /= max(selection.candidates.count - fewer, 1.0)
    if selection.randomized:
        weight *= exp(state.random.fraction())
    return weight
