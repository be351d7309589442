"""Which passes run, how often, and what the log says."""

import logging
from dataclasses import replace

import numpy as np
import pytest

import lpsolve
from benchmarks.presolve_scaling import FAMILIES, chain
from lpsolve import Options, Status
from lpsolve.interfaces.presolve import Outcome, PresolvePass, Stage
from lpsolve.monitor import Monitor
from lpsolve.presolve.run import presolve
from support.command import lp_solve
from support.models import make_model
from support.presolving import ALL_PASSES, run_passes

MODEL = make_model([-1, -1], [[2, 0], [1, 2]], row_upper=[6, 8], upper=5)
TEXT = "max: 3x + 2y + z;\nsingle: 2x <= 6;\nshared: x + y + z <= 8;\nx + 3y >= 2;\nz <= 0;\n"


class Probe(PresolvePass):
    """Notes its runs in a list, and makes the given numbers of edits in them."""

    def __init__(self, stage, log, edits=(), outcome=None):
        self.stage, self.log, self.edits, self.outcome = stage, log, iter(edits), outcome

    def run(self, workspace):
        self.log.append(self.stage)
        self.work = workspace.work
        for _ in range(next(self.edits, 0)):
            workspace.add_to_objective(0.0)
        return self.outcome or workspace.outcome()


def test_cheap_passes_run_first_and_clear_up_after_costly_ones():
    log = []
    edits = {Stage.COSTLY: [1], Stage.FINAL: [1]}
    run_passes(MODEL, *(Probe(stage, log, edits.get(stage, ())) for stage in reversed(Stage)))
    assert log == [*(Stage.QUEUED, Stage.SWEEP, Stage.COSTLY) * 2, Stage.FINAL]


def test_a_fruitless_sweep_backs_off():
    fruitless, busy = [], []
    run_passes(chain(2000, 0), Probe(Stage.SWEEP, fruitless), Probe(Stage.SWEEP, busy, [30] * 8))
    assert len(busy) == 9
    assert len(fruitless) <= 3


def test_a_pass_that_does_not_apply_is_not_asked_again():
    log = []
    idle = Probe(Stage.QUEUED, log, outcome=Outcome.DID_NOT_RUN)
    run_passes(MODEL, idle, Probe(Stage.SWEEP, [], [1, 1]))
    assert len(log) == 1


def test_passes_that_never_settle_are_stopped():
    log = []
    run_passes(MODEL, Probe(Stage.QUEUED, log, [1] * 999), Probe(Stage.QUEUED, log, [1] * 999))
    assert len(log) < 999


def test_the_time_limit_stops_presolve():
    model = chain(4000, 0)
    assert run_passes(model, "row", "col").model.num_rows == 0
    assert run_passes(model, "row", "col", timeout=1e-9).model.num_rows == model.num_rows
    options = Options(presolve=("row", "col"), timeout=1e-9)
    assert lpsolve.solve(model, options).status == Status.TIMEOUT


@pytest.mark.parametrize("family", ["chain", "production_planning", "multicommodity_flow"])
def test_counted_work_is_near_linear(family):
    def work(nonzeros):
        last = Probe(Stage.FINAL, [])
        model = FAMILIES[family](nonzeros, 0)
        run_passes(model, *(name for name in ALL_PASSES if name != "redundant_rows"), last)
        return last.work / model.num_nonzeros

    assert work(40_000) < 2 * work(4000)


def test_the_log_tells_what_each_pass_removed(caplog):
    with caplog.at_level(logging.DEBUG, "lpsolve"):
        run_passes(MODEL, "row", "rows", "m", "g", verbosity=5)
    assert caplog.messages == [
        "presolve rows: removed 1 rows, 0 columns, 1 nonzeros (2 edits)",
        "presolve gcd: does not apply to this model",
        "presolve parallel_rows: found nothing",
        "presolve: from 2 rows, 2 columns, 3 nonzeros to 1 rows, 2 columns, 2 nonzeros",
    ]


def test_fast_spares_an_lp_the_passes_that_do_not_pay_unless_asked(caplog):
    def passes_logged(*added):
        options = Options.fast()
        options = replace(options, presolve=(*options.presolve, *added), verbosity=5)
        caplog.clear()
        with caplog.at_level(logging.DEBUG, "lpsolve"):
            presolve(MODEL, options, Monitor(options))
        return caplog.text

    assert "substitution" in passes_logged()
    assert "dominated_rows" not in passes_logged()
    assert "dominated_rows" in passes_logged("rowd")


def test_an_unchanged_model_is_not_copied():
    assert run_passes(MODEL).model is MODEL
    assert run_passes(MODEL, "m").model is MODEL


def test_values_of_the_wrong_length_are_refused():
    with pytest.raises(ValueError, match="expected 2 values"):
        run_passes(MODEL, "row").restore(np.zeros(3))


def test_the_report_is_the_same_and_wafter_writes_the_reduced_model(tmp_path):
    written = tmp_path / "reduced.lp"
    output = lp_solve(f"-S4 -presolve -wafter -wlp {written}", stdin=TEXT)
    assert output.stdout == lp_solve("-S4", stdin=TEXT).stdout
    model = lpsolve.read(written)
    assert [model.row_name(row) for row in range(model.num_rows)] == ["shared", "R3"]
    assert list(model.column_names) == ["x", "y"]
