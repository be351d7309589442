"""Chooses the executor that provides the workers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpsolve.interfaces.executor import Executor
from lpsolve.registry.instances import create_all
from lpsolve.registry.kinds import Kind

if TYPE_CHECKING:
    from lpsolve.options import Options


def executor_for(options: Options) -> Executor | None:
    """The first that serves them. One that would, but lacks its library, raises `OptionError`."""
    executors = create_all(Kind.EXECUTOR, Executor)
    return next((each for each in executors if each.serves(options)), None)
