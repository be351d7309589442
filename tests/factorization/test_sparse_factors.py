"""What the conformance suite cannot ask of every plugin: sparsity, speed by counted work, care."""

import numpy as np
import pytest
import scipy.sparse

from lpsolve import Options, PluginError
from lpsolve.interfaces.factorization import _factorize_and_report
from lpsolve.native.sparse_matrix import SparseMatrix
from lpsolve.native.sparse_vector import SparseVector
from lpsolve_bfp_dense.dense import DenseLu
from lpsolve_bfp_lusol.lusol import Lusol
from lpsolve_plugins.eta_pfi.product_form import ProductForm
from support.models import to_matrix


def factorized(basis, kind=Lusol, options=None):
    factors = kind()
    factors.configure(options or Options())
    factors.factorize(SparseMatrix(to_matrix(basis)))
    return factors


def solved(method, values):
    vector = SparseVector(len(values))
    vector.assign(values)
    method(vector)
    return vector


def unit(size, index):
    return (np.arange(size) == index).astype(float)


def scattered(rng, size, entries):
    values = rng.normal(size=(size, size)) * (rng.random((size, size)) < entries / size)
    return (values + 2 * np.eye(size))[rng.permutation(size)]


def exchange(factors, entering, position):
    column = solved(factors.ftran_entering, entering)
    solved(factors.btran_leaving, unit(len(entering), position))
    return factors.update(position, column)


@pytest.mark.parametrize("kind", [Lusol, ProductForm])
def test_a_shuffled_triangle_makes_no_fill(kind):
    rng = np.random.default_rng(0)
    triangle = np.tril(rng.random((80, 80)) * (rng.random((80, 80)) < 0.1)) + np.eye(80)
    basis = triangle[rng.permutation(80)][:, rng.permutation(80)]
    assert factorized(basis, kind).nonzeros == np.count_nonzero(basis)


def test_an_arrowhead_makes_no_fill():
    basis = 4 * np.eye(100)
    basis[0, 1:] = basis[1:, 0] = 1
    assert factorized(basis).nonzeros <= np.count_nonzero(basis) + 10


def test_a_hyper_sparse_solve_does_not_visit_every_row():
    size = 20_000
    factors = factorized(scipy.sparse.kron(scipy.sparse.eye(size // 2), [[2, 1], [1, 1]], "csc"))
    for method in (factors.ftran, factors.btran):
        before = factors.work
        assert solved(method, unit(size, 6)).to_numpy()[6:8] == pytest.approx([1, -1])
        assert 0 < factors.work - before < size / 20


@pytest.mark.parametrize("entries", [0.7, 3, 40])
def test_solves_after_300_updates_match_fresh_factors(entries):
    rng, size = np.random.default_rng(1), 130
    basis = scattered(rng, size, entries)
    factors = factorized(basis)
    assert not factors.is_worth_refactorizing()
    for _ in range(300):
        entering = scattered(rng, size, entries)[:, 0]
        position = np.abs(solved(factors.ftran, entering).to_numpy()).argmax()
        assert exchange(factors, entering, position)
        basis[:, position] = entering
    assert factors.is_worth_refactorizing()
    fresh = factorized(basis)
    for rhs in (unit(size, 5), rng.normal(size=size)):
        for method in ("ftran", "btran"):
            expected = solved(getattr(fresh, method), rhs).to_numpy()
            actual = solved(getattr(factors, method), rhs).to_numpy()
            assert actual == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


@pytest.mark.parametrize("kind", [Lusol, ProductForm, DenseLu])
def test_an_update_to_a_singular_basis_is_refused(kind):
    assert not exchange(factorized(np.eye(3), kind), unit(3, 0), 1)


def test_an_update_whose_pivot_disagrees_is_refused():
    factors = factorized([[2.0, 1], [1, 1]])
    column = solved(factors.ftran_entering, [1.0, 3])
    solved(factors.btran_leaving, unit(2, 0))
    column.assign(column.to_numpy() * (1 + 1e-5))
    assert not factors.update(0, column)


def test_an_update_without_its_row_is_refused():
    factors = factorized([[2.0, 1], [1, 1]])
    assert not factors.update(0, solved(factors.ftran_entering, [1.0, 3]))


def test_a_larger_pivot_threshold_trades_fill_for_stability():
    basis = scattered(np.random.default_rng(2), 200, 3)
    strict = factorized(basis, options=Options(pivot_threshold=1e-4))
    assert strict.nonzeros > 1.1 * factorized(basis).nonzeros


@pytest.mark.parametrize("kind", [Lusol, ProductForm, DenseLu])
def test_the_rank_of_random_whole_matrices_is_found(kind):
    factors = kind()
    for seed in range(200):
        rng = np.random.default_rng(seed)
        size = rng.integers(1, 30)
        basis = rng.integers(-2, 3, (size, size)) * (rng.random((size, size)) < 3 / size)
        columns, rows = _factorize_and_report(factors, SparseMatrix(to_matrix(basis)))
        assert len(columns) == size - np.linalg.matrix_rank(basis)
        basis[:, columns] = -np.eye(size)[:, rows]
        assert np.linalg.matrix_rank(basis) == size


@pytest.mark.parametrize("kind", [Lusol, ProductForm])
def test_sizes_that_do_not_fit_are_refused(kind):
    with pytest.raises(ValueError, match="not square"):
        factorized(np.ones((2, 3)), kind)
    with pytest.raises(ValueError, match="size"):
        solved(factorized(np.eye(2), kind).ftran, np.ones(3))


def test_dense_refuses_a_basis_too_large_for_memory():
    with pytest.raises(PluginError, match=r"GB for a basis of 1000000 rows.*-bfp lusol"):
        factorized(scipy.sparse.eye(1_000_000, format="csc"), DenseLu)
