"""Spells numbers in the twelve characters of an MPS field."""

from __future__ import annotations

import math

from lpsolve.files.numbers import INFINITE

WIDTH = 12
_DECIMALS = 10
# Between these, a number has no exponent. A minus sign takes one place.
_SMALLEST_PLAIN = 1e-4
_LARGEST_PLAIN = 999999999999.0
_LARGEST_PLAIN_NEGATIVE = 99999999999.0


def in_field(value: float) -> str:
    """As many digits as fit."""
    value = math.copysign(INFINITE, value) if math.isinf(value) else value + 0.0
    largest = _LARGEST_PLAIN if value > 0 else _LARGEST_PLAIN_NEGATIVE
    if value == 0 or _SMALLEST_PLAIN <= abs(value) <= largest:
        return _plain(value)
    return _with_exponent(value)


def exactly(value: float) -> str:
    """As `in_field` where that is exact, and else as long as it takes."""
    text = in_field(value)
    if math.isinf(value) or float(text) == value:
        return text
    return repr(value).removesuffix(".0").rjust(WIDTH)


def as_coefficient(value: float, text: str) -> str:
    """lp_solve rounds coefficients as it stores them, which tips 0.0001 into the exponent form."""
    return _with_exponent(value) if abs(value) == _SMALLEST_PLAIN else text


def _plain(value: float) -> str:
    text = f"{value:.{_DECIMALS}f}"
    decimals = WIDTH - text.index(".") - 1
    if decimals <= 0:
        return f"{value:{WIDTH}.0f}"
    if text[WIDTH:] < "5":
        return text[:WIDTH]
    # Round the decimal digits half up, as lp_solve does.
    rounded = float(text[:WIDTH]) + math.copysign(10.0**-decimals, value)
    return f"{rounded:.{decimals}f}"[:WIDTH].removesuffix(".").rjust(WIDTH)


def _with_exponent(value: float) -> str:
    for decimals in range(WIDTH - len("1.E1"), 0, -1):
        mantissa, exponent = f"{value:.{decimals}E}".split("E")
        text = f"{mantissa}E{int(exponent)}"
        if len(text) <= WIDTH:
            break
    return text
