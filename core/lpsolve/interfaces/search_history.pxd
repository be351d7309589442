cimport cython
from libcpp.vector cimport vector


# What each branch has brought on average. A branch is 2 * column, down, or 2 * column + 1, up.
@cython.final
cdef class Averages:
    cdef vector[double] means, counts  # by branch
    cdef double overall_mean, overall_count

    cdef void record(self, int branch, double value, double weight) noexcept
    cdef double expected(self, int branch) noexcept  # the overall mean, for an unseen branch
    cdef double merit(self, int column, double down_weight, double up_weight) noexcept
    cdef void fade(self, double factor) noexcept


# What the search has learnt from its branchings.
@cython.final
cdef class History:
    cdef readonly Averages gains  # the pseudo-costs: the objective's rise per unit of change
    cdef readonly Averages inferences  # bounds that propagation then tightened
    cdef readonly Averages closures  # 1 where the child was infeasible or cut off, else 0
    cdef readonly Averages settled  # by how many the fractional columns became fewer
    cdef vector[int] times_branched  # by column
    cdef vector[double] conflicts  # by column: its part in conflicts, the recent ones above all
    cdef double conflict_total

    cdef double score(self, int column, double fraction) noexcept
    cdef double score_gains(self, int column, double down_gain, double up_gain) noexcept
