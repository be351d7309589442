"""Describes the public surface of the installed lpsolve.

`python surface.py > surface.json`, with the release installed, froze what `pages/` lists.
"""

import ast
import dataclasses
import enum
import functools
import importlib
import inspect
import json
import re
import sys
from inspect import Parameter
from pathlib import Path

import lpsolve
from lpsolve import hookspecs

PAGE = Path(__file__).with_name("pages") / "plugins.md"
ADAPTERS = ["lpsolve.adapters.pulp.LpSolve"]
PLAIN = (bool, int, float, str, type(None))


def names_in(table):
    rows = re.findall(r"^\| `([\w.]+)` \|(.*)\|$", table, re.M)
    return [f"lpsolve.{home}.{name}" for home, row in rows for name in re.findall(r"`(\w+)`", row)]


def resolve(dotted):
    module, _, name = dotted.rpartition(".")
    return getattr(importlib.import_module(module), name)


@functools.cache
def classes_in_source(module):
    source = Path(lpsolve.__path__[0]).parent / f"{module.replace('.', '/')}.py"
    body = ast.parse(source.read_text()).body
    return {node.name: node for node in body if isinstance(node, ast.ClassDef)}


def compiled_parameters(method):
    """The release embedded no signatures, so these come from the installed source."""
    owner = method.__objclass__
    body = classes_in_source(owner.__module__)[owner.__name__].body
    spec = next(node.args for node in body if getattr(node, "name", "") == method.__name__)
    defaults = [None] * (len(spec.args) - len(spec.defaults)) + spec.defaults
    pairs = [*zip(spec.args, defaults, strict=True)]
    pairs += zip(spec.kwonlyargs, spec.kw_defaults, strict=True)
    return [
        "*" * (each in spec.kwonlyargs) + each.arg + (f"={ast.unparse(default)}" if default else "")
        for each, default in pairs
    ]


def parameters(function):
    """Each as "name" or "name=default", after a star if it cannot be given by position."""
    if type(function) is type(str.join):
        return compiled_parameters(function)
    words = []
    for each in inspect.signature(function).parameters.values():
        word = "*" * (each.kind > Parameter.POSITIONAL_OR_KEYWORD) + each.name
        if each.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            word += "=..."
        elif each.default is not Parameter.empty:
            word += f"={each.default!r}" if type(each.default) in PLAIN else "=..."
        words.append(word)
    return words


def describe(value):
    """A function's parameters, a class's members, a constant's value, or None for the rest."""
    if isinstance(value, enum.EnumType):
        return {name: repr(member.value) for name, member in value.__members__.items()}
    if isinstance(value, type) and value.__module__.startswith("lpsolve"):
        return members(value)
    if inspect.isfunction(value) or inspect.ismethod(value) or type(value) is type(str.join):
        return parameters(value)
    return repr(value) if type(value) in (int, float) else None


def members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("lpsolve")]
    names = {name for base in ours for name in vars(base) if not name.startswith(("_", "test_"))}
    found = {f"is a {base.__name__}": None for base in kind.__mro__ if issubclass(base, Exception)}
    for name in sorted(names):
        value = getattr(kind, name)
        found[name] = describe(value) if inspect.isroutine(value) else None
    if dataclasses.is_dataclass(kind):
        found |= {field.name: None for field in dataclasses.fields(kind) if field.name[0] != "_"}
    if inspect.isfunction(kind.__init__):
        found["__init__"] = parameters(kind.__init__)
    return found


@functools.cache
def cython_context():
    from Cython.Compiler import Errors, Main, Options

    Errors.init_thread()
    folders = [str(Path(folder).parent) for folder in lpsolve.__path__]
    options = Options.CompilationOptions(cplus=True, language_level=3, include_path=folders)
    return Main.Context.from_options(options)


def declared(dotted):
    """What Cython finds for a name in the installed .pxd file, or None."""
    module, _, name = dotted.rpartition(".")
    if not cython_context().find_pxd_file(module, sys_path=False):
        return None
    entry = cython_context().find_module(module).lookup_here(name)
    if entry is None:
        return None
    if not (entry.is_type and entry.type.is_extension_type):
        return c_type(entry.type)
    found = entry.type.scope.entries.items()
    return {member: c_type(each.type) for member, each in found if not member.startswith("_")}


def c_type(kind):
    """A function is a list of its result and its parameters. Private classes may be renamed."""
    if kind.is_cfunction:
        required = len(kind.args) - kind.optional_arg_count
        arguments = [c_type(a.type) + "=*" * (i >= required) for i, a in enumerate(kind.args)]
        return [c_type(kind.return_type), *arguments]
    return "object" if kind.is_pyobject else str(kind).strip()


if __name__ == "__main__":
    tables = PAGE.read_text().partition("## Public names")[2]
    importable, cimportable = map(names_in, tables.split("may also cimport"))
    hooks = [name for name in dir(hookspecs) if name.startswith("lpsolve_")]
    importable += [f"lpsolve.{name}" for name in lpsolve.__all__]
    importable += [f"lpsolve.hookspecs.{name}" for name in hooks] + ADAPTERS
    python = {name: describe(resolve(name)) for name in importable}
    cython = {name: found for name in importable + cimportable if (found := declared(name))}
    assert set(cimportable) <= set(cython)
    text = json.dumps({"python": python, "cython": cython}, indent=1)
    sys.stdout.write(re.sub(r"\[\n[^{}]*?\n *\]", lambda m: " ".join(m[0].split()), text) + "\n")
