"""Writes the CPLEX LP format, in the part of it that other solvers read too."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from lpsolve.display import condition_texts
from lpsolve.errors import ModelError
from lpsolve.files import names as naming
from lpsolve.files.messages import quoted
from lpsolve.files.numbers import spell, spell_all, spell_signed
from lpsolve.files.rows import row_sections
from lpsolve.interfaces.format import FormatContext
from lpsolve.model import Bools, Floats, Ints, Model, RowKind
from lpsolve_xli_cplex_lp import helpers
from lpsolve_xli_cplex_lp.sections import ANY_HEADING

NAMES = naming.NameRules(
    "the CPLEX LP format",
    first=r"""[A-Za-z!"#$%&()?@_`'{}|~]""",
    rest=r"""[A-Za-z0-9!"#$%&()/,.;?@_`'{}|~]""",
    # Two names in a list must not make a heading, and "e9" would be read as an exponent.
    reserved=rf"{ANY_HEADING}|subject|such|lazy|user|free|inf|infinity|nan|e\d.*|.*[,;]",
    max_bytes=255,
)
# A line is broken before it passes this, which keeps the longest far below CPLEX's limit of 510.
LINE_WIDTH = 100
ROW_HEADINGS = ("Subject To", "User Cuts", "Lazy Constraints")


def write_model(model: Model, context: FormatContext, allows_constant: bool) -> Iterator[str]:
    for sos in model.sos:
        if sos.order > 2:
            cause = f"set {quoted(sos.name)} has order {sos.order}"
            raise ModelError(f"{NAMES.format} holds only sets of order 1 and 2, but {cause}")
    for each in model.indicators:
        if model.row_lower[each.row] > model.row_upper[each.row]:  # its helper would be infeasible
            name = quoted(model.row_name(each.row))
            raise ModelError(f"{NAMES.format} cannot hold the row {name}, whose bounds cross")
    rows = naming.writable_names(naming.row_names(model), NAMES, "row", context.warn)
    columns = naming.writable_names(naming.column_names(model), NAMES, "column", context.warn)
    for_constant = model.objective_constant != 0 and not allows_constant
    if model.objective_constant and allows_constant:
        context.note("GLPK reads no objective constant; -wxliopt -noobjconst makes it a column")
    own_columns = len(columns)
    columns += _helper_names(model, rows, columns, for_constant)
    model = helpers.add_helper_columns(model, for_constant)
    order = np.argsort(model.matrix.index, kind="stable")
    entry_columns = model.matrix.entry_columns()[order]

    if model.name:
        yield f"\\Problem name: {naming.comment_text(model.name)[: NAMES.max_bytes]}\n\n"
    yield "Maximize\n" if model.maximize else "Minimize\n"
    yield _objective(model, _objective_name(model, rows, context), columns, entry_columns)
    terms = _terms(model.matrix.value[order], entry_columns, columns)
    yield from _constraints(model, rows, terms, columns)
    yield from _variables(model, columns, own_columns)
    yield from _sets(model, columns, context)
    yield "End\n"


def _ignore(message: str, line: int) -> None:
    """A name of our own making may be changed without a warning."""


def _helper_names(
    model: Model, rows: list[str], columns: list[str], for_constant: bool
) -> list[str]:
    wanted = [
        helpers.RANGE_PREFIX + rows[row] for row in np.flatnonzero(helpers.ranged_rows(model))
    ]
    wanted += [helpers.CONSTANT_NAME] * for_constant
    return naming.writable_names(wanted, NAMES, "column", _ignore, columns)


def _objective_name(model: Model, rows: list[str], context: FormatContext) -> str:
    warn = context.warn if model.objective_name else _ignore
    return naming.writable_names([model.objective_name or "obj"], NAMES, "objective", warn, rows)[0]


def _terms(values: Floats, places: Ints, columns: list[str]) -> list[str]:
    coefficients = np.array(spell_all(values, _spell_coefficient), object)
    terms: list[str] = (coefficients + np.array(columns, object)[places]).tolist()
    return terms


def _spell_coefficient(value: float) -> str:
    sign = "- " if value < 0 else "+ "
    return sign if abs(value) == 1 else f"{sign}{spell(abs(value))} "


def _wrapped(words: Sequence[str]) -> str:
    """Indented lines, broken only between words."""
    line = " ".join(words)
    if len(line) < LINE_WIDTH:
        return f" {line}\n"
    per_line = max(1, LINE_WIDTH // (max(map(len, words)) + 1))
    lines = (" ".join(words[at : at + per_line]) for at in range(0, len(words), per_line))
    return " " + "\n   ".join(lines) + "\n"


def _objective(model: Model, name: str, columns: list[str], entry_columns: Ints) -> str:
    """Readers number columns as they meet them. Zero costs are listed if that keeps the order."""
    listed = np.flatnonzero(model.objective).astype(np.int32)
    seen, first_places = np.unique(np.r_[listed, entry_columns], return_index=True)
    has_other_order = model.indicators or model.lazy_rows or model.user_cuts
    if has_other_order or len(seen) < len(columns) or (np.diff(first_places) < 0).any():
        listed = np.arange(len(columns), dtype=np.int32)
    terms = _terms(model.objective[listed], listed, columns) or _no_terms(columns)
    constant = [spell_signed(model.objective_constant)] if model.objective_constant else []
    return _wrapped([f"{name}:", *terms, *constant])


def _no_terms(columns: list[str]) -> list[str]:
    """GLPK takes no empty sum."""
    return [f"0 {name}" for name in columns[:1]]


def _constraints(
    model: Model, rows: list[str], terms: list[str], columns: list[str]
) -> Iterator[str]:
    lower, upper = model.row_lower, model.row_upper
    is_free_at_most = np.isinf(lower) & (model.row_kinds == RowKind.AT_MOST)
    is_at_most = np.isfinite(upper) | is_free_at_most
    operators = np.where(lower == upper, "=", np.where(is_at_most, "<=", ">=")).tolist()
    sides = spell_all(np.where(is_at_most, upper, lower))
    starts = [0, *np.cumsum(np.bincount(model.matrix.index, minlength=model.num_rows)).tolist()]
    labels = [f"{name}:" for name in rows]
    for row, condition in condition_texts(model, columns.__getitem__).items():
        labels[row] += f" {condition}"
    for heading, is_in in zip(ROW_HEADINGS, row_sections(model), strict=True):
        if is_in.any() or heading == ROW_HEADINGS[0]:
            yield f"{heading}\n"
        for row in np.flatnonzero(is_in).tolist():
            left = terms[starts[row] : starts[row + 1]] or _no_terms(columns)
            yield _wrapped([labels[row], *left, f"{operators[row]} {sides[row]}"])


def _variables(model: Model, columns: list[str], own_columns: int) -> Iterator[str]:
    lower, upper = model.column_lower, model.column_upper
    is_binary = model.integer & ~model.semicontinuous & (lower == 0) & (upper == 1)
    bounded = np.flatnonzero(((lower != 0) | np.isfinite(upper)) & ~is_binary)
    if len(bounded):
        yield "Bounds\n"
    for column, low, high in zip(
        bounded.tolist(), lower[bounded].tolist(), upper[bounded].tolist(), strict=True
    ):
        if column >= own_columns:
            yield f"{helpers.MARK} {columns[column]}\n"
        yield f" {_bound(columns[column], low, high)}\n"
    yield from _list("Generals", model.integer & ~is_binary, columns)
    yield from _list("Binaries", is_binary, columns)
    yield from _list("Semi-continuous", model.semicontinuous, columns)


def _bound(name: str, lower: float, upper: float) -> str:
    if lower == upper:
        return f"{name} = {spell(lower)}"
    if math.isinf(upper):
        return f"{name} free" if math.isinf(lower) else f"{name} >= {spell(lower)}"
    return f"{'-inf' if math.isinf(lower) else spell(lower)} <= {name} <= {spell(upper)}"


def _list(heading: str, is_listed: Bools, columns: list[str]) -> Iterator[str]:
    if is_listed.any():
        yield f"{heading}\n"
        yield _wrapped([columns[column] for column in np.flatnonzero(is_listed).tolist()])


def _sets(model: Model, columns: list[str], context: FormatContext) -> Iterator[str]:
    """The format has no priorities, so the sets stand in their order."""
    sets = sorted(model.sos, key=lambda sos: sos.priority)
    wanted = [sos.name or f"SOS{number}" for number, sos in enumerate(sets, 1)]
    if sets:
        yield "SOS\n"
    for sos, name in zip(
        sets, naming.writable_names(wanted, NAMES, "set", context.warn), strict=True
    ):
        is_rising = (np.diff(sos.weights) > 0).all()  # the format needs distinct weights
        weights = sos.weights if is_rising else range(1, len(sos.columns) + 1)
        members = [f"{columns[j]}:{spell(w)}" for j, w in zip(sos.columns, weights, strict=True)]
        yield _wrapped([f"{name}: S{sos.order}::", *members])
