"""The program that loads a C XLI. It runs alone, so that a crash ends only this process.

    python child.py REQUEST REPLY

Both files are JSON. A model is an object with the keys of `_extract_model`. This script imports
nothing but the standard library, and calls only liblpsolve55's documented functions, in which
rows and columns count from 1 and row 0 is the objective.
"""

from __future__ import annotations

import ctypes
import json
import math
import os
import resource
import sys
from collections.abc import Sequence
from ctypes import c_char_p, c_double, c_int, c_ubyte, c_void_p
from pathlib import Path
from typing import Any

AT_MOST, AT_LEAST, EQUAL = 1, 2, 3
# The library then reports errors and warnings, as lp_solve does by default.
VERBOSITY = 3
XLI_FUNCTIONS = ("xli_compatible", "xli_name", "xli_readmodel", "xli_writemodel")


class BridgeError(Exception):
    """A reason to tell the user."""


class CProblem:
    """One `lprec`. Python floats, ints, strings and None become the C arguments they suggest."""

    def __init__(self, library: ctypes.CDLL, handle: int) -> None:
        self.library = library
        self.handle = c_void_p(handle)
        self.infinity = self.call(c_double, "get_infinite")

    def call(self, result_type: type, function_name: str, *arguments: object) -> Any:
        function = getattr(self.library, function_name)
        function.restype = result_type
        return function(self.handle, *map(self._to_c, arguments))

    def do(self, function_name: str, *arguments: object) -> None:
        if not self.call(c_ubyte, function_name, *arguments):
            raise BridgeError(f"liblpsolve55 refused the model in {function_name}")

    def number(self, function_name: str, index: int) -> float:
        value: float = self.call(c_double, function_name, index)
        return math.copysign(math.inf, value) if abs(value) >= self.infinity else value

    def text(self, function_name: str, *arguments: int) -> str:
        raw: bytes = self.call(c_char_p, function_name, *arguments) or b""
        try:
            return raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", "replace")

    def _to_c(self, value: object) -> object:
        if isinstance(value, float):
            return c_double(max(-self.infinity, min(value, self.infinity)))
        return os.fsencode(value) if isinstance(value, str) else value


def _ints(values: Sequence[int]) -> ctypes.Array[c_int]:
    return (c_int * len(values))(*values)


def _doubles(values: Sequence[float]) -> ctypes.Array[c_double]:
    return (c_double * len(values))(*values)


def _extract_model(problem: CProblem, scratch: Path) -> dict[str, Any]:
    rows = range(1, problem.call(c_int, "get_Nrows") + 1)
    columns = range(1, problem.call(c_int, "get_Ncolumns") + 1)
    kinds = [problem.call(c_int, "get_constr_type", row) for row in rows]
    bounds = [_row_bounds(problem, row, kind) for row, kind in zip(rows, kinds, strict=True)]
    return {
        "name": problem.text("get_lp_name"),
        "maximize": bool(problem.call(c_ubyte, "is_maxim")),
        "objective_name": problem.text("get_row_name", 0),
        "objective_constant": problem.number("get_rh", 0),
        "row_names": [problem.text("get_row_name", row) for row in rows],
        "row_kinds": [kind or AT_MOST for kind in kinds],
        "row_lower": [lower for lower, _ in bounds],
        "row_upper": [upper for _, upper in bounds],
        "column_names": [problem.text("get_col_name", column) for column in columns],
        "column_lower": [problem.number("get_lowbo", column) for column in columns],
        "column_upper": [problem.number("get_upbo", column) for column in columns],
        "integer": [problem.call(c_ubyte, "is_int", column) for column in columns],
        "semicontinuous": [problem.call(c_ubyte, "is_semicont", column) for column in columns],
        **_extract_entries(problem, len(rows), columns),
        "sos": _extract_sets(problem, columns, scratch),  # last, as it switches the names off
    }


def _row_bounds(problem: CProblem, row: int, kind: int) -> tuple[float, float]:
    side, width = problem.number("get_rh", row), abs(problem.number("get_rh_range", row))
    if kind == AT_LEAST:
        return side, side + width if math.isfinite(width) else math.inf
    return side - width if math.isfinite(width) else -math.inf, side


def _extract_entries(problem: CProblem, num_rows: int, columns: range) -> dict[str, Any]:
    objective = [0.0] * len(columns)
    start, index, value = [0], [], []
    found_rows, found_values = _ints([0] * (num_rows + 1)), _doubles([0.0] * (num_rows + 1))
    for column in columns:
        for k in range(problem.call(c_int, "get_columnex", column, found_values, found_rows)):
            if found_rows[k] == 0:
                objective[column - 1] = found_values[k]
            else:
                index.append(found_rows[k] - 1)
                value.append(found_values[k])
        start.append(len(index))
    return {"objective": objective, "start": start, "index": index, "value": value}


def _extract_sets(problem: CProblem, columns: range, scratch: Path) -> list[dict[str, Any]]:
    """The library has no function that lists the sets, but its MPS writer shows them."""
    if not any(problem.call(c_ubyte, "is_SOS_var", column) for column in columns):
        return []
    problem.call(c_int, "set_use_names", False, False)
    problem.do("write_freemps", str(scratch))
    sets: list[dict[str, Any]] = []
    for line in scratch.read_text(errors="replace").partition("\nSOS\n")[2].splitlines():
        words = line.split()
        if len(words) == 4 and words[1] == "SOS":
            order, priority = int(words[0][1:]), int(float(words[3]))
            sets.append({"name": words[2], "order": order, "priority": priority})
            sets[-1].update(columns=[], weights=[])
        elif len(words) == 3:
            sets[-1]["columns"].append(int(words[1][1:]) - 1)
            sets[-1]["weights"].append(float(words[2]))
    return sets


def _insert_rows(problem: CProblem, model: dict[str, Any]) -> None:
    rows = zip(model["row_lower"], model["row_upper"], model["row_kinds"], strict=True)
    for row, (lower, upper, kind) in enumerate(rows, 1):
        if lower > upper:
            raise BridgeError(f"lp_solve cannot hold the crossed bounds of row {row}")
        if lower == upper:
            kind = EQUAL
        elif math.isinf(lower) != math.isinf(upper) or kind == EQUAL:
            kind = AT_LEAST if math.isinf(upper) else AT_MOST
        problem.do("set_constr_type", row, kind)
        problem.do("set_rh", row, lower if kind == AT_LEAST else upper)
        if kind != EQUAL and math.isfinite(upper - lower):
            problem.do("set_rh_range", row, upper - lower)
    for row, name in enumerate([model["objective_name"], *model["row_names"]]):
        if name:
            problem.do("set_row_name", row, name)


def _insert_columns(problem: CProblem, model: dict[str, Any]) -> None:
    for j, cost in enumerate(model["objective"]):
        entries = slice(model["start"][j], model["start"][j + 1])
        pairs = sorted(zip(model["index"][entries], model["value"][entries], strict=True))
        rows = _ints([0, *(row + 1 for row, _ in pairs)])
        values = _doubles([cost, *(value for _, value in pairs)])
        problem.do("add_columnex", len(rows), values, rows)
        problem.do("set_lowbo", j + 1, model["column_lower"][j])
        problem.do("set_upbo", j + 1, model["column_upper"][j])
        problem.do("set_int", j + 1, model["integer"][j])
        problem.do("set_semicont", j + 1, model["semicontinuous"][j])
    for column, name in enumerate(model["column_names"], 1):
        if name:
            problem.do("set_col_name", column, name)


def _insert_model(problem: CProblem, model: dict[str, Any]) -> None:
    _insert_rows(problem, model)
    _insert_columns(problem, model)
    problem.do("set_lp_name", model["name"])
    if model["maximize"]:
        problem.call(c_int, "set_maxim")
    problem.do("set_rh", 0, model["objective_constant"])
    for sos in model["sos"]:
        members = _ints([column + 1 for column in sos["columns"]])
        header = (sos["name"], sos["order"], sos["priority"], len(members))
        problem.call(c_int, "add_SOS", *header, members, _doubles(sos["weights"]))


def _load_libraries(request: dict[str, Any]) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(request["lpsolve55"], ctypes.RTLD_GLOBAL)
        xli = ctypes.CDLL(request["xli"])
    except OSError as error:
        raise BridgeError(f"cannot be loaded: {error}") from error
    missing = [name for name in XLI_FUNCTIONS if not hasattr(xli, name)]
    if missing:
        raise BridgeError(f"is not an XLI: it lacks {', '.join(missing)}")
    library.make_lp.restype = library.read_XLI.restype = c_void_p
    return library


def _serve(request: dict[str, Any], scratch: Path) -> dict[str, Any]:
    library = _load_libraries(request)
    model = request.get("model")
    problem = CProblem(library, library.make_lp(len(model["row_lower"]) if model else 0, 0))
    if not problem.call(c_ubyte, "set_XLI", request["xli"]):
        raise BridgeError(f"was built for another version of lp_solve than {request['lpsolve55']}")
    if model:
        _insert_model(problem, model)
        written = problem.call(c_ubyte, "write_XLI", request["file"], request["options"], False)
        return {"done": bool(written)}
    words = (request[key] for key in ("xli", "file", "data", "options"))
    handle = library.read_XLI(
        *(None if word is None else os.fsencode(word) for word in words), VERBOSITY
    )
    if not handle:
        return {"done": False}
    return {"done": True, "model": _extract_model(CProblem(library, handle), scratch)}


def main(request_path: Path, reply_path: Path) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash leaves no file behind
    try:
        reply = _serve(json.loads(request_path.read_bytes()), reply_path.with_suffix(".mps"))
    except BridgeError as failure:
        reply = {"failure": str(failure)}
    reply_path.write_text(json.dumps(reply))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
