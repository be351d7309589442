"""Options under HiGHS's and scipy's names, which users of scipy, CVXPY and linopy already pass."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any, TypeVar

from lpsolve.adapters.settings import is_parameter, options_for, with_named
from lpsolve.errors import OptionError
from lpsolve.option_rules import LARGEST_LIMIT
from lpsolve.options import Options

Chosen = TypeVar("Chosen")

SIMPLEX = {"method": "simplex"}
INTERIOR_POINT = {"method": "interior"}
# The fields of `Options` that each of scipy's methods sets.
METHODS: dict[str, Mapping[str, object]] = {
    "highs": {},
    "highs-ds": {**SIMPLEX, "phase1": "dual", "phase2": "dual"},
    "highs-ipm": INTERIOR_POINT,
    "simplex": SIMPLEX,
    "revised simplex": SIMPLEX,
    "interior-point": INTERIOR_POINT,
}
# Options whose value is that of a field.
FIELDS = {
    "time_limit": "timeout",
    "maxiter": "iteration_limit",
    "simplex_iteration_limit": "iteration_limit",
    "mip_max_nodes": "node_limit",
    "mip_rel_gap": "relative_gap",
    "mip_abs_gap": "absolute_gap",
    "mip_feasibility_tolerance": "integer_tolerance",
    "primal_feasibility_tolerance": "primal_tolerance",
    "dual_feasibility_tolerance": "dual_tolerance",
    "random_seed": "seed",
    "threads": "workers",
}
# Options whose value picks some fields.
CHOICES: dict[str, Mapping[object, Mapping[str, object]]] = {
    "solver": {"choose": {}, "simplex": SIMPLEX, "ipm": INTERIOR_POINT},
    "run_crossover": {"on": {"crossover": True}, "choose": {}, "off": {"crossover": False}},
    "presolve": {
        True: {},
        "on": {},
        "choose": {},
        False: {"presolve": ()},
        "off": {"presolve": ()},
    },
    "simplex_dual_edge_weight_strategy": {
        "dantzig": {"pricing": "dantzig"},
        "devex": {"pricing": "devex"},
        "steepest": {"pricing": "steepest_edge"},
        "steepest-devex": {"pricing": "steepest_edge"},
    },
    "bland": {True: {"pricing": "first"}, False: {}},
    "pivot": {"bland": {"pricing": "first"}, "mrc": {"pricing": "dantzig"}},
}
CONSOLE_SWITCHES = ("disp", "log_to_console", "output_flag")
OTHERS = ("flags", "log_file", "tol")


@dataclass(frozen=True)
class Settings:
    """How to solve, and where the log goes."""

    options: Options = field(default_factory=Options.fast)
    to_console: bool = False
    log_file: str | PathLike[str] | None = None

    def changed(self, given: Mapping[str, Any]) -> Settings:
        """These settings, but for the options given. A bad one raises `OptionError`."""
        settings = self
        if given.get("flags") is not None:  # first, so that the other options override them
            settings = replace(self, options=_from_flags(given["flags"], self.options))
        for name, value in given.items():
            if name != "flags" and (value is not None or not is_known(name)):
                settings = settings._with(name, value)
        return settings

    def _with(self, name: str, value: Any) -> Settings:
        if name in CONSOLE_SWITCHES:
            return replace(self, to_console=_choose(name, value, {True: True, False: False}))
        if name == "log_file":
            if not isinstance(value, str | PathLike):
                raise OptionError(f"log_file must be a path, not {value!r}")
            return replace(self, log_file=value or None)
        return replace(self, options=with_named(self.options, _fields(name, value)))


def is_known(name: str) -> bool:
    tables = FIELDS, CHOICES, CONSOLE_SWITCHES, OTHERS, Options.__dataclass_fields__
    return is_parameter(name) or any(name in table for table in tables)


def _from_flags(flags: object, old: Options) -> Options:
    """What the flags change of --fast, they change of the old options."""
    if not isinstance(flags, str):
        raise OptionError(f"flags must be text, such as '-piv1 -s4', not {flags!r}")
    usual, new = vars(Options.fast()), vars(options_for(flags))
    return with_named(old, {name: value for name, value in new.items() if value != usual[name]})


def _fields(name: str, value: Any) -> Mapping[str, object]:
    if name in CHOICES and not (name == "presolve" and isinstance(value, tuple | list)):
        return _choose(name, value, CHOICES[name])
    if name == "tol":
        return {"primal_tolerance": value, "dual_tolerance": value}
    if name == "threads" and value == 0:  # which leaves the choice to the solver
        return {}
    name = FIELDS.get(name, name)
    if name in ("iteration_limit", "node_limit") and isinstance(value, float) and value >= 0:
        value = math.floor(min(value, LARGEST_LIMIT))  # 1e4 and inf are common
    return {name: value}


def _choose(name: str, value: object, choices: Mapping[object, Chosen]) -> Chosen:
    try:
        return choices[value.lower() if isinstance(value, str) else value]
    except (KeyError, TypeError):
        wanted = ", ".join(map(repr, choices))
        raise OptionError(f"{name} must be one of {wanted}, not {value!r}") from None
