"""A model as a coloured graph, each automorphism of which is a symmetry of the model.

Its vertices are the columns and then the rows, and each coefficient is an edge.
"""

from __future__ import annotations

import numpy as np

from lpsolve.model import Floats, Ints, Matrix, Model

# Edges' colours are added up to tell vertices apart, so they lie far apart, at random. Sums of
# numbers this small are exact.
COLOUR_SPACING = 1024


def edges(model: Model) -> Matrix:
    """Equal coefficients, and only those, get the same colour."""
    matrix, size = model.matrix, model.num_columns + model.num_rows
    values, ranks = np.unique(matrix.value, return_inverse=True)
    steps = np.random.default_rng(0).integers(1, COLOUR_SPACING, len(values))
    colours = (COLOUR_SPACING + np.cumsum(steps, dtype=np.float64))[ranks]
    by_row = np.argsort(matrix.index, kind="stable")
    row_ends = len(by_row) + np.cumsum(np.bincount(matrix.index, minlength=model.num_rows))
    return Matrix(
        size,
        np.append(matrix.start, row_ends).astype(np.int32),
        np.append(model.num_columns + matrix.index, matrix.entry_columns()[by_row]),
        np.append(colours, colours[by_row]),
    )


def vertex_colours(model: Model) -> Ints:
    """Each member of a set has a colour of its own, so that it stays where it is."""
    kinds = model.integer + 2.0 * model.semicontinuous
    for sos in model.sos:
        kinds[list(sos.columns)] = -1.0 - np.array(sos.columns)
    columns = _classes(kinds, model.objective, model.column_lower, model.column_upper)
    return np.append(columns, model.num_columns + _classes(model.row_lower, model.row_upper))


def _classes(*properties: Floats) -> Ints:
    """Numbers from zero up, which are equal where all the properties are."""
    order = np.lexsort(properties)
    table = np.array(properties)[:, order]
    classes = np.zeros(len(order), np.int32)
    classes[order[1:]] = np.cumsum((table[:, 1:] != table[:, :-1]).any(axis=0))
    return classes
