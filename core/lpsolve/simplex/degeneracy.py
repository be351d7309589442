"""Defences against pivots that make no progress.

The first is a small random change of the costs (dual method) or the bounds (primal method), which
breaks the ties; it is taken back at the end. The last is Bland's rule, which cannot cycle in exact
arithmetic ("New finite pivoting rules for the simplex method", 1977). Should rounding defeat that
too, the run gives up, so no choice of options goes on for ever.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import INFINITY, fabs

if TYPE_CHECKING:
    from lpsolve.simplex.settings import Settings
    from lpsolve.simplex.tableau import Tableau

# -epsp is multiplied by these. At its default, both are a few times the tolerances: large enough
# to break ties, and small enough that few pivots are needed to take them back.
COST_SHARE = cython.declare(cython.double, 0.05)
BOUND_SHARE = cython.declare(cython.double, 0.1)
# -degend perturbs when this share of the recent pivots is degenerate, consecutive or not.
DEGENERATE_SHARE = cython.declare(cython.double, 0.25)
SHARE_WEIGHT = cython.declare(cython.double, 0.1)
# Bland's rule starts after this many degenerate pivots in a row, plus one for each variable.
MIN_PATIENCE = cython.declare(cython.int, 200)
# A run gives up after this many times that in a row, or this many times that in all.
HOPELESS_STALL = cython.declare(cython.int, 100)
HOPELESS_TOTAL = cython.declare(cython.int, 2000)
# An odd number with well-mixed bits: 2**64 divided by the golden ratio.
HASH_MULTIPLIER = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)


@cython.final
@cython.cclass
class StallWatch:
    if TYPE_CHECKING:
        basis_hash: int
        landmark: int

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def start(self, num_variables: cython.int, stall_limit: cython.int) -> None:
        self.stall_limit = stall_limit
        self.patience = MIN_PATIENCE + num_variables
        self.pivots_left = HOPELESS_TOTAL * self.patience
        self.stalled = 0
        self.next_landmark = 1
        self.landmark = self.basis_hash
        self.wants_first_index = self.is_hopeless = False
        self.note_perturbed()

    def note_perturbed(self) -> None:
        self.wants_perturbation = False
        self.unperturbed_stalled = 0
        self.degenerate_share = 0.0

    def record(self, progressed: cython.bint, entering: cython.int, leaving: cython.int) -> None:
        self.pivots_left -= 1
        self.degenerate_share *= 1.0 - SHARE_WEIGHT
        if progressed:
            self.stalled = self.unperturbed_stalled = 0
            self.next_landmark = 1
            self.landmark = self.basis_hash
            self.wants_first_index = False
            self.is_hopeless = self.pivots_left < 0
            return
        self.stalled += 1
        self.unperturbed_stalled += 1
        self.degenerate_share += SHARE_WEIGHT
        self.wants_perturbation = (
            self.settings.perturbs_on_stall and self.unperturbed_stalled >= self.stall_limit
        ) or (self.settings.perturbs_on_share and self.degenerate_share > DEGENERATE_SHARE)

        # Brent's cycle detection: compare each basis with a landmark that moves ever more rarely.
        self.basis_hash ^= _hash(entering) ^ _hash(leaving)
        is_cycling: cython.bint = self.basis_hash == self.landmark
        if self.stalled == self.next_landmark:
            self.landmark = self.basis_hash
            self.next_landmark *= 2
        if self.stalled > self.patience or (is_cycling and self.settings.breaks_cycles_at_once):
            self.wants_first_index = True
        self.is_hopeless = self.pivots_left < 0 or self.stalled > HOPELESS_STALL * self.patience


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _hash(variable: cython.int) -> cython.ulonglong:
    mixed: cython.ulonglong = (variable + 1) * HASH_MULTIPLIER
    return (mixed ^ (mixed >> 32)) * HASH_MULTIPLIER


def cost_perturbation(tableau: Tableau, variable: cython.int) -> cython.double:
    size = COST_SHARE * tableau.settings.perturbation * (1.0 + fabs(tableau.true_cost[variable]))
    return size * (1.0 + tableau.random.fraction())


def bound_perturbation(tableau: Tableau, bound: cython.double) -> cython.double:
    size = BOUND_SHARE * tableau.settings.perturbation * (1.0 + fabs(bound))
    return size * (1.0 + tableau.random.fraction())


def perturb_costs(tableau: Tableau) -> None:
    """Only nonbasic costs change, so the duals stay as they are."""
    for variable in range(tableau.num_variables):
        move = tableau.move[variable]
        if move != 0:
            change = move * cost_perturbation(tableau, variable)
            tableau.cost[variable] += change
            tableau.reduced_cost[variable] += change
            tableau.objective += change * tableau.value[variable]
    tableau.costs_are_modified = True
    tableau.work += tableau.num_variables


def perturb_bounds(tableau: Tableau) -> None:
    """Only the bounds of basic variables widen, so the values stay as they are.

    A fixed variable stays fixed: once it leaves it never returns, so it is part of no cycle.
    """
    for position in range(tableau.num_rows):
        variable = tableau.basic[position]
        lower = tableau.lower[variable]
        upper = tableau.upper[variable]
        if lower == upper:
            continue
        if lower > -INFINITY:
            lower -= bound_perturbation(tableau, lower)
        if upper < INFINITY:
            upper += bound_perturbation(tableau, upper)
        tableau.lower[variable] = tableau.basic_lower[position] = lower
        tableau.upper[variable] = tableau.basic_upper[position] = upper
    tableau.bounds_are_modified = True
    tableau.work += tableau.num_rows
