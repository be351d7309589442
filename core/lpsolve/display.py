"""Models and results as people read them: in a sentence, in LP syntax, and in a notebook."""

from __future__ import annotations

import html
import math
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model
    from lpsolve.result import Result, Work

TABLE_ROWS = 20
SHOWN_TERMS = 8


def number_text(value: float) -> str:
    """The shortest text that reads back as `value`."""
    return repr(float(value) + 0.0).removesuffix(".0")


def linear_text(terms: Iterable[tuple[str, float]], constant: float = 0.0) -> str:
    """Such as "3 x - y + 2", from names and coefficients."""
    parts = [(w, name if abs(w) == 1 else f"{number_text(abs(w))} {name}") for name, w in terms]
    if constant or not parts:
        parts.append((constant, number_text(abs(constant))))
    text = " ".join(f"{'-' if weight < 0 else '+'} {part}" for weight, part in parts)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def relation_text(left: str, lower: float, upper: float) -> str:
    if lower == upper:
        return f"{left} = {number_text(upper)}"
    if lower == -math.inf:
        return f"{left} <= {number_text(upper)}"
    if upper == math.inf:
        return f"{left} >= {number_text(lower)}"
    return f"{number_text(lower)} <= {left} <= {number_text(upper)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def model_summary(model: Model) -> str:
    facts = [
        "maximise" if model.maximize else "minimise",
        counted(model.num_rows, "row"),
        counted(model.num_columns, "column"),
        counted(model.num_nonzeros, "nonzero"),
    ]
    discrete = {
        "integer": model.integer.sum(),
        "semi-continuous": model.semicontinuous.sum(),
        "SOS": len(model.sos),
    }
    facts += [f"{count} {kind}" for kind, count in discrete.items() if count]
    if model.indicators:
        facts.append(counted(len(model.indicators), "indicator"))
    return f"Model{f' {model.name!r}' if model.name else ''}: {', '.join(facts)}"


def work_table(work: Iterable[Work]) -> list[str]:
    """The lines of a table, of what was called at all."""
    cells = [
        (each.kind, each.name, str(each.calls), f"{each.seconds:.3f}", str(each.successes))
        for each in work
        if each.calls
    ]
    rows = [("Work", "", "calls", "seconds", "successes"), *cells] if cells else []
    width = max((len(row[1]) for row in rows), default=0)
    return ["{:19}{:{width}}{:>10}{:>10}{:>11}".format(*row, width=width) for row in rows]


def result_summary(result: Result) -> str:
    facts = [result.status.name]
    if result.has_solution:
        facts.append(f"objective {result.objective:.12g}")
        if result.gap > 1e-9:
            facts.append(f"gap {result.gap:.3g}")
    facts.append(counted(result.iterations, "iteration"))
    if result.nodes:
        facts.append(counted(result.nodes, "node"))
    return f"Result: {', '.join(filter(None, [*facts, result.message]))}"


def model_html(model: Model) -> str:
    def kind(j: int) -> str:
        marks = {"integer": model.integer[j], "semi-continuous": model.semicontinuous[j]}
        return ", ".join(mark for mark, holds in marks.items() if holds)

    columns = {
        "column": model.column_name,
        "cost": _cell(model.objective),
        "lower": _cell(model.column_lower),
        "upper": _cell(model.column_upper),
        "kind": kind,
    }
    texts = row_texts(model, min(model.num_rows, TABLE_ROWS), SHOWN_TERMS)
    rows = {"row": model.row_name, "constraint": lambda row: texts[row]}
    tables = _table(columns, model.num_columns) + _table(rows, model.num_rows)
    return f"<div><b>{html.escape(model_summary(model))}</b>{tables}</div>"


def result_html(result: Result) -> str:
    columns = {"column": result.model.column_name, "value": _cell(result.x)}
    rows = {"row": result.model.row_name, "value": _cell(result.row_values)}
    if len(result.reduced_costs):
        columns["reduced cost"], rows["dual"] = _cell(result.reduced_costs), _cell(result.duals)
    tables = _table(columns, len(result.x)) + _table(rows, len(result.row_values))
    return f"<div><b>{html.escape(result_summary(result))}</b>{tables}</div>"


def row_texts(model: Model, num_rows: int, most_terms: int | None = None) -> list[str]:
    """The first rows in LP syntax, without their names. An indicator is written as in CPLEX LP."""
    conditions = condition_texts(model, model.column_name)
    matrix = model.matrix
    entries = np.flatnonzero(matrix.index < num_rows)
    entries = entries[np.argsort(matrix.index[entries], kind="stable")]
    ends = matrix.index[entries].searchsorted(np.arange(num_rows + 1))
    columns = matrix.entry_columns()
    texts = []
    for row in range(num_rows):
        own = entries[ends[row] : ends[row + 1]]
        shown = own[:most_terms]
        names = map(model.column_name, columns[shown])
        left = linear_text(zip(names, matrix.value[shown], strict=True))
        left += " + ..." if len(shown) < len(own) else ""
        relation = relation_text(left, model.row_lower[row], model.row_upper[row])
        texts.append(f"{conditions[row]} {relation}" if row in conditions else relation)
    return texts


def condition_texts(model: Model, column_name: Callable[[int], str]) -> dict[int, str]:
    """Such as "b = 1 ->", for each row that has an indicator."""
    return {i.row: f"{column_name(i.column)} = {int(i.when)} ->" for i in model.indicators}


def _cell(values: Floats) -> Callable[[int], str]:
    return lambda index: f"{values[index]:.12g}"


def _table(cells: Mapping[str, Callable[[int], str]], count: int) -> str:
    if not count:
        return ""
    lines = ["".join(f"<th>{title}</th>" for title in cells)]
    for index in range(min(count, TABLE_ROWS)):
        lines.append("".join(f"<td>{_escaped(cell(index))}</td>" for cell in cells.values()))
    if count > TABLE_ROWS:
        lines.append(f'<td colspan="{len(cells)}">and {count - TABLE_ROWS} more</td>')
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _escaped(text: str) -> str:
    """A notebook would typeset what stands between dollar signs, unless it is marked as code."""
    return f"<code>{html.escape(text)}</code>" if "$" in text else html.escape(text)
