"""One solve by the simplex method, which an LP method's rival may end."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from lpsolve.result import Basis, Status

if TYPE_CHECKING:
    from lpsolve.interfaces.method import Rival
    from lpsolve.solution import Solution


class Rivalry:
    """Give it to `ResidentLp.rivalry`, for the next solve."""

    def __init__(
        self, rival: Rival, inspect: Callable[[object], Solution], *, needs_basis: bool
    ) -> None:
        """If the LP `needs_basis`, it goes on from the rival's, and no other answer counts."""
        self._rival, self._inspect, self._needs_basis = rival, inspect, needs_basis
        self._has_answered = False
        self.answer: Solution | None = None
        self.basis: Basis | None = None

    def has_won(self, work: int) -> bool:
        if not self._has_answered and (given := self._rival.answer(work)) is not None:
            self._has_answered = True
            answer = self._inspect(given)
            if self._needs_basis:
                self.basis = answer.basis
            elif answer.status != Status.ACCURACY:
                self.answer = answer
        return self.answer is not None or self.basis is not None

    def close(self) -> None:
        self._rival.close()
