"""Installing callbacks. Each is called with the handle and the script's own object first."""

from typing import Annotated

from lpsolve55 import words
from lpsolve55.dispatch import routine
from lpsolve55.errors import error
from lpsolve55.problem import Callback, Problem


def _put(lp: Problem, name: str, function: object, user_handle: object, mask: int = 0) -> None:
    if callable(function):
        lp.callbacks[name] = Callback(function, user_handle, mask)
    elif function is None:
        lp.callbacks.pop(name, None)
    else:
        raise error(f"a callback must be a function or None, not {function!r:.60}")


@routine()
def put_abortfunc(lp: Problem, function: object, user_handle: object = None) -> None:
    _put(lp, "abort", function, user_handle)


@routine()
def put_logfunc(lp: Problem, function: object, user_handle: object = None) -> None:
    _put(lp, "log", function, user_handle)


@routine()
def put_msgfunc(
    lp: Problem, function: object, user_handle: object, mask: Annotated[int, words.MESSAGES]
) -> None:
    _put(lp, "message", function, user_handle, mask)


@routine()
def put_bb_branchfunc(lp: Problem, function: object, user_handle: object = None) -> None:
    _put(lp, "branch", function, user_handle)


@routine()
def put_bb_nodefunc(lp: Problem, function: object, user_handle: object = None) -> None:
    _put(lp, "node", function, user_handle)
