"""Every routine and constant that lp_solve documents is here, or is listed as absent."""

import doctest
import re
from pathlib import Path

import pytest

import lpsolve55
from lpsolve55.dispatch import ABSENT, ROUTINES

PAGES = Path("/usr/share/doc/lp-solve-doc")
OUR_PAGE = Path(__file__).parents[2] / "docs" / "driver.md"
NO_ROUTINES = {"functionname", "lp_solve", "lp_solveAPIreference", "set_output", "xli_MPS"}

needs_pages = pytest.mark.skipif(not PAGES.exists(), reason="lp-solve-doc is not installed")


def driver_page():
    return (PAGES / "Python.htm").read_text(encoding="latin-1")


@needs_pages
def test_each_documented_routine_is_known():
    names = set(re.findall(r"lpsolve\('(\w+)'", driver_page()))
    names |= {page.stem for page in PAGES.glob("[a-z]*_*.htm")}
    assert len(names) > 220
    assert names - NO_ROUTINES - ROUTINES.keys() - ABSENT.keys() == set()


@needs_pages
def test_each_documented_constant_is_exported_with_its_value():
    constants = dict(re.findall(r"(?m)^ +([A-Z][A-Z_0-9]+) = (-?\d+)\s*$", driver_page()))
    assert len(constants) > 120
    exported = {name: str(getattr(lpsolve55, name)) for name in lpsolve55.__all__}
    assert constants.items() <= exported.items()


@pytest.mark.parametrize("name", ABSENT)
def test_an_absent_routine_says_so_and_is_listed(name):
    with pytest.raises(lpsolve55.error, match=f"{name} is not available: "):
        lpsolve55.lpsolve(name, 0)
    listed = "get_ptr_..." if name.startswith("get_ptr_") else name
    assert f"`{listed}`" in OUR_PAGE.read_text()


def test_the_examples_print_what_our_page_says():
    failed, attempted = doctest.testfile(str(OUR_PAGE), module_relative=False)
    assert failed == 0 and attempted > 10
