"""The log and the files that modelling libraries expect a solver to leave."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TextIO, TypeAlias

from lpsolve import files
from lpsolve.display import counted, model_summary, result_summary
from lpsolve.errors import FileError
from lpsolve.events import Progress
from lpsolve.model import Model
from lpsolve.result import Result

FilePath: TypeAlias = str | os.PathLike[str]
SECONDS_BETWEEN_LINES = 2.0  # often enough to show life, and few enough to read


@dataclass
class Record:
    """Where one solve is recorded. The log goes to each stream, to `log_file` and to `text`."""

    streams: Sequence[TextIO] = ()
    log_file: FilePath | None = None
    model_file: FilePath | None = None
    solution_file: FilePath | None = None
    text: str = field(default="", init=False)
    _last_line: float = field(default=0.0, init=False)

    def keep_in(self, folder: FilePath) -> None:
        """Write the files that have no place yet into `folder`."""
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            raise FileError(f"cannot make the folder {folder}: {error.strerror}") from error
        self.log_file = self.log_file or os.path.join(folder, "solver.log")
        self.model_file = self.model_file or os.path.join(folder, "model.lp")
        self.solution_file = self.solution_file or os.path.join(folder, "solution.csv")

    def solve(self, model: Model, run: Callable[..., Result]) -> Result:
        """Record `run(on_progress=...)`, which solves `model`."""
        self._say(model_summary(model))
        if self.model_file is not None:
            files.write(model, self.model_file, "lp")
        result = run(on_progress=self._report)
        self._say(result_summary(result))
        if self.solution_file is not None:
            files.write_solution(result, self.solution_file, "csv")
        return result

    def _report(self, progress: Progress) -> None:
        if progress.seconds < self._last_line + SECONDS_BETWEEN_LINES:
            return
        self._last_line = progress.seconds
        facts = [counted(progress.iterations, "iteration"), counted(progress.nodes, "node")]
        values = {"objective": progress.objective, "bound": progress.bound}
        facts += [f"{name} {value:.9g}" for name, value in values.items() if math.isfinite(value)]
        self._say(f"After {progress.seconds:.0f} s: {', '.join(facts)}")

    def _say(self, line: str) -> None:
        for stream in self.streams:
            print(line, file=stream, flush=True)
        if self.log_file is not None:
            _write_log(self.log_file, "a" if self.text else "w", f"{line}\n")
        self.text += f"{line}\n"


def _write_log(path: FilePath, mode: str, text: str) -> None:
    """Closed after each line, so that the log of a long solve can be followed."""
    try:
        with open(path, mode, encoding="utf-8") as log:
            log.write(text)
    except OSError as error:
        raise FileError(f"cannot write the log {path}: {error.strerror or error}") from error
