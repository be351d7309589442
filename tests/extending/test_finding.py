import subprocess
import sys

import pytest

from lpsolve import LpSolveWarning, Options, PluginError, registry, solve
from lpsolve.interfaces.pricing import PricingRule
from lpsolve.registry import Kind
from support.command import lp_solve
from support.models import make_model

pytestmark = pytest.mark.filterwarnings("error")

MODEL = make_model([2, 3], [[1, 1], [1, -1]], [4, -2], [9, 2])
RULE = "from lpsolve.interfaces.pricing import PricingRule\nclass Mine(PricingRule): pass\n"


def listing(plugins):
    return f"{RULE}@hookimpl\ndef lpsolve_pricing_rules():\n    return [{plugins}]\n"


def names(kind=Kind.PRICING):
    return {plugin.name for plugin in registry.installed(kind)}


@pytest.mark.parametrize(
    ("kind", "name", "spellings"),
    [
        (
            Kind.FORMAT,
            "CPLEX",
            "cplex xli_CPLEX XLI_cplex libxli_CPLEX xli_cplex.so libxli_CPLEX.so",
        ),
        (Kind.FORMAT, "mps", "MPS xli_MPS"),
        (Kind.FACTORIZATION, "lusol", "LUSOL bfp_LUSOL libbfp_LUSOL.so liblusol"),
        (Kind.FACTORIZATION, "etaPFI", "bfp_etaPFI etapfi"),
        (Kind.PRICING, "steepest_edge", "Steepest-Edge"),
    ],
)
def test_spellings_of_an_installed_name(kind, name, spellings):
    assert {registry.find(kind, word).name for word in spellings.split()} == {name}


def test_a_miss_lists_what_is_installed():
    with pytest.raises(PluginError, match=r"'bfp_nothing'; installed: dense, etaPFI, .*lusol"):
        registry.find(Kind.FACTORIZATION, "bfp_nothing")
    with pytest.raises(PluginError, match=r"'no/file\.py' does not exist; installed: "):
        registry.find(Kind.FORMAT, "no/file.py")


def test_a_python_file_is_loaded_only_by_its_path(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(RULE)
    (tmp_path / "devex.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(PluginError, match=r"give its path: \./mine\.py"):
        registry.find(Kind.PRICING, "mine")
    for path in ("mine.py", "./mine.py", tmp_path / "mine.py"):
        assert type(registry.create(Kind.PRICING, path, PricingRule)).__name__ == "Mine"
    assert solve(MODEL, Options(pricing="./mine.py")).objective == pytest.approx(9)
    assert solve(MODEL, Options(pricing="devex")).objective == pytest.approx(9)


def test_an_extension_module_by_its_path():
    import lpsolve_plugins.pricing.first as compiled

    assert compiled.__file__.endswith(".so")
    assert solve(MODEL, Options(pricing=compiled.__file__)).objective == pytest.approx(9)


def test_a_file_with_several_plugins(tmp_path):
    path = tmp_path / "rules.py"
    path.write_text(RULE + "class A(Mine): pass\nclass B(Mine): pass\n")
    with pytest.raises(PluginError, match=r"say which pricing rule .*rules\.py:A, .*rules\.py:B"):
        registry.find(Kind.PRICING, str(path))
    assert registry.find(Kind.PRICING, f"{path}:B").factory.__name__ == "B"
    with pytest.raises(PluginError, match="defines no subclass of Format"):
        registry.find(Kind.FORMAT, str(path))


@pytest.mark.parametrize("source", ["def (", "import no_such_module", "raise SystemExit(3)"])
def test_a_file_that_cannot_be_loaded(source, tmp_path):
    (tmp_path / "bad.py").write_text(source)
    with pytest.raises(PluginError, match=r"cannot load .*bad\.py: \w+"):
        registry.find(Kind.PRICING, str(tmp_path / "bad.py"))


def test_objects_and_classes_are_taken_directly():
    rule = PricingRule()
    assert registry.create(Kind.PRICING, rule, PricingRule) is rule
    assert type(registry.create(Kind.PRICING, PricingRule, PricingRule)) is PricingRule
    with pytest.raises(PluginError, match="dict does not derive from PricingRule"):
        registry.create(Kind.PRICING, dict, PricingRule)
    with pytest.raises(PluginError, match="7 is not a pricing rule"):
        registry.create(Kind.PRICING, 7, PricingRule)


def test_an_installed_package_is_listed_and_used(install):
    install("stranger", listing("Plugin('library', 'stranger:Mine', 'two\\nlines')"))
    assert solve(MODEL, Options(pricing="Library")).objective == pytest.approx(9)
    lines = [line.split() for line in lp_solve("--list-plugins").stdout.splitlines()]
    assert ["pricing", "library", "stranger", "two", "lines"] in lines
    assert ["format", "CPLEX", "lpsolve"] in [line[:3] for line in lines]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import no_such_module", "no_such_module"),
        ("raise SystemExit(1)", "SystemExit"),
        ("@hookimpl\ndef lpsolve_pricing_rules(): 1 / 0", "ZeroDivisionError"),
        ("@hookimpl\ndef lpsolve_pricing_rules(extra): pass", "extra"),
        ("@hookimpl\ndef lpsolve_pricing_rule(): pass", "no hook named lpsolve_pricing_rule"),
        (listing("'text'"), "not an lpsolve.Plugin"),
        (listing("Plugin('x', Mine, aliases='abc')"), "must be tuples"),
        (listing("Plugin('DEVEX', Mine)"), "lpsolve has the name 'DEVEX' already"),
    ],
)
def test_a_broken_package_gets_one_warning_and_stops_nothing(install, source, cause):
    before = names()
    install("a_broken_one", source)
    install("sound", listing("Plugin('sound', Mine)"))
    with pytest.warns(LpSolveWarning) as caught:
        for rule in ("sound", "devex", "sound"):
            assert solve(MODEL, Options(pricing=rule)).objective == pytest.approx(9)
    (warning,) = caught
    assert "a_broken_one" in str(warning.message) and cause in str(warning.message)
    assert names() == before | {"sound"}
    assert registry.package_of(Kind.PRICING, registry.find(Kind.PRICING, "devex")) == "lpsolve"


def test_a_taken_alias_costs_only_the_alias(install):
    install("other", listing("Plugin('mine', Mine, aliases=('first', 'own'))"))
    with pytest.warns(LpSolveWarning, match="loses an alias"):
        assert registry.find(Kind.PRICING, "own").name == "mine"
    assert registry.find(Kind.PRICING, "first").name == "first"


def test_a_class_that_cannot_be_imported(install):
    install("lazy", listing("Plugin('late', 'no_such_module:Rule')"))
    with pytest.raises(PluginError, match=r"pricing rule 'late'.*no_such_module"):
        solve(MODEL, Options(pricing="late"))
    with pytest.warns(LpSolveWarning, match="'late' is left out") as caught:
        for _ in range(2):
            assert len(registry.create_all(Kind.PRICING, PricingRule)) == len(names()) - 1
    assert len(caught) == 1


def test_listing_imports_no_plugin_class():
    script = (
        "import sys; from lpsolve.cli.list_plugins import list_plugins; list_plugins();"
        "from lpsolve import registry as r;"
        "print([p.name for k in r.Kind for p in r.installed(k)"
        " if p.factory.split(':')[0] in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
