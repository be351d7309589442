"""Finds the candidate of greatest merit, violation / weight.

Where an iteration changes few merits, scanning them all would cost more than the rest of it.
A shortlist then holds every candidate whose merit is above a cutoff, so its best is the best of
all; it is drawn up again when it runs empty (Hall and McKinnon, "Hyper-sparsity in the revised
simplex method and how to exploit it", 2005).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import sqrt
from cython.cimports.libcpp.algorithm import fill, nth_element
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve.options import Options, PricingMode

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.model import Floats
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.random import Random
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.random import Random

# A shortlist pays from this many candidates on, if an iteration changes at most this share.
SHORTLIST_FROM = cython.declare(cython.int, 400)
SHORTLIST_CHANGE_SHARE = cython.declare(cython.double, 0.1)
# The weight of the newest iteration in the running share.
SHARE_WEIGHT = cython.declare(cython.double, 0.05)
# A shortlist that has grown to this many times its size is cut back.
OVERGROWTH = cython.declare(cython.int, 4)
# -pivr multiplies each merit by up to one plus this.
MERIT_NOISE = cython.declare(cython.double, 0.2)


@cython.final
@cython.cclass
class Candidates:
    """Plain Python rules read `violations`, set `weights`, and may call `best`."""

    if TYPE_CHECKING:
        size: int
        violation: vector[cython.double]
        weight: vector[cython.double]
        work: int
        weight_price: float
        shortlist: vector[cython.int]
        is_listed: vector[cython.schar]
        ranking: vector[pair[cython.double, cython.int]]
        cutoff: float
        change_share: float
        has_shortlist: bool

    def __init__(self, options: Options) -> None:
        modes = options.pricing_modes
        self.leftwards = PricingMode.LOOP_LEFT in modes
        self.alternates = PricingMode.LOOP_ALTERNATE in modes
        self.reuses_runner_up = PricingMode.MULTIPLE in modes
        self.noise = Random(options.seed) if PricingMode.RANDOMIZE in modes else None
        self.has_modes = (
            self.leftwards or self.alternates or self.reuses_runner_up or self.noise is not None
        )
        self.runner_up = -1

    @property
    def violations(self) -> Floats:
        """How far each candidate is beyond the tolerance: zero if it may not be chosen."""
        return np.sqrt(doubles_array(self.violation.data(), self.size))

    @property
    def weights(self) -> Floats:
        """A copy of the squared edge lengths that `best` divides by. Assign to change them."""
        return doubles_array(self.weight.data(), self.size)

    @weights.setter
    def weights(self, weights: ArrayLike) -> None:
        array = np.asarray(weights, np.float64)
        if array.shape != (self.size,) or not (np.isfinite(array) & (array > 0)).all():
            raise ValueError(f"the weights must be {self.size} positive, finite numbers")
        load_doubles(self.weight, array)
        self.note_all_changed()

    def resize(self, size: cython.int) -> None:
        self.size = size
        self.violation.assign(size, 0.0)
        self.weight.resize(size, 1.0)
        self.is_listed.assign(size, 0)
        self.shortlist.clear()
        # The square root balances the scans of the list against the scans that refill it.
        self.shortlist_size = 1 + cython.cast(cython.int, sqrt(size))
        self.note_all_changed()

    def reset_weights(self) -> None:
        """Set every weight to one."""
        fill(self.weight.begin(), self.weight.end(), 1.0)
        self.note_all_changed()

    def note_all_changed(self) -> None:
        self.has_shortlist = False
        self.runner_up = -1

    def note_changes(self, indices: cython.p_const_int, count: cython.int) -> None:
        self.change_share += SHARE_WEIGHT * (count / (self.size + 1.0) - self.change_share)
        if not self.has_shortlist:
            return
        violation = self.violation.data()
        cutoff = self.cutoff
        for k in range(count):
            index: cython.int = indices[k]
            if violation[index] > cutoff * self._divisor(index) and not self.is_listed[index]:
                self.is_listed[index] = True
                self.shortlist.push_back(index)

    def best(self) -> cython.int:
        """The candidate with the largest squared violation per weight, or -1 if there is none."""
        if self.has_modes:
            return self._scan_with_modes()
        if self.size < SHORTLIST_FROM or self.change_share > SHORTLIST_CHANGE_SHARE:
            self.has_shortlist = False
            return self._scan()
        if self.has_shortlist:
            if cython.cast(cython.int, self.shortlist.size()) > OVERGROWTH * self.shortlist_size:
                self._rank_shortlist()
            chosen = self._scan_shortlist()
            if chosen >= 0 or self.cutoff == 0.0:
                return chosen
        self._rank_all()
        return self._scan_shortlist()

    def first(self, keys: cython.p_const_int) -> cython.int:
        sign: cython.int = -1 if self.leftwards else 1
        self.leftwards ^= self.alternates
        chosen: cython.int = -1
        lowest: cython.int = 0
        for index in range(self.size):
            if self.violation[index] > 0.0:
                key: cython.int = sign * (index if keys == cython.NULL else keys[index])
                if chosen < 0 or key < lowest:
                    chosen = index
                    lowest = key
        self.work += self.size
        return chosen

    def _scan(self) -> cython.int:
        violation = self.violation.data()
        weight = self.weight.data()
        chosen: cython.int = -1
        best_merit = 0.0
        for index in range(self.size):
            if violation[index] > best_merit * weight[index]:
                best_merit = violation[index] / weight[index]
                chosen = index
        self.work += self.size
        return chosen

    def _scan_with_modes(self) -> cython.int:
        chosen = self.runner_up
        self.runner_up = -1
        if chosen >= 0 and self.violation[chosen] > 0.0:
            return chosen
        chosen = second = -1
        best_merit = second_merit = 0.0
        for step in range(self.size):
            index: cython.int = self.size - 1 - step if self.leftwards else step
            if self.violation[index] == 0.0:
                continue
            merit = self.violation[index] / self.weight[index]
            if self.noise is not None:
                merit *= 1.0 + MERIT_NOISE * self.noise.fraction()
            if merit > best_merit:
                second, second_merit = chosen, best_merit
                chosen, best_merit = index, merit
            elif merit > second_merit:
                second, second_merit = index, merit
        if self.reuses_runner_up:
            self.runner_up = second
        self.leftwards ^= self.alternates
        self.work += self.size
        return chosen

    def _divisor(self, index: cython.int) -> cython.double:
        weight = self.weight[index]
        return weight * (1.0 + self.weight_price * weight)

    def _scan_shortlist(self) -> cython.int:
        """Also drops those that have fallen below the cutoff."""
        violation = self.violation.data()
        shortlist = self.shortlist.data()
        chosen: cython.int = -1
        best_merit = 0.0
        kept = 0
        for k in range(self.shortlist.size()):
            index = shortlist[k]
            merit = violation[index] / self._divisor(index)
            if merit == 0.0 or merit < self.cutoff:
                self.is_listed[index] = False
                continue
            shortlist[kept] = index
            kept += 1
            if merit > best_merit:
                best_merit = merit
                chosen = index
        self.work += self.shortlist.size()
        self.shortlist.resize(kept)
        return chosen

    def _rank_all(self) -> None:
        violation = self.violation.data()
        self.ranking.clear()
        for index in range(self.size):
            if violation[index] > 0.0:
                merit = violation[index] / self._divisor(index)
                self.ranking.push_back(pair[cython.double, cython.int](-merit, index))
        self.work += self.size
        self.cutoff = 0.0
        self._keep_best_ranked()

    def _rank_shortlist(self) -> None:
        self.ranking.clear()
        for index in self.shortlist:
            merit = self.violation[index] / self._divisor(index)
            self.ranking.push_back(pair[cython.double, cython.int](-merit, index))
        self._keep_best_ranked()

    def _keep_best_ranked(self) -> None:
        for index in self.shortlist:
            self.is_listed[index] = False
        self.shortlist.clear()
        count: cython.int = self.ranking.size()
        if count > self.shortlist_size:
            count = self.shortlist_size
            nth_element(self.ranking.begin(), self.ranking.begin() + count, self.ranking.end())
            self.cutoff = max(self.cutoff, -self.ranking[count].first)
        for k in range(count):
            self.shortlist.push_back(self.ranking[k].second)
            self.is_listed[self.ranking[k].second] = True
        self.has_shortlist = True
