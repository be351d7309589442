"""Breaks off a run of ever longer leaving rows, so that chains take n log n time.

In a chain such as x[i + 1] - x[i] >= 1, each pivot hands its violation on to the next row, which
any pricing rule then takes, and whose row of the inverse is longer by one. If that row waits until
the others are done, short pieces form first, and are then joined into longer ones in the same way.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.simplex.tableau import Tableau

# With fewer rows even a square is small.
LEAST_ROWS = cython.declare(cython.int, 2000)
# Chance does not make so many rows in a row grow.
LONGEST_STREAK = cython.declare(cython.int, 24)


@cython.final
@cython.cclass
class ChainWatch:
    if TYPE_CHECKING:
        length: int
        streak: int
        waiting: vector[cython.int]

    def __init__(self, tableau: Tableau) -> None:
        self.tableau = tableau

    def puts_off(self) -> cython.bint:
        tableau = self.tableau
        self.streak = self.streak + 1 if tableau.inverse_row.count > self.length else 0
        self.length = tableau.inverse_row.count
        if self.streak < LONGEST_STREAK or tableau.num_rows < LEAST_ROWS:
            return False
        self.streak = 0
        self.waiting.push_back(tableau.leaving_position)
        tableau.rows.violation[tableau.leaving_position] = 0.0
        return True

    def release(self) -> cython.bint:
        if self.waiting.empty():
            return False
        for position in self.waiting:
            self.tableau.update_violation(position)
        self.waiting.clear()
        return True
