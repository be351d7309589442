"""Numbers count as they are written, unless the user loosens the accuracy."""

import pytest

from support.command import lp_solve

THIRDS = "max: a+b+c; s: a+b+c=1; a<=0.333333333; b<=0.333333333; c<=0.333333333;"
TWO_THIRDS = "max: x; c: 0.666666667 x<=2; int x;"


@pytest.mark.parametrize("flags", ["", "--fast"])
def test_a_near_miss_is_infeasible_with_a_hint(flags):
    output = lp_solve(flags, stdin=THIRDS)
    assert output.code == 2 and "-ac 1e-6" in output.stderr and "row s" in output.stderr
    assert lp_solve(flags, "-ac 1e-6", stdin=THIRDS).objective == pytest.approx(1)


def test_a_clear_miss_gets_no_hint_and_no_mercy():
    model = THIRDS.replace("333333333", "333")
    assert lp_solve(stdin=model).stderr == "" and lp_solve("-ac 1e-6", stdin=model).code == 2


def test_an_integer_stays_within_its_row():
    assert lp_solve(stdin=TWO_THIRDS).objective == 2
    assert lp_solve("-ac 1e-6", stdin=TWO_THIRDS).objective == 3
