"""Reading and writing, against Debian's lp_solve 5.5.2.5 on generated texts.

Both programs read a text and write all three formats, and the files must be the same bytes. Where
the original's file does not read back as the model (docs/differences.md lists when), ours must.
"""

import collections
import re

import pytest

from lpsolve import ParseError
from support.command import needs_original, original
from support.format_texts import LpText, mps_text
from support.same_model import meaning, read_text, written

pytestmark = needs_original

FORMATS = ("lp", "mps", "fmps")
TEXTS = {
    "lp": lambda seed: str(LpText(seed)),
    "mps": lambda seed: mps_text(seed, free=False),
    "fmps": lambda seed: mps_text(seed, free=True),
}


def reads_back(text, format, expected):
    try:
        model = read_text(text, format)[0]
    except ParseError:
        return False
    return meaning(model) == meaning(expected)


@pytest.mark.parametrize(("format", "count"), [("lp", 300), ("mps", 100), ("fmps", 100)])
def test_written_files_are_the_same_bytes(tmp_path, format, count):
    flags = [word for each in FORMATS for word in (f"-w{each}", tmp_path / each)]
    same = collections.Counter()
    for seed in range(count):
        text = TEXTS[format](seed)
        assert original(f"-parse_only -{format}", *flags, stdin=text).code == 0, text
        model = read_text(text, format)[0]
        for target in FORMATS:
            ours, theirs = written(model, target)[0], (tmp_path / target).read_text()
            if ours == theirs:
                same[target] += 1
            else:
                assert has_known_fault(model, target, theirs), (seed, target, text)
                assert not reads_back(theirs, target, read_text(ours, target)[0]), (seed, target)
    assert min(same[target] for target in FORMATS) > count / 2


def has_known_fault(model, target, theirs):
    """Whether this is a model that the original is known to write wrongly."""
    entries = (model.matrix.start[1:] > model.matrix.start[:-1]) | (model.objective != 0)
    if not entries.all():
        return True  # it drops a column with no entry
    if target == "lp":
        return bool(re.search(r"^0 \S+ [<>]?= ", theirs, re.MULTILINE))  # a row like a bound
    lower, upper = model.column_lower, model.column_upper
    is_short = (lower == upper) | (upper - lower == float("inf")) | (upper == 0) | (upper == 1)
    if (model.semicontinuous & is_short).any():
        return True  # FX, FR and BV lose the mark, and SC 0 the bound
    if target == "fmps":
        return model.maximize and model.objective_constant != 0
    names = [model.row_name(row)[:8] for row in range(model.num_rows)]
    return len(set(names)) < len(names)


@pytest.mark.parametrize(
    "statement",
    [
        "max: y",
        "3 >= 2",
        "x + y",
        "x + y >=",
        "x == 3",
        "x < = 3",
        "x * 3 >= 1",
        "0 x >= 3",
        "x >= 5; x <= 3",
        "x <= 3; x = 5",
        "5 <= x + y <= 3",
        "1 <= x + y >= 3",
        "1 = x + y <= 3",
        "y <= x + y <= 6",
        "c: >= 2",
        "c: x + y <= 6; c: <= 2",
        "c: x + y >= 2; c: <= 6; c: <= 7",
        "c: d: x >= 1",
        "1: x >= 1",
        "_y >= 1",
        "x[1,2] >= 1",
        "",
        "int x,",
        "int x;\nx <= 2",
        "sec x <= 5",
        "sos\ns: x <= 0",
        "sos\ns: x >= 2",
    ],
)
def test_both_refuse(statement):
    text = f"max: x;\n{statement};\n"
    assert original("-parse_only", stdin=text).code == 255
    with pytest.raises(ParseError):
        read_text(text)


def test_long_lists_break_at_the_same_places(tmp_path):
    for width in range(1, 40):
        names = ["v" * (1 + (width * place) % 7) + str(place) for place in range(width * 4)]
        members = ",".join(f"{name}:{2 * place}" for place, name in enumerate(names, 1))
        listed = ",".join(names)
        text = f"min: {'+'.join(names)} + 5;\nint {listed};\nsec {listed};\nsos1\ns: {members};\n"
        original("-parse_only -wlp", tmp_path / "theirs", stdin=text)
        assert written(read_text(text)[0])[0] == (tmp_path / "theirs").read_text()
