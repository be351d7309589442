"""--set, --enable and --disable, which add to what lies beneath them, and the check of names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lpsolve import registry
from lpsolve.errors import PluginError
from lpsolve.flags.table import DEFAULTS
from lpsolve.flags.values import nearest
from lpsolve.options import Options
from lpsolve.parameters import Value
from lpsolve.registry import Kind
from lpsolve.registry.catalog import lookup
from lpsolve.registry.switches import SWITCHABLE


class PluginSettings:
    """The three flags so far. The last word on a parameter, or on a plugin, holds."""

    def __init__(self) -> None:
        self._parameters: dict[str, Value] = {}
        self._switches: list[tuple[str, object]] = []  # "enable" or "disable", and the plugin

    def assign(self, name: str, value: Value) -> None:
        self._parameters[name] = value

    def switch(self, field: str, plugin: object) -> None:
        self._switches = [pair for pair in self._switches if not _is_same(pair[1], plugin)]
        self._switches.append((field, plugin))

    def add(self, values: Mapping[str, Any]) -> None:
        """Take on what the fields among these values say."""
        self._parameters |= values.get("parameters", {})
        for field in ("enable", "disable"):
            for plugin in values.get(field, ()):
                self.switch(field, plugin)

    def values(self) -> dict[str, Any]:
        """By field."""
        return {"parameters": dict(self._parameters)} | {
            wanted: tuple(plugin for field, plugin in self._switches if field == wanted)
            for wanted in ("enable", "disable")
        }


def checked(options: Options) -> Options:
    """Refuse a name that stands for nothing, and give each parameter's value its declared type."""
    for kind, field in ((Kind.METHOD, "method"), (Kind.NODES, "node_selection")):
        if getattr(options, field) != DEFAULTS[field]:
            _find(kind, getattr(options, field))
    registry.check_switches(options)
    if not options.parameters:
        return options
    from lpsolve.registry.parameters import check_parameters

    return replace(options, parameters=check_parameters(options))


def _find(kind: Kind, name: str) -> None:
    try:
        registry.find(kind, name)
    except PluginError as error:
        hint = nearest(name, (plugin.name for plugin in registry.installed(kind)))
        if not hint or not name.replace("-", "_").isidentifier():
            raise
        raise PluginError(f"no {kind.noun} is named {name!r}{hint}") from error


def _is_same(one: object, other: object) -> bool:
    """A plugin may have several names."""
    if one == other or not (isinstance(one, str) and isinstance(other, str)):
        return one == other
    return any(lookup(kind, one) is lookup(kind, other) is not None for kind in SWITCHABLE)
