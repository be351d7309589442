"""The names that an MPS file gets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from lpsolve import Model, ModelError
from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, comment_text
from lpsolve.model import default_column_name, default_row_name
from lpsolve_plugins.formats import writing

WIDTH = 8
_FREE_RULES = NameRules("free MPS", r"\S", r"\S", "'marker'")
_FIXED_RULES = NameRules("fixed MPS", ".", ".", "'marker'.*|.* ")


@dataclass(frozen=True)
class MpsNames:
    title: str
    rows: list[str]  # the objective comes first
    columns: list[str]
    sets: list[str]


def names_for(model: Model, free: bool, warn: Callable[[str, int], None]) -> MpsNames:
    rules = _FREE_RULES if free else _FIXED_RULES
    title = "_".join(comment_text(model.name).split())
    if title != model.name:
        warn(f"an MPS title is one word; wrote {quoted(model.name)} as {quoted(title)}", 0)
    rows = [model.objective_name, *(model.row_names or [""] * model.num_rows)]
    names = MpsNames(
        title,
        writing.names_with_defaults(rows, _default_row, rules, "row", warn),
        writing.writable_columns(model, rules, warn),
        writing.writable_sets(model, rules, warn),
    )
    return names if free else _shortened(names, warn)


def padded(names: list[str]) -> list[str]:
    """Each name filled up with blanks to eight bytes."""
    return [
        name.ljust(WIDTH) if name.isascii() else name.encode().ljust(WIDTH).decode()
        for name in names
    ]


def _default_row(place: int) -> str:
    return default_row_name(place - 1)  # the objective comes first


def _shortened(names: MpsNames, warn: Callable[[str, int], None]) -> MpsNames:
    """Cut the names to eight bytes or, if that makes any two alike, number them all."""
    rows, columns = _cut(names.rows), _cut(names.columns)
    if not (_are_distinct(rows) and _are_distinct(columns)):
        rows = [_default_row(place) for place in range(len(rows))]
        columns = [default_column_name(column) for column in range(len(columns))]
        if max(len(rows) - 1, len(columns)) >= 10 ** (WIDTH - 1):
            raise ModelError("fixed MPS cannot name so many rows or columns; use -wfmps")
        change = "all names are replaced by R1, R2... and C1, C2..."
    elif (rows, columns) != (names.rows, names.columns):
        change = "longer ones are cut"
    else:
        change = ""
    if change:
        warn(f"fixed MPS holds names of {WIDTH} characters, so {change}; -wfmps keeps them", 0)
    return MpsNames(_cut([names.title])[0], rows, columns, _cut(names.sets))


def _cut(names: list[str]) -> list[str]:
    return [name.encode()[:WIDTH].decode(errors="ignore").rstrip() for name in names]


def _are_distinct(names: list[str]) -> bool:
    return len({"", *names}) == len(names) + 1
