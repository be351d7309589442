"""Which plugins take part in a solve, of the kinds of which several run side by side."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, TypeVar

from lpsolve.errors import PluginError
from lpsolve.hookspecs import Plugin
from lpsolve.registry.catalog import installed, lookup
from lpsolve.registry.instances import create, working
from lpsolve.registry.kinds import Kind

if TYPE_CHECKING:
    from lpsolve.options import Options

T = TypeVar("T")

SWITCHABLE = (Kind.PRESOLVE, Kind.SEPARATOR, Kind.HEURISTIC, Kind.PROPAGATOR, Kind.HANDLER)
# Steps of the tree search that are no plugins, but can be disabled like them.
SEARCH_STEPS = ("binaries", "components", "symmetry")


def create_active(kind: Kind, base: type[T], options: Options, by_default: bool = True) -> list[T]:
    """An object for each plugin of a kind that is to run: first the installed ones, by priority.

    `by_default` is false if the options switch the whole kind off. What is enabled runs anyway.
    """
    usual = [plugin for plugin in working(kind, base) if not plugin.optional] if by_default else []
    return [create(kind, choice, base) for choice in switched(kind, tuple(usual), options)]


def switched(kind: Kind, choices: tuple[object, ...], options: Options) -> tuple[object, ...]:
    """These choices, with those of the kind that the options enable and without the disabled."""
    if not (options.enable or options.disable):
        return choices
    disabled = [lookup(kind, name) for name in options.disable]
    kept = list(choices)
    for place, choice in enumerate(options.enable):
        if choice in options.enable[:place]:
            continue
        for found_kind, found in identify(choice):
            if found_kind is kind and not any(_installed(kind, own) is found for own in kept):
                kept.append(found)
    return tuple(
        choice
        for choice in kept
        if not any(_installed(kind, choice) is plugin for plugin in disabled if plugin)
    )


def identify(choice: object) -> list[tuple[Kind, object]]:
    """What an entry of `enable` stands for. A name may be in use for several kinds."""
    if isinstance(choice, str):
        named = [(kind, lookup(kind, choice)) for kind in SWITCHABLE]
        if found := [(kind, plugin) for kind, plugin in named if plugin is not None]:
            return list(found)
        if os.sep not in choice and ".py" not in choice:
            raise unknown_switch(choice)
    if isinstance(choice, str | os.PathLike):
        from lpsolve.registry.plugin_files import find_in_file

        word = choice if isinstance(choice, str) else os.path.abspath(choice)
        return [find_in_file(SWITCHABLE, word)]
    plugin_class = choice if isinstance(choice, type) else type(choice)
    for kind in SWITCHABLE:
        if kind.includes(plugin_class):
            return [(kind, choice)]
    raise PluginError(f"{choice!r} cannot be enabled: it is no {_nouns()}")


def check_switches(options: Options) -> None:
    """Refuse a name or a path that stands for nothing."""
    for choice in options.enable:
        identify(choice)
    for name in options.disable:
        if name not in SEARCH_STEPS and not any(lookup(kind, name) for kind in SWITCHABLE):
            raise unknown_switch(name)


def unknown_switch(name: str) -> PluginError:
    import difflib

    names = [plugin.name for kind in SWITCHABLE for plugin in installed(kind)]
    nearest = difflib.get_close_matches(name, names, 1)
    hint = f"did you mean {nearest[0]}?" if nearest else "see --list-plugins"
    return PluginError(f"no {_nouns()} is named {name!r}; {hint}")


def _installed(kind: Kind, choice: object) -> Plugin | object:
    return (lookup(kind, choice) or choice) if isinstance(choice, str) else choice


def _nouns() -> str:
    *others, last = (kind.noun for kind in SWITCHABLE)
    return f"{', '.join(others)} or {last}"
