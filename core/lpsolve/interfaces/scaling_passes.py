"""Passes that divide each row, and then each column, by the typical size of its entries.

The rules differ in what they call typical. See Tomlin, "On scaling linear programming problems"
(1975), and Elble and Sahinidis, "Scaling linear optimization problems prior to application of the
simplex method" (2012).
"""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, exp, exp2, fabs, floor, log, log2, rint, sqrt
from cython.cimports.libcpp.vector import vector

from lpsolve.model import Floats, Model
from lpsolve.options import Options, ScalingMode

if TYPE_CHECKING:
    from lpsolve.native.arrays import doubles_array, load_bytes, load_doubles
    from lpsolve.native.sparse_matrix import SparseMatrix
else:
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_bytes, load_doubles
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix

__all__ = ["Measure", "Scaler", "pass_limits"]

# Tolerances hold in scaled units, so a column's factor also widens its bounds' tolerance.
# A row's factor only follows the size of its entries, and may go further.
COLUMN_FACTOR_LIMIT = 2.0**20
ROW_FACTOR_LIMIT = 2.0**40
# What a scale limit means when its whole part, or its fraction, is zero.
DEFAULT_PASSES = 20
DEFAULT_TOLERANCE = 0.05
# A stray entry further below the largest of its line must not drag the whole line along.
WIDEST_RANGE = cython.declare(cython.double, 1e-12)

LARGEST = cython.declare(cython.int, 0)
GEOMETRIC = cython.declare(cython.int, 1)
MIDRANGE = cython.declare(cython.int, 2)
MEAN = cython.declare(cython.int, 3)
QUADRATIC = cython.declare(cython.int, 4)
LOGARITHMIC = cython.declare(cython.int, 5)
ROOT_OF_LARGEST = cython.declare(cython.int, 6)


class Measure(enum.IntEnum):
    """What a pass divides a line by, from the magnitudes of its nonzeros."""

    GEOMETRIC = 1  # sqrt(smallest * largest)
    MIDRANGE = 2  # (smallest + largest) / 2
    MEAN = 3
    QUADRATIC = 4  # the root of the mean square
    LOGARITHMIC = 5  # exp(mean(log))
    ROOT_OF_LARGEST = 6  # sqrt(largest), which lets rows and columns share the change


def pass_limits(options: Options) -> tuple[int, float]:
    """The scale limit as (most passes, relative change of the factors that counts as none)."""
    passes, tolerance = divmod(min(max(options.scale_limit, 0.0), 1e6), 1.0)
    return int(passes) or DEFAULT_PASSES, tolerance or DEFAULT_TOLERANCE


@cython.final
@cython.cclass
class _Side:
    """The rows, or the columns."""

    lines: SparseMatrix
    factors: vector[cython.double]
    is_frozen: vector[cython.schar]
    limit: cython.double

    def __init__(self, lines: SparseMatrix, is_frozen: cython.bint, limit: cython.double) -> None:
        self.lines = lines
        self.factors.assign(lines.num_lines, 1.0)
        self.is_frozen.assign(lines.num_lines, is_frozen)
        self.limit = limit

    @cython.cfunc
    def load(self, factors: Floats) -> cython.void:
        if len(factors) != self.lines.num_lines:
            raise ValueError(f"expected {self.lines.num_lines} factors, not {len(factors)}")
        load_doubles(self.factors, factors)
        for line in range(self.lines.num_lines):
            self.factors[line] = 1.0 if self.is_frozen[line] else self.bounded(self.factors[line])

    @cython.cfunc
    @cython.exceptval(check=False)
    def bounded(self, factor: cython.double) -> cython.double:
        return min(max(factor, 1.0 / self.limit), self.limit)

    @cython.cfunc
    @cython.exceptval(check=False)
    def rescale(self, other: _Side, measure: cython.int) -> cython.double:
        """One pass. Returns the largest relative change of a factor."""
        change = 0.0
        for line in range(self.lines.num_lines):
            if self.is_frozen[line]:
                continue
            size = self.size_of(line, other.factors.data(), measure)
            if 0.0 < size < INFINITY:
                old: cython.double = self.factors[line]
                new = self.bounded(sqrt(old / size) if measure == ROOT_OF_LARGEST else 1.0 / size)
                change = max(change, fabs(new - old) / min(new, old))
                self.factors[line] = new
        return change

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def size_of(
        self, line: cython.int, weights: cython.p_const_double, measure: cython.int
    ) -> cython.double:
        """The measure of a line before its own factor, or zero if it has no nonzero."""
        index, value = self.lines.index.data(), self.lines.value.data()
        smallest: cython.double = INFINITY
        largest = total = 0.0
        count: cython.int = 0
        for entry in range(self.lines.start[line], self.lines.start[line + 1]):
            size = fabs(value[entry]) * weights[index[entry]]
            if size > 0.0:
                smallest = min(smallest, size)
                largest = max(largest, size)
                count += 1
                if measure == LOGARITHMIC:
                    total += log(size)
                else:
                    total += size * size if measure == QUADRATIC else size
        if count == 0 or measure in (LARGEST, ROOT_OF_LARGEST):
            return largest
        if measure == GEOMETRIC:
            return sqrt(max(smallest, WIDEST_RANGE * largest) * largest)
        if measure == MIDRANGE:
            return (smallest + largest) / 2
        if measure == MEAN:
            return total / count
        return sqrt(total / count) if measure == QUADRATIC else exp(total / count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def round_to_powers(self, downwards: cython.bint) -> cython.void:
        for line in range(self.lines.num_lines):
            exponent = log2(self.factors[line])
            self.factors[line] = exp2(floor(exponent) if downwards else rint(exponent))


@cython.final
@cython.cclass
class Scaler:
    """Row and column factors for a model, all one at first.

    Lines that the modes exclude keep the factor one, and no factor becomes extreme.
    """

    rows: _Side
    columns: _Side
    max_passes: cython.int
    tolerance: cython.double

    def __init__(self, model: Model, options: Options) -> None:
        modes = options.scaling_modes
        by_column, by_row = SparseMatrix(model.matrix), SparseMatrix()
        by_column.transpose_into(by_row)
        self.rows = _Side(by_row, ScalingMode.COLUMNS_ONLY in modes, ROW_FACTOR_LIMIT)
        self.columns = _Side(by_column, ScalingMode.ROWS_ONLY in modes, COLUMN_FACTOR_LIMIT)
        if ScalingMode.INTEGERS not in modes and ScalingMode.ROWS_ONLY not in modes:
            load_bytes(self.columns.is_frozen, model.integer)
            self.columns.is_frozen.resize(by_column.num_lines)
        self.max_passes, self.tolerance = pass_limits(options)

    def factors(self) -> tuple[Floats, Floats]:
        """A copy of the (row, column) factors."""
        return (
            doubles_array(self.rows.factors.data(), self.rows.factors.size()),
            doubles_array(self.columns.factors.data(), self.columns.factors.size()),
        )

    def start_from(self, rows: Floats, columns: Floats) -> None:
        """Take these positive factors, as far as the modes allow."""
        self.rows.load(rows)
        self.columns.load(columns)

    def balance(self, measure: Measure) -> None:
        """Repeat passes until the factors settle, or up to the scale limit."""
        code: cython.int = measure
        for _ in range(self.max_passes):
            row_change = self.rows.rescale(self.columns, code)
            column_change = self.columns.rescale(self.rows, code)
            if max(row_change, column_change) <= self.tolerance:
                break

    def equilibrate(self, powers_of_two: bool = False) -> None:
        """Make the largest entry of each line one; with powers of two, at most one."""
        if powers_of_two:
            self.round_to_powers_of_two()
        self.rows.rescale(self.columns, LARGEST)
        if powers_of_two:
            self.rows.round_to_powers(True)
        self.columns.rescale(self.rows, LARGEST)
        if powers_of_two:
            self.columns.round_to_powers(True)

    def round_to_powers_of_two(self) -> None:
        """Such factors change no digit of the data."""
        self.rows.round_to_powers(False)
        self.columns.round_to_powers(False)
