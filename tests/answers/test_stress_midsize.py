"""A slice of what tools/stress_midsize.py runs."""

import pytest

from support.midsize.judge import GAVE_UP, WRONG, judge
from support.midsize.tally import Tally

MODELS = 1440


@pytest.mark.slow
def test_no_wrong_answer_and_every_technique_takes_effect():
    """One test, since coverage is that of all models. A time limit is no failure here."""
    totals, faults = Tally(), []
    for report in map(judge, range(MODELS)):
        totals.add(report)
        faults += report.lines((*WRONG, GAVE_UP))
    summary = "\n".join([*faults, totals.outcome_table(), totals.coverage_table()])
    assert not totals.has_wrong_answer(), summary
    assert not totals.gives_up_too_often(), summary
    assert not totals.never_effective(), summary


@pytest.mark.parametrize("seed", [105245, 107345, 122609])
def test_choices_that_break_a_row_by_very_little_are_searched_again(seed):
    assert judge(seed, None).lines() == []


@pytest.mark.parametrize("seed", [100392, 114408, 115703, 120168, 200323])
def test_data_count_as_the_decimals_that_were_written(seed):
    """Flows in the millions that cancel, equations that are all but parallel, and 1e17 + 1600."""
    assert judge(seed, None).lines() == []
