"""Dantzig's rule: the largest violation."""

from lpsolve.interfaces.pricing import PricingRule


class Dantzig(PricingRule):
    """The base class chooses by violation per weight, and this rule leaves every weight at one."""
