"""Finds the step at which a tree search loses an optimum that is known."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpsolve import registry
from lpsolve.engine.pipeline import as_minimisation
from lpsolve.engine.settings import settled_options
from lpsolve.mip.solutions.witness import OptimumExcludedError
from lpsolve.mip.solve import solve_mip
from lpsolve.model import Model
from lpsolve.model_arrays import as_vector
from lpsolve.monitor import Monitor
from lpsolve.options import Options
from lpsolve.validation import validate_model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

__all__ = ["OptimumExcludedError", "search_with_witness"]


def search_with_witness(model: Model, optimum: ArrayLike, options: Options | None = None) -> None:
    """Search `model`, without presolve, and watch over the values `optimum`.

    Raises `OptimumExcludedError` at the first reduction, bound change, conflict, clique, cut or
    closed node that excludes them before an equally good solution is known.
    """
    validate_model(model)
    x = as_vector("optimum", optimum, model.num_columns)
    problem, options = as_minimisation(model, settled_options(options))
    with registry.naming_failures(options):
        solve_mip(problem, options, Monitor(options), known_optimum=x)
