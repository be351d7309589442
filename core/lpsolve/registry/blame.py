"""Turns an exception from inside a plugin into a `PluginError` that names the plugin.

The loops call plugins with no guard. Only after a failure is the traceback searched, for the
innermost method of a plugin class. Compiled methods leave frames there too.
"""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterator
from types import FrameType, TracebackType
from typing import TYPE_CHECKING

from lpsolve import hookspecs
from lpsolve.errors import LpSolveError, PluginError
from lpsolve.exhaustion import raise_if_out_of_memory
from lpsolve.hookspecs import PROJECT, Plugin
from lpsolve.registry.catalog import installed, package_of
from lpsolve.registry.kinds import Kind

if TYPE_CHECKING:
    from lpsolve.options import Options

# The user's own callbacks run below this module. Their exceptions are no plugin's fault.
CALLBACK_MODULE = "lpsolve.monitor"


@contextlib.contextmanager
def naming_failures(options: Options | None = None, *, format: object = None) -> Iterator[None]:
    """Wrap a whole solve, read or write. The arguments tell which plugins were chosen.

    Errors that are raised on purpose, such as a `ParseError`, pass through unchanged.
    """
    try:
        yield
    except (MemoryError, Warning):
        raise
    except Exception as error:
        if isinstance(error, LpSolveError) and not isinstance(error, PluginError):
            raise
        raise_if_out_of_memory(error)
        culprit, place = _find_culprit(error.__traceback__, _choices(options, format))
        if not culprit and format is not None:
            culprit = describe(Kind.FORMAT, format)  # what it returned is unusable
        if not culprit or culprit in str(error):
            raise
        if isinstance(error, PluginError):
            raise PluginError(f"{culprit}: {error}") from error
        cause = ": ".join(filter(None, (type(error).__name__, str(error))))
        raise PluginError(f"{culprit} failed{place and ' in '}{place}: {cause}") from error


def describe(kind: Kind, choice: object) -> str:
    """Words for a message, such as "the pricing rule 'devex'", from anything `create` takes."""
    if isinstance(choice, Plugin):
        choice = choice.name
    if isinstance(choice, os.PathLike):
        choice = os.fspath(choice)
    if isinstance(choice, str):
        return f"the {kind.noun} {choice!r}"
    plugin_class = choice if isinstance(choice, type) else type(choice)
    for plugin in installed(kind):
        if _loaded_factory(plugin) is plugin_class:
            package = package_of(kind, plugin)
            origin = "" if package == PROJECT else f" of {package}"
            return f"the {kind.noun} {plugin.name!r}{origin}"
    return f"the {kind.noun} {plugin_class.__name__!r}"


def name_of(kind: Kind, instance: object) -> str:
    """The name that a plugin's class is installed under, or else the class's own."""
    plugin_class = type(instance)
    names = (plugin.name for plugin in installed(kind) if _loaded_factory(plugin) is plugin_class)
    return next(names, plugin_class.__name__)


def _loaded_factory(plugin: Plugin) -> object:
    if not isinstance(plugin.factory, str):
        return plugin.factory
    module, _, name = plugin.factory.partition(":")
    return getattr(sys.modules.get(module), name, None)


def _choices(options: Options | None, format: object) -> dict[Kind, object]:
    if options is None:
        return {Kind.FORMAT: format}
    return {
        Kind.FACTORIZATION: options.factorization,
        Kind.PRICING: options.pricing,
        Kind.SCALING: options.scaling,
        Kind.CRASH: options.crash,
        Kind.BRANCHING: options.branching,
        Kind.METHOD: options.method,
        Kind.NODES: options.node_selection,
        Kind.PRESOLVE: options.presolve[0] if len(options.presolve) == 1 else None,
    }


def _find_culprit(trace: TracebackType | None, choices: dict[Kind, object]) -> tuple[str, str]:
    """The plugin at fault and the place in it, or empty strings."""
    culprit = place = ""
    culprit_kind = None
    while trace is not None:
        frame, line = trace.tb_frame, trace.tb_lineno
        trace = trace.tb_next
        module = frame.f_globals.get("__name__")
        function = frame.f_code.co_name.rpartition(".")[2]
        here = f"{function} ({frame.f_code.co_filename}, line {line})"
        owner = _owner(frame)
        kind = next((kind for kind in Kind if kind.includes(owner)), None)
        if module == CALLBACK_MODULE:
            culprit, culprit_kind = "", None
        elif function.startswith(f"{PROJECT}_") and hasattr(hookspecs, function):
            culprit, culprit_kind, place = f"the observer {module}", None, here
        elif kind is not None and not owner.__module__.startswith(f"{PROJECT}."):
            culprit, culprit_kind, place = describe(kind, owner), kind, here
        elif kind is not None and kind is not culprit_kind:
            # A missing override, or a returned value of the wrong type, fails in the base class.
            # Neither that nor the stand-in for a C library knows the plugin's name.
            choice = choices.get(kind)
            culprit = f"a {kind.noun}" if choice is None else describe(kind, choice)
            culprit_kind, place = kind, function
    return culprit, place


def _owner(frame: FrameType) -> type:
    """The class of the method that a frame runs, or `object`."""
    code = frame.f_code
    is_method = code.co_argcount > 0 and code.co_qualname.split(".")[-2:-1] not in (
        [],
        ["<locals>"],
    )
    first = code.co_varnames[0] if is_method else "self"
    if first in frame.f_locals:
        return type(frame.f_locals[first])
    # A compiled frame has no locals, but its name reads "package.module.Class.method".
    *path, _ = frame.f_code.co_name.split(".")
    owner = frame.f_globals.get(path[-1]) if path else None
    return owner if isinstance(owner, type) else object
