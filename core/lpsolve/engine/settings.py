"""Turns the user's options into those that the solvers run on."""

from __future__ import annotations

from dataclasses import replace

from lpsolve import registry
from lpsolve.hookspecs import Plugin
from lpsolve.options import Options
from lpsolve.registry.presets import tuned_values, with_tuned_parameters
from lpsolve.validation import as_options


def settled_options(options: Options | None) -> Options:
    """Checks the names in them, applies the switches to the passes, and spells out `tuned`.

    Settling them again changes nothing.
    """
    options = as_options(options)
    if options.enable or options.disable:
        registry.check_switches(options)
        passes = registry.switched(registry.Kind.PRESOLVE, options.presolve, options)
        # A pass from a file is found anew each time.
        once = [
            each
            for place, each in enumerate(passes)
            if not (isinstance(each, Plugin) and each in passes[:place])
        ]
        options = replace(options, presolve=tuple(once))
    if options.parameters and options.parameters is not tuned_values():
        from lpsolve.registry.parameters import check_parameters

        check_parameters(options)
    return with_tuned_parameters(options)
