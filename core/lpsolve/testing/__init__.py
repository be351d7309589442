"""Conformance suites, which a plugin's author subclasses in pytest. See docs/plugins.md."""

import pytest

# So that a failed assertion in a suite shows its values, as one in a test file does.
pytest.register_assert_rewrite(
    *(f"{__name__}.{suite}" for suite in ("factorization", "format", "presolve", "pricing"))
)

from lpsolve.testing.factorization import FactorizationSuite  # noqa: E402
from lpsolve.testing.format import FormatSuite  # noqa: E402
from lpsolve.testing.presolve import PresolveSuite  # noqa: E402
from lpsolve.testing.pricing import PricingSuite  # noqa: E402

__all__ = ["FactorizationSuite", "FormatSuite", "PresolveSuite", "PricingSuite"]
