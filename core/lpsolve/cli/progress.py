"""What the command shows while it solves: -i on stdout, -R and the live line on stderr."""

from __future__ import annotations

import math
import sys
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
SECONDS_BETWEEN_LOG_LINES = 1.0


class Watcher:
    """The observer of one solve."""

    def __init__(self, model: Model, job: Request, options: Options) -> None:
        self._model = model
        self._job = job
        self._options = options
        self._prints_improved = job.improved != "none" and not job.json
        self._has_live_line = console.is_terminal(sys.stderr) and not job.report_progress
        self.wants_progress = self._has_live_line or job.report_progress
        self.wants_incumbents = self._prints_improved or job.report_progress
        self._incumbents = 0
        self._next_log_line = SECONDS_BETWEEN_LOG_LINES
        self._owes_hint = not options.tuned
        self._live: Live | None = None
        if job.report_progress:
            size = f"{model.num_rows} rows, {model.num_columns} columns"
            console.tell(f"Solving {size}, {model.num_nonzeros} nonzeros")

    def on_progress(self, progress: Progress) -> None:
        if self._has_live_line and progress.seconds >= SECONDS_BEFORE_LIVE_LINE:
            self._show_live(describe(progress))
        elif self._job.report_progress and progress.seconds >= self._next_log_line:
            self._next_log_line = progress.seconds + SECONDS_BETWEEN_LOG_LINES
            console.tell(describe(progress))

    def on_incumbent(self, incumbent: Incumbent) -> None:
        self._incumbents += 1
        if self._job.report_progress:
            console.tell(f"Better solution {incumbent.objective:.10g} at node {incumbent.nodes}")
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
        if self._job.report_progress or self._options.trace_pivots:
            counts = f"{result.iterations} iterations and {result.nodes} nodes"
            console.tell(f"Ended as {result.status.name.lower()} after {counts}")

    def close(self) -> None:
        if self._live is not None:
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
    gap = abs(progress.objective - progress.bound) / max(abs(progress.objective), 1.0)
    if math.isfinite(gap):
        parts.append(f"gap {gap:.2%}")
    return "  ".join(parts)
