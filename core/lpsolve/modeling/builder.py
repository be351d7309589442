"""Builds a model by name, with operators."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from lpsolve.engine.draft import Draft, as_cost
from lpsolve.engine.old_drafts import revived
from lpsolve.engine.relations import add_relation
from lpsolve.errors import ModelError
from lpsolve.model import Model, SosSet
from lpsolve.modeling.expression import Constraint, Expression, Variable
from lpsolve.validation import validate_model, validate_sos

Key = TypeVar("Key", bound=Hashable)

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
        self._names = self._draft.columns.names
        self._names.origin = os.urandom(ORIGIN_BYTES).hex()
        self._objective = self.constant()
        self._maximize = False
        self._sets: list[SosSet] = []

    def variable(
        self,
        name: str = "",
        lower: float = 0.0,
        upper: float = math.inf,
        *,
        integer: bool = False,
        semicontinuous: bool = False,
    ) -> Variable:
        """A new column. A binary one is an integer with `upper=1`."""
        column = self._draft.add_column(0.0, {}, (lower, upper), name, integer, semicontinuous)
        return Variable(self._names, column)

    def variables(
        self,
        name: str,
        keys: Iterable[Key],
        lower: float = 0.0,
        upper: float = math.inf,
        *,
        integer: bool = False,
        semicontinuous: bool = False,
    ) -> dict[Key, Variable]:
        """A new column for each key, named like `ship[3]`, or `ship[a][b]` for a tuple."""
        made = {}
        for key in keys:
            label = name + "".join(
                f"[{part}]" for part in (key if isinstance(key, tuple) else [key])
            )
            made[key] = self.variable(
                label, lower, upper, integer=integer, semicontinuous=semicontinuous
            )
        return made

    def constant(self, value: float = 0.0) -> Expression:
        """An expression without variables: a start for a `sum` that may have no terms."""
        return Expression(self._names, [], as_cost(value))

    def add(self, constraint: Constraint, name: str = "") -> int:
        """Add a row, and return its index."""
        if isinstance(constraint, Constraint):
            self._own(constraint.expression)
        row: int = add_relation(self._draft, constraint, name)
        return row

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

    def minimize(self, objective: Expression | float) -> None:
        self._objective, self._maximize = self._own(objective), False

    def maximize(self, objective: Expression | float) -> None:
        self._objective, self._maximize = self._own(objective), True

    def build(self) -> Model:
        """The model so far. It does not change when more is added."""
        costs, terms = np.zeros(len(self._names)), self._objective.terms()
        costs[list(terms)] = list(terms.values())
        model = replace(
            self._draft.join(),
            objective=costs,
            objective_constant=self._objective.constant,
            maximize=self._maximize,
            sos=tuple(self._sets),
        )
        validate_model(model)
        return model

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_built" in state:  # pickled by the first release
            self._draft = revived(vars(self).pop("_built"), self._draft)

    def __repr__(self) -> str:
        return f"<ModelBuilder: {len(self._draft.rows.names)} rows, {len(self._names)} columns>"

    def _own(self, expression: Expression | float) -> Expression:
        if not isinstance(expression, Expression):
            return self.constant(expression)
        if not expression.belongs_to(self._names):
            raise ModelError("these variables belong to another builder")
        return expression
