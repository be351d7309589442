"""A model as a list of restrictions, each of which can be kept or taken away."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from lpsolve.analysis.extension import with_binary_indicators
from lpsolve.check.discrete import switch_columns
from lpsolve.display import number_text, relation_text, row_texts
from lpsolve.model import Bools, Model, indicator_arrays

Kind: TypeAlias = Literal["row", "sos", "semicontinuous", "integer", "lower", "upper"]
# A filter that goes in this order keeps few rows, and leaves the integers bounded for longest.
KINDS: tuple[Kind, ...] = ("row", "sos", "semicontinuous", "integer", "lower", "upper")


@dataclass(frozen=True)
class Restriction:
    """One statement of a model. `index` is that of its row, its set or its column.

    The bounds of a semi-continuous column are part of its "semicontinuous" restriction. A row
    includes its indicator, and with it that the indicator's column is a binary.
    """

    kind: Kind
    index: int
    name: str
    text: str  # in LP syntax


@dataclass(frozen=True, eq=False)
class Conflict:
    """Restrictions that no point can meet together.

    If `minimal`, it is proven that any one of them can be taken away to leave the rest feasible.
    `model` holds only these restrictions, and the columns that they mention.
    """

    restrictions: tuple[Restriction, ...]
    minimal: bool
    model: Model


class Restrictions:
    """Numbers the restrictions kind by kind, so that a mask over them says which are kept."""

    def __init__(self, model: Model, origins: dict[Kind, list[int]] | None = None) -> None:
        """`origins` gives the user's indices, where `model` is only a part of theirs."""
        self.model = model
        counts = [model.num_rows, len(model.sos), *[model.num_columns] * 4]
        ends = np.cumsum(counts).tolist()
        self.size: int = ends[-1]
        self.slices = {
            kind: slice(end - count, end)
            for kind, count, end in zip(KINDS, counts, ends, strict=True)
        }
        self.origins = origins or {
            kind: list(range(count)) for kind, count in zip(KINDS, counts, strict=True)
        }

    def mask(self, **by_kind: Bools | bool) -> Bools:
        chosen = np.zeros(self.size, np.bool_)
        for kind, places in self.slices.items():
            chosen[places] = by_kind.get(kind, False)
        return chosen

    def present(self) -> Bools:
        """Those that restrict anything."""
        model, ordinary = self.model, ~self.model.semicontinuous
        return self.mask(
            row=np.isfinite(model.row_lower) | np.isfinite(model.row_upper),
            sos=True,
            semicontinuous=model.semicontinuous,
            integer=model.integer,
            lower=np.isfinite(model.column_lower) & ordinary,
            upper=np.isfinite(model.column_upper) & ordinary,
        )

    def of_place(self, place: int) -> Bools:
        """Both bounds of a column; or a row, as the number of columns plus its index."""
        column = np.arange(self.model.num_columns) == place
        row = np.arange(self.model.num_rows) == place - self.model.num_columns
        return self.mask(row=row, lower=column, upper=column)

    def keeping(self, kept: Bools) -> Model:
        """The model, of the same shape, with only these restrictions."""
        model = self.model
        row, sos, semicontinuous, integer, lower, upper = (kept[self.slices[k]] for k in KINDS)
        part = replace(
            model,
            row_lower=np.where(row, model.row_lower, -np.inf),
            row_upper=np.where(row, model.row_upper, np.inf),
            column_lower=np.where(lower | semicontinuous, model.column_lower, -np.inf),
            column_upper=np.where(upper | semicontinuous, model.column_upper, np.inf),
            integer=integer.copy(),
            semicontinuous=semicontinuous.copy(),
            sos=tuple(model.sos[k] for k in np.flatnonzero(sos)),
            indicators=tuple(each for each in model.indicators if row[each.row]),
        )
        return with_binary_indicators(part)

    def switched_rows(self) -> Bools:
        """The rows that have an indicator."""
        rows = indicator_arrays(self.model)[0]
        return self.mask(row=np.isin(np.arange(self.model.num_rows), rows))

    def implied(self) -> Bools:
        """Those that only say that the column of an indicator is a binary."""
        model = self.model
        is_switch = switch_columns(model)
        return self.mask(
            integer=is_switch,
            lower=is_switch & (model.column_lower == 0),
            upper=is_switch & (model.column_upper == 1),
        )

    def within(self, kept: Bools) -> Restrictions:
        """These restrictions alone, on just the rows and columns that they mention."""
        model = self.keeping(kept)
        rows = kept[self.slices["row"]]
        columns: Bools = np.logical_or.reduce([kept[self.slices[kind]] for kind in KINDS[2:]])
        columns[model.matrix.entry_columns()[rows[model.matrix.index]]] = True
        columns[indicator_arrays(model)[1]] = True
        for sos in model.sos:
            columns[list(sos.columns)] = True
        chosen: dict[Kind, Bools] = {"row": rows, "sos": kept[self.slices["sos"]]}
        origins = {
            kind: [self.origins[kind][k] for k in np.flatnonzero(chosen.get(kind, columns))]
            for kind in KINDS
        }
        part = replace(
            model.part(rows, columns),
            name=model.name,
            objective_name=model.objective_name,
            row_names=tuple(map(model.row_name, np.flatnonzero(rows).tolist())),
            column_names=tuple(map(model.column_name, np.flatnonzero(columns).tolist())),
        )
        return Restrictions(part, origins)

    def conflict(self, kept: Bools, minimal: bool) -> Conflict:
        part = self.within(kept)
        present = part.present() & ~part.implied()
        rows = row_texts(part.model, part.model.num_rows)
        members = [
            Restriction("row", origin, name, f"{name}: {text};")
            for origin, name, text in zip(
                part.origins["row"], part.model.row_names, rows, strict=True
            )
        ]
        members += [
            Restriction(kind, part.origins[kind][k], *_name_and_text(part.model, kind, int(k)))
            for kind in ("lower", "upper", "integer", "semicontinuous", "sos")
            for k in np.flatnonzero(present[part.slices[kind]])
        ]
        return Conflict(tuple(members), minimal, part.model)


def _name_and_text(model: Model, kind: Kind, index: int) -> tuple[str, str]:
    if kind == "sos":
        sos = model.sos[index]
        members = ", ".join(map(model.column_name, sos.columns))
        return sos.name, f"sos {sos.name}: {members} < {sos.order};"
    name = model.column_name(index)
    lower, upper = model.column_lower[index], model.column_upper[index]
    texts = {
        "lower": f"{name} >= {number_text(lower)};",
        "upper": f"{name} <= {number_text(upper)};",
        "integer": f"int {name};",
        "semicontinuous": f"{relation_text(name, lower, upper)}; sec {name};",
    }
    return name, texts[kind]
