"""The rounds of separation: when to look for cuts, which to keep in the LP, and when to stop.

A search calls `root_round` until it returns False, then `finish_root`, and after its heuristics
`review_root`. It calls `node_round` at the first fractional node from `next_node` on. Each returns
whether the LP has changed. Once its work reaches `deepening_work`, it may return to the root, and
call `deepen`, `root_round` again, and `finish_deepening`.

A cut goes  separator -> guard -> pool -> LP,  and back to the pool once it has been slack for long.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libcpp.vector import vector

from lpsolve import registry
from lpsolve.mip.cuts.series import DeepSeries, Series
from lpsolve.mip.limits import NEVER
from lpsolve.mip.solutions.added_rows import Rows

if TYPE_CHECKING:
    from lpsolve.interfaces.separator import CutSink, Separator
    from lpsolve.mip.cuts.guard import CutGuard
    from lpsolve.mip.cuts.pool import CutPool
    from lpsolve.mip.lp.node_lp import NodeLp
    from lpsolve.mip.lp.packed_basis import pack_basis, unpack_basis
    from lpsolve.model import Model
    from lpsolve.native.arrays import doubles_array
    from lpsolve.native.basis_status import BASIC
else:
    from cython.cimports.lpsolve.interfaces.separator import CutSink, Separator
    from cython.cimports.lpsolve.mip.cuts.guard import CutGuard
    from cython.cimports.lpsolve.mip.cuts.pool import CutPool
    from cython.cimports.lpsolve.mip.lp.node_lp import NodeLp
    from cython.cimports.lpsolve.mip.lp.packed_basis import pack_basis, unpack_basis
    from cython.cimports.lpsolve.native.arrays import doubles_array
    from cython.cimports.lpsolve.native.basis_status import BASIC

KIND = registry.Kind.SEPARATOR
# A round adds at most this many entries, and this share of the problem's.
ROUND_ENTRIES = cython.declare(cython.int, 2000)
ROUND_ENTRY_SHARE = cython.declare(cython.double, 0.5)
ROOT_EFFICACY = cython.declare(cython.double, 1e-5)
TREE_EFFICACY = cython.declare(cython.double, 1e-2)
# A cut leaves the LP when it has been slack in so many rounds in a row. In the tree that takes
# longer, as each round sees just one node.
ROOT_OLDEST = cython.declare(cython.int, 2)
TREE_OLDEST = cython.declare(cython.int, 10)
# The rounds for which the pool keeps an idle cut.
ROOT_LIFETIME = cython.declare(cython.int, 5)
TREE_LIFETIME = cython.declare(cython.int, 50)
# The most cuts of a round in the tree.
TREE_CUTS = cython.declare(cython.int, 10)
# The next round comes after this many nodes, and this share of those so far.
TREE_INTERVAL = cython.declare(cython.int, 5)
TREE_INTERVAL_SHARE = cython.declare(cython.double, 0.05)
# The tree may add this share to the LP's entries, and spend this share of its work on separators.
TREE_GROWTH = cython.declare(cython.double, 0.5)
TREE_SHARE = cython.declare(cython.double, 0.05)
# Where the root's cuts have been decisive, these two shares hold instead.
EAGER_INTERVAL_SHARE = cython.declare(cython.double, 0.002)
EAGER_TREE_SHARE = cython.declare(cython.double, 0.1)
# A separator that finds nothing of use rests for ever more rounds, up to this many.
LONGEST_REST = cython.declare(cython.int, 8)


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
    first_series: Series
    series: Series  # the latest
    first_basis: vector[cython.int]  # the optimal one before that series
    held: cython.size_t  # while it lasts: so many cuts are older, and stay for the open nodes
    have_paid: cython.bint  # whether the LP's cuts have passed a review
    tree_entries: cython.int  # the most that the tree may let the LP have
    tree_start: cython.longlong  # the total work when the root was finished
    tree_work: cython.longlong  # that of separation since then

    def __init__(self, view: NodeLp) -> None:
        self.view = view
        self.sink = CutSink(view.problem.num_columns)
        scales = doubles_array(view.lp.scale.data(), view.problem.num_columns)
        self.guard = CutGuard(view, scales)
        self.pool = CutPool(view, scales)
        self.first_series = Series(view, view.problem.rows.index.size())
        self._begin(self.first_series)
        self.sources = []
        for separator in registry.create_active(KIND, Separator, view.options, view.options.cuts):
            separator.start(view)
            self.sources.append(Source(separator))

    def root_round(self) -> bool:
        view = self.view
        self.series.note_bound()
        if self.series.is_over(self.ages.size(), self._entries()):
            return False
        self.rounds += 1
        self._separate(False)
        entries = ROUND_ENTRIES + int(ROUND_ENTRY_SHARE * view.problem.rows.index.size())
        if not self.pool.select(entries, entries, ROOT_EFFICACY):
            self._separate(True)
            if not self.pool.select(entries, entries, ROOT_EFFICACY):
                return False
        self._drop_slack(ROOT_OLDEST)
        self._add_chosen()
        return True

    def finish_root(self) -> bool:
        """Drop the slack cuts, or all if the bound has not moved."""
        self.series.note_bound()
        changed = self._drop_all() if self.series.gain == 0 else self._drop_slack(1)
        self._report()
        return changed

    def review_root(self) -> bool:
        """Drop all cuts if they close too little of the gap for what they add to each node's LP."""
        view = self.view
        if self.have_paid:  # a new tree, after the deep rounds
            return self._drop_slack(1)
        if not view.nested:
            self.deepening_work = DeepSeries.due_at(view.total_work())
        self.have_paid = self._series_pays()
        if not self.have_paid:
            return self._drop_all()
        self._enter_tree()
        return False

    def node_round(self) -> bool:
        view = self.view
        is_eager: cython.bint = self.first_series.is_decisive() or self.series.is_decisive()
        share = EAGER_TREE_SHARE if is_eager else TREE_SHARE
        if self.tree_work < share * (view.total_work() - self.tree_start):
            before = view.total_work()
            self.rounds += 1
            self._separate(False)
            self.tree_work += view.total_work() - before
        entries: cython.int = view.lp_rows.index.size()
        count = self.pool.select(TREE_CUTS, (self.tree_entries - entries) // 4, TREE_EFFICACY)
        # Rare rounds see too few nodes to tell which cuts are idle.
        has_dropped: cython.bint = is_eager and self._drop_slack(TREE_OLDEST)
        self._add_chosen()
        share = EAGER_INTERVAL_SHARE if is_eager else TREE_INTERVAL_SHARE
        self.next_node = view.nodes + TREE_INTERVAL + int(share * view.nodes)
        return count > 0 or has_dropped

    def deepen(self) -> None:
        """Begin a second series of rounds, at the root of a tree that has proved hard."""
        self._count_all_rows()
        self.held = self.ages.size()
        source: Source
        for source in self.sources:
            source.last_useful = source.next_round = self.rounds
        self._begin(DeepSeries(self.view, self.view.lp_rows.index.size()))

    def finish_deepening(self) -> bool:
        """Whether the new cuts pay for a new tree. If not, the LP is again that of the old one."""
        self.series.note_bound()
        pays = self._series_pays()
        if not pays:
            self._drop_all()
        self.view.monitor.ledger.record("search", "deep cuts", 0.0, pays)
        self.have_paid |= pays
        self.held = 0
        if self.series.is_cut_short:
            self.deepening_work = DeepSeries.due_at(self.view.total_work())
        self._report()
        self._enter_tree()
        return pays

    def added_to(self, model: Model) -> Model:
        """For a restart: the stage's model with the LP's cuts as rows, if they pay."""
        if not (self.have_paid or self._series_pays()):
            return model
        rows, _, upper = self.view.get_lp_rows()
        every = Rows(np.diff(rows.start), rows.index, rows.value, upper, np.ones(len(upper)))
        return every.since(model.num_rows).added_to(model)

    @cython.cfunc
    def _begin(self, series: Series) -> cython.void:
        self.series = series
        self.sink.effort = series.effort
        self.pool.lifetime = ROOT_LIFETIME
        self.next_node = self.deepening_work = NEVER
        pack_basis(self.view, self.first_basis)

    @cython.cfunc
    def _enter_tree(self) -> cython.void:
        view = self.view
        self.sink.effort = 1
        if self.have_paid and not view.nested:
            self.next_node = view.nodes + 2
            self.tree_start, self.tree_work = view.total_work(), 0
            self.tree_entries = int((1 + TREE_GROWTH) * view.lp_rows.index.size())
            self.pool.lifetime = TREE_LIFETIME

    @cython.cfunc
    def _series_pays(self) -> cython.bint:
        return self.series.pays(self.view.lp_rows.index.size())

    @cython.cfunc
    def _entries(self) -> cython.double:
        return self.view.lp_rows.index.size() - self.view.problem.rows.index.size()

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
        unpack_basis(self.view, self.first_basis)  # in which every cut is slack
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
