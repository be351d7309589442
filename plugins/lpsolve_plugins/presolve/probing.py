"""-presolveb, and the fuller probing of --fast: tries each binary column at zero and at one.

If one value leads to a contradiction, the column has the other. A bound that follows from both
holds anyway. The fuller pass also finds integer columns that the binary one decides, which it
substitutes, and rows that one value makes slack, in which it shrinks the column's coefficient.

Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems",
ORSA J. Computing 6 (1994).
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
    from lpsolve.interfaces.presolve import doubts
    from lpsolve.interfaces.presolve.workspace import Workspace
    from lpsolve.native import sums
    from lpsolve_plugins.presolve.propagator import Propagator
else:
    from cython.cimports.lpsolve.interfaces.presolve import doubts
    from cython.cimports.lpsolve.interfaces.presolve.workspace import Workspace
    from cython.cimports.lpsolve.native import sums
    from cython.cimports.lpsolve_plugins.presolve.propagator import Propagator

# A run may do this much work, and each finding earns it more, up to a limit.
BASE_WORK = cython.declare(cython.longlong, 2_000_000)
WORK_PER_NONZERO = cython.declare(cython.longlong, 5)
WORK_PER_FINDING = cython.declare(cython.longlong, 50_000)
MOST_BUDGETS = cython.declare(cython.longlong, 10)
# The share of a coefficient by which it must shrink to be worth the change.
SMALLEST_GAIN = cython.declare(cython.double, 1e-3)
# New coefficients are rounded, on the safe side, to multiples of one over this. The doubt in the
# propagated bounds would otherwise leave a ragged tail on each. It also keeps a coefficient
# that is still needed from being ground down to a dangerous speck.
COEFFICIENT_GRID = cython.declare(cython.double, 1024.0)
# A coefficient that shrinks below this share of its old size stops there, or at one.
SMALLEST_SHARE = cython.declare(cython.double, 1e-3)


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
    prober: Prober = Prober(workspace, rewrites_rows)
    start, budget = workspace.work, BASE_WORK + WORK_PER_NONZERO * workspace.nonzeros
    prober.settle()
    for place in range(order.size()):
        earned = min(budget + WORK_PER_FINDING * prober.findings, MOST_BUDGETS * budget)
        if workspace.spend(1) or workspace.work - start > earned:
            break
        prober.probe(order[place].second)
    prober.apply_findings()
    return workspace.outcome()


@cython.final
@cython.cclass
class Prober:
    """Collects findings, and edits the workspace only at the end, as the propagator needs."""

    workspace: Workspace
    propagator: Propagator
    rewrites_rows: cython.bint
    findings: cython.longlong

    # The columns that the value zero changed, and their bounds then.
    at_zero: vector[cython.int]
    lower_at_zero: vector[cython.double]
    upper_at_zero: vector[cython.double]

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
        self.propagator = Propagator(workspace)
        self.is_follower.resize(workspace.num_columns)
        self.slack_column.resize(workspace.num_rows)
        self.slack_value.resize(workspace.num_rows)
        self.slack.resize(workspace.num_rows)
        self.needed.resize(workspace.num_rows)

    @cython.cfunc
    def settle(self) -> cython.int:
        if not self.propagator.propagate():
            self.workspace.declare_infeasible()
        self.propagator.settle()
        return 0

    @cython.cfunc
    def assume(self, column: cython.int, value: cython.int) -> cython.bint:
        """False if that is impossible; the column then has the other value for good."""
        propagator = self.propagator
        propagator.tighten(column, value, value)
        if propagator.propagate():
            if self.rewrites_rows:
                self.note_slack_rows(column, value)
            return True
        propagator.take_back()
        propagator.tighten(column, 1 - value, 1 - value)
        self.findings += 1
        self.settle()
        return False

    @cython.cfunc
    def probe(self, column: cython.int) -> cython.int:
        propagator = self.propagator
        if propagator.lower[column] == propagator.upper[column] or self.is_follower[column]:
            return 0
        if not self.assume(column, 0):
            return 0
        self.at_zero = propagator.changed_columns
        self.lower_at_zero.clear()
        self.upper_at_zero.clear()
        for other in self.at_zero:
            self.lower_at_zero.push_back(propagator.lower[other])
            self.upper_at_zero.push_back(propagator.upper[other])
        propagator.take_back()
        if not self.assume(column, 1):
            return 0
        for place in range(self.at_zero.size()):
            self.join(place, column)
        propagator.take_back()
        for place in range(self.at_zero.size()):
            other = self.at_zero[place]
            propagator.tighten(other, self.lower_at_zero[place], self.upper_at_zero[place])
        return self.settle()

    @cython.cfunc
    def join(self, place: cython.int, leader: cython.int) -> cython.int:
        """Widen a column's bounds at zero to hold at one as well."""
        column: cython.int = self.at_zero[place]
        lower, upper = self.propagator.lower[column], self.propagator.upper[column]
        offset: cython.double = self.lower_at_zero[place]
        is_decided: cython.bint = lower == upper and offset == self.upper_at_zero[place]
        is_decided = is_decided and self.workspace.integer[column] != 0
        if is_decided and column != leader and not self.is_follower[column]:
            self.findings += 1
            if self.rewrites_rows and lower != offset:
                self.is_follower[column] = True
                self.followers.push_back(column)
                self.leaders.push_back(leader)
                self.offsets.push_back(offset)
                self.slopes.push_back(lower - offset)
        self.lower_at_zero[place] = min(self.lower_at_zero[place], lower)
        self.upper_at_zero[place] = max(self.upper_at_zero[place], upper)
        return 0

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
            side = workspace.row_upper[row] if has_upper else workspace.row_lower[row]
            sign, size = 1.0 if has_upper else -1.0, fabs(coefficient)
            excess = sums.add_up(sign * self.propagator.activity(row, has_upper), -sign * side)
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
    def apply_findings(self) -> cython.int:
        workspace, propagator = self.workspace, self.propagator
        if workspace.verdict is not None:
            return 0
        for column in range(workspace.num_columns):
            if (
                workspace.column_alive[column]
                and workspace.integer[column]
                and not workspace.guarded[column]
            ):
                lower, upper = propagator.lower[column], propagator.upper[column]
                workspace.set_column_bounds(column, lower, upper)
        for row in range(self.slack.size()):
            if self.slack[row] > 0.0:
                self.shrink_coefficient(row)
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

    @cython.cfunc
    def shrink_coefficient(self, row: cython.int) -> cython.int:
        """Use up the row's slack at one value of the column, and leave the other value as it is."""
        workspace = self.workspace
        column: cython.int = self.slack_column[row]
        old = workspace.coefficient(row, column)
        new = copysign(self.needed[row], old)
        if self.slack_value[row] == 0:
            amount = doubts.difference(doubts.stated(old), sums.sum_of(new))
            if not workspace.can_shift(row, amount):
                return 0
            workspace.shift_sides(row, amount)
        workspace.set_coefficient(row, column, new)
        return 0
