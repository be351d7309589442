# A dense matrix by columns, which may be part of a larger one: entry (i, j) is data[i + j * stride].
cdef struct Block:
    double* data
    int height
    int width
    int stride


cdef inline Block block_at(double* data, int height, int width, int stride) noexcept:
    return Block(data, height, width, stride)


cdef inline Block part_of(Block whole, int row, int column, int height, int width) noexcept:
    return Block(whole.data + row + <Py_ssize_t>column * whole.stride, height, width, whole.stride)


# The routines of BLAS that `blas.Blas` calls.
ctypedef void (*Gemm)(
    char*, char*, int*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*
) noexcept nogil
ctypedef void (*Syrk)(
    char*, char*, int*, int*, double*, double*, int*, double*, double*, int*
) noexcept nogil
ctypedef void (*Trsm)(
    char*, char*, char*, char*, int*, int*, double*, double*, int*, double*, int*
) noexcept nogil
ctypedef void (*Gemv)(
    char*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*
) noexcept nogil
ctypedef void (*Trsv)(char*, char*, char*, int*, double*, int*, double*, int*) noexcept nogil
