"""One run of the command, in lp_solve's order:

read -> write conversions -> statistics -> model, scales -> solve -> write files -> report
"""

from __future__ import annotations

import contextlib
import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from lpsolve import files
from lpsolve.cli import console, report
from lpsolve.cli.failures import FAILURE
from lpsolve.cli.model_files import write_model
from lpsolve.cli.own_report import show_own_report
from lpsolve.cli.progress import Watcher, logged
from lpsolve.cli.time_limit import OutOfTime, TimeLimit
from lpsolve.engine.interrupts import deferred
from lpsolve.errors import FileError
from lpsolve.flags.request import DUALS, MODEL, SCALES, TABLEAU, Request
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.result import Basis, Result, Status
from lpsolve.validation import as_solved

if TYPE_CHECKING:
    from lpsolve.cli.repair import RepairRun
    from lpsolve.engine.pipeline import Run


class Command:
    def __init__(self, job: Request, options: Options, started: float) -> None:
        self.job = job
        self.options = options
        self.limit = TimeLimit(started, options.timeout)
        self.cpu_seconds = time.process_time()
        self.interrupted = self.has_reported = self.has_write_failed = False
        self.repair: RepairRun | None = None

    def run(self, read: Callable[[], Model]) -> int:
        job = self.job
        self._prepare()
        try:
            with self.limit.enforced():
                model = read()
                self._tell_time("Parsing input")
                self._before_solving(model)
        except OutOfTime:
            return self._report_early_timeout()
        if job.parse_only:
            show_own_report(job, model, None)
            return 0
        basis, start = self._starting_point(model)
        watcher = Watcher(model, job, self.options)
        outcome = self._solve(model, basis, start, watcher)
        result, self.interrupted = outcome.result, outcome.interrupted
        with deferred(self._note_interrupt):  # the answer is in hand, and must get out
            self._tell_time("solving")
            self._write_results(outcome, basis, watcher)
            if not job.json:
                console.show(report.solution_report(result, job))
        if job.json:
            self._report_as_json(result)
        else:
            self._report_analyses(result)
        self._advise(result)
        show_own_report(job, model, result)
        if watcher.course and job.plot is not None:
            with self._going_on_if_unwritten():
                watcher.course.draw(result, not self._as_solved(model).is_lp, job.plot)
        return FAILURE if self.has_write_failed else int(result.status)

    def _note_interrupt(self) -> None:
        self.interrupted = True

    def _prepare(self) -> None:
        """Refuse what is wrong before a long read."""
        job = self.job
        if job.repairs:
            from lpsolve.cli.repair import RepairRun

            self.repair = RepairRun(job)
        for path in (job.save, job.plot):
            if path is not None:
                from lpsolve.cli.saving import check_can_write

                check_can_write(path)

    def _before_solving(self, model: Model) -> None:
        job, options = self.job, self.options
        if not job.write_after or job.parse_only:
            write_model(job, self._as_solved(model))
        if job.statistics:
            from lpsolve.cli.model_report import statistics

            console.show(statistics(self._as_solved(model)))
        if job.write_parameters is not None:
            from lpsolve.flags.parameter_file import write_parameters

            write_parameters(job, options, model.maximize)
        if job.dump_before is not None:
            from lpsolve.cli.dump import write_dump

            write_dump(job.dump_before, model, options)
        if job.detail >= MODEL and not (job.parse_only or job.json):
            from lpsolve.cli.model_report import model_table, scale_table

            console.show(model_table(self._as_solved(model)))
            if job.detail >= SCALES:
                console.show(scale_table(model, options))

    def _starting_point(self, model: Model) -> tuple[Basis | None, Floats | None]:
        job, basis, start = self.job, None, None
        if job.read_basis is not None:
            from lpsolve.cli.basis_file import read_basis

            basis = read_basis(job.read_basis, model)
        elif job.guess_basis is not None:
            from lpsolve.cli.point_file import guess_basis, read_point

            basis = guess_basis(model, read_point(job.guess_basis, model))
        # With one file for both, the same command line begins a search and resumes it.
        if job.start is not None and (job.start != job.save or os.path.exists(job.start)):
            from lpsolve.cli.point_file import guess_basis, read_point

            start = read_point(job.start, model)
            if basis is None and self._as_solved(model).is_lp:
                basis, start = guess_basis(model, start), None
        return basis, start

    def _solve(
        self, model: Model, basis: Basis | None, start: Floats | None, watcher: Watcher
    ) -> Run:
        from lpsolve.engine import pipeline

        options = logged(self.job, self.options)
        if math.isfinite(options.timeout):
            options = replace(options, timeout=self.limit.remaining())
        with contextlib.closing(watcher):
            outcome = (self.repair or pipeline).run(
                model,
                options,
                basis=basis,
                start=start,
                on_progress=watcher.on_progress if watcher.wants_progress else None,
                on_incumbent=watcher.on_incumbent if watcher.wants_incumbents else None,
            )
            watcher.on_result(outcome.result)
        return outcome

    def _write_results(self, outcome: Run, first_basis: Basis | None, watcher: Watcher) -> None:
        job, result = self.job, outcome.result
        if watcher.saver:
            with self._going_on_if_unwritten():
                watcher.saver.save(result)
        if job.write_basis is not None:
            from lpsolve.cli.basis_file import write_basis

            with self._going_on_if_unwritten():
                write_basis(job.write_basis, result, first_basis)
        if job.write_after:
            with self._going_on_if_unwritten():
                write_model(job, self._as_solved(outcome.reduced_model))
        if job.write_solution is not None:
            format, path = job.write_solution
            with self._going_on_if_unwritten():
                files.write_solution(result, path, format, options=job.write_solution_options)
        if job.dump_after is not None:
            from lpsolve.cli.dump import write_dump

            with self._going_on_if_unwritten():
                write_dump(job.dump_after, result.model, self.options, result)

    @contextlib.contextmanager
    def _going_on_if_unwritten(self) -> Iterator[None]:
        """A failure to write a file must not keep a long solve's answer from being printed."""
        try:
            yield
        except FileError as error:
            console.tell(f"lp_solve: {error}")
            self.has_write_failed = True

    def _analysis_options(self) -> Options:
        """A solution that a limit left gets a moment more, so that it is not bare."""
        seconds = TimeLimit.GRACE if self.interrupted else self.limit.remaining_with_grace()
        return replace(self.options, timeout=seconds, iteration_limit=None)

    def _report_as_json(self, result: Result) -> None:
        from lpsolve.analysis.sensitivity import sensitivity_within_limit
        from lpsolve.cli.json_report import json_document, json_report

        ranges = None
        if result.has_solution and result.basis is not None:
            try:
                ranges = sensitivity_within_limit(result, self._analysis_options())
            except KeyboardInterrupt:
                self.interrupted = True
            if ranges is None:
                console.logger.warning("warning: the ranges were not finished, and are left out")
        with deferred(self._note_interrupt):
            more = self.repair.document() if self.repair else {}
            console.show(json_report(self.job, json_document(result, ranges, **more)))
        self.has_reported = True

    def _report_analyses(self, result: Result) -> None:
        """What follows the solution in lp_solve's layout."""
        job = self.job
        if job.detail >= DUALS and result.has_solution:
            from lpsolve.analysis.sensitivity import NO_RANGES_WITH_HANDLERS, has_handlers
            from lpsolve.analysis.sensitivity_classic import classic_sensitivity

            if has_handlers(result):
                console.logger.warning("warning: %s", NO_RANGES_WITH_HANDLERS)
            elif (figures := classic_sensitivity(result, self._analysis_options())) is None:
                console.logger.warning("warning: the sensitivity analysis was not finished")
            else:
                console.show(report.sensitivity_report(result.model, figures, job))
        if job.detail >= TABLEAU and result.basis is not None:
            from lpsolve.cli.tableau_report import tableau_table

            with contextlib.suppress(OutOfTime), self.limit.enforced():
                console.show(tableau_table(result, self._analysis_options()))
        console.show(report.pool_report(result, job))

    def _advise(self, result: Result) -> None:
        is_bad_news = result.status in (Status.INFEASIBLE, Status.UNBOUNDED)
        if result.message:
            console.tell(f"lp_solve: {result.message}")
        if result.limit in ("node_limit", "iteration_limit"):
            console.tell(f"lp_solve: the {result.limit.replace('_', ' ')} was reached")
        if self.repair:
            self.repair.tell()
            result = self.repair.to_explain()
        if self.job.explain and not self.interrupted:
            from lpsolve import explain

            limit = self.limit.remaining_with_grace()
            limits = {"time_limit": limit} if math.isfinite(limit) else {}
            explanation = explain(result.model, self.options, result=result, **limits)
            console.tell(explanation.text(grouped=self.options.verbosity < console.NOTE_VERBOSITY))
            if explanation.conflict and not self.repair:
                console.tell("hint: --relax finds the least change that makes the model feasible")
        elif is_bad_news and console.is_terminal(sys.stderr) and self.job.detail > 0:
            console.tell("hint: add --explain to see why")

    def _report_early_timeout(self) -> int:
        if self.job.json:
            from lpsolve.cli.json_report import document_without_model, json_report

            console.show(json_report(self.job, document_without_model(Status.TIMEOUT)))
        elif self.job.detail > 0:
            console.show([report.STATUS_LINES[Status.TIMEOUT] + "\n"])
        return int(Status.TIMEOUT)

    def _as_solved(self, model: Model) -> Model:
        return as_solved(model, self.options)

    def _tell_time(self, step: str) -> None:
        if self.job.time:
            before, self.cpu_seconds = self.cpu_seconds, time.process_time()
            spent, total = self.cpu_seconds - before, self.cpu_seconds
            console.tell(f"CPU Time for {step}: {spent:g}s ({total:g}s total since program start)")
