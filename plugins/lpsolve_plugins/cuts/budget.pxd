from lpsolve.interfaces.search cimport SearchView
from lpsolve.interfaces.separator cimport CutSink


cdef enum:
    FEWEST_ENTRIES = 2000  # a small problem still gets enough work for some dozens of cuts
    MOST_ENTRIES = 50000  # and a huge one no more than this many entries would


# The work that one call of a separator may spend.
cdef inline long long work_budget(SearchView view, CutSink sink, long long work_per_entry) noexcept:
    cdef long long entries = view.problem.rows.index.size()
    return sink.effort * work_per_entry * (FEWEST_ENTRIES + min(entries, <long long> MOST_ENTRIES))
