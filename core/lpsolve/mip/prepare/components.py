"""Splits a model into components: sets of columns that share no row and no ordered set."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lpsolve.interfaces.domain.holes import outer_bounds
from lpsolve.mip.prepare.binaries import is_open
from lpsolve.mip.prepare.reduction import rows_of, submodel
from lpsolve.model import Bools, Ints, Model

# Setting a search up costs more than a tree on this many discrete columns, so tiny components
# are searched together.
BATCH_CHOICES = 12


class Part(NamedTuple):
    """One component or several, with no objective constant."""

    model: Model
    columns: Ints  # their numbers in the whole


def label_components(model: Model) -> Ints:
    """For each column, the first column of its component."""
    matrix, columns = model.matrix, model.matrix.entry_columns()
    one_of_row = np.zeros(model.num_rows, np.int32)
    one_of_row[matrix.index] = columns
    links = [(sos.columns[0], column) for sos in model.sos for column in sos.columns[1:]]
    ends = np.hstack([(one_of_row[matrix.index], columns), np.array(links, int).reshape(-1, 2).T])
    labels = np.arange(model.num_columns, dtype=np.int32)
    while (ends := ends[:, ends[0] != ends[1]]).size:
        np.minimum.at(labels, ends.max(axis=0), ends.min(axis=0))
        while ((further := labels[labels]) != labels).any():
            labels = further
        ends = labels[ends]
    return labels


def discrete_columns(model: Model) -> Bools:
    """Those that a search may have to branch on."""
    lower, upper = outer_bounds(model)
    marks = model.integer | model.semicontinuous
    for sos in model.sos:
        marks[list(sos.columns)] |= is_open(sos, lower, upper)
    return marks & (lower < upper)


def batches(labels: Ints, discrete: Bools) -> Ints:
    """For each column, the number of its batch, with the smallest components first.

    The component with the most discrete columns, and those with none, get -1.
    """
    choices = np.bincount(labels[discrete], minlength=len(labels))
    order = np.argsort(choices, kind="stable")[np.count_nonzero(choices == 0) : -1]
    numbers = np.full(len(choices), -1, np.int32)
    number, filled = -1, BATCH_CHOICES
    for label, count in zip(order.tolist(), choices[order].tolist(), strict=True):
        if filled + count > BATCH_CHOICES:
            number, filled = number + 1, 0
        numbers[label], filled = number, filled + count
    return numbers[labels]


def parts(whole: Part, numbers: Ints) -> Iterator[Part]:
    """One for each number from zero up. Halving saves going through the whole for each."""
    first, last = numbers.min(), numbers.max()
    if first == last:
        yield whole
        return
    middle = -1 if first < 0 else (first + last) // 2
    for is_kept in (numbers <= middle, numbers > middle)[int(first < 0) :]:
        model = replace(only(whole.model, is_kept), objective_constant=0.0)
        yield from parts(Part(model, whole.columns[is_kept]), numbers[is_kept])


def only(model: Model, columns: Bools) -> Model:
    """The model on some of its components."""
    sets = tuple(sos for sos in model.sos if sos.columns and columns[sos.columns[0]])
    values = np.zeros(model.num_columns)
    return submodel(replace(model, sos=sets), rows_of(model, columns), columns, values)
