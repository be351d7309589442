"""The option table as a man page.

`python -m lpsolve.flags.man_page > docs/lp_solve.1` renews it.
"""

from __future__ import annotations

from collections.abc import Iterator

from lpsolve.flags.reference import SUMMARY, help_rows
from lpsolve.flags.table import GROUPS

# The date is left out, so that the page changes only when the table does.
START = r""".\" Made by `python -m lpsolve.flags.man_page`. Edit core/lpsolve/flags/table/ instead.
.TH LP_SOLVE 1 "" lpsolve "User Commands"
.nh
.ad l
.SH NAME
lp_solve \- solve mixed integer linear programs
.SH SYNOPSIS
.B lp_solve
.RI [ options "] [" "model file" ]
.br
.B lp_solve \-\-batch
.RI [ options "] " "model file" ...
.SH DESCRIPTION"""
DESCRIPTION = """\
It takes the command line of lp_solve 5.5.2.5. Reports go to stdout, and all else to stderr.
On SIGINT, SIGTERM or SIGHUP it writes its files and prints the best solution so far.
"""
EXIT_CODES = {
    0: "Optimal; or nothing was to be solved.",
    1: "A limit or a signal ended the search, or it gave up. The best solution is printed.",
    2: "The model is infeasible.",
    3: "The model is unbounded.",
    6: "A signal ended the solve, with no solution.",
    7: "Out of time, with no solution.",
    13: "Another limit ended the solve, with no solution.",
    25: "No answer passed the check.",
    141: "The reader of stdout went away.",
    254: "Out of memory.",
    255: "Bad usage, bad input, or a file that cannot be written.",
}
EXAMPLES = {
    "lp_solve -S3 plan.lp": "Print the variables and the constraints.",
    "lp_solve -fmps plan.mps --fast --log plan.log --start best.json --save best.json": (
        "A long search, which goes on from its best solution if it is run again."
    ),
    "lp_solve --batch --json --workers 4 *.lp": "Many models, with a line of JSON for each.",
}
ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", "~": r"\(ti"})


def man_page() -> str:
    lines = [START, *map(_text, (SUMMARY + DESCRIPTION).splitlines()), ".SH OPTIONS"]
    for group in GROUPS:
        lines.append(f".SS {_text(group.title)}")
        for option in group.options:
            own, *choices = help_rows(option, with_long_flags=True)
            lines += _item(*own)
            if choices:
                lines += [".RS", *(line for row in choices for line in _item(*row)), ".RE"]
    for title, items in (("EXIT STATUS", EXIT_CODES), ("EXAMPLES", EXAMPLES)):
        lines.append(f".SH {title}")
        lines += [line for label, text in items.items() for line in _item(str(label), text)]
    return "\n".join(lines) + "\n"


def _item(label: str, text: str) -> Iterator[str]:
    yield from (".TP", rf"\fB{_text(label.strip())}\fR", _text(text))


def _text(text: str) -> str:
    """A line that begins with a dot would be a request."""
    return r"\&" * text.startswith(".") + text.translate(ESCAPES)


if __name__ == "__main__":
    print(man_page(), end="")
