"""Installs made-up plugin packages for the length of a test."""

import sys
import textwrap

import pytest

from lpsolve.registry import catalog, instances

CACHES = (catalog._entries, catalog.plugin_manager, catalog._catalog, instances._working)


def forget_plugins():
    for cache in CACHES:
        cache.cache_clear()


@pytest.fixture
def install(tmp_path, monkeypatch):
    """install(name, source): a distribution of one module, found through its entry point."""
    site = tmp_path / "site"
    site.mkdir()
    monkeypatch.syspath_prepend(site)
    names = []

    def install_package(name, source):
        (site / f"{name}.py").write_text("from lpsolve import *\n" + textwrap.dedent(source))
        metadata = site / f"{name}-1.0.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        (metadata / "entry_points.txt").write_text(f"[lpsolve]\npricing = {name}\n")
        names.append(name)
        monkeypatch.syspath_prepend(site)  # which drops the import system's listings of the folder
        forget_plugins()

    yield install_package
    for name in names:
        sys.modules.pop(name, None)
    forget_plugins()
