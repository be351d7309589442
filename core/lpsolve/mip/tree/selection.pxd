cimport cython

from lpsolve.interfaces.branching cimport BranchingRule, BranchingCandidates
from lpsolve.mip.lp.state cimport SearchState


# Chooses the integer column to branch on: by the rule's scores, as the modes weight them.
@cython.final
cdef class ColumnSelection:
    cdef SearchState state
    cdef BranchingRule rule
    cdef BranchingCandidates candidates
    cdef bint reversed, greedy, toggled, by_ratio, randomized, ordered, strong_start, restarts
    cdef public bint favours_familiar  # -Bf, until -Bd ends it
    cdef bint favours_fresh
    cdef long long next_restart
    cdef long long calls, closures
    cdef double seconds

    # The column, or -1 if looking ahead has closed a child: see `state.forced`.
    cdef int choose(self) except -2
