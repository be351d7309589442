"""One solve of a handle, and the callbacks that follow it."""

from __future__ import annotations

import time
from dataclasses import replace

from lpsolve import Incumbent, Options, PluginError, Progress, Result, Status, solve
from lpsolve55 import constants
from lpsolve55.answer import Answer
from lpsolve55.basis import basis_of, take_vector, vector_of
from lpsolve55.conversion import model_of
from lpsolve55.guide import Guide
from lpsolve55.output import log, relaying_log, show_objective, show_values
from lpsolve55.problem import Problem

LP_MESSAGES = constants.MSG_LPFEASIBLE, constants.MSG_LPOPTIMAL


class Run:
    def __init__(self, lp: Problem) -> None:
        self._lp = lp
        self._model = model_of(lp.draft)
        self._lines = lp.draft.lines()
        self._options = lp.settings.options()
        self._has_incumbent = False
        self._was_aborted = False
        self._owes_presolve_message = False

    def solve(self) -> None:
        """Leave the outcome in the handle."""
        lp = self._lp
        lp.status, lp.answer, lp.started = constants.RUNNING, None, time.monotonic()
        lp.iterations = lp.nodes = lp.level = 0
        status = constants.NOTRUN  # if a callback raises
        try:
            with relaying_log(lp):
                status = constants.USERABORT if self._is_aborted() else self._solve()
        except PluginError as failure:
            # To the solver, a branching callback is part of a plugin.
            if lp.callback_error is not None and failure.__cause__ is lp.callback_error:
                raise lp.callback_error from None
            raise
        finally:
            lp.callback_error = None
            lp.status, lp.seconds = status, time.monotonic() - lp.started

    def _solve(self) -> int:
        lp, draft, model, options = self._lp, self._lp.draft, self._model, self._options
        guide = None
        if not model.is_lp:
            options = self._after_relaxation(options)
            if self._was_aborted:
                return constants.USERABORT
            guide = Guide(lp, options.branching)
            if guide.has_say:  # presolve would renumber its columns, and it cannot travel
                options = replace(options, presolve=(), workers=1, cluster=None)
            if options.workers == 1 and options.cluster is None:
                options = replace(options, branching=guide)
        # A basis turns presolve off, so the last one is not worth as much as a given one.
        resumes = draft.basic is not None and model.is_lp and not options.presolve
        basis = basis_of(draft) if resumes or draft.is_basis_given else None
        self._owes_presolve_message = bool(options.presolve) and basis is None
        is_followed = lp.callbacks.keys() & {"abort", "message"} or lp.settings.get("print_sol")
        result = solve(
            model,
            options,
            basis=basis,
            on_progress=self._on_progress,
            on_incumbent=self._on_incumbent if is_followed else None,
        )
        lp.level = 1 + (guide.depth if guide else 0)
        self._finish(result)
        return int(result.status)

    def _after_relaxation(self, options: Options) -> Options:
        """The search does not announce its first LP, so that is solved apart for who asks."""
        if not any(map(self._wants, LP_MESSAGES)):
            return options
        model = self._model
        lower = model.column_lower.copy()
        upper = model.column_upper.copy()
        lower[model.semicontinuous & (lower > 0)] = upper[model.semicontinuous & (upper < 0)] = 0
        none = model.integer & False
        relaxed = replace(
            model, integer=none, semicontinuous=none, sos=(), column_lower=lower, column_upper=upper
        )
        result = solve(relaxed, replace(options, verbosity=0), on_progress=self._on_progress)
        if result.status == Status.OPTIMAL:
            self._keep(result)
            self._tell(*LP_MESSAGES)
            self._lp.answer = None
        return replace(options, timeout=max(options.timeout - result.seconds, 0.0))

    def _finish(self, result: Result) -> None:
        lp, draft = self._lp, self._lp.draft
        lp.iterations, lp.nodes, lp.is_scaled = result.iterations, result.nodes, True
        lp.answer, draft.is_basis_given = None, False
        if result.message:
            log(lp, constants.IMPORTANT, result.message)
        if result.basis is not None and draft.lines() == self._lines:  # a callback may add some
            take_vector(draft, vector_of(draft, result.basis))
        if result.has_solution:
            self._keep(result)
        self._tell()
        if result.has_solution and self._model.is_lp:
            self._tell(*LP_MESSAGES)
            self._print_solution(result)

    def _keep(self, found: Result | Incumbent) -> None:
        result = found if isinstance(found, Result) else None
        self._lp.answer = Answer(
            self._model, self._options, self._lines, found.objective, found.x, result
        )

    def _on_progress(self, progress: Progress) -> bool:
        self._lp.iterations, self._lp.nodes = progress.iterations, progress.nodes
        return self._is_aborted()

    def _on_incumbent(self, incumbent: Incumbent) -> bool:
        self._lp.nodes = incumbent.nodes
        self._keep(incumbent)
        self._tell(constants.MSG_MILPBETTER if self._has_incumbent else constants.MSG_MILPFEASIBLE)
        self._has_incumbent = True
        self._print_solution(incumbent)
        return self._is_aborted()

    def _print_solution(self, found: Result | Incumbent) -> None:
        if self._lp.settings.get("print_sol"):
            names = [self._model.column_name(j) for j in range(self._model.num_columns)]
            show_objective(self._lp, found.objective)
            show_values(self._lp, "variables", names, found.x.tolist())

    def _is_aborted(self) -> bool:
        self._was_aborted = self._was_aborted or bool(self._lp.call_back("abort"))
        return self._was_aborted

    def _wants(self, message: int) -> bool:
        callback = self._lp.callbacks.get("message")
        return callback is not None and bool(callback.mask & message)

    def _tell(self, *messages: int) -> None:
        if self._owes_presolve_message:
            messages, self._owes_presolve_message = (constants.MSG_PRESOLVE, *messages), False
        for message in filter(self._wants, messages):
            self._lp.call_back("message", message)
