"""Chooses the linear system and its order, by the work that each is predicted to take.

The normal equations eliminate every column first, and so turn a long column into a dense block. The
augmented system keeps the columns, and lets the ordering decide when each goes. Either is tried
only while it could save more than its ordering costs, and so is nested dissection.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lpsolve.model import Bools, Ints, Matrix
from lpsolve.native.sparse_matrix import SparseMatrix
from lpsolve_plugins.methods.cholesky.dissection import dissection_order, num_edges
from lpsolve_plugins.methods.cholesky.matrix import ReducedMatrix
from lpsolve_plugins.methods.cholesky.minimum_degree import minimum_degree_order
from lpsolve_plugins.methods.cholesky.supernodes import Supernodes
from lpsolve_plugins.methods.cholesky.tree import EliminationTree

# Work is in the simplex method's units, of about 2 ns.
USUAL_ITERATIONS = 30
SOLVES_PER_ITERATION = 4
# Of a solve, for each entry and each column; and of forming the matrix, for each product.
ENTRY_WORK, COLUMN_WORK, PRODUCT_WORK = 1.2, 8.0, 0.4
# Of an ordering, for each node and each edge of its graph.
DEGREE_WORK, DISSECTION_WORK = (200, 150), (4000, 200)
# Another ordering is tried if its work is below this share of that of all factorizations.
HOPED_SAVING = 0.3
# A column is dense if it has this many entries, and this many times the mean.
DENSE_LENGTH, DENSE_MULTIPLE = 50, 10.0
# The normal equations of more products than this, or their graph, would take gigabytes.
MOST_PRODUCTS = 5e8
# Kept columns cost accuracy, so the augmented system must save this share of the work.
AUGMENTED_SAVING = 0.25


@dataclass(frozen=True)
class Plan:
    columns: SparseMatrix
    is_kept: Bools
    matrix: ReducedMatrix
    graph: SparseMatrix
    supernodes: Supernodes
    ordering: str
    factor_work: float  # with that of forming the matrix
    solve_work: float  # with that of the products with A

    @property
    def work(self) -> float:
        """Of a whole solve."""
        return USUAL_ITERATIONS * (self.factor_work + SOLVES_PER_ITERATION * self.solve_work)

    def __str__(self) -> str:
        kept = np.count_nonzero(self.is_kept)
        system = f"an augmented system with {kept} columns" if kept else "the normal equations"
        return f"{system}, by {self.ordering}; {self.supernodes.entries:.3g} entries in the factors"


class StoppedError(Exception):
    """The solve was asked to stop."""


class Planner:
    def __init__(self, matrix: Matrix, should_stop: Callable[[], bool]) -> None:
        self.columns = SparseMatrix(matrix)
        self._matrix, self._should_stop = matrix, should_stop
        self._lengths = np.diff(matrix.start).astype(np.float64)

    def quick_plan(self) -> Plan:
        """The best by minimum degree."""
        lengths = self._lengths
        is_long = lengths > 1
        is_dense = lengths > max(DENSE_LENGTH, DENSE_MULTIPLE * lengths.sum() / len(lengths))
        is_tall = np.count_nonzero(is_long) < self._matrix.num_rows
        products = float(np.sum(lengths[~is_dense] ** 2))
        if products > MOST_PRODUCTS:
            return self._by_minimum_degree(is_long)
        if is_tall:
            augmented = self._by_minimum_degree(is_long)
            if not self._may_pay(augmented, DEGREE_WORK, self._matrix.num_rows, products):
                return augmented
            normal = self._by_minimum_degree(is_dense)
        else:
            normal = self._by_minimum_degree(is_dense)
            nodes = self._matrix.num_rows + int(is_long.sum())
            if not self._may_pay(normal, DEGREE_WORK, nodes, 2 * lengths.sum()):
                return normal
            augmented = self._by_minimum_degree(is_long)
        return augmented if augmented.work < (1 - AUGMENTED_SAVING) * normal.work else normal

    def improved(self, plan: Plan) -> Plan:
        """The plan, or the same system by nested dissection if that is better."""
        if not self._may_pay(plan, DISSECTION_WORK, plan.matrix.size, num_edges(plan.graph)):
            return plan
        order = dissection_order(plan.graph)
        other = self._plan(plan.is_kept, plan.matrix, plan.graph, order, "nested dissection")
        return other if other.work < plan.work else plan

    def _may_pay(self, plan: Plan, price: tuple[int, int], nodes: int, edges: float) -> bool:
        saving = HOPED_SAVING * USUAL_ITERATIONS * plan.factor_work
        return price[0] * nodes + price[1] * edges < saving

    def _by_minimum_degree(self, is_kept: Bools) -> Plan:
        matrix = ReducedMatrix(self.columns, is_kept)
        graph = matrix.graph()
        order = minimum_degree_order(graph, self._should_stop)
        if order is None:
            raise StoppedError
        if is_kept.any():
            is_kept, order = self._without_leading_columns(is_kept, order)
            matrix = ReducedMatrix(self.columns, is_kept)
            graph = matrix.graph()
        return self._plan(is_kept, matrix, graph, order, "minimum degree")

    def _without_leading_columns(self, is_kept: Bools, order: Ints) -> tuple[Bools, Ints]:
        """A kept column that comes before all of its rows may as well be eliminated at once."""
        matrix, num_rows = self._matrix, self._matrix.num_rows
        place = np.empty_like(order)
        place[order] = np.arange(len(order))
        starts = matrix.start[:-1][self._lengths > 0]
        first_row = np.minimum.reduceat(place[matrix.index], starts)[is_kept[self._lengths > 0]]
        stays = np.append(np.ones(num_rows, np.bool_), first_row < place[num_rows:])
        still_kept = is_kept.copy()
        still_kept[is_kept] = stays[num_rows:]
        return still_kept, (np.cumsum(stays, dtype=np.int32) - 1)[order[stays[order]]]

    def _plan(
        self, is_kept: Bools, matrix: ReducedMatrix, graph: SparseMatrix, order: Ints, name: str
    ) -> Plan:
        supernodes = Supernodes(EliminationTree(graph, order), matrix.num_rows)
        entries = float(self._lengths.sum())
        products = float(np.sum(self._lengths[~is_kept] ** 2)) / 2
        factor_work = supernodes.factor_work + PRODUCT_WORK * products + 3 * entries
        solve_work = supernodes.solve_work + ENTRY_WORK * entries + COLUMN_WORK * len(is_kept)
        return Plan(self.columns, is_kept, matrix, graph, supernodes, name, factor_work, solve_work)
