"""Runs the chosen crash procedure."""

from __future__ import annotations

from lpsolve.model import Model
from lpsolve.options import Options
from lpsolve.result import Basis


def crash_basis(model: Model, options: Options) -> Basis | None:
    """A basis to start from, or None for the basis of all rows."""
    return None
