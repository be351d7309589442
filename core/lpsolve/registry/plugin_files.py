"""Plugins that are not installed: Python files, extension modules and other shared libraries.

The current folder is never searched. A file there is loaded only if the user gives its path:
a word with a slash in it, or one that ends in ".py". "FILE:NAME" picks one of several plugins.
"""

from __future__ import annotations

import dataclasses
import functools
import hashlib
import importlib.util
import os
import sys
from pathlib import Path
from types import ModuleType

from lpsolve.errors import PluginError
from lpsolve.exhaustion import raise_if_out_of_memory
from lpsolve.hookspecs import Plugin
from lpsolve.interfaces.libraries import find_library, library_file_name
from lpsolve.registry.catalog import LOAD_FAILURES, installed, lookup, plugin_manager
from lpsolve.registry.kinds import Kind

# The symbol through which Python starts an extension module.
EXTENSION_ENTRY = b"PyInit_"


def find_file(kind: Kind, word: str) -> Plugin:
    name, member = _split_member(word)
    path = _locate(name)
    if path is None:
        raise PluginError(_explain_miss(kind, name))
    try:
        if path.suffix == ".py" or EXTENSION_ENTRY in path.read_bytes():
            return _choose(kind, _load_module(path, path.stat().st_mtime_ns), name, member)
    except OSError as error:
        raise PluginError(f"cannot read the plugin {path}: {error.strerror}") from error
    return _claimed_library(kind, name, path)


def find_in_file(kinds: tuple[Kind, ...], word: str) -> tuple[Kind, Plugin]:
    """The plugin that a path stands for, where that may be of any of several kinds."""
    name, member = _split_member(word)
    path = _locate(name)
    if path is None:
        raise PluginError(f"the plugin file {name!r} does not exist")
    module = _load_module(path, path.stat().st_mtime_ns)
    present = [kind for kind in kinds if _classes(kind, module)]
    named = [kind for kind in present if member in _classes(kind, module)]
    if not present:
        raise PluginError(f"{name} defines no {' or '.join(kind.base_name for kind in kinds)}")
    if len(named or present) > 1:
        choices = ", ".join(f"{name}:{own}" for kind in present for own in _classes(kind, module))
        raise PluginError(f"say which plugin in {name} is meant: {choices}")
    kind = (named or present)[0]
    return kind, _choose(kind, module, name, member)


def _split_member(word: str) -> tuple[str, str]:
    name, _, member = word.rpartition(":")
    return (name, member) if name.endswith((".py", ".so")) else (word, "")


def _locate(name: str) -> Path | None:
    if "\0" in name:
        return None
    folder, file_name = os.path.split(name)
    if not folder and not name.endswith(".py"):
        return find_library(library_file_name(name))
    for candidate in (name, os.path.join(folder, library_file_name(file_name)), f"{name}.so"):
        if os.path.isfile(candidate):
            return Path(candidate).absolute()
    return None


def _explain_miss(kind: Kind, name: str) -> str:
    if os.sep in name or name.endswith(".py"):
        message = f"the {kind.noun} file {name!r} does not exist"
    else:
        message = f"no {kind.noun} is named {name!r}"
    message += f"; installed: {_installed_names(kind)}"
    for nearby in (name, f"{name}.py", library_file_name(name)):
        if os.sep not in nearby and os.path.isfile(nearby):
            return f"{message}\nhint: to load the file in this folder, give its path: ./{nearby}"
    return message


def _installed_names(kind: Kind) -> str:
    return ", ".join(sorted((plugin.name for plugin in installed(kind)), key=str.lower))


@functools.cache
def _load_module(path: Path, modified: int) -> ModuleType:
    """Run a file once for each version of it: `modified` is only a part of the cache's key."""
    # The name must not hide an installed module, and for an extension must end in its own name.
    digest = hashlib.sha256(os.fsencode(path)).hexdigest()[:12]
    name = f"lpsolve_file_{digest}.{path.name.partition('.')[0]}"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise PluginError(f"{path} is neither a Python file nor an extension module")
    try:
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    except LOAD_FAILURES as error:
        sys.modules.pop(name, None)
        raise_if_out_of_memory(error)
        raise PluginError(f"cannot load {path}: {type(error).__name__}: {error}") from error
    return module


def _classes(kind: Kind, module: ModuleType) -> dict[str, type]:
    return {
        value.__name__: value
        for value in vars(module).values()
        if isinstance(value, type) and kind.includes(value) and _is_defined_in(module, value)
    }


def _choose(kind: Kind, module: ModuleType, name: str, member: str) -> Plugin:
    classes = _classes(kind, module)
    if not classes:
        raise PluginError(f"{name} defines no subclass of {kind.base_name}")
    if member in classes:
        return Plugin(f"{name}:{member}", classes[member])
    # A class that others in the file derive from is their helper.
    parents = {parent for value in classes.values() for parent in value.__mro__[1:]}
    leaves = [value for value in classes.values() if value not in parents]
    if len(leaves) == 1 and not member:
        return Plugin(name, leaves[0])
    choices = ", ".join(f"{name}:{class_name}" for class_name in classes)
    raise PluginError(f"say which {kind.noun} in {name} is meant: {choices}")


def _is_defined_in(module: ModuleType, value: type) -> bool:
    """A compiled class knows only the name that its module was compiled under."""
    if value.__module__ == module.__name__:
        return True
    is_extension = not str(module.__file__).endswith(".py")
    return is_extension and value.__module__.split(".")[-1] == module.__name__.split(".")[-1]


def _claimed_library(kind: Kind, name: str, path: Path) -> Plugin:
    try:
        claim: Plugin | None = plugin_manager().hook.lpsolve_claim_library(
            kind=kind.base_name, path=path
        )
        if claim is not None:
            return dataclasses.replace(claim, name=name)
    except LOAD_FAILURES as error:
        raise_if_out_of_memory(error)
        cause = f"{type(error).__name__}: {error}"
        raise PluginError(f"lpsolve_claim_library failed on {path}: {cause}") from error
    if kind is not Kind.FACTORIZATION:
        raise PluginError(f"{path} is neither a Python file nor an extension module")
    namesake = lookup(kind, path.name)
    choice = f"-bfp {namesake.name}" if namesake else f"one of {_installed_names(kind)}"
    raise PluginError(
        f"{path} is not a Python module. A C factorization for lp_solve 5.5 works inside that "
        f"solver's private data, so it cannot run here. Use {choice}, or port it to a subclass "
        "of lpsolve.interfaces.factorization.Factorization"
    )
