"""Usual slips in a model or a command line get a message that names them."""

import pytest

from support.command import lp_solve

MODEL = "max: x + 2 y;\nc: x + y <= 4.5;\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{MODEL}int x\nbin y;", "is a ';' missing before 'bin'?"),
        (f"{MODEL}int x\nfree y;", "is a ';' missing before 'free'?"),
        (f"{MODEL}sec x\nsos2\ns: x:1, y:2;", "is a ';' missing before 'sos2'?"),
        (f"{MODEL}general x;", "declared with int"),
        (f"{MODEL}d: x != 3;", "no 'not equal'"),
        ("max: x;\nsubject to\nc: x <= 4;", "no section titles"),
    ],
)
def test_a_slip_in_the_model(text, words):
    output = lp_solve(stdin=text)
    assert output.code == 255 and words in output.stderr


def test_a_variable_may_be_named_like_a_declaration():
    assert lp_solve(stdin="max: x + bin;\nc: x + 2 bin <= 4.5;\nint bin x;").objective == 4


@pytest.mark.parametrize(
    ("flags", "words"),
    [("\u2013S3", "typographic dash"), ("--json -stat", "-stat"), ("--json -plp", "-plp")],
)
def test_a_slip_in_the_flags(flags, words):
    output = lp_solve(flags, stdin=MODEL)
    assert (output.code, output.stdout) == (255, "") and words in output.stderr
