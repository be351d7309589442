"""What branching rules, separators and heuristics see of a tree search.

Everything is in the units of `problem.model`, a minimisation. Compiled plugins read the fields
of search.pxd directly; plain Python ones call the methods that return numpy copies of them.
A view is good only during the call that it was passed to.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

from lpsolve.errors import PluginError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search_history import History
    from lpsolve.interfaces.search_problem import Bounds, Problem
    from lpsolve.model import Floats, Ints, Matrix, Model
    from lpsolve.native.arrays import doubles_array, ints_array, load_doubles
    from lpsolve.native.random import Random
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.sparse_vector import SparseVector
    from lpsolve.options import Options
else:
    from cython.cimports.lpsolve.interfaces.search_history import History
    from cython.cimports.lpsolve.interfaces.search_problem import Bounds, Problem
    from cython.cimports.lpsolve.native.arrays import doubles_array, ints_array, load_doubles
    from cython.cimports.lpsolve.native.random import Random
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.sparse_vector import SparseVector


@cython.cclass
class SearchView:
    """The core subclasses this; plugins only call it."""

    if TYPE_CHECKING:
        problem: Problem
        options: Options
        history: History
        depth: int
        nodes: int
        nested: bool
        cutoff: float
        best_bound: float
        incumbent: vector[cython.double]
        random: Random
        work: int
        global_bounds: Bounds
        local_bounds: Bounds
        cliques: SparseMatrix
        cliques_of: SparseMatrix
        implications: SparseMatrix
        lp_rows: SparseMatrix
        lp_row_lower: vector[cython.double]
        lp_row_upper: vector[cython.double]
        has_lp_solution: bool
        objective: float
        values: vector[cython.double]
        reduced_costs: vector[cython.double]
        fractional: vector[cython.int]
        down_gain: float
        up_gain: float
        look_ahead_work: int

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.options = options
        self.history = History(problem.num_columns)
        self.random = Random(options.seed)
        self.global_bounds = self.local_bounds = Bounds()
        self.cliques = SparseMatrix()
        self.cliques.reset(2 * problem.num_columns)
        self.cliques_of = SparseMatrix()
        self.cliques.transpose_into(self.cliques_of)
        self.implications = SparseMatrix()
        self.cliques.transpose_into(self.implications)
        self.implications.width = 2 * problem.num_columns
        self.lp_rows = SparseMatrix()
        problem.columns.transpose_into(self.lp_rows)
        load_doubles(self.lp_row_lower, problem.model.row_lower)
        load_doubles(self.lp_row_upper, problem.model.row_upper)

    # Copies for plain Python.

    def get_local_bounds(self) -> tuple[Floats, Floats]:
        return _copy(self.local_bounds.lower), _copy(self.local_bounds.upper)

    def get_global_bounds(self) -> tuple[Floats, Floats]:
        return _copy(self.global_bounds.lower), _copy(self.global_bounds.upper)

    def get_values(self) -> Floats:
        """The LP's values: of the columns, and then of its rows."""
        return _copy(self.values)

    def get_reduced_costs(self) -> Floats:
        """The LP's reduced costs, and then the duals of its rows."""
        return _copy(self.reduced_costs)

    def get_fractional(self) -> Ints:
        """The integer columns whose LP value is not whole."""
        return ints_array(self.fractional.data(), self.fractional.size())

    def get_incumbent(self) -> Floats | None:
        """The best solution so far. After a restart it is a guide, and may not be feasible."""
        return None if self.incumbent.empty() else _copy(self.incumbent)

    def get_lp_rows(self) -> tuple[Matrix, Floats, Floats]:
        """The LP's rows, cuts included, as the columns of a matrix; and their bounds."""
        return self.lp_rows.to_matrix(), _copy(self.lp_row_lower), _copy(self.lp_row_upper)

    def get_cliques(self) -> Matrix:
        """Each column lists literals, 2 * column + value, of which at most one is true."""
        return self.cliques.to_matrix()

    def get_implications(self) -> Matrix:
        """Column `literal` lists the bounds that it implies, at 2 * column + (1 if upper)."""
        return self.implications.to_matrix()

    def in_conflict(self, literal: cython.int, other: cython.int) -> cython.bint:
        start = self.cliques_of.start.data()
        cliques = self.cliques_of.index.data()
        first, second = start[literal], start[other]
        while first < start[literal + 1] and second < start[other + 1]:
            self.work += 1
            if cliques[first] == cliques[second]:
                return True
            if cliques[first] < cliques[second]:
                first += 1
            else:
                second += 1
        return False

    def check_column(self, column: cython.int) -> cython.int:
        if not 0 <= column < self.problem.num_columns:
            raise PluginError(f"the problem has no column {column}")
        return 0

    def total_work(self) -> cython.longlong:
        """All operations so far: the LP's, propagation's and the plugins'."""
        raise NotImplementedError

    def should_stop(self) -> cython.bint:
        """Whether to return now: the time is up, or a heuristic has spent its budget."""
        raise NotImplementedError

    # The optimal basis. These need `has_lp_solution`.

    def basis_status(self, variable: cython.int) -> cython.int:
        """The variable's `BasisStatus`."""
        raise NotImplementedError

    def basic_variable(self, position: cython.int) -> cython.int:
        """The variable at a position of the basis. There is a position for each LP row."""
        raise NotImplementedError

    def basis_inverse_row(self, position: cython.int, result: SparseVector) -> None:
        """The multipliers of the LP rows that combine them into the tableau row of `position`."""
        raise NotImplementedError

    def tableau_row(self, position: cython.int, result: SparseVector) -> None:
        """Coefficients of the nonbasic variables: the basic variable + result @ variables = 0."""
        raise NotImplementedError

    # For branching rules.

    def look_ahead(self, column: cython.int, iteration_limit: cython.int) -> None:
        """Strong branching: try both children of a fractional column, for a few iterations each.

        It sets `down_gain` and `up_gain` to the objective's rise, and updates the history.
        An infinite gain means that the child is closed: the rule may then return at once. The
        search goes on with the other child of each such column, and asks the rule again.
        """
        raise NotImplementedError

    # For heuristics. The core takes back all their changes when they return.

    def mark(self) -> cython.int:
        """A name for the present local bounds, for `backtrack`."""
        raise NotImplementedError

    def restrict(
        self, column: cython.int, lower: cython.double, upper: cython.double
    ) -> cython.bint:
        """Narrow a column's local bounds, and propagate. After False, backtrack or return."""
        raise NotImplementedError

    def backtrack(self, mark: cython.int) -> None:
        """Return to the local bounds of an earlier `mark`."""
        raise NotImplementedError

    def solve_lp(self, iteration_limit: cython.int) -> cython.bint:
        """Solve the LP within the local bounds. True if that gave an optimum within the cutoff."""
        raise NotImplementedError

    def set_lp_objective(self, costs: ArrayLike) -> None:
        """Let `solve_lp` minimise these costs, with no cutoff."""
        raise NotImplementedError

    def submit(self, values: ArrayLike) -> cython.bint:
        """Offer a value for each column. True if that gave a new incumbent.

        Only the discrete choices count: the core rounds them and solves for the other columns.
        """
        raise NotImplementedError

    def solve_subproblem(
        self, lower: ArrayLike, upper: ArrayLike, node_limit: cython.int
    ) -> cython.bint:
        """Search within these bounds, and submit the best find. True if that search finished."""
        raise NotImplementedError

    def solve_variant(self, model: Model, node_limit: int) -> bool:
        """The same for a model with other bounds, rows or costs. Other costs lift the cutoff."""
        raise NotImplementedError

    def get_solutions(self) -> list[Floats]:
        """A few of the best solutions so far, best first. Like the incumbent, they are guides."""
        raise NotImplementedError

    def work_left(self) -> int:
        """What remains of the running heuristic's budget."""
        raise NotImplementedError


@cython.cfunc
def _copy(values: vector[cython.double]) -> Floats:
    return doubles_array(values.data(), values.size())
