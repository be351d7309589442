"""The kinds of plugin."""

from __future__ import annotations

import enum


class Kind(enum.Enum):
    """A kind of plugin. Its value is the hook that lists it."""

    FORMAT = "lpsolve_formats", "format", "Format"
    FACTORIZATION = "lpsolve_factorizations", "factorization", "Factorization"
    PRICING = "lpsolve_pricing_rules", "pricing rule", "PricingRule"
    PRESOLVE = "lpsolve_presolve_passes", "presolve pass", "PresolvePass"
    SCALING = "lpsolve_scalings", "scaling rule", "Scaling"
    CRASH = "lpsolve_crashes", "crash procedure", "Crash"
    BRANCHING = "lpsolve_branching_rules", "branching rule", "BranchingRule"
    SEPARATOR = "lpsolve_separators", "separator", "Separator"
    HEURISTIC = "lpsolve_heuristics", "heuristic", "Heuristic"
    METHOD = "lpsolve_methods", "LP method", "LpMethod"
    NODES = "lpsolve_node_selectors", "node selector", "NodeSelector"
    PROPAGATOR = "lpsolve_propagators", "propagator", "Propagator"
    HANDLER = "lpsolve_constraint_handlers", "constraint handler", "ConstraintHandler"
    EXECUTOR = "lpsolve_executors", "executor", "Executor"
    PRESET = "lpsolve_presets", "preset", "Preset"

    noun: str
    base_name: str  # a name, so that no interface is imported before it is needed

    def __new__(cls, hook: str, noun: str, base_name: str) -> Kind:
        kind = object.__new__(cls)
        kind._value_ = hook
        kind.noun = noun
        kind.base_name = base_name
        return kind

    @property
    def hook(self) -> str:
        return str(self.value)

    def includes(self, candidate: type) -> bool:
        """Whether a class is this kind's base class, or derives from it."""
        return any(
            base.__name__ == self.base_name and base.__module__.startswith("lpsolve.interfaces.")
            for base in candidate.__mro__
        )
