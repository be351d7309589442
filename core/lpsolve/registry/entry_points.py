"""The entry points of lpsolve's group, whatever state the other installed packages are in."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable
from importlib.metadata import Distribution, EntryPoint, distributions

from lpsolve.hookspecs import PROJECT


def find_entry_points(warn: Callable[[str, Exception], None]) -> Iterable[EntryPoint]:
    """`warn` hears of each package of plugins whose entry points cannot be read."""
    # Parsing every package's file would be slower, and one malformed file would fail them all.
    packages = [package for package in distributions() if _mentions_group(package)]
    if len(packages) > 1:
        # Of two packages of one name, the first on the path hides the other.
        packages = list({_name(package): package for package in reversed(packages)}.values())[::-1]
    entries: list[EntryPoint] = []
    for package in packages:
        try:
            entries += package.entry_points.select(group=PROJECT)
        except Exception as error:
            warn(f"the package {_name(package)}, whose entry_points.txt is malformed,", error)
    return entries


def _mentions_group(package: Distribution) -> bool:
    try:
        text = package.read_text("entry_points.txt") or ""
    except UnicodeDecodeError as error:
        text = error.object.decode(errors="replace")
    except OSError:
        return False
    return f"[{PROJECT}]" in text


def _name(package: Distribution) -> str:
    with contextlib.suppress(Exception):  # its METADATA may be malformed too
        if package.name:
            return package.name
    return str(package.locate_file(""))
