"""Turns the settings that modelling libraries have in common into `Options`."""

from __future__ import annotations

import ast
import contextlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lpsolve.errors import OptionError
from lpsolve.option_rules import with_keywords
from lpsolve.options import Options


def options_for(flags: str) -> Options:
    """The best settings that we know, changed by lp_solve's flags."""
    return Options.from_flags(f"--fast {flags}")


def named_options(settings: Mapping[str, Any], **fields: Any) -> Options:
    """As `options_for`, from a user's table of "flags", fields and "PLUGIN.NAME" parameters.

    `fields` come from the library's own arguments, and override the table.
    """
    named = _given(settings)
    flags = named.pop("flags", "")
    if not isinstance(flags, str):
        raise OptionError(f'flags must be text, such as "-piv1 -s4", not {flags!r}')
    named = {str(name): _from_text(value) for name, value in (named | _given(fields)).items()}
    # Other solvers take presolve as a switch. On is what the flags chose.
    if named.get("presolve") in (True, False) and not named.pop("presolve"):
        named["presolve"] = ()
    return with_named(options_for(flags), named)


def with_named(options: Options, named: Mapping[str, Any]) -> Options:
    """The options with these fields changed. Parameters add to those that they have."""
    parameters = {name: value for name, value in named.items() if is_parameter(name)}
    changed = with_keywords(
        options, {name: named[name] for name in named if name not in parameters}
    )
    return replace(changed, parameters={**options.parameters, **changed.parameters, **parameters})


def is_parameter(name: object) -> bool:
    return isinstance(name, str) and "." in name


def _given(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def _from_text(value: object) -> object:
    """Command lines and configuration files give numbers and truth values as text."""
    if isinstance(value, str):
        for parse in (ast.literal_eval, float):  # "inf" is no literal
            with contextlib.suppress(ValueError, SyntaxError):
                return parse(value)
    return value
