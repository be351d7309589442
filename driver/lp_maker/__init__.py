"""`lp_maker`, which makes a model from arrays. A star import brings all of lpsolve55 too."""

from inspect import getdoc
from typing import Any

import numpy as np

import lpsolve55
from lpsolve55 import *  # noqa: F403
from lpsolve55 import error, lpsolve
from lpsolve55.constants import EQ, GE, IMPORTANT, LE
from lpsolve55.values import as_vector

__all__ = ["lp_maker"]
__all__ += lpsolve55.__all__


def lp_maker(
    f: Any = None,
    a: Any = None,
    b: Any = None,
    e: Any = None,
    vlb: Any = None,
    vub: Any = None,
    xint: Any = None,
    scalemode: Any = None,
    setminim: Any = None,
) -> Any:
    """Return the handle of a model that maximises f @ x, or minimises it with `setminim`.

    a, b       the matrix and the right-hand sides
    e          for each row: negative for <=, zero for =, positive for >=
    vlb, vub   the bounds of the columns; 0 and Infinite if None or empty
    xint       the numbers of the integer columns, from 1
    scalemode  a mode of set_scaling; no scaling if None or 0
    """
    if f is None:
        print(
            "lp_maker(f, a, b, e, vlb, vub, xint, scalemode, setminim)", getdoc(lp_maker), sep="\n"
        )
        return None
    if a is None or b is None or e is None:
        raise error("f, a, b and e are all needed")
    signs = as_vector(e)
    lp = lpsolve("make_lp", len(signs), len(as_vector(f)))
    try:
        lpsolve("set_verbose", lp, IMPORTANT)
        lpsolve("set_obj_fn", lp, f)
        lpsolve("set_sense", lp, not setminim)
        lpsolve("set_mat", lp, a)
        lpsolve("set_constr_type", lp, np.select([signs < 0, signs > 0], [LE, GE], EQ))
        lpsolve("set_rh_vec", lp, b)
        for setter, bounds in ("set_lowbo", vlb), ("set_upbo", vub):
            if bounds is not None and np.size(bounds):
                lpsolve(setter, lp, bounds)
        for number in as_vector([] if xint is None else xint).tolist():
            if not lpsolve("set_int", lp, number, True):
                raise error(f"xint holds {number:g}, which is not the number of a column")
        lpsolve("set_scaling", lp, scalemode or 0)
    except error:
        lpsolve("delete_lp", lp)
        raise
    return lp
