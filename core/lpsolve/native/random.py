"""Seeded random numbers for compiled code: a 64-bit linear congruential generator."""

from typing import TYPE_CHECKING

import cython

# Knuth's constants for the modulus 2**64.
MULTIPLIER = cython.declare(cython.ulonglong, 6364136223846793005)
INCREMENT = cython.declare(cython.ulonglong, 1442695040888963407)
# Only the high bits of such a generator are good; a double holds 53 of them.
DISCARDED_BITS = cython.declare(cython.int, 11)
UNIT = cython.declare(cython.double, 2.0**-53)


@cython.final
@cython.cclass
class Random:
    if TYPE_CHECKING:
        state: int

    def __init__(self, seed: object = 0) -> None:
        self.state = abs(hash(seed))
        self.fraction()

    def fraction(self) -> cython.double:
        self.state = self.state * MULTIPLIER + INCREMENT
        return (self.state >> DISCARDED_BITS) * UNIT

    def below(self, limit: cython.int) -> cython.int:
        return cython.cast(cython.int, self.fraction() * limit)
