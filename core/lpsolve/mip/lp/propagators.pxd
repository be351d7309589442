cimport cython

from lpsolve.interfaces.search cimport SearchView
from lpsolve.interfaces.domain.bounds cimport Domain
from lpsolve.mip.domain.conflict cimport ConflictAnalysis
from lpsolve.monitor cimport Monitor


# The propagators that plugins bring.
@cython.final
cdef class Propagators:
    cdef list plugins  # each with its name
    cdef Domain domain
    cdef ConflictAnalysis analysis
    cdef Monitor monitor

    cdef bint run(self, SearchView view) except -1  # each once; true if a bound has changed
