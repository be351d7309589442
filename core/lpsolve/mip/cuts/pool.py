"""Keeps the cuts that are not in the LP, and chooses which of them enter it.

A cut's efficacy is its distance from the LP's optimum. Cuts are taken in order of a score that
favours efficacy and sparsity, and one that is nearly parallel to a better one waits for the next
round (Achterberg, "Constraint Integer Programming", 2007, section 8.9). A cut that has not been
violated for some rounds is forgotten.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.math import fabs, fmod, pow, sqrt
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.unordered_set import unordered_set
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from lpsolve.interfaces.search import SearchView
    from lpsolve.interfaces.separator import CutSink
    from lpsolve.model import Floats, Matrix
    from lpsolve.native.arrays import doubles_array, load_doubles
    from lpsolve.native.sparse_matrix import SparseMatrix
    from lpsolve.native.tolerances import NEAR
else:
    from cython.cimports.lpsolve.interfaces.search import SearchView
    from cython.cimports.lpsolve.interfaces.separator import CutSink
    from cython.cimports.lpsolve.native.arrays import doubles_array, load_doubles
    from cython.cimports.lpsolve.native.sparse_matrix import SparseMatrix
    from cython.cimports.lpsolve.native.tolerances import NEAR

GONE = cython.declare(cython.int, -1)
LIFETIME = cython.declare(cython.int, 5)
# The pool holds this many entries, and this many for each entry of the problem.
BASE_CAPACITY = cython.declare(cython.int, 200_000)
CAPACITY_PER_ENTRY = cython.declare(cython.int, 4)
# The cosine above which two cuts count as parallel.
PARALLEL = cython.declare(cython.double, 0.7)
# In that cosine, a column on a bound has this share of its coefficient. Cuts that differ where the
# LP's optimum can move do different jobs, however much else they share.
RESTING_SHARE = cython.declare(cython.double, 0.1)
# The score is the efficacy over this power of the cut's length.
SPARSITY_POWER = cython.declare(cython.double, 0.5)
# In the score, a column that cannot move to meet the cut counts this much.
RESTING_WEIGHT = cython.declare(cython.double, 0.3)
# Cuts whose fingerprints agree to one part in this many are the same.
FINGERPRINT_PARTS = cython.declare(cython.double, 1e11)


@cython.final
@cython.cclass
class CutPool:
    if TYPE_CHECKING:
        view: SearchView
        rows: SparseMatrix
        upper: vector[cython.double]
        norms: vector[cython.double]
        ages: vector[cython.int]
        origins: vector[cython.int]
        fingerprints: vector[cython.longlong]
        known: unordered_set[cython.longlong]
        salts: vector[cython.double]
        scales: vector[cython.double]
        lifetime: int
        capacity: int
        ranking: vector[pair[cython.double, cython.int]]
        chosen: CutSink
        chosen_origins: vector[cython.int]
        first_link: vector[cython.int]
        next_link: vector[cython.int]
        link_cut: vector[cython.int]
        link_value: vector[cython.double]
        products: vector[cython.double]
        touched: vector[cython.int]

    def __init__(self, view: SearchView, scales: ArrayLike) -> None:
        problem = view.problem
        self.view = view
        self.rows = SparseMatrix()
        self.rows.reset(problem.num_columns)
        self.chosen = CutSink(problem.num_columns)
        self.lifetime = LIFETIME
        entries: cython.longlong = problem.rows.index.size()
        self.capacity = min(BASE_CAPACITY + CAPACITY_PER_ENTRY * entries, 2**30)
        self.first_link.assign(problem.num_columns, -1)
        load_doubles(self.scales, scales)
        for _ in range(problem.num_columns):
            self.salts.push_back(view.random.fraction())

    def __len__(self) -> int:
        return sum([age != GONE for age in self.ages])

    def add_all(self, sink: CutSink) -> None:
        """`add` for plain Python."""
        rows = sink.rows
        for line in range(rows.num_lines):
            first, count = rows.start[line], rows.start[line + 1] - rows.start[line]
            self.add(
                rows.index.data() + first, rows.value.data() + first, count, sink.upper[line], -1
            )

    def add(
        self,
        columns: cython.p_const_int,
        coefficients: cython.p_const_double,
        count: cython.int,
        upper: cython.double,
        origin: cython.int,
    ) -> None:
        squared_norm, salted = 0.0, upper
        for k in range(count):
            scaled = coefficients[k] * self.scales[columns[k]]
            squared_norm += scaled * scaled
            salted += coefficients[k] * self.salts[columns[k]]
        self.view.work += 20 + 3 * count
        norm = sqrt(squared_norm)
        fingerprint = cython.cast(cython.longlong, fmod(salted / norm, 1e6) * FINGERPRINT_PARTS)
        if self.known.count(fingerprint):
            return
        self.known.insert(fingerprint)
        for k in range(count):
            self.rows.add_entry(columns[k], coefficients[k])
        self.rows.end_line()
        self.upper.push_back(upper)
        self.norms.push_back(norm)
        self.ages.push_back(0)
        self.origins.push_back(origin)
        self.fingerprints.push_back(fingerprint)

    def select(
        self, most_cuts: cython.int, most_entries: cython.int, least_efficacy: cython.double
    ) -> cython.int:
        _rank(self, least_efficacy)
        self.chosen.clear()
        self.chosen_origins.clear()
        self.next_link.clear()
        self.link_cut.clear()
        self.link_value.clear()
        for item in self.ranking:
            length = self.rows.start[item.second + 1] - self.rows.start[item.second]
            if self.chosen.rows.num_lines == most_cuts:
                break
            if length <= most_entries and not _is_parallel(self, item.second):
                _choose(self, item.second)
                most_entries -= length
        for column in self.chosen.rows.index:
            self.first_link[column] = -1
        _compact(self)
        return self.chosen.rows.num_lines


def cuts_in(sink: CutSink) -> tuple[Matrix, Floats]:
    """For plain Python: a copy of the cuts, as the columns of a matrix, and of their limits."""
    return sink.rows.to_matrix(), doubles_array(sink.upper.data(), sink.upper.size())


@cython.cfunc
def _rank(pool: CutPool, least_efficacy: cython.double) -> cython.void:
    """List the violated cuts, best first, and age the others."""
    start, columns = pool.rows.start.data(), pool.rows.index.data()
    coefficients, values = pool.rows.value.data(), pool.view.values.data()
    pool.ranking.clear()
    for cut in range(pool.rows.num_lines):
        if pool.ages[cut] == GONE:
            continue
        violation = -pool.upper[cut]
        for entry in range(start[cut], start[cut + 1]):
            violation += coefficients[entry] * values[columns[entry]]
        if violation > least_efficacy * pool.norms[cut]:
            pool.ages[cut] = 0
            score = _score(pool, cut, violation)
            pool.ranking.push_back(pair[cython.double, cython.int](-score, cut))
        elif pool.ages[cut] >= pool.lifetime:
            _forget(pool, cut)
        else:
            pool.ages[cut] += 1
    sort(pool.ranking.begin(), pool.ranking.end())
    pool.view.work += pool.rows.index.size() + 20 * pool.ranking.size()


@cython.cfunc
@cython.exceptval(check=False)
def _score(pool: CutPool, cut: cython.int, violation: cython.double) -> cython.double:
    rows, bounds = pool.rows, pool.view.local_bounds
    squared_norm, length = 0.0, 0.0
    for entry in range(rows.start[cut], rows.start[cut + 1]):
        column = rows.index[entry]
        coefficient = rows.value[entry] * pool.scales[column]
        bound = bounds.lower[column] if coefficient > 0 else bounds.upper[column]
        weight = 1.0 if fabs(pool.view.values[column] - bound) > NEAR else RESTING_WEIGHT
        squared_norm += weight * coefficient * coefficient
        length += weight
    pool.view.work += 3 * (rows.start[cut + 1] - rows.start[cut])
    return violation / sqrt(squared_norm) / pow(length, SPARSITY_POWER)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _direction(pool: CutPool, entry: cython.int) -> cython.double:
    """An entry, as it counts for the angle between cuts."""
    column, bounds = pool.rows.index[entry], pool.view.local_bounds
    value = pool.view.values[column]
    is_inside: cython.bint = bounds.lower[column] + NEAR < value < bounds.upper[column] - NEAR
    return pool.rows.value[entry] * pool.scales[column] * (1.0 if is_inside else RESTING_SHARE)


@cython.cfunc
@cython.exceptval(check=False)
def _direction_norm(pool: CutPool, cut: cython.int) -> cython.double:
    squared_norm = 0.0
    for entry in range(pool.rows.start[cut], pool.rows.start[cut + 1]):
        squared_norm += _direction(pool, entry) * _direction(pool, entry)
    return sqrt(squared_norm)


@cython.cfunc
def _is_parallel(pool: CutPool, cut: cython.int) -> cython.bint:
    """Whether it is so to any cut that has been chosen."""
    pool.products.resize(pool.chosen.rows.num_lines, 0.0)
    pool.touched.clear()
    products, rows = pool.products.data(), pool.rows
    steps = 0
    for entry in range(rows.start[cut], rows.start[cut + 1]):
        link = pool.first_link[rows.index[entry]]
        coefficient = _direction(pool, entry)
        while link >= 0:
            other = pool.link_cut[link]
            if products[other] == 0:
                pool.touched.push_back(other)
            products[other] += coefficient * pool.link_value[link]
            link = pool.next_link[link]
            steps += 1
    pool.view.work += 2 * steps + pool.touched.size()
    largest = 0.0
    for other in pool.touched:
        largest = max(largest, products[other])
        products[other] = 0.0
    return largest > PARALLEL * _direction_norm(pool, cut)


@cython.cfunc
def _choose(pool: CutPool, cut: cython.int) -> cython.void:
    rows = pool.rows
    first, count = rows.start[cut], rows.start[cut + 1] - rows.start[cut]
    norm = _direction_norm(pool, cut)
    for entry in range(first, first + count):
        column = rows.index[entry]
        pool.next_link.push_back(pool.first_link[column])
        pool.first_link[column] = pool.link_cut.size()
        pool.link_cut.push_back(pool.chosen.rows.num_lines)
        pool.link_value.push_back(_direction(pool, entry) / norm)
    pool.chosen.add_cut(
        rows.index.data() + first, rows.value.data() + first, count, pool.upper[cut]
    )
    pool.chosen_origins.push_back(pool.origins[cut])
    _forget(pool, cut)


@cython.cfunc
def _forget(pool: CutPool, cut: cython.int) -> cython.void:
    pool.ages[cut] = GONE
    pool.known.erase(pool.fingerprints[cut])


@cython.cfunc
def _compact(pool: CutPool) -> cython.void:
    """Close the gaps. Over capacity, the cuts that came first go too."""
    rows = pool.rows
    kept, end = 0, 0
    first, entries = 0, rows.start[rows.num_lines]
    for cut in range(rows.num_lines):
        last = rows.start[cut + 1]
        if pool.ages[cut] != GONE and entries - first > pool.capacity:
            _forget(pool, cut)
        if pool.ages[cut] != GONE:
            if kept < cut:
                for entry in range(first, last):
                    rows.index[end + entry - first] = rows.index[entry]
                    rows.value[end + entry - first] = rows.value[entry]
                _move(pool, cut, kept)
            end += last - first
            kept += 1
            rows.start[kept] = end
        first = last
    rows.num_lines = kept
    rows.start.resize(kept + 1)
    rows.index.resize(end)
    rows.value.resize(end)
    pool.upper.resize(kept)
    pool.norms.resize(kept)
    pool.ages.resize(kept)
    pool.origins.resize(kept)
    pool.fingerprints.resize(kept)


@cython.cfunc
@cython.exceptval(check=False)
def _move(pool: CutPool, cut: cython.int, place: cython.int) -> cython.void:
    pool.upper[place] = pool.upper[cut]
    pool.norms[place] = pool.norms[cut]
    pool.ages[place] = pool.ages[cut]
    pool.origins[place] = pool.origins[cut]
    pool.fingerprints[place] = pool.fingerprints[cut]
