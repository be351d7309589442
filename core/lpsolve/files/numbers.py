"""Spells numbers for written files, so that they read back as the same doubles."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from lpsolve.model import Floats

INFINITE = 1e30  # in files, this much or more stands for infinity


def spell(value: float) -> str:
    """Twelve significant digits where that is exact, else the fewest that are.

    An infinity is spelled as 1e+30, and zero has no sign.
    """
    value = float(value) + 0.0
    if abs(value) == np.inf:
        return "1e+30" if value > 0 else "-1e+30"
    short = f"{value:.12g}"
    return short if float(short) == value else repr(value).removesuffix(".0")


def spell_signed(value: float) -> str:
    """As `spell`, with a plus sign where there is no minus sign."""
    text = spell(value)
    return text if text[0] == "-" else "+" + text


def spell_all(values: Floats, spelling: Callable[[float], str] = spell) -> list[str]:
    """Spell a whole array. Models repeat their numbers, so each distinct one is spelled once."""
    distinct, places = np.unique(values, return_inverse=True)
    texts = np.array([spelling(value) for value in distinct.tolist()], dtype=object)
    spelled: list[str] = texts[places].tolist()
    return spelled


def with_infinities(values: Floats) -> Floats:
    """Bounds as read from a file, with 1e30 and beyond made infinite."""
    return np.where(np.abs(values) >= INFINITE, np.copysign(np.inf, values), values)


def as_lower_bounds(values: Floats) -> Floats:
    """As `with_infinities`, but a lower bound cannot be plus infinity: that becomes 1e30."""
    return np.where(values <= -INFINITE, -np.inf, np.minimum(values, INFINITE))


def as_upper_bounds(values: Floats) -> Floats:
    """As `with_infinities`, but an upper bound cannot be minus infinity: that becomes -1e30."""
    return np.where(values >= INFINITE, np.inf, np.maximum(values, -INFINITE))
