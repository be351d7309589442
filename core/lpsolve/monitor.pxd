cimport cython


# The link between the loops of one solve and the outside: the clock, Ctrl-C, observers, the log.
@cython.final
cdef class Monitor:
    cdef readonly object options
    cdef readonly object stop_status  # None, or the Status of a stopped solve that has no solution
    cdef readonly object limit  # the name of the option that has stopped the solve, or None
    cdef readonly bint saw_keyboard_interrupt

    # Totals over all LPs and searches of the solve; each loop adds its own.
    cdef public long long iterations, nodes, factorizations
    cdef public long long iteration_limit, node_limit  # less what is lent to workers
    cdef public double fill  # the largest ratio of nonzeros in the factors to those in the basis
    cdef readonly object ledger

    # For progress reports, as values of the minimisation that is being solved; NaN if unknown.
    cdef public str phase
    cdef public double objective, bound

    cdef public object restore  # maps x of the model being solved to x of the user's, or None
    cdef double sign  # -1 if the user's model is a maximisation
    cdef object on_progress, on_incumbent
    cdef double started, deadline, next_report, next_handover

    cpdef bint should_stop(self) except -1  # costs about 0.2 microseconds
    cpdef bint may_iterate(self) except -1
    cpdef double seconds(self) except? -1
