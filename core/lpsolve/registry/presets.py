"""Applies presets, above all the one behind --fast and `Options.tuned`."""

from __future__ import annotations

import functools
from typing import Any

from lpsolve.interfaces.preset import Preset, Tuning
from lpsolve.options import Options, PluginChoice
from lpsolve.parameters import ParameterValues
from lpsolve.registry.blame import naming_failures
from lpsolve.registry.catalog import lookup
from lpsolve.registry.instances import create
from lpsolve.registry.kinds import Kind

FAST = "fast"


def preset_options(choice: PluginChoice) -> Options:
    with naming_failures():
        return create(Kind.PRESET, choice, Preset).options()


@functools.cache
def tuning() -> Tuning:
    return create(Kind.PRESET, FAST, Tuning)


@functools.cache
def tuned_values() -> ParameterValues:
    return ParameterValues(tuning().parameter_values)


def with_tuned_parameters(options: Options) -> Options:
    """Spell out what `tuned` means for the parameters that the user has left alone."""
    if not options.tuned:
        return options
    values, given = tuned_values(), options.parameters
    if given is values or (given and values.keys() <= given.keys()):
        return options
    # `replace` would check every field again, which a tiny LP would feel.
    spelled = object.__new__(type(options))
    parameters = ParameterValues({**values, **given}) if given else values
    vars(spelled).update(vars(options), parameters=parameters)
    return spelled


def passes_for_lp(options: Options) -> tuple[PluginChoice, ...]:
    """Narrow the passes of --fast to what pays on an LP. Those that the user added stay."""
    if not options.tuned:
        return options.presolve
    # A parameter file of an earlier release lacks the passes for integer models that came later.
    own = tuple(
        name
        for name in _without_disabled(tuning().fields["presolve"], options)
        if name in options.presolve or name in tuning().lp_passes
    )
    if options.presolve[: len(own)] != own:
        return options.presolve
    wanted = {*tuning().lp_passes, *_pass_names(options.enable)}
    return (*(name for name in own if name in wanted), *options.presolve[len(own) :])


def nested_fields(options: Options) -> dict[str, Any]:
    """What to change in `options` for a search that a search starts."""
    fields = dict(tuning().nested_fields)
    return fields | {"presolve": _without_disabled(fields.get("presolve", ()), options)}


def other_scaling(options: Options) -> PluginChoice:
    """A thorough scaling rule, or the default if the options have that one already."""
    thorough = tuning().thorough_scaling
    return Options.scaling if options.scaling == thorough else thorough


def _without_disabled(passes: tuple[str, ...], options: Options) -> tuple[str, ...]:
    disabled = _pass_names(options.disable)
    return tuple(name for name in passes if name not in disabled) if disabled else passes


def _pass_names(choices: tuple[PluginChoice, ...]) -> list[str]:
    """The installed passes among these, by their own names and not their aliases."""
    found = [lookup(Kind.PRESOLVE, choice) for choice in choices if isinstance(choice, str)]
    return [plugin.name for plugin in found if plugin is not None]
