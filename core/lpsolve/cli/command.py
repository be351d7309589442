"""One run of the command, in lp_solve's order:

read -> write conversions -> statistics -> model, scales -> solve -> write files -> report
"""

from __future__ import annotations

import contextlib
import math
import os
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lpsolve import files, registry
from lpsolve.cli import console, report
from lpsolve.cli.model_files import read_input, read_model, write_model
from lpsolve.cli.own_report import show_own_report
from lpsolve.cli.progress import Watcher
from lpsolve.cli.time_limit import OutOfTime, TimeLimit
from lpsolve.errors import FileError, OptionError
from lpsolve.flags.plugin_settings import checked
from lpsolve.flags.request import DUALS, MODEL, SCALES, TABLEAU, Request
from lpsolve.flags.settings import arguments_of_solve, settle, split
from lpsolve.flags.table import DEFAULTS
from lpsolve.model import Floats, Model
from lpsolve.options import Options
from lpsolve.result import Basis, Result, Status
from lpsolve.validation import without_integers

if TYPE_CHECKING:
    from lpsolve.engine.pipeline import Run

COMPLETION_VARIABLE = "_LP_SOLVE_COMPLETE"  # a shell sets it when it asks how a word may go on


def execute(words: Sequence[str], started: float) -> int:
    """Do what a command line says, and return the exit code."""
    if os.environ.get(COMPLETION_VARIABLE):
        from lpsolve.cli.interface import complete

        console.set_verbosity(0)  # a warning would land in the line that is being typed
        return complete(COMPLETION_VARIABLE)
    job, options = settle(words)
    console.set_verbosity(options.verbosity, options.trace_pivots or options.trace_search)
    if job.help or job.version or job.list_plugins or job.shell:
        console.show([_information(job, with_long_flags="--help" in words)])
        return 0
    if job.compare and job.repairs:
        raise OptionError("--compare solves the models as they are, so it excludes --relax")
    if job.compare:
        return _compare(job, words)
    if job.csv is not None or job.plot is not None:
        raise OptionError("--csv and --plot need --compare")
    if job.json and (job.statistics or job.print_model):
        raise OptionError("--json prints one document, so it excludes -stat and -plp")
    if options.cluster is not None:
        console.silence_dask()
    _find_plugins(options)
    return Command(job, checked(options), started).run()


def _find_plugins(options: Options) -> None:
    """Refuse a wrong name before a long read, and even if this model has no use for the plugin."""
    for field in ("factorization", "pricing", "scaling", "crash", "branching", "presolve"):
        value = getattr(options, field)
        if value != DEFAULTS[field]:
            for name in value if isinstance(value, tuple) else [value]:
                registry.find(registry.Kind[field.upper()], name)


def _information(job: Request, with_long_flags: bool) -> str:
    if job.help:
        from lpsolve.cli.interface import long_help
        from lpsolve.flags.reference import short_help

        return long_help() if with_long_flags else short_help()
    if job.shell:
        from lpsolve.cli.interface import completion_script

        return completion_script(job.shell, COMPLETION_VARIABLE)
    if job.version:
        from importlib.metadata import version

        return f"lpsolve {version('lpsolve')} (the command line of lp_solve 5.5.2.5)\n"
    from lpsolve.cli.list_plugins import list_parameters, list_plugins

    return list_plugins() + list_parameters()


def _compare(job: Request, words: Sequence[str]) -> int:
    from lpsolve.cli.compare import compare

    def options_of(setting: str) -> Options:
        arguments_of_solve(setting)  # refuses what a setting cannot change
        end = words.index("--") if "--" in words else len(words)
        return checked(settle([*words[:end], *split(setting)])[1])

    paths = [*(job.read_xli or ())[1:], *job.files]
    return compare(
        job.compare,
        paths,
        lambda path: read_model(job, path),
        options_of,
        csv_path=job.csv,
        plot_path=job.plot,
    )


class Command:
    def __init__(self, job: Request, options: Options, started: float) -> None:
        self.job = job
        self.options = options
        self.limit = TimeLimit(started, options.timeout)
        self.cpu_seconds = time.process_time()
        self.write_error: FileError | None = None
        self.repair = None
        if job.repairs:
            from lpsolve.cli.repair import RepairRun

            self.repair = RepairRun(job)

    def run(self) -> int:
        job = self.job
        try:
            with self.limit.enforced():
                model = read_input(job)
                self._tell_time("Parsing input")
                self._before_solving(model)
        except OutOfTime:
            return self._report_early_timeout()
        if job.parse_only:
            show_own_report(job, model, None)
            return 0
        basis, start = self._starting_point(model)
        outcome = self._solve(model, basis, start)
        self._tell_time("solving")
        result = outcome.result
        self._write_results(outcome, basis)
        self._report(result, outcome.interrupted)
        self._advise(result, outcome.interrupted)
        show_own_report(job, model, result)
        if self.write_error is not None:
            raise self.write_error
        return int(result.status)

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
        if job.start is not None:
            from lpsolve.cli.point_file import guess_basis, read_point

            start = read_point(job.start, model)
            if basis is None and self._as_solved(model).is_lp:
                basis, start = guess_basis(model, start), None
        return basis, start

    def _solve(self, model: Model, basis: Basis | None, start: Floats | None) -> Run:
        from lpsolve.engine import pipeline

        options = replace(self.options, timeout=self.limit.remaining())
        with contextlib.closing(Watcher(model, self.job, options)) as watcher:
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

    def _write_results(self, outcome: Run, first_basis: Basis | None) -> None:
        job, result = self.job, outcome.result
        if job.write_basis is not None:
            from lpsolve.cli.basis_file import write_basis

            with self._report_comes_first():
                write_basis(job.write_basis, result, first_basis)
        if job.write_after:
            with self._report_comes_first():
                write_model(job, self._as_solved(outcome.reduced_model))
        if job.write_solution is not None:
            format, path = job.write_solution
            with self._report_comes_first():
                files.write_solution(result, path, format, options=job.write_solution_options)
        if job.dump_after is not None:
            from lpsolve.cli.dump import write_dump

            with self._report_comes_first():
                write_dump(job.dump_after, result.model, self.options, result)

    @contextlib.contextmanager
    def _report_comes_first(self) -> Iterator[None]:
        """Put off a failure to write a file, so that a long solve's answer is still printed."""
        try:
            yield
        except FileError as error:
            if self.write_error is not None:
                console.tell(f"lp_solve: {self.write_error}")
            self.write_error = error

    def _report(self, result: Result, interrupted: bool) -> None:
        job = self.job
        # The analysis of a solution that a limit left gets a moment more, so that it is not bare.
        seconds = self.limit.remaining_with_grace()
        options = replace(self.options, timeout=TimeLimit.GRACE if interrupted else seconds)
        options = replace(options, iteration_limit=None)
        if job.json:
            from lpsolve.cli.json_report import json_report

            more = self.repair.document() if self.repair else {}
            console.show(json_report(result, options, **more))
            return
        console.show(report.solution_report(result, job))
        if job.detail >= DUALS and result.has_solution:
            from lpsolve.analysis.sensitivity import NO_RANGES_WITH_HANDLERS, has_handlers
            from lpsolve.analysis.sensitivity_classic import classic_sensitivity

            if has_handlers(result):
                console.logger.warning("warning: %s", NO_RANGES_WITH_HANDLERS)
            elif (figures := classic_sensitivity(result, options)) is None:
                console.logger.warning("warning: the sensitivity analysis was not finished")
            else:
                console.show(report.sensitivity_report(result.model, figures, job))
        if job.detail >= TABLEAU and result.basis is not None:
            from lpsolve.cli.tableau_report import tableau_table

            with contextlib.suppress(OutOfTime), self.limit.enforced():
                console.show(tableau_table(result, options))
        console.show(report.pool_report(result, job))

    def _advise(self, result: Result, interrupted: bool) -> None:
        is_bad_news = result.status in (Status.INFEASIBLE, Status.UNBOUNDED)
        if result.message:
            console.tell(f"lp_solve: {result.message}")
        if result.limit in ("node_limit", "iteration_limit"):
            console.tell(f"lp_solve: the {result.limit.replace('_', ' ')} was reached")
        if self.repair:
            self.repair.tell()
            result = self.repair.to_explain()
        if self.job.explain and not interrupted:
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
            from lpsolve.cli.json_report import json_without_model

            console.show(json_without_model(Status.TIMEOUT))
        elif self.job.detail > 0:
            console.show([report.STATUS_LINES[Status.TIMEOUT] + "\n"])
        return int(Status.TIMEOUT)

    def _as_solved(self, model: Model) -> Model:
        if self.options.ignore_integers:
            return without_integers(model)
        return model

    def _tell_time(self, step: str) -> None:
        if self.job.time:
            before, self.cpu_seconds = self.cpu_seconds, time.process_time()
            spent, total = self.cpu_seconds - before, self.cpu_seconds
            console.tell(f"CPU Time for {step}: {spent:g}s ({total:g}s total since program start)")
