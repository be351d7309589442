"""What a team needs of its workers, wherever they run."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Protocol


class Crew(Protocol):
    """Workers that have each been sent one briefing, under one key."""

    executor: Executor

    def size(self) -> int:
        """How many tasks can run at once just now."""

    def is_loss(self, error: BaseException) -> bool:
        """Whether a task failed because its worker was lost, and may well succeed on another."""

    def close(self) -> None: ...
