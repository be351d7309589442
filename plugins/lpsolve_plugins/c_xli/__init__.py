"""Runs the C XLI libraries of lp_solve 5.5, through the user's own liblpsolve55."""

import functools
from pathlib import Path

from lpsolve import Plugin, hookimpl


@hookimpl(trylast=True)  # it takes any library, and finds out what it is only in the child process
def lpsolve_claim_library(kind: str, path: Path) -> Plugin | None:
    if kind != "Format":
        return None
    from lpsolve_plugins.c_xli.format import CLibraryFormat

    return Plugin(path.name, functools.partial(CLibraryFormat, path), f"the C library {path}")
