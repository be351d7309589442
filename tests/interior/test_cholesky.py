"""The orderings, the symbolic phase and the factors, each against dense numpy."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse

from lpsolve.native.sparse_matrix import SparseMatrix
from lpsolve_plugins.methods.cholesky.dissection import dissection_order
from lpsolve_plugins.methods.cholesky.factor import Factor
from lpsolve_plugins.methods.cholesky.matrix import ReducedMatrix
from lpsolve_plugins.methods.cholesky.minimum_degree import minimum_degree_order
from lpsolve_plugins.methods.cholesky.supernodes import Supernodes
from lpsolve_plugins.methods.cholesky.tree import EliminationTree
from support.models import to_matrix

# Rows, columns, entries in a column. The last fills in beyond the widest panel.
SHAPES = [(1, 1, 1), (6, 3, 0.5), (30, 50, 2), (60, 40, 3), (150, 260, 2), (420, 700, 5)]
ORDERINGS = {
    "degree": lambda graph: minimum_degree_order(graph, never),
    "dissection": dissection_order,
    "natural": lambda graph: np.arange(graph.num_lines),
}


def never():
    return False


def reduced(a, is_kept, rng):
    """A reduced matrix with random values, and the same as a dense array."""
    weight, rows, kept = rng.uniform(0.1, 3, a.shape[1]), len(a), np.count_nonzero(is_kept)
    diagonal = np.append(np.ones(rows), -np.ones(kept)) * rng.uniform(0.5, 2, rows + kept)
    matrix = ReducedMatrix(SparseMatrix(to_matrix(a)), is_kept)
    matrix.set_values(weight, diagonal)
    square = (a * weight * ~is_kept) @ a.T
    dense = np.block([[square, a[:, is_kept]], [a[:, is_kept].T, np.zeros((kept, kept))]])
    return matrix, dense + np.diag(diagonal)


def sample(shape, kept_share, seed=0):
    rng, (rows, columns, length) = np.random.default_rng(seed), shape
    a = rng.normal(size=(rows, columns)) * (rng.random((rows, columns)) < length / rows)
    return reduced(a, rng.random(columns) < kept_share, rng)


def counts_by_elimination(dense, order):
    pattern = (dense != 0)[np.ix_(order, order)]
    for k in range(len(pattern)):
        below = k + np.flatnonzero(pattern[k:, k])
        pattern[np.ix_(below, below)] = True
    return np.tril(pattern).sum(axis=0)


def factor_of(matrix, ordering="degree"):
    graph = matrix.graph()
    tree = EliminationTree(graph, ORDERINGS[ordering](graph))
    return Factor(matrix, graph, Supernodes(tree, matrix.num_rows))


def fill(a, ordering):
    graph = ReducedMatrix(SparseMatrix(to_matrix(a)), np.zeros(a.shape[1], bool)).graph()
    return EliminationTree(graph, ORDERINGS[ordering](graph)).counts().sum()


@pytest.mark.parametrize("ordering", ORDERINGS)
@pytest.mark.parametrize("shape", SHAPES[:-1])
def test_the_counts_are_those_of_dense_elimination(shape, ordering):
    for seed, kept_share in enumerate((0, 0, 0.2, 1)):
        matrix, dense = sample(shape, kept_share, seed)
        graph = matrix.graph()
        order = ORDERINGS[ordering](graph)
        tree = EliminationTree(graph, order)
        assert list(tree.counts()) == list(counts_by_elimination(dense, tree.nodes()))
        assert tree.counts().sum() == counts_by_elimination(dense, order).sum()
        assert Supernodes(tree, matrix.num_rows).entries >= tree.counts().sum()


@pytest.mark.parametrize("ordering", ORDERINGS)
@pytest.mark.parametrize("shape", SHAPES)
def test_solves_as_numpy_does(shape, ordering):
    for kept_share in (0, 0.1, 1):
        matrix, dense = sample(shape, kept_share)
        factor, rhs = factor_of(matrix, ordering), np.cos(np.arange(len(dense)))
        for _ in range(2):
            assert factor.factorize(0.0, never) and factor.dropped == 0
            assert factor.solve(rhs) == pytest.approx(np.linalg.solve(dense, rhs), abs=1e-9)


def test_minimum_degree_fills_no_tree():
    rng, size = np.random.default_rng(0), 500
    edges = np.zeros((size, size - 1))
    for node in range(1, size):
        edges[[rng.integers(node), node], node - 1] = 1
    assert fill(edges, "degree") == 2 * size - 1 < fill(edges, "natural")


def test_both_orderings_fill_a_cube_far_less_than_its_band():
    line, same = scipy.sparse.diags_array([1.0, 1.0], offsets=[0, -1], shape=(14, 13)), np.eye(14)
    axes = {tuple(p) for p in itertools.permutations(("line", "same", "same"))}
    parts = [[{"line": line, "same": same}[name] for name in axis] for axis in sorted(axes)]
    edges = scipy.sparse.hstack(
        [scipy.sparse.kron(scipy.sparse.kron(a, b), c) for a, b, c in parts]
    )
    assert max(fill(edges, "dissection"), fill(edges, "degree")) < 0.45 * fill(edges, "natural")


def test_a_dependent_row_is_dropped_and_the_rest_is_solved():
    a = np.array([[1.0, 2, 0], [0, 1, 1], [1, 2, 0], [0, 0, 0]])
    factor = factor_of(ReducedMatrix(SparseMatrix(to_matrix(a)), np.zeros(3, bool)))
    rhs = a @ [1.0, 2, 3]
    assert factor.factorize(0.0, never) and factor.dropped >= 1
    assert a @ a.T @ factor.solve(rhs) == pytest.approx(rhs)


def test_long_work_can_be_stopped():
    matrix, _ = sample((1200, 2000, 6), 0)
    large = to_matrix(scipy.sparse.random_array((8000, 16000), density=5e-4, rng=0))
    graph = ReducedMatrix(SparseMatrix(large), np.zeros(16000, bool)).graph()
    assert minimum_degree_order(graph, lambda: True) is None
    assert not factor_of(matrix).factorize(0.0, lambda: True)


def test_scipy_is_whole_after_its_blas_was_loaded_alone():
    script = """
import sys
from lpsolve.native.blas import Blas
Blas()
assert "scipy.linalg" not in sys.modules
import scipy.linalg.cython_blas
assert "dgemm" in scipy.linalg.cython_blas.__pyx_capi__ and scipy.linalg.det([[2.0]]) == 2
"""
    subprocess.run([sys.executable, "-c", script], check=True)
