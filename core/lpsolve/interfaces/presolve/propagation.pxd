from lpsolve.interfaces.domain.bounds cimport Domain
from lpsolve.interfaces.presolve.workspace cimport Workspace


# A copy of the rows and bounds, numbered as in the workspace. Side i is the upper one of row i,
# and side num_rows + i its lower one. Protected columns count as plain continuous ones.
cdef Domain domain_of(Workspace workspace)
# Gives the workspace the domain's bounds of integer columns, or its infeasibility.
cdef void keep_integer_bounds(Workspace workspace, Domain domain) except *
# Moves the domain's count of work to the workspace, and answers as `Workspace.spend` does.
cdef bint spend_work_of(Workspace workspace, Domain domain) except -1
