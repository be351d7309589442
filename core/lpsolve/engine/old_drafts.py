"""Reads the draft in a builder or a `Solver` that the first release pickled."""

from __future__ import annotations

from typing import Any

import numpy as np

from lpsolve.engine.draft import NATURAL_KIND, Draft
from lpsolve.model import Model


class OldPart:
    """Receives the attributes of a draft, or of one of its axes."""


def revived(model: Model, old: Any) -> Draft:
    """A draft of `model`, with the rows and columns that `old` had yet to join to it."""
    draft, rows, columns = Draft(model), old.rows, old.columns
    costs, integer, semicontinuous = np.array(old._column_facts, np.float64).reshape(-1, 3).T
    for axis, was in ((draft.rows, rows), (draft.columns, columns)):
        # Expressions hold the old list, and a name that was made up may have changed in it.
        known = len(axis.names)
        new_names, was.names[known:] = was.names[known:], []
        axis.take_names(was.names)
        bounds = np.array(was.new_lower), np.array(was.new_upper)
        facts = (NATURAL_KIND,) if was is rows else (costs, integer != 0, semicontinuous != 0)
        axis.extend(new_names, *bounds, *facts)
        axis.made_up = was.made_up
    draft.add_entries(old._entry_rows, old._entry_columns, old._entry_values)
    return draft
