"""The base class of constraint handlers, which add to a model what its rows do not say."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.model import Bools, Floats, Ints, Model
    from lpsolve.options import Options


class AddedRow(NamedTuple):
    columns: Ints
    coefficients: Floats
    lower: float
    upper: float


class RowSink:
    """Takes the rows that a handler adds to the model."""

    def __init__(self, is_allowed: Bools) -> None:
        self._is_allowed = is_allowed
        self.rows: list[AddedRow] = []

    def add(
        self,
        columns: ArrayLike,
        coefficients: ArrayLike,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Add  lower <= coefficients @ x[columns] <= upper.  One coefficient may stand for all."""
        indices, values = np.asarray(columns), np.asarray(coefficients, np.float64)
        if indices.ndim != 1 or values.shape not in (indices.shape, ()):
            raise PluginError("a row needs one coefficient for each of its columns")
        if indices.size and indices.dtype.kind not in "iu":
            raise PluginError("a row's columns must be whole numbers")
        indices = indices.astype(np.int64)
        if not ((indices >= 0) & (indices < len(self._is_allowed))).all():
            raise PluginError("a row names a column that the model does not have")
        if not self._is_allowed[indices].all():
            raise PluginError("a row names a column that `columns` did not list")
        if len(np.unique(indices)) < len(indices):
            raise PluginError("a row names a column twice")
        if not (np.isfinite(values).all() and lower < math.inf and upper > -math.inf):
            raise PluginError("a row holds a number that is not finite")
        values = np.broadcast_to(values, indices.shape).copy()
        self.rows.append(AddedRow(indices.astype(np.int32), values, float(lower), float(upper)))


class ConstraintHandler:
    """Override `check`. A handler sees the model as the user gave it, and runs only if enabled.

    No solution is reported, or used to prune, before every handler has accepted it.
    """

    # Presolve passes, by name, that must not run at all.
    forbids: tuple[str, ...] = ()

    def configure(self, options: Options) -> None:
        """Called first, once for each solve: the place to read parameters."""

    def start(self, model: Model) -> None:
        """Called once before a solve."""

    def columns(self, model: Model) -> ArrayLike:
        """The numbers of the columns that the constraint is about: all, unless overridden.

        Presolve does not fix, merge or substitute these, and draws no conclusion from their
        costs. It stays free to reduce the rest of the model.
        """
        return np.arange(model.num_columns)

    def check(self, x: Floats, rows: RowSink) -> bool:
        """Whether x, which meets the model and the rows added so far, meets the constraint.

        If not, add rows that every acceptable solution meets and x breaks. Or add none: that
        rejects all solutions with the same whole values in its `columns`.
        """
        raise NotImplementedError
