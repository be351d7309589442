"""An order of elimination by nested dissection, from METIS."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np

if TYPE_CHECKING:
    from lpsolve.model import Ints
    from lpsolve.native.arrays import ints_array
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import ints_array
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

# Nodes with this many tenths of the mean degree go last. They would be in every separator.
DENSE_TENTHS = 200


def num_edges(graph: SparseMatrix) -> cython.Py_ssize_t:
    """Each counts from both of its ends."""
    return graph.index.size()


def dissection_order(graph: SparseMatrix) -> Ints:
    """The nodes in the order of elimination."""
    import pymetis

    if graph.index.empty():
        return np.arange(graph.num_lines, dtype=np.int32)
    index_type = pymetis.zero_copy_dtype()
    adjacency = pymetis.CSRAdjacency(
        ints_array(graph.start.data(), graph.start.size()).astype(index_type),
        ints_array(graph.index.data(), graph.index.size()).astype(index_type),
    )
    options = pymetis.Options(seed=0, pfactor=DENSE_TENTHS)
    return np.asarray(pymetis.nested_dissection(adjacency, options=options)[0], np.int32)
