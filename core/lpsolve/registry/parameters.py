"""Finds the parameters that plugins declare, and refuses values that none of them takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from lpsolve.errors import OptionError, PluginError
from lpsolve.hookspecs import Plugin
from lpsolve.parameters import Parameter, Value
from lpsolve.registry.catalog import LOAD_FAILURES, installed, lookup
from lpsolve.registry.instances import factory_of, find
from lpsolve.registry.kinds import Kind
from lpsolve.registry.switches import identify

if TYPE_CHECKING:
    from lpsolve.options import Options

FIELDS = {
    Kind.FACTORIZATION: "factorization",
    Kind.PRICING: "pricing",
    Kind.SCALING: "scaling",
    Kind.CRASH: "crash",
    Kind.BRANCHING: "branching",
    Kind.METHOD: "method",
    Kind.NODES: "node_selection",
}


def parameters_of(kind: Kind, choice: object) -> tuple[Parameter[Any], ...]:
    """Those that a plugin declares. This imports it; one that cannot be imported has none."""
    try:
        if isinstance(choice, str | os.PathLike):
            choice = find(kind, choice if isinstance(choice, str) else os.path.abspath(choice))
        holder = factory_of(choice) if isinstance(choice, Plugin) else choice
    except PluginError:
        raise
    except LOAD_FAILURES:
        return ()
    # A released plugin may use this attribute for something else.
    declared = getattr(holder, "parameters", ())
    is_listing = isinstance(declared, tuple | list)
    return tuple(each for each in declared if isinstance(each, Parameter)) if is_listing else ()


def check_parameters(options: Options) -> dict[str, Value]:
    """The values in their declared types. An unknown name or a bad value is an `OptionError`."""
    typed: dict[str, Value] = {}
    for name, value in options.parameters.items():
        prefix = name.partition(".")[0]
        namesakes = [(kind, plugin) for kind in Kind if (plugin := lookup(kind, prefix))]
        for owners in (namesakes, _chosen(options), _installed()):
            if parameter := _declared(owners).get(name):
                typed[name] = parameter.converted(value)
                break
        else:
            raise _unknown(name, options)
    return typed


def _declared(owners: Iterable[tuple[Kind, object]]) -> dict[str, Parameter[Any]]:
    return {each.name: each for owner in owners for each in parameters_of(*owner)}


def _installed() -> Iterator[tuple[Kind, object]]:
    return ((kind, plugin) for kind in Kind for plugin in installed(kind))


def _chosen(options: Options) -> Iterator[tuple[Kind, object]]:
    for kind, field in FIELDS.items():
        if (choice := getattr(options, field)) is not None:
            yield kind, choice
    yield from ((Kind.PRESOLVE, choice) for choice in options.presolve)
    for choice in options.enable:
        yield from identify(choice)


def _unknown(name: str, options: Options) -> OptionError:
    import difflib

    known = _declared(_installed()) | _declared(_chosen(options))
    nearest = difflib.get_close_matches(name, known, 1, cutoff=0.5)
    hint = f"did you mean {nearest[0]}?" if nearest else "see --list-plugins"
    return OptionError(f"no plugin has a parameter named {name!r}; {hint}")
