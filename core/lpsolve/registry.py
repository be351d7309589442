"""Finds the installed plugins, and makes an instance of the one that the user chose."""

from __future__ import annotations

import enum
import functools
import pkgutil
from importlib.metadata import entry_points
from typing import TypeVar

import pluggy

from lpsolve import hookspecs
from lpsolve.errors import PluginError
from lpsolve.hookspecs import PROJECT, Plugin

T = TypeVar("T")


class Kind(enum.Enum):
    """The kinds of plugin, each with the hook that lists it."""

    FORMAT = "lpsolve_formats"
    FACTORIZATION = "lpsolve_factorizations"
    PRICING = "lpsolve_pricing_rules"
    PRESOLVE = "lpsolve_presolve_passes"
    SCALING = "lpsolve_scalings"
    CRASH = "lpsolve_crashes"
    BRANCHING = "lpsolve_branching_rules"
    SEPARATOR = "lpsolve_separators"
    HEURISTIC = "lpsolve_heuristics"


@functools.cache
def plugin_manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager(PROJECT)
    manager.add_hookspecs(hookspecs)
    for entry in entry_points(group=PROJECT):
        manager.register(entry.load(), entry.name)
    return manager


@functools.cache
def installed(kind: Kind) -> tuple[Plugin, ...]:
    """The plugins of a kind, highest priority first."""
    listings = getattr(plugin_manager().hook, kind.value)()
    plugins = [plugin for listing in listings for plugin in listing]
    return tuple(sorted(plugins, key=lambda plugin: (-plugin.priority, plugin.name)))


def find(kind: Kind, name: str) -> Plugin:
    for plugin in installed(kind):
        if name.lower() in (known.lower() for known in (plugin.name, *plugin.aliases)):
            return plugin
    names = ", ".join(plugin.name for plugin in installed(kind))
    raise PluginError(f"no {kind.name.lower()} plugin is named {name!r}; installed: {names}")


def create(kind: Kind, choice: object, base: type[T]) -> T:
    """An instance of `base` for a name, a `Plugin`, a class, or an instance (returned as is)."""
    if isinstance(choice, str):
        choice = find(kind, choice)
    if isinstance(choice, Plugin):
        factory = choice.factory
        choice = pkgutil.resolve_name(factory) if isinstance(factory, str) else factory
    instance = choice() if callable(choice) else choice
    if not isinstance(instance, base):
        raise PluginError(f"{type(instance).__name__} is not a {base.__name__}")
    return instance
