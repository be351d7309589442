import shutil
import subprocess
from pathlib import Path

import pytest

from lpsolve import Status
from lpsolve.flags.man_page import EXIT_CODES, man_page
from lpsolve.flags.table import OPTIONS
from support.command import unsanitized

DOCS = Path(__file__).parents[2] / "docs"


def test_the_page_is_current():
    assert (DOCS / "lp_solve.1").read_text() == man_page(), "see lpsolve.flags.man_page"


def test_the_exit_codes_are_those_of_the_manual():
    table = (DOCS / "command.md").read_text().partition("## Exit codes")[2].partition("\n## ")[0]
    cells = [line.split("|")[1].strip() for line in table.splitlines() if line.startswith("|")]
    assert [int(cell) for cell in cells if cell.isdigit()] == list(EXIT_CODES)
    assert set(Status) <= set(EXIT_CODES)


@pytest.mark.skipif(not shutil.which("groff"), reason="groff is not installed")
def test_groff_shows_every_flag_without_a_warning():
    command = ["groff", "-man", "-ww", "-Tascii", "-P-cbou", DOCS / "lp_solve.1"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, env=unsanitized())
    flags = {option.long_flag for option in OPTIONS}
    flags |= {flag for option in OPTIONS for each in option.choices for flag in each.flags.split()}
    assert done.stderr == "" and flags <= set(done.stdout.replace(",", " ").split())
