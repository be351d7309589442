"""Conformance suites, which a plugin's author subclasses in pytest. See docs/plugins.md."""

import pytest

# So that a failed assertion in a suite shows its values, as one in a test file does.
pytest.register_assert_rewrite(
    *(f"{__name__}.{suite}" for suite in ("factorization", "format", "presolve", "pricing")),
    *(f"{__name__}.{suite}" for suite in ("_search", "constraint_handler", "heuristic")),
    *(f"{__name__}.{suite}" for suite in ("method", "node_selector")),
)

from lpsolve.testing.branching import BranchingSuite  # noqa: E402
from lpsolve.testing.constraint_handler import ConstraintHandlerSuite  # noqa: E402
from lpsolve.testing.factorization import FactorizationSuite  # noqa: E402
from lpsolve.testing.format import FormatSuite  # noqa: E402
from lpsolve.testing.heuristic import HeuristicSuite  # noqa: E402
from lpsolve.testing.method import MethodSuite  # noqa: E402
from lpsolve.testing.node_selector import NodeSelectorSuite  # noqa: E402
from lpsolve.testing.presolve import PresolveSuite  # noqa: E402
from lpsolve.testing.pricing import PricingSuite  # noqa: E402
from lpsolve.testing.propagator import PropagatorSuite  # noqa: E402
from lpsolve.testing.separator import SeparatorSuite  # noqa: E402
from lpsolve.testing.witness import OptimumExcludedError, search_with_witness  # noqa: E402

__all__ = [
    "BranchingSuite",
    "ConstraintHandlerSuite",
    "FactorizationSuite",
    "FormatSuite",
    "HeuristicSuite",
    "MethodSuite",
    "NodeSelectorSuite",
    "OptimumExcludedError",
    "PresolveSuite",
    "PricingSuite",
    "PropagatorSuite",
    "SeparatorSuite",
    "search_with_witness",
]
