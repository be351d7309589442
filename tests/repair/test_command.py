import json

import pytest

from lpsolve.analysis.families import family_of
from support.command import lp_solve

SHORT = "max: 2a + b; need: a + b >= 10; cap: a + b <= 6; a <= 5; int b;"
COVER = "min: ;\n" + "".join(f"cover[{k}]: on[{k}] >= 3;\n" for k in range(28))
ROSTER = COVER + "budget: " + " + ".join(f"on[{k}]" for k in range(28)) + " <= 80;\n"


def test_the_report_is_that_of_the_repaired_model(tmp_path):
    output = lp_solve("-S3 --relax -wafter -wlp", tmp_path / "repaired.lp", stdin=SHORT)
    assert output.stderr.splitlines()[1:] == ["  row cap: upper bound 6 gives way by 4, to 10"]
    assert output.objective == 15
    assert output[:2] == lp_solve("-S3", tmp_path / "repaired.lp")[:2]


@pytest.mark.parametrize(
    ("flags", "violation", "violations"),
    [
        ("--relax", 4, {"cap": 4}),
        ("--relax-hard cap", 4, {"need": 4}),
        ("--relax-weight cap=3 --relax-weight n*=2", 8, {"need": 4}),
        ("--relax-by count-sum --fast", 1, {"cap": 4}),
        ("--relax-by count --relax-hard cap", 1, {"need": 4}),
    ],
)
def test_json(flags, violation, violations):
    document = json.loads(lp_solve("--json", flags, stdin=SHORT).stdout)
    assert (document["violation"], document["violations"]) == (violation, violations)
    assert document["violation_is_least"] and document["status"] == "optimal"
    assert [change["name"] for change in document["changes"]] == list(violations)
    assert [column["name"] for column in document["columns"]] == ["a", "b"]


def test_a_feasible_model_is_solved_as_it_is():
    text = SHORT.replace(">= 10", ">= 1")
    output = lp_solve("-S4 --relax", stdin=text)
    assert output[:2] == lp_solve("-S4", stdin=text)[:2] and "nothing has to" in output.stderr


def test_where_no_repair_exists_the_conflict_is_a_hard_one():
    text = "min: x; soft: x >= 9; need: x >= 5; cap: x <= 3; int x;"
    output = lp_solve("--explain --relax-hard need --relax-hard cap", stdin=text)
    assert output[:2] == (2, "This problem is infeasible\n")
    assert "No repair exists" in output.stderr and "need:" in output.stderr
    assert "soft" not in output.stderr and "hint" not in output.stderr


def test_explain_tells_why_a_repair_was_needed():
    assert "these 2 restrictions" in lp_solve("--relax --explain", stdin=SHORT).stderr


def test_a_variable_that_turns_negative_gets_a_hint():
    text = "min: x; c: 2 x <= -4;"
    assert "--relax-only rows" in lp_solve("--relax", stdin=text).stderr
    assert "row c: upper bound -4" in lp_solve("--relax-only rows", stdin=text).stderr


def test_starts_and_improved_solutions(tmp_path):
    (tmp_path / "start").write_text("a 5\nb 1\n")
    output = lp_solve("--relax -i --start", tmp_path / "start", stdin=SHORT)
    assert output.stdout.count("Value of") > 1 and "violation" not in output.stdout
    lp_solve("--relax -noint -wbas", tmp_path / "basis", stdin=SHORT)
    assert lp_solve("--relax -noint --read-basis", tmp_path / "basis", stdin=SHORT).objective == 15


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--relax-weight cap", "NAME=WEIGHT"),
        ("--relax-weight cap=0", "above zero"),
        ("--relax-hard cup", "no row or column is named 'cup'"),
        ("--relax-by cont", "did you mean count"),
        ("--relax --compare=--fast", "excludes --relax"),
    ],
)
def test_bad_flags(flags, words):
    output = lp_solve(flags, stdin=SHORT)
    assert output.code != 0 and not output.stdout and words in output.stderr


def test_a_long_conflict_is_grouped_and_points_to_relax():
    lines = lp_solve("--explain", stdin=ROSTER).stderr.splitlines()
    assert lines[1:3] == ["  cover[*]: 28 rows", "    such as cover[0]: on[0] >= 3;"]
    assert lines[3].startswith("  budget: ") and len(lines) == 6 and "--relax" in lines[5]
    assert lp_solve("--explain -v4", stdin=ROSTER).stderr.count("  cover[") == 28
    assert "budget: upper bound 80 gives" in lp_solve("--relax-hard cover[*]", stdin=ROSTER).stderr


def test_bounds_form_families_too():
    text = ROSTER.replace(COVER, "min: ;\n") + "".join(f"on[{k}] >= 3;\n" for k in range(28))
    assert "  on[*]: 28 lower bounds\n" in lp_solve("--explain", stdin=text).stderr


def test_families():
    names = ["a[1][x]", "a(1,2)", "flow_3_14", "c7", "budget", "12"]
    assert list(map(family_of, names)) == ["a[*]", "a(*)", "flow_*", "c*", "budget", "12"]
