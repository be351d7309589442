"""--list-plugins: what is installed, and what can be set."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from lpsolve import registry
from lpsolve.files.messages import printable
from lpsolve.flags.values import parameter_text
from lpsolve.hookspecs import Plugin
from lpsolve.parameters import Parameter
from lpsolve.registry import Kind
from lpsolve.registry.parameters import parameters_of


def list_plugins() -> str:
    """A line for each plugin: its kind, name, package and summary. This imports none of them."""
    rows = [("KIND", "NAME", "PACKAGE", "SUMMARY")]
    for kind in Kind:
        for plugin in _by_name(kind):
            summary = " ".join(str(plugin.summary).split())
            if plugin.aliases:
                summary += f" (also: {', '.join(plugin.aliases)})"
            if plugin.optional:
                summary += " (optional: needs --enable)"
            rows.append(
                (kind.name.lower(), plugin.name, registry.package_of(kind, plugin), summary)
            )
        if not registry.installed(kind):
            rows.append((kind.name.lower(), "-", "-", f"No {kind.noun} is installed"))
    return _table(rows)


def list_parameters() -> str:
    """A second table, for which every plugin is imported."""
    rows = list(_parameter_rows())
    heading = ("KIND", "NAME", "PARAMETER", "TYPE", "DEFAULT", "MEANING")
    return "\n" + _table([heading, *rows]) if rows else ""


def _parameter_rows() -> Iterator[tuple[str, ...]]:
    for kind in Kind:
        for plugin in _by_name(kind):
            for each in parameters_of(kind, plugin):
                default = parameter_text(each.default) or "''"
                owner = kind.name.lower(), plugin.name
                yield *owner, each.name, each.type.__name__, default, _meaning(each)


def _meaning(parameter: Parameter[Any]) -> str:
    ends = {"at least": parameter.least, "at most": parameter.most}
    limits = ", ".join(f"{words} {end:.12g}" for words, end in ends.items() if math.isfinite(end))
    return " ".join(str(parameter.help).split()) + f" ({limits})" * bool(limits)


def _by_name(kind: Kind) -> list[Plugin]:
    return sorted(registry.installed(kind), key=lambda plugin: plugin.name.lower())


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "".join(f"{printable(line)}\n" for line in lines)
