"""The work vector of the simplex method and the factorizations."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.libc.string import memset
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.model import Floats
    from lpsolve.native.arrays import doubles_array, load_doubles
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles

# Past this share of nonzeros, wiping all values beats visiting the listed ones.
WIPE_DENSITY = cython.declare(cython.double, 0.15)
# The weight of the newest result in the running density.
DENSITY_WEIGHT = cython.declare(cython.double, 0.05)


@cython.final
@cython.cclass
class SparseVector:
    """Plain Python code reads it with `to_numpy` and writes it with `assign`."""

    if TYPE_CHECKING:
        size: int
        count: int
        values: vector[cython.double]
        indices: vector[cython.int]
        expected_density: float

    def __init__(self, size: cython.int = 0) -> None:
        self.resize(size)

    def to_numpy(self) -> Floats:
        """A copy of all the values."""
        return doubles_array(self.values.data(), self.size)

    def assign(self, values: ArrayLike) -> None:
        """Replace all the values."""
        array = np.asarray(values, np.float64)
        if array.shape != (self.size,):
            raise ValueError(f"expected {self.size} values, not an array of shape {array.shape}")
        if not np.isfinite(array).all():
            raise ValueError("a value is not finite")
        load_doubles(self.values, array)
        self.reindex(0.0)

    def resize(self, size: cython.int) -> None:
        self.values.assign(size, 0.0)
        self.indices.resize(size + 1)
        self.size = size
        self.count = 0

    def clear(self) -> None:
        values = self.values.data()
        indices = self.indices.data()
        if self.count > WIPE_DENSITY * self.size:
            memset(values, 0, self.size * cython.sizeof(cython.double))
        else:
            for k in range(self.count):
                values[indices[k]] = 0.0
        self.count = 0

    def insert(self, index: cython.int, value: cython.double) -> None:
        self.values[index] = value
        self.indices[self.count] = index
        self.count += 1

    def copy_from(self, other: SparseVector) -> None:
        self.clear()
        values = self.values.data()
        indices = self.indices.data()
        other_values = other.values.data()
        other_indices = other.indices.data()
        for k in range(other.count):
            index = other_indices[k]
            indices[k] = index
            values[index] = other_values[index]
        self.count = other.count

    def reindex(self, zero: cython.double) -> None:
        values = self.values.data()
        indices = self.indices.data()
        count: cython.int = 0
        for index in range(self.size):
            keep: cython.int = fabs(values[index]) > zero
            values[index] *= keep  # no branch: the pattern is unpredictable
            indices[count] = index
            count += keep
        self.count = count

    def note_density(self) -> None:
        density = self.count / (self.size + 1.0)
        self.expected_density += DENSITY_WEIGHT * (density - self.expected_density)

    def squared_norm(self) -> cython.double:
        values = self.values.data()
        indices = self.indices.data()
        total = 0.0
        for k in range(self.count):
            total += values[indices[k]] * values[indices[k]]
        return total
