"""What follows the command's solve: -i on stdout, the live line on stderr, --save and --plot."""

from __future__ import annotations

import contextlib
import math
import sys
from dataclasses import replace
from typing import TYPE_CHECKING

from lpsolve.cli import console, report
from lpsolve.events import Incumbent, Progress
from lpsolve.flags.request import Request
from lpsolve.model import Model
from lpsolve.options import Options
from lpsolve.result import Result

if TYPE_CHECKING:
    from rich.live import Live

SECONDS_BEFORE_LIVE_LINE = 1.0  # a quick run should not flicker, nor pay for importing rich


def logged(job: Request, options: Options) -> Options:
    """The options under which the solver writes the log that -R or --log asks for."""
    if (job.report_progress or job.log is not None) and options.verbosity < console.NOTE_VERBOSITY:
        return replace(options, verbosity=console.NOTE_VERBOSITY)
    return options


class Watcher:
    """The observer of one solve. The solver writes the log itself."""

    def __init__(self, model: Model, job: Request, options: Options) -> None:
        self._model = model
        self._job = job
        self._prints_improved = job.improved != "none" and not job.json
        shows_log = job.report_progress or options.verbosity >= console.NOTE_VERBOSITY
        self._has_live_line = console.is_terminal(sys.stderr) and not shows_log
        self._owes_totals = options.trace_pivots and not (shows_log or job.log)
        self._incumbents = 0
        self._owes_hint = not options.tuned
        self._live: Live | None = None
        self.saver = self.course = None
        if job.save is not None:
            from lpsolve.cli.saving import Saver

            self.saver = Saver(job.save, model)
        if job.plot is not None:
            from lpsolve.cli.solve_plot import Course

            self.course = Course()
        self.wants_progress = bool(self._has_live_line or self.course)
        self.wants_incumbents = bool(self._prints_improved or self.saver or self.course)

    def on_progress(self, progress: Progress) -> None:
        if self.course:
            self.course.note(progress)
        if self._has_live_line and progress.seconds >= SECONDS_BEFORE_LIVE_LINE:
            with contextlib.suppress(OSError):  # the terminal may have hung up
                self._show_live(describe(progress))

    def on_incumbent(self, incumbent: Incumbent) -> None:
        self._incumbents += 1
        if self.saver:
            self.saver.on_incumbent(incumbent)
        if self.course:
            self.course.note(incumbent)
        if self._prints_improved:
            self.close()  # the next progress report draws the line again, below the solution
            console.show(
                report.improved_report(self._model, incumbent.objective, incumbent.x, self._job)
            )

    def on_result(self, result: Result) -> None:
        self.close()
        # An LP's optimum is its first and only better solution.
        if self._prints_improved and result.has_solution and self._incumbents == 0:
            console.show(report.improved_report(self._model, result.objective, result.x, self._job))
        if self._owes_totals:
            counts = f"{result.iterations} iterations and {result.nodes} nodes"
            console.tell(f"Ended as {result.status.name.lower()} after {counts}")

    def close(self) -> None:
        if self._live is not None:
            with contextlib.suppress(OSError):
                self._live.stop()
            self._live = None

    def _show_live(self, line: str) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self._owes_hint:
            self._owes_hint = False
            console.tell("hint: --fast is often quicker; Ctrl-C prints the best solution so far")
        if self._live is None:
            terminal = Console(file=sys.stderr)
            self._live = Live(
                console=terminal, auto_refresh=False, transient=True, redirect_stdout=False
            )
            self._live.start()
        self._live.update(Text(line, no_wrap=True, overflow="ellipsis"), refresh=True)


def describe(progress: Progress) -> str:
    parts = [f"{progress.seconds:.0f}s {progress.phase}"]
    if progress.nodes:
        parts.append(f"{progress.nodes:,} nodes")
    else:
        parts.append(f"{progress.iterations:,} iterations")
    if math.isfinite(progress.objective):
        parts.append(f"{'best' if progress.nodes else 'objective'} {progress.objective:.8g}")
    if math.isfinite(progress.bound):
        parts.append(f"bound {progress.bound:.8g}")
    if math.isfinite(progress.gap):
        parts.append(f"gap {progress.gap:.2%}")
    return "  ".join(parts)
