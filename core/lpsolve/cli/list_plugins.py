"""--list-plugins: what is installed. No plugin's class is imported for it."""

from __future__ import annotations

from lpsolve import registry
from lpsolve.files.messages import printable


def list_plugins() -> str:
    """A line for each plugin: its kind, name, package and summary."""
    rows = [("KIND", "NAME", "PACKAGE", "SUMMARY")]
    for kind in registry.Kind:
        for plugin in sorted(registry.installed(kind), key=lambda each: each.name.lower()):
            summary = " ".join(str(plugin.summary).split())
            if plugin.aliases:
                summary += f" (also: {', '.join(plugin.aliases)})"
            package = registry.package_of(kind, plugin)
            rows.append((kind.name.lower(), plugin.name, package, summary))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "".join(f"{printable(line)}\n" for line in lines)
