"""Restates semi-continuous columns and ordered sets with binary columns, where bounds allow it.

Cuts, probing, conflicts, heuristics and every branching rule then work on them.

A semi-continuous column gets a binary z, with  lower z <= x <= upper z.  A set gets one for each
place but the first at which its nonzeros may start, which says that they start there or later.
Branching on it thus splits the set in two, and a difference of two says whether a member is in use.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np

from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.mip.nesting import BIG_M
from lpsolve.model import Bools, Floats, Ints, Model, SosSet, row_kinds_from_bounds
from lpsolve.model_arrays import from_triplets

# A smaller bound would be lost in the tolerance of its row.
SMALLEST_BOUND = 1e-3


@dataclass(frozen=True, eq=False)
class Binaries:
    """`model` has the original's columns, then a binary for each hole, then those of the sets."""

    model: Model
    kept_columns: Ints
    holed: Bools
    sets: list[SosSet]

    def restore(self, x: Floats) -> Floats:
        return x[: len(self.holed)]

    def reduce(self, x: Floats) -> Floats:
        pieces = [x, x[self.holed] != 0]
        for sos in self.sets:
            first = np.argmax(x[list(sos.columns)] != 0)
            pieces.append(np.arange(len(sos.columns) - sos.order) < first)
        return np.concatenate(pieces)


@dataclass
class _Rows:
    """Each says  terms <= upper."""

    entries: list[tuple[int, int, float]] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)

    def add(self, terms: dict[int, float], upper: float) -> None:
        self.entries += [(len(self.upper), *term) for term in terms.items() if term[1] != 0]
        self.upper.append(upper)

    def switch(
        self, column: int, bounds: tuple[float, float], terms: dict[int, float], constant: float
    ) -> None:
        """Hold a column within its bounds times a sum that is zero or one."""
        for sign, bound in zip((-1.0, 1.0), bounds, strict=True):
            if bound != 0:
                scaled = {binary: -sign * bound * weight for binary, weight in terms.items()}
                self.add({column: sign, **scaled}, sign * bound * constant)


def with_binaries(model: Model) -> Binaries | None:
    """None if there is nothing to restate. The model must be `normalised`."""
    lower, upper = outer_bounds(model)
    is_tame = _is_tame(model.column_lower) & _is_tame(model.column_upper)
    holed = model.semicontinuous & is_tame
    is_tame &= (lower <= 0) & (upper >= 0)
    sets, others = list[SosSet](), list[SosSet]()
    for sos in model.sos:
        if is_open(sos, lower, upper):
            (sets if is_tame[list(sos.columns)].all() else others).append(sos)
    if not (holed.any() or sets):
        return None
    rows, count = _Rows(), model.num_columns
    for column in np.flatnonzero(holed).tolist():
        rows.switch(column, (model.column_lower[column], model.column_upper[column]), {count: 1}, 0)
        count += 1
    for sos in sets:
        _restate_set(rows, sos, lower, upper, count)
        count += len(sos.columns) - sos.order
    plain = replace(
        model,
        column_lower=np.where(holed, lower, model.column_lower),
        column_upper=np.where(holed, upper, model.column_upper),
        semicontinuous=model.semicontinuous & ~holed,
        sos=tuple(others),
    )
    numbers = np.arange(count, dtype=np.int32)
    numbers[model.num_columns :] = -1
    return Binaries(_extended(plain, rows, count), numbers, holed, sets)


def is_open(sos: SosSet, lower: Floats, upper: Floats) -> bool:
    """Whether values within these outer bounds can break the set."""
    places = [k for k, column in enumerate(sos.columns) if lower[column] or upper[column]]
    return bool(places) and places[-1] - places[0] >= sos.order


def _is_tame(bounds: Floats) -> Bools:
    sizes = np.abs(bounds)
    is_tame: Bools = (sizes == 0) | ((sizes >= SMALLEST_BOUND) & (sizes < BIG_M))
    return is_tame


def _restate_set(rows: _Rows, sos: SosSet, lower: Floats, upper: Floats, first: int) -> None:
    """The binary `first + k` says that the members up to place k are zero."""
    count = len(sos.columns) - sos.order
    for binary in range(first + 1, first + count):
        rows.add({binary: 1.0, binary - 1: -1.0}, 0.0)
    for place, column in enumerate(sos.columns):
        terms = {first + place: -1.0} if place < count else {}
        if place >= sos.order:
            terms[first + place - sos.order] = 1.0
        if terms:
            rows.switch(column, (lower[column], upper[column]), terms, place < sos.order)


def _extended(model: Model, rows: _Rows, num_columns: int) -> Model:
    matrix, zeros = model.matrix, np.zeros(num_columns - model.num_columns)
    new_rows, columns, values = map(np.array, zip(*rows.entries, strict=True))
    row_lower = np.append(model.row_lower, np.full(len(rows.upper), -math.inf))
    row_upper = np.append(model.row_upper, rows.upper)
    return replace(
        model,
        objective=np.append(model.objective, zeros),
        matrix=from_triplets(
            len(row_lower),
            num_columns,
            np.append(matrix.index, model.num_rows + new_rows),
            np.append(matrix.entry_columns(), columns),
            np.append(matrix.value, values),
        ),
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=row_kinds_from_bounds(row_lower, row_upper),
        column_lower=np.append(model.column_lower, zeros),
        column_upper=np.append(model.column_upper, zeros + 1),
        integer=np.append(model.integer, zeros == 0),
        semicontinuous=np.append(model.semicontinuous, zeros != 0),
        row_names=(),
        column_names=(),
    )
