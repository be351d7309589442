"""Puts the special ordered sets of a file in the order that a `Model` holds them in."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from lpsolve.model import SosSet

MAX_COUNT = 2**31 - 1  # for an order or a priority


@dataclass
class SosDraft:
    """A set as it is being read. `weights` maps each member's column to its weight."""

    name: str
    order: int
    priority: int
    weights: dict[int, float] = field(default_factory=dict)


def finished_sets(drafts: Iterable[SosDraft]) -> tuple[SosSet, ...]:
    """Sets by priority and members by weight; ties keep the file's order. Empty sets go."""
    sets = []
    for draft in sorted(drafts, key=lambda draft: draft.priority):
        if draft.weights:
            columns, weights = zip(
                *sorted(draft.weights.items(), key=lambda member: member[1]), strict=True
            )
            sets.append(SosSet(draft.name, draft.order, columns, weights, draft.priority))
    return tuple(sets)
