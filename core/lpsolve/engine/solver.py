"""A solver that stays warm: change the model, and solve again from the last basis."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve import registry
from lpsolve.check.answers import check_lp
from lpsolve.check.verdict import Grade, make_result
from lpsolve.engine import pipeline
from lpsolve.engine.draft import Axis, Draft, as_bounds, as_cost
from lpsolve.engine.observers import Observers, OnIncumbent, OnProgress
from lpsolve.engine.retry import settle_lp
from lpsolve.engine.settings import settled_options
from lpsolve.errors import LpSolveError, ModelError
from lpsolve.model import Bytes, Column, Floats, Model, Row, RowKind
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus, Result
from lpsolve.simplex.crash import crash_basis
from lpsolve.simplex.methods import uses_default_method
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.simplex.vertex import refined_solution
from lpsolve.validation import as_number, as_options, validate_model

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Solver:
    """Holds a model that can be changed. Each answer is checked, as those of `solve` are.

    An LP stays scaled and factorized while bounds and costs change, and keeps its basis when rows
    or columns are added. A MIP's search starts from the last solution. Rows and columns are given
    by name or index. Models and results that were handed out never change.

    Another LP method than the default serves until it returns a basis. From then on the simplex
    method starts from the last one.
    """

    def __init__(self, model: Model, options: Options | None = None) -> None:
        validate_model(model)
        self._options = as_options(options)
        self._settled = settled_options(options)
        self._model = model
        self._changed: dict[str, Any] = {}  # copies of the model's arrays, by field
        self._draft = Draft(model)
        self._basis: Basis | None = None
        self._start: Floats | None = None
        self._resident: tuple[ResidentLp, Monitor] | None = None
        self._solving = False

    @property
    def model(self) -> Model:
        """The model with all changes so far."""
        self._join_draft()
        if self._changed:
            self._model, self._changed = replace(self._model, **self._changed), {}
        return self._model

    def set_bounds(
        self, column: Column, lower: float | None = None, upper: float | None = None
    ) -> None:
        """Change a column's bounds. None keeps a bound; an infinity removes it."""
        self._change_bounds(self._draft.columns, self._draft.columns.find(column), lower, upper)

    def set_row_bounds(
        self, row: Row, lower: float | None = None, upper: float | None = None
    ) -> None:
        """Change a row's right-hand sides. None keeps one; an infinity removes it."""
        index = self._draft.rows.find(row)
        lower, upper = self._change_bounds(self._draft.rows, index, lower, upper)
        inequality = RowKind.AT_MOST if upper < math.inf else RowKind.AT_LEAST
        self._writable("row_kinds")[index] = RowKind.EQUAL if lower == upper else inequality

    def set_cost(self, column: Column, cost: float) -> None:
        index, cost = self._draft.columns.find(column), as_cost(cost)
        self._writable("objective")[index] = cost
        if self._resident is not None:
            self._resident[0].set_cost(index, -cost if self._model.maximize else cost)

    def add_row(
        self,
        coefficients: Mapping[Any, float],
        lower: float = -math.inf,
        upper: float = math.inf,
        *,
        name: str = "",
    ) -> int:
        """Add a row with these coefficients for its columns, and return its index."""
        self._require_idle()
        return self._draft.add_row(_indexed(coefficients, self._draft.columns), lower, upper, name)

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
        self._require_idle()
        entries = _indexed(coefficients, self._draft.rows)
        return self._draft.add_column(cost, entries, (lower, upper), name, integer)

    def solve(
        self, *, on_progress: OnProgress | None = None, on_incumbent: OnIncumbent | None = None
    ) -> Result:
        """Solve the present model. The time limit and the counts apply to this call alone."""
        self._require_idle()
        model, options = self.model, self._options
        self._solving = True
        try:
            if self._resident is not None or self._can_go_resident(model):
                result = self._solve_resident(model, Observers(on_progress, on_incumbent))
            else:
                result = pipeline.solve(
                    model,
                    options,
                    start=None if on_incumbent else self._usable_start(model),
                    on_progress=on_progress,
                    on_incumbent=on_incumbent,
                )
        except BaseException:
            self._resident = None  # it may have been left in the middle of an iteration
            raise
        finally:
            self._solving = False
        self._basis = result.basis or self._basis
        self._start = result.x if result.has_solution else self._start
        return result

    def __getstate__(self) -> dict[str, object]:
        """A copy keeps the basis, and factorizes it anew."""
        state = {**vars(self), "_resident": None, "_solving": False}
        del state["_settled"]  # it may hold classes that were loaded from files
        return state

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self._settled = settled_options(self._options)

    def __copy__(self) -> Solver:
        """Two solvers can share nothing that either may change."""
        return copy.deepcopy(self)

    def __repr__(self) -> str:
        return f"<Solver of {self.model!r}>"

    def _usable_start(self, model: Model) -> Floats | None:
        """The last solution, if its choices still lead to one, and it would not end the search."""
        options = self._settled
        stops_early = options.stop_at_first or options.stop_at_value is not None
        if self._start is None or options.presolve or stops_early:
            return None
        from lpsolve.mip.solutions.verification import Verifier

        problem, options = pipeline.as_minimisation(model, options)
        with registry.naming_failures(options):
            verifier = Verifier(problem, options, Monitor(options))
            return verifier.solve(verifier.choices(self._start)).x

    def _can_go_resident(self, model: Model) -> bool:
        """Presolve and the chosen method serve until there is a basis. Handlers need a search."""
        options = self._settled
        if registry.switched(registry.Kind.HANDLER, (), options):
            return False
        if self._basis is None and (options.presolve or not uses_default_method(options)):
            return False
        return pipeline.as_minimisation(model, options)[0].is_lp

    def _solve_resident(self, model: Model, observers: Observers) -> Result:
        with registry.naming_failures(self._options):
            observers.started(model, self._options)
            problem = pipeline.negated(model) if model.maximize else model
            lp, monitor = self._resident or self._load(problem)
            monitor.restart(observers.progress)
            lp.solve()
            verdict = check_lp(problem, refined_solution(lp, problem), self._options.accuracy)
            if verdict.grade != Grade.CLEAN:
                verdict = settle_lp(problem, verdict, self._settled, monitor)
                if verdict.solution.basis is not None:
                    lp.set_basis(verdict.solution.basis)
            result = make_result(model, verdict, monitor)
            observers.finished(result)
        if monitor.saw_keyboard_interrupt:
            raise KeyboardInterrupt
        return result

    def _load(self, problem: Model) -> tuple[ResidentLp, Monitor]:
        monitor = Monitor(self._settled, self._model.maximize)
        lp = ResidentLp(problem, self._settled, monitor)
        if basis := self._basis or crash_basis(problem, self._settled):
            lp.set_basis(basis)
        self._resident = lp, monitor
        return lp, monitor

    def _change_bounds(
        self, axis: Axis, index: int, lower: float | None, upper: float | None
    ) -> tuple[float, float]:
        lowers, uppers = self._writable(f"{axis.noun}_lower"), self._writable(f"{axis.noun}_upper")
        lower, upper = as_bounds(
            lowers[index] if lower is None else lower,
            uppers[index] if upper is None else upper,
            axis.names[index],
        )
        lowers[index], uppers[index] = lower, upper
        if self._resident is not None:
            first = self._model.num_columns if axis is self._draft.rows else 0
            self._resident[0].set_bounds(first + index, lower, upper)
        return lower, upper

    def _writable(self, field: str) -> NDArray[Any]:
        self._require_idle()
        self._join_draft()
        if field not in self._changed:
            self._changed[field] = getattr(self._model, field).copy()
        array: NDArray[Any] = self._changed[field]
        return array

    def _join_draft(self) -> None:
        """New rows start basic and new columns nonbasic, so the old basis stays a basis."""
        if self._draft.is_empty:
            return
        model = self._draft.join(replace(self._model, **self._changed))
        self._model, self._changed, self._resident = model, {}, None
        if self._basis is not None:
            self._basis = Basis(
                _padded(self._basis.columns, model.num_columns, BasisStatus.AT_LOWER),
                _padded(self._basis.rows, model.num_rows, BasisStatus.BASIC),
            )
        if self._start is not None:
            self._start = np.append(self._start, np.zeros(model.num_columns - len(self._start)))

    def _require_idle(self) -> None:
        if self._solving:
            raise LpSolveError("this solver cannot be changed or started while it is solving")


def _indexed(coefficients: Mapping[Any, float], axis: Axis) -> dict[int, float]:
    if not isinstance(coefficients, Mapping):
        raise ModelError(f"coefficients must be a mapping from {axis.noun}s to numbers")
    entries: dict[int, float] = {}
    for key, value in coefficients.items():
        index = axis.find(key)
        entries[index] = entries.get(index, 0.0) + as_number(value, "a coefficient")
    return entries


def _padded(statuses: Bytes, length: int, status: BasisStatus) -> Bytes:
    return np.append(statuses, np.full(length - len(statuses), status, np.int8))
