"""Judges a series of rounds at the root: when it should end, and whether its cuts pay.

The first series is brief, since most models are easy. A search that proves hard gets deep ones,
with more patience and more work for the separators.
"""

from __future__ import annotations

import math

from lpsolve.interfaces.search import SearchView

MOST_ROUNDS = 100
MOST_NESTED_ROUNDS = 4
# A series has stalled when its last rounds have together added less than this share of its gain,
# or of the gap that is left. Long cuts slow every node, so the share grows with the square of
# their mean length, in this unit.
STALL_SHARE = 0.01
LONG_CUT = 30.0
# Where many optima tie, cuts may take this many rounds to remove them all and move the bound.
FLAT_PATIENCE = 8
# That is usual for many short cuts, which are rows that the model lacks. They get as many rounds,
# and this multiple of the allowance for earlier work.
MANY_CUTS, SHORT_CUT = 200, 8.0
LEAN_WORK_FACTOR = 6.0
# A series is in full swing if its last round has brought this share of its gain, and the next share
# of the gap to a cutoff. Then its allowance is so many times larger.
SWING_SHARE, SWING_GAP_SHARE, SWING_FACTOR = 0.15, 0.02, 3.0
# A deep series begins when the search has done this much work, half a second, and this multiple
# of all that came before its tree. If it has only run out of work, another follows likewise.
DEEP_START = 500_000_000
DEEP_START_FACTOR = 2.5
# It must go on closing this share of the gap, or without a cutoff adding it to its gain.
DEEP_STALL_SHARE = 0.04
# Until the bound has moved, the allowance of work holds at most this multiple of the earlier work.
FLAT_WORK_FACTOR = 0.25
# The allowance is at its largest once a series has closed this share of the gap.
GOOD_SHARE = 0.1
# Cuts that double the entries of the LP pay only if they close this share of the gap. It is low
# because keeping weak cuts costs a factor, while dropping good ones may cost the whole solve.
PAYING_SHARE = 0.2
# Deep cuts are dense, and the tree is planted anew for them, so they must close this share; or the
# next, if they have raised the bound further than the whole tree had.
DEEP_PAYING_SHARE = 0.5
OVERTAKING_SHARE = 0.2
# From this share of the whole gap to the cutoff on, frequent rounds in the tree tend to pay too.
# Less is asked once the search has proved hard, as fewer nodes then count for more than quick ones.
DECISIVE_SHARE = 0.7
LATE_DECISIVE_SHARE, LATE_WORK = 0.5, 1_500_000_000
# A gain below this share of the objective is noise.
LEAST_GAIN = 1e-7


class Series:
    effort = 1  # the multiple of their usual work that separators get
    patience = 3  # the rounds over which a stall is judged
    # The allowance is this much work, and this multiple of all the work before the series.
    base_work, work_factor = 3e7, 1.0
    success_factor = 10.0  # it grows up to this many times, as a good share of the gap is closed

    def __init__(self, view: SearchView, entries: int) -> None:
        """`entries` are those of the LP."""
        self.view = view
        self.first_entries = entries
        self.first_work = view.total_work()
        self.tree_bound = view.best_bound
        self.is_cut_short = False  # whether it ended for lack of work
        self.bounds: list[float] = []  # the root's objective before each round

    @property
    def gain(self) -> float:
        if not self.bounds:
            return 0.0
        gain = self.bounds[-1] - self.bounds[0]
        return gain if gain > LEAST_GAIN * max(1.0, abs(self.bounds[0])) else 0.0

    @property
    def closed_share(self) -> float:
        return self.gain / max(self._gap(self.bounds[0]), self.gain) if self.gain else 0.0

    def note_bound(self) -> None:
        self.bounds.append(self.view.objective)

    def is_over(self, cuts: int, entries: float) -> bool:
        """The LP holds so many cuts, with so many entries."""
        done, mean_length = len(self.bounds) - 1, entries / (cuts + 1)
        is_lean = cuts >= MANY_CUTS and mean_length <= SHORT_CUT and not self.view.nested
        self.is_cut_short = self._is_spent(is_lean)
        if self.is_cut_short or done >= (MOST_NESTED_ROUNDS if self.view.nested else MOST_ROUNDS):
            return True
        if done < max(self.patience, FLAT_PATIENCE if is_lean or not self.gain else 0):
            return False
        recent = self.bounds[-1] - self.bounds[-1 - self.patience]
        return self.gain == 0 or recent <= self._least_progress(mean_length)

    def pays(self, entries: int) -> bool:
        """Whether the gain is worth an LP with so many entries. Without a cutoff, any gain is."""
        growth = min((entries - self.first_entries) / (self.first_entries + 1), 1.0)
        is_judged = self.view.cutoff < math.inf
        return self.gain > 0 and not (is_judged and self.closed_share < PAYING_SHARE * growth)

    def is_decisive(self) -> bool:
        share = LATE_DECISIVE_SHARE if self.view.total_work() > LATE_WORK else DECISIVE_SHARE
        return self.gain > 0 and self.gain >= share * (self.view.cutoff - self.bounds[0])

    def _gap(self, bound: float) -> float:
        """The cutoff may be far off, so the objective's size caps the gap."""
        return min(self.view.cutoff - bound, abs(bound))

    def _least_progress(self, mean_length: float) -> float:
        share = STALL_SHARE * (1 + (mean_length / LONG_CUT) ** 2)
        return share * min(self.gain, self.view.cutoff - self.bounds[-1])

    def _is_in_swing(self) -> bool:
        if not self.gain:
            return False
        last, gap = self.bounds[-1] - self.bounds[-2], self.view.cutoff - self.bounds[-1]
        return last >= max(SWING_SHARE * self.gain, SWING_GAP_SHARE * gap if gap < math.inf else 0)

    def _is_spent(self, is_lean: bool) -> bool:
        factor = self.work_factor if self.gain else min(self.work_factor, FLAT_WORK_FACTOR)
        allowance = self.base_work + factor * self.first_work
        largest = allowance * self.success_factor * min(self.closed_share / GOOD_SHARE, 1.0)
        if is_lean:
            allowance = max(allowance, LEAN_WORK_FACTOR * self.work_factor * self.first_work)
        allowance = max(largest, allowance * (SWING_FACTOR if self._is_in_swing() else 1.0))
        return self.view.total_work() - self.first_work > allowance


class DeepSeries(Series):
    effort = 10
    patience = 10
    base_work, work_factor = 6e7, 0.15
    success_factor = 5.0

    @staticmethod
    def due_at(root_work: int) -> int:
        return max(DEEP_START, int(DEEP_START_FACTOR * root_work))

    def pays(self, entries: int) -> bool:
        if self.gain == 0 or self.bounds[-1] <= self.tree_bound:
            return self.closed_share >= DEEP_PAYING_SHARE
        return self.view.cutoff == math.inf or self.closed_share >= OVERTAKING_SHARE

    def _least_progress(self, mean_length: float) -> float:
        is_judged = self.view.cutoff < math.inf
        return DEEP_STALL_SHARE * (self._gap(self.bounds[-1]) if is_judged else self.gain)
