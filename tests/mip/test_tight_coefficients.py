"""Shrinking a big M keeps the row exact where it binds, also far from zero."""

from fractions import Fraction

import numpy as np
import pytest

from lpsolve.interfaces.domain.tightening import with_tight_coefficients
from support.midsize.runs import draw_run
from support.models import INF, make_model


def test_the_row_binds_where_it_did():
    rng, shrunk = np.random.default_rng(0), 0
    for _ in range(300):
        reach, on = 10 ** rng.uniform(0, 9), int(rng.choice([1, 100, 999]))
        rest = float(rng.choice([0, 5, 0.25]))
        # x <= rest where the integer is `on`, and x is free to reach its bound below that.
        bounds = [0, on - 1], [rest + reach, on]
        model = make_model([1, 0], [[1, 1e11]], -INF, 1e11 * on + rest, *bounds, [False, True])
        tight = with_tight_coefficients(model)
        big_m, limit = Fraction(tight.matrix.value[1]), Fraction(tight.row_upper[0])
        assert abs(limit - big_m * on - Fraction(rest)) <= 1e-9
        assert limit - big_m * (on - 1) >= (rest + reach) * (1 - 1e-12)
        shrunk += big_m < 1e11
    assert shrunk > 280


def test_a_component_with_such_a_row_keeps_its_optimum():
    assert draw_run(914113, "twin").solve().objective == pytest.approx(-300748351.4, rel=1e-9)
