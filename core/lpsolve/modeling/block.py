"""Many linear expressions at once, and constraints on them.

A block holds its terms as triplets of a place, a column and a weight, in any order and perhaps
repeated. So a sum of blocks joins their triplets, and a sum by group only renumbers the places.
As with an expression, no operator changes a block, and blocks share arrays freely.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lpsolve.errors import ModelError
from lpsolve.labels import Entries, Places, is_series, is_table, levels_like, origin_of
from lpsolve.model import Floats
from lpsolve.model_arrays import as_floats, as_matrix, entries_of, is_sparse, spread
from lpsolve.modeling.expression import Constraint, Expression, Variable, merged
from lpsolve.modeling.layout import (
    Layout,
    as_layout,
    common_layout,
    grouped,
    labelled,
    layout_of,
    sources,
    without_axes,
)

if TYPE_CHECKING:
    import pandas as pd

SHOWN_LINES = 6
BULK_TERMS = 1000  # a sum this long stays in arrays; many short ones would be slow to add up
NO_ENTRIES = (np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0))


class Block:
    """An array of expressions, or with a pandas `index` a Series of them.

    It comes from `ModelBuilder.block`. Its operators take numbers, arrays, Series, expressions
    and blocks. Compare it with <=, >= or == for a row for each of its expressions.
    """

    __array_ufunc__ = None  # so that numpy leaves operations to us
    __pandas_priority__ = Expression.__pandas_priority__

    def __init__(
        self,
        names: list[str],
        layout: Layout,
        entries: Entries,
        constant: Floats,
        are_variables: bool = False,
    ) -> None:
        self._names = names  # as in an expression
        self._layout = layout
        self._are_variables = are_variables  # if so, there is one entry for each place, in order
        self.entries = entries
        self.constant = constant  # flat

    @property
    def shape(self) -> tuple[int, ...]:
        return self._layout.shape

    @property
    def index(self) -> pd.Index[Any] | None:
        return self._layout.labels

    @property
    def origin(self) -> str:
        return origin_of(self._names)

    @property
    def columns(self) -> Places:
        """The column of each variable, to pick their values from a plain `x`."""
        if not self._are_variables:
            raise ModelError("expected a block of variables, not one of expressions")
        return self.entries[1].reshape(self.shape).copy()

    def belongs_to(self, names: list[str]) -> bool:
        return self._names is names

    def named_entries(self) -> tuple[list[str], Entries]:
        """The names of the columns that occur, and the entries with each column's place there."""
        places, columns, weights = self.entries
        used, among = np.unique(columns, return_inverse=True)
        return [self._names[column] for column in used.tolist()], (places, among, weights)

    def variable_names(self) -> list[str]:
        return [self._names[column] for column in self.columns.ravel().tolist()]

    def sum(self, by: Any = None, *, axis: int | tuple[int, ...] | None = None) -> Any:
        """The sum of all, as an expression, or a block of the sums by group or over an axis.

        `by` is a level of the index, a Series or an array with each key's group, or a list of
        these.
        """
        if by is not None and axis is not None:
            raise ModelError("sum either by group or over an axis")
        if by is not None:
            return self._gathered(*grouped(self._layout, by))
        if axis is not None:
            return self._gathered(*without_axes(self._layout, axis))._simplified()
        return self._expression(slice(None), float(self.constant.sum()))

    def reindex(self, keys: Any) -> Block:
        """The expressions for another pandas index, with zero where this block has none."""
        layout = as_layout(keys)
        if self.index is None or layout.labels is None:
            raise ModelError("reindex needs a block with a pandas index, and another such index")
        wanted = levels_like(self.index, layout.labels, "the block")
        places = self.index.get_indexer(wanted)
        found = np.flatnonzero(places >= 0)
        return self._taken(Layout(found.shape), places[found])._gathered(layout, found)

    def between(self, lower: Any, upper: Any) -> BlockConstraint:
        """The constraints lower <= self <= upper, which Python cannot chain."""
        block = self._fitted(lower)._fitted(upper)
        return BlockConstraint(block, block._spread("lower", lower), block._spread("upper", upper))

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self._picked, self._layout.places())

    def __getitem__(self, key: Any) -> Any:
        """By label, as `Series.loc` selects, or without an index as numpy does."""
        return self._picked(self._selector[key])

    def __add__(self, other: Any) -> Block:
        right = self._lifted(other)
        layout = common_layout(self._layout, right._layout)
        left, right = self._arranged(layout), right._arranged(layout)
        entries: Any = left.entries
        if len(right.entries[0]):
            entries = tuple(map(np.concatenate, zip(entries, right.entries, strict=True)))
        total = Block(self._names, layout, entries, left.constant + right.constant)
        return total._merged() if len(entries[0]) > 2 * layout.size * len(self._names) else total

    __radd__ = __add__

    def __sub__(self, other: Any) -> Block:
        return self + -self._lifted(other)

    def __rsub__(self, other: Any) -> Block:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Block:
        return self._scaled(np.multiply, other)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Block:
        return self._scaled(np.divide, other)

    def __neg__(self) -> Block:
        return self * -1.0

    def __pos__(self) -> Block:
        return self

    def __matmul__(self, other: Any) -> Any:
        if is_table(other):
            rows = sources(labelled(other.index), self._layout)
            product = self @ other.to_numpy()[slice(None) if rows is None else rows]
            return Block(self._names, labelled(other.columns), product.entries, product.constant)
        _require_numbers(other)
        if is_series(other):
            return self.__rmatmul__(other)
        return self.__rmatmul__((other if is_sparse(other) else as_floats("a matrix", other)).T)

    def __rmatmul__(self, other: Any) -> Any:
        _require_numbers(other)
        if len(self.shape) != 1:
            raise ModelError(f"@ needs a flat block, not one of shape {self.shape}")
        shape = other.shape if is_sparse(other) else layout_of(other).shape
        if len(shape) == 1:
            if shape != self.shape and not (is_series(other) and self.index is not None):
                raise ModelError(f"the shapes {shape} and {self.shape} do not fit together")
            return (self * (other.toarray() if is_sparse(other) else other)).sum()
        matrix = as_matrix("the matrix", other, len(self))
        rows, places, factors = entries_of(matrix)
        terms = self._taken(Layout(places.shape), places) * factors
        product = terms._gathered(Layout((matrix.num_rows,)), rows)
        return product if self._are_variables else product._merged()

    def __le__(self, other: Any) -> BlockConstraint:
        return self._compared(other, at_least=False, at_most=True)

    def __ge__(self, other: Any) -> BlockConstraint:
        return self._compared(other, at_least=True, at_most=False)

    def __eq__(self, other: Any) -> BlockConstraint:  # type: ignore[override]
        return self._compared(other, at_least=True, at_most=True)

    __lt__ = __gt__ = Expression.__lt__
    __hash__ = object.__hash__

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        """One opaque object: only for that does scipy.sparse leave `matrix @ block` to us."""
        holder = np.empty((), object)
        holder[()] = self
        return holder

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        """numpy's other functions would make nonsense of that object, so they raise TypeError."""
        return self.sum(**kwargs) if function is np.sum and len(args) == 1 else NotImplemented

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_selector"}

    def __repr__(self) -> str:
        return _listing("Block", self, map(self._picked, range(self._layout.size)))

    @functools.cached_property
    def _selector(self) -> Any:
        if self.index is None:
            return self._layout.places()
        import pandas as pd

        return pd.Series(self._layout.places(), self.index).loc

    @functools.cached_property
    def _runs(self) -> tuple[Places, Places]:
        """The entries in the order of their places, and where each place starts among them."""
        counts = np.bincount(self.entries[0], minlength=self._layout.size)
        return np.argsort(self.entries[0], kind="stable"), np.append(0, counts.cumsum())

    def _picked(self, places: Any) -> Any:
        if np.ndim(places):
            return self._taken(layout_of(places), np.ravel(places))
        if self._are_variables:
            return Variable(self._names, int(self.entries[1][places]))
        order, starts = self._runs
        chosen = order[starts[places] : starts[places + 1]]
        return self._expression(chosen, float(self.constant[places]))

    def _expression(self, chosen: Places | slice, constant: float) -> Expression:
        columns, weights = self.entries[1][chosen], self.entries[2][chosen]
        if len(columns) >= BULK_TERMS:
            return Expression(self._names, [], constant)._with_bulk(((columns, weights),))
        terms = zip(columns.tolist(), weights.tolist(), strict=True)
        return Expression(self._names, list(terms), constant)

    def _simplified(self) -> Any:
        return self if self.shape else self.sum()

    def _taken(self, layout: Layout, places: Places) -> Block:
        """A block with the expression of one of our places in each of its own."""
        _, columns, weights = self.entries
        if self._are_variables:
            return variable_block(self._names, layout, columns[places])
        order, starts = self._runs
        counts = starts[places + 1] - starts[places]
        owners = np.repeat(np.arange(len(places)), counts)
        shifts = starts[places] - (counts.cumsum() - counts)
        chosen = order[np.arange(len(owners)) + shifts[owners]]
        entries = owners, columns[chosen], weights[chosen]
        return Block(self._names, layout, entries, self.constant[places])

    def _gathered(self, layout: Layout, targets: Places) -> Block:
        """A block in which each of our expressions is added to its target."""
        places, columns, weights = self.entries
        constant = np.bincount(targets, self.constant, layout.size).astype(np.float64, copy=False)
        return Block(self._names, layout, (targets[places], columns, weights), constant)

    def _merged(self) -> Block:
        """Repeated terms would pile up exponentially in a recurrence such as x = A @ x + u."""
        places, columns, weights = self.entries
        keys, weights = merged(places * len(self._names) + columns, weights)
        places, columns = np.divmod(keys, max(len(self._names), 1))
        return Block(self._names, self._layout, (places, columns, weights), self.constant)

    def _arranged(self, layout: Layout) -> Block:
        places = sources(self._layout, layout)
        if places is None:
            return Block(self._names, layout, self.entries, self.constant, self._are_variables)
        return self._taken(layout, places)

    def _fitted(self, numbers: Any, is_product: bool = False) -> Block:
        return self._arranged(common_layout(self._layout, layout_of(numbers), is_product))

    def _spread(self, role: str, numbers: Any) -> Floats:
        return spread(role, numbers, self.shape, self.index)

    def _lifted(self, other: Any) -> Block:
        if isinstance(other, Expression):
            other = block_of(other)
        if not isinstance(other, Block):
            nothing = self._fitted(other)
            return Block(self._names, nothing._layout, NO_ENTRIES, nothing._spread("a term", other))
        if not other.belongs_to(self._names):
            raise ModelError("these variables belong to different builders")
        return other

    def _scaled(self, operation: np.ufunc, other: Any) -> Block:
        _require_numbers(other)
        block = self._fitted(other, is_product=True)
        factors = block._spread("a factor", other)
        if operation is np.divide and not factors.all():
            raise ZeroDivisionError("a block is divided by zero")
        places, columns, weights = block.entries
        with np.errstate(all="ignore"):  # what is not finite is refused once it is added
            entries = places, columns, operation(weights, factors[places])
            return Block(self._names, block._layout, entries, operation(block.constant, factors))

    def _compared(self, other: Any, at_least: bool, at_most: bool) -> BlockConstraint:
        if isinstance(other, Block | Expression):
            left, other = self - other, 0.0
        else:
            left = self._fitted(other)
        bound = left._spread("a bound", other)
        far = np.full(len(bound), math.inf)
        return BlockConstraint(left, bound if at_least else -far, bound if at_most else far)


@dataclass(frozen=True, eq=False, repr=False)
class BlockConstraint:
    """A row for each expression of a block. Iterating over it gives each as a `Constraint`."""

    expression: Block
    lower: Floats
    upper: Floats

    __bool__ = Constraint.__bool__

    def __iter__(self) -> Iterator[Constraint]:
        expressions = map(self.expression._picked, range(len(self.lower)))
        return map(Constraint, expressions, self.lower.tolist(), self.upper.tolist())

    def __repr__(self) -> str:
        return _listing("Constraints", self.expression, iter(self))


def variable_block(names: list[str], layout: Layout, columns: Places) -> Block:
    count = len(columns)
    entries = np.arange(count), columns, np.ones(count)
    return Block(names, layout, entries, np.zeros(count), are_variables=True)


def block_of(expression: Expression) -> Block:
    """A block without axes, which goes with any other."""
    columns, weights = expression._arrays()
    entries = np.zeros_like(columns), columns, weights
    return Block(expression._names, Layout(()), entries, np.array([expression.constant], float))


def _require_numbers(factor: object) -> None:
    if isinstance(factor, Block | Expression):
        raise TypeError("a product of variables is not linear")


def _listing(noun: str, block: Block, items: Iterator[object]) -> str:
    keys = np.ndindex(block.shape) if block.index is None else block.index
    lines = [f"  {key}: {item!r}" for _, key, item in zip(range(SHOWN_LINES), keys, items)]  # noqa: B905
    more = ["  ..."] if math.prod(block.shape) > SHOWN_LINES else []
    return "\n".join([f"<{noun} of shape {block.shape}>", *lines, *more])
