"""Conflict analysis: learns from a dead node which of its bound changes were to blame.

It starts from a violated inequality, and drops the changes that the violation can spare. Then it
replaces changes by their reasons, latest first, until one is left since the last decision, and
none on a continuous column (Achterberg, "Conflict analysis in mixed integer programming", 2007).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import copysign, fabs, isinf
from cython.cimports.libcpp.algorithm import pop_heap, push_heap, sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.bounds import Domain
    from lpsolve.interfaces.search_history import History
    from lpsolve.mip.domain.clauses import Clauses
    from lpsolve.mip.domain.reasons import DECIDED, DEDUCED, EXPLAINED, FIRST_CLAUSE
    from lpsolve.native.bounds import bound_of, column_of, is_upper_bound, opposite
    from lpsolve.native.tolerances import NEGLIGIBLE
else:
    from cython.cimports.lpsolve.interfaces.domain.bounds import Domain
    from cython.cimports.lpsolve.interfaces.search_history import History
    from cython.cimports.lpsolve.mip.domain.clauses import Clauses
    from cython.cimports.lpsolve.mip.domain.reasons import DECIDED, DEDUCED, EXPLAINED, FIRST_CLAUSE
    from cython.cimports.lpsolve.native.bounds import bound_of, column_of, is_upper_bound, opposite
    from cython.cimports.lpsolve.native.tolerances import NEGLIGIBLE

# Long clauses seldom imply anything. The limit is this many members, plus a share of the columns.
SHORT_CLAUSE = cython.declare(cython.int, 12)
CLAUSE_SHARE = cython.declare(cython.double, 0.05)
BUMP_GROWTH = cython.declare(cython.double, 1.02)
LARGEST_BUMP = cython.declare(cython.double, 1e50)
# Analysis goes on while its clauses have implied one bound for each attempt, after a trial.
FREE_ATTEMPTS = cython.declare(cython.int, 500)
SKIPS_PER_SAMPLE = cython.declare(cython.int, 30)


@cython.final
@cython.cclass
class ConflictAnalysis:
    if TYPE_CHECKING:
        domain: Domain
        clauses: Clauses
        history: History
        conflict: vector[cython.int]
        heap: vector[cython.int]
        blamed: vector[cython.schar]
        terms: vector[pair[cython.double, cython.int]]
        last_side: int
        last_cause: int
        last_weight: float
        bump: float
        longest: int
        explanations: vector[vector[cython.int]]
        seconds: float
        attempts: int
        skipped: int

    def __init__(self, clauses: Clauses, history: History) -> None:
        self.domain = clauses.domain
        self.clauses = clauses
        self.history = history
        self.bump = 1.0
        integers = self.domain.problem.integer_columns.size()
        self.longest = SHORT_CLAUSE + cython.cast(cython.int, CLAUSE_SHARE * integers)

    def is_due(self) -> cython.bint:
        if self.attempts > FREE_ATTEMPTS + self.clauses.deductions:
            self.skipped += 1
            if self.skipped % SKIPS_PER_SAMPLE != 0:
                return False
        self.attempts += 1
        return True

    def note_explanation(self, bounds: vector[cython.int]) -> None:
        end = self.domain.trail_bound.size()
        self.explanations.resize(max(self.explanations.size(), end + 1))
        self.explanations[end].clear()
        for bound in bounds:
            if self.domain.latest[bound] >= 0:
                self.explanations[end].push_back(self.domain.latest[bound])

    def explain_failure(self) -> cython.bint:
        domain = self.domain
        end: cython.int = domain.trail_bound.size()
        _begin(self)
        if domain.failure >= 0:
            _blame_side(self, domain.failure, end)
        elif domain.failure == EXPLAINED:
            _blame_explanation(self, end)
        elif domain.failure <= FIRST_CLAUSE:
            _blame_clause(self, FIRST_CLAUSE - domain.failure, end)
        else:
            return False
        return _resolve(self)

    def explain_proof(
        self, rates: cython.p_const_double, errors: cython.p_const_double, excess: cython.double
    ) -> cython.bint:
        _begin(self)
        self.terms.clear()
        end: cython.int = self.domain.trail_bound.size()
        for column in range(self.domain.problem.num_columns):
            rate = rates[column]
            bound: cython.int = bound_of(column, rate < 0)
            if rate != 0 and self.domain.latest[bound] >= 0:
                _note_term(self, bound, rate + copysign(errors[column], rate), end)
        _blame_terms(self, (1 - NEGLIGIBLE) * excess)
        return _resolve(self)


@cython.cfunc
def _begin(analysis: ConflictAnalysis) -> cython.void:
    analysis.last_side = -1
    analysis.heap.clear()
    analysis.conflict.clear()
    analysis.blamed.assign(analysis.domain.trail_bound.size(), False)


@cython.cfunc
def _resolve(analysis: ConflictAnalysis) -> cython.bint:
    domain = analysis.domain
    decision: cython.int = 0 if analysis.heap.empty() else analysis.heap.front()
    while decision > 0 and domain.trail_reason[decision] != DECIDED:
        decision -= 1
    while not analysis.heap.empty():
        position = analysis.heap.front()
        pop_heap(analysis.heap.begin(), analysis.heap.end())
        analysis.heap.pop_back()
        reason = domain.trail_reason[position]
        integer = domain.problem.integer[column_of(domain.trail_bound[position])]
        shares_level: cython.bint = not analysis.heap.empty() and analysis.heap.front() >= decision
        if reason == DECIDED or reason == DEDUCED or (integer and not shares_level):  # noqa: SIM109
            if not integer or not _keep(analysis, position):
                return False
        elif reason >= 0:
            _blame_side_once(analysis, reason, position)
        elif reason == EXPLAINED:
            _blame_explanation(analysis, position)
        else:
            _blame_clause(analysis, FIRST_CLAUSE - reason, position)
    _credit(analysis)
    return True


@cython.cfunc
def _keep(analysis: ConflictAnalysis, position: cython.int) -> cython.bint:
    """Make a change part of the conflict. False if that has grown too long."""
    bounds = analysis.domain.trail_bound.data()
    count: cython.int = analysis.conflict.size()
    for k in range(count):
        if bounds[analysis.conflict[k]] == bounds[position]:
            return True  # a later change of the same bound says more
    analysis.conflict.push_back(position)
    analysis.domain.work += count
    return count < analysis.longest


@cython.cfunc
def _credit(analysis: ConflictAnalysis) -> cython.void:
    history = analysis.history
    for k in range(analysis.conflict.size()):
        history.conflicts[column_of(analysis.domain.trail_bound[analysis.conflict[k]])] += (
            analysis.bump
        )
        history.conflict_total += analysis.bump
    analysis.bump *= BUMP_GROWTH
    if analysis.bump > LARGEST_BUMP:
        for column in range(history.conflicts.size()):
            history.conflicts[column] /= analysis.bump
        history.conflict_total /= analysis.bump
        analysis.bump = 1.0


@cython.cfunc
def _blame_side_once(analysis: ConflictAnalysis, side: cython.int, end: cython.int) -> cython.void:
    """A long row fixes many binary columns at once. What explains one explains any heavier one."""
    weight = _binary_weight(analysis.domain, side, analysis.domain.trail_bound[end])
    if side == analysis.last_side and analysis.last_cause < end and weight >= analysis.last_weight:
        return
    _blame_side(analysis, side, end)
    analysis.last_side, analysis.last_weight = side if weight > 0 else -1, weight
    analysis.last_cause = -1
    for k in range(analysis.terms.size()):
        analysis.last_cause = max(analysis.last_cause, analysis.terms[k].second)


@cython.cfunc
@cython.exceptval(check=False)
def _binary_weight(domain: Domain, side: cython.int, implied: cython.int) -> cython.double:
    """The size of the coefficient in the side that implied this bound; zero if not binary."""
    lines, anchor = domain.sides_of, opposite(implied)
    if domain.is_binary(column_of(implied)):
        for entry in range(lines.start[anchor], lines.start[anchor + 1]):
            if lines.index[entry] == side:
                return fabs(lines.value[entry])
    return 0.0


@cython.cfunc
def _blame_side(analysis: ConflictAnalysis, side: cython.int, end: cython.int) -> cython.void:
    """Blame what made a side imply the change at `end`; or fail, if the trail ends there."""
    domain = analysis.domain
    sides = domain.sides
    implied = _bound_at(domain, end)
    analysis.terms.clear()
    excess = -domain.limit[side] - domain.tolerance[side]
    size = 0.0
    can_spare: cython.bint = True
    for entry in range(sides.start[side], sides.start[side + 1]):
        bound, coefficient = sides.index[entry], sides.value[entry]
        if opposite(bound) == implied:
            # The nearest value that the change excludes must stay in violation.
            column = column_of(bound)
            has_hole: cython.bint = (
                domain.problem.hole_lower[column] < domain.problem.hole_upper[column]
            )
            can_spare = domain.problem.integer[column] != 0 and not has_hole
            term = coefficient * domain.trail_value[end] + fabs(coefficient)
            if not can_spare:
                # Such a change may also rest on the column's other bound.
                _note_term(analysis, bound, coefficient, end)
        else:
            term = _note_term(analysis, bound, coefficient, end)
        excess += term
        size += fabs(term)
    # What is kept of the violation is far more than the rounding error of these sums.
    size += fabs(domain.limit[side])
    _blame_terms(analysis, excess - NEGLIGIBLE * size if can_spare else 0.0)


@cython.cfunc
def _blame_explanation(analysis: ConflictAnalysis, end: cython.int) -> cython.void:
    for k in range(analysis.explanations[end].size()):
        _blame(analysis, analysis.explanations[end][k])


@cython.cfunc
def _blame_clause(analysis: ConflictAnalysis, clause: cython.int, end: cython.int) -> cython.void:
    domain, members = analysis.domain, analysis.clauses.members
    implied = _bound_at(domain, end)
    for entry in range(members.start[clause], members.start[clause + 1]):
        bound, value = members.index[entry], members.value[entry]
        if opposite(bound) == implied:
            continue
        # The earliest change that makes the member hold.
        sign = -1.0 if is_upper_bound(bound) else 1.0
        position = domain.latest[bound]
        while position >= 0 and sign * domain.trail_old_value[position] >= sign * value:
            position = domain.trail_earlier[position]
        if position >= 0:
            _blame(analysis, position)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _bound_at(domain: Domain, position: cython.int) -> cython.int:
    size: cython.int = domain.trail_bound.size()
    return domain.trail_bound[position] if position < size else -1


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _note_term(
    analysis: ConflictAnalysis, bound: cython.int, coefficient: cython.double, end: cython.int
) -> cython.double:
    """A term's value just before trail position `end`. Notes how much of it is local."""
    domain = analysis.domain
    domain.work += 4
    position = domain.latest[bound]
    while position >= end:
        position = domain.trail_earlier[position]
    base = (
        domain.base.upper[column_of(bound)]
        if is_upper_bound(bound)
        else domain.base.lower[column_of(bound)]
    )
    if position < 0:
        return coefficient * base
    value = domain.trail_value[position]
    analysis.terms.push_back(
        pair[cython.double, cython.int](coefficient * (value - base), position)
    )
    return coefficient * value


@cython.cfunc
def _blame_terms(analysis: ConflictAnalysis, spare: cython.double) -> cython.void:
    """Blame the noted terms, but for the smallest ones that add up to less than `spare`."""
    if spare > 0:
        sort(analysis.terms.begin(), analysis.terms.end())
    analysis.domain.work += 20 * analysis.terms.size()
    for k in range(analysis.terms.size()):
        rise, position = analysis.terms[k].first, analysis.terms[k].second
        if analysis.blamed[position]:
            continue
        if rise < spare and not isinf(spare):
            spare -= rise
        else:
            _blame(analysis, position)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _blame(analysis: ConflictAnalysis, position: cython.int) -> cython.void:
    if not analysis.blamed[position]:
        analysis.blamed[position] = True
        analysis.heap.push_back(position)
        push_heap(analysis.heap.begin(), analysis.heap.end())
