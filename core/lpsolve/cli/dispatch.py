"""Finds what a command line asks for: some information, one run, a batch, or a comparison."""

from __future__ import annotations

import os
from collections.abc import Sequence

from lpsolve import registry
from lpsolve.cli import console
from lpsolve.cli.command import Command
from lpsolve.cli.model_files import named_models, read_input, read_model
from lpsolve.cli.progress import logged
from lpsolve.errors import OptionError
from lpsolve.flags.plugin_settings import checked
from lpsolve.flags.request import Request
from lpsolve.flags.settings import arguments_of_solve, settle, split
from lpsolve.flags.table import DEFAULTS
from lpsolve.options import Options

COMPLETION_VARIABLE = "_LP_SOLVE_COMPLETE"  # a shell sets it when it asks how a word may go on


def execute(words: Sequence[str], started: float) -> int:
    """Do what a command line says, and return the exit code."""
    if os.environ.get(COMPLETION_VARIABLE):
        from lpsolve.cli.interface import complete

        console.set_verbosity(0)  # a warning would land in the line that is being typed
        return complete(COMPLETION_VARIABLE)
    job, options = settle(words)
    is_asked_for = options.trace_pivots or options.trace_search or job.report_progress
    console.set_verbosity(options.verbosity, is_asked_for)
    if job.help or job.version or job.list_plugins or job.shell:
        console.show([_information(job, with_long_flags="--help" in words)])
        return 0
    if job.log is not None:
        console.open_log(job.log)
    _refuse_conflicts(job)
    if job.plot is not None:
        from lpsolve.cli.pictures import check_can_draw

        check_can_draw(job.plot)
    if job.compare:
        return _compare(job, words)
    if options.cluster is not None:
        from lpsolve.registry.executors import executor_for

        if executor := executor_for(options):
            executor.silence()
    _find_plugins(options)
    if job.batch:
        from lpsolve.cli.batch import run_batch

        return run_batch(job, checked(options))
    return Command(job, checked(options), started).run(lambda: read_input(job))


def _refuse_conflicts(job: Request) -> None:
    if job.compare and job.repairs:
        raise OptionError("--compare solves the models as they are, so it excludes --relax")
    if job.compare and (job.batch or job.save is not None):
        raise OptionError("--compare prints only its table, so it excludes --batch and --save")
    if job.csv is not None and not job.compare:
        raise OptionError("--csv writes the table of a comparison, so you need --compare")
    if job.parse_only and not job.compare and (job.plot is not None or job.save is not None):
        raise OptionError("-parse_only solves nothing, so it excludes --plot and --save")
    if job.json and (job.statistics or job.print_model) and not job.compare:
        raise OptionError("--json prints one document, so it excludes -stat and -plp")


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
        return logged(job, checked(settle([*words[:end], *split(setting)])[1]))

    return compare(
        job.compare,
        named_models(job),
        lambda path: read_model(job, path),
        options_of,
        csv_path=job.csv,
        plot_path=job.plot,
    )
