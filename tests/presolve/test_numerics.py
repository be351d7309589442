"""Models on which a careless tolerance would give a wrong answer."""

import numpy as np
import pytest

import lpsolve
from lpsolve import Options, Status
from lpsolve_plugins.presets.fast import FAST_PASSES
from support.models import INF, make_model
from support.presolving import ALL_PASSES, run_passes

PASS_SETS = pytest.mark.parametrize(
    "passes", [ALL_PASSES, FAST_PASSES, *((name,) for name in ALL_PASSES)], ids="+".join
)


def optimum(model, passes):
    result = lpsolve.solve(model, Options(presolve=passes))
    assert result.status == Status.OPTIMAL
    return result.objective


@PASS_SETS
def test_a_big_m_never_gives_the_switch_away(passes):
    for big in (1e4, 1e6, 1e9, 1e12):
        shared = {"upper": [INF, 1], "integer": [False, True]}
        on_at_one = make_model([1, 50], [[1, -big], [1, 0]], [-INF, 0.5], [0, 600], **shared)
        assert optimum(on_at_one, passes) == pytest.approx(50.5)
        on_at_zero = make_model([-1, -50], [[1, big], [1, 0]], -INF, [big, 600.25], **shared)
        assert optimum(on_at_zero, passes) == pytest.approx(-600.25)


@PASS_SETS
def test_nearly_parallel_equations_still_meet(passes):
    rows = [[1, 1], [1, 1 + 2.0**-27]]
    model = make_model([1, 0], rows, [2000, 2000 + 1000 * 2.0**-27], [2000, 2000 + 1000 * 2.0**-27])
    presolved = run_passes(model, *passes)
    assert presolved.status is None
    if presolved.model.num_columns == 0:
        assert presolved.restore(np.empty(0)) == pytest.approx([1000, 1000])
    else:
        assert presolved.model.num_rows == presolved.model.num_columns


@PASS_SETS
def test_a_row_of_tiny_coefficients_still_binds(passes):
    model = make_model([-1, -2], [[1e-10, 1e-10]], row_upper=1e-10, upper=1)
    assert optimum(model, passes) == pytest.approx(-2)


@PASS_SETS
def test_a_huge_bound_does_not_swamp_a_row(passes):
    rows = [[1, 1, 1], [1, 0, 0], [0, 1, -1]]
    model = make_model([1, -1, -1], rows, [-INF, 0.1, 0], [1.3, INF, 0], [-1e17, 0, 0], 1e17)
    assert optimum(model, passes) == pytest.approx(-1.1)


@PASS_SETS
def test_rounding_is_not_infeasibility(passes):
    values = np.array([0.1, 0.2, 0.7]) * 1e11 / 3
    total = values[2] + values[1] + values[0]
    model = make_model([0, 0, 0], [[3, 3, 3]], 3 * total, 3 * total, values, values)
    assert run_passes(model, *passes).status is None
    thirds = make_model([1], [[0.1 + 0.2]], 0.9, 0.9, upper=9, integer=True)
    assert optimum(thirds, passes) == pytest.approx(3)


def test_probing_leaves_no_speck_of_a_needless_coefficient():
    rows = [[0, 0.58, 0.48, 0.1], [1, 1, 1, 0], [0, 0, 0, 1]]
    model = make_model([2, 3, 1, 0], rows, [-INF, 1, 1], [0.58, 1, INF], upper=1, integer=True)
    assert np.abs(run_passes(model, "probing").model.matrix.value).min() > 1e-4
    assert optimum(model, ("probing",)) == 1
