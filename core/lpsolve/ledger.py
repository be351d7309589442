"""Adds up what each plugin, and each technique of the search, has done during one solve."""

from __future__ import annotations

from lpsolve.result import Work


class Ledger:
    def __init__(self) -> None:
        self._totals: dict[tuple[str, str], tuple[int, float, int]] = {}

    def record(self, kind: str, name: str, seconds: float, successes: int, calls: int = 1) -> None:
        before = self._totals.get((kind, name), (0, 0.0, 0))
        self._totals[kind, name] = before[0] + calls, before[1] + seconds, before[2] + successes

    def table(self) -> tuple[Work, ...]:
        entries = sorted(self._totals.items())
        return tuple(Work(kind, name, *totals) for (kind, name), totals in entries)
