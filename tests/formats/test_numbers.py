"""Numbers are read as the nearest double, and written so that they read back."""

import io
import math
import random
import struct
from decimal import Decimal

import pytest

import lpsolve
from lpsolve.files.numbers import spell
from lpsolve_plugins.formats.mps_numbers import exactly, in_field


def assert_read_exactly(texts):
    objective = " + ".join(f"{text} x{place}" for place, text in enumerate(texts))
    costs = lpsolve.read(io.StringIO(f"min: {objective};")).objective.tolist()
    assert [text for text, cost in zip(texts, costs, strict=True) if cost != float(text)] == []


def random_doubles(count):
    generator = random.Random(1)
    doubles = (struct.unpack("d", generator.randbytes(8))[0] for _ in range(count))
    ordinary = [generator.random() * 10 ** generator.randint(-12, 15) for _ in range(count)]
    return [abs(value) for value in doubles if math.isfinite(value)] + ordinary


def test_random_decimals_of_every_length():
    generator = random.Random(0)
    texts = []
    for _ in range(60000):
        digits = "".join(generator.choices("0123456789", k=generator.randint(1, 22)))
        point = generator.randint(0, len(digits))
        exponent = generator.choice(["", f"e{generator.randint(-30, 30)}", "E+5"])
        texts.append(
            f"{'0' * generator.choice([0, 0, 4])}{digits[:point]}.{digits[point:]}{exponent}"
        )
    assert_read_exactly(texts)


def test_shortest_spellings_of_random_doubles():
    assert_read_exactly([repr(value) for value in random_doubles(10000)])


def test_decimals_at_and_near_halfway_between_doubles():
    texts = [str(2**53 + odd) for odd in range(1, 200, 2)] + [f"{2**52 + k}.5" for k in range(99)]
    for value in random_doubles(4000)[-4000:]:
        halfway = (Decimal(value) + Decimal(math.nextafter(value, math.inf))) / 2
        texts += [f"{halfway:.16e}", f"{halfway:.17e}"]
    assert_read_exactly(texts)


def test_extreme_spellings():
    tiny = "0." + "0" * 400 + "25"
    assert_read_exactly(
        ["5e-324", "1e-999999999999", "1.7e308", "9" * 300, f"{tiny}e401", "0e99999"]
    )


def test_spellings_read_back():
    for value in random_doubles(2000):
        assert float(spell(-value)) == float(exactly(-value)) == -value
        assert len(in_field(value)) == len(in_field(-value)) == 12
        assert float(in_field(-value)) == pytest.approx(-value, rel=1e-5)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.1, "0.1000000000"),
        (-1 / 3, "-0.333333333"),
        (9.9999e-5, "9.9999000E-5"),
        (1e10, " 10000000000"),
        (-1e11, "-1.000000E11"),
        (-123456789.25, "-123456789.3"),
        (9.99999999999, "10.000000000"),
        (9999999999.96, " 10000000000"),
        (-1.2345678912e100, "-1.23457E100"),
        (-math.inf, "-1.000000E30"),
        (-0.0, "0.0000000000"),
    ],
)
def test_fields_are_spelled_as_lp_solve_does(value, text):
    assert in_field(value) == text
