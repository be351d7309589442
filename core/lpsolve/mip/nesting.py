"""The options of the LPs and searches that a search starts for its own purposes."""

from __future__ import annotations

import os
from dataclasses import replace

import numpy as np

from lpsolve.model import Model
from lpsolve.options import Options, ScalingMode
from lpsolve.registry.presets import nested_fields

# Unscaled, a row with a coefficient M has duals as small as 1 / M. From here on those can hide
# in the dual tolerance, and the LP would prove little. A coefficient below 1 / M can make a
# feasible LP seem infeasible, by pivots that are too small to take.
BIG_M = 1e5


def for_relaxation(options: Options, model: Model) -> Options:
    """A search scales a model with extreme coefficients even if the options ask for no scaling."""
    if options.scaling != "none":
        return options
    sizes = np.abs(model.matrix.value[model.matrix.value != 0])
    if ((sizes > 1 / BIG_M) & (sizes < BIG_M)).all():
        return options
    defaults = Options()
    return replace(options, scaling=defaults.scaling, scaling_modes=defaults.scaling_modes)


def for_nested_lp(options: Options) -> Options:
    """A plugin given as an instance holds the outer LP's state, so the default stands in for it."""
    changes = {
        field: getattr(Options, field)
        for field in ("factorization", "pricing")
        if _is_object(getattr(options, field))
    }
    if not (changes or options.trace_pivots):
        return options
    return replace(options, trace_pivots=False, **changes)


def for_careful_lp(options: Options) -> Options:
    """The usual simplex method, whatever the user has chosen, with scaling that rounds nothing."""
    modes = ScalingMode.EQUILIBRATE | ScalingMode.POWER_OF_TWO
    return Options(scaling_modes=modes, seed=options.seed, verbosity=0)


def for_nested_search(options: Options) -> Options:
    """The best settings that we know, and none of the user's limits or plugin objects."""
    defaults, nodes = Options(), options.node_selection
    return replace(
        for_nested_lp(options),
        **nested_fields(options),
        enable=tuple(choice for choice in options.enable if not _is_object(choice)),
        node_selection=defaults.node_selection if _is_object(nodes) else nodes,
        branch_direction=defaults.branch_direction,
        stop_at_first=False,
        stop_at_value=None,
        objective_bound=None,
        solution_number=1,
        trace_search=False,
        verbosity=0,
    )


def _is_object(choice: object) -> bool:
    """A name, a path or a class gives each user its own plugin; an object holds one's state."""
    return not isinstance(choice, str | os.PathLike | type)
