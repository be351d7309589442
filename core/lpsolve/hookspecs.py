"""The hooks that a plugin package implements. Each docstring is the hook's contract.

A package names a module in the entry-point group `lpsolve` and marks its functions with
`lpsolve.hookimpl`. The listing hooks run once, at start-up, so that module should import
little: a `Plugin` names its class as text, and the class is imported when it is first used.
A pluggy wrapper of a listing hook is given, and returns, a list of lists of plugins.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from pathlib import Path

    from lpsolve.events import Incumbent, Progress
    from lpsolve.model import Model
    from lpsolve.options import Options
    from lpsolve.result import Result

PROJECT = "lpsolve"
hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@dataclass(frozen=True)
class Plugin:
    """A named, lazy factory.

    `factory` is "package.module:Class", or a callable. It is called with no argument.
    Where several plugins of a kind run in turn, a higher `priority` runs earlier.
    `suffixes` are the file name endings of a format, such as ".lp".
    An `optional` separator, heuristic or propagator runs only if the user enables it.
    """

    name: str
    factory: str | Callable[[], object]
    summary: str = ""
    priority: int = 0
    aliases: tuple[str, ...] = ()
    suffixes: tuple[str, ...] = ()
    optional: bool = False


@hookspec
def lpsolve_formats() -> Iterable[Plugin]:
    """List `Format` plugins, for -rxli, -wxli, -wxlisol, `read` and `write`."""
    return ()


@hookspec
def lpsolve_factorizations() -> Iterable[Plugin]:
    """List `Factorization` plugins, for -bfp."""
    return ()


@hookspec
def lpsolve_pricing_rules() -> Iterable[Plugin]:
    """List `PricingRule` plugins, for -piv and --pricing."""
    return ()


@hookspec
def lpsolve_presolve_passes() -> Iterable[Plugin]:
    """List `PresolvePass` plugins, for -presolve and --presolve-pass."""
    return ()


@hookspec
def lpsolve_scalings() -> Iterable[Plugin]:
    """List `Scaling` plugins, for -s."""
    return ()


@hookspec
def lpsolve_crashes() -> Iterable[Plugin]:
    """List `Crash` plugins, for -C."""
    return ()


@hookspec
def lpsolve_branching_rules() -> Iterable[Plugin]:
    """List `BranchingRule` plugins, for -B and --branching."""
    return ()


@hookspec
def lpsolve_separators() -> Iterable[Plugin]:
    """List `Separator` plugins. All but the optional ones run, unless cuts are off."""
    return ()


@hookspec
def lpsolve_heuristics() -> Iterable[Plugin]:
    """List `Heuristic` plugins. All but the optional ones run, unless heuristics are off."""
    return ()


@hookspec
def lpsolve_methods() -> Iterable[Plugin]:
    """List `LpMethod` plugins, for --method."""
    return ()


@hookspec
def lpsolve_node_selectors() -> Iterable[Plugin]:
    """List `NodeSelector` plugins, for --nodes."""
    return ()


@hookspec
def lpsolve_propagators() -> Iterable[Plugin]:
    """List `Propagator` plugins. All but the optional ones run, unless propagation is off."""
    return ()


@hookspec
def lpsolve_constraint_handlers() -> Iterable[Plugin]:
    """List `ConstraintHandler` plugins. They change the model, so each runs only if enabled."""
    return ()


@hookspec
def lpsolve_executors() -> Iterable[Plugin]:
    """List `Executor` plugins, which run the workers of --workers and --cluster."""
    return ()


@hookspec
def lpsolve_presets() -> Iterable[Plugin]:
    """List `Preset` plugins, such as the one behind --fast."""
    return ()


@hookspec(firstresult=True)
def lpsolve_claim_library(kind: str, path: Path) -> Plugin | None:
    """Offer a plugin that stands for a shared library, which is not a Python extension module.

    `kind` names the base class that the user has asked for, such as "Format". Return None to
    leave the library to others.
    """


@hookspec
def lpsolve_solve_started(model: Model, options: Options) -> None:
    """Observe the start of a solve."""


@hookspec
def lpsolve_progress(progress: Progress) -> bool | None:
    """Observe a solve about ten times a second. Return True to stop it."""


@hookspec
def lpsolve_new_incumbent(incumbent: Incumbent) -> bool | None:
    """Observe each better solution of a tree search. Return True to stop the search."""


@hookspec
def lpsolve_solve_finished(result: Result) -> None:
    """Observe the checked result of a solve."""
