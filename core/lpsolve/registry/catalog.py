"""The installed plugins. One that cannot be loaded, or whose name is taken, costs one warning."""

from __future__ import annotations

import functools
import warnings
from importlib.metadata import EntryPoint
from typing import NamedTuple

import pluggy

from lpsolve import hookspecs
from lpsolve.errors import LpSolveWarning
from lpsolve.exhaustion import raise_if_out_of_memory
from lpsolve.hookspecs import PROJECT, Plugin
from lpsolve.registry.entry_points import find_entry_points
from lpsolve.registry.kinds import Kind
from lpsolve.registry.wrappers import apply_wrapper

# A module that calls sys.exit() while it is imported must not end the user's program.
LOAD_FAILURES = (Exception, SystemExit)


class _Listed(NamedTuple):
    plugin: Plugin
    source: str  # the name that its module has in the plugin manager


class _Catalog(NamedTuple):
    plugins: tuple[Plugin, ...]
    by_key: dict[str, _Listed]


@functools.cache
def plugin_manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager(PROJECT)
    manager.add_hookspecs(hookspecs)
    for source, entry in _entries().items():
        try:
            _register(manager, entry.load(), source)
        except LOAD_FAILURES as error:
            if manager.has_plugin(source):
                manager.unregister(name=source)
            warn_unusable(f"the plugin module {entry.value} of {_package(source)}", error)
    return manager


def installed(kind: Kind) -> tuple[Plugin, ...]:
    """The plugins of a kind, highest priority first."""
    return _catalog(kind).plugins


def lookup(kind: Kind, name: str) -> Plugin | None:
    """The installed plugin of this name, spelled as a plugin or as lp_solve's library."""
    by_key = _catalog(kind).by_key
    bare = name.lower().removesuffix(".so")
    listed = (
        by_key.get(_key(name))
        or by_key.get(_key(bare))
        or by_key.get(_key(bare.removeprefix("lib")))
    )
    return listed.plugin if listed else None


def package_of(kind: Kind, plugin: Plugin) -> str:
    """The distribution that installed a plugin."""
    return _package(_catalog(kind).by_key[_key(plugin.name)].source)


def warn_unusable(what: str, error: BaseException) -> None:
    """A lack of memory is no fault of the plugin's, and is raised."""
    raise_if_out_of_memory(error)
    message = f"{what} is left out: {type(error).__name__}: {error}"
    warnings.warn(message, LpSolveWarning, stacklevel=2)


@functools.cache
def _entries() -> dict[str, EntryPoint]:
    # Keyed by module, since two packages may well give their entry points the same name.
    return {entry.value: entry for entry in find_entry_points(warn_unusable)}


def _package(source: str) -> str:
    """This parses the package's metadata, so the normal path does not ask."""
    entry = _entries().get(source)
    return entry.dist.name if entry and entry.dist else source


def _register(manager: pluggy.PluginManager, module: object, source: str) -> None:
    manager.register(module, source)
    for caller in manager.get_hookcallers(module) or ():
        if caller.has_spec():
            continue
        if any(hook.plugin is module and not hook.optionalhook for hook in caller.get_hookimpls()):
            raise ValueError(f"lpsolve has no hook named {caller.name}")


def _key(name: str) -> str:
    return name.lower().replace("-", "_").removeprefix("xli_").removeprefix("bfp_")


@functools.cache
def _catalog(kind: Kind) -> _Catalog:
    listings = _listings(kind)
    keys = [key for listed in listings for key in _keys(listed.plugin)]
    if len(set(keys)) < len(keys):
        # Who keeps a name must not depend on the order of folders on the disk.
        listings.sort(key=lambda listed: (_package(listed.source) != PROJECT, listed.source))
    by_key: dict[str, _Listed] = {}
    plugins = [listed.plugin for listed in listings if _claim_names(kind, listed, by_key)]
    plugins.sort(key=lambda plugin: (-plugin.priority, plugin.name))
    return _Catalog(tuple(plugins), by_key)


def _listings(kind: Kind) -> list[_Listed]:
    """Calls the hooks one by one, so that a failure loses only its own package's plugins."""
    listings: list[_Listed] = []
    # Pluggy puts the wrappers last, from the innermost on.
    for hook in getattr(plugin_manager().hook, kind.hook).get_hookimpls():
        try:
            if hook.wrapper or hook.hookwrapper:
                listings = _wrapped(hook, listings)
            else:
                plugins = [_checked(plugin) for plugin in hook.function() or ()]
                listings += [_Listed(plugin, hook.plugin_name) for plugin in plugins]
        except LOAD_FAILURES as error:
            warn_unusable(f"{kind.hook} in {hook.plugin_name}", error)
    return listings


def _wrapped(wrapper: pluggy.HookImpl, listings: list[_Listed]) -> list[_Listed]:
    """A plugin that the wrapper adds or replaces counts as the wrapper's own."""
    by_source: dict[str, list[Plugin]] = {}
    for plugin, source in listings:
        by_source.setdefault(source, []).append(plugin)
    sources = {id(plugin): source for plugin, source in listings}
    return [
        _Listed(_checked(plugin), sources.get(id(plugin), wrapper.plugin_name))
        for plugins in apply_wrapper(wrapper, list(by_source.values()))
        for plugin in plugins
    ]


def _checked(plugin: object) -> Plugin:
    if not isinstance(plugin, Plugin):
        raise TypeError(f"it lists {plugin!r}, which is not an lpsolve.Plugin")
    if isinstance(plugin.aliases, str) or isinstance(plugin.suffixes, str):
        raise TypeError(f"the aliases and suffixes of {plugin.name!r} must be tuples")
    names = (plugin.name, *plugin.aliases, *plugin.suffixes)
    if not all(isinstance(name, str) and name for name in names):
        raise TypeError(f"the name, aliases and suffixes of {plugin.name!r} must be text")
    if not isinstance(plugin.priority, int | float):
        raise TypeError(f"the priority of {plugin.name!r} must be a number")
    return plugin


def _keys(plugin: Plugin) -> set[str]:
    return {_key(name) for name in (plugin.name, *plugin.aliases)}


def _claim_names(kind: Kind, listed: _Listed, by_key: dict[str, _Listed]) -> bool:
    """Give a plugin those of its names that are free. False if its own name is taken."""
    plugin = listed.plugin
    keeps_name = _key(plugin.name) not in by_key
    taken = [name for name in (plugin.name, *plugin.aliases) if _key(name) in by_key]
    if taken:
        warnings.warn(
            f"the {kind.noun} {plugin.name!r} of {_package(listed.source)} "
            f"{'loses an alias' if keeps_name else 'is left out'}: "
            f"{_package(by_key[_key(taken[0])].source)} has the name {taken[0]!r} already",
            LpSolveWarning,
            stacklevel=2,
        )
    if keeps_name:
        for key in _keys(plugin):
            by_key.setdefault(key, listed)
    return keeps_name
