"""lp_solve's Python driver: `lpsolve('routine', arguments...)` and its constants.

docs/driver.md lists where it differs from the original.
"""

import threading
from typing import Any

from lpsolve55 import dispatch, routines, words
from lpsolve55.constants import *  # noqa: F403
from lpsolve55.errors import error

__all__ = ["Infinite", "error", "lpsolve"]  # noqa: F405
__all__ += words.VALUES

# Calls take turns, as the original's do. A callback may call again.
_TURN = threading.RLock()


def lpsolve(routine: str | None = None, /, *arguments: object) -> Any:
    """Call a routine of lp_solve's API. Several results come as a list."""
    if routine is None:
        print(f"The Python driver of lp_solve {routines.handles.VERSION}, on the lpsolve package")
        print("Call it as: result = lpsolve('routine', argument, ...)")
        return None
    with _TURN:
        return dispatch.call(routine, arguments)
