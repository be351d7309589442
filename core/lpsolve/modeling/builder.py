"""Builds a model by name, with operators."""

from __future__ import annotations

import functools
import math
import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np

from lpsolve.engine.draft import Draft, as_cost
from lpsolve.engine.names import OpenNames, block_names, subscript
from lpsolve.engine.old_drafts import revived
from lpsolve.engine.relations import add_relation
from lpsolve.errors import ModelError
from lpsolve.labels import Places, is_index
from lpsolve.model import Floats, Model, SosSet
from lpsolve.model_arrays import spread
from lpsolve.modeling.block import Block, BlockConstraint, variable_block
from lpsolve.modeling.expression import Constraint, Expression, Variable
from lpsolve.modeling.layout import as_layout
from lpsolve.modeling.logic import Logic
from lpsolve.validation import as_number, validate_model, validate_sos

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from lpsolve.engine.editor import Numbers

Key = TypeVar("Key", bound=Hashable)

COLUMN_FACTS = ("lower", "upper", "cost", "integer", "binary", "semicontinuous")
ORIGIN_BYTES = 12  # so that no two builders draw the same mark


class ModelBuilder:
    """Collects variables, constraints and an objective; `build` makes a `Model` of them.

    m = ModelBuilder()
    x, y = m.variable("x"), m.variable("y", integer=True)
    m.add(3 * x + 2 * y <= 12, name="cap")
    m.maximize(x + y)
    result = lpsolve.solve(m.build())
    """

    def __init__(self, name: str = "") -> None:
        self._draft = Draft(Model.from_arrays([], name=name))
        self._names = OpenNames()
        self._names.origin = os.urandom(ORIGIN_BYTES).hex()
        self._draft.columns.take_names(self._names)
        self._objective = self.constant()
        self._maximize = False
        self._sets: list[SosSet] = []
        self._logic = Logic(self, self._draft.columns)

    def variable(
        self,
        name: str = "",
        lower: float = 0.0,
        upper: float = math.inf,
        *,
        cost: float = 0.0,
        integer: bool = False,
        binary: bool = False,
        semicontinuous: bool = False,
    ) -> Variable:
        """A new column. A binary one is an integer whose bounds are cut to 0 and 1.

        `cost` adds to whatever `minimize` or `maximize` is given.
        """
        if binary:
            lower, upper = max(as_number(lower, "a bound"), 0), min(as_number(upper, "a bound"), 1)
        bounds, is_whole = (lower, upper), integer or binary
        column = self._draft.add_column(cost, {}, bounds, name, is_whole, semicontinuous)
        return Variable(self._names, column)

    def variables(
        self,
        name: str,
        keys: Iterable[Key],
        lower: Numbers = 0.0,
        upper: Numbers = math.inf,
        *,
        cost: Numbers = 0.0,
        integer: Numbers = False,
        binary: Numbers = False,
        semicontinuous: Numbers = False,
    ) -> dict[Key, Variable]:
        """A new column for each key, named like `ship[3]`, or `ship[a][b]` for a tuple.

        Each other argument is one value for all, a mapping or a Series by key, or a sequence.
        """
        each = list(keys)
        columns = self._add_columns(
            [name + subscript(key) for key in each],
            functools.partial(spread, shape=(len(each),), labels=keys if is_index(keys) else each),
            (lower, upper, cost, integer, binary, semicontinuous),
        )
        return {
            key: Variable(self._names, j) for key, j in zip(each, columns.tolist(), strict=True)
        }

    def block(
        self,
        name: str,
        keys: int | tuple[int, ...] | pd.Index[Any] | pd.Series[Any] | pd.DataFrame,
        lower: Numbers = 0.0,
        upper: Numbers = math.inf,
        *,
        cost: Numbers = 0.0,
        integer: Numbers = False,
        binary: Numbers = False,
        semicontinuous: Numbers = False,
    ) -> Block:
        """As `variables`, but as one `Block`, which computes as an array or a Series does.

        `keys` is a count, a shape, a pandas index, or a Series or a table for its index.
        """
        layout = as_layout(keys)
        columns = self._add_columns(
            block_names(name, *layout),
            functools.partial(spread, shape=layout.shape, labels=layout.labels),
            (lower, upper, cost, integer, binary, semicontinuous),
        )
        return variable_block(self._names, layout, columns)

    def constant(self, value: float = 0.0) -> Expression:
        """An expression without variables: a start for a `sum` that may have no terms."""
        return Expression(self._names, [], as_cost(value))

    @overload
    def add(self, constraint: Constraint, name: str = "") -> int: ...
    @overload
    def add(self, constraint: BlockConstraint, name: str = "") -> Any: ...
    def add(self, constraint: Constraint | BlockConstraint, name: str = "") -> Any:
        """Add a row, and return its index.

        A block's rows are named like `cover[a]`, and their indices come as an array or a Series.
        """
        if isinstance(constraint, Constraint | BlockConstraint):
            self._require_own(constraint.expression)
        return add_relation(self._draft, constraint, name)

    def add_sos(self, members: Iterable[Variable], order: int = 1, name: str = "") -> None:
        """At most `order` of `members` may be nonzero, and those must be adjacent."""
        columns = []
        for member in members:
            if not isinstance(member, Variable):
                raise ModelError(f"a set's members must be variables, not {member!r}")
            self._own(member)
            columns.append(member.column)
        number = len(self._sets) + 1
        weights = tuple(float(place + 1) for place in range(len(columns)))
        sos = SosSet(name or f"SOS{number}", order, tuple(columns), weights, number)
        validate_sos(sos, len(self._names))
        self._sets.append(sos)

    def add_indicator(
        self,
        binary: Variable | Block,
        constraint: Constraint | BlockConstraint,
        when: int = 1,
        name: str = "",
    ) -> Any:
        """As `add`, but the row holds only while `binary` has the value `when`."""
        return self._logic.add_indicator(binary, constraint, when, name)

    def abs(self, operand: Expression | float, name: str = "") -> Variable:
        """A new variable that equals the absolute value."""
        return self._logic.absolute(operand, name)

    def max(self, *operands: Any, name: str = "") -> Variable:
        """A new variable that equals the largest of some expressions and numbers."""
        return self._logic.extreme("max", operands, name)

    def min(self, *operands: Any, name: str = "") -> Variable:
        """A new variable that equals the smallest of some expressions and numbers."""
        return self._logic.extreme("min", operands, name)

    def piecewise(self, x: Expression, xs: ArrayLike, ys: ArrayLike, name: str = "") -> Variable:
        """A new variable on the lines through the points (xs, ys), which also bound `x`."""
        return self._logic.piecewise(x, xs, ys, name)

    def minimize(self, objective: Expression | float | None = None) -> None:
        """Minimise this expression, or with none the last one, plus the variables' costs."""
        self._objective = self._objective if objective is None else self._own(objective)
        self._maximize = False

    def maximize(self, objective: Expression | float | None = None) -> None:
        """As `minimize`, in the other direction."""
        self.minimize(objective)
        self._maximize = True

    def build(self) -> Model:
        """The model so far. It does not change when more is added."""
        joined = self._draft.join()
        columns, weights = self._objective._arrays()
        costs = joined.objective + np.bincount(columns, weights, joined.num_columns)
        model = replace(
            joined,
            objective=costs,
            objective_constant=self._objective.constant,
            maximize=self._maximize,
            sos=tuple(self._sets),
            indicators=tuple(self._logic.indicators),
        )
        validate_model(model)
        return model

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_built" in state:  # pickled by the first release
            self._draft = revived(vars(self).pop("_built"), self._draft)
            self._logic = Logic(self, self._draft.columns)

    def __repr__(self) -> str:
        return f"<ModelBuilder: {len(self._draft.rows.names)} rows, {len(self._names)} columns>"

    def _add_columns(
        self, names: Sequence[str], each: Callable[[str, object], Floats], facts: tuple[object, ...]
    ) -> Places:
        lower, upper, cost, integer, binary, semicontinuous = map(each, COLUMN_FACTS, facts)
        is_binary = binary != 0
        np.maximum(lower, 0.0, out=lower, where=is_binary)
        np.minimum(upper, 1.0, out=upper, where=is_binary)
        is_whole = is_binary | (integer != 0)
        bounds = lower, upper
        return self._draft.add_columns(cost, None, bounds, names, is_whole, semicontinuous != 0)

    def _own(self, expression: Expression | float) -> Expression:
        if isinstance(expression, Block):
            raise ModelError("expected one expression, not a block of them: take its sum()")
        if not isinstance(expression, Expression):
            return self.constant(expression)
        self._require_own(expression)
        return expression

    def _require_own(self, expression: Expression | Block) -> None:
        if not expression.belongs_to(self._names):
            raise ModelError("these variables belong to another builder")
