"""Both programs on the same models. What may differ is what docs/differences.md lists."""

import math
from pathlib import Path

import pytest

import lpsolve
from support.command import lp_solve, needs_original, original
from support.lp_texts import generic_model

pytestmark = needs_original
PROJECT = Path(__file__).parents[2]
BATCH = 25


def is_rounding(theirs, ours):
    """Whether two figures differ by lp_solve's noise, or by how a tie in the last digit fell."""
    a, b = float(theirs), float(ours)
    if b == 0 or abs(b) == 1e30:
        return abs(a) < 1e-11 if b == 0 else a * b > 1e43
    digits = max(len(text.split("e")[0].replace(".", "").lstrip("-0")) for text in (theirs, ours))
    last_digit = 10.0 ** (math.floor(math.log10(abs(b))) + 1 - max(digits, 6))
    return abs(a - b) <= 1.01 * last_digit


def may_differ_in_cost_limits(result, name, theirs, ours, is_scaled):
    model = result.model
    column = list(model.column_names).index(name)
    lower, upper = model.column_lower[column], model.column_upper[column]
    if lower == -math.inf and result.x[column] < 0:
        return True
    has_scaled_bound = is_scaled and (lower != 0 or upper < math.inf)
    lost = [abs(float(a)) == 1e30 or is_rounding(a, b) for a, b in zip(theirs, ours, strict=True)]
    return has_scaled_bound and all(lost)


def assert_same_report(flags, text, tmp_path):
    """Returns whether the two are even equal byte for byte."""
    theirs, ours = original(flags, stdin=text), lp_solve(flags, stdin=text)
    assert ours.code == theirs.code, text
    title = ""
    for a, b in zip(theirs.stdout.split("\n"), ours.stdout.split("\n"), strict=True):
        title = a if a.endswith(":") else title
        if a == b:
            continue
        (name, *left), (our_name, *right) = a.split(), b.split()
        assert (name, len(a)) == (our_name, len(b)), text
        assert title, text
        if all(x == y or is_rounding(x, y) for x, y in zip(left, right, strict=True)):
            continue
        assert title == "Objective function limits:", (a, b, text)
        (tmp_path / "model.lp").write_text(text)
        result = lpsolve.solve(lpsolve.read(tmp_path / "model.lp"))
        assert may_differ_in_cost_limits(result, name, left, right, "-s0" not in flags), (
            a,
            b,
            text,
        )
    return theirs.stdout == ours.stdout


def assert_batch(batch, flags, tmp_path, integers=0, exact_share=0.6):
    seeds = range(batch * BATCH, (batch + 1) * BATCH)
    exact = [assert_same_report(flags, generic_model(seed, integers), tmp_path) for seed in seeds]
    assert sum(exact) >= exact_share * BATCH


@pytest.mark.parametrize(
    ("batch", "flags"),
    list(enumerate(["-S0", "-S1", "", "-S3", "-S3 -min", "-S3 -max -nonames", "-stat -plp"])),
)
def test_reports_of_lps(batch, flags, tmp_path):
    assert_batch(batch, flags, tmp_path, exact_share=0.9)


@pytest.mark.parametrize(
    ("batch", "flags"), list(enumerate(["-S4", "-S5", "-S4 -s0", "-S5 -s0"], 7))
)
def test_sensitivity_of_lps(batch, flags, tmp_path):
    assert_batch(batch, flags, tmp_path)


@pytest.mark.parametrize(("batch", "flags"), [(11, "-S3"), (12, "-S3 -stat"), (13, "-S3 -noint")])
def test_reports_of_mips(batch, flags, tmp_path):
    assert_batch(batch, flags, tmp_path, integers=2, exact_share=0.9)


@pytest.mark.parametrize(("batch", "integers"), [(14, 1), (15, 2), (16, 3)])
def test_sensitivity_of_mips(batch, integers, tmp_path):
    assert_batch(batch, "-S5 -s0", tmp_path, integers=integers, exact_share=0.5)


LEAVES = {
    "an earlier solution bounds a continuous column": (
        "max: 29 x + 13 y + 22 z + 19 u; c0: 2 x + 24 y + 2 z + 25 u <= 170;"
        "c1: 3 x + 3 y + 23 z + 8 u <= 248; z <= 9; u <= 9;\nint x, z, u;"
    ),
    "an earlier solution bounds integers": (
        "min: 30 x + 26 y + 19 z + 40 u; c0: 23 x + 20 y + 6 z + 21 u >= 263;"
        "c1: 5 x + 26 y + 25 z + 15 u >= 70; x <= 6; z <= 9;\nint x, y, z, u;"
    ),
    "a later column is branched on first": (
        "min: 18 x + 26 y + 49 z + 15 u; c0: 12 x + 12 y + 6 z + 2 u >= 276;"
        "c1: 19 x + 12 y + 28 z + 27 u >= 292; c2: 2 x + 5 y + 28 z + 4 u >= 94;\nint x, y, z;"
    ),
    "a fixed column of a minimum": (
        "min: 9 x + 20 y; c0: 25 x + 22 y >= 17; c1: 4 x + 24 y >= 16;\nbin x;"
    ),
    "a fixed column of a maximum": "max: 3 x + 2 y; c: x + y <= 4; x >= 1; x <= 1;",
    "a semi-continuous column that needs no branch": (
        "max: 3 x + s; c: x + s <= 9; s >= 2; s <= 5;\nsec s;"
    ),
    "members of a set": (
        "max: x + 2 y + z; c: x + y + z <= 30; x <= 5; y <= 6; z <= 7;\nsos1\ns: x:1, y:2, z:3;"
    ),
    "a leaf with several optima": "max: x; c: x + y <= 5.5;\nint x;",
}


@pytest.mark.parametrize("flags", ["", "-cf", "-B0", "--fast"])
@pytest.mark.parametrize("case", LEAVES)
def test_sensitivity_at_the_leaf_of_the_original(case, flags):
    theirs = original("-S4 -s0", flags.replace("--fast", ""), stdin=LEAVES[case] + "\n")
    ours = lp_solve("-S4 -s0", flags, stdin=LEAVES[case])
    for title in ("Objective function limits", "Dual values"):
        wanted = theirs.section(title)
        assert ours.section(title) == {k: pytest.approx(v, abs=1e-9) for k, v in wanted.items()}


@pytest.mark.parametrize(
    "flags", ["-S0", "-S1", "-S2", "-S3", "-S4", "-S5", "-ia -S4", "-i -s0 -S6"]
)
@pytest.mark.parametrize(
    "path", ["examples/farm.lp", "tests/cases/conflict.lp", "tests/cases/slack-row-range.lp"]
)
def test_our_own_models_byte_for_byte(path, flags):
    assert lp_solve(flags, PROJECT / path)[:2] == original(flags, PROJECT / path)[:2]


def test_a_mip_on_which_the_original_stops_short():
    text = (
        "max: 6.5515 a + 6.1317 b + 2.0292 y;\n"
        "c: 1.9097 a + 6.2268 b + 7.8277 y <= 7.211;\n"
        "d: 2.7441 a + 6.7327 b + 4.7656 y <= 14;\n"
        "bin a, b;\n"
    )
    best = 6.5515 + 2.0292 * (7.211 - 1.9097) / 7.8277
    assert lp_solve("-s0", stdin=text).objective == pytest.approx(best)
    assert original("-s0", stdin=text).objective < best - 1


@pytest.mark.parametrize("objective", ["0", "1e-12", "1e-7", "1e-5", "1.1e-5", "-3", "4096"])
def test_spelling_of_the_objective(objective):
    text = f"max: {objective} x + 0 y;\nc: x + y = 1;\ny <= 0;\n"
    assert lp_solve("-S1", stdin=text)[:2] == original("-S1", stdin=text)[:2]


@pytest.mark.parametrize("extra", ["", "-min -noint", "-nonames"])
def test_written_models(extra, tmp_path):
    for seed in range(15):
        text = generic_model(seed, integers=seed % 3)
        for run in (original, lp_solve):
            flags = [
                word
                for kind in ("lp", "mps", "fmps")
                for word in (f"-w{kind}", tmp_path / f"{run.__name__}.{kind}")
            ]
            assert run("-parse_only", extra, *flags, stdin=text).code == 0
        for kind in ("lp", "mps", "fmps"):
            theirs = (tmp_path / f"original.{kind}").read_text()
            if "OBJSENSE" in theirs and "RHS       R0" in theirs:
                continue  # lp_solve gives the constant of a maximum the wrong sign
            assert (tmp_path / f"lp_solve.{kind}").read_text() == theirs, text


def test_an_unscaled_tableau_byte_for_byte():
    farm = PROJECT / "examples/farm.lp"
    assert lp_solve("-S7 -s0", farm)[:2] == original("-S7 -s0", farm)[:2]


def test_noint_keeps_the_zero_of_a_semicontinuous_column():
    text = "min: 2 s + 3 y;\nc: s + y >= 1;\n2 <= s <= 5;\nint y;\nsec s;\n"
    assert lp_solve("-noint", stdin=text).objective == original(stdin=text).objective == 3
    assert original("-noint", stdin=text).objective == 4


def test_layout_of_scales_and_tableau():
    def shape(output):
        tail = output.stdout.partition("Scale factors:")[2].splitlines()
        return [line.partition("scaled at")[0] if "scaled" in line else len(line) for line in tail]

    farm = PROJECT / "examples/farm.lp"
    assert shape(lp_solve("-S7", farm)) == shape(original("-S7", farm)) != []
