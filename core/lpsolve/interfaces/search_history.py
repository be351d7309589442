"""Pseudo-costs, and the other records by which a tree search judges a branching in advance.

The combined score follows Achterberg and Berthold, "Hybrid branching" (2009): each record is
measured against its mean over all columns, and the lesser ones serve to break ties.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.model import Floats, Ints
    from lpsolve.native.arrays import doubles_array, load_ints
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_ints

# A child that gains nothing counts as this share of the mean, so that its sibling still matters.
LEAST_SHARE = cython.declare(cython.double, 1e-4)
# Stands in for a mean of zero in a divisor.
TINY = cython.declare(cython.double, 1e-9)
# What another search has seen counts as at most this many observations.
INHERITED_COUNT = cython.declare(cython.double, 2.0)
CONFLICT_WEIGHT = cython.declare(cython.double, 1e-2)
TIE_WEIGHT = cython.declare(cython.double, 1e-4)


@cython.final
@cython.cclass
class Averages:
    """Plain Python code reads them with `to_numpy`."""

    if TYPE_CHECKING:
        means: vector[cython.double]
        counts: vector[cython.double]
        overall_mean: float
        overall_count: float

    def __init__(self, num_columns: cython.int) -> None:
        self.means.assign(2 * num_columns, 0.0)
        self.counts.assign(2 * num_columns, 0.0)

    def to_numpy(self) -> tuple[Floats, Floats]:
        """The expected values and the numbers of observations, each as rows of (down, up)."""
        means = doubles_array(self.means.data(), self.means.size()).reshape(-1, 2)
        counts = doubles_array(self.counts.data(), self.counts.size()).reshape(-1, 2)
        return np.where(counts > 0, means, self.overall_mean), counts

    def record(self, branch: cython.int, value: cython.double, weight: cython.double) -> None:
        self.counts[branch] += weight
        self.means[branch] += (value - self.means[branch]) * weight / self.counts[branch]
        self.overall_count += weight
        self.overall_mean += (value - self.overall_mean) * weight / self.overall_count

    def expected(self, branch: cython.int) -> cython.double:
        return self.means[branch] if self.counts[branch] > 0 else self.overall_mean

    def merit(
        self, column: cython.int, down_weight: cython.double, up_weight: cython.double
    ) -> cython.double:
        """The product of the two children's weighted values, each as a share of the mean."""
        down, up = self.expected(2 * column), self.expected(2 * column + 1)
        return _product(down_weight * down, up_weight * up, self.overall_mean)

    def fade(self, factor: cython.double) -> None:
        """Make all observations so far count for less."""
        for branch in range(self.counts.size()):
            self.counts[branch] *= factor
        self.overall_count *= factor


@cython.final
@cython.cclass
class History:
    if TYPE_CHECKING:
        gains: Averages
        inferences: Averages
        closures: Averages
        settled: Averages
        times_branched: vector[cython.int]
        conflicts: vector[cython.double]
        conflict_total: float

    def __init__(self, num_columns: cython.int) -> None:
        self.gains = Averages(num_columns)
        self.inferences = Averages(num_columns)
        self.closures = Averages(num_columns)
        self.settled = Averages(num_columns)
        self.times_branched.assign(num_columns, 0)
        self.conflicts.assign(num_columns, 0.0)

    def inherit(self, other: History, columns: Ints) -> None:
        """Start from another search's history. `columns` holds each column's number there."""
        sources = cython.declare(vector[cython.int])
        load_ints(sources, columns)
        for column in range(min(sources.size(), self.times_branched.size())):
            source: cython.size_t = sources[column]
            if source < other.times_branched.size():
                _inherit(self.gains, other.gains, column, source)
                _inherit(self.inferences, other.inferences, column, source)
                _inherit(self.closures, other.closures, column, source)

    def distrust_gains(self, factor: cython.double) -> None:
        """Make the pseudo-costs so far count for less, as the LP has changed."""
        self.gains.fade(factor)

    def score(self, column: cython.int, fraction: cython.double) -> cython.double:
        """How good a branching looks: mostly by its pseudo-costs, and about 0 to 1."""
        down, up = self.gains.expected(2 * column), self.gains.expected(2 * column + 1)
        return self.score_gains(column, down * fraction, up * (1.0 - fraction))

    def score_gains(
        self, column: cython.int, down_gain: cython.double, up_gain: cython.double
    ) -> cython.double:
        """The same, where the objective's rise in both children is known."""
        gain = _product(down_gain, up_gain, self.gains.overall_mean)
        conflict = self.conflicts[column] * self.conflicts.size() / max(self.conflict_total, TINY)
        ties = _squash(self.inferences.merit(column, 1.0, 1.0))
        ties += _squash(self.closures.merit(column, 1.0, 1.0))
        return _squash(gain) + CONFLICT_WEIGHT * _squash(conflict) + TIE_WEIGHT * ties


@cython.cfunc
def _inherit(own: Averages, other: Averages, column: cython.int, source: cython.int) -> cython.void:
    for way in range(2):
        count = min(other.counts[2 * source + way], INHERITED_COUNT)
        if count > 0:
            own.record(2 * column + way, other.means[2 * source + way], count)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _squash(ratio: cython.double) -> cython.double:
    return ratio / (1.0 + ratio)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _product(down: cython.double, up: cython.double, mean: cython.double) -> cython.double:
    unit = 1.0 / max(mean, TINY)
    return max(down * unit, LEAST_SHARE) * max(up * unit, LEAST_SHARE)
