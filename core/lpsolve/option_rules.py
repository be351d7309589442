"""The values that each field of `Options` can take."""

from __future__ import annotations

import enum
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeVar

from lpsolve.errors import OptionError

LARGEST_COUNT = 2**31 - 1  # compiled code keeps counts in C ints
LARGEST_LIMIT = 10**18  # and totals in 64 bits
MOST_WORKERS = 1024  # more is a slip, and would exhaust the machine

AnyOptions = TypeVar("AnyOptions", bound=Any)  # `Options` imports this module


class Rule(NamedTuple):
    wanted: str  # completes "must be ..."
    holds: Callable[[Any], bool]


def number(wanted: str, holds: Callable[[float], bool]) -> Rule:
    return Rule(wanted, lambda value: _is_a(Real, value) and holds(value))


def whole(least: int, most: int = LARGEST_COUNT) -> Rule:
    return Rule(
        f"a whole number from {least} to {most}",
        lambda value: _is_a(Integral, value) and least <= value <= most,
    )


def _is_a(kind: type, value: object) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def _one_of(*words: str) -> Rule:
    wanted = "one of " + ", ".join(map(repr, words))
    return Rule(wanted, lambda value: isinstance(value, str) and value in words)


def _or_none(rule: Rule) -> Rule:
    return Rule(rule.wanted, lambda value: value is None or rule.holds(value))


def _is_plugin(value: object) -> bool:
    if isinstance(value, str):
        return bool(value)
    return not (value is None or isinstance(value, Real | bytes | list | tuple | dict | set))


_PLUGIN = Rule("a plugin's name, class or instance", _is_plugin)
_ANY_NUMBER = number("a number", lambda value: not math.isnan(value))
_NOT_NEGATIVE = number("a finite number, zero or more", lambda value: 0 <= value < math.inf)
_THRESHOLD = number("a number, zero or more and below 1", lambda value: 0 <= value < 1)
_TOLERANCE = number("a number above 0 and below 1", lambda value: 0 < value < 1)
_METHOD = _one_of("primal", "dual", "auto")

RULES = {
    "timeout": number("a number of seconds, zero or more", lambda value: value >= 0),
    "iteration_limit": _or_none(whole(0, LARGEST_LIMIT)),
    "node_limit": _or_none(whole(0, LARGEST_LIMIT)),
    "accuracy": number("a finite number above 0", lambda value: 0 < value < math.inf),
    "seed": whole(0),
    "verbosity": whole(0, 6),
    "presolve": Rule(
        "a tuple of presolve passes",
        lambda value: isinstance(value, tuple) and all(map(_is_plugin, value)),
    ),
    "parameters": Rule(
        "a mapping from names to numbers, truth values or text",
        lambda value: (
            isinstance(value, Mapping)
            and all(isinstance(name, str) and isinstance(value[name], Real | str) for name in value)
        ),
    ),
    "enable": Rule(
        "a tuple of plugins",
        lambda value: isinstance(value, tuple) and all(map(_is_plugin, value)),
    ),
    "disable": Rule(
        "a tuple of plugins' names",
        lambda value: isinstance(value, tuple) and all(isinstance(name, str) for name in value),
    ),
    "method": _PLUGIN,
    "node_selection": _PLUGIN,
    "scaling": _PLUGIN,
    "scale_limit": number("a number from 0 to 10000", lambda value: 0 <= value < 10_001),
    "phase1": _METHOD,
    "phase2": _METHOD,
    "crash": _or_none(_PLUGIN),
    "factorization": _PLUGIN,
    "max_updates": _or_none(whole(1)),
    "pricing": _PLUGIN,
    "pivot_threshold": _THRESHOLD,
    "reduced_cost_zero": _THRESHOLD,
    "rhs_zero": _THRESHOLD,
    "value_zero": _THRESHOLD,
    "perturbation": _NOT_NEGATIVE,
    "primal_tolerance": _TOLERANCE,
    "dual_tolerance": _TOLERANCE,
    "branching": _PLUGIN,
    "branch_direction": _one_of("ceiling", "floor", "auto"),
    "stop_at_value": _or_none(_ANY_NUMBER),
    "objective_bound": _or_none(_ANY_NUMBER),
    "depth_limit": whole(-LARGEST_COUNT),
    "integer_tolerance": number("a number above 0 and below 0.5", lambda value: 0 < value < 0.5),
    "absolute_gap": _NOT_NEGATIVE,
    "relative_gap": _NOT_NEGATIVE,
    "solution_number": whole(1),
    "pool": _or_none(whole(1)),
    "pool_gap": _or_none(number("a number, zero or more", lambda value: value >= 0)),
    "workers": whole(1, MOST_WORKERS),
    "cluster": _or_none(Rule("an address", lambda value: isinstance(value, str) and bool(value))),
}


def check_fields(options: Any) -> None:
    """Raise `OptionError` for the first bad field. One with no rule has its default's type."""
    for field in options.__dataclass_fields__.values():
        value = getattr(options, field.name)
        if value is field.default:
            continue
        if field.name in RULES:
            wanted, holds = RULES[field.name]
            is_good = holds(value)
        elif isinstance(field.default, enum.Flag):
            wanted = f"a combination of lpsolve.options.{type(field.default).__name__}"
            is_good = isinstance(value, type(field.default))
        else:
            wanted, is_good = "True or False", isinstance(value, Integral) and value in (0, 1)
            is_good = is_good or type(value).__name__ in ("bool", "bool_")  # numpy's
        if not is_good:
            raise OptionError(f"{field.name} must be {wanted}, not {value!r}")


def with_keywords(options: AnyOptions, keywords: Mapping[str, Any]) -> AnyOptions:
    """The options with these fields changed."""
    for name in keywords:
        if name not in options.__dataclass_fields__:
            import difflib

            near = difflib.get_close_matches(name, options.__dataclass_fields__, n=1)
            hint = f"; did you mean {near[0]}?" if near else ""
            raise OptionError(f"there is no option {name!r}{hint}")
    return replace(options, **keywords) if keywords else options


def has_pool(options: Any) -> bool:
    return options.pool is not None or options.pool_gap is not None


def check_pool(options: Any) -> None:
    if has_pool(options) and options.solution_number > 1:
        raise OptionError("solution_number and a pool exclude each other: pick from the pool")


def check_cluster(workers: int) -> None:
    if workers > 1:
        raise OptionError("workers and cluster exclude each other: a cluster has its own workers")


def with_tuned_method(stored: Mapping[str, Any]) -> dict[str, Any]:
    """The first release stored no `method`; there, `tuned` asked for the best one."""
    return {"method": "auto", **stored} if stored.get("tuned") else dict(stored)
