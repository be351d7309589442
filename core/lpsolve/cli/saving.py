"""--save: keeps the best solution so far in a file, from which --start can go on."""

from __future__ import annotations

import os

import numpy as np

from lpsolve import files
from lpsolve.cli import console
from lpsolve.errors import FileError
from lpsolve.events import Incumbent
from lpsolve.files.json_solution import json_pieces, solution_document
from lpsolve.files.output import write_text
from lpsolve.files.source import PACKED_SUFFIXES
from lpsolve.model import Model
from lpsolve.result import Result, Status

CSV_SUFFIXES = tuple(f".csv{packed}" for packed in ("", *PACKED_SUFFIXES))


def check_can_write(path: str) -> None:
    """Fail before a long solve, not after it."""
    folder = os.path.dirname(path) or "."
    if not os.path.isdir(folder):
        raise FileError(f"cannot write {path}: its folder does not exist")
    if os.path.isdir(path) or not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise FileError(f"cannot write {path}: it is a folder, or read-only")


class Saver:
    def __init__(self, path: str, model: Model) -> None:
        self._path = path
        self._model = model
        self._sign = -1.0 if model.maximize else 1.0
        self._saved = np.inf  # the objective in the file, as that of a minimisation
        self._has_warned = False

    def on_incumbent(self, incumbent: Incumbent) -> None:
        """A full disk does not end the search: the next solution may find room."""
        if self._sign * incumbent.objective >= self._saved:
            return  # a second search, after a failed check, begins with poor solutions
        try:
            self.save(self._as_result(incumbent))
            self._saved = self._sign * incumbent.objective
        except FileError as error:
            if not self._has_warned:
                console.logger.warning("warning: %s; the search goes on", error)
            self._has_warned = True

    def save(self, result: Result) -> None:
        """The file is replaced in one step, and never by a result that has no solution."""
        if not result.has_solution:
            return
        if self._path.lower().endswith(CSV_SUFFIXES):
            files.write_solution(result, self._path)
        else:
            write_text(self._path, json_pieces(solution_document(result)))

    def _as_result(self, incumbent: Incumbent) -> Result:
        return Result(
            model=self._model,
            status=Status.SUBOPTIMAL,
            objective=incumbent.objective,
            x=incumbent.x,
            row_values=self._model.matrix.times(incumbent.x),
            duals=np.empty(0),
            reduced_costs=np.empty(0),
            basis=None,
            best_bound=incumbent.bound,
            iterations=0,
            nodes=incumbent.nodes,
            seconds=incumbent.seconds,
        )
