"""`lp_solve`, which solves a model given as arrays. A star import brings all of lpsolve55 too."""

from inspect import getdoc
from typing import Any

import lpsolve55
from lp_maker import lp_maker
from lpsolve55 import *  # noqa: F403
from lpsolve55 import lpsolve
from lpsolve55.constants import OPTIMAL, SUBOPTIMAL

__all__ = ["lp_solve"]
__all__ += lpsolve55.__all__

_SOLVED = OPTIMAL, SUBOPTIMAL, "OPTIMAL", "SUBOPTIMAL"  # with return_constants or without


def lp_solve(
    f: Any = None,
    a: Any = None,
    b: Any = None,
    e: Any = None,
    vlb: Any = None,
    vub: Any = None,
    xint: Any = None,
    scalemode: Any = None,
    keep: Any = None,
) -> Any:
    """Maximise f @ x, and return [objective, x, duals of the rows], or three empty lists.

    The arguments are those of lp_maker. With `keep` the model stays open, and print_handle
    lists it.
    """
    if f is None:
        print("lp_solve(f, a, b, e, vlb, vub, xint, scalemode, keep)", getdoc(lp_solve), sep="\n")
        return None
    lp = lp_maker(f, a, b, e, vlb, vub, xint, scalemode)
    try:
        return lpsolve("get_solution", lp)[:3] if lpsolve("solve", lp) in _SOLVED else [[], [], []]
    finally:
        if not keep:
            lpsolve("delete_lp", lp)
