"""The one table of options: flag, long name, field, type, help and parameter-file key.

The parser, -h, --help, `Options.from_flags`, parameter files and docs/options.md all come from it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lpsolve.flags.request import REQUEST_RULES, Request
from lpsolve.flags.table import files, plugins, presolve, printing, repair, search, simplex
from lpsolve.flags.table.row import Option
from lpsolve.option_rules import RULES, Rule
from lpsolve.options import Options

GROUPS = (
    printing.GENERAL,
    files.READING,
    files.WRITING,
    files.STARTING,
    printing.PRINTING,
    repair.REPAIR,
    search.LIMITS,
    search.BRANCHING,
    search.PARALLEL,
    simplex.SIMPLEX,
    simplex.PRICING,
    simplex.TOLERANCES,
    presolve.PRESOLVE,
    presolve.SCALING,
    plugins.PLUGINS,
    printing.COMPARING,
)
OPTIONS = tuple(option for group in GROUPS for option in group.options)
DEFAULTS: Mapping[str, Any] = Request()._asdict() | vars(Options())


def option_of(field: str) -> Option:
    return next(option for option in OPTIONS if option.field == field)


def value_of(option: Option, values: Mapping[str, Any]) -> Any:
    """An option's value, among the values of all fields."""
    if " " in option.field:
        return tuple(values[field] for field in option.field.split())
    return values[option.field]


def assignments(option: Option, value: Any) -> dict[str, Any]:
    """The values of the fields that give an option this value."""
    if " " in option.field:
        return dict(zip(option.field.split(), value, strict=True))
    return {option.field: value}


def rule_of(option: Option) -> Rule | None:
    return RULES.get(option.field) or REQUEST_RULES.get(option.field)
