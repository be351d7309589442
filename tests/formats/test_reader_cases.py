"""The files of tests/cases that are about reading, through the command."""

from pathlib import Path

import pytest

from support.command import lp_solve

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(
    ("flags", "case", "objective", "words"),
    [
        ("", "sos-default-type.lp", 3, None),
        ("", "bin-after-bound.lp", 3, ":4: 'bin' discards the bound depot >= 1 of line 3"),
        ("", "space-in-name.lp", 20, ":1: 'red wine' is read as 'red + wine'"),
        ("-fmps", "free-format.mps", 26, None),
        ("-mps -mps_free", "free-format.mps", 26, None),
        ("-fmps", "objsense-one-line.mps", 21, None),
        ("-fmps", "negative-upper.mps", -9, "lower bound became minus infinity"),
        ("-fmps", "objective-constant.mps", -4, None),
        ("-fmps -mps_negobjconst", "objective-constant.mps", 16, None),
        ("-fmps", "marker-no-bounds.mps", -6, "'k' has no bounds in its file, and ends above 1"),
        ("-fmps -nonames", "marker-no-bounds.mps", -6, "'C1' has no bounds in its file"),
        ("-rxli xli_CPLEX", "bound-twice.lpt", 1, ":7: this line discards the bound stock >= 800"),
        ("-rxli xli_CPLEX", "sos-without-weights.lpt", 50, None),
        ("-rxli xli_CPLEX", "empty-model.lpt", 0, None),
        ("-mps", "dollar-comment.mps", 12, None),
        ("-fmps", "dollar-comment.mps", 12, None),
        ("-fmps", "sense-comment.mps", 0, "so the file asks for a minimum; -max maximises"),
        ("-fmps -mps_ibm", "marker-no-bounds.mps", -1, None),
    ],
)
def test_objectives_and_warnings(flags, case, objective, words):
    output = lp_solve(flags, CASES / case)
    assert (output.code, output.objective) == (0, objective)
    assert len(output.stderr.splitlines()) == (1 if words else 0)
    assert (words or "") in output.stderr


def test_a_repeated_label_leaves_the_second_row_unnamed():
    output = lp_solve("-S3", CASES / "repeated-labels.lp")
    assert (output.objective, list(output.section("of the constraints"))) == (24, ["cap", "R2"])


def test_free_after_a_bound_is_unbounded_and_says_why():
    output = lp_solve(CASES / "free-after-bound.lp")
    assert output.code == 3
    assert ":4: 'free' discards the bound stock >= -5 of line 3" in output.stderr


def test_binary_after_free_says_what_is_lost():
    output = lp_solve("-rxli xli_CPLEX", CASES / "free-then-binary.lpt")
    assert (output.code, output.objective) == (0, 0)
    assert ":9: 'Binary' discards the bound x >= -inf of line 6" in output.stderr


@pytest.mark.parametrize("case", ["objective-constant.mps", "marker-no-bounds.mps"])
def test_a_note_says_that_solvers_differ(case):
    assert "solvers differ here" in lp_solve("-fmps -v4 -parse_only", CASES / case).stderr


@pytest.mark.parametrize(
    ("flags", "case", "place", "words"),
    [
        ("", "decimal-comma.lp", ":1:7:", "write 1.5"),
        ("", "cplex-dialect.lp", ":1:1:", "-rxli xli_CPLEX"),
        ("", "free-format.mps", ":", "read it with -fmps"),
        ("-mps", "free-format.mps", ":3:4:", "read it with -fmps"),
        ("-mps", "big-m.lp", ":1:1:", "read it with -lp"),
        ("-fmps", "nan-cost.mps", ":6:9:", "'nan' is not a number"),
        ("-rxli xli_json", "null-cost.json", ":1:", "'cost' of the column 'x' is null"),
        ("", "blank-in-row-name.lp", ":2:5:", "cannot hold a blank; write 'saw_hours'"),
    ],
)
def test_refusals(flags, case, place, words):
    output = lp_solve(flags, CASES / case)
    assert output.code == 255
    assert case + place in output.stderr
    assert words in output.stderr
