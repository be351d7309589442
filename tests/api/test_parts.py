"""Some rows and columns of a model."""

from dataclasses import replace

import numpy as np
import pytest

from lpsolve import Indicator, Model, ModelError, SosSet
from support.models import to_scipy

DENSE = np.array([[1.0, 2, 0, 3], [0, 4, 5, 0], [6, 0, 7, 8]])
MODEL = Model.from_arrays(
    [1, 2, 3, 4],
    DENSE,
    row_upper=[5, 6, 7],
    column_upper=1,
    integer=True,
    maximize=True,
    sos=[SosSet("pair", 1, (3, 2), (1.0, 2.0))],
    indicators=[Indicator(2, 3, 0)],
)
ROWS, COLUMNS = np.array([True, False, True]), np.array([True, False, True, True])


def test_all_that_is_kept_is_renumbered():
    part = MODEL.part(ROWS, COLUMNS)
    assert (to_scipy(part.matrix).toarray() == DENSE[ROWS][:, COLUMNS]).all()
    assert (part.objective.tolist(), part.row_upper.tolist()) == ([1, 3, 4], [5, 7])
    assert (part.maximize, part.sos[0].columns) == (True, (2, 1))
    assert part.indicators == (Indicator(1, 2, 0),)


def test_stored_zeros_are_dropped():
    matrix = replace(MODEL.matrix, value=MODEL.matrix.value % 2)
    assert matrix.part(np.ones(3, bool), np.ones(4, bool)).value.tolist() == [1, 1, 1, 1]


def test_a_set_cannot_lose_a_member():
    with pytest.raises(ModelError, match="members of its sets"):
        MODEL.part(ROWS, np.array([True, True, False, True]))
