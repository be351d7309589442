"""The limits of the tree search, through the command, for both directions of the objective."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import lpsolve
from benchmarks.generators.integer import lot_sizing
from support.command import lp_solve

PLAIN = "--no-cuts --no-heuristics --no-propagation"


class Knapsack:
    """A model whose search finds several solutions. `run` gives objectives as for a maximum."""

    def __init__(self, sign):
        rng = np.random.default_rng(3)
        weights = rng.integers(20, 90, (3, 14))
        values = weights.sum(0) + rng.integers(0, 30, 14)
        self.sign = sign
        self.names = [f"x{j}" for j in range(14)]
        lines = [f"{'max' if sign > 0 else 'min'}: {self.terms(sign * values)};"]
        lines += [f"{self.terms(row)} <= {row.sum() // 2};" for row in weights]
        self.text = "\n".join([*lines, f"bin {', '.join(self.names)};\n"])
        points = (np.arange(2**14)[:, None] >> np.arange(14)) & 1
        fits = (points @ weights.T <= weights.sum(1) // 2).all(1)
        self.optimum = (points[fits] @ values).max()

    def terms(self, numbers):
        return " ".join(f"{v:+} {name}" for v, name in zip(numbers, self.names, strict=True))

    def run(self, flags):
        document = json.loads(lp_solve("--json", PLAIN, flags, stdin=self.text).stdout)
        objective = document["objective"] and self.sign * document["objective"]
        return document["exit_code"], objective, document["nodes"]

    def improvements(self, flags=""):
        stdout = lp_solve("-i -S0", PLAIN, flags, stdin=self.text).stdout
        return [self.sign * float(text) for text in re.findall(r"function: (\S+)", stdout)]


@pytest.fixture(params=[1, -1], ids=["max", "min"])
def knapsack(request):
    return Knapsack(request.param)


def test_i_prints_each_better_solution(knapsack):
    values = knapsack.improvements()
    assert len(values) > 2 and values == sorted(set(values)) and values[-1] == knapsack.optimum


def test_f_stops_at_the_first_solution(knapsack):
    assert knapsack.run("-f")[:2] == (1, knapsack.improvements()[0])
    stdout = lp_solve("-f -S1", PLAIN, stdin=knapsack.text).stdout
    assert stdout.startswith("Suboptimal solution\n\nValue of objective function: ")


def test_o_stops_at_the_first_solution_that_is_better(knapsack):
    first, second, *_ = knapsack.improvements()
    assert knapsack.run(f"-o {knapsack.sign * (first + 0.5)}")[:2] == (1, second)
    assert knapsack.run(f"-o {knapsack.sign * 1e6}")[:2] == (0, knapsack.optimum)


def test_b_rejects_what_is_worse(knapsack):
    assert knapsack.improvements(f"-b {knapsack.sign * (knapsack.optimum - 0.5)}") == [
        knapsack.optimum
    ]
    assert knapsack.run(f"-b {knapsack.sign * (knapsack.optimum + 0.5)}")[:2] == (13, None)


def test_a_depth_limit_is_never_called_optimal_or_infeasible(knapsack):
    assert knapsack.run("-depth 2")[0] in (1, 13)
    assert knapsack.run("-depth 0")[:2] == knapsack.run("-depth -1")[:2] == (0, knapsack.optimum)


@pytest.mark.parametrize("flags", ["-g 80", "-ga 80", "-gr 0.06"])
def test_a_gap_saves_nodes_and_is_kept(knapsack, flags):
    _, objective, nodes = knapsack.run(flags)
    assert nodes < knapsack.run("")[2]
    assert knapsack.optimum - 90 <= objective <= knapsack.optimum


def test_a_start_is_the_first_solution(knapsack, tmp_path):
    start = tmp_path / "start"
    start.write_text(lp_solve(stdin=knapsack.text).stdout)
    assert knapsack.improvements(f"--start {start}") == [knapsack.optimum]


@pytest.mark.parametrize(
    "resave",
    [";".join, "\t".join, ", ".join, lambda cells: ",".join(f'"{cell}"' for cell in cells[::-1])],
    ids=["semicolons", "tabs", "blanks", "quoted and reversed"],
)
def test_a_start_that_a_spreadsheet_has_saved_again(knapsack, tmp_path, resave):
    start = tmp_path / "start.csv"
    lp_solve(f"-wxlisol csv {start}", stdin=knapsack.text)
    lines = start.read_text().replace("kind,name", "Kind,NAME").splitlines()
    start.write_text("".join(resave(line.split(",")) + "\n" for line in lines))
    assert knapsack.improvements(f"--start {start}") == [knapsack.optimum]


@pytest.mark.parametrize("objective", ["max: x + 0.1 y", "min: -x - 0.1 y"])
def test_e_decides_when_a_solution_is_tried(objective):
    text = f"{objective};\nc: x + y <= 3.2;\ny <= 5;\nint x;\n"
    loose, strict = (lp_solve("-R -cc", PLAIN, e, stdin=text) for e in ("-e 0.3", ""))
    found_at = [int(re.search(r".* \* ", each.stderr)[0].split()[2]) for each in (loose, strict)]
    assert found_at[0] < found_at[1] and loose.stdout == strict.stdout


@pytest.mark.parametrize("objective", ["max: -y", "min: y"])
def test_the_first_branch(objective):
    text = f"{objective};\na: y >= x - 2.5;\nb: y >= 2.5 - x;\nx <= 9;\nint x;\n"
    firsts = [lp_solve("-f", PLAIN, f, stdin=text).variables["x"] for f in ("-c", "-cc", "-cf")]
    assert firsts == [3, 3, 2]
    for centre, nearest in (("2.1", 2), ("2.9", 3)):
        moved = text.replace("2.5", centre)
        assert lp_solve("-f -cc -cf -ca", PLAIN, stdin=moved).variables["x"] == nearest


def test_n_picks_among_tied_optima():
    path = Path(__file__).parents[1] / "cases/tied-optima.lp"
    first, second = lp_solve("-n 1", path), lp_solve("-n 2", path)
    assert first.objective == second.objective == 14 and first.variables != second.variables


@pytest.mark.parametrize(
    ("base", "flag"),
    [
        ("", "--no-cuts"),
        ("", "--no-heuristics"),
        ("", "--no-propagation"),
        ("", "--fast"),
        ("", "--branching first"),
        ("", "--pricing first"),
        ("-Br", "--seed 5"),
    ],
)
def test_our_own_flags_change_the_search_but_not_the_optimum(base, flag, tmp_path):
    path = tmp_path / "lots.lp"  # hard enough that the search does not end before its cuts
    lpsolve.write(lot_sizing(items=4, periods=12), path)
    plain, changed = (json.loads(lp_solve("--json", base, f, path).stdout) for f in ("", flag))
    assert changed["exit_code"] == 0 and changed["objective"] == pytest.approx(plain["objective"])
    assert (changed["nodes"], changed["iterations"]) != (plain["nodes"], plain["iterations"])
