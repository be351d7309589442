"""What a team needs of its workers, wherever they run."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Protocol


class Crew(Protocol):
    """Workers that each get one briefing, under one key. Nothing here waits long for them."""

    @property
    def executor(self) -> Executor:
        """Only for use while `size` is above zero."""

    def size(self) -> int:
        """How many tasks can run at once just now. Raises if the crew is of no more use."""

    def is_loss(self, error: BaseException) -> bool:
        """Whether a task failed because its worker was lost, and may well succeed on another."""

    def close(self) -> None: ...
