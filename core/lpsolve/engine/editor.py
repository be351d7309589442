"""The methods by which users change a `Solver`'s model."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from lpsolve.engine.axis import Axis, as_bound_arrays, as_bounds
from lpsolve.engine.draft import NATURAL_KIND, Draft, as_cost, as_costs
from lpsolve.engine.relations import Relation, add_relation, terms_on
from lpsolve.errors import ModelError
from lpsolve.labels import Places, index_of, is_many
from lpsolve.model import Column, Floats, Model, Row
from lpsolve.model_arrays import as_matrix, as_vector, entries_of, spread
from lpsolve.result import Linear
from lpsolve.validation import as_number

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import ArrayLike

    Rows: TypeAlias = Row | Iterable[Any]
    Columns: TypeAlias = Column | Iterable[Any]
    Numbers: TypeAlias = ArrayLike | Mapping[Any, float]


class Editor:
    """Rows and columns are given by name or index, and columns also as a builder's variables.

    Where a method takes one, it also takes many: a list, an array, a Series or a block. It then
    takes one number for all, or a number for each. An edit that is refused changes nothing.
    """

    def __init__(self, model: Model) -> None:
        self._draft = Draft(model)

    def set_bounds(
        self, column: Columns, lower: Numbers | None = None, upper: Numbers | None = None
    ) -> None:
        """Change a column's bounds. None keeps a bound; an infinity removes it."""
        self._change_bounds(self._editable().columns, column, lower, upper)

    def set_row_bounds(
        self, row: Rows, lower: Numbers | None = None, upper: Numbers | None = None
    ) -> None:
        """Change a row's right-hand sides. None keeps one; an infinity removes it."""
        draft = self._editable()
        slots = self._change_bounds(draft.rows, row, lower, upper)
        draft.assign(draft.rows, "row_kinds", slots, NATURAL_KIND)

    def set_cost(self, column: Columns, cost: Numbers) -> None:
        draft = self._editable()
        slots = _find(draft.columns, column)
        if isinstance(slots, int):
            draft.assign(draft.columns, "objective", slots, as_cost(cost))
        else:
            costs = as_costs(_for_each("cost", cost, column, slots))
            draft.assign(draft.columns, "objective", slots, costs)
        self._costs_changed(slots)

    def set_integer(self, column: Columns, integer: Numbers = True) -> None:
        """Make a column integer, or with False continuous. Its bounds stay."""
        draft = self._editable()
        slots = _find(draft.columns, column)
        flags = _for_each("integer", integer, column, np.atleast_1d(slots)) != 0
        draft.switches.require_none(np.atleast_1d(slots)[~flags], "must stay integer")
        draft.assign(draft.columns, "integer", np.atleast_1d(slots), flags)

    def set_coefficient(self, row: Rows, column: Columns, value: Numbers) -> None:
        """Change an entry of the matrix; zero removes it. Many rows and columns go in pairs."""
        draft = self._editable()
        rows, columns = _find(draft.rows, row), _find(draft.columns, column)
        if isinstance(rows, int) and isinstance(columns, int):
            draft.set_coefficients([rows], [columns], [as_number(value, "a coefficient")])
            return
        if np.ndim(rows) == np.ndim(columns) and np.size(rows) != np.size(columns):
            raise ModelError(f"{np.size(rows)} rows cannot pair with {np.size(columns)} columns")
        keys = column if is_many(column) else row
        rows, columns = np.broadcast_arrays(rows, columns)
        values = _for_each("value", value, keys, rows)
        draft.set_coefficients(rows.tolist(), columns.tolist(), values.tolist())

    def minimize(self, objective: Linear | float | None = None) -> None:
        """Minimise this expression, or with none the present objective."""
        self._set_objective(objective, maximize=False)

    def maximize(self, objective: Linear | float | None = None) -> None:
        """Maximise this expression, or with none the present objective."""
        self._set_objective(objective, maximize=True)

    def add(self, constraint: Relation, name: str = "") -> Any:
        """Add a constraint made with operators, or a block of them, as `ModelBuilder.add` does."""
        return add_relation(self._editable(), constraint, name)

    def add_row(
        self,
        coefficients: Mapping[Any, float],
        lower: float = -math.inf,
        upper: float = math.inf,
        *,
        name: str = "",
    ) -> int:
        """Add a row with these coefficients for its columns, and return its index."""
        draft = self._editable()
        return draft.add_row(_indexed(coefficients, draft.columns), lower, upper, name)

    def add_column(
        self,
        cost: float,
        coefficients: Mapping[Any, float],
        lower: float = 0.0,
        upper: float = math.inf,
        *,
        integer: bool = False,
        name: str = "",
    ) -> int:
        """Add a column with these coefficients in its rows, and return its index."""
        draft = self._editable()
        entries = _indexed(coefficients, draft.rows)
        return draft.add_column(cost, entries, (lower, upper), name, integer)

    def add_rows(
        self,
        matrix: object,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
        *,
        names: Sequence[str] = (),
    ) -> Places:
        """Add the rows of a dense or sparse matrix, and return their indices."""
        draft = self._editable()
        block = as_matrix("matrix", matrix, len(draft.columns))
        rows, columns, values = entries_of(block)
        shape = (block.num_rows,)
        return draft.add_rows(
            (rows, draft.columns.find_all(columns), values),
            spread("lower", lower, shape),
            spread("upper", upper, shape),
            _as_names(names, block.num_rows),
        )

    def add_columns(
        self,
        costs: ArrayLike,
        matrix: object = None,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        *,
        integer: ArrayLike = False,
        names: Sequence[str] = (),
    ) -> Places:
        """Add a column for each cost, with those of the matrix, and return their indices."""
        draft = self._editable()
        costs = as_vector("costs", costs)
        block = as_matrix("matrix", matrix, len(costs))
        if matrix is not None and block.num_rows != len(draft.rows):
            raise ModelError(f"matrix must have {len(draft.rows)} rows, but has {block.num_rows}")
        rows, columns, values = entries_of(block)
        return draft.add_columns(
            costs,
            (draft.rows.find_all(rows), columns, values),
            (spread("lower", lower, costs.shape), spread("upper", upper, costs.shape)),
            _as_names(names, len(costs)),
            spread("integer", integer, costs.shape) != 0,
        )

    def delete_rows(self, rows: Rows) -> None:
        """Later rows move up at once, and keep their names."""
        draft = self._editable()
        slots = np.atleast_1d(_find(draft.rows, rows)).tolist()
        draft.rows.delete(slots)
        draft.switches.forget_rows(slots)

    def delete_columns(self, columns: Columns) -> None:
        """Later columns move up at once, and keep their names. A column leaves its sets."""
        draft = self._editable()
        slots = np.atleast_1d(_find(draft.columns, columns))
        draft.switches.require_none(slots, "cannot be deleted before it")
        draft.columns.delete(slots.tolist())

    def _editable(self) -> Draft:
        return self._draft

    def _bounds_changed(self, axis: Axis, slots: int | Places) -> None:
        """For a subclass that keeps a copy of the model, as are the next two."""

    def _costs_changed(self, slots: int | Places) -> None:
        pass

    def _objective_changed(self) -> None:
        pass

    def _change_bounds(self, axis: Axis, keys: Any, lower: Any, upper: Any) -> int | Places:
        slots = _find(axis, keys)
        lower_field, upper_field = f"{axis.noun}_lower", f"{axis.noun}_upper"
        lower = axis.records[lower_field][slots] if lower is None else lower
        upper = axis.records[upper_field][slots] if upper is None else upper
        if isinstance(slots, int):
            lower, upper = as_bounds(lower, upper, axis.names[slots])
        else:
            lower, upper = as_bound_arrays(
                _for_each("lower", lower, keys, slots),
                _for_each("upper", upper, keys, slots),
                lambda place: axis.names[slots[place]],
            )
        if self._draft.switches and axis is self._draft.columns:
            widened = np.atleast_1d(slots)[np.atleast_1d((lower < 0) | (upper > 1))]
            self._draft.switches.require_none(widened, "must stay between 0 and 1")
        self._draft.assign(axis, lower_field, slots, lower)
        self._draft.assign(axis, upper_field, slots, upper)
        self._bounds_changed(axis, slots)
        return slots

    def _set_objective(self, objective: Linear | float | None, maximize: bool) -> None:
        draft = self._editable()
        if objective is not None:
            terms, constant = {}, objective
            if isinstance(objective, Linear):
                terms, constant = terms_on(draft.columns, objective), objective.constant
            costs = as_costs(np.array(list(terms.values())))
            draft.set_facts(objective_constant=as_cost(constant))
            draft.assign(draft.columns, "objective", slice(None), 0.0)
            draft.assign(draft.columns, "objective", np.array(list(terms), np.intp), costs)
        draft.set_facts(maximize=maximize)
        self._objective_changed()


def _find(axis: Axis, keys: Any) -> int | Places:
    return axis.find_all(keys) if is_many(keys) else axis.find(keys)


def _for_each(role: str, values: object, keys: Any, slots: Places) -> Floats:
    labels = list(keys) if isinstance(keys, Mapping) else index_of(keys)
    shape = getattr(keys, "shape", ())
    is_flat = isinstance(values, np.ndarray) and values.shape == slots.shape
    has_shape = not is_flat and len(shape) > 1
    return spread(role, values, shape if has_shape else slots.shape, labels)


def _indexed(coefficients: Mapping[Any, float], axis: Axis) -> dict[int, float]:
    if not isinstance(coefficients, Mapping):
        hint = "; use add for a constraint" if isinstance(coefficients, Relation) else ""
        raise ModelError(f"coefficients must be a mapping from {axis.noun}s to numbers{hint}")
    entries: dict[int, float] = {}
    for key, value in coefficients.items():
        slot = axis.find(key)
        entries[slot] = entries.get(slot, 0.0) + as_number(value, "a coefficient")
    return entries


def _as_names(names: Sequence[str], count: int) -> list[str]:
    each = list(names) if is_many(names) else [None]
    if len(each) not in (0, count) or not all(name and isinstance(name, str) for name in each):
        raise ModelError(f"names must be empty, or a list of {count} names")
    return list(map(str, each))
