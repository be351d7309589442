"""Hooks beyond plain listings, and packages whose metadata is damaged."""

import subprocess
import sys

import pytest

from lpsolve import LpSolveWarning, PluginError, read, registry
from lpsolve.registry import Kind

pytestmark = pytest.mark.filterwarnings("error")

LISTING = "@hookimpl\ndef lpsolve_pricing_rules():\n    return [Plugin('mine', dict)]\n"
NEW_WRAPPER = """
@hookimpl(wrapper=True)
def lpsolve_pricing_rules():
    lists = yield
    return [[p for plugins in lists for p in plugins if p.name != "devex"], [Plugin("new", dict)]]
"""
OLD_WRAPPER = """
@hookimpl(hookwrapper=True)
def lpsolve_pricing_rules():
    outcome = yield
    kept = [[p for p in plugins if p.name != "devex"] for plugins in outcome.get_result()]
    outcome.force_result([*kept, [Plugin("new", dict)]])
"""
CLAIM = """
from lpsolve.interfaces.format import Format

class Mine(Format):
    def read(self, source, context):
        return Model.from_arrays([1], [[1]], name="claimed")

@hookimpl
def lpsolve_claim_library(kind, path):
    if path.name == "libbroken.so":
        raise ValueError("no luck")
    return Plugin("mine", Mine) if (kind, path.name) == ("Format", "libmine.so") else None
"""


def packages_by_rule():
    kind = Kind.PRICING
    return {plugin.name: registry.package_of(kind, plugin) for plugin in registry.installed(kind)}


@pytest.mark.parametrize("wrapper", [NEW_WRAPPER, OLD_WRAPPER], ids=["new", "old"])
def test_a_wrapper_can_remove_and_add_plugins(wrapper, install):
    install("lister", LISTING)
    expected = packages_by_rule() | {"new": "wrapping"}
    del expected["devex"]
    install("wrapping", wrapper)
    assert packages_by_rule() == expected


@pytest.mark.parametrize("fault", ["lists.clear(); 1 / 0", "return None", "return [['devex']]"])
def test_a_failing_wrapper_costs_one_warning(fault, install):
    expected = packages_by_rule()
    head = "@hookimpl(wrapper=True)\ndef lpsolve_pricing_rules():\n    lists = yield\n"
    install("wrapping", f"{head}    {fault}\n")
    with pytest.warns(LpSolveWarning, match="lpsolve_pricing_rules in wrapping") as warned:
        assert packages_by_rule() == expected
    assert len(warned) == 1


def add_damaged_package(folder, text):
    metadata = folder / "damaged-1.0.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: damaged\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_bytes(text)


@pytest.mark.parametrize("text", [b"[console_scripts]\nno equals sign\n", b"[a]\nb = \xff\n"])
def test_an_unrelated_damaged_package_goes_unnoticed(text, install, tmp_path, monkeypatch):
    add_damaged_package(tmp_path / "site", text)
    install("lister", LISTING)
    assert {"mine", "devex"} <= set(packages_by_rule())

    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    (tmp_path / "model.lp").write_text("max: 2 x; c: x <= 4;")
    command = [sys.executable, "-m", "lpsolve", "-S1", tmp_path / "model.lp"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and "8.0" in done.stdout


@pytest.mark.parametrize("text", [b"[lpsolve]\nno equals sign\n", b"[lpsolve]\nb = \xff\n"])
def test_a_damaged_package_of_plugins_costs_one_warning(text, install, tmp_path):
    add_damaged_package(tmp_path / "site", text)
    install("lister", LISTING)
    with pytest.warns(LpSolveWarning, match="damaged, whose entry_points.txt") as warned:
        assert {"mine", "devex"} <= set(packages_by_rule())
    assert len(warned) == 1


def test_a_plugin_claims_a_library_before_the_bridge_to_c(install, tmp_path):
    install("claimer", CLAIM)
    for name in ("libmine.so", "libbroken.so", "libother.so", "model"):
        (tmp_path / name).write_text("no code")
    assert read(tmp_path / "model", str(tmp_path / "mine")).name == "claimed"
    assert "the C library" in registry.find(Kind.FORMAT, str(tmp_path / "other")).summary
    with pytest.raises(PluginError, match=r"failed on .*libbroken\.so: ValueError: no luck"):
        registry.find(Kind.FORMAT, str(tmp_path / "broken"))
    with pytest.raises(PluginError, match="neither a Python file nor an extension module"):
        registry.find(Kind.PRICING, str(tmp_path / "mine"))
