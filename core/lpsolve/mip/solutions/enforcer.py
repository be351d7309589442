"""Who has a say in a search's solutions, beyond the model: handlers, and the user's callbacks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from lpsolve import registry
from lpsolve.errors import ModelError, PluginError
from lpsolve.interfaces.constraint_handler import AddedRow, ConstraintHandler, RowSink
from lpsolve.mip.solutions.added_rows import NO_ROWS, Rows
from lpsolve.model import Bools, Floats, Ints, Model
from lpsolve.monitor import Monitor

KIND = registry.Kind.HANDLER
RowSource: TypeAlias = Callable[[Floats], list[AddedRow]]


class Enforcer:
    """Judges the points of one model, and keeps the rows that came of it, in the same columns."""

    has_cuts = False
    may_share = True  # it explains each rejection by a row, which is all that workers need
    has_rejected = False  # the last point, and given no row to say why

    def __init__(self, protected: Ints, rows: Rows = NO_ROWS) -> None:
        self.protected = protected  # the columns that it is about
        self.rows = rows

    def all_rows(self) -> Rows:
        return self.rows

    def accepts(self, x: Floats) -> bool:
        """If it does not, then it `has_rejected` x, x breaks a row, or the search must stop."""
        self.has_rejected = False
        return not self.rows.broken(x).any() and self.judge(x)

    def judge(self, x: Floats, is_exact: bool = True) -> bool:
        """Ask about x. If it is not exact, a row that it does not break is nobody's fault."""
        raise NotImplementedError

    def separate(self, x: Floats) -> None:
        """Ask for cuts at a fractional point."""


class Reduced(Enforcer):
    """Another enforcer, seen from a model that has lost some columns, or gained some."""

    def __init__(
        self, outer: Enforcer, numbers: Ints, fixed: Floats, restore: Callable[[Floats], Floats]
    ) -> None:
        """The arrays are those of `Rows.renumbered`."""
        protected = numbers[outer.protected]
        super().__init__(protected[protected >= 0])
        self.outer, self.numbers, self.fixed, self.restore = outer, numbers, fixed, restore
        self.has_cuts, self.may_share = outer.has_cuts, outer.may_share

    def all_rows(self) -> Rows:
        if len(rows := self.outer.all_rows()) > len(self.rows):
            self.rows += rows.since(len(self.rows)).renumbered(self.numbers, self.fixed)
        return self.rows

    def accepts(self, x: Floats) -> bool:
        answer = self.outer.accepts(self.restore(x))
        self.has_rejected = self.outer.has_rejected
        return answer

    def judge(self, x: Floats, is_exact: bool = True) -> bool:
        return self.outer.judge(self.restore(x), is_exact)

    def separate(self, x: Floats) -> None:
        self.outer.separate(self.restore(x))


class Judges(Enforcer):
    """The handlers and callbacks themselves. `model` is the user's own."""

    def __init__(
        self,
        handlers: Sequence[ConstraintHandler],
        model: Model,
        monitor: Monitor,
        lazy: RowSource | None = None,
        cuts: RowSource | None = None,
    ) -> None:
        self.monitor, self.lazy, self.cuts = monitor, lazy, cuts
        self.columns_of: list[tuple[ConstraintHandler, Bools]] = []
        is_watched = np.full(model.num_columns, lazy is not None or cuts is not None)
        for handler in handlers:
            handler.configure(monitor.options)
            handler.start(model)
            self.columns_of.append((handler, _marks(handler, model)))
            is_watched |= self.columns_of[-1][1]
        super().__init__(np.flatnonzero(is_watched).astype(np.int32))
        self.forbidden = tuple(name for handler in handlers for name in handler.forbids)
        self.num_columns = model.num_columns
        self.has_cuts, self.may_share = cuts is not None, not handlers
        if self.has_cuts:
            monitor.ledger.record(KIND.noun, "cuts", 0.0, 0, calls=0)

    def judge(self, x: Floats, is_exact: bool = True) -> bool:
        point = self._shown(x)
        return all(
            self._asks(handler, marks, point, is_exact) for handler, marks in self.columns_of
        ) and self._asks_lazy(point, is_exact)

    def separate(self, x: Floats) -> None:
        if self.cuts is not None:
            point, started = self._shown(x), self.monitor.seconds()
            rows = Rows.of(self.cuts(point))
            useful = rows.chosen(rows.broken(point))
            self.rows += useful
            self._record("cuts", started, len(useful))

    def _shown(self, x: Floats) -> Floats:
        point = x[: self.num_columns] + 0.0
        point.flags.writeable = False
        return point

    def _asks_lazy(self, point: Floats, is_exact: bool) -> bool:
        if self.lazy is None:
            return True
        started = self.monitor.seconds()
        given = self.lazy(point)
        rows = Rows.of(given)
        if given and is_exact:
            _require_broken(given, bool(rows.broken(point).any()), point)
        self.rows += rows
        self._record("lazy", started, bool(given))
        return not given

    def _asks(self, handler: ConstraintHandler, marks: Bools, x: Floats, is_exact: bool) -> bool:
        sink, started = RowSink(marks), self.monitor.seconds()
        answer = handler.check(x, sink)
        if not isinstance(answer, bool | np.bool_):
            raise _blame(handler, f"returned {answer!r}, which is neither True nor False")
        rows = Rows.of(sink.rows)
        cuts_off = bool(rows.broken(x).any())
        if sink.rows and is_exact and not (answer or cuts_off):
            raise _blame(handler, "rejected a solution that meets the rows which it added")
        self.rows += rows
        accepts = bool(answer) and not cuts_off
        self.has_rejected = not (answer or cuts_off)
        self._record(registry.name_of(KIND, handler), started, not accepts)
        return accepts

    def _record(self, name: str, started: float, successes: int) -> None:
        self.monitor.ledger.record(KIND.noun, name, self.monitor.seconds() - started, successes)


def is_broken(row: AddedRow, x: Floats) -> bool:
    return bool(Rows.of([row]).broken(x).any())


def _require_broken(rows: list[AddedRow], cuts_off: bool, x: Floats) -> None:
    """Each row must be broken, and one of them by enough to keep x from coming back."""
    for number, row in enumerate(rows, 1):
        value = float(row.coefficients @ x[row.columns])
        is_met = row.lower <= value <= row.upper
        if is_met or not cuts_off:
            hint = "" if is_met else ", within the tolerance; let the callback allow 1e-6"
            raise ModelError(
                f"lazy returned a constraint that x does not break: number {number} of {len(rows)} "
                f"has the value {value:.12g} and the bounds {row.lower:.12g} to {row.upper:.12g}"
                + hint
            )


def _marks(handler: ConstraintHandler, model: Model) -> Bools:
    columns = np.asarray(handler.columns(model))
    if columns.dtype == np.bool_ or not np.isin(columns, np.arange(model.num_columns)).all():
        raise _blame(handler, "listed something other than the numbers of the model's columns")
    return np.isin(np.arange(model.num_columns), columns)


def _blame(handler: ConstraintHandler, fault: str) -> PluginError:
    return PluginError(f"{registry.describe(KIND, handler)} {fault}")
