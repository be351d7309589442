"""Everyone who follows one solve: the user's callbacks, the plugins' hooks, and Ctrl-C."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from lpsolve import registry
from lpsolve.engine.interrupts import deferred
from lpsolve.errors import OptionError
from lpsolve.events import Incumbent, Progress

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model
    from lpsolve.options import Options
    from lpsolve.result import Result

OnProgress: TypeAlias = Callable[[Progress], object]
OnIncumbent: TypeAlias = Callable[[Incumbent], object]
OnPoint: TypeAlias = "Callable[[Floats], object]"  # returns constraints


def require_callable(**callbacks: object) -> None:
    for name, callback in callbacks.items():
        if callback is not None and not callable(callback):
            raise OptionError(f"{name} must be callable, not {type(callback).__name__}")


class Observers:
    def __init__(
        self,
        on_progress: OnProgress | None = None,
        on_incumbent: OnIncumbent | None = None,
        lazy: OnPoint | None = None,
        cuts: OnPoint | None = None,
    ) -> None:
        for_rows = {"lazy": lazy, "cuts": cuts}
        require_callable(on_progress=on_progress, on_incumbent=on_incumbent, **for_rows)
        self._on_progress = on_progress
        self._on_incumbent = on_incumbent
        self.row_callbacks = {name: each for name, each in for_rows.items() if each is not None}
        self._hook = registry.plugin_manager().hook
        self._own_columns = slice(None)  # a search may have more than the user's
        self.interrupted = False

    def started(self, model: Model, options: Options) -> None:
        self._own_columns = slice(model.num_columns)
        if self._hook.lpsolve_solve_started.get_hookimpls():
            self._hook.lpsolve_solve_started(model=model, options=options)

    def finished(self, result: Result) -> None:
        if self._hook.lpsolve_solve_finished.get_hookimpls():
            self._hook.lpsolve_solve_finished(result=result)

    def progress(self, progress: Progress) -> bool:
        """Tell everyone, and return whether anyone wants the solve to stop."""
        votes = self._hook.lpsolve_progress(progress=progress)
        asked = self._on_progress is not None and self._on_progress(progress)
        return bool(asked or any(votes) or self.interrupted)

    def incumbent_listener(self) -> OnIncumbent | None:
        """None if nobody listens, which spares a postsolve for each incumbent."""
        if self._on_incumbent is None and not self._hook.lpsolve_new_incumbent.get_hookimpls():
            return None
        return self._incumbent

    def _incumbent(self, incumbent: Incumbent) -> bool:
        incumbent = replace(incumbent, x=incumbent.x[self._own_columns])
        votes = self._hook.lpsolve_new_incumbent(incumbent=incumbent)
        asked = self._on_incumbent is not None and self._on_incumbent(incumbent)
        return bool(asked or any(votes))

    def deferring_interrupt(self) -> AbstractContextManager[None]:
        """Make the first Ctrl-C a request to stop, which the next progress report delivers.

        Raised at an arbitrary line of Python, it would take a search's best solution with it.
        """
        return deferred(self._note_interrupt)

    def _note_interrupt(self) -> None:
        self.interrupted = True
