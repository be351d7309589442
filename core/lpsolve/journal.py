"""The course of one solve: who is at work, how many nodes are open, and the table of -v4."""

from __future__ import annotations

import contextlib
import logging
import math
from collections.abc import Callable, Iterator

from lpsolve.events import Progress
from lpsolve.ledger import Ledger
from lpsolve.result import Result

STEPS_VERBOSITY, DETAILS_VERBOSITY = 4, 5  # the levels of -v that log them
SECONDS_BETWEEN_ROWS = 1.0
TREE = "tree"  # the source of a solution that nobody else is credited with
# Each column's title and width. A row ends with what it was written for.
SEARCH_COLUMNS = {
    "Time": 8,
    "Iterations": 11,
    "Nodes": 9,
    "Open": 8,
    "Incumbent": 16,
    "Bound": 16,
    "Gap": 8,
}
LP_COLUMNS = {"Time": 8, "Iterations": 11, "Objective": 16}
LARGEST_GAP = 9.99  # a larger one tells nothing, and would not fit its column
logger = logging.getLogger("lpsolve")


class Journal(Ledger):
    """A ledger that also follows the solve as it goes. It logs nothing before `open_table`."""

    def __init__(self) -> None:
        super().__init__()
        self.source = TREE  # of a solution that is found now
        self.count_open_nodes: Callable[[], int] | None = None  # set while there is a tree
        self._columns: dict[str, int] = {}
        self._has_heading = False
        self._next_row = SECONDS_BETWEEN_ROWS
        self._solutions = 0
        self._last_solution = ""

    @contextlib.contextmanager
    def crediting(self, source: str) -> Iterator[None]:
        """The outermost credit holds: a heuristic answers for the searches that it starts."""
        before = self.source
        self.source = source if before == TREE else before
        try:
            yield
        finally:
            self.source = before

    def open_nodes(self) -> int:
        return 0 if self.count_open_nodes is None else self.count_open_nodes()

    def open_table(self, is_search: bool) -> None:
        self._columns = SEARCH_COLUMNS if is_search else LP_COLUMNS

    @property
    def has_table(self) -> bool:
        return bool(self._columns)

    def note_progress(self, progress: Progress) -> None:
        if progress.seconds >= self._next_row:
            self.write_row(progress, progress.phase)

    def note_solution(self, progress: Progress) -> None:
        self._solutions += 1
        self._last_solution = f"from {self.source} at {progress.seconds:.2f} s"
        self.write_row(progress, f"* {self.source}")

    def write_row(self, progress: Progress, event: str) -> None:
        if not self._columns:
            return
        if not self._has_heading:
            self._has_heading = True
            self._write({title: title for title in self._columns}, "Event")
        self._next_row = progress.seconds + SECONDS_BETWEEN_ROWS
        cells = {
            "Time": f"{progress.seconds:.2f}",
            "Iterations": str(progress.iterations),
            "Nodes": str(progress.nodes),
            "Open": str(progress.open_nodes),
            "Bound": _number(progress.bound),
            "Gap": _share(progress.gap),
        }
        objective = _number(progress.objective)
        self._write(cells | {"Incumbent": objective, "Objective": objective}, event)

    def closing_line(self, result: Result, is_interrupted: bool) -> str:
        """What the summary of a result leaves out."""
        facts = [f"Time: {result.seconds:.2f} s"]
        if result.limit is not None:
            facts.append(f"stopped by the {result.limit.replace('_', ' ')}")
        elif is_interrupted:
            facts.append("interrupted")
        if self._columns is SEARCH_COLUMNS and math.isfinite(result.best_bound):
            facts.append(f"bound {_number(result.best_bound)}")
        if self._solutions:
            facts.append(f"solutions found: {self._solutions}, the last {self._last_solution}")
        return "; ".join(facts)

    def _write(self, cells: dict[str, str], event: str) -> None:
        line = " ".join(cells[title].rjust(width) for title, width in self._columns.items())
        logger.info("%s  %s", line, event)


def _number(value: float) -> str:
    return f"{value + 0.0:.10g}" if math.isfinite(value) else "-"


def _share(gap: float) -> str:
    if not math.isfinite(gap):
        return "-"
    return f"{gap:.2%}" if gap <= LARGEST_GAP else f">{LARGEST_GAP:.0%}"
