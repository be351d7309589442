"""-presolveb, and the fuller probing of --fast: tries each binary column at zero and at one.

If one value leads to a contradiction, the column has the other. A bound that follows from both
holds anyway. The fuller pass also finds columns that the binary one decides, which it
substitutes, and rows that one value makes slack, in which it shrinks the column's coefficient.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import ceil, copysign, fabs, isfinite
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage

if TYPE_CHECKING:
    from lpsolve.interfaces.domain.probing import ProbingLoop
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.propagation import (
        domain_of,
        keep_integer_bounds,
        spend_work_of,
    )
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve.native.bounds import column_of, opposite, value_in
    from lpsolve_plugins.presolve.coefficients import shrink
else:
    from cython.cimports.lpsolve.interfaces.domain.probing import ProbingLoop
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.propagation import (
        domain_of,
        keep_integer_bounds,
        spend_work_of,
    )
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve.native.bounds import column_of, opposite, value_in
    from cython.cimports.lpsolve_plugins.presolve.coefficients import shrink

# A run may do this much work, and each finding earns it more, up to a limit.
BASE_WORK = cython.declare(cython.longlong, 2_000_000)
WORK_PER_NONZERO = cython.declare(cython.longlong, 20)
WORK_PER_FINDING = cython.declare(cython.longlong, 50_000)
FINDING_WORK_PER_NONZERO = cython.declare(cython.longlong, 2)
MOST_BUDGETS = cython.declare(cython.longlong, 200)
# The share of a coefficient by which it must shrink to be worth the change.
SMALLEST_GAIN = cython.declare(cython.double, 1e-3)
# New coefficients are rounded, on the safe side, to multiples of one over this. The doubt in the
# propagated bounds would otherwise leave a ragged tail on each. It also keeps a coefficient
# that is still needed from being ground down to a dangerous speck.
COEFFICIENT_GRID = cython.declare(cython.double, 1024.0)
# A coefficient that shrinks below this share of its old size stops there, or at one.
SMALLEST_SHARE = cython.declare(cython.double, 1e-3)
# A column that takes larger values would put a big M in its leader's place, and one whose two
# values are closer would put a speck there.
SMALLEST_SLOPE = cython.declare(cython.double, 1e-2)
LARGEST_FOLLOWER = cython.declare(cython.double, 1e7)


class ProbeFixing(PresolvePass):
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        return _probe(workspace, False)


class Probing(PresolvePass):
    stage = Stage.COSTLY

    def run(self, workspace: Workspace) -> Outcome:
        return _probe(workspace, True)


@cython.cfunc
def _probe(workspace: Workspace, rewrites_rows: cython.bint) -> Outcome:
    if workspace.is_lp:
        return Outcome.DID_NOT_RUN
    # Long columns have the most to imply.
    order = cython.declare(vector[pair[cython.int, cython.int]])
    for column in range(workspace.num_columns):
        if workspace.columns.size(column) > 0 and workspace.is_binary(column):
            order.push_back(pair[cython.int, cython.int](-workspace.columns.size(column), column))
    if order.empty():
        return Outcome.FOUND_NOTHING
    sort(order.begin(), order.end())
    columns = [order[place].second for place in range(order.size())]
    prober: Prober = Prober(workspace, rewrites_rows)
    is_feasible: cython.bint = prober.settle() and prober.probe_all(columns)
    keep_integer_bounds(workspace, prober.domain)
    if is_feasible:
        prober.rewrite_rows()
    return workspace.outcome()


@cython.cfunc
@cython.exceptval(check=False)
def _is_sound_link(at_zero: cython.double, at_one: cython.double) -> cython.bint:
    slope = at_one - at_zero
    is_moderate: cython.bint = max(fabs(at_zero), fabs(at_one)) <= LARGEST_FOLLOWER
    is_exact: cython.bint = sums.addition_error(at_one, -at_zero, slope) == 0
    return is_moderate and is_exact and fabs(slope) >= SMALLEST_SLOPE


@cython.final
@cython.cclass
class Prober(ProbingLoop):
    """Collects findings on a copy of the workspace, which is edited only at the end."""

    workspace: Workspace
    rewrites_rows: cython.bint
    findings: cython.longlong
    start: cython.longlong  # the workspace's work before the first probe
    fixed_at_zero: vector[pair[cython.int, cython.double]]  # columns, and their values

    # Decided columns: follower = offset + slope * leader.
    followers: vector[cython.int]
    leaders: vector[cython.int]
    offsets: vector[cython.double]
    slopes: vector[cython.double]
    is_follower: vector[cython.schar]

    # By row: the best change of a coefficient. With the column at `value`, the row has `slack`,
    # so the coefficient's magnitude need only be `needed`.
    slack_column: vector[cython.int]
    slack_value: vector[cython.int]
    slack: vector[cython.double]
    needed: vector[cython.double]

    def __init__(self, workspace: Workspace, rewrites_rows: cython.bint) -> None:
        self.workspace = workspace
        self.rewrites_rows = rewrites_rows
        self.domain = domain_of(workspace)
        self.start = workspace.work
        self.is_follower.resize(workspace.num_columns)
        self.slack_column.resize(workspace.num_rows)
        self.slack_value.resize(workspace.num_rows)
        self.slack.resize(workspace.num_rows)
        self.needed.resize(workspace.num_rows)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def should_stop(self) -> cython.bint:
        budget = BASE_WORK + WORK_PER_NONZERO * self.workspace.nonzeros
        reward = WORK_PER_FINDING + FINDING_WORK_PER_NONZERO * self.workspace.nonzeros
        earned = min(budget + reward * self.findings, MOST_BUDGETS * budget)
        return (
            spend_work_of(self.workspace, self.domain) or self.workspace.work - self.start > earned
        )

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def is_candidate(self, column: cython.int) -> cython.bint:
        return self.domain.is_binary(column) and not self.is_follower[column]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def assume(self, literal: cython.int) -> cython.bint:
        if not ProbingLoop.assume(self, literal):
            self.findings += 1
            return False
        if value_in(literal) == 0:
            self.note_fixed_columns()
        else:
            self.note_followers(column_of(literal))
        if self.rewrites_rows:
            self.note_slack_rows(column_of(literal), value_in(literal))
        return True

    @cython.cfunc
    def note_fixed_columns(self) -> cython.void:
        domain = self.domain
        self.fixed_at_zero.clear()
        length: cython.int = domain.trail_bound.size()
        for position in range(1, length):
            bound, value = domain.trail_bound[position], domain.trail_value[position]
            column = column_of(bound)
            is_last: cython.bint = domain.latest[opposite(bound)] < position == domain.latest[bound]
            if is_last and domain.holds(opposite(bound), value):
                self.fixed_at_zero.push_back(pair[cython.int, cython.double](column, value))

    @cython.cfunc
    def note_followers(self, leader: cython.int) -> cython.void:
        for place in range(self.fixed_at_zero.size()):
            column, offset = self.fixed_at_zero[place].first, self.fixed_at_zero[place].second
            at_one = self.domain.lower[column]
            if at_one == self.domain.upper[column] and not self.is_follower[column]:
                self.findings += 1
                if self.rewrites_rows and _is_sound_link(offset, at_one):
                    self.is_follower[column] = True
                    self.followers.push_back(column)
                    self.leaders.push_back(leader)
                    self.offsets.push_back(offset)
                    self.slopes.push_back(at_one - offset)

    @cython.cfunc
    def note_slack_rows(self, column: cython.int, value: cython.int) -> cython.int:
        workspace, columns = self.workspace, self.workspace.columns
        for entry in range(columns.start[column], columns.end[column]):
            row, coefficient = columns.index[entry], columns.value[entry]
            has_upper: cython.bint = isfinite(workspace.row_upper[row])
            if has_upper == isfinite(workspace.row_lower[row]):
                continue
            # Only the value that relieves the row can make the coefficient smaller.
            if workspace.locks(row, coefficient, value == 1):
                continue
            size = fabs(coefficient)
            excess = self.excess_of(row, has_upper, max(SMALLEST_GAIN * size, self.slack[row]))
            if excess >= 0.0:
                continue
            needed = sums.add_up(size, excess)
            needed = ceil((needed - doubts.slip(size)) * COEFFICIENT_GRID)
            smallest = min(SMALLEST_SHARE * size, 1.0)
            needed = max(needed / COEFFICIENT_GRID, smallest) if needed > 0.0 else 0.0
            if size - needed > max(SMALLEST_GAIN * size, self.slack[row]):
                self.slack_column[row], self.slack_value[row] = column, value
                self.slack[row], self.needed[row] = size - needed, needed
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def excess_of(
        self, row: cython.int, has_upper: cython.bint, wanted: cython.double
    ) -> cython.double:
        """At least by how much a one-sided row can be violated; zero if not below `-wanted`."""
        domain, count = self.domain, self.workspace.num_rows
        # The greatest activity of one side is the least of the other, negated.
        side, other = row if has_upper else count + row, count + row if has_upper else row
        if domain.infinite_terms[other] or domain.limit[side] + domain.activity[other] < wanted:
            return 0.0
        limit = -self.workspace.row_upper[row] if has_upper else self.workspace.row_lower[row]
        doubt = self.workspace.rounding_error(row, has_upper)
        domain.work += 0 if domain.exact[other] else self.workspace.rows.size(row)
        return domain.slack_below(other, sums.add_up(limit, doubt))

    @cython.cfunc
    def rewrite_rows(self) -> cython.int:
        workspace = self.workspace
        for row in range(self.slack.size()):
            if self.slack[row] > 0.0:
                # Use up the slack at one value of the column, and leave the other value as it is.
                column = self.slack_column[row]
                new = copysign(self.needed[row], workspace.coefficient(row, column))
                shrink(workspace, row, column, new, 1 - self.slack_value[row])
        for place in range(self.followers.size()):
            follower, leader = self.followers[place], self.leaders[place]
            if workspace.column_alive[leader] and workspace.verdict is None:
                link = workspace.add_row(self.offsets[place], self.offsets[place])
                workspace.set_coefficient(link, follower, 1.0)
                workspace.set_coefficient(link, leader, -self.slopes[place])
                if workspace.can_substitute(follower, link, self.offsets[place]):
                    workspace.substitute(follower, link)
                    workspace.row_to_bounds(link)
                else:
                    workspace.remove_row(link)
        return 0
