"""A malformed model is refused, with its cause, before compiled code sees it."""

from dataclasses import replace

import numpy as np
import pytest

import lpsolve
from lpsolve import Basis, ModelError, OptionError, SosSet
from support.models import INF, make_model

MODEL = make_model([1, 2], [[1, 2], [3, 4]], 1, row_names=["a", "b"], column_names=["x", "y"])


def ints(*values):
    return np.array(values, np.int32)


def matrix(**changes):
    return {"matrix": replace(MODEL.matrix, **changes)}


def sos(order=1, columns=(0, 1), weights=(1.0, 2.0)):
    return {"sos": (SosSet("s", order, columns, weights),)}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"objective": [1.0, 2.0]}, "objective must be a flat array of float64, not list"),
        ({"objective": np.array([1, 2])}, "not an array of int64"),
        ({"objective": np.ones((2, 1))}, r"shape \(2, 1\)"),
        ({"objective": np.array([1, np.nan])}, "cost of y is not finite"),
        ({"objective_constant": INF}, "objective_constant"),
        ({"column_upper": np.ones(3)}, "column_upper has length 3"),
        ({"column_lower": np.array([0, INF])}, "lower bound of y"),
        ({"row_upper": np.array([np.nan, 1])}, "upper bound of a"),
        ({"row_kinds": np.array([1, 7], np.int8)}, "kind of row b"),
        ({"integer": np.zeros(2)}, "integer must be"),
        ({"row_names": ["a"]}, "row_names"),
        ({"row_names": None}, "row_names"),
        ({"sos": None}, "sos must"),
        ({"matrix": np.eye(2)}, "must be a Matrix"),
        (matrix(num_rows=-1), "num_rows"),
        (matrix(start=ints()), "must rise"),
        (matrix(start=ints(0, 5, 4)), "must rise"),
        (matrix(start=ints(1, 2, 4)), "must rise"),
        (matrix(start=ints(0, 2, 9)), "must rise"),
        (matrix(index=ints(0, 1, 0, 2)), "outside the 2 rows"),
        (matrix(index=ints(-1, 1, 0, 1)), "outside the 2 rows"),
        (matrix(index=ints(0, 1, 1, 1)), "more than one entry for column y in row b"),
        (matrix(value=np.ones(3)), "matrix.value has length 3"),
        (matrix(value=np.array([1, INF, 1, 1])), "column x in row b is not finite"),
        (sos(order=0), "order of set s"),
        (sos(columns=(0, 2)), "outside the 2 columns"),
        (sos(columns=(1, 1)), "twice"),
        (sos(weights=(1.0,)), "weight"),
    ],
)
def test_malformed_model(changes, words):
    with pytest.raises(ModelError, match=words):
        lpsolve.solve(replace(MODEL, **changes))


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"basis": Basis(np.zeros(1, np.int8), np.zeros(2, np.int8))}, ModelError, "length 1"),
        ({"basis": Basis(np.full(2, 9, np.int8), np.zeros(2, np.int8))}, ModelError, "BasisStatus"),
        ({"start": [1]}, ModelError, "length 1"),
        ({"start": [1, INF]}, ModelError, "column y is infinite"),
        ({"start": {"z": 1}}, ModelError, "no column is named 'z'"),
        ({"options": "-piv1"}, OptionError, "from_flags"),
        ({"on_progress": 3}, OptionError, "callable"),
    ],
)
def test_malformed_argument(arguments, error, words):
    with pytest.raises(error, match=words):
        lpsolve.solve(MODEL, **arguments)


def test_unsorted_entries_and_strided_arrays_are_fine():
    model = replace(
        MODEL,
        objective=np.array([1.0, 9, 2, 9])[::2],
        **matrix(index=ints(1, 0, 1, 0), value=np.array([3.0, 1, 4, 2])),
    )
    assert lpsolve.solve(model).objective == pytest.approx(lpsolve.solve(MODEL).objective)
