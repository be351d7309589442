"""One solve by the simplex method, which an LP method's rival may end or send another way."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from lpsolve.result import Status

if TYPE_CHECKING:
    from lpsolve.interfaces.method import Rival
    from lpsolve.model import Floats, Model
    from lpsolve.simplex.resident_lp import ResidentLp
    from lpsolve.solution import Solution


class Rivalry:
    """`enter` it for the next solve of an LP. Then `answer` is the rival's, if that stands."""

    def __init__(
        self, rival: Rival, inspect: Callable[[object], Solution], crosses: bool, is_root: bool
    ) -> None:
        """The root of a search must end at its own basis, so no answer stands in for that."""
        self._rival, self._inspect, self._crosses, self._is_root = rival, inspect, crosses, is_root
        self._has_answered = False
        self._lead: Solution | None = None
        self.answer: Solution | None = None

    def enter(self, lp: ResidentLp, model: Model, offsets: Floats | float = 0.0) -> None:
        """`lp` holds `model`, whose values are those of the rival's less the offsets."""
        self._model, self._offsets = model, offsets
        lp.rivalry = self

    def has_won(self, work: int) -> bool:
        if not self._has_answered and (given := self._rival.answer(work)) is not None:
            self._has_answered = True
            answer = self._inspect(given)
            is_point = answer.status == Status.OPTIMAL and answer.basis is None and self._crosses
            if not (is_point or self._is_root or answer.status == Status.ACCURACY):
                self.answer = answer
            elif is_point or answer.basis is not None:
                self._lead = answer
        return self.answer is not None or self._lead is not None

    def redirect(self, lp: ResidentLp) -> bool:
        """Put the stopped LP where the rival has led, if it has. That saves making another."""
        lead = self._lead
        if lead is not None and lead.basis is not None:
            lp.set_basis(lead.basis)
        elif lead is not None and lead.x is not None and lead.duals is not None:
            from lpsolve.simplex.crossover import cross_over

            cross_over(lp, self._model, lead.x - self._offsets, lead.duals)
        return lead is not None

    def close(self) -> None:
        self._rival.close()
