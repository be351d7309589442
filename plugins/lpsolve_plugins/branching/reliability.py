"""Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited", 2005).

It goes through the candidates, best pseudo-costs first, and tries both children of those that
have seldom been branched on. It stops once several in a row have brought no better score.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
    from lpsolve.interfaces.search import SearchView
else:
    from cython.cimports.lpsolve.interfaces.branching import BranchingCandidates, BranchingRule
    from cython.cimports.lpsolve.interfaces.search import SearchView

# Pseudo-costs are trusted from this many observations on; from one, once the budget is spent.
RELIABLE = cython.declare(cython.double, 4.0)
# In a long search better pseudo-costs pay, while they take no more than this share of the work.
LONG_SEARCH = cython.declare(cython.double, 1e8)
VERY_RELIABLE = cython.declare(cython.double, 64.0)
SPARE_SHARE = cython.declare(cython.double, 0.15)
PATIENCE = cython.declare(cython.int, 8)
# Where neither child moves the objective, others seldom do: such a try uses up more patience.
NO_GAIN = cython.declare(cython.double, 1e-7)
FLAT_PENALTY = cython.declare(cython.int, 4)
# While this share of the recent tries are so, looking ahead gets only the next share of the work.
MOSTLY_FLAT = cython.declare(cython.double, 0.6)
FLAT_SHARE = cython.declare(cython.double, 0.03)
NEWEST_SHARE = cython.declare(cython.double, 0.1)
# Closed children come in runs, and one more solve of the node will do for a run of this many.
LONGEST_RUN = cython.declare(cython.int, 20)
ITERATIONS = cython.declare(cython.int, 25)
# Looking ahead may take this share of all work, beyond a start of some milliseconds. Where it
# would take more, nodes are dear, and a deeper search finds solutions sooner.
WORK_SHARE = cython.declare(cython.double, 0.18)
HARD_WORK_SHARE = cython.declare(cython.double, 0.3)
FREE_WORK = cython.declare(cython.double, 5e6)
# A column that counts in such numbers, as a flow may, is as good as continuous. It waits for the
# others, which usually make it whole, while branching on it would creep on unit by unit.
WIDE = cython.declare(cython.double, 1e5)


@cython.cclass
class Reliability(BranchingRule):
    order: vector[pair[cython.double, cython.int]]
    flatness: cython.double  # the share of the recent tries that moved no objective

    def __init__(self) -> None:
        self.uses_pseudo_costs = self.orders_children = True

    @cython.ccall
    def score(self, view: SearchView, candidates: BranchingCandidates) -> cython.void:
        history = view.history
        self.order.clear()
        has_narrow: cython.bint = False
        for k in range(candidates.count):
            has_narrow |= not _is_wide(view, candidates.columns[k])
        for k in range(candidates.count):
            if has_narrow and _is_wide(view, candidates.columns[k]):
                continue
            candidates.scores[k] = history.score(candidates.columns[k], candidates.fractions[k])
            self.order.push_back(pair[cython.double, cython.int](-candidates.scores[k], k))
        sort(self.order.begin(), self.order.end())
        needed = _observations_needed(view, self.flatness > MOSTLY_FLAT)
        best = -1.0
        fruitless: cython.int = 0
        count: cython.int = self.order.size()
        for rank in range(count):
            k = self.order[rank].second
            column = candidates.columns[k]
            if _observations(view, column) < needed:
                gain = self._look_ahead(view, column)
                if isinf(gain):
                    self._go_on_closing(view, candidates, rank + 1, needed)
                if isinf(gain) or view.should_stop():
                    return
                candidates.scores[k] = history.score_gains(column, view.down_gain, view.up_gain)
                fruitless += 1 if gain > NO_GAIN else FLAT_PENALTY
            if candidates.scores[k] > best:
                best, fruitless = candidates.scores[k], 0
            if fruitless >= PATIENCE:
                # The mean has moved meanwhile, so the scores of the rest no longer compare.
                for rest in range(rank + 1, count):
                    candidates.scores[self.order[rest].second] = 0.0
                return

    @cython.cfunc
    def _look_ahead(self, view: SearchView, column: cython.int) -> cython.double:
        """The sum of both children's gains."""
        view.look_ahead(column, ITERATIONS)
        gain = view.down_gain + view.up_gain
        self.flatness += NEWEST_SHARE * ((gain <= NO_GAIN) - self.flatness)
        return gain

    @cython.cfunc
    def _go_on_closing(
        self,
        view: SearchView,
        candidates: BranchingCandidates,
        first: cython.size_t,
        needed: cython.double,
    ) -> cython.void:
        """Try the candidates from this rank on, for as long as each has a closed child."""
        for rank in range(first, min(first + LONGEST_RUN, self.order.size())):
            column = candidates.columns[self.order[rank].second]
            if _observations(view, column) >= needed:
                continue
            if view.should_stop() or not isinf(self._look_ahead(view, column)):
                return


@cython.cfunc
@cython.exceptval(check=False)
def _observations(view: SearchView, column: cython.int) -> cython.double:
    return min(view.history.gains.counts[2 * column], view.history.gains.counts[2 * column + 1])


@cython.cfunc
@cython.exceptval(check=False)
def _is_wide(view: SearchView, column: cython.int) -> cython.bint:
    span = view.local_bounds.upper[column] - view.local_bounds.lower[column]
    return (fabs(view.values[column]) if isinf(span) else span) > WIDE


@cython.cfunc
def _observations_needed(view: SearchView, is_flat: cython.bint) -> cython.double:
    if is_flat:
        return 1.0 if view.look_ahead_work < FLAT_SHARE * view.total_work() else 0.0
    if view.look_ahead_work < SPARE_SHARE * (view.total_work() - LONG_SEARCH):
        return VERY_RELIABLE
    share = (view.look_ahead_work - FREE_WORK) / (view.total_work() + 1.0)
    return RELIABLE if share < WORK_SHARE else 1.0 if share < HARD_WORK_SHARE else 0.0
