"""Turns the user's options into those that the solvers run on."""

from __future__ import annotations

from dataclasses import replace

from lpsolve import registry
from lpsolve.options import Options
from lpsolve.validation import as_options


def settled_options(options: Options | None) -> Options:
    """Checks the names in them, and applies the switches to the list of presolve passes."""
    options = as_options(options)
    if options.enable or options.disable:
        registry.check_switches(options)
        passes = registry.switched(registry.Kind.PRESOLVE, options.presolve, options)
        options = replace(options, presolve=passes)
    if options.parameters:
        from lpsolve.registry.parameters import check_parameters

        check_parameters(options)
    return options
