"""Our own plugins import only the names that docs/plugins.md lists. Cimports count too."""

import ast
import importlib
import re
from pathlib import Path

import pytest

import lpsolve

PROJECT = Path(__file__).resolve().parents[2]
FOLDERS = ("plugins", "xli_cplex_lp", "bfp_lusol", "bfp_dense", "examples")
CORE = PROJECT / "core"


def public_names():
    section = (PROJECT / "docs" / "plugins.md").read_text().partition("## Public names")[2]
    rows = re.findall(r"^\| `([\w.]+)` \|(.*)\|$", section, re.M)
    return {
        f"lpsolve.{module}.{name}"
        for module, names in rows
        for name in re.findall(r"`(\w+)`", names)
    }


def core_names_in(text):
    """The dotted names that a module takes from the core, also through an imported module."""
    tree = ast.parse(text.replace("cython.cimports.", ""))
    modules, names = {}, set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                dotted = f"{node.module}.{alias.name}"
                if sources_of(dotted):
                    modules[alias.asname or alias.name] = dotted
                else:
                    names.add(dotted)
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in modules:
            names.add(f"{modules[node.value.id]}.{node.attr}")
    return {name for name in names if name.startswith("lpsolve.")}


def sources_of(module):
    path = CORE / module.replace(".", "/")
    candidates = (path.with_suffix(".py"), path.with_suffix(".pxd"), path / "__init__.py")
    return [each for each in candidates if each.exists()]


def python_of(path):
    if path.suffix != ".pxd":
        return path.read_text()
    imports = re.findall(r"^(?:from \S+ )?cimport (?:\([^)]*\)|.*)", path.read_text(), re.M)
    return "\n".join(imports).replace("cimport", "import")


@pytest.mark.parametrize("folder", FOLDERS)
def test_plugins_import_only_public_names(folder):
    allowed = public_names() | {f"lpsolve.{name}" for name in lpsolve.__all__}
    paths = [
        path for kind in ("py", "pyi", "pxd") for path in (PROJECT / folder).rglob(f"*.{kind}")
    ]
    used = {name: path.name for path in paths for name in core_names_in(python_of(path))}
    assert used
    assert {name: file for name, file in used.items() if name not in allowed} == {}


@pytest.mark.parametrize(
    "text",
    [
        "from cython.cimports.lpsolve.simplex.tableau import Tableau",
        "from cython.cimports.lpsolve.simplex import tableau as t\nt.Tableau()",
    ],
)
def test_a_private_cimport_is_seen(text):
    assert core_names_in(text) - public_names() == {"lpsolve.simplex.tableau.Tableau"}


def test_each_public_name_exists():
    for dotted in public_names():
        module, _, name = dotted.rpartition(".")
        declared = "".join(path.read_text() for path in sources_of(module) if path.suffix == ".pxd")
        assert re.search(rf"\b{name}\b", declared) or hasattr(importlib.import_module(module), name)
