from lpsolve.native.blas cimport Blas
from lpsolve.native.dense cimport Block

# Returns the number of pivots that it dropped, for being at most their entry of `least`.
cdef int factorize_panel(Blas blas, Block panel, const double* least) noexcept
# With the panel's `rows` of x. `spare` has room for the panel's height.
cdef void solve_forward(Blas blas, Block panel, const int* rows, double* x, double* spare) noexcept
cdef void solve_backward(Blas blas, Block panel, const int* rows, double* x, double* spare) noexcept
