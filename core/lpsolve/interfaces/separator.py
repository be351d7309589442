"""The base class of separators, which find cuts: rows that the LP's optimum violates."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search import SearchView
    from lpsolve.model import Floats
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix


@cython.final
@cython.cclass
class CutSink:
    """Takes a separator's cuts. Plain Python code calls `add`.

    `effort` is the multiple of its usual work that the separator may spend on this call.
    """

    if TYPE_CHECKING:
        rows: SparseMatrix
        upper: vector[cython.double]
        effort: int

    def __init__(self, num_columns: cython.int) -> None:
        self.rows = SparseMatrix()
        self.rows.reset(num_columns)
        self.effort = 1

    def add(self, columns: ArrayLike, coefficients: ArrayLike, upper: float) -> None:
        """Offer the cut  coefficients @ x[columns] <= upper."""
        indices, values = np.asarray(columns), np.asarray(coefficients, np.float64)
        if indices.ndim != 1 or indices.shape != values.shape:
            raise PluginError("a cut needs one coefficient for each of its columns")
        is_numeric = indices.dtype.kind in "biuf"
        if not (is_numeric and _are_below(indices.astype(np.float64), self.rows.width)):
            raise PluginError("a cut names a column that the problem does not have")
        if len(np.unique(indices)) < len(indices):
            raise PluginError("a cut names a column twice")
        if not (np.isfinite(values).all() and math.isfinite(upper)):
            raise PluginError("a cut holds a number that is not finite")
        for column, value in zip(indices.tolist(), values.tolist(), strict=True):
            self.rows.add_entry(int(column), value)
        self.rows.end_line()
        self.upper.push_back(upper)

    def clear(self) -> None:
        self.rows.reset(self.rows.width)
        self.upper.clear()

    def add_cut(
        self,
        columns: cython.p_const_int,
        coefficients: cython.p_const_double,
        count: cython.int,
        upper: cython.double,
    ) -> cython.int:
        for k in range(count):
            self.rows.add_entry(columns[k], coefficients[k])
        self.rows.end_line()
        self.upper.push_back(upper)
        return 0


def _are_below(numbers: Floats, count: int) -> bool:
    """Whether all are whole, from zero to below `count`."""
    return bool(((numbers >= 0) & (numbers < count) & (numbers == np.floor(numbers))).all())


@cython.cclass
class Separator:
    """Override `separate`. Each search, and each restart of one, makes its own instance."""

    def start(self, view: SearchView) -> None:
        """Prepare for `view.problem`. Called once, when the cliques and implications are known."""

    def separate(self, view: SearchView, sink: CutSink) -> None:
        """Give the sink cuts that the LP's optimum violates. The core chooses among them.

        A cut must hold for every solution within the global bounds, wherever it was found.
        """
        raise NotImplementedError
