import re
import shutil
import subprocess

import pytest

from lpsolve import LpSolveWarning, ModelError, ParseError, files, solve
from support.models import make_model
from support.networks import ASSIGNMENT, MAX_FLOW, MIN_COST, OPTIMA
from support.texts import model_text, read_text, solution_text


def lines_of(text, letters):
    return [line for line in text.splitlines() if line[0] in letters]


@pytest.mark.parametrize("text", OPTIMA, ids=["min", "max", "asn"])
def test_optimum_and_written_network(text):
    model = read_text(text, "xli_DIMACS")
    assert solve(model).objective == pytest.approx(OPTIMA[text])
    assert lines_of(model_text(model, "DIMACS"), "pna") == lines_of(text, "pna")


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs glpsol (glpk-utils)")
@pytest.mark.parametrize(("flag", "text"), [("--mincost", MIN_COST), ("--maxflow", MAX_FLOW)])
def test_glpsol_agrees(flag, text, tmp_path):
    files.write(read_text(text, "DIMACS"), tmp_path / "model.net")
    subprocess.run(["glpsol", flag, "model.net", "-o", "report"], cwd=tmp_path, check=True)
    objective = re.search(r"Objective: +(\S+)", (tmp_path / "report").read_text())[1]
    assert float(objective) == OPTIMA[text]


def test_the_solution_file():
    result = solve(read_text(ASSIGNMENT, "DIMACS"))
    everything = ["s 5", "f 1 3 0", "f 1 4 1", "f 2 3 1", "f 2 4 0"]
    assert lines_of(solution_text(result, "DIMACS"), "sf") == everything
    nonzero = solution_text(result, "DIMACS", options="-nz")
    assert lines_of(nonzero, "sf") == ["s 5", "f 1 4 1", "f 2 3 1"]


def test_unbalanced_supply_is_pointed_out_and_has_no_solution():
    with pytest.warns(LpSolveWarning, match="supply less demand is 1"):
        model = read_text(MIN_COST.replace("n 1 7", "n 1 8"), "DIMACS")
    text = solution_text(solve(model), "DIMACS")
    assert "c No solution: infeasible" in text and not lines_of(text, "sf")


@pytest.mark.parametrize(
    ("text", "old", "new", "line", "cause"),
    [
        (MIN_COST, "p min 4 5\n", "", 2, "must come first"),
        (MIN_COST, "p min", "p sp", 2, "'p min', 'p max' or 'p asn'"),
        (MIN_COST, "p min 4 5", "p min 4 6", 2, "announces 6 arcs, but there are 5"),
        (MIN_COST, "p min 4", "p min 2000000000", 2, "on no arc"),
        (MIN_COST, "n 4", "n 1", 4, "described twice"),
        (MIN_COST, "a 1 2", "a 1 5", 5, "not among the nodes 1 to 4"),
        (MIN_COST, "a 1 2", "a 1 1", 5, "to itself"),
        (MIN_COST, "0 5 1", "0 5", 5, "FROM TO LOW CAPACITY COST"),
        (MIN_COST, "0 5 1", "6 5 1", 5, "capacity is below"),
        (MIN_COST, "0 5 1", "0 5 1,5", 5, "decimal point"),
        (MIN_COST, "0 5 1", "0 5 nan", 5, "finite number"),
        (MAX_FLOW, "n 4 t", "n 4 s", 3, "one source"),
        (MAX_FLOW, "n 4 t\n", "", 1, "needs a source"),
        (ASSIGNMENT, "a 1 3", "a 3 1", 4, "must lead from"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_errors_name_the_line_and_the_cause(text, old, new, line, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        read_text(text.replace(old, new), "DIMACS")
    assert (caught.value.file, caught.value.line) == ("input", line)


def test_a_model_that_is_no_network_is_refused():
    with pytest.raises(ModelError, match="column 'C2' does not consist of one"):
        model_text(make_model([1, 1], [[1, 2], [-1, -1]], 0, 0), "DIMACS")
