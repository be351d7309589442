"""A solver that stays warm: change the model, and solve again from the last basis."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lpsolve import registry
from lpsolve.check.answers import check_lp
from lpsolve.check.discrete import switched
from lpsolve.check.verdict import Grade, make_result
from lpsolve.engine import pipeline
from lpsolve.engine.axis import Axis
from lpsolve.engine.draft import Draft
from lpsolve.engine.editor import Editor
from lpsolve.engine.observers import Observers, OnIncumbent, OnProgress
from lpsolve.engine.old_drafts import revived
from lpsolve.engine.retry import settle_lp
from lpsolve.engine.settings import settled_options
from lpsolve.errors import LpSolveError
from lpsolve.labels import Places
from lpsolve.model import Floats, Model
from lpsolve.monitor import Monitor
from lpsolve.option_rules import with_keywords
from lpsolve.options import Options
from lpsolve.result import Basis, BasisStatus, Result
from lpsolve.simplex.crash import crash_basis
from lpsolve.simplex.methods import uses_default_method
from lpsolve.simplex.resident_lp import ResidentLp
from lpsolve.simplex.vertex import refined_solution
from lpsolve.validation import as_options, as_solved, as_start, validate_model

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from lpsolve.engine.pipeline import Start

ROW_CALLBACKS = ("lazy", "cuts")


class Solver(Editor):
    """Holds a model that can be changed. Each answer is checked, as those of `solve` are.

    An LP stays scaled and factorized while bounds and costs change, and keeps its basis through
    all other changes. A MIP's search starts from the last solution. Models and results that were
    handed out never change.

    Another LP method than the default serves until it returns a basis. From then on the simplex
    method starts from the last one.
    """

    _basis_is_of_lp = False  # a MIP's basis is that of its solution, which is far from its root's

    def __init__(self, model: Model, options: Options | None = None, **changes: Any) -> None:
        """Any keyword sets that field of the options."""
        validate_model(model)
        super().__init__(model)
        self._options = with_keywords(as_options(options), changes)
        self._settled = settled_options(self._options)
        self._basis: Basis | None = None
        self._start: Floats | None = None
        self._resident: tuple[ResidentLp, Monitor] | None = None
        self._solving = False

    @property
    def model(self) -> Model:
        """The model with all changes so far."""
        if self._draft.is_reshaped:
            self._carry_over()
        return self._draft.join()

    def solve(
        self,
        *,
        start: Start | None = None,
        on_progress: OnProgress | None = None,
        on_incumbent: OnIncumbent | None = None,
        **keywords: Any,
    ) -> Result:
        """Solve the present model. The limits and the counts apply to this call alone.

        The keywords are those of `lpsolve.solve`, and hold for this call alone too. A tree search
        starts from `start` instead of the last solution.
        """
        self._editable()
        model = self.model
        values = None if start is None else as_start(start, model)
        options = self._options_with(keywords)
        is_lp = _is_lp(model, options)
        self._solving = True
        try:
            if is_lp and not keywords and self._can_go_resident():
                result = self._solve_resident(model, Observers(on_progress, on_incumbent))
            else:
                self._resident = None
                if values is None and not (is_lp or on_incumbent):
                    values = self._usable_start(model, options)
                has_root = is_lp or (self._basis_is_of_lp and not options.presolve)
                result = pipeline.solve(
                    model,
                    self._options,
                    basis=self._basis if has_root else None,
                    start=values,
                    on_progress=on_progress,
                    on_incumbent=on_incumbent,
                    **keywords,
                )
        except BaseException:
            self._resident = None  # it may have been left in the middle of an iteration
            raise
        finally:
            self._solving = False
        if result.basis is not None:
            self._basis, self._basis_is_of_lp = result.basis, is_lp
        self._start = result.x if result.has_solution else self._start
        return result

    def __getstate__(self) -> dict[str, object]:
        """A copy keeps the basis, and factorizes it anew."""
        state = {**vars(self), "_resident": None, "_solving": False}
        del state["_settled"]  # it may hold classes that were loaded from files
        return state

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if "_changed" in state:  # pickled by the first release
            model = replace(vars(self).pop("_model"), **vars(self).pop("_changed"))
            self._draft = revived(model, self._draft)
        self._settled = settled_options(self._options)

    def __copy__(self) -> Solver:
        """Two solvers can share nothing that either may change."""
        return copy.deepcopy(self)

    def __repr__(self) -> str:
        return f"<Solver of {self.model!r}>"

    def _options_with(self, keywords: Mapping[str, Any]) -> Options:
        changes = {key: value for key, value in keywords.items() if key not in ROW_CALLBACKS}
        return settled_options(with_keywords(self._options, changes)) if changes else self._settled

    def _usable_start(self, model: Model, options: Options) -> Floats | None:
        """The last solution, if its choices still lead to one, and it would not end the search."""
        stops_early = options.stop_at_first or options.stop_at_value is not None
        if self._start is None or options.presolve or stops_early:
            return None
        from lpsolve.mip.solutions.verification import Verifier

        problem, options = pipeline.as_minimisation(model, options)
        with registry.naming_failures(options):
            problem = switched(problem, self._start.clip(model.column_lower, model.column_upper))
            verifier = Verifier(problem, options, Monitor(options))
            return verifier.solve(verifier.choices(self._start)).x

    def _can_go_resident(self) -> bool:
        """Presolve and the chosen method serve until there is a basis."""
        if self._resident is not None or self._basis is not None:
            return True
        return not self._settled.presolve and uses_default_method(self._settled)

    def _solve_resident(self, model: Model, observers: Observers) -> Result:
        with registry.naming_failures(self._options):
            observers.started(model, self._options)
            problem = pipeline.negated(model) if model.maximize else model
            lp, monitor = self._resident or self._load(problem, model.maximize)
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

    def _load(self, problem: Model, maximize: bool) -> tuple[ResidentLp, Monitor]:
        monitor = Monitor(self._settled, maximize)
        lp = ResidentLp(problem, self._settled, monitor)
        if basis := self._basis or crash_basis(problem, self._settled):
            lp.set_basis(basis)
        self._resident = lp, monitor
        return lp, monitor

    def _editable(self) -> Draft:
        if self._solving:
            raise LpSolveError("this solver cannot be changed or started while it is solving")
        return self._draft

    def _bounds_changed(self, axis: Axis, slots: int | Places) -> None:
        if self._resident is None or self._draft.is_reshaped:
            return
        first = len(self._draft.columns) if axis is self._draft.rows else 0
        for slot in _each(slots):
            lower, upper, *_ = axis.records[slot].item()
            self._resident[0].set_bounds(first + slot, lower, upper)

    def _costs_changed(self, slots: int | Places) -> None:
        if self._resident is None or self._draft.is_reshaped:
            return
        costs = self._draft.columns.records["objective"]
        sign = -1.0 if self._draft.maximize else 1.0
        for slot in _each(slots):
            self._resident[0].set_cost(slot, sign * costs[slot])

    def _objective_changed(self) -> None:
        self._resident = None  # the costs are scaled anew

    def _carry_over(self) -> None:
        """Fit what the last solve left to the rows and columns that the draft is about to have.

        New rows start basic and new columns nonbasic, so the old basis stays a basis. After a
        deletion it may not be one, and the simplex method mends it.
        """
        rows, columns = self._draft.rows, self._draft.columns
        self._resident = None
        if self._basis is not None:
            self._basis = Basis(
                _carried(self._basis.columns, columns, BasisStatus.AT_LOWER),
                _carried(self._basis.rows, rows, BasisStatus.BASIC),
            )
        if self._start is not None:
            self._start = _carried(self._start, columns, 0)


def _is_lp(model: Model, options: Options) -> bool:
    """Handlers need a search."""
    has_handlers = registry.switched(registry.Kind.HANDLER, (), options)
    return not has_handlers and as_solved(model, options).is_lp


def _each(slots: int | Places) -> list[int]:
    return [slots] if isinstance(slots, int) else slots.tolist()


def _carried(values: NDArray[Any], axis: Axis, fill: int) -> NDArray[Any]:
    added = np.full(len(axis.names) - len(values), fill, values.dtype)
    return np.append(values, added)[axis.survivors()]
