"""Compares models by what they mean, and moves them through files in memory."""

import io
import warnings

import numpy as np

import lpsolve.files
from support.models import to_scipy


def read_text(text, format="lp", **keywords):
    """A model from text or bytes, and the warnings that reading it gave."""
    data = text.encode() if isinstance(text, str) else text
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model = lpsolve.files.read(io.BytesIO(data), format, **keywords)
    return model, [str(warning.message) for warning in caught]


def written(model, format="lp", **keywords):
    """A model's text, and the warnings that writing it gave."""
    text = io.StringIO()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        lpsolve.files.write(model, text, format, **keywords)
    return text.getvalue(), [str(warning.message) for warning in caught]


def meaning(model, names=None):
    """Plain data that are equal for equal models, whatever the order of their columns.

    `names` stand in for the model's own column names.
    """
    names = names or [model.column_name(j) for j in range(model.num_columns)]
    fields = (
        model.objective,
        model.column_lower,
        model.column_upper,
        model.integer,
        model.semicontinuous,
    )
    rows = [
        (lower, {names[j]: row[j] for j in np.flatnonzero(row)}, upper)
        for lower, row, upper in zip(
            model.row_lower, to_scipy(model.matrix).toarray(), model.row_upper, strict=True
        )
    ]
    return {
        "maximize": model.maximize,
        "constant": model.objective_constant,
        "columns": dict(zip(names, zip(*fields, strict=True), strict=True)),
        "rows": rows,
        "sets": [
            (sos.order, sos.priority, [names[j] for j in sos.columns], sos.weights)
            for sos in model.sos
        ],
        "indicators": [(each.row, names[each.column], each.when) for each in model.indicators],
    }
