"""The table of -v4 and -R, --log and --plot."""

import re
from pathlib import Path

import pytest

import lpsolve
from lpsolve import journal
from lpsolve.engine.pipeline import negated
from support.command import lp_solve
from support.random_mips import knapsacks
from support.searches import skip_short_search

MODEL = knapsacks(3, rows=6, columns=32)
TITLES = ["Time", "Iterations", "Nodes", "Open", "Incumbent", "Bound", "Gap", "Event"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(journal, "SECONDS_BETWEEN_ROWS", 1e9)  # so that runs log alike
    lpsolve.write(MODEL, "model.lp")


def rows_of(log):
    rows = [line.split(None, 7) for line in log.splitlines() if re.match(r" +\d+\.\d\d ", line)]
    return [dict(zip(TITLES, row, strict=True)) for row in rows]


def timeless(log):
    return re.sub(r"(?m)^ +\d+\.\d\d |[\d.]+ s\b", "", log)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_table_tells_the_story(sign, monkeypatch):
    skip_short_search(monkeypatch)
    model = MODEL if sign > 0 else negated(MODEL)
    lpsolve.write(model, "model.lp")
    output = lp_solve("model.lp -v4 --fast")
    rows, lines = rows_of(output.stderr), output.stderr.splitlines()
    assert lines[0].startswith("Model: ") and "presolve: from 6 rows" in output.stderr
    assert [line.split() for line in lines].count(TITLES) == 1
    before, after = (
        next(float(row["Bound"]) for row in rows if row["Event"] == event)
        for event in ("root bound", "root bound after cuts")
    )
    assert before == pytest.approx(lpsolve.solve(model, ignore_integers=True).objective)
    assert sign * before < sign * after <= sign * output.objective
    found = [row for row in rows if row["Event"].startswith("* ")]
    values = [sign * float(row["Incumbent"]) for row in found]
    assert values == sorted(set(values), reverse=True) and values[-1] == sign * output.objective
    for row in found:
        incumbent, bound = float(row["Incumbent"]), float(row["Bound"])
        assert row["Gap"] == f"{abs(1 - bound / incumbent):.2%}"
    assert lines[-2].startswith("Result: OPTIMAL")
    assert f"solutions found: {len(found)}, the last from {found[-1]['Event'][2:]}" in lines[-1]


def test_the_sources_are_those_that_the_ledger_credits(monkeypatch):
    skip_short_search(monkeypatch)
    found = []
    result = lpsolve.solve(MODEL, on_incumbent=found.append)
    credited = {each.name for each in result.work if each.kind == "heuristic" and each.successes}
    assert {each.source for each in found} - {"tree"} == credited != set()


def test_the_tree_has_open_nodes():
    rows = rows_of(lp_solve("model.lp -R --no-heuristics").stderr)
    assert {row["Event"] for row in rows if "*" in row["Event"]} == {"* tree"}
    assert all(int(row["Open"]) <= int(row["Nodes"]) for row in rows)
    assert max(int(row["Open"]) for row in rows) > 1


def test_time_alone_adds_rows(endless, monkeypatch):
    monkeypatch.setattr(journal, "SECONDS_BETWEEN_ROWS", 0.0)
    log = lp_solve(endless, "-R --node-limit 30000").stderr
    assert "tree search" in [row["Event"] for row in rows_of(log)]
    assert "stopped by the node limit" in log


def test_nothing_is_logged_twice():
    logs = [timeless(lp_solve("model.lp", flags).stderr) for flags in ("-v4", "-R", "-v4 -R")]
    assert logs[0] == logs[1] == logs[2]
    assert len(set(logs[0].splitlines())) == len(logs[0].splitlines()) > 4


def test_the_log_file_gets_the_log_and_stderr_does_not():
    assert lp_solve("model.lp --log run.log") == lp_solve("model.lp")
    first = Path("run.log").read_text()
    assert timeless(first) == timeless(lp_solve("model.lp -v4").stderr)
    failed = lp_solve("missing.lp --log run.log")
    assert Path("run.log").read_text() == first + failed.stderr != first


def test_the_log_file_gets_the_warnings_that_stderr_is_spared():
    doubtful = Path(__file__).parents[1] / "cases/bin-after-bound.lp"
    assert lp_solve(doubtful, "-v0 --log run.log").stderr == ""
    assert "warning: " in Path("run.log").read_text()


def test_a_log_that_cannot_be_written():
    assert lp_solve("model.lp --log no/run.log")[:2] == (255, "")
    full = lp_solve("model.lp --log /dev/full")
    assert full[:2] == lp_solve("model.lp")[:2] and full.stderr.count("ends here") == 1


def test_the_plot_shows_the_incumbents_and_the_bound(monkeypatch):
    figure = pytest.importorskip("matplotlib.figure").Figure
    savefig, curves = figure.savefig, {}

    def note(self, *arguments, **keywords):
        curves.update({line.get_label(): list(line.get_ydata()) for line in self.axes[0].lines})
        savefig(self, *arguments, **keywords)

    monkeypatch.setattr(figure, "savefig", note)
    output = lp_solve("model.lp -R --plot run.png")
    found = [float(row["Incumbent"]) for row in rows_of(output.stderr) if "*" in row["Event"]]
    assert curves["incumbent"] == pytest.approx([*found, output.objective])
    assert curves["bound"][0] < curves["bound"][-1] == pytest.approx(output.objective)
    assert Path("run.png").read_bytes().startswith(b"\x89PNG")
    assert lp_solve("--plot none.svg", stdin="max: x; c: x <= -1;")[::2] == (2, "")
    assert "INFEASIBLE" in Path("none.svg").read_text()


@pytest.mark.parametrize(
    "flags", ["--plot run.txt", "--plot no/run.png", "--plot a.png -parse_only"]
)
def test_a_plot_that_cannot_be_drawn_is_refused_before_the_solve(flags):
    assert lp_solve("model.lp", flags)[:2] == (255, "")
