"""The entry points of lpsolve's group, whatever state the other installed packages are in."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable
from importlib.metadata import Distribution, EntryPoint, distributions, entry_points

from lpsolve.hookspecs import PROJECT


def find_entry_points(warn: Callable[[str, Exception], None]) -> Iterable[EntryPoint]:
    """`warn` hears of each package of plugins whose entry points cannot be read."""
    with contextlib.suppress(Exception):  # one malformed file, of any package, fails the whole call
        return entry_points(group=PROJECT)
    by_package: dict[str, Iterable[EntryPoint]] = {}
    for package in distributions():
        try:
            if entries := package.entry_points.select(group=PROJECT):
                by_package.setdefault(package.name, entries)  # the first on the path hides others
        except Exception as error:
            if (name := _name_if_ours(package)) and name not in by_package:
                by_package[name] = ()
                warn(f"the package {name}, whose entry_points.txt is malformed,", error)
    return [entry for entries in by_package.values() for entry in entries]


def _name_if_ours(package: Distribution) -> str:
    try:
        text = package.read_text("entry_points.txt") or ""
    except UnicodeDecodeError as error:
        text = error.object.decode(errors="replace")
    except OSError:
        return ""
    with contextlib.suppress(Exception):  # its METADATA may be no better
        return package.name if f"[{PROJECT}]" in text else ""
    return ""
