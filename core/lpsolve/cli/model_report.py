"""Reports on the model itself, in lp_solve's layout: -plp and -S5, -S6, and -stat."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from lpsolve.cli.report import NAME_WIDTH, padded
from lpsolve.files.names import column_names, row_names
from lpsolve.files.numbers import INFINITE
from lpsolve.model import DEFAULT_OBJECTIVE_NAME, Floats, Model, RowKind
from lpsolve.options import Options

CELL_WIDTH = 8
LABEL_WIDTH = 9
EXTREMES_SHOWN = 5
EXTREME_WIDTH = 39
OPERATORS = {RowKind.AT_MOST: "<=", RowKind.AT_LEAST: ">=", RowKind.EQUAL: " ="}


def model_table(model: Model) -> Iterator[str]:
    yield f"Model name: {model.name}\n"
    yield _line("", column_names(model)) + "\n"
    yield _line("Maximize" if model.maximize else "Minimize", _spelled(model.objective)) + "\n"
    yield from _row_lines(model)
    yield _line("Type", ("Int" if each else "Real" for each in model.integer.tolist())) + "\n"
    yield _line("upbo", _spelled(model.column_upper)) + "\n"
    yield _line("lowbo", _spelled(model.column_lower)) + "\n"


def _row_lines(model: Model) -> Iterator[str]:
    matrix = model.matrix
    order = np.argsort(matrix.index, kind="stable")
    starts = np.searchsorted(matrix.index[order], np.arange(model.num_rows + 1)).tolist()
    columns = matrix.entry_columns()[order].tolist()
    entries = [_cell(text) for text in _spelled(matrix.value[order])]
    conditions = {i.row: f"  if {model.column_name(i.column)} = {i.when}" for i in model.indicators}
    zeros = [_cell("0")] * model.num_columns
    for row, name in enumerate(row_names(model)):
        cells = zeros.copy()
        for entry in range(starts[row], starts[row + 1]):
            cells[columns[entry]] = entries[entry]
        limits = _limits(model, row) + conditions.get(row, "")
        yield f"{padded(name, LABEL_WIDTH)} {''.join(cells)}{limits}\n"


def _limits(model: Model, row: int) -> str:
    lower, upper = float(model.row_lower[row]), float(model.row_upper[row])
    kind = RowKind.EQUAL if lower == upper else RowKind(model.row_kinds[row])
    if kind == RowKind.EQUAL and lower != upper:
        kind = RowKind.AT_MOST
    rhs, label, other = (
        (lower, "upbo", upper) if kind == RowKind.AT_LEAST else (upper, "lowbo", lower)
    )
    text = f"{OPERATORS[kind]} {min(max(rhs, -INFINITE), INFINITE) + 0.0:{CELL_WIDTH}g}"
    if kind != RowKind.EQUAL and math.isfinite(other):
        text += f"  {label} = {other + 0.0:{CELL_WIDTH}g}"
    return text


def _line(label: str, texts: Iterable[str]) -> str:
    return f"{label:{LABEL_WIDTH}} " + "".join(map(_cell, texts))


def _cell(text: str) -> str:
    return f"{text:>{CELL_WIDTH}} "


def _spelled(values: Floats) -> list[str]:
    return [f"{value:g}".replace("inf", "Inf") for value in (values + 0.0).tolist()]


def scale_table(model: Model, options: Options) -> Iterator[str]:
    """The factors that the chosen rule gives this model. The objective row is not scaled."""
    if options.scaling == "none":
        return
    from lpsolve.simplex.scaling import scale_factors

    objective = model.objective_name or DEFAULT_OBJECTIVE_NAME
    names = [objective, *row_names(model), *column_names(model)]
    factors = np.concatenate([[1.0], *scale_factors(model, options)])
    yield "\nScale factors:\n"
    for name, factor in zip(names, factors.tolist(), strict=True):
        yield f"{padded(name, NAME_WIDTH)} scaled at {factor:g}\n"


def statistics(model: Model) -> Iterator[str]:
    matrix, cells = model.matrix, model.num_rows * model.num_columns
    nonzeros = np.count_nonzero(matrix.value)
    members = {column for sos in model.sos for column in sos.columns}
    indicators = f"Indicators : {len(model.indicators)}\n" if model.indicators else ""
    yield (
        f"Constraints: {model.num_rows}\n"
        f"Variables  : {model.num_columns}\n"
        f"Integers   : {np.count_nonzero(model.integer)}\n"
        f"Semi-cont  : {np.count_nonzero(model.semicontinuous)}\n"
        f"SOS        : {len(members)}\n{indicators}"
        f"Non-zeros  : {nonzeros}\tdensity={100 * nonzeros / max(cells, 1):f}%\n"
        f"\nAbsolute Ranges:\n\n{'':7}{'Minima':{EXTREME_WIDTH}} Maxima\n"
    )
    columns = matrix.entry_columns()

    def entry_label(entry: int) -> str:
        return f"A({model.row_name(matrix.index[entry])}, {model.column_name(columns[entry])})"

    rhs = np.where(model.row_kinds == RowKind.AT_LEAST, model.row_lower, model.row_upper)
    rhs = np.clip(rhs, -INFINITE, INFINITE)
    yield from _extremes("Matrix Coeficients", matrix.value, entry_label)  # lp_solve's spelling
    yield from _extremes("Obj. Vector", model.objective, lambda j: f"c({model.column_name(j)})")
    yield from _extremes("RHS Vector", rhs, lambda i: f"b({model.row_name(i)})")


def _extremes(title: str, values: Floats, label: Callable[[int], str]) -> Iterator[str]:
    """The first entry of each of the smallest sizes, beside that of each of the largest."""
    sizes, firsts = np.unique(np.abs(values), return_index=True)
    places = firsts[sizes > 0]
    yield f"\n{title}:\n"
    for pair in zip(places[:EXTREMES_SHOWN].tolist(), places[::-1], strict=False):
        small, large = (f"{label(place)} = {values[place]:.8f}" for place in pair)
        yield f"{padded(small, EXTREME_WIDTH)} {large}\n"
