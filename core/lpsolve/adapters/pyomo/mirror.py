"""A `Solver` that holds the rows and columns of a Pyomo model's components."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap

from lpsolve.adapters.pyomo import components
from lpsolve.adapters.pyomo.adjustable import AdjustableSolver
from lpsolve.adapters.record import Record
from lpsolve.model import Model, SosSet
from lpsolve.options import Options
from lpsolve.result import Result
from lpsolve.validation import validate_sos


class Row(NamedTuple):
    terms: dict[str, float]  # by the label of the column
    lower: float
    upper: float


class Mirror:
    """Each `put` adds components, or reads them again and passes on only what has changed.

    The solver knows rows and columns by labels, which deletions do not shift. A label is the
    component's name if `symbolic`, and otherwise a number. `rows` and `columns` are in the order
    of the solver's.
    """

    def __init__(self, name: str, symbolic: bool) -> None:
        self.columns = ComponentMap()  # the label of each variable
        self.rows: dict[Any, str] = {}  # and of each constraint
        self.objective: Any = None
        self._solver = AdjustableSolver(Model.from_arrays([], name=name))
        self._symbolic = symbolic
        self._numbers = itertools.count(1)
        self._labels: set[str] = set()
        self._contents: dict[str, Row] = {}
        self._costs: dict[str, float] = {}
        self._frame = (False, 0.0)  # whether to maximise, and the objective's constant
        self._sets: list[tuple[str, int, list[str]]] = []

    def put_variables(self, variables: Iterable[Any]) -> None:
        for variable in variables:
            if variable in self.columns:
                lower, upper, integer = components.domain_of(variable)
                self._solver.set_bounds(self.columns[variable], lower, upper)
                self._solver.set_integer(self.columns[variable], integer)
            else:
                self._column(variable)

    def put_constraints(self, constraints: Iterable[Any]) -> None:
        for constraint in constraints:
            terms, constant = self._linear(constraint)
            lower, upper = components.bounds_of(constraint)
            row = Row(terms, lower - constant, upper - constant)
            if constraint in self.rows:
                self._change_row(self.rows[constraint], row)
            else:
                self.rows[constraint] = self.new_label(constraint, "c")
                self._solver.add_row(*row, name=self.rows[constraint])
            self._contents[self.rows[constraint]] = row

    def put_objective(self, objective: Any) -> None:
        costs, constant = ({}, 0.0) if objective is None else self._linear(objective)
        maximize = objective is not None and objective.sense == pyo.maximize
        if (maximize, constant) != self._frame:
            (self._solver.maximize if maximize else self._solver.minimize)(constant)
            self._frame, self._costs = (maximize, constant), {}
        for column, cost in _changes(self._costs, costs):
            self._solver.set_cost(column, cost)
        self.objective, self._costs = objective, costs

    def put_sets(self, sets: Iterable[Any]) -> None:
        """These replace all earlier special ordered sets."""
        self._sets = [
            (sos.name, sos.level, [self._column(each) for each in components.members_of(sos)])
            for sos in sets
        ]

    def drop_constraints(self, constraints: Iterable[Any]) -> None:
        if labels := [self.rows.pop(constraint) for constraint in constraints]:
            self._solver.delete_rows(labels)
            self._labels.difference_update(labels)
            for label in labels:
                del self._contents[label]

    def drop_variables(self, variables: Iterable[Any]) -> None:
        """No row, set or objective may still hold them."""
        if labels := [self.columns.pop(variable) for variable in variables]:
            self._solver.delete_columns(labels)
            self._labels.difference_update(labels)

    def solve(self, options: Options, start_from: Iterable[Any], record: Record) -> Result:
        """A tree search starts from the values that the variables `start_from` have."""
        start = {self.columns[each]: each.value for each in start_from if each.value is not None}
        self._solver.set_options(options)
        self._solver.set_sets(self._numbered_sets())
        run = functools.partial(self._solver.solve, start=start or None)
        return record.solve(self._solver.model, run)

    def new_label(self, component: Any, prefix: str) -> str:
        """Components of different models can share a name."""
        label: str = component.name if self._symbolic else f"{prefix}{next(self._numbers)}"
        while label in self._labels:
            label += "_"
        self._labels.add(label)
        return label

    def _change_row(self, label: str, row: Row) -> None:
        for column, value in _changes(self._contents[label].terms, row.terms):
            self._solver.set_coefficient(label, column, value)
        self._solver.set_row_bounds(label, row.lower, row.upper)

    def _numbered_sets(self) -> list[SosSet]:
        model, numbered = self._solver.model, []
        for priority, (name, order, labels) in enumerate(self._sets, 1):
            weights = tuple(map(float, range(1, len(labels) + 1)))
            sos = SosSet(name, order, tuple(map(model.column_index, labels)), weights, priority)
            validate_sos(sos, model.num_columns)
            numbered.append(sos)
        return numbered

    def _linear(self, owner: Any) -> tuple[dict[str, float], float]:
        terms, constant = components.linear_form(owner)
        by_label: dict[str, float] = {}
        for variable, weight in terms:
            label = self._column(variable)
            by_label[label] = by_label.get(label, 0.0) + weight
        return by_label, constant

    def _column(self, variable: Any) -> str:
        label: str | None = self.columns.get(variable)
        if label is None:
            lower, upper, integer = components.domain_of(variable)
            label = self.columns[variable] = self.new_label(variable, "x")
            self._solver.add_column(0.0, {}, lower, upper, integer=integer, name=label)
        return label


def _changes(old: dict[str, float], new: dict[str, float]) -> list[tuple[str, float]]:
    target = dict.fromkeys(old, 0.0) | new
    return [(label, value) for label, value in target.items() if value != old.get(label, 0.0)]
