"""A quick slice of tools/fuzz_readers.py."""

import itertools

import pytest

from tools import fuzz_readers

READERS = ["lp", "mps", "fmps", "CPLEX", "json", "DIMACS", "parameters", "basis", "guess"]
READERS += ["LINDO", "Xpress", "MathProg"]


@pytest.fixture(scope="module")
def targets():
    with fuzz_readers.quietly():
        return fuzz_readers.all_targets()


@pytest.mark.parametrize("reader", READERS)
def test_mutated_files_are_read_or_refused(targets, reader, tmp_path):
    if reader == "MathProg":
        pytest.importorskip("swiglpk")
    outcomes = fuzz_readers.outcomes(targets[reader], 0, tmp_path / "input")
    count = 40 if reader == "MathProg" else 400  # each of its reads starts a process
    assert set(itertools.islice(outcomes, count)) == {"read", "refused"}


def test_a_faulty_parser_is_caught(tmp_path):
    faulty = fuzz_readers.Target([b"12345"], lambda path, _: int(path.read_bytes()))
    outcomes = itertools.islice(fuzz_readers.outcomes(faulty, 0, tmp_path / "input"), 20)
    assert any("ValueError" in outcome for outcome in outcomes)
