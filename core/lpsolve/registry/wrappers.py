"""Runs one pluggy wrapper of a listing hook, apart from the hook's other implementations."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from types import SimpleNamespace
from typing import Any

import pluggy

from lpsolve.hookspecs import PROJECT, Plugin, hookimpl


def apply_wrapper(wrapper: pluggy.HookImpl, lists: list[list[Plugin]]) -> Iterable[Any]:
    """What the wrapper makes of `lists`, which it sees as the results of the implementations."""
    function: Any = wrapper.function

    @hookimpl(wrapper=wrapper.wrapper, hookwrapper=wrapper.hookwrapper)
    def listing() -> Generator[None, object, object]:
        return (yield from function())

    alone = pluggy.PluginManager(PROJECT)
    alone.register(SimpleNamespace(listing=listing))
    implementations = [lambda plugins=plugins: plugins for plugins in lists]
    results: Iterable[Any] = alone.hook.listing.call_extra(implementations, {})
    return results
