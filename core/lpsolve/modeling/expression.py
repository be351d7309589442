"""Linear expressions and constraints, written with operators.

An expression is a value: no operator changes it. Yet `sum` over n terms takes time linear in n,
because a sum shares its list of terms with the expression that it extends, and each of them
knows how much of the list is its own. Only when the same expression is extended a second time
is the list copied.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NoReturn, SupportsFloat, TypeAlias

from lpsolve.errors import ModelError
from lpsolve.labels import origin_of
from lpsolve.validation import as_number, is_number

Term: TypeAlias = tuple[int, float]
Operand: TypeAlias = "Expression | SupportsFloat"


class Expression:
    """A constant plus multiples of variables. Compare it with <=, >= or == for a constraint."""

    __slots__ = ("_count", "_names", "_terms", "constant")
    __array_ufunc__ = None  # so that a numpy number on the left leaves the operation to us

    def __init__(self, names: list[str], terms: list[Term], constant: float = 0.0) -> None:
        self._names = names  # the builder's own list of column names, which also identifies it
        self._terms = terms
        self._count = len(terms)
        self.constant = constant

    def terms(self) -> dict[int, float]:
        """The coefficient of each column."""
        return _summed(itertools.islice(self._terms, self._count))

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
                return NotImplemented
            return self._extended([], self.constant + float(other))
        if other._names is not self._names:
            raise ModelError("these variables belong to different builders")
        longer, shorter = (self, other) if self._count >= other._count else (other, self)
        return longer._extended(shorter._terms[: shorter._count], self.constant + other.constant)

    __radd__ = __add__

    def __mul__(self, other: SupportsFloat) -> Expression:
        if isinstance(other, Expression):
            raise TypeError("a product of variables is not linear")
        if not is_number(other):
            return NotImplemented
        factor = float(other)
        terms = [(column, factor * weight) for column, weight in self._terms[: self._count]]
        return Expression(self._names, terms, factor * self.constant)

    __rmul__ = __mul__

    def __truediv__(self, other: SupportsFloat) -> Expression:
        if not is_number(other):
            return NotImplemented
        divisor = float(other)
        terms = [(column, weight / divisor) for column, weight in self._terms[: self._count]]
        return Expression(self._names, terms, self.constant / divisor)

    def __neg__(self) -> Expression:
        return self * -1.0

    def __pos__(self) -> Expression:
        return self

    def __sub__(self, other: Operand) -> Expression:
        if isinstance(other, Expression):
            return self + -other
        return self + -float(other) if is_number(other) else NotImplemented

    def __rsub__(self, other: SupportsFloat) -> Expression:
        return -self + other if is_number(other) else NotImplemented

    def __le__(self, other: Operand) -> Constraint:
        return self._compared(other, at_least=False, at_most=True)

    def __ge__(self, other: Operand) -> Constraint:
        return self._compared(other, at_least=True, at_most=False)

    def __eq__(self, other: Operand) -> Constraint:  # type: ignore[override]
        if not (isinstance(other, Expression) or is_number(other)):
            return NotImplemented
        return self._compared(other, at_least=True, at_most=True)

    def __lt__(self, other: object) -> NoReturn:
        raise TypeError("a linear program has no strict inequalities: use <= or >=")

    __gt__ = __lt__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        from lpsolve.display import linear_text

        return linear_text(self.named_terms(), self.constant)

    def _compared(self, other: Operand, at_least: bool, at_most: bool) -> Constraint:
        if isinstance(other, Expression):
            left, bound = self - other, 0.0
        else:
            left, bound = self, as_number(other, "a bound")
        return Constraint(left, bound if at_least else -math.inf, bound if at_most else math.inf)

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


def _summed(terms: Iterable[Term]) -> dict[int, float]:
    weights: dict[int, float] = {}
    for column, weight in terms:
        weights[column] = weights.get(column, 0.0) + weight
    return weights
