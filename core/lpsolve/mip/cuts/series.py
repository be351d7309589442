"""Judges a series of rounds at the root: when it should end, and whether its cuts pay.

The first series is brief, since most models are easy. A search that proves hard gets a second one,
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
# The deep series begins when the search has done this much work, some two seconds, and this
# multiple of all that came before its tree.
DEEP_START = 1_500_000_000
DEEP_START_FACTOR = 2
# The deep series must go on closing this share of the gap.
DEEP_STALL_SHARE = 0.06
# Until the bound has moved, the allowance of work holds at most this multiple of the earlier work.
FLAT_WORK_FACTOR = 0.25
# That allowance grows up to this many times, as a series closes a good share of the gap.
SUCCESS_FACTOR = 10.0
GOOD_SHARE = 0.1
# Cuts that double the entries of the LP pay only if they close this share of the gap. It is low
# because keeping weak cuts costs a factor, while dropping good ones may cost the whole solve.
PAYING_SHARE = 0.2
# Deep cuts are dense, and the tree is planted anew for them, so they must close this share.
DEEP_PAYING_SHARE = 0.5
# From this share of the whole gap to the cutoff on, frequent rounds in the tree tend to pay too.
# Less is asked once the search has proved hard, as fewer nodes then count for more than quick ones.
DECISIVE_SHARE = 0.7
LATE_DECISIVE_SHARE = 0.5
# A gain below this share of the objective is noise.
LEAST_GAIN = 1e-7


class Series:
    effort = 1  # the multiple of their usual work that separators get
    patience = 3  # the rounds over which a stall is judged
    # The allowance is this much work, and this multiple of all the work before the series.
    base_work, work_factor = 3e7, 1.0

    def __init__(self, view: SearchView, entries: int) -> None:
        """`entries` are those of the LP."""
        self.view = view
        self.first_entries = entries
        self.first_work = view.total_work()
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

    def is_over(self, mean_length: float) -> bool:
        done = len(self.bounds) - 1
        if done >= (MOST_NESTED_ROUNDS if self.view.nested else MOST_ROUNDS) or self._is_spent():
            return True
        if done < self.patience:
            return False
        recent = self.bounds[-1] - self.bounds[-1 - self.patience]
        return self.gain == 0 or recent <= self._least_progress(mean_length)

    def pays(self, entries: int) -> bool:
        """Whether the gain is worth an LP with so many entries. Without a cutoff, any gain is."""
        growth = min((entries - self.first_entries) / (self.first_entries + 1), 1.0)
        is_judged = self.view.cutoff < math.inf
        return self.gain > 0 and not (is_judged and self.closed_share < PAYING_SHARE * growth)

    def is_decisive(self) -> bool:
        share = LATE_DECISIVE_SHARE if self.view.total_work() > DEEP_START else DECISIVE_SHARE
        return self.gain > 0 and self.gain >= share * (self.view.cutoff - self.bounds[0])

    def _gap(self, bound: float) -> float:
        """The cutoff may be far off, so the objective's size caps the gap."""
        return min(self.view.cutoff - bound, abs(bound))

    def _least_progress(self, mean_length: float) -> float:
        share = STALL_SHARE * (1 + (mean_length / LONG_CUT) ** 2)
        return share * min(self.gain, self.view.cutoff - self.bounds[-1])

    def _is_spent(self) -> bool:
        factor = self.work_factor if self.gain else min(self.work_factor, FLAT_WORK_FACTOR)
        allowance = self.base_work + factor * self.first_work
        allowance *= max(1.0, SUCCESS_FACTOR * min(self.closed_share / GOOD_SHARE, 1.0))
        return self.view.total_work() - self.first_work > allowance


class DeepSeries(Series):
    effort = 10
    patience = 10
    base_work, work_factor = 6e7, 0.05

    @staticmethod
    def due_at(root_work: int) -> int:
        return max(DEEP_START, DEEP_START_FACTOR * root_work)

    def pays(self, entries: int) -> bool:
        return self.closed_share >= DEEP_PAYING_SHARE

    def _least_progress(self, mean_length: float) -> float:
        return DEEP_STALL_SHARE * self._gap(self.bounds[-1])
