"""The shared tolerances have one home, and the precise sums are as precise as they say."""

import re
from fractions import Fraction
from pathlib import Path

import numpy as np

from lpsolve import Matrix
from lpsolve.native import tolerances
from lpsolve.native.decimals import decimal_remainder, tidy
from lpsolve.native.products import sum_products
from lpsolve.native.shifting import shift_rows

PROJECT = Path(__file__).resolve().parents[2]


def test_no_module_defines_a_shared_name():
    names = "|".join(name for name in vars(tolerances) if name.isupper())
    folders = ("core", "plugins", "bfp_lusol", "bfp_dense", "xli_cplex_lp")
    sources = [path for folder in folders for path in (PROJECT / folder).rglob("*.py")]
    homes = [path.name for path in sources if re.search(rf"(?m)^({names}) =", path.read_text())]
    assert homes == ["tolerances.py"]


def test_sums_enclose_the_exact_total():
    rng = np.random.default_rng(0)
    for _ in range(200):
        first = rng.normal(size=8) * 10.0 ** rng.integers(-5, 16, 8)
        first, second = np.append(first, -first[:6]), np.tile(rng.normal(size=8), 2)[:14]
        totals = sum_products([0.1], np.zeros(14, np.int32), first, second)
        terms = (Fraction(a) * Fraction(b) for a, b in zip(first, second, strict=True))
        exact = Fraction(0.1) + sum(terms)
        assert Fraction(totals.least[0]) <= exact <= Fraction(totals.most[0])
        assert totals.most[0] - totals.least[0] <= 1e-15 * abs(exact) + 1e-29 * abs(first).max()


def test_the_written_decimal_is_recovered():
    large = ("1000000000005.3", "10000000000018.79", "-1.357000436e21", "1.000999999999984e17")
    for text in ("0.1", "9999999999.999", "-123456.789012345", "1e-7", "7", *large):
        error = Fraction(float(text)) + Fraction(decimal_remainder(float(text))) - Fraction(text)
        assert abs(error) <= 1e-31 * abs(float(text))
    assert np.isnan(decimal_remainder(1 / 3))
    assert (tidy(0.1 + 0.2), tidy(21.875000000000004), tidy(1 / 3)) == (0.3, 21.875, 1 / 3)


def test_a_big_m_cancels_against_a_decimal():
    matrix = Matrix(1, np.array([0, 1], np.int32), np.zeros(1, np.int32), np.array([1e8]))
    shifted = shift_rows(matrix, np.array([9999999999.999]), np.array([np.inf]), np.array([100.0]))
    assert (shifted.lower[0], shifted.upper[0]) == (-0.001, np.inf) and shifted.doubt[0] < 1e-20
