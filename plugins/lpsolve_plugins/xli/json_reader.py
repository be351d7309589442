"""Reads xli_json's models."""

from __future__ import annotations

import math
import unicodedata
from dataclasses import replace

import numpy as np

from lpsolve.files.messages import printable, quoted
from lpsolve.files.numbers import INFINITE
from lpsolve.interfaces.format import Source
from lpsolve.model import (
    Bytes,
    Floats,
    Indicator,
    Matrix,
    Model,
    RowKind,
    SosSet,
    row_kinds_from_bounds,
)
from lpsolve.validation import indicator_fault
from lpsolve_plugins.xli.json_tree import Node

FORMAT = "lpsolve-model"
VERSION = 1
OPERATORS = {"<=": RowKind.AT_MOST, ">=": RowKind.AT_LEAST, "=": RowKind.EQUAL}
INFINITIES = {
    sign + word: float(sign + word) for sign in ("", "+", "-") for word in ("inf", "infinity")
}

MODEL_KEYS = ("format", "version", "name", "sense", "objective_name", "objective_constant")
MODEL_LISTS = ("columns", "rows", "sos")
COLUMN_KEYS = ("name", "cost", "lower", "upper", "integer", "semicontinuous")
ROW_ROLES = ("indicator", "lazy", "user_cut")
ROW_KEYS = ("name", "operator", "lower", "upper", "terms", *ROW_ROLES)
SET_KEYS = ("name", "order", "priority", "weights")
# A null bound is no bound, and a null label no label. Any other null is likely a gap in the data.
NULLABLE_KEYS = ("lower", "upper", "name", "objective_name", "operator", "indicator")


def read_model(source: Source) -> Model:
    root = Node.parse(source)
    _check_header(root)
    columns = _objects(root.get("columns"), "column", COLUMN_KEYS)
    rows = _objects(root.get("rows", []), "row", ROW_KEYS)
    places = _column_places(columns)
    row_lower, row_upper = _bounds(rows, "lower", -math.inf), _bounds(rows, "upper", math.inf)
    model = Model(
        name=root.get("name", "").as_name(),
        maximize=root.get("sense").as_choice(("minimize", "maximize")) == "maximize",
        objective_name=root.get("objective_name", "").as_name(),
        objective_constant=root.get("objective_constant", 0.0).as_number(),
        objective=np.array([column.get("cost", 0.0).as_number() for column in columns], float),
        column_names=list(places),
        column_lower=_bounds(columns, "lower", 0.0),
        column_upper=_bounds(columns, "upper", math.inf),
        integer=np.array([c.get("integer", False).as_flag() for c in columns], bool),
        semicontinuous=np.array([c.get("semicontinuous", False).as_flag() for c in columns], bool),
        row_names=[row.get("name", "").as_name() for row in rows],
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=_row_kinds(rows, row_lower, row_upper),
        matrix=_matrix(rows, places),
        sos=tuple(_set(node, places) for node in _objects(root.get("sos", []), "set", SET_KEYS)),
    )
    return _with_row_roles(model, rows, places)


def _check_header(root: Node) -> None:
    root.as_object()
    if root.get("format").value == "lpsolve-solution":
        raise root.get("format").error("this file holds a solution, not a model")
    root.get("format").as_choice((FORMAT,))
    version = root.get("version").as_whole(least=1)
    if version > VERSION:
        cause = f"this file has version {version}, and this lpsolve reads only version {VERSION}"
        raise root.get("version").error(cause, "upgrade lpsolve")
    _check_members(root, "model", MODEL_KEYS + MODEL_LISTS)


def _objects(parent: Node, noun: str, keys: tuple[str, ...]) -> list[Node]:
    nodes = list(parent.items())
    for node in nodes:
        _check_members(node, noun, keys)
    return nodes


def _check_members(node: Node, noun: str, keys: tuple[str, ...]) -> None:
    members = node.as_object(keys)
    for key, value in members.items():
        if value is None and key not in NULLABLE_KEYS:
            name = members.get("name")
            owner = f"{noun} {quoted(name)}" if name and isinstance(name, str) else noun
            hint = "give a value, or leave the key out"
            raise node.get(key).error(f"{quoted(key)} of the {owner} is null", hint)


def _composed(name: str) -> str:
    """An escaped accent is one that decoding the file could not join to its letter."""
    return unicodedata.normalize("NFC", name)


def _column_places(columns: list[Node]) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, column in enumerate(columns):
        name = _composed(column.get("name").as_name())
        if places.setdefault(name, place) != place:
            raise column.get("name").error(f"there is a column {quoted(name)} already")
    return places


def _bounds(owners: list[Node], key: str, default: float) -> Floats:
    infinity = math.inf if key == "upper" else -math.inf
    bounds = np.empty(len(owners))
    for place, owner in enumerate(owners):
        node = owner.get(key, default)
        value = infinity if owner.value.get(key, default) is None else node.value
        if isinstance(value, str):
            value = INFINITIES.get(value.strip().lower())
        if isinstance(value, float) and abs(value) >= INFINITE:
            value = math.copysign(math.inf, value)
        if not isinstance(value, float) or math.isnan(value) or value == -infinity:
            raise node.expected(f'a number or "{infinity}"')
        bounds[place] = value
    return bounds


def _row_kinds(rows: list[Node], lower: Floats, upper: Floats) -> Bytes:
    kinds = row_kinds_from_bounds(lower, upper)
    for place, row in enumerate(rows):
        if row.get("operator").value is not None:
            kinds[place] = OPERATORS[row.get("operator").as_choice(OPERATORS)]
    return kinds


def _coefficients(node: Node, places: dict[str, int]) -> tuple[list[int], list[float]]:
    members = node.as_object()
    for name, value in members.items():
        if _composed(name) not in places:
            raise node.get(name).error(f'{quoted(name)} is not listed under "columns"')
        if not (isinstance(value, float) and math.isfinite(value)):
            raise node.get(name).expected("a finite number")
    columns = [places[_composed(name)] for name in members]
    if len(set(columns)) < len(columns):
        raise node.error("this object names a column twice, with its accents encoded in two ways")
    return columns, list(members.values())


def _matrix(rows: list[Node], places: dict[str, int]) -> Matrix:
    entry_rows: list[int] = []
    entry_columns: list[int] = []
    values: list[float] = []
    for place, row in enumerate(rows):
        columns, coefficients = _coefficients(row.get("terms"), places)
        entry_rows += [place] * len(columns)
        entry_columns += columns
        values += coefficients
    column_of = np.array(entry_columns, np.int32)
    order = np.argsort(column_of, kind="stable")
    start = np.searchsorted(column_of[order], np.arange(len(places) + 1)).astype(np.int32)
    return Matrix(len(rows), start, np.array(entry_rows, np.int32)[order], np.array(values)[order])


def _with_row_roles(model: Model, rows: list[Node], places: dict[str, int]) -> Model:
    indicators: list[Indicator] = []
    marked: dict[str, list[int]] = {"lazy": [], "user_cut": []}
    for place, row in enumerate(rows):
        if row.value.keys().isdisjoint(ROW_ROLES):
            continue
        marks = [key for key in marked if row.get(key, False).as_flag()]
        has_indicator = row.get("indicator").value is not None
        if len(marks) + has_indicator > 1:
            raise row.error(f"a row can have only one of {', '.join(ROW_ROLES)}")
        if marks:
            marked[marks[0]].append(place)
        elif has_indicator:
            indicators.append(_indicator(row.get("indicator"), place, model, places))
    lazy, cuts = map(tuple, marked.values())
    return replace(model, indicators=tuple(indicators), lazy_rows=lazy, user_cuts=cuts)


def _indicator(node: Node, row: int, model: Model, places: dict[str, int]) -> Indicator:
    _check_members(node, "indicator", ("column", "when"))
    name = _composed(node.get("column").as_name())
    if name not in places:
        raise node.get("column").error(f'{quoted(name)} is not listed under "columns"')
    indicator = Indicator(row, places[name], node.get("when", 1.0).as_whole())
    if fault := indicator_fault(model, indicator):
        raise node.error(printable(fault))
    return indicator


def _set(node: Node, places: dict[str, int]) -> SosSet:
    columns, weights = _coefficients(node.get("weights"), places)
    order = sorted(range(len(columns)), key=weights.__getitem__)
    return SosSet(
        node.get("name", "").as_name(),
        node.get("order").as_whole(least=1),
        tuple(columns[k] for k in order),
        tuple(weights[k] for k in order),
        node.get("priority", 0.0).as_whole(),
    )
