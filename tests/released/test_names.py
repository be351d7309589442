"""Each released name is still there, and can be called as it was."""

import json
from pathlib import Path

import pytest

import lpsolve
from released import surface

FROZEN = json.loads(Path(__file__).with_name("surface.json").read_text())


def breaks(old, new):
    """How `new` fails a user of `old`. Both are descriptions by `surface`."""
    if isinstance(old, dict) and isinstance(new, dict):
        lost = [f"{name} is gone" for name in old if name not in new]
        kept = [name for name in old if name in new]
        return lost + [f"{name}: {how}" for name in kept for how in breaks(old[name], new[name])]
    if isinstance(old, list) and isinstance(new, list):
        return [] if takes_the_same_calls(old, new) else [f"{old} became {new}"]
    return [] if old in (None, new) else [f"{old} became {new}"]


def takes_the_same_calls(old, new):
    positional = [word for word in old if not word.startswith("*")]
    rest = [word.lstrip("*") for word in new[len(positional) :]]
    keywords = [word.lstrip("*") for word in old if word.startswith("*")]
    return (
        len(new) >= len(positional)
        and all(
            was in (now, now.partition("=")[0]) for was, now in zip(positional, new, strict=False)
        )
        and set(keywords) <= set(rest)
        and all("=" in word or word in keywords for word in rest)
    )


@pytest.mark.parametrize("name", FROZEN["python"])
def test_an_import(name):
    if ".adapters.pulp." in name:
        pytest.importorskip("pulp")
    assert breaks(FROZEN["python"][name], surface.describe(surface.resolve(name))) == []


@pytest.mark.parametrize("name", FROZEN["cython"])
def test_a_cimport(name):
    pytest.importorskip("Cython", reason="Cython is not installed")
    assert breaks(FROZEN["cython"][name], surface.declared(name)) == []


def test_a_star_import():
    assert {name.split(".")[1] for name in FROZEN["python"] if name.count(".") == 1} <= set(
        lpsolve.__all__
    )


@pytest.mark.parametrize(
    ("new", "is_kept"),
    [
        ({"f": ["a", "b=1", "c=2", "*key=3", "*more=4"], "g": None}, True),
        ({"f": ["a=0", "b=1", "key=3"]}, True),
        ({"f": ["a", "c=2", "b=1", "*key=3"]}, False),
        ({"f": ["a", "b=2", "*key=3"]}, False),
        ({"f": ["a", "b=1", "*key=3", "*needed"]}, False),
        ({"f": ["a", "b=1"]}, False),
        ({"f": None}, False),
        ({}, False),
    ],
)
def test_what_counts_as_a_break(new, is_kept):
    assert (breaks({"f": ["a", "b=1", "*key=3"]}, new) == []) == is_kept
