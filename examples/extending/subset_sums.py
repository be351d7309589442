"""A propagator: which values can the binary columns of an equation still take?

    lp_solve --enable examples/extending/subset_sums.py MODEL

Bounds alone fix nothing in 3a + 5b + 7c + 9d = 15, but d must be 0. Listing the sums that the
columns can reach shows it (Trick, "A dynamic programming approach for consistency and
propagation for knapsack constraints", 2003). A set of sums is kept as the bits of an integer.
"""

from __future__ import annotations

import numpy as np

from lpsolve import Parameter
from lpsolve.interfaces.propagator import Deductions, Propagator, lower_of, upper_of
from lpsolve.interfaces.search import SearchView

LARGEST = Parameter(
    "subset_sums.largest", int, 100_000, "Skip equations whose weights add up to more", least=0
)


class SubsetSums(Propagator):
    parameters = (LARGEST,)

    def start(self, view: SearchView) -> None:
        model = view.problem.model
        matrix, columns = model.matrix, model.matrix.entry_columns()
        is_binary = model.integer & (model.column_lower == 0) & (model.column_upper == 1)
        self.equations: list[tuple[dict[int, int], int]] = []
        for row in np.flatnonzero(model.row_lower == model.row_upper):
            entries = matrix.index == row
            members, weights, total = columns[entries], matrix.value[entries], model.row_upper[row]
            is_whole = (weights % 1 == 0).all() and total % 1 == 0
            is_small = (weights > 0).all() and weights.sum() <= LARGEST.value(view.options)
            if is_whole and is_small and is_binary[members].all():
                terms = dict(zip(members.tolist(), map(int, weights), strict=True))
                self.equations.append((terms, int(total)))

    def propagate(self, view: SearchView, deductions: Deductions) -> None:
        lower, upper = view.get_local_bounds()
        for terms, total in self.equations:
            ones = [column for column in terms if lower[column] == 1]
            zeros = [column for column in terms if upper[column] == 0]
            free = [column for column in terms if lower[column] < upper[column]]
            # Nothing but the fixed columns of this row plays a part in what follows.
            because = [*map(lower_of, ones), *map(upper_of, zeros)]
            rest = total - sum(terms[column] for column in ones)
            view.work += 100 * len(terms)

            reached = [1]  # reached[k]: the sums of the first k free columns
            for column in free:
                reached.append(reached[-1] | reached[-1] << terms[column])
            if rest < 0 or not reached[-1] >> rest & 1:
                deductions.infeasible(because)
                return
            wanted = 1 << rest  # the sums from which the later columns can get to `rest`
            for k, column in reversed(list(enumerate(free))):
                if not reached[k] & wanted:
                    deductions.at_least(column, 1, because)
                elif not reached[k] << terms[column] & wanted:
                    deductions.at_most(column, 0, because)
                wanted |= wanted >> terms[column]
