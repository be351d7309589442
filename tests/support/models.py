"""Small models for tests: written out densely, or drawn at random."""

import numpy as np
import scipy.sparse

from benchmarks.shuffle import shuffled as shuffled
from lpsolve import Matrix, Model
from lpsolve.model import row_kinds_from_bounds

INF = np.inf


def to_matrix(entries):
    """A Matrix from anything that scipy.sparse takes."""
    csc = scipy.sparse.csc_array(entries, dtype=float)
    csc.sort_indices()
    return Matrix(csc.shape[0], csc.indptr.astype(np.int32), csc.indices.astype(np.int32), csc.data)


def to_scipy(matrix):
    shape = (matrix.num_rows, matrix.num_columns)
    return scipy.sparse.csc_array((matrix.value, matrix.index, matrix.start), shape=shape)


def make_model(
    objective,
    rows,
    row_lower=-INF,
    row_upper=INF,
    lower=0.0,
    upper=INF,
    integer=False,
    semicontinuous=False,
    **fields,
):
    """A model from dense or scipy rows. A scalar stands for every row or column."""
    objective = np.array(objective, float)
    if not scipy.sparse.issparse(rows):
        rows = np.array(rows, float).reshape(len(rows), len(objective))
    m, n = rows.shape
    row_lower, row_upper = np.full(m, row_lower, float), np.full(m, row_upper, float)
    return Model(
        objective=objective,
        matrix=to_matrix(rows),
        row_lower=row_lower,
        row_upper=row_upper,
        row_kinds=row_kinds_from_bounds(row_lower, row_upper),
        column_lower=np.full(n, lower, float),
        column_upper=np.full(n, upper, float),
        integer=np.full(n, integer, bool),
        semicontinuous=np.full(n, semicontinuous, bool),
        **fields,
    )


def random_lp(seed, max_rows=12, max_columns=12):
    """A minimisation with small whole data, so often degenerate, and with every kind of bound.

    Most are built around a feasible point; some are infeasible, unbounded or empty.
    """
    rng = np.random.default_rng(seed)
    m, n = rng.integers(0, max_rows + 1), rng.integers(1, max_columns + 1)
    density = rng.uniform(0.15, 0.9) * min(1.0, 10 / n)
    rows = rng.integers(-6, 7, (m, n)) * (rng.random((m, n)) < density)
    point = rng.integers(-2, 5, n)
    lower, upper = _bounds_around(rng, point, open_share=rng.choice([0.0, 0.2, 0.5]))
    activity = rows @ point + (rng.integers(-4, 5, m) if rng.random() < 0.2 else 0)
    row_lower, row_upper = _bounds_around(rng, activity, open_share=0.4)
    objective = rng.integers(-9, 10, n) * (rng.random(n) < 0.85)
    constant = float(rng.integers(-5, 6))
    return make_model(
        objective, rows, row_lower, row_upper, lower, upper, objective_constant=constant
    )


def _bounds_around(rng, centre, open_share):
    size = len(centre)
    lower = np.where(rng.random(size) < open_share, -INF, centre - rng.integers(0, 4, size))
    upper = np.where(rng.random(size) < open_share, INF, centre + rng.integers(0, 4, size))
    return lower, upper
