"""Indicator constraints for the builder, and the functions that are made of them and of sets.

Each function gets a column that equals it exactly, whichever way the objective pushes. Its helper
columns and rows are named after that column.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve.errors import ModelError
from lpsolve.model import Indicator
from lpsolve.model_arrays import as_vector
from lpsolve.modeling.block import Block, BlockConstraint
from lpsolve.modeling.expression import Expression, Variable
from lpsolve.validation import is_number

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.engine.axis import Axis
    from lpsolve.modeling.builder import ModelBuilder

# The bounds of a function's column give way by this share of their terms, unless they are whole.
ROUNDING_SHARE = 1e-14


class Logic:
    """Works through the builder's public methods. `columns` are the builder's, to read bounds."""

    def __init__(self, builder: ModelBuilder, columns: Axis) -> None:
        self._builder = builder
        self._columns = columns
        self.indicators: list[Indicator] = []

    def add_indicator(
        self, binary: Variable | Block, constraint: Any, when: int, name: str = ""
    ) -> Any:
        columns = self._binary_columns(binary, constraint)
        if not (is_number(when) and when in (0, 1)):
            raise ModelError(f"when must be 0 or 1, not {when!r}")
        rows = self._builder.add(constraint, name)
        pairs = np.broadcast(np.asarray(rows).ravel(), columns)
        self.indicators += [Indicator(int(row), int(column), int(when)) for row, column in pairs]
        return rows

    def _binary_columns(self, binary: Variable | Block, constraint: object) -> list[int]:
        """One for all rows of the constraint, or one for each."""
        if not isinstance(binary, Variable | Block):
            raise ModelError(f"an indicator must be a binary variable, not {binary!r}")
        if not binary.belongs_to(self._columns.names):
            raise ModelError("this indicator belongs to another builder")
        if isinstance(binary, Variable):
            columns = [binary.column]
        else:
            columns = binary.columns.ravel().tolist()
            if not (isinstance(constraint, BlockConstraint) and _match(binary, constraint)):
                raise ModelError("a block of indicators needs a block of rows with the same keys")
        found = self._columns.records[columns]
        is_binary = found["integer"] & (found["column_lower"] >= 0) & (found["column_upper"] <= 1)
        if not is_binary.all():
            name = self._columns.names[columns[is_binary.argmin()]]
            raise ModelError(f"the indicator {name} must be binary: make it with binary=True")
        return columns

    def absolute(self, operand: Expression | float, name: str) -> Variable:
        (own,) = self._operands([operand], "abs")
        return self._extreme([own, -own], 1.0, name or self._new_name("abs"), floor=0.0)

    def extreme(self, word: str, operands: Sequence[Any], name: str) -> Variable:
        """`word` is "max" or "min". As with Python's own, one operand may hold them all."""
        if len(operands) == 1 and isinstance(operands[0], Iterable):
            operands = list(operands[0])
        sign = 1.0 if word == "max" else -1.0
        return self._extreme(self._operands(operands, word), sign, name or self._new_name(word))

    def _extreme(
        self, operands: list[Expression], sign: float, name: str, floor: float = -math.inf
    ) -> Variable:
        """It is beyond every operand, and no further than the one that the binaries pick."""
        builder = self._builder
        lows, highs = zip(*(self._range(sign * each) for each in operands), strict=True)
        # Without these bounds no M could be found, and the search would be much slower.
        bounds = sorted([sign * max(floor, *lows) + 0.0, sign * max(highs) + 0.0])
        extreme = builder.variable(name, *bounds)
        if len(operands) == 2:
            pick = builder.variable(f"{name}_pick", binary=True)
            conditions = [(pick, 1), (pick, 0)]
        else:
            picks = [
                builder.variable(f"{name}_pick{k + 1}", binary=True) for k in range(len(operands))
            ]
            builder.add(sum(picks, builder.constant()) == 1, f"{name}_one")
            conditions = [(pick, 1) for pick in picks]
        for k, (each, (pick, when)) in enumerate(zip(operands, conditions, strict=True), 1):
            lead = sign * (extreme - each)
            builder.add(lead >= 0, f"{name}_beyond{k}")
            self.add_indicator(pick, lead <= 0, when, f"{name}_at{k}")
        return extreme

    def piecewise(
        self, operand: Expression | float, xs: ArrayLike, ys: ArrayLike, name: str
    ) -> Variable:
        """The operand and the value are the same mix of two neighbouring points."""
        (own,), builder = self._operands([operand], "piecewise"), self._builder
        places, heights = as_vector("xs", xs), as_vector("ys", ys)
        if len(places) != len(heights) or len(places) < 2:
            counts = f"{len(places)} and {len(heights)}"
            raise ModelError(f"xs and ys need the same length, 2 or more, but have {counts}")
        if not np.isfinite([places, heights]).all() or (np.diff(places) < 0).any():
            raise ModelError("xs and ys must be finite, and xs must not fall")
        name = name or self._new_name("piecewise")
        value = builder.variable(name, heights.min(), heights.max())
        shares = [builder.variable(f"{name}_share{k + 1}", 0, 1) for k in range(len(places))]
        for label, weights, total in (
            ("one", np.ones(len(shares)), 1.0),
            ("x", places, own),
            ("y", heights, value),
        ):
            mix = sum(map(Variable.__mul__, shares, weights.tolist()), builder.constant())
            builder.add(mix == total, f"{name}_{label}")
        builder.add_sos(shares, 2, name)
        return value

    def _operands(self, operands: Sequence[object], word: str) -> list[Expression]:
        """Checked before anything is added, so that an error leaves the builder as it was."""
        if not operands:
            raise ModelError(f"{word} needs at least one operand")
        own = []
        for each in operands:
            if not (isinstance(each, Expression) or is_number(each)):
                raise ModelError(f"{word} takes expressions and numbers, not {type(each).__name__}")
            own.append(self._builder.constant() + each)
            if not all(map(math.isfinite, [own[-1].constant, *own[-1].terms().values()])):
                raise ModelError(f"the numbers in an operand of {word} must be finite: {each!r}")
        return own

    def _range(self, expression: Expression) -> tuple[float, float]:
        """The least and the largest value that the bounds of its columns allow."""
        terms = {column: weight for column, weight in expression.terms().items() if weight}
        found = self._columns.records[list(terms)]
        lower, upper, semi = found["column_lower"], found["column_upper"], found["semicontinuous"]
        ends = np.where(semi, [np.minimum(lower, 0), np.maximum(upper, 0)], [lower, upper])
        least, most = np.sort(ends * list(terms.values()), axis=0).tolist()
        return _sum(least, expression.constant, -1.0), _sum(most, expression.constant, 1.0)

    def _new_name(self, word: str) -> str:
        """Numbered by its column, so that no two are alike."""
        return f"{word}{len(self._columns) + 1}"


def _sum(terms: list[float], constant: float, outwards: float) -> float:
    terms = [*terms, constant]
    is_exact = all(term.is_integer() for term in terms) or sum(map(bool, terms)) <= 1
    return sum(terms) + (0.0 if is_exact else outwards * ROUNDING_SHARE * sum(map(abs, terms)))


def _match(binaries: Block, constraint: BlockConstraint) -> bool:
    rows = constraint.expression
    if binaries.index is None or rows.index is None:
        return binaries.shape == rows.shape
    return bool(binaries.index.equals(rows.index))
