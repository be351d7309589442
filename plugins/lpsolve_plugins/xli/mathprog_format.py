"""xli_MathProg. GLPK's translator builds the model, lpsolve solves it, and the translator reports.

mathprog_process  starts the translator, and turns its messages into ours
mathprog_child    the translator's process
mathprog_writer   a model as MathProg, which needs no GLPK
"""

from __future__ import annotations

import importlib.util
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from lpsolve.errors import LpSolveError, ModelError, PluginError
from lpsolve.files.numbers import as_lower_bounds, as_upper_bounds
from lpsolve.files.switches import switches
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.interfaces.libraries import find_library
from lpsolve.interfaces.reporting import ReportingModel
from lpsolve.model import Bytes, Floats, Model, row_kinds_from_bounds
from lpsolve.result import BasisStatus, Result
from lpsolve_plugins.xli.algebra_reader import matrix_of
from lpsolve_plugins.xli.mathprog_process import TranslatorProcess
from lpsolve_plugins.xli.mathprog_writer import MathProgWriter

NO_TRANSLATOR = (
    "reading MathProg needs GLPK's translator, which is under the GPL and so is optional. Run "
    '`pip install swiglpk`, or `pip install ".[mathprog]"` in the checkout of lpsolve'
)
_STATUS_LETTERS = {
    BasisStatus.BASIC: "b",
    BasisStatus.AT_LOWER: "l",
    BasisStatus.AT_UPPER: "u",
    BasisStatus.AT_ZERO: "f",
}


class MathProgFormat(Format):
    def read(self, source: Source, context: FormatContext) -> Model:
        swiglpk = importlib.util.find_spec("swiglpk")
        if swiglpk is None or swiglpk.origin is None:
            return _original_xli().read(source, context)
        switches(replace(context, data=None), "xli_MathProg")
        process = TranslatorProcess(Path(swiglpk.origin).parents[1], source, context.data)
        problem = process.translate(context.warn)
        # GLPK keeps the objective as a row too.
        name = problem["objective_name"]
        objective_row = problem["row_names"].index(name) if name else None
        report = _Report(process, problem, objective_row)
        if not re.search(rb"\bsolve\b", source.data):
            report.end_early()
        return ReportingModel(
            name=Path(source.name).name.partition(".")[0].strip("<>"),
            report=report,
            **_fields(problem, objective_row),
        )

    def write(self, model: Model, context: FormatContext) -> Iterator[str]:
        switches(context, "xli_MathProg")
        return MathProgWriter(model, context).pieces()


def _original_xli() -> Format:
    """Whoever has lp_solve's own library of this name can do without swiglpk."""
    library = find_library("libxli_MathProg.so")
    if library is None:
        raise PluginError(NO_TRANSLATOR)
    from lpsolve_plugins.c_xli.format import CLibraryFormat

    return CLibraryFormat(library)


def _fields(problem: dict[str, Any], objective_row: int | None) -> dict[str, Any]:
    lengths, columns, values = problem["entries"]
    is_kept = np.arange(len(lengths)) != objective_row
    entry_is_kept = np.repeat(is_kept, lengths)
    rows = np.repeat(np.cumsum(is_kept) - 1, lengths)
    entries = (each[entry_is_kept] for each in (rows, np.array(columns) - 1, np.array(values)))
    lower = as_lower_bounds(np.array(problem["row_lower"])[is_kept])
    upper = as_upper_bounds(np.array(problem["row_upper"])[is_kept])
    costs = np.array(problem["objective"])
    return {
        "objective": costs,
        "objective_constant": problem["objective_constant"],
        "objective_name": _mended(problem["objective_name"] or ""),
        "maximize": problem["maximize"],
        "matrix": matrix_of((len(lower), len(costs)), *entries),
        "row_lower": lower,
        "row_upper": upper,
        "row_kinds": row_kinds_from_bounds(lower, upper),
        "row_names": tuple(map(_mended, itertools.compress(problem["row_names"], is_kept))),
        "column_lower": as_lower_bounds(np.array(problem["column_lower"])),
        "column_upper": as_upper_bounds(np.array(problem["column_upper"])),
        "integer": np.array(problem["integer"], bool),
        "semicontinuous": np.zeros(len(costs), bool),
        "column_names": tuple(map(_mended, problem["column_names"])),
    }


def _mended(name: str) -> str:
    """GLPK cuts a long name short, even within a character."""
    return name.encode(errors="ignore").decode()


class _Report:
    """Runs the statements after `solve`, in the process that ran those before it."""

    def __init__(
        self, process: TranslatorProcess, problem: dict[str, Any], objective_row: int | None
    ) -> None:
        self._process: TranslatorProcess | None = process
        self._printed: str | None = None  # if nothing is left to run
        self._objective_row = objective_row
        self._shape = (
            len(problem["row_names"]) - (objective_row is not None),
            len(problem["objective"]),
        )

    def end_early(self) -> None:
        self._printed = self(None)

    def __call__(self, result: Result | None) -> str:
        if self._printed is not None:
            return self._printed
        if self._process is None:
            raise LpSolveError(
                "a copy of a MathProg model cannot report; use the one that was read"
            )
        solution = self._solution(result) if result and result.has_solution else None
        return self._process.finish(solution)

    def __getstate__(self) -> dict[str, Any]:
        """A model may be pickled, as for another core. The process stays with the original."""
        return self.__dict__ | {"_process": None}

    def _solution(self, result: Result) -> str:
        """In the format of glp_read_sol. Every number is exact."""
        model, basis = result.model, result.basis
        if (model.num_rows, model.num_columns) != self._shape:
            raise ModelError("this result has other rows or columns than the MathProg model")
        rows = _lines(basis.rows if basis else None, result.row_values, result.duals)
        columns = _lines(basis.columns if basis else None, result.x, result.reduced_costs)
        if self._objective_row is not None:
            rows.insert(self._objective_row, f"b {float(model.objective @ result.x)!r} 0")
        return "".join(
            [
                f"s bas {len(rows)} {len(columns)} f f {float(result.objective)!r}\n",
                *(f"i {number} {line}\n" for number, line in enumerate(rows, 1)),
                *(f"j {number} {line}\n" for number, line in enumerate(columns, 1)),
                "e o f\n",
            ]
        )


def _lines(statuses: Bytes | None, values: Floats, duals: Floats) -> list[str]:
    """Where the result has no basis all is basic, and where it has no duals they are zero."""
    count = len(values)
    letters = ["b"] * count if statuses is None else [_STATUS_LETTERS[s] for s in statuses.tolist()]
    known = duals.tolist() if len(duals) else [0] * count
    return [f"{s} {v!r} {d!r}" for s, v, d in zip(letters, values.tolist(), known, strict=True)]
