"""The base class of executors, which provide the workers that share a tree search."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    import concurrent.futures
    from collections.abc import Callable

    from lpsolve.options import Options


@dataclass(frozen=True)
class WorkerSetup:
    """What each worker's process runs around its tasks. It pickles, and holds the whole model."""

    name: str  # no other search has it
    begin: Callable[[], None]  # before the first task
    end: Callable[[], None]  # after the last; a process that ends anyway may skip it


class Crew(Protocol):
    """The workers of one search. Nothing here may wait long for them."""

    @property
    def executor(self) -> concurrent.futures.Executor:
        """Takes the tasks. It is used only while `size` is above zero."""

    def size(self) -> int:
        """How many tasks can run at once just now. Raises if the crew is of no more use."""

    def is_loss(self, error: BaseException) -> bool:
        """Whether a task failed because its worker was lost, and may well succeed on another."""

    def close(self) -> None:
        """Give up the workers, and any task that is still running."""


class Executor:
    """Override `serves` and `hire`. Of those that serve a search, the highest priority is chosen.

    Every installed executor is made and asked, so import a large library only in `hire`.
    """

    def serves(self, options: Options) -> bool:
        """Whether it can provide what `options.workers` and `options.cluster` ask for.

        If a cluster only lacks a library here, raise an `OptionError` that says how to get it.
        """
        raise NotImplementedError

    def hire(self, options: Options, setup: WorkerSetup) -> Crew:
        """Start or join the workers. If this raises, the search warns and goes on without them."""
        raise NotImplementedError

    def silence(self) -> None:
        """Keep its library's log off stderr. Only the command asks, before it joins a cluster."""
