"""The rounds of separation: when to look for cuts, which to keep in the LP, and when to stop.

A search calls `root_round` until it returns False, then `finish_root`, and after its heuristics
`review_root`. It calls `node_round` at the first fractional node from `next_node` on. Each returns
whether the LP has changed.

A cut goes  separator -> guard -> pool -> LP,  and at the root back to the pool once it has been
slack for long. In the tree none leaves the LP: the bases of open nodes may depend on it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, isinf
from cython.cimports.libcpp.vector import vector

from lpsolve import registry
from lpsolve.mip.cuts.pool import cuts_in
from lpsolve.mip.limits import NEVER

if TYPE_CHECKING:
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.mip.cuts.guard import CutGuard
    from lpsolve.mip.cuts.pool import CutPool
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.native.arrays import doubles_array
    from lpsolve.native.basis_status import BASIC
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.mip.cuts.guard import CutGuard
    from cython.cimports.lpsolve.mip.cuts.pool import CutPool
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.native.arrays import doubles_array
    from cython.cimports.lpsolve.native.basis_status import BASIC

KIND = registry.Kind.SEPARATOR
MOST_ROUNDS = cython.declare(cython.size_t, 100)
MOST_NESTED_ROUNDS = cython.declare(cython.size_t, 4)
# The root has stalled when this many rounds have together added less than this share of its gain,
# or of the gap that is left. Long cuts slow every node, so the share grows with the square of
# their mean length, in this unit.
STALL_ROUNDS = cython.declare(cython.size_t, 3)
STALL_SHARE = cython.declare(cython.double, 0.01)
LONG_CUT = cython.declare(cython.double, 30.0)
# The rounds may take this much work, and this multiple of all the work before them; and this many
# times more if they have closed a good share of the gap.
ROOT_WORK = cython.declare(cython.double, 3e7)
ROOT_WORK_FACTOR = cython.declare(cython.double, 1.0)
SUCCESS_FACTOR = cython.declare(cython.double, 10.0)
GOOD_SHARE = cython.declare(cython.double, 0.1)
# The deep rounds begin when the search has done this much work, and this multiple of all that came
# before its tree. Their allowance, which grows as the first one does, is the next two numbers.
DEEP_START = cython.declare(cython.double, 5e8)
DEEP_START_FACTOR = cython.declare(cython.double, 2.0)
DEEP_WORK = cython.declare(cython.double, 6e7)
DEEP_WORK_FACTOR = cython.declare(cython.double, 0.05)
DEEP_EFFORT = cython.declare(cython.int, 10)
DEEP_STALL_ROUNDS = cython.declare(cython.size_t, 10)
DEEP_STALL_SHARE = cython.declare(cython.double, 0.03)
# Their cuts stay if they close this share of the gap, beyond what pays for their entries. From the
# next share on, the tree's branchings are out of date, and it is planted anew.
DEEP_SHARE = cython.declare(cython.double, 0.05)
NEW_TREE_SHARE = cython.declare(cython.double, 0.5)
# A round adds at most this many entries, and this share of the problem's.
ROUND_ENTRIES = cython.declare(cython.int, 2000)
ROUND_ENTRY_SHARE = cython.declare(cython.double, 0.5)
ROOT_EFFICACY = cython.declare(cython.double, 1e-5)
TREE_EFFICACY = cython.declare(cython.double, 1e-2)
# A cut leaves the LP when it has been slack in this many rounds in a row.
OLDEST = cython.declare(cython.int, 2)
ROOT_LIFETIME = cython.declare(cython.int, 5)
# In the tree: cuts in a round, and rounds for which the pool keeps an idle cut.
TREE_CUTS = cython.declare(cython.int, 10)
TREE_OLDEST = cython.declare(cython.int, 100000)
TREE_LIFETIME = cython.declare(cython.int, 50)
# The next round comes after this many nodes, and this share of those so far.
TREE_INTERVAL = cython.declare(cython.int, 5)
TREE_INTERVAL_SHARE = cython.declare(cython.double, 0.05)
# The tree may add this share to the LP's entries, and spend this share of its work on separators.
TREE_GROWTH = cython.declare(cython.double, 0.5)
TREE_SHARE = cython.declare(cython.double, 0.05)
# Cuts that double the entries of the LP pay only if they close this share of the gap. It is low
# because keeping weak cuts costs a factor, while dropping good ones may cost the whole solve.
PAYING_SHARE = cython.declare(cython.double, 0.2)
CARRY = cython.declare(cython.double, 1000)
# A separator that finds nothing of use rests for ever more rounds, up to this many.
LONGEST_REST = cython.declare(cython.int, 8)
# A gain below this share of the objective is noise.
LEAST_GAIN = cython.declare(cython.double, 1e-7)


@cython.final
@cython.cclass
class Source:
    """A separator, and how it has fared."""

    separator: Separator
    name: str
    work: cython.longlong
    found: cython.int
    used: cython.int
    last_useful: cython.int  # the round in which a cut of it was last chosen
    last_run: cython.int
    next_round: cython.int

    def __init__(self, separator: Separator) -> None:
        self.separator = separator
        self.name = registry.name_of(KIND, separator)


@cython.final
@cython.cclass
class CutLoop:
    next_node = cython.declare(cython.longlong, visibility="readonly")

    deepening_work = cython.declare(cython.longlong, visibility="readonly")

    view: NodeLp
    sources: list[Source]
    sink: CutSink
    guard: CutGuard
    pool: CutPool
    rounds: cython.int  # of separation
    ages: vector[cython.int]  # by cut of the LP: for how many rounds it has been slack
    doomed: vector[cython.schar]
    bounds: vector[cython.double]  # the root's objective before each round
    root_start: cython.longlong  # the total work before the first round
    allowance: cython.double  # of work
    patience: cython.size_t  # the rounds over which a stall is judged
    first_basis: vector[cython.int]  # the optimal one before the first round
    held: cython.size_t  # so many cuts were in the LP then, and stay
    held_entries: cython.double
    tree_room: cython.int  # the entries that the tree may yet add
    tree_start: cython.longlong  # the total work when the root was finished
    tree_work: cython.longlong  # that of separation since then

    def __init__(self, view: NodeLp) -> None:
        self.view = view
        self.sink = CutSink(view.problem.num_columns)
        scales = doubles_array(view.lp.scale.data(), view.problem.num_columns)
        self.guard = CutGuard(view, scales)
        self.pool = CutPool(view, scales)
        self.deepening_work = NEVER
        self._begin(ROOT_WORK + ROOT_WORK_FACTOR * view.total_work(), STALL_ROUNDS)
        self.sources = []
        for separator in registry.create_active(KIND, Separator, view.options, view.options.cuts):
            separator.start(view)
            self.sources.append(Source(separator))

    def deepen(self) -> None:
        """Begin the rounds again, at the root of a tree that has proved hard."""
        self._count_all_rows()
        self.held, self.held_entries = self.ages.size(), self._entries()
        self.sink.effort = DEEP_EFFORT
        self.deepening_work = NEVER
        source: Source
        for source in self.sources:
            source.last_useful = source.next_round = self.rounds
        self._begin(DEEP_WORK + DEEP_WORK_FACTOR * self.view.total_work(), DEEP_STALL_ROUNDS)

    def finish_deepening(self) -> bool:
        """Whether the new cuts are worth a new tree. If not, the LP is again that of the old one."""
        view = self.view
        self.bounds.push_back(view.objective)
        self._drop_slack(1)
        before = view.problem.rows.index.size() + self.held_entries
        growth = min((self._entries() - self.held_entries) / before, 1.0)
        pays: cython.bint = self._closed_share() >= DEEP_SHARE + PAYING_SHARE * growth
        view.monitor.log(6, f"DEEP {pays} {self.bounds[0]} {self.bounds.back()} tree {view.best_bound} cutoff {view.cutoff} share {self._closed_share():.2f} growth {growth:.2f} rounds {self.bounds.size()} work {self.root_start / 1e6:.0f} +{(view.total_work() - self.root_start) / 1e6:.0f}")  # DEBUG
        if not pays:
            self._drop_all()
        self.sink.effort = 1
        self.held = 0
        self._enter_tree()
        return self._closed_share() >= NEW_TREE_SHARE

    def paying_cuts(self) -> tuple[Matrix, Floats]:
        """For a restart: the cuts of the LP, as the columns of a matrix, and their limits."""
        view = self.view
        rows = view.lp_rows
        cuts: CutSink = CutSink(view.problem.num_columns)
        growth = min(self._entries() / (view.problem.rows.index.size() + 1), 1.0)
        if self._closed_share() >= CARRY * growth:
            for row in range(view.problem.num_rows, rows.num_lines):
                first, count = rows.start[row], rows.start[row + 1] - rows.start[row]
                cuts.add_cut(rows.index.data() + first, rows.value.data() + first, count, view.lp_row_upper[row])
        return cuts_in(cuts)

    def root_round(self) -> bool:
        view = self.view
        self.bounds.push_back(view.objective)
        view.monitor.log(6, f"RND {self.rounds} {view.objective:.9g} frac {view.fractional.size()} cuts {self.ages.size()} ent {self._entries()} work {(view.total_work() - self.root_start) / 1e6:.1f}")  # DEBUG
        if self._has_stalled() or self._is_spent():
            return False
        self.rounds += 1
        self._separate(False)
        entries = ROUND_ENTRIES + int(ROUND_ENTRY_SHARE * view.problem.rows.index.size())
        if not self.pool.select(entries, entries, ROOT_EFFICACY):
            self._separate(True)
            if not self.pool.select(entries, entries, ROOT_EFFICACY):
                return False
        self._drop_slack(OLDEST)
        self._add_chosen()
        return True

    def finish_root(self) -> bool:
        """Drop the slack cuts, or all if the bound has not moved."""
        self.bounds.push_back(self.view.objective)
        changed = self._drop_all() if self._gain() == 0 else self._drop_slack(1)
        self._report()
        return changed

    def review_root(self) -> bool:
        """Drop all cuts if they close too little of the gap for what they add to each node's LP."""
        view = self.view
        if not (view.nested or self.patience == DEEP_STALL_ROUNDS):
            self.deepening_work = int(max(DEEP_START, DEEP_START_FACTOR * view.total_work()))
        if self.patience == DEEP_STALL_ROUNDS:
            return self._drop_slack(1)
        growth = min(self._entries() / (view.problem.rows.index.size() + 1), 1.0)
        is_judged = not isinf(view.cutoff)
        if self._gain() == 0 or (is_judged and self._closed_share() < PAYING_SHARE * growth):
            return self._drop_all()
        if not view.nested:
            self._enter_tree()
        return False

    def node_round(self) -> bool:
        view = self.view
        if self.tree_work < TREE_SHARE * (view.total_work() - self.tree_start):
            before = view.total_work()
            self.rounds += 1
            self._separate(False)
            self.tree_work += view.total_work() - before
        room: cython.int = self.tree_room - view.lp_rows.index.size()
        count = self.pool.select(TREE_CUTS, room // 4, TREE_EFFICACY)
        has_dropped = self._drop_slack(TREE_OLDEST)
        self._add_chosen()
        self.next_node = view.nodes + TREE_INTERVAL + int(TREE_INTERVAL_SHARE * view.nodes)
        return count > 0 or has_dropped

    @cython.cfunc
    def _begin(self, allowance: cython.double, patience: cython.size_t) -> cython.void:
        self.allowance, self.patience = allowance, patience
        self.root_start = self.view.total_work()
        self.next_node = NEVER
        self.pool.lifetime = ROOT_LIFETIME
        self.bounds.clear()
        self.view.pack_basis(self.first_basis)

    @cython.cfunc
    def _enter_tree(self) -> cython.void:
        view = self.view
        if self.ages.empty():
            return
        self.next_node = view.nodes + 2
        self.tree_start, self.tree_work = view.total_work(), 0
        self.tree_room = int((1 + TREE_GROWTH) * view.lp_rows.index.size())
        self.pool.lifetime = TREE_LIFETIME

    @cython.cfunc
    def _entries(self) -> cython.double:
        return self.view.lp_rows.index.size() - self.view.problem.rows.index.size()

    @cython.cfunc
    def _gain(self) -> cython.double:
        if self.bounds.empty():
            return 0.0
        gain = self.bounds.back() - self.bounds[0]
        return gain if gain > LEAST_GAIN * max(1.0, fabs(self.bounds[0])) else 0.0

    @cython.cfunc
    def _closed_share(self) -> cython.double:
        """Of the gap to the cutoff. That may be far off, so the objective's size caps the gap."""
        gain, first = self._gain(), self.bounds[0]
        gap = min(self.view.cutoff - first, fabs(first))
        return gain / max(gap, gain) if gain > 0 else 0.0

    @cython.cfunc
    def _is_spent(self) -> cython.bint:
        factor = max(1.0, SUCCESS_FACTOR * min(self._closed_share() / GOOD_SHARE, 1.0))
        return self.view.total_work() - self.root_start > factor * self.allowance

    @cython.cfunc
    def _has_stalled(self) -> cython.bint:
        done = self.bounds.size() - 1
        if done >= (MOST_NESTED_ROUNDS if self.view.nested else MOST_ROUNDS):
            return True
        if done < self.patience:
            return False
        length = self._entries() / (self.ages.size() + 1) / LONG_CUT
        recent = self.bounds[done] - self.bounds[done - self.patience]
        if self.patience == DEEP_STALL_ROUNDS:
            return recent <= DEEP_STALL_SHARE * min(self.view.cutoff - self.bounds[done], fabs(self.bounds[done]))
        yardstick = min(self._gain(), self.view.cutoff - self.bounds[done])
        return self._gain() == 0 or recent <= STALL_SHARE * (1 + length * length) * yardstick

    @cython.cfunc
    def _separate(self, wakes: cython.bint) -> cython.void:
        """Run the separators that are due; or, if `wakes`, those that this round has left out."""
        for number in range(len(self.sources)):
            source: Source = self.sources[number]
            is_due = source.last_run < self.rounds if wakes else source.next_round <= self.rounds
            if is_due and not self.view.should_stop():
                self._run(source, number)
                rest = min(self.rounds - source.last_useful - 1, LONGEST_REST)
                source.last_run = self.rounds
                source.next_round = self.rounds + 1 + rest

    @cython.cfunc
    def _run(self, source: Source, number: cython.int) -> cython.void:
        guard, before = self.guard, self.view.work
        monitor = self.view.monitor
        started = monitor.seconds()
        self.sink.clear()
        source.separator.separate(self.view, self.sink)
        for line in range(self.sink.rows.num_lines):
            if guard.admit(self.sink.rows, line, self.sink.upper[line]):
                count: cython.int = guard.columns.size()
                self.pool.add(
                    guard.columns.data(), guard.coefficients.data(), count, guard.limit, number
                )
                source.found += 1
        source.work += self.view.work - before
        monitor.ledger.record(KIND.noun, source.name, monitor.seconds() - started, 0)

    @cython.cfunc
    def _count_all_rows(self) -> cython.void:
        """Constraint handlers add rows too. They age as cuts do, and return when broken again."""
        self.ages.resize(self.view.cut_ids.size(), 0)

    @cython.cfunc
    def _add_chosen(self) -> cython.void:
        chosen = self.pool.chosen
        self._count_all_rows()
        for origin in self.pool.chosen_origins:
            self.ages.push_back(0)
            if origin >= 0:
                source: Source = self.sources[origin]
                source.used += 1
                self.view.monitor.ledger.record(KIND.noun, source.name, 0.0, 1, calls=0)
                source.last_useful = self.rounds
                source.next_round = min(source.next_round, self.rounds + 1)
        if chosen.rows.num_lines > 0:
            self.view.add_cuts(chosen.rows, chosen.upper.data())

    @cython.cfunc
    def _drop_slack(self, oldest: cython.int) -> cython.bint:
        """Age the cuts, and move to the pool those that have been slack for `oldest` rounds."""
        view, rows = self.view, self.view.lp_rows
        self._count_all_rows()
        self.doomed.assign(rows.num_lines, False)
        kept: cython.size_t = 0
        for cut in range(self.ages.size()):
            row = view.problem.num_rows + cut
            is_slack = view.lp.status(view.problem.num_columns + row) == BASIC
            age = self.ages[cut] + 1 if is_slack else 0
            if age < oldest or cut < self.held:
                self.ages[kept] = age
                kept += 1
                continue
            self.doomed[row] = True
            first, count = rows.start[row], rows.start[row + 1] - rows.start[row]
            columns, values = rows.index.data() + first, rows.value.data() + first
            self.pool.add(columns, values, count, view.lp_row_upper[row], -1)
        if kept == self.ages.size():
            return False
        self.ages.resize(kept)
        view.remove_cuts(self.doomed.data())
        return True

    @cython.cfunc
    def _drop_all(self) -> cython.bint:
        if self.ages.size() == self.held:
            return False
        self.view.unpack_basis(self.first_basis)  # in which every cut is slack
        return self._drop_slack(1)

    @cython.cfunc
    def _report(self) -> cython.void:
        if self.view.nested:
            return
        kept = f"{self.ages.size()} cuts with {self._entries():.0f} entries"
        self.view.monitor.log(5, f"The root keeps {kept}, after {self.rounds} rounds")
        source: Source
        for source in self.sources:
            tally = f"{source.found} found, {source.used} used, {source.work} operations"
            self.view.monitor.log(6, f"{source.name}: {tally}")
