"""A `Format` that stands for a C XLI library.

Such a library reads and writes lp_solve's private structures, so it needs lp_solve itself. A child
process loads both, and the model crosses as data. liblpsolve55 never solves anything for us.
"""

from __future__ import annotations

import dataclasses
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from lpsolve.errors import FileError, ParseError, PluginError
from lpsolve.files.messages import printable
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.interfaces.libraries import find_library, user_folders
from lpsolve.model import Matrix, Model, SosSet
from lpsolve.result import Result

LIBRARY = "liblpsolve55.so"
ARRAYS = {
    "objective": np.float64,
    "row_lower": np.float64,
    "row_upper": np.float64,
    "row_kinds": np.int8,
    "column_lower": np.float64,
    "column_upper": np.float64,
    "integer": np.bool_,
    "semicontinuous": np.bool_,
}
MATRIX_ARRAYS = {"start": np.int32, "index": np.int32, "value": np.float64}
PLAIN_FIELDS = ("name", "maximize", "objective_name", "objective_constant")
NAME_FIELDS = ("row_names", "column_names")
# What a library prints last is most likely to say what went wrong.
SHOWN_OUTPUT_LINES = 20
LOADED_NOTICE = "set_XLI: Successfully loaded"


class CLibraryFormat(Format):
    def __init__(self, path: Path) -> None:
        self.path = path

    def read(self, source: Source, context: FormatContext) -> Model:
        """For input that is no plain file, such as a pipe: the library is given a copy."""
        with tempfile.TemporaryDirectory() as folder:
            file = _copy_of(source, Path(folder, "model"))
            data = _copy_of(context.data, Path(folder, "data")) if context.data else None
            return self._read(file, data, context, source.name)

    def read_path(self, file: str, data: str | None, context: FormatContext) -> Model:
        """Let the library open the user's files, which may be binary, or refer to others."""
        return self._read(file, data, context, file)

    def write(self, model: Model, context: FormatContext) -> Iterable[str]:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "model")
            reply, output = self._call({"file": str(file), "model": _to_plain(model)}, context)
            if not reply["done"] or not file.exists():
                raise FileError(f"{self.path.name} could not write the model{output}")
            return [file.read_bytes().decode(errors="surrogateescape")]

    def write_solution(self, result: Result, context: FormatContext) -> Iterable[str]:
        raise PluginError(
            f"{self.path.name} is a C library, which can write only a solution that lp_solve "
            "itself has found. Use xli_json or xli_csv, or write the format in Python"
        )

    def _read(self, file: str, data: str | None, context: FormatContext, name: str) -> Model:
        reply, output = self._call({"file": file, "data": data}, context)
        if not reply["done"]:
            raise ParseError(f"{self.path.name} could not read the model{output}", name)
        return _from_plain(reply["model"])

    def _call(self, request: dict[str, Any], context: FormatContext) -> tuple[dict[str, Any], str]:
        """The child's reply, and what it printed, ready to follow a message."""
        library = self._find_lpsolve55()
        request |= {"xli": str(self.path), "lpsolve55": str(library)}
        request["options"] = " ".join(context.options)
        with tempfile.TemporaryDirectory() as folder:
            request_file, reply_file = Path(folder, "request"), Path(folder, "reply")
            request_file.write_text(json.dumps(request))
            child = _run_child(request_file, reply_file)
            output = _indented(child.stdout)
            if child.returncode or not reply_file.exists():
                raise PluginError(f"{self.path} {_describe_end(child.returncode, library)}{output}")
            reply = json.loads(reply_file.read_bytes())
        if "failure" in reply:
            raise PluginError(f"{self.path}: {reply['failure']}{output}")
        if reply["done"] and output:
            context.warn(f"{self.path.name} says:{output}", 0)
        return reply, output

    def _find_lpsolve55(self) -> Path:
        """One that lies beside the XLI is likeliest to be the version that it was built for."""
        beside = (path.with_name(LIBRARY) for path in (self.path.absolute(), self.path.resolve()))
        library = next(filter(Path.is_file, beside), None) or find_library(LIBRARY)
        if library is None:
            raise PluginError(
                f"{self.path} is a C library that runs only inside lp_solve 5.5, and {LIBRARY} "
                "was not found. Install it (Debian: lp-solve), or add its folder to LD_LIBRARY_PATH"
            )
        return library


def _run_child(request_file: Path, reply_file: Path) -> subprocess.CompletedProcess[bytes]:
    script = Path(__file__).with_name("child.py")
    return subprocess.run(
        [sys.executable, "-I", "-S", script, request_file, reply_file],
        env=os.environ | {"LD_LIBRARY_PATH": ":".join(user_folders())},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,  # our own stdout is parsed by programs
        stderr=subprocess.STDOUT,
        check=False,
    )


def _indented(output: bytes) -> str:
    lines = output.decode(errors="replace").splitlines()
    lines = [line for line in lines if line.strip() and not line.startswith(LOADED_NOTICE)]
    return "".join(f"\n  {printable(line)}" for line in lines[-SHOWN_OUTPUT_LINES:])


def _describe_end(code: int, library: Path) -> str:
    if code < 0:
        return (
            f"crashed: {signal.strsignal(-code)}. It ran with {library}, and the likely cause is "
            f"that it was built for another version of lp_solve. Put the {LIBRARY} of its own "
            "version in the same folder as the XLI"
        )
    return f"ended its process with exit code {code}"


def _copy_of(source: Source, folder: Path) -> str:
    """Keeps the file's name, as some libraries go by its suffix."""
    folder.mkdir()
    path = folder / (Path(source.name).name.removesuffix(".gz") or "input")
    path.write_bytes(source.data)
    return str(path)


def _to_plain(model: Model) -> dict[str, Any]:
    return {
        **{field: getattr(model, field).tolist() for field in ARRAYS},
        **{field: getattr(model.matrix, field).tolist() for field in MATRIX_ARRAYS},
        **{field: getattr(model, field) for field in PLAIN_FIELDS},
        **{field: list(getattr(model, field)) for field in NAME_FIELDS},
        "objective_constant": float(model.objective_constant),
        "sos": [dataclasses.asdict(sos) for sos in model.sos],
    }


def _from_plain(plain: dict[str, Any]) -> Model:
    fields: dict[str, Any] = {field: plain[field] for field in PLAIN_FIELDS + NAME_FIELDS}
    fields |= {field: np.array(plain[field], dtype) for field, dtype in ARRAYS.items()}
    entries: list[Any] = [np.array(plain[field], dtype) for field, dtype in MATRIX_ARRAYS.items()]
    sets = tuple(
        SosSet(**sos | {"columns": tuple(sos["columns"]), "weights": tuple(sos["weights"])})
        for sos in plain["sos"]
    )
    return Model(matrix=Matrix(len(plain["row_lower"]), *entries), sos=sets, **fields)
