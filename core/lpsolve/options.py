"""The settings of a solve. The defaults are those of lp_solve's manual."""

from __future__ import annotations

import enum
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from lpsolve.option_rules import (
    check_cluster,
    check_fields,
    check_pool,
    with_keywords,
    with_tuned_method,
)
from lpsolve.parameters import ParameterValues, Value

# A plugin's registered name, a path to its file, its class, or an instance.
PluginChoice: TypeAlias = str | object
SimplexMethod: TypeAlias = Literal["primal", "dual"]


class PricingMode(enum.Flag):
    PRIMAL_FALLBACK = enum.auto()
    MULTIPLE = enum.auto()
    ADAPTIVE = enum.auto()
    RANDOMIZE = enum.auto()
    LOOP_LEFT = enum.auto()
    LOOP_ALTERNATE = enum.auto()
    HARRIS_TWO_PASS = enum.auto()
    TRUE_NORM_INIT = enum.auto()


class Degeneracy(enum.Flag):
    PERTURB = enum.auto()
    COLUMN_CHECK = enum.auto()
    DYNAMIC = enum.auto()
    FIXED_VARIABLES = enum.auto()
    STALLING = enum.auto()
    NUMERIC_FAILURE = enum.auto()
    LOST_FEASIBILITY = enum.auto()
    INFEASIBLE = enum.auto()
    DURING_SEARCH = enum.auto()
    RHS_PERTURB = enum.auto()
    BOUND_FLIP = enum.auto()


class Improve(enum.Flag):
    """The bits of -improve."""

    SOLUTION = 1
    DUAL_FEASIBILITY = 2
    PIVOT_ACCURACY = 4
    NODE_FEASIBILITY = 8


class ScalingMode(enum.Flag):
    POWER_OF_TWO = enum.auto()
    INTEGERS = enum.auto()
    EQUILIBRATE = enum.auto()
    QUADRATIC = enum.auto()
    LOGARITHMIC = enum.auto()
    DYNAMIC_UPDATE = enum.auto()
    ROWS_ONLY = enum.auto()
    COLUMNS_ONLY = enum.auto()


class BranchingMode(enum.Flag):
    WEIGHT_REVERSE = enum.auto()
    BRANCH_REVERSE = enum.auto()
    GREEDY = enum.auto()
    PSEUDO_COST = enum.auto()
    PSEUDO_RATIO = enum.auto()
    DEPTH_FIRST = enum.auto()
    RANDOMIZE = enum.auto()
    GUB = enum.auto()
    DYNAMIC = enum.auto()
    RESTART = enum.auto()
    BREADTH_FIRST = enum.auto()
    AUTO_ORDER = enum.auto()
    REDUCED_COST_FIXING = enum.auto()
    STRONG_INIT = enum.auto()


@dataclass(frozen=True, kw_only=True)
class Options:
    """The settings of a solve; docs/options.md describes each, with its flag.

    Derive changed options with `dataclasses.replace`. A bad value raises `OptionError`.
    """

    timeout: float = math.inf
    iteration_limit: int | None = None
    node_limit: int | None = None
    ignore_integers: bool = False
    accuracy: float = 5e-7
    seed: int = 0
    verbosity: int = 3
    trace_pivots: bool = False
    trace_search: bool = False
    # Set by --fast: its preset sets the parameters that `parameters` leaves alone, and narrows
    # its own presolve passes for an LP.
    tuned: bool = False

    parameters: Mapping[str, Value] = ParameterValues({})  # of plugins, by "PLUGIN.NAME"
    # Single presolve passes, separators, heuristics, propagators and constraint handlers.
    enable: tuple[PluginChoice, ...] = ()
    disable: tuple[str, ...] = ()

    presolve: tuple[PluginChoice, ...] = ()

    scaling: PluginChoice = "geometric"
    scaling_modes: ScalingMode = ScalingMode.INTEGERS | ScalingMode.EQUILIBRATE
    scale_limit: float = 5.0

    method: PluginChoice = "simplex"
    crossover: bool = True  # from an interior point to a basis
    # "auto" picks by the model.
    phase1: SimplexMethod | Literal["auto"] = "dual"
    phase2: SimplexMethod | Literal["auto"] = "primal"
    crash: PluginChoice | None = None
    factorization: PluginChoice = "lusol"
    max_updates: int | None = None  # None: the factorization's own default
    objective_in_matrix: bool = True
    pricing: PluginChoice = "devex"
    pricing_modes: PricingMode = PricingMode.ADAPTIVE
    degeneracy: Degeneracy = Degeneracy.FIXED_VARIABLES | Degeneracy.STALLING
    improve: Improve = Improve.DUAL_FEASIBILITY | Improve.PIVOT_ACCURACY
    pivot_threshold: float = 2e-7
    reduced_cost_zero: float = 1e-9
    rhs_zero: float = 1e-10
    value_zero: float = 1e-12
    perturbation: float = 1e-5
    primal_tolerance: float = 1e-7
    dual_tolerance: float = 1e-7

    node_selection: PluginChoice = "plunging"
    branching: PluginChoice = "pseudo_nonint"
    branching_modes: BranchingMode = (
        BranchingMode.GREEDY | BranchingMode.DYNAMIC | BranchingMode.REDUCED_COST_FIXING
    )
    branch_direction: Literal["ceiling", "floor", "auto"] = "auto"
    stop_at_first: bool = False
    stop_at_value: float | None = None  # in the model's own direction, as is the next
    objective_bound: float | None = None
    depth_limit: int = -50
    integer_tolerance: float = 1e-7
    absolute_gap: float = 1e-11
    relative_gap: float = 1e-11
    solution_number: int = 1
    pool: int | None = None
    pool_gap: float | None = None
    cuts: bool = True
    heuristics: bool = True
    propagation: bool = True
    workers: int = 1
    cluster: str | None = None  # an address, for the executor that serves it

    def __post_init__(self) -> None:
        for name in ("presolve", "enable", "disable"):
            if isinstance(getattr(self, name), list):
                object.__setattr__(self, name, tuple(getattr(self, name)))
        check_fields(self)
        check_pool(self)
        if not isinstance(self.parameters, ParameterValues):
            object.__setattr__(self, "parameters", ParameterValues(self.parameters))
        if self.cluster is not None:
            from lpsolve.registry.executors import executor_for

            check_cluster(self.workers)
            executor_for(self)  # refuses the cluster if a library is missing

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(with_tuned_method(state))

    @classmethod
    def from_flags(cls, flags: str | Sequence[str] = "") -> Options:
        """The options that the command's flags set, such as "-piv3 -presolve".

        Text is split as a shell would. Flags for the report, such as -S3, are allowed and have
        no effect. Flags that would change the model or name a file are refused, but for -rpar.
        """
        from lpsolve.flags.settings import options_from_flags

        return options_from_flags(flags)

    @classmethod
    def fast(cls, **changes: Any) -> Options:
        """The best settings that we know, but for the fields that are given."""
        return with_keywords(cls.from_preset("fast"), changes)

    @classmethod
    def from_preset(cls, preset: PluginChoice) -> Options:
        """The options of a `Preset` plugin."""
        from lpsolve.registry.presets import preset_options

        options = preset_options(preset)
        return options if cls is Options else cls(**vars(options))
