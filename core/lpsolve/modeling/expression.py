"""Linear expressions and constraints, written with operators.

An expression is a value: no operator changes it. Yet `sum` over n terms takes time linear in n,
because a sum shares its list of terms with the expression that it extends, and each of them
knows how much of the list is its own. Only when the same expression is extended a second time
is the list copied. The long sums of blocks stay in arrays, which expressions share too.
"""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NoReturn, SupportsFloat, TypeAlias, cast

import numpy as np

from lpsolve.engine.draft import column_names_of
from lpsolve.errors import ModelError
from lpsolve.labels import Places, origin_of
from lpsolve.model import Floats, Model
from lpsolve.validation import as_number, is_number, validate_model

Term: TypeAlias = tuple[int, float]
Bulk: TypeAlias = tuple[Places, Floats]  # columns and weights
Operand: TypeAlias = "Expression | SupportsFloat"


class Expression:
    """A constant plus multiples of variables. Compare it with <=, >= or == for a constraint."""

    __slots__ = ("_bulk", "_count", "_names", "_terms", "constant")
    __array_ufunc__ = None  # so that a numpy number on the left leaves the operation to us
    __pandas_priority__ = 5000  # and so does a Series: this is above a DataFrame's 4000

    def __init__(self, names: list[str], terms: list[Term], constant: float = 0.0) -> None:
        self._names = names  # the builder's own list of column names, which also identifies it
        self._terms = terms
        self._count = len(terms)
        self._bulk: tuple[Bulk, ...] = ()
        self.constant = constant

    def terms(self) -> dict[int, float]:
        """The coefficient of each column."""
        if not self._bulk:
            return _summed(itertools.islice(self._terms, self._count))
        columns, weights = merged(*self._arrays())
        return dict(zip(columns.tolist(), weights.tolist(), strict=True))

    def named_terms(self) -> list[tuple[str, float]]:
        return [(self._names[column], weight) for column, weight in self.terms().items()]

    @property
    def origin(self) -> str:
        """The mark of the builder, which its models carry too."""
        return origin_of(self._names)

    def belongs_to(self, names: list[str]) -> bool:
        return self._names is names

    def between(self, lower: float, upper: float) -> Constraint:
        """The constraint lower <= self <= upper, which Python cannot chain."""
        return Constraint(self, as_number(lower, "a bound"), as_number(upper, "a bound"))

    def __add__(self, other: Operand) -> Expression:
        if not isinstance(other, Expression):
            if not is_number(other):
                return cast(Expression, self._with_many(operator.add, other))
            return self._extended([], self.constant + float(other))._with_bulk(self._bulk)
        if other._names is not self._names:
            raise ModelError("these variables belong to different builders")
        longer, shorter = (self, other) if self._count >= other._count else (other, self)
        total = longer._extended(shorter._terms[: shorter._count], self.constant + other.constant)
        return total._with_bulk(self._bulk + other._bulk) if self._bulk or other._bulk else total

    __radd__ = __add__

    def __mul__(self, other: SupportsFloat) -> Expression:
        if isinstance(other, Expression):
            raise TypeError("a product of variables is not linear")
        if not is_number(other):
            return cast(Expression, self._with_many(operator.mul, other))
        factor = float(other)
        terms = [(column, factor * weight) for column, weight in self._terms[: self._count]]
        product = Expression(self._names, terms, factor * self.constant)
        return product._with_bulk(self._scaled_bulk(np.multiply, factor)) if self._bulk else product

    __rmul__ = __mul__

    def __truediv__(self, other: SupportsFloat) -> Expression:
        if not is_number(other):
            return cast(Expression, self._with_many(operator.truediv, other))
        divisor = float(other)
        terms = [(column, weight / divisor) for column, weight in self._terms[: self._count]]
        share = Expression(self._names, terms, self.constant / divisor)
        return share._with_bulk(self._scaled_bulk(np.divide, divisor)) if self._bulk else share

    def __neg__(self) -> Expression:
        return self * -1.0

    def __pos__(self) -> Expression:
        return self

    def __sub__(self, other: Operand) -> Expression:
        if isinstance(other, Expression):
            return self + -other
        return self + -float(other) if is_number(other) else self._with_many(operator.sub, other)

    def __rsub__(self, other: SupportsFloat) -> Expression:
        return -self + other if is_number(other) or _is_array(other) else NotImplemented

    def __le__(self, other: Operand) -> Constraint:
        return self._compared(other, at_least=False, at_most=True)

    def __ge__(self, other: Operand) -> Constraint:
        return self._compared(other, at_least=True, at_most=False)

    def __eq__(self, other: Operand) -> Constraint:  # type: ignore[override]
        if not (isinstance(other, Expression) or is_number(other)):
            return cast(Constraint, self._with_many(operator.eq, other))
        return self._compared(other, at_least=True, at_most=True)

    def __lt__(self, other: object) -> NoReturn:
        raise TypeError("a linear program has no strict inequalities: use <= or >=")

    __gt__ = __lt__
    __hash__ = object.__hash__

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        for slot, value in {"_bulk": (), **state[1]}.items():  # the first release had no bulk
            setattr(self, slot, value)

    def __repr__(self) -> str:
        from lpsolve.display import linear_text

        return linear_text(self.named_terms(), self.constant)

    def _compared(self, other: Operand, at_least: bool, at_most: bool) -> Constraint:
        if isinstance(other, Expression):
            left, bound = self - other, 0.0
        elif _is_array(other):
            return cast(Constraint, self._with_many(operator.le if at_most else operator.ge, other))
        else:
            left, bound = self, as_number(other, "a bound")
        return Constraint(left, bound if at_least else -math.inf, bound if at_most else math.inf)

    def _arrays(self) -> Bulk:
        """All terms. A column may come more than once."""
        few = np.array(self._terms[: self._count], np.float64).reshape(-1, 2)
        parts = zip((few[:, 0].astype(np.intp), few[:, 1]), *self._bulk, strict=True)
        columns, weights = map(np.concatenate, parts)
        return columns, weights

    def _with_bulk(self, bulk: tuple[Bulk, ...]) -> Expression:
        """Completes a new expression. Arrays pile up no more than terms do in `_extended`."""
        if len(bulk) > 1 and sum(len(columns) for columns, _ in bulk) > 2 * len(self._names):
            bulk = (merged(*map(np.concatenate, zip(*bulk, strict=True))),)
        self._bulk = bulk
        return self

    def _scaled_bulk(self, operation: np.ufunc, number: float) -> tuple[Bulk, ...]:
        with np.errstate(all="ignore"):  # what is not finite is refused once it is added
            return tuple((columns, operation(weights, number)) for columns, weights in self._bulk)

    def _with_many(self, operation: Callable[[Any, Any], Any], other: object) -> Any:
        """With an array, a Series or a block, the result is a block."""
        if not _is_array(other):
            return NotImplemented
        from lpsolve.modeling.block import block_of

        return operation(block_of(self), other)

    def _extended(self, more: list[Term], constant: float) -> Expression:
        terms = self._terms
        # A variable lives long, and must not hold on to the terms of the sums that start with it.
        if len(terms) != self._count or self._count == 1:
            terms = terms[: self._count]
        terms += more
        if len(terms) > 2 * len(self._names):
            # Repeated columns would pile up exponentially in a recurrence such as a, b = b, a + b.
            terms = list(_summed(terms).items())
        return Expression(self._names, terms, constant)


class Variable(Expression):
    """A column of the model that a `ModelBuilder` makes."""

    __slots__ = ("column",)

    def __init__(self, names: list[str], column: int) -> None:
        super().__init__(names, [(column, 1.0)])
        self.column = column

    @property
    def name(self) -> str:
        return self._names[self.column]


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Constraint:
    """lower <= expression <= upper, to be passed to `ModelBuilder.add`."""

    expression: Expression
    lower: float
    upper: float

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a constraint is neither true nor false; for a <= x <= b, write x.between(a, b)"
        )

    def __repr__(self) -> str:
        from lpsolve.display import relation_text

        return relation_text(repr(self.expression), self.lower, self.upper)


def variables_of(model: Model) -> dict[str, Variable]:
    """A variable for each column, by name, to write constraints for a model that has no builder."""
    validate_model(model)
    names = column_names_of(model)
    return {name: Variable(names, model.column_index(name)) for name in names}


def _is_array(value: object) -> bool:
    return bool(getattr(value, "shape", ()))


def merged(columns: Places, weights: Floats) -> Bulk:
    distinct, places = np.unique(columns, return_inverse=True)
    return distinct, np.bincount(places, weights).astype(np.float64, copy=False)


def _summed(terms: Iterable[Term]) -> dict[int, float]:
    weights: dict[int, float] = {}
    for column, weight in terms:
        weights[column] = weights.get(column, 0.0) + weight
    return weights
