"""Makes objects from whatever a user may choose a plugin by."""

from __future__ import annotations

import functools
import importlib
import operator
import os
from collections.abc import Callable
from typing import TypeVar

from lpsolve.errors import PluginError
from lpsolve.exhaustion import raise_if_out_of_memory
from lpsolve.hookspecs import Plugin
from lpsolve.registry.catalog import LOAD_FAILURES, installed, lookup, warn_unusable
from lpsolve.registry.kinds import Kind

T = TypeVar("T")


def find(kind: Kind, name: str) -> Plugin:
    """The plugin that a word stands for: an installed name, a path, or a shared library.

    A miss is a `PluginError` that lists what is installed.
    """
    plugin = lookup(kind, name)
    if plugin is not None:
        return plugin
    from lpsolve.registry.plugin_files import find_file

    return find_file(kind, name)


def create(kind: Kind, choice: object, base: type[T]) -> T:
    """An instance of `base` for a name, a path, a `Plugin`, a class, or an instance (as it is)."""
    if isinstance(choice, base):
        return choice
    if isinstance(choice, str):
        choice = find(kind, choice)
    elif isinstance(choice, os.PathLike):
        choice = find(kind, os.path.abspath(choice))
    if not isinstance(choice, Plugin):
        if not callable(choice):
            raise PluginError(f"{choice!r} is not a {kind.noun}: a name or a {base.__name__} is")
        choice = Plugin(getattr(choice, "__name__", repr(choice)), choice)
    try:
        return _instantiate(choice, base)
    except LOAD_FAILURES as error:
        raise_if_out_of_memory(error)
        cause = f"{type(error).__name__}: {error}"
        raise PluginError(f"cannot start the {kind.noun} {choice.name!r}: {cause}") from error


def create_all(kind: Kind, base: type[T]) -> list[T]:
    """A new instance of each installed plugin that works, highest priority first."""
    return [create(kind, plugin, base) for plugin in working(kind, base)]


def working(kind: Kind, base: type) -> tuple[Plugin, ...]:
    """The installed plugins that can be started. Each of the others costs one warning."""
    return _working(kind, base)


@functools.cache
def _working(kind: Kind, base: type) -> tuple[Plugin, ...]:
    plugins = []
    for plugin in installed(kind):
        try:
            _instantiate(plugin, base)
        except LOAD_FAILURES as error:
            warn_unusable(f"the {kind.noun} {plugin.name!r}", error)
        else:
            plugins.append(plugin)
    return tuple(plugins)


def factory_of(plugin: Plugin) -> Callable[[], object]:
    return _import_factory(plugin.factory) if isinstance(plugin.factory, str) else plugin.factory


def _instantiate(plugin: Plugin, base: type[T]) -> T:
    instance = factory_of(plugin)()
    if not isinstance(instance, base):
        raise TypeError(f"{type(instance).__name__} does not derive from {base.__name__}")
    return instance


@functools.cache
def _import_factory(reference: str) -> Callable[[], object]:
    module, _, name = reference.partition(":")
    if not name:
        raise ValueError(f"a factory reads 'package.module:Class', not {reference!r}")
    factory: Callable[[], object] = operator.attrgetter(name)(importlib.import_module(module))
    return factory
