"""The conformance suite for factorizations. In a pytest file:

class TestMyLu(FactorizationSuite):
    factorization = MyLu  # a class, a factory, or an installed name

Each solve is checked against the basis itself, which the suite keeps as a dense array.
"""

from __future__ import annotations

from typing import ClassVar

import numpy as np
import pytest

from lpsolve import registry
from lpsolve.engine.pipeline import solve
from lpsolve.interfaces.factorization import Factorization, _factorize_and_report, _listed_indices
from lpsolve.model import Floats, Model
from lpsolve.model_arrays import as_matrix
from lpsolve.native.sparse_matrix import SparseMatrix
from lpsolve.native.sparse_vector import SparseVector
from lpsolve.options import Options, PluginChoice
from lpsolve.result import Status

__all__ = ["FactorizationSuite"]

# The residual that a solve may leave, relative to the terms of its equations.
RESIDUAL = 1e-9
# For each kind of basis: rows, entries off the diagonal in a column, share of unit columns.
SHAPES = {
    "one_row": (1, 0.0, 0.0),
    "units": (20, 0.0, 1.0),
    "hyper_sparse": (200, 1.0, 0.5),
    "sparse": (90, 3.0, 0.2),
    "dense": (30, 30.0, 0.0),
}


def _random_basis(rng: np.random.Generator, shape: str) -> Floats:
    """A well-conditioned matrix with its rows and columns in random order."""
    size, entries, unit_share = SHAPES[shape]
    basis = rng.uniform(-1, 1, (size, size)) * (rng.random((size, size)) < entries / size)
    np.fill_diagonal(basis, 0.0)
    np.fill_diagonal(basis, rng.choice([-1, 1], size) * (0.5 + np.linalg.norm(basis, axis=0)))
    units = rng.random(size) < unit_share
    basis[:, units] = -np.eye(size)[:, units]
    return basis[rng.permutation(size)][:, rng.permutation(size)]


def _random_vector(rng: np.random.Generator, size: int, entries: float) -> Floats:
    values = rng.uniform(-2, 2, size) * (rng.random(size) < entries / size)
    values[rng.integers(size)] = 1.0
    return values


class _Driver:
    """Calls a factorization as the simplex method does, and checks all that comes back."""

    def __init__(self, choice: PluginChoice) -> None:
        self.plugin = registry.create(registry.Kind.FACTORIZATION, choice, Factorization)
        self.plugin.configure(Options())

    def try_to_factorize(self, basis: Floats) -> tuple[list[int], list[int]]:
        """The (dependent columns, uncovered rows) that the plugin reports."""
        self.basis = basis.copy()
        matrix = as_matrix("the basis", basis, len(basis))
        return _factorize_and_report(self.plugin, SparseMatrix(matrix))

    def factorize(self, basis: Floats) -> None:
        columns, _ = self.try_to_factorize(basis)
        assert not columns, "a regular basis was reported as singular"

    def solve(self, method: str, rhs: Floats) -> SparseVector:
        vector = SparseVector(len(rhs))
        vector.assign(rhs)
        getattr(self.plugin, method)(vector)
        result, listed = vector.to_numpy(), _listed_indices(vector)
        assert len(set(listed)) == len(listed), f"{method} lists an index twice"
        assert set(np.flatnonzero(result)) <= set(listed), f"{method} leaves a nonzero unlisted"
        matrix = self.basis if method.startswith("ftran") else self.basis.T
        residual = np.abs(matrix @ result - rhs).max(initial=0)
        terms = (np.abs(matrix) @ np.abs(result)).max(initial=0)
        assert residual <= RESIDUAL * terms, f"{method} leaves a residual of {residual:.3g}"
        return vector

    def check_solves(self, rng: np.random.Generator) -> None:
        size = len(self.basis)
        for entries in (0, size):
            self.solve("ftran", _random_vector(rng, size, entries))
            self.solve("btran", _random_vector(rng, size, entries))

    def prepare_pivot(self, entering: Floats, position: int, row_first: bool) -> SparseVector:
        unit = np.zeros(len(entering))
        unit[position] = 1.0
        if row_first:
            self.solve("btran_leaving", unit)
        column = self.solve("ftran_entering", entering)
        if not row_first:
            self.solve("btran_leaving", unit)
        return column

    def pivot(self, rng: np.random.Generator, entries: float, interleave: bool = False) -> None:
        entering = _random_vector(rng, len(self.basis), entries)
        position = int(np.abs(self.solve("ftran", entering).to_numpy()).argmax())
        column = self.prepare_pivot(entering, position, row_first=rng.random() < 0.5)
        if interleave:
            self.check_solves(rng)
        self.basis[:, position] = entering
        if not self.plugin.update(position, column) or self.plugin.is_worth_refactorizing():
            self.factorize(self.basis)


class FactorizationSuite:
    """Subclass it under a name that starts with `Test`, and set `factorization`."""

    factorization: ClassVar[PluginChoice]

    def _driver(self) -> _Driver:
        return _Driver(type(self).factorization)

    @pytest.mark.parametrize("shape", SHAPES)
    def test_solves_with_fresh_factors(self, shape: str) -> None:
        rng, driver = np.random.default_rng(1), self._driver()
        for _ in range(5):
            driver.factorize(_random_basis(rng, shape))
            driver.check_solves(rng)

    @pytest.mark.parametrize("shape", SHAPES)
    def test_solves_after_updates(self, shape: str) -> None:
        """Plain solves come between an iteration's own solves and its update."""
        rng, driver = np.random.default_rng(2), self._driver()
        driver.factorize(_random_basis(rng, shape))
        for _ in range(70):
            driver.pivot(rng, SHAPES[shape][1], interleave=True)
        driver.check_solves(rng)

    def test_an_abandoned_iteration_leaves_no_trace(self) -> None:
        rng, driver = np.random.default_rng(3), self._driver()
        driver.factorize(_random_basis(rng, "sparse"))
        size = len(driver.basis)
        for position in range(20):
            driver.prepare_pivot(_random_vector(rng, size, 3), position, row_first=True)
            driver.pivot(rng, 3)
            driver.check_solves(rng)

    def test_factorize_forgets_the_last_size_and_its_updates(self) -> None:
        rng, driver = np.random.default_rng(4), self._driver()
        for shape in ("sparse", "dense", "dense", "hyper_sparse", "one_row", "sparse"):
            driver.factorize(_random_basis(rng, shape))
            driver.check_solves(rng)
            driver.pivot(rng, 3)

    @pytest.mark.parametrize("shape", ["hyper_sparse", "sparse", "dense"])
    def test_restore_returns_to_the_saved_factors(self, shape: str) -> None:
        """It holds trivially for a factorization whose `save` declines."""
        rng, driver = np.random.default_rng(8), self._driver()
        driver.factorize(_random_basis(rng, shape))
        for _ in range(3):
            saved = driver.basis.copy()
            if not driver.plugin.save():
                return
            for pivots, fresh_starts in ((3, 0), (0, 0), (5, 1), (12, 0), (2, 2)):
                for _ in range(fresh_starts):
                    driver.pivot(rng, 3)
                    driver.factorize(_random_basis(rng, "sparse"))
                for _ in range(pivots):
                    driver.pivot(rng, 3)
                driver.plugin.restore()
                driver.basis = saved.copy()
                driver.check_solves(rng)
            for _ in range(4):
                driver.pivot(rng, 3)

    def test_no_rows_and_zero_vectors(self) -> None:
        driver = self._driver()
        for size in (0, 3):
            driver.factorize(np.eye(size))
            assert not driver.solve("ftran", np.zeros(size)).to_numpy().any()
            assert not driver.solve("btran", np.zeros(size)).to_numpy().any()

    def test_small_entries_are_not_taken_as_pivots(self) -> None:
        rng, driver = np.random.default_rng(5), self._driver()
        cycle = np.roll(np.eye(12), 1, axis=0)
        for basis in (cycle + 1e-9 * np.eye(12), np.array([[1e-10, 1.0], [1.0, 1.0]])):
            driver.factorize(basis)
            driver.check_solves(rng)

    @pytest.mark.parametrize("defect", ["empty_column", "empty_row", "repeat", "combination"])
    @pytest.mark.parametrize("shape", ["units", "hyper_sparse", "sparse", "dense"])
    def test_a_singular_basis_is_repaired(self, shape: str, defect: str) -> None:
        rng, driver = np.random.default_rng(6), self._driver()
        basis = _random_basis(rng, shape)
        if defect == "empty_row":
            basis[[2, 7]] = 0.0
        else:
            weights = {"empty_column": (0, 0), "repeat": (1, 0), "combination": (0.3, -0.7)}[defect]
            basis[:, [2, 7]] = weights[0] * basis[:, [4, 0]] + weights[1] * basis[:, [9, 11]]
        columns, rows = driver.try_to_factorize(basis)
        assert columns, "a singular basis went unreported: call mark_dependent or mark_singular"
        assert len(set(columns)) == len(set(rows)) == len(columns) == 2, "the rank is short by two"
        assert all(0 <= index < len(basis) for index in columns + rows), "an index is out of range"
        basis[:, columns] = -np.eye(len(basis))[:, rows]
        assert np.linalg.matrix_rank(basis) == len(basis), "the repaired basis is still singular"
        driver.factorize(basis)
        driver.check_solves(rng)

    def test_the_simplex_method_finds_a_planted_optimum(self) -> None:
        rng = np.random.default_rng(7)
        dense = np.hstack([_random_basis(rng, "sparse") for _ in range(3)])
        num_columns = dense.shape[1]
        is_positive = rng.random(num_columns) < 0.3
        x = rng.uniform(1, 5, num_columns) * is_positive
        reduced_costs = rng.uniform(1, 5, num_columns) * ~is_positive
        rhs = dense @ x
        costs = rng.normal(size=len(dense)) @ dense + reduced_costs
        model = Model.from_arrays(costs, dense, rhs, rhs)
        result = solve(model, Options(factorization=type(self).factorization))
        assert result.status == Status.OPTIMAL
        assert result.objective == pytest.approx(model.objective @ x, rel=1e-7)
