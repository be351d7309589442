"""Reads the model that the flags name, and writes the conversions that they ask for."""

from __future__ import annotations

import sys
from dataclasses import replace

from lpsolve import files
from lpsolve.cli import console
from lpsolve.errors import FileError, OptionError
from lpsolve.files.messages import quoted
from lpsolve.files.source import PathOrFile
from lpsolve.flags.request import Request
from lpsolve.flags.settings import split
from lpsolve.model import Model, default_column_name, default_row_name


def named_models(job: Request) -> list[str]:
    return [*(job.read_xli or ())[1:], *job.files]


def read_input(job: Request) -> Model:
    """The one model of a plain run: from -rxli, a named file, or stdin."""
    paths = named_models(job)
    if len(paths) > 1:
        raise OptionError(f"expected one model, not both {quoted(paths[0])} and {quoted(paths[1])}")
    if paths and paths[0] not in ("", "-"):
        return read_model(job, paths[0], "lp")
    if sys.stdin is None:
        raise FileError("no model file is named, and stdin is closed")
    if console.is_terminal(sys.stdin):
        console.tell("Reading a model from the keyboard; end it with Ctrl-D. -h lists the options.")
    return read_model(job, getattr(sys.stdin, "buffer", sys.stdin), "lp")


def read_model(job: Request, file: PathOrFile, default_format: str | None = None) -> Model:
    """Read a file as the flags say. With no format from either, its suffix decides."""
    switches = ["-mps_ibm"] * job.ibm_mps + ["-mps_negobjconst"] * job.negate_constant
    format = job.format
    if job.free_mps and format in (None, "mps"):
        format = "fmps"
    elif switches and format is None and job.read_xli is None:
        format = "mps"
    if job.read_xli is not None:
        if format is not None:
            raise OptionError("-rxli cannot be combined with -lp, -mps or -fmps")
        format = job.read_xli[0]
    options = [*switches * (format != "lp"), *split(job.read_xli_options)]
    model = files.read(file, format or default_format, options=options, data=job.read_xli_data)
    if job.maximize is not None:
        model = replace(model, maximize=job.maximize)
    if job.no_names or job.no_row_names:
        # As in lp_solve, a row that had a label still has one in a written model.
        labels = [name and default_row_name(row) for row, name in enumerate(model.row_names)]
        model = replace(model, row_names=labels, objective_name="")
    if job.no_names or job.no_column_names:
        columns = map(model.column_index, model.open_integers)
        open_integers = tuple(map(default_column_name, columns))
        model = replace(model, column_names=(), open_integers=open_integers)
    return model


def write_model(job: Request, model: Model) -> None:
    if job.print_model:
        from lpsolve.cli.model_report import model_table

        console.show(model_table(model))
    for format, path in (
        ("lp", job.write_lp),
        ("mps", job.write_mps),
        ("fmps", job.write_free_mps),
    ):
        if path is not None:
            files.write(model, path, format)
    if job.write_xli is not None:
        format, path = job.write_xli
        files.write(model, path, format, options=job.write_xli_options)
