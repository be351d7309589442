"""Shows the constraint handlers each candidate, and keeps the rows that they add."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lpsolve import registry
from lpsolve.errors import PluginError
from lpsolve.interfaces.constraint_handler import AddedRow, ConstraintHandler, RowSink
from lpsolve.model import Bools, Floats, Ints, Model, row_kinds_from_bounds
from lpsolve.model_arrays import from_triplets
from lpsolve.monitor import Monitor
from lpsolve.native.tolerances import FEASIBILITY, NEGLIGIBLE

KIND = registry.Kind.HANDLER


class Enforcer:
    """Its `rows` are in the columns of the model being searched; see `follow`."""

    def __init__(
        self, handlers: Sequence[ConstraintHandler], model: Model, monitor: Monitor
    ) -> None:
        self.monitor = monitor
        self.columns_of: list[tuple[ConstraintHandler, Bools]] = []
        for handler in handlers:
            handler.configure(monitor.options)
            handler.start(model)
            self.columns_of.append((handler, _marks(handler, model)))
        is_watched = np.any([marks for _, marks in self.columns_of], axis=0)
        self.protected = np.flatnonzero(is_watched).astype(np.int32)
        self.forbidden = tuple(name for handler in handlers for name in handler.forbids)
        self.num_columns = model.num_columns
        self.has_rejected = False
        self.follow(None, np.copy)

    def follow(self, kept_columns: Ints | None, restore: Callable[[Floats], Floats]) -> None:
        """Begin a search of what presolve has left, which includes all protected columns."""
        self.rows: list[AddedRow] = []
        self.restore = restore
        self.numbers = np.arange(self.num_columns, dtype=np.int32)
        if kept_columns is not None:
            self.numbers[kept_columns[kept_columns >= 0]] = np.flatnonzero(kept_columns >= 0)

    def accepts(self, x: Floats) -> bool:
        """If it does not, then it `has_rejected` x, or `rows` has gained one that x breaks."""
        point = self.restore(x)
        point.flags.writeable = False
        return all(self._asks(handler, marks, point) for handler, marks in self.columns_of)

    def extended(self, model: Model) -> Model:
        """The model being searched, with the rows so far."""
        matrix, rows = model.matrix, self.rows
        numbers = np.repeat(np.arange(len(rows)), [len(row.columns) for row in rows])
        lower = np.append(model.row_lower, [row.lower for row in rows])
        upper = np.append(model.row_upper, [row.upper for row in rows])
        return replace(
            model,
            matrix=from_triplets(
                len(lower),
                model.num_columns,
                np.append(matrix.index, model.num_rows + numbers),
                np.concatenate([matrix.entry_columns(), *(row.columns for row in rows)]),
                np.concatenate([matrix.value, *(row.coefficients for row in rows)]),
            ),
            row_lower=lower,
            row_upper=upper,
            row_kinds=row_kinds_from_bounds(lower, upper),
            row_names=(),
        )

    def _asks(self, handler: ConstraintHandler, marks: Bools, point: Floats) -> bool:
        sink, started = RowSink(marks), self.monitor.seconds()
        answer = handler.check(point, sink)
        if not isinstance(answer, bool | np.bool_):
            raise _blame(handler, f"returned {answer!r}, which is neither True nor False")
        cuts_off = any(is_broken(row, point) for row in sink.rows)
        if sink.rows and not (answer or cuts_off):
            raise _blame(handler, "rejected a solution that meets the rows which it added")
        self.rows += [row._replace(columns=self.numbers[row.columns]) for row in sink.rows]
        accepts = bool(answer) and not cuts_off
        self.has_rejected = not (answer or cuts_off)
        seconds = self.monitor.seconds() - started
        self.monitor.ledger.record(KIND.noun, registry.name_of(KIND, handler), seconds, not accepts)
        return accepts


def is_broken(row: AddedRow, x: Floats) -> bool:
    """By more than a verified solution may break a row."""
    terms = row.coefficients * x[row.columns]
    allowed = 2 * FEASIBILITY * min(np.abs(row.coefficients).max(initial=0.0), 1.0)
    allowed += NEGLIGIBLE * np.abs(terms[x[row.columns] != np.rint(x[row.columns])]).sum()
    return bool(max(row.lower - terms.sum(), terms.sum() - row.upper) > allowed)


def _marks(handler: ConstraintHandler, model: Model) -> Bools:
    columns = np.asarray(handler.columns(model))
    if columns.dtype == np.bool_ or not np.isin(columns, np.arange(model.num_columns)).all():
        raise _blame(handler, "listed something other than the numbers of the model's columns")
    return np.isin(np.arange(model.num_columns), columns)


def _blame(handler: ConstraintHandler, fault: str) -> PluginError:
    return PluginError(f"{registry.describe(KIND, handler)} {fault}")
