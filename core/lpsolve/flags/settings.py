"""Settles a run's options. Each of these overrides the one before it:

the defaults -> a parameter file -> --fast -> the other flags
"""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from typing import Any

from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.flags.arguments import Arguments
from lpsolve.flags.parser import parse
from lpsolve.flags.plugin_settings import PluginSettings, checked
from lpsolve.flags.request import Request
from lpsolve.flags.table import DEFAULTS
from lpsolve.options import Options

# A caller of `Options.from_flags` loses nothing if these are dropped.
_HARMLESS_FIELDS = [
    "detail",
    "digits",
    "improved",
    "print_model",
    "statistics",
    "time",
    "report_progress",
    "timeout_ok",
    "json",
    "explain",
    "format",
    "free_mps",
    "read_parameters",
    "read_parameters_options",
]


def settle(words: Sequence[str]) -> tuple[Request, Options]:
    """The names of plugins and of their parameters are left for `checked` to look up."""
    return _merge(parse(words))


def options_from_flags(flags: str | Sequence[str]) -> Options:
    return checked(_merge(arguments_of_solve(flags))[1])


def arguments_of_solve(flags: str | Sequence[str]) -> Arguments:
    """Refuses all that only the command can do."""
    arguments = parse(split(flags) if isinstance(flags, str) else flags)
    for word in arguments.values.get("files", ()):
        raise OptionError(f"{quoted(word)} is not a flag")
    for field, flag in arguments.flag_of_field.items():
        if field in Request._fields and field not in _HARMLESS_FIELDS:
            raise OptionError(f"{flag} belongs to the command; it is not an option of a solve")
    return arguments


def split(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise OptionError(f"cannot split {quoted(text)} into words: {error}") from None


def _merge(arguments: Arguments) -> tuple[Request, Options]:
    values = dict(DEFAULTS)
    given = values | arguments.values
    if given["read_parameters"] is not None:
        from lpsolve.flags.parameter_file import read_parameters

        values |= read_parameters(given["read_parameters"], given["read_parameters_options"])
    plugin_settings = PluginSettings()
    plugin_settings.add(values)
    if given["tuned"]:
        values |= fast_values()
        plugin_settings.add(fast_values())
    plugin_settings.add(arguments.plugin_settings.values())
    values |= arguments.values | plugin_settings.values()
    values["presolve"] = tuple(dict.fromkeys((*values["presolve"], *arguments.added_passes)))
    values["degeneracy"] |= arguments.added_degeneracy
    job = Request(**{field: values.pop(field) for field in Request._fields})
    return job, Options(**values)


def fast_values() -> dict[str, Any]:
    """The fields that --fast changes."""
    fast = vars(Options.fast())
    return {field: value for field, value in fast.items() if value != DEFAULTS[field]}
