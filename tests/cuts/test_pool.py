"""Selection and ageing. The LP's optimum is one in every column."""

import numpy as np

from lpsolve.interfaces.separator import CutSink
from lpsolve.mip.cuts.pool import CutPool
from support.cut_models import dense_cuts, root_of
from support.models import make_model


def pool_of(*cuts):
    """Each cut is its four coefficients and then its limit."""
    view = root_of(make_model([-1] * 4, [[1] * 4], row_upper=9, upper=1), probes=False)
    pool, sink = CutPool(view, np.ones(4)), CutSink(4)
    for *coefficients, limit in cuts:
        columns = np.flatnonzero(coefficients)
        sink.add(columns, np.array(coefficients)[columns], limit)
    pool.add_all(sink)
    return pool


def selected(pool, most_cuts=9, most_entries=99, least_efficacy=1e-5):
    pool.select(most_cuts, most_entries, least_efficacy)
    return np.column_stack(dense_cuts(pool.chosen)).tolist()


def test_the_deepest_cuts_come_first():
    shallow, deep, met = [100, 0, 0, 0, 90], [0, 1, 0, 0, 0.5], [0, 0, 1, 0, 1]
    assert selected(pool_of(shallow, deep, met)) == [deep, shallow]
    assert selected(pool_of(shallow, deep), most_cuts=1) == [deep]
    assert selected(pool_of(shallow, deep), least_efficacy=0.2) == [deep]


def test_of_equally_deep_cuts_the_shorter_comes_first():
    long, short = [1, 1, 1, 1, 3], [1, 0, 0, 0, 0.5]
    assert selected(pool_of(long, short)) == [short, long]
    assert selected(pool_of(long, short), most_entries=4) == [short]


def test_a_parallel_cut_waits_for_the_next_round():
    best, similar, other = [1, 1, 0, 0, 1], [1, 1.1, 0, 0, 1.5], [0, 0, 1, 1, 1.9]
    pool = pool_of(similar, other, best)
    assert selected(pool) == [best, other]
    assert selected(pool) == [similar]
    assert len(pool) == 0


def test_cuts_that_share_only_resting_columns_are_not_parallel():
    model = make_model([-1, -1, 9], [[2, 0, -9], [0, 2, -9]], row_upper=1, upper=1)
    pool, sink = CutPool(root_of(model, probes=False), np.ones(3)), CutSink(3)
    sink.add([0, 2], [1, -4], 0)
    sink.add([1, 2], [1, -4], 0)
    pool.add_all(sink)
    assert len(selected(pool)) == 2


def test_a_multiple_of_a_cut_is_not_stored_again():
    assert len(pool_of([1, 2, 0, 0, 1], [2, 4, 0, 0, 2], [1, 2, 0, 0, 1.5])) == 2


def test_an_idle_cut_is_forgotten():
    pool = pool_of([1, 0, 0, 0, 2])
    for _ in range(pool.lifetime):
        assert selected(pool) == []
    assert len(pool) == 1
    selected(pool)
    assert len(pool) == 0
