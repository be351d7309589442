"""The passes of --fast."""

from __future__ import annotations

# On an LP the other passes cost more time than they save the simplex method.
FAST_LP_PASSES = (
    "rows",
    "columns",
    "dual_fixing",
    "doubletons",
    "substitution",
    "duals",
    "slacks",
    "parallel_rows",
    "parallel_columns",
)
FAST_PASSES = (
    *FAST_LP_PASSES,
    "gcd",
    "integer_bounds",
    "coefficients",
    "implied_integers",
    "dominated_rows",
    "dominated_columns",
    "probing",
    "cliques",
    "dependent_rows",
)


def passes_for_tuned_lp(choices: tuple[object, ...]) -> tuple[object, ...]:
    """Narrow the list of --fast to what pays on an LP. Passes that the user added stay."""
    count = len(FAST_PASSES)
    return (*FAST_LP_PASSES, *choices[count:]) if choices[:count] == FAST_PASSES else choices
